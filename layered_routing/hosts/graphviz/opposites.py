"""With `concentrate`, two like edges in opposite directions are one line with two heads.

The stage routes the first of a pair with both arrowheads, and the second follows it back.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial

from ...buses.ends import TARGET, Marks, look, with_port
from ...model.anchors import arrows_of
from ...model.drawing import Drawing, route_of
from ...model.graph import Edge, Port
from ...model.problem import Problem


def with_opposites_joined(problem: Problem) -> Problem:
    graph = problem.graph
    edges, pairs = list(graph.edges), []
    waiting: dict[Hashable, list[int]] = defaultdict(list)
    for e, edge in enumerate(graph.edges):
        if not (_is_plain(edge) and {edge.source, edge.target} <= graph.nodes.keys()):
            continue
        line, _ = look(edge)
        if not (opposite := waiting[edge.target, edge.source, line]):
            waiting[edge.source, edge.target, line].append(e)
            continue
        pairs.append((first := opposite.pop(0), e))
        heads = arrows_of(edge)[TARGET], arrows_of(edges[first])[TARGET]
        edges[e] = replace(edge, style="invis")
        edges[first] = replace(
            edges[first],
            arrows=(heads[0].length, heads[1].length),
            arrow_widths=(heads[0].width, heads[1].width),
            # A line that runs both ways can join no bus.
            marks=Marks(e, (None, None)),
        )
    finish = partial(_parted, graph.edges, pairs)
    return replace(problem, graph=replace(graph, edges=edges), finish=finish)


def _is_plain(edge: Edge) -> bool:
    marked = edge.label or edge.source_label or edge.target_label or edge.source_arrow
    free = edge.source_port is None and edge.target_port is None
    return free and not marked and edge.style != "invis" and edge.source != edge.target


def _parted(edges: Sequence[Edge], pairs: list[tuple[int, int]], drawing: Drawing) -> Drawing:
    """Each edge as it was given, and a port at both ends of a pair, since it shares its ink."""
    nodes, routes = dict(drawing.nodes), list(drawing.routes)
    for first, second in pairs:
        line = routes[first]
        ports = [line.source_port, line.target_port]
        for role, name in enumerate((line.source, line.target)):
            if ports[role] is None:
                node, ports[role] = with_port(nodes[name], "both ways")
                x, y = line.points[-1] if role == TARGET else line.points[0]
                placed = Port(ports[role], x - node.x, y - node.y)
                nodes[name] = replace(node, ports=(*node.ports[:-1], placed))
        for e, way in ((first, 1), (second, -1)):
            source_port, target_port = ports[::way]
            edge = replace(edges[e], source_port=source_port, target_port=target_port)
            routes[e] = route_of(edge, line.points[::way])
    return replace(drawing, nodes=nodes, routes=tuple(routes))
