"""Drawings whose connected components each have layers of their own.

ELK, for one, lays components out separately and packs them, so that no gap runs across the whole.
"""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from itertools import pairwise

from ..geometry import Box, Frame, SpatialIndex, bands, hull, spanning
from ..model.checks import Graph
from ..model.hierarchy import Hierarchy
from ..model.layering import Layering
from ..model.outline import box_of, extent_of
from ..model.settings import Settings
from ..support.disjoint import DisjointSets
from .deriving import NoLayers, layering_of, states_layers
from .driver import route_rows
from .routed import Routed

# The gap that ELK leaves between two layers of one component, at the least.
_USUAL_GAP = 19.5


def route_components(
    graph: Graph, settings: Settings, limits: Box | None = None, layering: Layering | None = None
) -> Routed:
    """Route the graph as a whole, or else in groups of components that lie apart.

    Raises `NoLayers`, unless the nodes are kept: a group with no layers then just has no routes.
    """
    if layering:
        return route_rows(graph, layering, settings, limits)
    frame = Frame(settings.direction)
    if states_layers(graph) or not (settings.keep_nodes and _looks_packed(graph, frame)):
        with suppress(NoLayers):
            return route_rows(graph, layering_of(graph, settings), settings, limits)

    groups = DisjointSets[Hashable]()
    home = {name: name for name in graph.nodes}
    home |= {name: graph.hierarchy.nodes[k][0] for name, k in graph.hierarchy.index.items()}
    for edge in graph.edges:
        groups.join(home[edge.source], home[edge.target])
    for held in graph.hierarchy.nodes:
        for name in held:
            groups.join(name, held[0])
    areas = [(name, extent_of(node)) for name, node in graph.nodes.items()]
    while _join_meeting(groups, areas):
        pass
    # Groups whose routes turn out to meet are joined and routed again.
    while True:
        parts: dict[Hashable, tuple[list[Hashable], list[int], list[int]]] = {}
        for name in graph.nodes:
            parts.setdefault(groups.find(name), ([], [], []))[0].append(name)
        for e, edge in enumerate(graph.edges):
            parts[groups.find(home[edge.source])][1].append(e)
        for k, held in enumerate(graph.hierarchy.nodes):
            parts[groups.find(held[0])][2].append(k)
        routed = {name: _route_part(graph, *part, settings, limits) for name, part in parts.items()}
        if not _join_meeting(groups, [(name, _area(part)) for name, part in routed.items()]):
            break

    nodes, edges, clusters = dict(graph.nodes), list(graph.edges), list(graph.clusters)
    whole = Routed(Graph(nodes, edges, clusters, graph.hierarchy))
    for (_, numbers, places), part in zip(parts.values(), routed.values()):
        nodes |= part.graph.nodes
        whole.routes |= {numbers[e]: route for e, route in part.routes.items()}
        for e, edge in zip(numbers, part.graph.edges):
            edges[e] = edge
        for k, cluster in zip(places, part.graph.clusters):
            clusters[k] = cluster
    whole.count_in(routed.values())
    return whole


def _looks_packed(graph: Graph, frame: Frame) -> bool:
    """Whether layers taken across the whole drawing would run together, or nearly."""
    names = list(graph.nodes)
    boxes = [frame.box_inward(extent_of(node)) for node in graph.nodes.values()]
    layers = bands(boxes)
    layer = {names[k]: index for index, members in enumerate(layers) for k in members}
    areas = [hull(boxes[k] for k in members) for members in layers]
    narrow = any(b.top - a.bottom < _USUAL_GAP for a, b in pairwise(areas))
    return narrow or any(
        edge.source != edge.target and layer[edge.source] == layer[edge.target]
        for edge in graph.edges
    )


def _route_part(
    graph: Graph,
    names: list[Hashable],
    edges: list[int],
    clusters: list[int],
    settings: Settings,
    limits: Box | None,
) -> Routed:
    nodes, own = {name: graph.nodes[name] for name in names}, [graph.clusters[k] for k in clusters]
    part = Graph(
        nodes, [graph.edges[e] for e in edges], own, Hierarchy(own, nodes), joined=graph.joined
    )
    try:
        return route_rows(part, layering_of(part, settings), settings, limits)
    except NoLayers:
        if not settings.keep_nodes:
            raise
        return Routed(part)


def _area(routed: Routed) -> Box:
    boxes = [*map(extent_of, routed.graph.nodes.values()), *map(box_of, routed.graph.clusters)]
    for route in routed.routes.values():
        boxes += spanning(route.points), *map(box_of, route.labels)
    return hull(boxes).grown(1.5)


def _join_meeting(groups: DisjointSets[Hashable], areas: Sequence[tuple[Hashable, Box]]) -> bool:
    """Join the groups of nodes whose areas' hulls meet, and say whether there were any."""
    hulls: dict[Hashable, Box] = {}
    for name, box in areas:
        group = groups.find(name)
        hulls[group] = hull([box, hulls.get(group, box)])
    index = SpatialIndex(hulls.items())
    pairs = [(a, b) for a, box in hulls.items() for b in index.touching(box) if box.meets(hulls[b])]
    joined = [groups.join(a, b) for a, b in pairs]
    return any(joined)
