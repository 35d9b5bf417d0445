"""The routing stage: a placed graph in, a drawing out.

What lies in layers goes to the `layered` router, and what is left to the `free` one. The result is
judged by the `rules`, and the free router then mends blemishes and shortens detours.
"""

import warnings
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from . import free
from .channel.plan import Strategy, strategy_name
from .errors import LayeredRoutingError, LayeredRoutingWarning
from .free.labels import place_labels
from .free.result import port_points, with_ports_placed
from .geometry import Frame
from .layered.components import route_components
from .layered.levels import route_levels
from .layered.phases.layering import NoLayers
from .layered.routed import Routed
from .model.checks import Graph, checked_graph
from .model.drawing import Drawing, EdgeRoute
from .model.graph import Cluster, Edge, Node
from .model.nets import merged, separated, without_strands
from .model.options import Options
from .rules import Finding, Problem, as_fault, findings
from .support.memory import collector_paused
from .support.values import shown

# Larger drawings are neither judged nor mended unless `verify` is called.
_MOST_JUDGED = 5000
_MOST_NAMED = 3
# A search costs about as much as the drawing has edges, and gains less the more there are.
_SHORTENING = 20_000


def route_graph(
    nodes: Iterable[Node],
    edges: Iterable[Edge],
    *,
    clusters: Iterable[Cluster] = (),
    direction: str = "down",
    strategy: Strategy = "compact",
    clearance: float | None = None,
    track_spacing: float = 10,
    layer_spacing: float = 30,
    merge_ports: bool = False,
    keep_nodes: bool = False,
    follow_waypoints: bool = True,
    time_limit: float | None = None,
    sides: str = "flow",
    align: bool = False,
    separate_edges: bool = False,
    previous: Drawing | None = None,
) -> Drawing:
    """Route all edges of a graph whose nodes are placed in layers.

    Nodes never move across the flow. Along it, each gap becomes as high as its tracks and labels
    need, and at least `layer_spacing`; with `keep_nodes` nothing moves, and a gap that is too
    tight gets a warning. `merge_ports` draws each node's edges as a bus. Without
    `follow_waypoints`, an edge leaves its waypoints where that saves crossings. `strategy`,
    `clearance` and `time_limit` apply to every channel, as in `route_channel`; by default lines
    keep a few units apart wherever that needs no dogleg.

    >>> drawing = route_graph(
    ...     [Node("a", 0, 0, 60, 30), Node("b", 100, 200, 60, 30)], [Edge("a", "b")]
    ... )
    >>> drawing.tracks, drawing.nodes["b"].y
    (1, 60.0)
    >>> drawing.route("a", "b").points
    ((30.0, 30.0), (30.0, 42.0), (130.0, 42.0), (130.0, 60.0))
    """
    options = Options(
        direction=direction,
        strategy=strategy,
        clearance=clearance,
        track_spacing=track_spacing,
        layer_spacing=layer_spacing,
        merge_ports=merge_ports,
        keep_nodes=keep_nodes,
        follow_waypoints=follow_waypoints,
        time_limit=time_limit,
        sides=sides,
        align=align,
        separate_edges=separate_edges,
    )
    return route(checked_graph(nodes, edges, clusters), options, previous)


def route(
    graph: Graph, options: Options, previous: Drawing | None = None, *, quiet: bool = False
) -> Drawing:
    """`route_graph`, for input that has been vetted. If `quiet`, it does not warn of blemishes."""
    if previous is not None and not isinstance(previous, Drawing):
        raise LayeredRoutingError(f"previous must be a Drawing, not {shown(previous)}")
    given = graph
    if options.separate_edges:
        graph = separated(graph, options.track_spacing)
    elif options.merge_ports:
        graph = merged(graph, Frame(options.direction))
    options, rejoin = replace(options, merge_ports=False), options.separate_edges
    with collector_paused(len(graph.edges)):
        if previous is None:
            drawing, notes = _afresh(graph, options)
        else:
            placed = graph if options.keep_nodes else _in_layers(graph, options).graph
            drawing, notes = free.reroute(placed, options, previous), []
    for note in () if quiet else notes:
        warnings.warn(note, LayeredRoutingWarning, stacklevel=3)
    return _rejoined(drawing, given) if rejoin else drawing


def _afresh(graph: Graph, options: Options) -> tuple[Drawing, list[str]]:
    """The drawing, and what the caller should be warned of."""
    routed = _in_layers(graph, options)
    drawing = _completed(routed, options)
    if len(graph.edges) > _MOST_JUDGED:
        return drawing, routed.notes
    found = findings(drawing)
    faulty = {e for finding in found for e in finding.edges}
    detours = _detours(routed.graph, drawing, options) if routed.routes else []
    if odd := [*dict.fromkeys([*sorted(faulty), *detours])]:
        drawing = free.improve(routed.graph, drawing, options, odd, faulty=faulty)
        found = findings(drawing) if found else found
    return drawing, routed.notes + _complaints(found, drawing)


def _in_layers(graph: Graph, options: Options) -> Routed:
    own_layers = any(cluster.direction for cluster in graph.clusters)
    if not (options.keep_nodes or own_layers):
        with suppress(NoLayers):
            return route_components(graph, options)
    held = replace(options, keep_nodes=True)
    return route_levels(graph, held) if graph.clusters else route_components(graph, held)


def _completed(routed: Routed, options: Options) -> Drawing:
    """The drawing, with a route for every edge and a place for every label."""
    graph = routed.graph
    if len(routed.routes) < len(graph.edges):
        drawing = free.route_free(graph, options, routed.routes)
        if not routed.routes:
            return drawing
        routes = list(drawing.routes)
    else:
        routes = [routed.routes[e] for e in range(len(graph.edges))]
        routes, _ = place_labels(graph, routes, options, force=True)
    met = port_points(routes)
    return Drawing(
        direction=options.direction,
        strategy=strategy_name(options.strategy),
        nodes={name: with_ports_placed(node, met) for name, node in graph.nodes.items()},
        routes=tuple(routes),
        layers=tuple(routed.layers),
        clusters=tuple(with_ports_placed(cluster, met) for cluster in graph.clusters),
        tracks=routed.tracks,
        lower_bound=routed.lower_bound,
        doglegs=routed.doglegs,
    )


def _detours(graph: Graph, drawing: Drawing, options: Options) -> list[int]:
    """The edges that channels serve badly, and in a small drawing those with the most bends."""
    layer = {name: k for k, own in enumerate(drawing.layers) for name in own.nodes}
    bound = options.follow_waypoints and not options.align
    odd, winding = [], []
    for e, (edge, route) in enumerate(zip(graph.edges, drawing.routes)):
        if len(route.points) == 2 or _is_plain_loop(route):
            continue
        ends = layer.get(edge.source), layer.get(edge.target)
        if ends[0] == ends[1] or None in ends:
            odd.append(e)
        elif len(route.points) > 4 and not (bound and edge.waypoints):
            winding.append(e)
    winding.sort(key=lambda e: -len(drawing.routes[e].points))
    return odd + winding[: _SHORTENING // (len(graph.edges) + 1) ** 2]


def _is_plain_loop(route: EdgeRoute) -> bool:
    return route.source == route.target and len(route.points) == 4


def _rejoined(drawing: Drawing, given: Graph) -> Drawing:
    """A drawing of the `separated` graph, with the ports that the caller knows."""
    routes = tuple(
        replace(route, source_port=edge.source_port, target_port=edge.target_port)
        for route, edge in zip(drawing.routes, given.edges)
    )
    met = port_points(routes)
    nodes = {
        name: with_ports_placed(without_strands(node), met) for name, node in drawing.nodes.items()
    }
    clusters = tuple(with_ports_placed(without_strands(own), met) for own in drawing.clusters)
    return replace(drawing, nodes=nodes, routes=routes, clusters=clusters)


def _complaints(found: list[Finding], drawing: Drawing) -> list[str]:
    # The free router has named the nodes that overlap, and all else may follow from that.
    if not found or any(finding.problem == Problem.NODES_OVERLAP for finding in found):
        return []
    places = [str(as_fault(finding, drawing)) for finding in found[:_MOST_NAMED]]
    more = f"; and {len(found) - _MOST_NAMED} more" if len(found) > _MOST_NAMED else ""
    return [f"there is too little room: {'; '.join(places)}{more}"]
