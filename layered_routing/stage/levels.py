"""Routing a nested graph level by level, each with layers and a direction of its own.

A level is routed as a graph by itself, and the legs of each edge are joined afterwards.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from ..geometry import Box, Frame, corners, merge_noise
from ..layered import Routed, route_components
from ..model.checks import Graph
from ..model.drawing import LABEL_KINDS, route_of
from ..model.graph import Cluster, Edge, Node, Port
from ..model.hierarchy import ROOT, Hierarchy
from ..model.outline import box_of
from ..model.settings import Settings
from ..model.terminal import Terminal, terminal_at
from .legs import Child, Leg, along_waypoints, legs_of

Legs = dict[int, Edge]
"""The legs in one level, each by the number of its edge."""


def route_levels(graph: Graph, settings: Settings) -> Routed:
    """The routes of the edges that the layers of their levels can take. No node moves.

    An edge that crosses a border does so where its waypoints do. If it need not follow them, it is
    left out, since the free router finds a way with fewer bends.
    """
    cut, clusters = legs_of(graph, share=not settings.separate_edges), list(graph.clusters)
    passages: dict[int, dict[Hashable, Port]] = defaultdict(dict)
    for e in (e for e, own in enumerate(cut) if len(own) > 1):
        edge = graph.edges[e]
        cut[e], found = (
            along_waypoints(edge, cut[e], graph) if settings.follow_waypoints else ([], [])
        )
        for k, port in found:
            passages[k].setdefault(port.id, port)
    for k, added in passages.items():
        clusters[k] = replace(clusters[k], ports=(*clusters[k].ports, *added.values()))
    legs = by_level(cut)
    levels = {}
    for k, names in sorted(graph.hierarchy.inside_out(graph.nodes).items()):
        own = settings if k == ROOT else settings.within(clusters[k].id)
        own = replace(own, direction=graph.flow_in(k, settings.direction))
        terminals = _held_terminals(clusters[k], legs[k], own) if k != ROOT else []
        named = {node.id: node for node in (*level_nodes(k, names, graph, clusters), *terminals)}
        edges = {e: leg for e, leg in legs[k].items() if {leg.source, leg.target} <= named.keys()}
        limits = None if k == ROOT else box_of(graph.clusters[k])
        level = Graph(named, [*edges.values()], (), Hierarchy((), named), joined=graph.joined)
        levels[k] = renumbered(route_components(level, own, limits), edges)
    return joined(graph, cut, levels)


def by_level(cut: Sequence[Sequence[Leg]]) -> dict[int, Legs]:
    found: dict[int, Legs] = defaultdict(dict)
    for e, legs in enumerate(cut):
        for level, edge in legs:
            found[level][e] = edge
    return found


def level_nodes(
    level: int, names: list[Hashable], graph: Graph, clusters: Sequence[Cluster]
) -> list[Node]:
    """The nodes that lie directly in a level, and one for each cluster that does."""
    nodes = [graph.nodes[name] for name in names]
    for k in graph.hierarchy.children[level]:
        own = clusters[k]
        labels = [label for label in (own.title, *own.outside_labels) if label]
        box = own.x, own.y, own.width, own.height
        nodes.append(Node(Child(k), *box, ports=own.ports, outside_labels=labels))
    return nodes


def _held_terminals(cluster: Cluster, legs: Legs, settings: Settings) -> list[Node]:
    """For the fixed ports in use that face the flow. On a flank, one would lie in no layer."""
    frame = Frame(settings.direction)
    used = {end for leg in legs.values() for end in (leg.source, leg.target)}
    return [
        terminal_at(cluster, port)
        for port in cluster.ports
        if port.side and Terminal(port.id) in used
        if frame.side_inward(port.side) in ("top", "bottom")
    ]


def renumbered(routed: Routed, legs: Legs) -> Routed:
    """With the routes by the numbers of their edges, except those at ports that the level added."""
    routes = {
        e: route
        for k, (e, leg) in enumerate(legs.items())
        if (route := routed.routes.get(k))
        if (route.source_port, route.target_port) == (leg.source_port, leg.target_port)
    }
    return replace(routed, routes=routes)


def joined(graph: Graph, cut: Sequence[Sequence[Leg]], levels: Mapping[int, Routed]) -> Routed:
    """The whole graph, with a route for each edge whose legs all have one."""
    whole = Routed(graph)
    whole.count_in(levels.values())
    named = ((own, tuple(filter(graph.nodes.__contains__, own.nodes))) for own in whole.layers)
    whole.layers = [replace(layer, nodes=nodes) for layer, nodes in named if nodes]
    # Each level has rounding errors of its own, which would show as slants where legs meet.
    every = [p for level in levels.values() for own in level.routes.values() for p in own.points]
    xs, ys = (merge_noise(point[axis] for point in every) for axis in (0, 1))
    for e, legs in enumerate(cut):
        if legs and all(e in levels[k].routes for k, _ in legs):
            parts = {k: levels[k].routes[e] for k, _ in legs}
            labels = {
                kind: box_of(label)
                for k, part in parts.items()
                for kind in LABEL_KINDS
                if (label := getattr(part, kind)) and _is_clear(box_of(label), k, graph)
            }
            points = ((xs.get(x, x), ys.get(y, y)) for own in parts.values() for x, y in own.points)
            whole.routes[e] = route_of(graph.edges[e], corners(points), labels)
    return whole


def _is_clear(label: Box, level: int, graph: Graph) -> bool:
    """A level knows nothing of its own cluster's text."""
    if level == ROOT:
        return True
    cluster = graph.clusters[level]
    texts = [box_of(text, cluster) for text in (cluster.title, *cluster.outside_labels) if text]
    return box_of(cluster).holds(label) and not any(map(label.meets, texts))
