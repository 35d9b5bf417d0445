"""The ends of edges: which look alike, which head the same way, and giving some a common port."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..model.anchors import arrows_of
from ..model.bus import JOINED, Bus
from ..model.bus import SOURCE as SOURCE
from ..model.bus import TARGET as TARGET
from ..model.checks import Graph
from ..model.copying import edited
from ..model.graph import Edge, Label, Node, Port
from ..model.outline import box_of
from ..model.sharing import is_one_way

Layers = Mapping[Hashable, int]
"""The number of each node's layer."""


class Marks(NamedTuple):
    """An edge's `marks`, from a host that tells those of the line from those of each end."""

    line: Hashable
    ends: tuple[Hashable, Hashable]


class Fan(NamedTuple):
    """What the ends of one bus have in common. Their edges lead to one `side` of the node."""

    node: Hashable
    side: str
    role: int
    look: Hashable


def node_at(edge: Edge, role: int) -> Hashable:
    return edge.target if role == TARGET else edge.source


def port_at(edge: Edge, role: int) -> Hashable:
    return edge.target_port if role == TARGET else edge.source_port


def label_at(edge: Edge, role: int) -> object:
    return edge.target_label if role == TARGET else edge.source_label


def at_port(edge: Edge, role: int, port: Hashable) -> Edge:
    return edited(edge, target_port=port) if role == TARGET else edited(edge, source_port=port)


def look(edge: Edge) -> tuple[Hashable, Hashable]:
    """How the line looks, and how its two ends do. Edges on one bus must agree in both.

    If they differed at their far ends, a reader could follow the bus from one of those to another.
    """
    marks = edge.marks
    if isinstance(marks, Marks):
        return (edge.color, edge.style, edge.width, marks.line), marks.ends
    return (edge.color, edge.style, edge.width, marks), arrows_of(edge)


def apart_by_label(graph: Graph, members: Iterable[int], role: int) -> list[list[int]]:
    """Edges with a common end, in groups that hold no parallel edges with different labels."""
    groups: dict[int, list[int]] = defaultdict(list)
    texts_toward: dict[Hashable, dict[Hashable, int]] = defaultdict(dict)
    for e in members:
        edge = graph.edges[e]
        # A host may give only a label's size, and then it is like no other.
        text = (edge.label.text or e) if isinstance(edge.label, Label) else None
        texts = texts_toward[node_at(edge, 1 - role)]
        groups[texts.setdefault(text, len(texts))].append(e)
    return list(groups.values())


def side_toward(graph: Graph, layers: Layers | None, node: Hashable, other: Hashable) -> str | None:
    """Where an edge heads from a node. In layers that is "ahead", "back", or None within one."""
    if layers:
        rise = layers[other] - layers[node] if other in layers else 0
        if rise == 0:
            return None
        return "ahead" if rise > 0 else "back"
    (x, y), (u, v) = box_of(graph.end(node)).center, box_of(graph.end(other)).center
    if abs(u - x) > abs(v - y):
        return "right" if u > x else "left"
    return "bottom" if v > y else "top"


def fans(graph: Graph, layers: Layers | None, among: Iterable[int]) -> dict[Fan, list[int]]:
    """The edges of each fan. Ends that have a port or a label belong to none."""
    found = defaultdict(list)
    for e in among:
        edge = graph.edges[e]
        if edge.style == "invis" or edge.source == edge.target or edge.via:
            continue
        appearance = look(edge)
        for role, (node, other) in enumerate(
            ((edge.source, edge.target), (edge.target, edge.source))
        ):
            free = port_at(edge, role) is None and not label_at(edge, role) and node in graph.nodes
            if free and (side := side_toward(graph, layers, node, other)):
                found[Fan(node, side, role, appearance)].append(e)
    return found


def readable(
    graph: Graph, fans: Mapping[Fan, Sequence[int]], layers: Layers | None
) -> dict[Fan, list[int]]:
    """The fans, cut into the parts that would each read as one bus."""
    found = {}
    for fan, members in fans.items():
        if len(members) < 2:
            continue
        far = {e: node_at(graph.edges[e], 1 - fan.role) for e in members}
        parts = apart_by_label(graph, members, fan.role)
        if layers:
            short = {e for e in members if abs(layers[far[e]] - layers[fan.node]) == 1}
            if not is_one_way(arrows_of(graph.edges[members[0]])):
                # With no arrow to follow, a longer trunk seems to join its branches to each other.
                parts = [[e for e in part if e in short] for part in parts]
            # Short parallel edges read best side by side, and their trunks would part them.
            parallel = {far[e] for part in parts[1:] for e in part if e in short}
            parts = [[e for e in part if far[e] not in parallel] for part in parts]
        for number, part in enumerate(parts):
            found[fan._replace(look=(fan.look, number)) if number else fan] = part
    return found


def with_port(node: Node, name: Hashable) -> tuple[Node, Hashable]:
    """The node with a new free port, and that port's id."""
    while any(port.id == name for port in node.ports):
        name = f"{name}'"
    return edited(node, ports=(*node.ports, Port(name))), name


def with_ports(graph: Graph, buses: Iterable[Bus]) -> Graph:
    """The graph with a new free port for each bus."""
    if not (buses := list(buses)):
        return graph
    nodes, edges, joined = dict(graph.nodes), list(graph.edges), set(graph.joined)
    for role, members, name in buses:
        node, port = with_port(nodes[node_at(edges[members[0]], role)], name)
        nodes[node.id] = node
        for e in members:
            edges[e] = at_port(edges[e], role, port)
        if name == JOINED:
            joined.add((node.id, port))
    return replace(graph, nodes=nodes, edges=edges, joined=frozenset(joined))
