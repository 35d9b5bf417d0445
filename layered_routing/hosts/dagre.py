"""graphlib's JSON after ``dagre.layout``, in and out.

Nodes, clusters and edge labels are given by their centres. All coordinates are absolute, and y
grows downward.
"""

from collections.abc import Hashable, Sequence
from copy import deepcopy
from dataclasses import replace
from functools import partial
from typing import Any

from ..errors import LayeredRoutingError, located
from ..files import as_length, json_text
from ..formats.host_json import (
    Data,
    fit_canvas,
    has_position,
    is_laid_out,
    json_id,
    member,
    members,
    point_data,
    position,
    size,
)
from ..formats.plain_graph import fitting_size
from ..model.drawing import Drawing
from ..model.graph import SHAPES, Cluster, Edge, Label, Node
from ..model.outline import box_of
from ..placement.dot import place_with_dot
from ..placement.placed import PlacedGraph, Request
from ..support.limits import MAX_DEPTH, TOO_DEEP, check_edge_count
from ..support.values import choice, shown

_DIRECTIONS = {"TB": "down", "BT": "up", "LR": "right", "RL": "left", "TD": "down"}


def is_dagre(document: Any) -> bool:
    if not isinstance(document, dict) or not isinstance(nodes := document.get("nodes"), list):
        return False
    if not nodes:
        return isinstance(document.get("options"), dict)
    return isinstance(nodes[0], dict) and "v" in nodes[0] and "id" not in nodes[0]


def read_dagre(document: Data, request: Request) -> PlacedGraph:
    """The graph as dagre laid it out. Without positions, or in another direction, dot places it."""
    root = deepcopy(document)
    values, groups = _nodes_and_groups(root)
    leaves = {name: value for name, value in values.items() if name not in groups}
    directed = member(root, "options").get("directed") is not False
    check_edge_count(len(members(root, "edges")))
    edges = []
    for index, entry in enumerate(members(root, "edges")):
        with located(f"edge {index}"):
            edges.append(_edge(entry, values, groups, directed))

    graph = root["value"] = member(root, "value")
    rankdir = _key(graph, "rankdir")
    own = _DIRECTIONS[choice(str(graph.get(rankdir) or "TB").upper(), "rankdir", _DIRECTIONS)]
    direction = request.direction or own
    if direction != own:
        graph[rankdir] = next(key for key, value in _DIRECTIONS.items() if value == direction)
    has_layout = is_laid_out(leaves)

    nodes, clusters = [], []
    for name, value in values.items():
        with located(f"node {shown(name)}"):
            if name in leaves:
                nodes.append(_node(name, value, request, direction, has_layout))
            elif has_position(value):
                inside = [node for node in groups[name] if node in leaves]
                clusters.append(Cluster(name, *_box(value, (0, 0)), inside, _text(value)))
    writers = {"dagre": partial(_write, root, nodes)}
    if has_layout and (direction == own or request.keep_nodes):
        return PlacedGraph(nodes, edges, direction, clusters, writers=writers)
    if groups:
        raise LayeredRoutingError(
            f"a graph with clusters needs dagre's layout; run dagre.layout with rankdir "
            f"{graph.get(rankdir) or 'TB'} first"
        )
    return replace(place_with_dot(nodes, edges, direction), writers=writers)


def _name(entry: Data, key: str) -> str:
    """graphlib turns every id into text."""
    return str(json_id(entry.get(key), f'"{key}"'))


def _key(graph: Data, name: str) -> str:
    """dagre takes the graph's attributes in any case."""
    return next((key for key in graph if str(key).lower() == name), name)


def _nodes_and_groups(root: Data) -> tuple[dict[Hashable, Data], dict[Hashable, list[Hashable]]]:
    """Each node's attributes, and for each parent all nodes below it."""
    values: dict[Hashable, Data] = {}
    parents: dict[Hashable, Hashable] = {}
    for index, entry in enumerate(members(root, "nodes")):
        with located(f"nodes[{index}]"):
            name = _name(entry, "v")
            if name in values:
                raise LayeredRoutingError(f"duplicate node id {shown(name)}")
            values[name] = member(entry, "value")
            if entry.get("parent") is not None:
                parents[name] = _name(entry, "parent")
    groups: dict[Hashable, list[Hashable]] = {}
    for child in parents:
        above = [child]
        with located(f"node {shown(child)}"):
            while (parent := parents.get(above[-1])) is not None:
                if parent not in values:
                    raise LayeredRoutingError(f"lies in the unknown node {shown(parent)}")
                if parent in above:
                    raise LayeredRoutingError(f"its parent {shown(parent)} lies inside itself")
                if len(above) > MAX_DEPTH:
                    raise LayeredRoutingError(TOO_DEEP)
                above.append(parent)
                groups.setdefault(parent, []).append(child)
    return values, groups


def _text(value: Data) -> str | None:
    label = value.get("label")
    return str(label) if isinstance(label, str | int | float) else None


def _box(value: Data, default_size: tuple[float, float]) -> tuple[float, float, float, float]:
    (x, y), (width, height) = position(value), size(value, default_size)
    return x - width / 2, y - height / 2, width, height


def _node(name: Hashable, value: Data, request: Request, direction: str, placed: bool) -> Node:
    shape = value["shape"] if value.get("shape") in SHAPES else "box"
    text = _text(value)
    # dagre lays out a node of no size as a point, and leaves no more room than that.
    usual = (0, 0) if placed else fitting_size(text or str(name), shape, 0, direction)
    return Node(name, *_box(value, request.node_size or usual), label=text, shape=shape)


def _edge(
    entry: Data, nodes: dict[Hashable, Data], groups: dict[Hashable, Any], directed: bool
) -> Edge:
    source, target = _name(entry, "v"), _name(entry, "w")
    for end, name in (("source", source), ("target", target)):
        if name not in nodes:
            raise LayeredRoutingError(f"the {end} is the unknown node {shown(name)}")
        if name in groups:
            raise LayeredRoutingError(f"the {end} {shown(name)} is a cluster; name a node in it")
    value = member(entry, "value")
    return Edge(
        source,
        target,
        key=None if entry.get("name") is None else _name(entry, "name"),
        waypoints=[position(point) for point in members(value, "points")],
        label=Label(_text(value) or "", *size(value)) if all(size(value)) else _text(value),
        directed=directed,
    )


def _write(document: Data, before: Sequence[Node], drawing: Drawing) -> str:
    root = deepcopy(document)
    graph = root["value"]
    with located("the graph's value"):
        margins = [as_length(graph.get(_key(graph, k)) or 0, k) for k in ("marginx", "marginy")]
        shift, canvas = fit_canvas(drawing, before, size(graph), margins * 2)
    graph["width"], graph["height"] = canvas

    boxes: dict[Hashable, Node | Cluster] = {cluster.id: cluster for cluster in drawing.clusters}
    boxes.update(drawing.nodes)
    for entry in members(root, "nodes"):
        if item := boxes.get(_name(entry, "v")):
            value = member(entry, "value") | {"width": item.width, "height": item.height}
            entry["value"] = value | point_data(box_of(item).center, shift)
    for entry, route in zip(members(root, "edges"), drawing.routes):
        value = member(entry, "value") | {"points": [point_data(p, shift) for p in route.points]}
        entry["value"] = value | (
            point_data(box_of(route.label).center, shift) if route.label else {}
        )
    return json_text(root)
