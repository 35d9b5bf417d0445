"""Placing a graph that is only nodes, edges and attributes, once it is read into a record."""

from collections import Counter
from collections.abc import Container, Hashable, Mapping
from dataclasses import replace
from functools import cache
from math import ceil
from typing import TypeVar

from ..errors import LayeredRoutingError, located
from ..geometry import Frame, Point
from ..geometry.text import FONT_SIZE, text_size
from ..model.checks import checked_graph
from ..model.graph import LINE_STYLES, Cluster, Edge, Label, Node, Port
from ..placement.dot import place_with_dot
from ..placement.placed import PlacedGraph, Request
from ..placement.positions import flow_direction, is_kept, place_at
from ..placement.resuming import resumed
from ..placement.spreading import centered
from ..support.values import shown
from .additions import Additions
from .attributes import Attributes, as_amount, as_position
from .grouping import HAS_CLUSTERS, Clusters, clusters_by, listed_clusters, stand_ins
from .record import GraphRecord

Part = TypeVar("Part")

_PADDING = 22, 13
_LEAST_SIZE = 44, 30
_PORT_PITCH = 12
# How much larger than its text a shape must be to hold it.
_GROWTH = {"box": (1, 1), "ellipse": (1.3, 1.2), "diamond": (1.6, 1.7)}


def place_record(record: GraphRecord, request: Request, added: Additions) -> PlacedGraph:
    """Size the nodes, then use their positions, or have dot place them if there are none."""
    clusters, standing = _clusters(record, added.clusters)
    centers = _centers(record, added, standing)
    edges = [_edge(*edge, record.directed) for edge in record.edges]
    # Where dot places the nodes, they grow later for those ends that no bus has joined.
    joined = request.merge_ports or (request.buses is not False and not centers)

    @cache
    def sized(direction: str) -> PlacedGraph:
        nodes = {node.id: node for node in _nodes(record, edges, request, direction, joined)}
        nodes |= {name: centered(nodes[name], at) for name, at in centers.items()}
        boxed = [
            _in_place_of(nodes.pop(own.id), own, own.id in centers and own.id in record.groups)
            if own.id in standing
            else own
            for own in clusters
        ]
        graph = checked_graph(nodes.values(), edges, boxed)
        return PlacedGraph([*graph.nodes.values()], graph.edges, direction, graph.clusters)

    wanted = request.direction or record.direction
    placed = {name: at for name, at in centers.items() if name not in standing}
    if previous := added.previous:
        graph = sized(wanted or previous.direction)
        if found := resumed(graph, placed, previous, bool(request.keep_nodes)):
            return found
    if not placed:
        graph = sized(wanted or (previous.direction if previous else "down"))
        return place_with_dot(
            graph.nodes,
            graph.edges,
            graph.direction,
            graph.clusters,
            buses=request.buses is not False,
        )
    for name in record.nodes:
        if name not in placed and name not in standing:
            raise LayeredRoutingError(
                f"node {shown(name)} has no position, but node {shown(next(iter(placed)))} "
                "has one; give positions to all nodes or to none"
            )
    keep = is_kept(sized("down").nodes, request.keep_nodes)
    own = flow_direction(lambda direction: [*sized(direction).nodes], edges, wanted, keep)
    return place_at(sized(request.direction or own), [*placed.values()], own, keep)


def _clusters(record: GraphRecord, asked: Clusters | None) -> tuple[list[Cluster], set[Hashable]]:
    """The clusters, and the nodes that stand for one."""
    if asked is None or asked == {}:
        return listed_clusters(record.groups), set(record.groups)
    if record.groups:
        raise LayeredRoutingError(HAS_CLUSTERS)
    if isinstance(asked, str):
        every = {name: own | record.data.get(name, {}) for name, own in record.nodes.items()}
        return clusters_by(asked, {name: own.get(asked) for name, own in every.items()}), set()
    clusters = [
        replace(cluster, members=[*map(record.spelled, cluster.members)])
        for cluster in listed_clusters(asked)
    ]
    return clusters, stand_ins(clusters, record.nodes)


def _in_place_of(node: Node, cluster: Cluster, boxed: bool) -> Cluster:
    if boxed:
        cluster = replace(cluster, x=node.x, y=node.y, width=node.width, height=node.height)
    return replace(cluster, label=node.label, ports=node.ports)


def _centers(
    record: GraphRecord, added: Additions, standing: Container[Hashable]
) -> dict[Hashable, Point]:
    """The positions that there are, in the order of the nodes and with y growing downward."""
    pos = added.pos
    if pos is not None and not isinstance(pos, Mapping):
        raise LayeredRoutingError(f"pos must be a dict from node to (x, y), not {shown(pos)}")
    centers = {}
    for name, own in record.nodes.items():
        if pos is not None and name in pos:
            with located(f"node {shown(name)}"):
                (x, y), up = as_position(pos[name]), added.y_up
        elif "pos" in own:
            (x, y), up = own["pos"], added.y_up or record.y_up
        elif pos is not None and name not in standing and not (pos and added.previous):
            raise LayeredRoutingError(f"node {shown(name)}: pos has no position for it")
        else:
            continue
        centers[name] = x, (0 - y if up else y)
    return centers


def _edge(source: Hashable, target: Hashable, own: Attributes, directed: bool) -> Edge:
    stated = own.get("directed")
    return Edge(
        source,
        target,
        key=own.get("key", own.get("id")),
        source_port=own.get("source_port"),
        target_port=own.get("target_port"),
        label=own.get("label"),
        source_label=own.get("source_label"),
        target_label=own.get("target_label"),
        directed=stated if isinstance(stated, bool) else directed,
        source_arrow=own.get("source_arrow") is True,
        color=own.get("color"),
        style=own.get("style"),
        weight=as_amount(own.get("weight"), 1) or 1,
        width=as_amount(own.get("penwidth"), 1),
    )


def _nodes(
    record: GraphRecord, edges: list[Edge], request: Request, direction: str, joined: bool
) -> list[Node]:
    named: dict[Hashable, dict[Hashable, None]] = {name: {} for name in record.nodes}
    ends: Counter[tuple[Hashable, str]] = Counter()
    for edge in edges:
        for node, port, side in (
            (edge.source, edge.source_port, "out"),
            (edge.target, edge.target_port, "in"),
        ):
            ends[node, side] += not joined and port not in named[node]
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
                ports=_stated(Port, own.get("ports")) or [Port(port) for port in named[name]],
                outside_labels=_stated(Label, own.get("outside_labels")) or (),
                style=own["style"] if str(own.get("style")) in LINE_STYLES else None,
                penwidth=as_amount(own.get("penwidth"), 1),
                group=record.columns.get(name),
                color=own.get("color"),
                fillcolor=own.get("fillcolor"),
                fontcolor=own.get("fontcolor"),
                grows=not (request.node_size or "width" in own or "height" in own),
            )
        )
    return nodes


def _stated(kind: type[Part], given: object) -> list[Part]:
    """Our own objects in an attribute. Anything else there is the user's own data."""
    return [p for p in given if isinstance(p, kind)] if isinstance(given, list | tuple) else []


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
