"""The steps of the built-in placement, in their order."""

from collections.abc import Hashable, Mapping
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
from .lanes import as_clusters, as_dividers
from .main_chain import with_main_chain
from .packing import Spot
from .page import may_fold
from .parts import split, whole
from .ranking import rank, without_empty_layers
from .room import Room
from .shaping import Page, shaped


def place(graph: Graph, wishes: Wishes, settings: Settings) -> tuple[Graph, Layering]:
    """The graph with new positions, and the layers that they lie in."""
    frame = Frame(settings.direction)
    step("ranking the nodes")
    old_layers = _old_layers(graph, wishes, settings)
    layers, skipped = without_empty_layers(_ranks(graph, wishes, old_layers, settings))
    buses = choose_buses(graph, settings, layers)
    graph = with_main_chain(graph, layers)
    check_dummy_count(with_ports(graph, buses), layers)

    step("ordering and spacing the nodes")
    splits_stages = bool(wishes.stages) and may_fold(graph, settings)
    if wishes.stages:
        # Packing would move nodes to the layers of other stages.
        settings = replace(settings, aspect=splits_stages and settings.aspect, packing=False)
    laned = as_clusters(graph, wishes.lanes) if wishes.lanes else graph
    arranger = Arranger(laned, with_ports(laned, buses), Room(laned, frame), wishes, settings)
    if old_layers:
        # They are packed and wrapped already.
        page = Page([arranger.arrange(whole(laned, layers, wishes), layers)], [Spot(0, 0)])
    elif splits_stages:
        # All parts must make way where one grows.
        page = shaped(arranger, [whole(laned, layers, wishes)], layers)
    else:
        page = shaped(arranger, split(laned, layers, wishes, settings.keep_order), layers)
    if conflicts := [conflict for part in page.parts for conflict in part.conflicts]:
        warn(f"these orders cannot all hold: {first_few(conflicts)}")

    placed, layering = assemble(laned, page, skipped, wishes.alignment, settings)
    if wishes.lanes:
        placed, layering = as_dividers(placed, layering, graph, wishes.lanes, frame)
    layering = _with_level_nodes(replace(layering, buses=buses), wishes)
    if wishes.earlier and old_layers:
        from .edits import with_anchors

        layering = with_anchors(layering, wishes.earlier, frame)
    return placed, layering


def _ranks(
    graph: Graph, wishes: Wishes, old_layers: Mapping[Hashable, int], settings: Settings
) -> Mapping[Hashable, int]:
    if old_layers:
        return rank(graph, wishes, old_layers)
    if not graph.clusters:
        return wishes.layers or rank(graph, wishes)
    from .gathering import gathered, without_tearing_edges

    if wishes.layers:
        return wishes.layers if settings.aspect is False else gathered(graph, wishes.layers, wishes)
    ranks = rank(graph, wishes)
    if not wishes.stages and (relaxed := without_tearing_edges(graph, ranks)):
        return rank(relaxed, wishes)
    return ranks


def _old_layers(graph: Graph, wishes: Wishes, settings: Settings) -> Mapping[Hashable, int]:
    """Those from before an edit, unless something that is wished contradicts them."""
    if not wishes.earlier:
        return {}
    from .appending import with_rows_continued
    from .edits import layers_may_stay

    old = wishes.earlier.layers
    if not (old and layers_may_stay(graph, wishes, old)):
        return {}
    if settings.aspect is False or old.keys() >= graph.nodes.keys():
        return old
    continued = with_rows_continued(graph, wishes, old)
    return continued if layers_may_stay(graph, wishes, continued) else old


def _with_level_nodes(layering: Layering, wishes: Wishes) -> Layering:
    """With what must hold when the drawing is closed up along the flow."""
    first, last = [*wishes.first, *wishes.leading], [*wishes.last, *wishes.trailing]
    level = [*wishes.same_layer, first, last]
    if wishes.alignment:
        level += layering.layers
    rigid = layering.in_columns or bool(wishes.stages)
    return replace(
        layering, level=level, keeps_first=bool(first), keeps_last=bool(last), rigid=rigid
    )
