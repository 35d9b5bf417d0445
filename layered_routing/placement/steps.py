"""The steps of the built-in placement, in their order."""

from dataclasses import replace

from ..buses import choose_buses, with_ports
from ..errors import warn
from ..geometry import Frame
from ..model.checks import Graph
from ..model.dummy_count import check_dummy_count
from ..model.layering import Layering
from ..model.settings import Settings
from ..model.wishes import Wishes
from ..support.progress import step
from ..support.values import first_few
from .arrangement import Arranger
from .assembly import assemble
from .parts import split
from .ranking import rank, without_empty_layers
from .room import Room
from .shaping import shaped


def place(graph: Graph, wishes: Wishes, settings: Settings) -> tuple[Graph, Layering]:
    """The graph with new positions, and the layers that they lie in."""
    frame = Frame(settings.direction)
    step("ranking the nodes")
    layers, skipped = without_empty_layers(wishes.layers or rank(graph, wishes))
    buses = choose_buses(graph, settings, layers)
    check_dummy_count(with_ports(graph, buses), layers)
    step("ordering and spacing the nodes")
    if wishes.stages:
        # Packing and wrapping would move nodes to the layers of other stages.
        settings = replace(settings, aspect=False, packing=False)
    given = graph
    if wishes.lanes:
        from .lanes import as_clusters

        graph = as_clusters(given, wishes.lanes)
    room = Room(graph, frame)
    arranger = Arranger(graph, with_ports(graph, buses), room, wishes, settings)
    page = shaped(arranger, split(graph, layers, wishes, settings.keep_order), layers)
    if conflicts := [conflict for part in page.parts for conflict in part.conflicts]:
        warn(f"these orders cannot all hold: {first_few(conflicts)}")
    placed, layering = assemble(graph, page, skipped, wishes.alignment, settings)
    if wishes.lanes:
        from .lanes import as_dividers

        placed, layering = as_dividers(placed, layering, given, wishes.lanes, frame)
    first, last = [*wishes.first, *wishes.leading], [*wishes.last, *wishes.trailing]
    level = [*wishes.same_layer, first, last]
    if wishes.alignment:
        level += layering.layers
    return placed, replace(
        layering,
        buses=buses,
        level=level,
        keeps_first=bool(first),
        keeps_last=bool(last),
        rigid=layering.in_columns or bool(wishes.stages),
    )
