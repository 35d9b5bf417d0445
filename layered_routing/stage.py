"""The routing stage: a placed, layered graph in, a drawing out."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from .channel.plan import Strategy, strategy_name
from .geometry import Frame
from .layered.clusters import ClusterFit
from .layered.corridors import bundle, lay_lanes
from .layered.gaps import route_gaps
from .layered.grid import layer_row, link
from .layered.islands import looks_packed, route_islands
from .layered.labels import add_label_rows, choose_sides
from .layered.layers import NoLayers, find_layers
from .layered.order import order_stops
from .layered.ports import Terminals, merged_ports
from .layered.sideways import route_sideways
from .layered.stack import stack_rows
from .layered.straighten import straighten
from .layered.trace import Tracer
from .layered.untangle import untangle
from .model.checks import checked_clusters, checked_edges, checked_nodes
from .model.drawing import Drawing
from .model.graph import DIRECTIONS, Cluster, Edge, Node
from .model.sharing import Sharing
from .model.style import PITCH
from .support.memory import collector_paused
from .support.values import choice, length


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
    options = _Options(
        frame=Frame(choice(direction, "direction", DIRECTIONS)),
        strategy=strategy,
        clearance=None if clearance is None else length(clearance, "clearance"),
        track_spacing=length(track_spacing, "track_spacing", positive=True),
        layer_spacing=length(layer_spacing, "layer_spacing"),
        merge_ports=merge_ports,
        keep_nodes=keep_nodes,
        follow_waypoints=follow_waypoints,
        time_limit=time_limit,
    )
    by_id = checked_nodes(nodes)
    graph = list(by_id.values()), checked_edges(edges, by_id), checked_clusters(clusters, by_id)
    route = partial(_route, options)
    with collector_paused(len(graph[1])):
        if all(node.layer is not None for node in by_id.values()):
            return route(*graph)
        if not (keep_nodes and looks_packed(*graph[:2], options.frame)):
            with suppress(NoLayers):
                return route(*graph)
        return route_islands(*graph, route)


@dataclass(frozen=True)
class _Options:
    frame: Frame
    strategy: Strategy
    clearance: float | None
    track_spacing: float
    layer_spacing: float
    merge_ports: bool
    keep_nodes: bool
    follow_waypoints: bool
    time_limit: float | None


def _route(
    options: _Options, nodes: list[Node], edges: list[Edge], clusters: list[Cluster]
) -> Drawing:
    frame, keep, name = options.frame, options.keep_nodes, strategy_name(options.strategy)
    used = {(e.source, e.source_port) for e in edges} | {(e.target, e.target_port) for e in edges}
    layers = find_layers(nodes, used, frame, keep)
    sites = {site.node.id: site for layer in layers for site in layer}
    if options.merge_ports:
        edges = merged_ports(sites, edges)
    sideways = route_sideways(edges, sites, layers, frame)

    layer_rows = [layer_row(index, layer) for index, layer in enumerate(layers)]
    fits = [ClusterFit(cluster, sites, layer_rows, frame) for cluster in clusters]
    for fit in fits:
        fit.reserve()
    terminals = Terminals(sites, layer_rows)
    courses = [terminals.course(e, edge) for e, edge in enumerate(edges) if e not in sideways]
    terminals.centre_lone_ports()
    lay_lanes(courses, sites, layer_rows, frame)
    rows = add_label_rows(courses, layer_rows, frame, keep)
    sharing = Sharing(edges)
    if sharing.any:
        bundle(courses, rows)

    link(courses)
    order_stops(rows)
    movable = [
        course for course in courses if not (options.follow_waypoints and course.edge.waypoints)
    ]
    if untangle(courses, rows, movable):
        order_stops(rows)
    choose_sides(courses, rows, frame)
    unseen = {stop for c in courses if c.edge.style == "invis" for stop, _ in c.visits}
    straighten(rows, max(PITCH, options.clearance or 0), unseen)
    gaps = route_gaps(
        courses, rows, sharing, options.strategy, options.clearance, options.time_limit
    )
    sketched = (
        [frame.inward(point)[1] for edge in edges for point in edge.waypoints] if keep else []
    )
    levels = stack_rows(rows, gaps, options.track_spacing, options.layer_spacing, keep, sketched)

    tracer = Tracer(frame, [sites[node.id] for node in nodes], rows, gaps, levels)
    routes = tracer.routes(edges, courses, sideways)
    return Drawing(
        direction=frame.direction,
        strategy=name,
        nodes=tracer.nodes(routes),
        routes=routes,
        layers=tracer.layers(),
        clusters=tuple(fit.moved() for fit in fits),
        tracks=sum(gap.tracks for gap in gaps),
        lower_bound=sum(gap.lower_bound for gap in gaps),
        doglegs=sum(gap.doglegs for gap in gaps),
    )
