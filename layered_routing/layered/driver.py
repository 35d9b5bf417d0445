"""Routing a graph whose nodes lie in one set of layers."""

from collections.abc import Callable
from dataclasses import replace

from ..geometry import Box
from ..labels import LabelPlacer, missing_labels, slide_titles
from ..model.checks import Graph
from ..model.layering import Layering
from ..model.obstacles import Obstacles
from ..model.settings import Settings
from .layout import Chain, Layout
from .phases.alignment import align_nodes
from .phases.borders import add_borders
from .phases.bundling import bundle_nets
from .phases.channels import route_channels
from .phases.cluster_loops import draw_cluster_loops
from .phases.coordinates import assign_coordinates
from .phases.crossing_reduction import reduce_crossings
from .phases.crowding import relieve_crowding
from .phases.dummy_nodes import add_dummy_nodes
from .phases.flanks import use_flanks
from .phases.flat_edges import draw_flat_edges
from .phases.gaps import widen_gaps
from .phases.heights import stack_rows
from .phases.junctions import clear_junctions
from .phases.label_rows import add_label_rows
from .phases.lanes import add_dividers, hold_columns
from .phases.lettering import reserve_lettering
from .phases.ordering import order_pins
from .phases.ports import add_ports
from .phases.rows import add_rows
from .phases.self_loops import draw_self_loops
from .phases.separation import separate_all
from .phases.spacing import space_pins
from .phases.straightening import straighten
from .routed import Routed
from .tracing import trace

PHASES: list[Callable[[Layout], None]] = [
    # Which rows there are, and which edges pass where.
    add_rows,
    add_borders,
    draw_flat_edges,
    draw_self_loops,
    draw_cluster_loops,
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
    add_dividers,
    assign_coordinates,
    hold_columns,
    align_nodes,
    straighten,
    use_flanks,
    space_pins,
    # Where along it.
    route_channels,
    widen_gaps,
    clear_junctions,
    stack_rows,
]
# An attempt moves the lines, so that other labels may lose their places. That dies down quickly.
_MOST_ATTEMPTS = 3
# With more edges than this, another attempt is worth its time only for a short edge, which a repair
# would bend into a hook. The repair loop finds places along the others.
_MANY_EDGES = 100


def route_rows(
    graph: Graph, layering: Layering, settings: Settings, limits: Box | None = None
) -> Routed:
    """Route within `limits`. Labels that find no clear place are left for the stage to place."""
    cramped: set[tuple[int, str]] = set()
    for _ in range(_MOST_ATTEMPTS):
        layout = Layout(graph, layering, settings, limits)
        layout.cramped = cramped
        for phase in PHASES:
            phase(layout)
        routed = trace(layout)
        labelled = [chain for chain in layout.chains if chain.edge.label]
        chained = {chain.index for chain in layout.chains}
        short = {chain.index for chain in labelled if not _passes_a_layer(chain)}
        layout.dismantle()
        unplaced = _place_text(routed, settings, limits)
        # Room for labels is an estimate. Those that it has failed get their own next time.
        failed = {(e, kind) for e, kind in unplaced if e in chained}
        urgent = failed - cramped
        if len(graph.edges) > _MANY_EDGES:
            urgent = {(e, kind) for e, kind in urgent if e in short or kind != "label"}
        if settings.keep_nodes or not urgent:
            break
        cramped |= failed
    return routed


def _passes_a_layer(chain: Chain) -> bool:
    return any(pin.stretch.row.vertices for pin, _ in chain.visits[1:-1])


def _place_text(routed: Routed, settings: Settings, limits: Box | None) -> list[tuple[int, str]]:
    """Slide the titles clear of the lines, and place the labels that have no row of their own.

    Returns the labels that found no clear place.
    """
    clusters = slide_titles(routed.graph.clusters, routed.routes.values())
    routed.graph = replace(routed.graph, clusters=clusters)
    obstacles = Obstacles(routed.graph, routed.routes)
    placer = LabelPlacer(obstacles, settings, limits)
    poor = placer.place(missing_labels(obstacles, routed.routes))
    routed.routes |= {e: obstacles.route(e) for e in obstacles.changed}
    return [(e, kind) for e, kind in poor if kind not in obstacles.labels(e)]
