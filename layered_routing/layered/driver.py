"""Routing a graph whose nodes lie in one set of layers."""

from collections.abc import Callable
from dataclasses import replace
from operator import itemgetter

from ..geometry import Box
from ..labels import LabelPlacer, missing_labels, slide_titles
from ..model.checks import Graph
from ..model.drawing import LABEL_KINDS
from ..model.obstacles import Obstacles
from ..model.options import Options
from .layout import Layout, Room
from .phases.alignment import align_nodes
from .phases.borders import add_borders
from .phases.bundling import bundle_nets
from .phases.channels import route_channels
from .phases.crossing_reduction import reduce_crossings
from .phases.crowding import relieve_crowding
from .phases.dummy_nodes import add_dummy_nodes
from .phases.flanks import use_flanks
from .phases.flat_edges import draw_flat_edges
from .phases.heights import stack_rows
from .phases.label_rows import add_label_rows
from .phases.layering import find_layers
from .phases.lettering import reserve_lettering
from .phases.ordering import order_pins
from .phases.ports import add_ports
from .phases.self_loops import draw_self_loops
from .phases.separation import separate_all
from .phases.spacing import space_pins
from .phases.straightening import straighten
from .routed import Routed
from .tracing import trace

PHASES: list[Callable[[Layout], None]] = [
    # Which rows there are, and which edges pass where.
    find_layers,
    add_borders,
    draw_flat_edges,
    draw_self_loops,
    add_ports,
    add_dummy_nodes,
    add_label_rows,
    bundle_nets,
    # In what order.
    order_pins,
    reduce_crossings,
    reserve_lettering,
    relieve_crowding,
    # Where across the flow.
    separate_all,
    align_nodes,
    straighten,
    use_flanks,
    space_pins,
    # Where along it.
    route_channels,
    stack_rows,
]

# After this many tries, all labels get room. Large graphs have only two.
_TRIES, _LARGE = 4, 1000


def route_layers(graph: Graph, options: Options, limits: Box | None = None) -> Routed:
    """Route within `limits`. Raises `NoLayers`.

    Labels and titles first look for a place that the drawing has anyway. Those that find none get
    room, and the phases run again.
    """
    labels = frozenset(
        (e, kind)
        for e, edge in enumerate(graph.edges)
        if edge.label or edge.source_label or edge.target_label
        for kind in LABEL_KINDS
        if getattr(edge, kind)
    )
    room, tried = Room(), []
    for tries_left in reversed(range(2 if len(graph.edges) > _LARGE else _TRIES)):
        layout = Layout(graph, options, room, limits)
        for phase in PHASES:
            phase(layout)
        routed = trace(layout)
        layout.dismantle()
        clusters, titles = slide_titles(routed.graph.clusters, routed.routes.values())
        routed.graph = replace(routed.graph, clusters=clusters)
        missed = _place_labels(routed, options, limits) if labels else set()
        tried.append((len(missed) + len(titles), routed))
        wanted = Room(room.labels | missed, room.titles | titles)
        if wanted == room:
            break
        room = Room(labels, wanted.titles) if tries_left == 1 and missed - room.labels else wanted
    return min(tried, key=itemgetter(0))[1]


def _place_labels(routed: Routed, options: Options, limits: Box | None) -> set[tuple[int, str]]:
    """Returns those that found no good place."""
    obstacles = Obstacles(routed.graph, routed.routes)
    missed = LabelPlacer(obstacles, options, limits).place(missing_labels(obstacles, routed.routes))
    routed.routes |= {e: obstacles.route(e) for e in obstacles.changed}
    return set(missed)
