"""The first step and the last: choosing the edges that share ink, and restoring the given ports."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

from ..buses import Layers, choose_buses, readable, separated, with_ports
from ..buses.ends import fans, look, node_at, port_at
from ..buses.groups import unambiguous, without_ends_apart
from ..layered import NoLayers, layering_of
from ..model.bus import JOINED, Bus
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.graph import Edge
from ..model.layering import Layering
from ..model.settings import Settings
from ..support.values import jsonable


def without_dummy_points(drawing: Drawing, given: Graph) -> Drawing:
    """Without the `via` points that held the routes to a binding layering."""
    routes = zip(drawing.routes, given.edges)
    return replace(drawing, routes=tuple(replace(r, via=tuple(edge.via)) for r, edge in routes))


def with_bus_ports(
    graph: Graph, settings: Settings, layering: Layering | None, old: dict[int, EdgeRoute]
) -> Graph:
    """The graph as the routers take it: a free port for each bus, and strands at shared ports.

    The buses of the `old` routes, from before an edit, stay. Else those of the `layering` do.
    """
    paths = {e: route.points for e, route in old.items()}
    if settings.separate_edges:
        return separated(graph, settings, paths, layering)
    buses, wanted = layering.buses if layering else None, settings.buses
    if buses is None or old:
        layers = layering.layer_of() if layering else _layers(graph, settings)
        wanted = settings.buses and bool(layers or settings.buses_anywhere)
        if old:
            kept = without_ends_apart(graph, _kept_buses(graph, layers, old))
            graph = with_ports(graph, unambiguous(graph, kept))
        buses = choose_buses(graph, settings, layers, old)
    graph = separated(graph, settings, paths, layering, by_line=wanted)
    return with_ports(graph, without_ends_apart(graph, buses))


def _layers(graph: Graph, settings: Settings) -> Layers | None:
    try:
        return layering_of(graph, settings).layer_of()
    except NoLayers:
        return None


def without_old_buses(graph: Graph, settings: Settings, previous: Drawing) -> Graph:
    """Drop the ports that we added to `previous`, if the caller has handed its nodes back.

    That drawing may come from a file, where only its id tells such a port from the caller's.
    """
    names = ("bus", JOINED, "in", "out") if settings.merge_ports else ("bus", JOINED)
    ours = re.compile(f"({'|'.join(names)})'*")
    added = _ports_in_use(previous.routes) - _ports_in_use(graph.edges)
    nodes = dict(graph.nodes)
    for name, node in graph.nodes.items():
        if stale := [
            port
            for port in node.ports
            if (jsonable(name), port.id) in added and ours.fullmatch(str(port.id))
        ]:
            nodes[name] = replace(node, ports=tuple(p for p in node.ports if p not in stale))
    return replace(graph, nodes=nodes)


def _ports_in_use(edges: Sequence[Edge | EdgeRoute]) -> set[tuple[Hashable, Hashable]]:
    ends = (end for e in edges for end in ((e.source, e.source_port), (e.target, e.target_port)))
    return {(jsonable(name), port) for name, port in ends if port is not None}


def _kept_buses(graph: Graph, layers: Layers | None, old: dict[int, EdgeRoute]) -> list[Bus]:
    """The ports that were added to the `old` routes. A new edge joins a like bus."""
    kept: dict[tuple[int, Hashable, Hashable, Hashable], list[int]] = defaultdict(list)
    bus_of = {}
    for e, route in old.items():
        edge = graph.edges[e]
        ports = () if edge.style == "invis" else (route.source_port, route.target_port)
        for role, port in enumerate(ports):
            node = graph.nodes.get(node_at(edge, role))
            added = node and port is not None and port_at(edge, role) is None
            if node and added and all(jsonable(own.id) != jsonable(port) for own in node.ports):
                bus_of[e, role] = role, port, node.id, look(edge)
                kept[bus_of[e, role]].append(e)
    joined = set(old)
    for fan, edges in readable(graph, fans(graph, layers, range(len(graph.edges))), layers).items():
        if bus := next((bus_of[e, fan.role] for e in edges if (e, fan.role) in bus_of), None):
            kept[bus] += (e for e in edges if e not in joined)
            joined.update(edges)
    return [Bus(role, edges, port) for (role, port, *_), edges in kept.items()]
