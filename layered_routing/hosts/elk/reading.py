"""From an ELK document to a problem."""

from dataclasses import replace
from functools import partial
from typing import Any

from ...formats.host_json import Data, is_laid_out
from ...model.checks import checked_graph
from ...model.problem import LaidOut, Problem
from ...model.settings import Stated
from .arranging import unplaced_problem
from .edges import EdgeReader
from .flow import seen_directions, wanted_directions, warn_of_own_directions
from .options import set_option
from .settings import DISTANCES, by_level, largest, merging_shapes, spacings, warn_of_differences
from .shapes import fill_in_size, read_cluster, read_node
from .spacing import Asked, keep_what_is_stated
from .tree import ElkNode, Tree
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
    stated = Stated(buses=False)
    if merge_ports:
        stated["merge_ports"] = True

    layout = _Layout(tree, merging) if _has_layout(tree) else None
    flow = (layout.directions if layout else wanted_directions(tree, None))[tree.root]
    direction = caller.get("direction", flow)
    if direction != flow and not caller.get("keep_nodes"):
        layout = None
    if layout:
        problem = layout.problem(stated | Stated(direction=direction), caller)
    else:
        directions = wanted_directions(tree, caller.get("direction"))
        warn_of_own_directions(tree)
        reader = EdgeReader(tree, {}, merging)
        writers = {"elk": partial(write_elk, root, None, False)}
        problem = unplaced_problem(tree, directions, reader, caller, stated, writers)
        unasked = wanted_directions(tree, None)
        for level in (level for level in tree.levels if directions[level] != unasked[level]):
            set_option(level.data, "direction", directions[level].upper())
    if direction != flow:
        set_option(root, "direction", direction.upper())
    warn_of_differences(tree, layout is not None)
    return problem


def _has_layout(tree: Tree) -> bool:
    if not is_laid_out({shape.id: shape.data for shape in tree.shapes}):
        return False
    tree.relate()
    # Editors save a graph that was never laid out with every node at the origin.
    return len(tree.shapes) < 2 or any(any(shape.corner) for shape in tree.shapes)


class _Layout:
    """The graph as the file has it."""

    def __init__(self, tree: Tree, merging: set[ElkNode]) -> None:
        for shape in reversed(tree.clusters):
            fill_in_size(shape)
        nodes = [read_node(shape) for shape in tree.leaves]
        clusters = [read_cluster(shape, None) for shape in tree.clusters]
        reader = EdgeReader(tree, {c.id: c for c in clusters} | {n.id: n for n in nodes}, merging)
        self.directions = seen_directions(tree, reader.edges, reader.levels)
        reader.set_label_sides(self.directions)
        self._tree, self._reader = tree, reader
        self._graph = checked_graph(
            [reader.completed(node) for node in nodes],
            reader.edges,
            [
                replace(reader.completed(cluster), direction=self.directions[shape])
                for shape, cluster in zip(tree.clusters, clusters)
            ],
        )

    def problem(self, stated: Stated, caller: Stated) -> Problem:
        tree, graph, flow = self._tree, self._graph, self.directions[self._tree.root]
        own = {level: spacings(level, placing=False) for level in tree.levels}
        distances = {
            level: {
                name: lengths[name] for name in DISTANCES if name in lengths and name not in caller
            }
            for level, lengths in own.items()
        }
        stated = stated | by_level(tree, own)
        held = caller.get("keep_nodes", True)
        if not held and all(c.direction == flow for c in graph.clusters):
            # Nodes can move only in layers that all levels share.
            graph = replace(graph, clusters=[replace(c, direction=None) for c in graph.clusters])
            stated |= largest(own.values())
        # ELK's routes are only a start: the stage often finds ways with fewer crossings. But the
        # gaps that ELK left at stated spacings fit its own ways between the nodes.
        firm = any(distances.values())
        stated |= Stated(keep_nodes=True, sides="flow", follow_waypoints=firm, firm_spacing=firm)
        asked = [
            Asked(self.directions[level], distances[level], corner)
            for level, corner in zip(self._reader.levels, self._reader.label_corners)
        ]
        # The file's routes may share ink that the caller wants apart, or the reverse.
        usable = all(
            bool(caller.get(name, stated.get(name))) == bool(stated.get(name))
            for name in ("buses", "merge_ports", "separate_edges")
        )
        return Problem(
            graph,
            LaidOut(),
            stated,
            writers={"elk": partial(write_elk, tree.root.data, [*graph.nodes.values()], held)},
            finish=partial(keep_what_is_stated, graph, asked, usable),
        )
