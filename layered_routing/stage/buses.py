"""The first step and the last: choosing the edges that share ink, and restoring the given ports."""

from collections import defaultdict, deque
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace

from ..buses import Bus, Layers, rejoined, with_buses, with_ports
from ..buses.ends import fans, look, node_at, port_at
from ..buses.joining import JOINED
from ..layered import NoLayers, layers_of
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.graph import Edge
from ..model.options import Options
from ..support.values import jsonable

as_given = rejoined


def choose_buses(graph: Graph, options: Options, previous: Drawing | None) -> Graph:
    """The graph with a free port for each bus. Those of the `previous` drawing stay."""
    layers = None
    with suppress(NoLayers):
        layers = {node.id: k for k, own in enumerate(layers_of(graph, options)) for node in own}
    old = _previous_routes(graph, previous) if previous else {}
    if old and not options.separate_edges:
        graph = with_ports(graph, _kept_buses(graph, layers, old))
    return with_buses(graph, options, layers, {e: route.points for e, route in old.items()})


def without_old_buses(graph: Graph, options: Options, previous: Drawing) -> Graph:
    """A caller who hands back the drawing's nodes has not fixed the ports that we gave them."""
    ours = {"bus", JOINED, *(("in", "out") if options.merge_ports else ())}
    added = _ports_in_use(previous.routes) - _ports_in_use(graph.edges)
    nodes = dict(graph.nodes)
    for name, node in graph.nodes.items():
        if stale := [
            port
            for port in node.ports
            if str(port.id).rstrip("'") in ours and (jsonable(name), port.id) in added
        ]:
            nodes[name] = replace(node, ports=tuple(p for p in node.ports if p not in stale))
    return replace(graph, nodes=nodes)


def _ports_in_use(edges: Sequence[Edge | EdgeRoute]) -> set[tuple[Hashable, Hashable]]:
    ends = (end for e in edges for end in ((e.source, e.source_port), (e.target, e.target_port)))
    return {(jsonable(name), port) for name, port in ends if port is not None}


def _previous_routes(graph: Graph, previous: Drawing) -> dict[int, EdgeRoute]:
    waiting: dict[Hashable, deque[EdgeRoute]] = defaultdict(deque)
    for route in previous.routes:
        waiting[(*map(jsonable, (route.source, route.target, route.key)),)].append(route)
    names = ((*map(jsonable, (edge.source, edge.target, edge.key)),) for edge in graph.edges)
    return {e: waiting[name].popleft() for e, name in enumerate(names) if waiting.get(name)}


def _kept_buses(graph: Graph, layers: Layers | None, old: dict[int, EdgeRoute]) -> list[Bus]:
    """The ports that were added to the `old` routes. A new edge joins a like bus."""
    kept: dict[tuple[int, Hashable, Hashable, Hashable], list[int]] = defaultdict(list)
    bus_of = {}
    for e, route in old.items():
        edge = graph.edges[e]
        for role, port in enumerate((route.source_port, route.target_port)):
            node = graph.nodes.get(node_at(edge, role))
            added = node and port is not None and port_at(edge, role) is None
            if node and added and all(jsonable(own.id) != jsonable(port) for own in node.ports):
                bus_of[e, role] = role, port, node.id, look(edge, role)
                kept[bus_of[e, role]].append(e)
    joined = set(old)
    for fan, own in fans(graph, layers, range(len(graph.edges))).items() if kept else ():
        if bus := next((bus_of[e, fan.role] for e in own if (e, fan.role) in bus_of), None):
            kept[bus] += (e for e in own if e not in joined)
            joined.update(own)
    return [Bus(role, own, port) for (role, port, *_), own in kept.items()]
