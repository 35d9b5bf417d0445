"""Making nets and taking them apart, before any router sees the graph."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from math import inf
from typing import NamedTuple, TypeVar

from ..geometry import Box, Frame, hull
from .anchors import anchors_of
from .checks import Graph
from .graph import Cluster, Edge, Node, Port
from .outline import box_of
from .style import PITCH

Owner = TypeVar("Owner", Node, Cluster)
# How much wider than their port its edges may lie: a stroke on each side.
_OVERHANG = 2
_ROLES = ("source", "target")


class _Strand(NamedTuple):
    """The id of one edge's share of a port."""

    port: Hashable
    number: int


def with_port(node: Node, name: str) -> tuple[Node, str]:
    """The node with a new free port, and that port's id."""
    while any(port.id == name for port in node.ports):
        name += "'"
    return replace(node, ports=(*node.ports, Port(name))), name


def at_port(edge: Edge, role: str, port: Hashable) -> Edge:
    """The edge with another port at its "source" or its "target"."""
    return replace(edge, source_port=port) if role == "source" else replace(edge, target_port=port)


def merged(graph: Graph, frame: Frame) -> Graph:
    """Give the unnamed ends of the edges that run with the flow one port on each side of a node."""
    nodes, edges = dict(graph.nodes), []
    stated = all(node.layer is not None for node in nodes.values())
    added: dict[tuple[Hashable, str], str] = {}

    def shared(name: Hashable, port: Hashable, side: str) -> Hashable:
        if port is None and (name, side) not in added:
            nodes[name], added[name, side] = with_port(nodes[name], side)
        return added[name, side] if port is None else port

    def is_forward(a: Node, b: Node) -> bool:
        if stated:
            return (a.layer or 0) < (b.layer or 0)
        return frame.box_inward(box_of(a)).bottom < frame.box_inward(box_of(b)).top

    for edge in graph.edges:
        a, b = nodes.get(edge.source), nodes.get(edge.target)
        if a and b and edge.style != "invis" and is_forward(a, b):
            out, into = shared(a.id, edge.source_port, "out"), shared(b.id, edge.target_port, "in")
            edge = replace(edge, source_port=out, target_port=into)
        edges.append(edge)
    return replace(graph, nodes=nodes, edges=edges)


def separated(graph: Graph, spacing: float) -> Graph:
    """Give every edge ports of its own: a fixed port is shared out, and a free one dropped."""
    users: dict[tuple[Hashable, Hashable], list[tuple[int, str]]] = defaultdict(list)
    for e, edge in enumerate(graph.edges):
        for role in _ROLES:
            if (port := getattr(edge, role + "_port")) is not None:
                users[getattr(edge, role), port].append((e, role))
    nodes, clusters, edges = dict(graph.nodes), list(graph.clusters), list(graph.edges)
    for (name, port), ends in users.items():
        if len(ends) < 2:
            continue
        owner = graph.end(name)
        strands = _strands(owner, port, ends, spacing, graph)
        for e, role in ends:
            edges[e] = at_port(edges[e], role, strands[e, role].id if strands else None)
        if name in nodes:
            nodes[name] = replace(nodes[name], ports=(*nodes[name].ports, *strands.values()))
        else:
            k = graph.hierarchy.index[name]
            clusters[k] = replace(clusters[k], ports=(*clusters[k].ports, *strands.values()))
    return Graph(nodes, edges, clusters, graph.hierarchy)


def without_strands(owner: Owner) -> Owner:
    """A node or a cluster as it was before `separated`, its point-sized ports widened."""
    strands = defaultdict(list)
    for port in owner.ports:
        if isinstance(port.id, _Strand):
            strands[port.id.port].append(box_of(port))
    ports = []
    for port in (port for port in owner.ports if not isinstance(port.id, _Strand)):
        if port.id in strands and not (
            port.height if port.side in ("left", "right") else port.width
        ):
            box = hull(strands[port.id])
            port = replace(port, x=box.left, y=box.top, width=box.width, height=box.height)
        ports.append(port)
    return replace(owner, ports=tuple(ports)) if strands else owner


def _strands(
    owner: Node | Cluster, name: Hashable, ends: list[tuple[int, str]], spacing: float, graph: Graph
) -> dict[tuple[int, str], Port]:
    """Ports side by side on a fixed port, in the order of where their edges lead."""
    anchor = anchors_of(owner, {(owner.id, name)}).get(name)
    if anchor is None:
        return {}
    port = next(port for port in owner.ports if port.id == name)
    axis = anchor.side in ("left", "right")
    size, count = (port.width, port.height)[axis], len(ends)
    # An arrowhead apart, but on the port. One that is a mere point is widened for them.
    pitch = min(
        max(size / count, PITCH), spacing, (size + _OVERHANG) / (count - 1) if size else inf
    )

    def toward(end: tuple[int, str]) -> tuple[float, int]:
        return _far_end(graph.edges[end[0]], end[1], graph).center[axis], end[0]

    strands = {}
    for k, end in enumerate(sorted(ends, key=toward)):
        along = anchor.along + pitch * (k - (count - 1) / 2) - (owner.x, owner.y)[axis]
        strand = replace(port, id=_Strand(name, k), anchor=None, play=0)
        strands[end] = (
            replace(strand, y=along, height=0) if axis else replace(strand, x=along, width=0)
        )
    return strands


def _far_end(edge: Edge, role: str, graph: Graph) -> Box:
    other = _ROLES[role == "source"]
    owner, name = graph.end(getattr(edge, other)), getattr(edge, other + "_port")
    fixed = [box_of(port, owner) for port in owner.ports if port.id == name and port.side]
    return fixed[0] if fixed else box_of(owner)
