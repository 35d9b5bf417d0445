"""From an ELK document to a placed graph."""

from dataclasses import replace
from functools import partial
from typing import Any

from ...formats.host_json import Data, is_laid_out
from ...placement.placed import PlacedGraph, Request
from .arranging import place_tree
from .edges import EdgeReader
from .flow import seen_directions, wanted_directions, warn_of_own_directions
from .options import set_option
from .settings import SPACINGS, merging_shapes, spacings, warn_of_differences
from .shapes import fill_in_size, read_cluster, read_node
from .spacing import DISTANCES, warn_of_narrowed
from .tree import Shape, Tree
from .wishes import out_of_reach
from .writing import write_elk

# ELK's routes are only a start: the stage often finds ways with fewer crossings.
_REROUTING = {"keep_nodes": True, "sides": "flow"}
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


def read_elk(root: Data, request: Request) -> PlacedGraph:
    """The graph as ELK laid it out. Without positions, or in another direction, we place it.

    The document is ours to change, and to keep for writing.
    """
    tree = Tree(root)
    merge_ports, merging = merging_shapes(tree)
    settings = spacings(tree) | ({"merge_ports": True} if merge_ports else {})
    wanted = {f: settings[f] for f in DISTANCES if f in settings and f not in request.options}
    if "track_spacing" in settings:
        settings.setdefault("lane_spacing", SPACINGS["lane_spacing"][1])

    placed = _as_laid_out(tree, merging, wanted) if _has_layout(tree) else None
    stated = placed.direction if placed else wanted_directions(tree, None)[tree.root]
    turned = request.direction if request.direction != stated else None
    if placed and (not turned or request.keep_nodes):
        laid_out, missed, placed = True, [], replace(placed, direction=turned or stated)
        if request.keep_nodes is False and all(c.direction == stated for c in placed.clusters):
            # Nodes can move only in layers that all levels share.
            placed = replace(placed, clusters=[replace(c, direction=None) for c in placed.clusters])
    else:
        laid_out, directions = False, wanted_directions(tree, request.direction)
        warn_of_own_directions(tree)
        reader = EdgeReader(tree, {}, merging)
        placed = place_tree(tree, directions, reader, request, settings)
        missed = [*out_of_reach(tree, "fittings" in placed.defaults)]
        unasked = wanted_directions(tree, None)
        for level in (level for level in tree.levels if directions[level] != unasked[level]):
            set_option(level.data, "direction", directions[level].upper())
    if turned:
        set_option(root, "direction", turned.upper())
    warn_of_differences(tree, laid_out, missed)
    writer = partial(write_elk, root, placed.nodes if laid_out else None)
    return replace(
        placed, defaults={"buses": False, **settings, **placed.defaults}, writers={"elk": writer}
    )


def _has_layout(tree: Tree) -> bool:
    if not is_laid_out({shape.id: shape.data for shape in tree.shapes}):
        return False
    tree.relate()
    # Editors save a graph that was never laid out with every node at the origin.
    return len(tree.shapes) < 2 or any(any(shape.corner) for shape in tree.shapes)


def _as_laid_out(tree: Tree, merging: set[Shape], wanted: dict[str, float]) -> PlacedGraph:
    for shape in reversed(tree.clusters):
        fill_in_size(shape)
    nodes = [read_node(shape) for shape in tree.leaves]
    clusters = [read_cluster(shape, None) for shape in tree.clusters]
    reader = EdgeReader(tree, {c.id: c for c in clusters} | {n.id: n for n in nodes}, merging)
    directions = seen_directions(tree, reader.edges, reader.levels)
    reader.set_label_sides(directions)
    placed = PlacedGraph(
        [reader.completed(node) for node in nodes],
        reader.edges,
        directions[tree.root],
        [
            replace(reader.completed(cluster), direction=directions[shape])
            for shape, cluster in zip(tree.clusters, clusters)
        ],
        # The gaps that ELK left at stated spacings fit its own ways between the nodes.
        defaults=_REROUTING | {"follow_waypoints": bool(wanted)},
    )
    flows = [directions[level] for level in reader.levels]
    finish = partial(warn_of_narrowed, wanted, placed, flows)
    return replace(placed, finish=finish) if wanted else placed
