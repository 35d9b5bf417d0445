"""Choosing the router for each edge, and putting the drawing together."""

import warnings
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from .. import free
from ..channel.plan import Strategy
from ..errors import LayeredRoutingError, LayeredRoutingWarning
from ..free.result import drawing_of, inner_lines
from ..labels import place_labels
from ..layered import NoLayers, Routed, route_components
from ..model.checks import Graph, checked_graph
from ..model.drawing import Drawing
from ..model.graph import Cluster, Edge, Node
from ..model.options import Options
from ..support.memory import collector_paused
from ..support.values import shown
from .buses import as_given, choose_buses
from .mending import complaints, mended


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
    buses: bool = False,
) -> Drawing:
    """Route all edges of a placed graph with right angles.

    Where the nodes lie in layers, each gap becomes as high as its tracks and labels need, and at
    least `layer_spacing`. With `align`, nodes also move across the flow, keeping their order, so
    that edges run straight. With `keep_nodes`, or where there are no layers, nothing moves, and a
    blemish that cannot be avoided gets a warning. Given the `previous` drawing, only the routes
    that an edit concerns change.

    `sides` is "flow", or "all" to let free ends use the left and right sides too. `merge_ports`
    draws each node's edges as a bus, and `separate_edges` gives each a line of its own. Without
    `follow_waypoints`, an edge leaves its waypoints where that saves crossings. `strategy`,
    `clearance` and `time_limit` apply to every channel, as in `route_channel`; by default lines
    keep a few units apart.

    >>> nodes = [Node("a", 0, 0, 60, 30), Node("b", 100, 200, 60, 30)]
    >>> drawing = route_graph(nodes, [Edge("a", "b")])
    >>> drawing.tracks, drawing.nodes["b"].y
    (1, 60.0)
    >>> drawing.route("a", "b").points
    ((30.0, 30.0), (30.0, 42.0), (130.0, 42.0), (130.0, 60.0))
    >>> route_graph(nodes, [Edge("a", "b")], sides="all").route("a", "b").points
    ((60.0, 15.0), (130.0, 15.0), (130.0, 60.0))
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
        buses=buses,
    )
    return route(checked_graph(nodes, edges, clusters), options, previous)


def route(
    graph: Graph, options: Options, previous: Drawing | None = None, *, quiet: bool = False
) -> Drawing:
    """`route_graph`, for input that has been vetted. If `quiet`, it does not warn of blemishes."""
    if previous is not None and not isinstance(previous, Drawing):
        raise LayeredRoutingError(f"previous must be a Drawing, not {shown(previous)}")
    given, notes = graph, []
    graph = choose_buses(graph, options, previous)
    with collector_paused(len(graph.edges)):
        if previous is None:
            routed = _in_layers(graph, options)
            drawing, found = mended(routed.graph, _completed(routed, options), options)
            notes = (routed.notes if drawing.layers else []) + complaints(found, drawing)
        else:
            placed = graph if options.keep_nodes else _in_layers(graph, options).graph
            drawing = free.reroute(placed, options, previous)
    for note in () if quiet else notes:
        warnings.warn(note, LayeredRoutingWarning, stacklevel=3)
    return as_given(drawing, given)


def _in_layers(graph: Graph, options: Options) -> Routed:
    own_layers = any(cluster.direction for cluster in graph.clusters)
    if not (options.keep_nodes or own_layers):
        with suppress(NoLayers):
            return route_components(graph, options)
    from ..layered.levels import route_levels  # most drawings never get here

    held = replace(options, keep_nodes=True)
    routed = route_levels(graph, held) if graph.clusters else route_components(graph, held)
    # With all sides to use, there may be room around a gap that is too tight.
    return Routed(graph) if routed.notes and options.sides == "all" else routed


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
    # No bound covers the edges that took no channel.
    around = inner_lines(route for e, route in enumerate(routes) if e not in routed.routes)
    return replace(
        drawing_of(graph, options, routes, routed.tracks + len(around)),
        layers=tuple(routed.layers),
        lower_bound=routed.lower_bound,
        doglegs=routed.doglegs,
    )
