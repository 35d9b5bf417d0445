"""Common ports for like edges, at a node that has no room for all its ends."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping
from dataclasses import replace

from ..model.anchors import arrows_of
from ..model.checks import Graph
from ..model.drawing import EdgeRoute
from ..model.graph import Edge, Node, Port
from ..model.outline import box_of
from ..model.style import CLEARANCE
from .ends import COURSES, course_of, free_span

_PORTS = "source_port", "target_port"
_SIDES = {course: side for side, course in COURSES.items()}
# With room for fewer ends than this, edges are joined wherever they come from.
_ROOM_FOR_SIDES = 12


def with_ports_of(graph: Graph, routes: Mapping[int, EdgeRoute]) -> Graph:
    """The graph with the ports that a router added to these routes."""
    added = (
        (e, last, port)
        for e, route in routes.items()
        for last, port in enumerate((route.source_port, route.target_port))
        if port is not None and getattr(graph.edges[e], _PORTS[last]) is None
    )
    return _with_ports(graph, added)


def joined(graph: Graph, skipped: Container[int]) -> Graph:
    """The graph in which like edges that meet a full node from one side share a port."""
    free: dict[Hashable, list[tuple[int, int]]] = defaultdict(list)
    for e, edge in enumerate(graph.edges):
        for last, name in enumerate((edge.source, edge.target)):
            if getattr(edge, _PORTS[last]) is None and edge.style != "invis":
                free[name].append((e, last))
    added = []
    for name, ends in free.items():
        if len(ends) <= len(COURSES) or not (node := graph.nodes.get(name)):
            continue
        widths = [max(arrows_of(graph.edges[e])[last].width, CLEARANCE) for e, last in ends]
        room = _room(node, sum(widths) / len(widths))
        if room >= len(ends):
            continue
        groups = defaultdict(list)
        for e, last in ends:
            edge = graph.edges[e]
            if edge.source != edge.target and e not in skipped and not _is_marked(edge, last):
                other = box_of(graph.end(edge.source if last else edge.target))
                course = course_of(box_of(node).center, other.center) * (room >= _ROOM_FOR_SIDES)
                groups[
                    last, course, edge.style, edge.color, edge.marks, arrows_of(edge)[last]
                ].append(e)
        taken = {port.id for port in node.ports}
        for (last, course, *_), edges in groups.items():
            port = f"{'in' if last else 'out'} {_SIDES[course]}"
            while port in taken:
                port += "'"
            taken.add(port)
            added += [(e, last, port) for e in edges if len(edges) > 1]
    return _with_ports(graph, added)


def _room(node: Node, width: float) -> int:
    """How many ends of a width fit on a node."""
    spans = (free_span(node, course) for course in COURSES.values())
    return sum(int((high - low) / width) + 1 for low, high in spans)


def _is_marked(edge: Edge, last: int) -> bool:
    return bool(edge.target_label if last else edge.source_label)


def _with_ports(graph: Graph, added: Iterable[tuple[int, int, Hashable]]) -> Graph:
    nodes, edges = dict(graph.nodes), list(graph.edges)
    for e, last, port in added:
        edge = edges[e]
        edges[e] = replace(edge, target_port=port) if last else replace(edge, source_port=port)
        node = nodes.get(edge.target if last else edge.source)
        if node and all(own.id != port for own in node.ports):
            nodes[node.id] = replace(node, ports=(*node.ports, Port(port)))
    return replace(graph, nodes=nodes, edges=edges)
