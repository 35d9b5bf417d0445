"""The drawing JSON that we write, read back as it is or to be routed anew."""

import os
from collections.abc import Hashable, Mapping
from dataclasses import fields, replace
from functools import partial
from itertools import pairwise
from typing import Any, TypeVar

from ..errors import LayeredRoutingError, located
from ..files.json_syntax import parse_json
from ..files.source import read_source
from ..geometry import Frame, hull, spanning
from ..model.checks import checked_graph
from ..model.document import drawing_from
from ..model.drawing import USUAL_HEADS, Drawing, EdgeRoute, is_folded
from ..model.graph import Cluster, Edge, Node, Port
from ..model.nesting import Nesting
from ..model.outline import box_of
from ..model.problem import LaidOut, Origin, Problem, Unplaced
from ..model.settings import Stated
from ..model.wishes import Earlier, Wishes
from ..support.limits import check_edge_count, check_node_count
from ..support.values import shown

Owner = TypeVar("Owner", Node, Cluster)

# The fields that an edge has in common with its route.
_COPIED = {each.name for each in fields(Edge)} & {each.name for each in fields(EdgeRoute)}


def load_drawing(stored: str | os.PathLike[str] | Mapping[str, Any]) -> Drawing:
    """The drawing in a JSON file, or in its parsed data, with its routes as they are."""
    if not isinstance(stored, str | os.PathLike):
        return drawing_from(stored)
    source = read_source(stored)
    with located(source.name):
        return drawing_from(parse_json(source.text))


def previous_drawing(previous: object) -> Drawing | None:
    """The drawing that a caller gives as `previous`."""
    if previous is None or isinstance(previous, Drawing):
        return previous
    if not isinstance(previous, Mapping | str | os.PathLike):
        raise LayeredRoutingError(
            f"previous must be a Drawing, its JSON data or a path, not {shown(previous)}"
        )
    with located("previous"):
        return load_drawing(previous)


def read_stored_drawing(document: Mapping[str, Any], caller: Stated) -> Problem:
    for key, check_count in (("nodes", check_node_count), ("edges", check_edge_count)):
        if isinstance(document.get(key), list):
            check_count(len(document[key]))
    drawing = drawing_from(document)
    nodes = [_freed(node) for node in drawing.nodes.values()]
    edges = [_edge(route) for route in drawing.routes]
    tree = Nesting(drawing.clusters, drawing.nodes)
    names = {k: name for name, k in tree.index.items()}
    clusters, overlays = [], {}
    for k, cluster in enumerate(drawing.clusters):
        members = (*tree.nodes[k], *(names[inner] for inner in tree.below(k) if inner in names))
        if k in tree.overlapping:
            overlays[k] = replace(cluster, members=members)
        else:
            clusters.append(replace(_freed(cluster), members=members, parent=None))
    direction = caller.get("direction", drawing.direction)
    graph, pool = checked_graph(nodes, edges, clusters), None
    if drawing.lanes or drawing.stages:
        from .bands import checked_pool, stored_pool

        pool = checked_pool(stored_pool(drawing, direction), graph)
    return Problem(
        graph,
        _origin(drawing, direction, bool(caller.get("keep_nodes"))),
        Stated(direction=direction, buses=False),
        title=drawing.title,
        looks=drawing.looks,
        finish=partial(_with_overlays, overlays, drawing.nodes) if overlays else None,
        pool=pool,
    )


def _origin(drawing: Drawing, direction: str, keep_nodes: bool) -> Origin:
    """A drawing that was closed up shows its layers no longer, so it is placed as it was."""
    if direction != drawing.direction:
        return Unplaced()
    layers = {name: k for k, layer in enumerate(drawing.layers) for name in layer.nodes}
    in_one_level = not any(cluster.direction or cluster.ports for cluster in drawing.clusters)
    if keep_nodes or not in_one_level or layers.keys() != drawing.nodes.keys():
        return LaidOut()
    spans = pairwise(drawing.layers[:: Frame(direction).sign])
    if is_folded(drawing) or all(layer.end < following.start for layer, following in spans):
        return LaidOut()
    boxes = {name: box_of(node) for name, node in drawing.nodes.items()}
    lines = {e: route.points for e, route in enumerate(drawing.routes)}
    return Unplaced(Wishes(earlier=Earlier(layers, boxes, lines)))


def _freed(owner: Owner) -> Owner:
    """With the ports that the stage placed left to the stage again."""
    return replace(owner, ports=[port if port.side else Port(port.id) for port in owner.ports])


def _edge(route: EdgeRoute) -> Edge:
    tail, head = route.arrowheads
    usual = route.arrowheads == USUAL_HEADS[route.source_arrow, route.directed]
    middle = route.label and spanning([box_of(route.label).center]).grown(1)
    return Edge(
        waypoints=route.points,
        label_side="on" if middle and middle.meets_path(route.points) else None,
        arrows=None if usual else (tail.length, head.length),
        arrow_widths=None if usual else (tail.width, head.width),
        **{name: getattr(route, name) for name in _COPIED},
    )


def _with_overlays(
    overlays: Mapping[int, Cluster], before: Mapping[Hashable, Node], drawing: Drawing
) -> Drawing:
    """Put back the clusters that no hierarchy can hold, each with the padding that it had."""
    clusters = list(drawing.clusters)
    for k, cluster in sorted(overlays.items()):
        old, new = (
            hull(box_of(at[name]) for name in cluster.members) for at in (before, drawing.nodes)
        )
        x, y = cluster.x + (new.left - old.left), cluster.y + (new.top - old.top)
        width, height = (
            cluster.width + (new.width - old.width),
            cluster.height + (new.height - old.height),
        )
        clusters.insert(k, replace(cluster, x=x, y=y, width=max(width, 0), height=max(height, 0)))
    return replace(drawing, clusters=tuple(clusters))
