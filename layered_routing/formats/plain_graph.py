"""Graphs that are only nodes, edges and attributes: networkx's, and those read into a record."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import replace
from math import ceil
from typing import Any

from ..errors import LayeredRoutingError, located
from ..geometry import Frame
from ..geometry.text import FONT_SIZE, text_size
from ..model.graph import Edge, Node, Port
from ..placement.dot import place_with_dot
from ..placement.placed import PlacedGraph, Request
from ..placement.positions import flow_direction, into_layers
from ..support.limits import check_edge_count
from ..support.values import shown
from .record import Attributes, GraphRecord

_PADDING = 22, 13
_LEAST_SIZE = 44, 30
_PORT_PITCH = 12
# How much larger than its text a shape must be to hold it.
_GROWTH = {"box": (1, 1), "ellipse": (1.3, 1.2), "diamond": (1.6, 1.7)}


def networkx_record(graph: Any, pos: Mapping[Hashable, Any] | None) -> GraphRecord:
    """A copy of a networkx graph. An edge of a multigraph keeps its key."""
    check_edge_count(graph.number_of_edges())
    if pos is not None and not isinstance(pos, Mapping):
        raise LayeredRoutingError(f"pos must be a dict from node to (x, y), not {shown(pos)}")
    record = GraphRecord(directed=graph.is_directed())
    for node, attributes in graph.nodes(data=True):
        with located(f"node {shown(node)}"):
            placed = {"pos": pos[node]} if pos is not None and node in pos else {}
            if pos is not None and not placed and "pos" not in attributes:
                raise LayeredRoutingError("pos has no position for it")
            record.add_node(node, _named(attributes) | placed)
    keyed = graph.is_multigraph()
    for source, target, *key, attributes in graph.edges(
        data=True, **({"keys": True} if keyed else {})
    ):
        with located(f"edge {shown((source, target))}"):
            own = {
                name: value
                for name, value in _named(attributes).items()
                if name not in ("id", "key")
            }
            record.add_edge(source, target, own)
            record.edges[-1][2]["key"] = key[0] if keyed else None
    return record


def _named(attributes: Mapping[Any, Any]) -> Attributes:
    return {name: value for name, value in attributes.items() if isinstance(name, str)}


def place_record(record: GraphRecord, request: Request) -> PlacedGraph:
    """Size the nodes, then use their positions, or have dot place them if there are none."""
    edges = [_edge(*edge, record.directed) for edge in record.edges]
    centers = {name: own["pos"] for name, own in record.nodes.items() if "pos" in own}
    if centers and (unplaced := [name for name in record.nodes if name not in centers]):
        raise LayeredRoutingError(
            f"node {shown(unplaced[0])} has no position, but node {shown(next(iter(centers)))} "
            "has one; give positions to all nodes or to none"
        )
    if not centers:
        direction = request.direction or "down"
        return place_with_dot(_nodes(record, edges, request, direction), edges, direction)

    def placed(direction: str) -> list[Node]:
        return [
            replace(node, x=x - node.width / 2, y=y - node.height / 2)
            for node, (x, y) in zip(_nodes(record, edges, request, direction), centers.values())
        ]

    keep = bool(request.keep_nodes)
    own = flow_direction(placed, edges, request.direction, keep)
    direction = request.direction or own
    if keep:
        return PlacedGraph(placed(direction), edges, direction)
    return PlacedGraph(into_layers(placed(direction), own, direction), edges, direction)


def _edge(source: Hashable, target: Hashable, own: Attributes, directed: bool) -> Edge:
    return Edge(
        source,
        target,
        key=own.get("key", own.get("id")),
        source_port=own.get("source_port"),
        target_port=own.get("target_port"),
        label=own.get("label"),
        directed=directed and own.get("directed") is not False,
        color=own.get("color"),
        style=own.get("style"),
    )


def _nodes(record: GraphRecord, edges: list[Edge], request: Request, direction: str) -> list[Node]:
    named: dict[Hashable, dict[Hashable, None]] = {name: {} for name in record.nodes}
    ends: Counter[tuple[Hashable, str]] = Counter()
    for edge in edges:
        for node, port, side in (
            (edge.source, edge.source_port, "out"),
            (edge.target, edge.target_port, "in"),
        ):
            ends[node, side] += not request.merge_ports and port not in named[node]
            if port is not None:
                named[node][port] = None
    nodes = []
    for name, own in record.nodes.items():
        label, shape = own.get("label", str(name)), own.get("shape", "box")
        ports = max(ends[name, "out"], ends[name, "in"])
        width, height = request.node_size or fitting_size(label, shape, ports, direction)
        nodes.append(
            Node(
                name,
                0,
                0,
                own.get("width", width),
                own.get("height", height),
                label=label,
                shape=shape,
                ports=_stated_ports(own) or [Port(port) for port in named[name]],
                color=own.get("color"),
                fillcolor=own.get("fillcolor"),
                fontcolor=own.get("fontcolor"),
            )
        )
    return nodes


def _stated_ports(own: Attributes) -> list[Port]:
    """The `Port` objects in a node's ``ports``. Anything else there is the user's own data."""
    given = own.get("ports")
    return [p for p in given if isinstance(p, Port)] if isinstance(given, list | tuple) else []


def fitting_size(label: str, shape: str, ports: int, direction: str) -> tuple[float, float]:
    """A size that holds the label, with room for so many ports on one side."""
    size = [
        max(text + padding, least) * growth
        for text, padding, least, growth in zip(
            text_size(label, FONT_SIZE), _PADDING, _LEAST_SIZE, _GROWTH[shape]
        )
    ]
    across = Frame(direction).transposed
    size[across] = max(size[across], _PORT_PITCH * (ports + 1) * _GROWTH[shape][0])
    return 2 * ceil(size[0] / 2), 2 * ceil(size[1] / 2)
