"""The routing stage: a placed, layered graph in, a drawing out."""

from contextlib import suppress
from functools import partial

from ..channel.plan import strategy_name
from ..geometry import Frame
from ..model.checks import Graph
from ..model.drawing import Drawing
from ..model.graph import Cluster, Edge, Node
from ..model.hierarchy import Hierarchy
from ..model.options import Options
from ..model.sharing import Sharing
from ..model.style import PITCH
from .clusters import ClusterFit
from .corridors import bundle, lay_lanes
from .gaps import route_gaps
from .grid import layer_row, link
from .islands import looks_packed, route_islands
from .labels import add_label_rows, choose_sides
from .layers import NoLayers, find_layers
from .order import order_stops
from .ports import Terminals, merged_ports
from .sideways import route_sideways
from .stack import stack_rows
from .straighten import straighten
from .trace import Tracer
from .untangle import untangle


def route_layers(graph: Graph, options: Options) -> Drawing:
    whole = list(graph.nodes.values()), list(graph.edges), list(graph.clusters)
    route = partial(_route, options)
    if all(node.layer is not None for node in whole[0]):
        return route(*whole)
    if not (options.keep_nodes and looks_packed(*whole[:2], Frame(options.direction))):
        with suppress(NoLayers):
            return route(*whole)
    return route_islands(*whole, route)


def _route(
    options: Options, nodes: list[Node], edges: list[Edge], clusters: list[Cluster]
) -> Drawing:
    frame, keep, name = (
        Frame(options.direction),
        options.keep_nodes,
        strategy_name(options.strategy),
    )
    used = {(e.source, e.source_port) for e in edges} | {(e.target, e.target_port) for e in edges}
    layers = find_layers(nodes, used, frame, keep)
    sites = {site.node.id: site for layer in layers for site in layer}
    if options.merge_ports:
        edges = merged_ports(sites, edges)
    sideways = route_sideways(edges, sites, layers, frame)

    layer_rows = [layer_row(index, layer) for index, layer in enumerate(layers)]
    held = Hierarchy(clusters, sites).nodes
    fits = [ClusterFit(c, own, sites, layer_rows, frame) for c, own in zip(clusters, held)]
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
