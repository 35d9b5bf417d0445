"""From an ELK document to a problem."""

from dataclasses import replace
from functools import partial
from typing import Any

from ...formats.host_json import Data, is_laid_out
from ...model.checks import checked_graph
from ...model.problem import LaidOut, Problem, Unplaced
from ...model.settings import Stated
from .arranging import unplaced_problem
from .edges import EdgeReader
from .flow import seen_directions, wanted_directions, warn_of_own_directions
from .options import set_option
from .settings import SPACINGS, Spacing, merging_shapes, spacings, warn_of_differences
from .shapes import fill_in_size, read_cluster, read_node
from .spacing import DISTANCES, warn_of_narrowed
from .tree import ElkNode, Tree
from .wishes import out_of_reach
from .writing import write_elk

_OWN_KEYS = {
    "edges": list,
    "ports": list,
    "labels": list,
    "layoutOptions": dict,
    "properties": dict,
}


def is_elk(document: Any) -> bool:
    """networkx's `tree_data` also has ids and children, but its root is a node like the others."""
    if not isinstance(document, dict) or "children" not in document or "nodes" in document:
        return False
    elements = [document]
    for element in elements:
        if any(isinstance(element.get(key), kind) for key, kind in _OWN_KEYS.items()):
            return True
        if isinstance(children := element.get("children"), list):
            elements += (child for child in children if isinstance(child, dict))
    leaves = [element for element in elements[1:] if not element.get("children")]
    if not (leaves and "id" in document):
        return str(document.get("id", "root")) == "root"
    is_canvas = "width" not in document or (document.get("x"), document.get("y")) == (0, 0)
    return is_canvas and all("width" in leaf and "height" in leaf for leaf in leaves)


def read_elk(root: Data, caller: Stated) -> Problem:
    """The graph as ELK laid it out. Without positions, or in another direction, we place it.

    The document is ours to change, and to keep for writing.
    """
    tree = Tree(root)
    merge_ports, merging = merging_shapes(tree)
    stated = Stated(buses=False) | spacings(tree)
    if merge_ports:
        stated["merge_ports"] = True
    wanted = {name: stated[name] for name in DISTANCES if name in stated and name not in caller}
    if "track_spacing" in stated:
        stated.setdefault("line_spacing", SPACINGS["line_spacing"][1])

    problem = _as_laid_out(tree, merging, stated, wanted) if _has_layout(tree) else None
    flow = problem.direction if problem else wanted_directions(tree, None)[tree.root]
    direction = caller.get("direction", flow)
    if problem and (direction == flow or caller.get("keep_nodes")):
        graph = problem.graph
        if caller.get("keep_nodes") is False and all(c.direction == flow for c in graph.clusters):
            # Nodes can move only in layers that all levels share.
            graph = replace(graph, clusters=[replace(c, direction=None) for c in graph.clusters])
        problem = replace(problem, graph=graph, stated=problem.stated | Stated(direction=direction))
        before, missed = [*graph.nodes.values()], []
    else:
        directions = wanted_directions(tree, caller.get("direction"))
        warn_of_own_directions(tree)
        problem = unplaced_problem(tree, directions, EdgeReader(tree, {}, merging), caller, stated)
        by_levels = isinstance(problem.start, Unplaced) and problem.start.fittings is not None
        before, missed = None, [*out_of_reach(tree, by_levels)]
        unasked = wanted_directions(tree, None)
        for level in (level for level in tree.levels if directions[level] != unasked[level]):
            set_option(level.data, "direction", directions[level].upper())
    if direction != flow:
        set_option(root, "direction", direction.upper())
    warn_of_differences(tree, before is not None, missed)
    return replace(problem, writers={"elk": partial(write_elk, root, before)})


def _has_layout(tree: Tree) -> bool:
    if not is_laid_out({shape.id: shape.data for shape in tree.shapes}):
        return False
    tree.relate()
    # Editors save a graph that was never laid out with every node at the origin.
    return len(tree.shapes) < 2 or any(any(shape.corner) for shape in tree.shapes)


def _as_laid_out(
    tree: Tree, merging: set[ElkNode], stated: Stated, wanted: dict[Spacing, float]
) -> Problem:
    for shape in reversed(tree.clusters):
        fill_in_size(shape)
    nodes = [read_node(shape) for shape in tree.leaves]
    clusters = [read_cluster(shape, None) for shape in tree.clusters]
    reader = EdgeReader(tree, {c.id: c for c in clusters} | {n.id: n for n in nodes}, merging)
    directions = seen_directions(tree, reader.edges, reader.levels)
    reader.set_label_sides(directions)
    graph = checked_graph(
        [reader.completed(node) for node in nodes],
        reader.edges,
        [
            replace(reader.completed(cluster), direction=directions[shape])
            for shape, cluster in zip(tree.clusters, clusters)
        ],
    )
    # ELK's routes are only a start: the stage often finds ways with fewer crossings. But the gaps
    # that ELK left at stated spacings fit its own ways between the nodes.
    stated = stated | Stated(
        direction=directions[tree.root],
        keep_nodes=True,
        sides="flow",
        follow_waypoints=bool(wanted),
    )
    flows = [directions[level] for level in reader.levels]
    finish = partial(warn_of_narrowed, wanted, graph, flows) if wanted else None
    return Problem(graph, LaidOut(), stated, finish=finish)
