"""Placing a graph again after an edit, so that the reader keeps their bearings.

Placement runs as ever, with the old layers and order as constraints and the old centres as anchors.
If it has nothing to add and nothing to overrule, the nodes may simply stay.
"""

from collections.abc import Callable
from dataclasses import replace

from ..geometry import Frame
from ..model.checks import Graph
from ..model.drawing import Drawing, bounds, is_folded, layers_in
from ..model.outline import box_of
from ..model.problem import Unplaced
from ..model.settings import Settings
from ..placement.page import WORST_MISS, Target
from ..placement.resuming import as_large, held, matched
from ..stage import faults_left
from .memory import remembered
from .placed import Placed


def place_again(
    graph: Graph,
    start: Unplaced,
    settings: Settings,
    previous: Drawing,
    place: Callable[[Graph, Unplaced, Settings], Placed],
) -> Placed:
    known = matched(previous, graph)
    if not _is_of_use(known, graph, settings):
        return place(graph, start, settings)
    graph = as_large(graph, known)
    earlier = remembered(known, graph, start.wishes, settings)
    if start.fittings is not None:
        clusters = {cluster.id: box_of(cluster) for cluster in known.clusters}
        earlier = earlier._replace(boxes={**clusters, **earlier.boxes})
    placed = place(graph, start._replace(wishes=start.wishes._replace(earlier=earlier)), settings)
    if placed.layering and placed.layering.anchors:
        placed = placed._replace(start=known)
    may_stay = placed.in_order and (earlier.anchored or is_folded(known))
    if may_stay and (as_before := held(placed.graph, known)):
        # Once closed up, the nodes may no longer seem to lie in layers.
        still = replace(settings, keep_nodes=True, align=False, buses_anywhere=True)
        return Placed(as_before, still, start=known, otherwise=placed)
    return placed


def _is_of_use(previous: Drawing, graph: Graph, settings: Settings) -> bool:
    if settings.direction != previous.direction or previous.nodes.keys().isdisjoint(graph.nodes):
        return False
    size = Frame(settings.direction).size_inward(bounds(previous))
    return not settings.folds or Target.of(settings).miss(*size) <= WORST_MISS


def lacks_room(drawing: Drawing, previous: Drawing) -> bool:
    """Whether an edit has brought flaws into a drawing whose nodes have stayed."""
    flaws = faults_left(drawing)
    return bool(flaws) and len(flaws) > len(faults_left(previous))


def with_layers(drawing: Drawing, placed: Placed) -> Drawing:
    """A drawing whose nodes have stayed has the layers of placement, for the next edit."""
    if drawing.layers or not placed.layering:
        return drawing
    layers = layers_in(placed.layering.layers, drawing.nodes, drawing.direction)
    return replace(drawing, layers=layers)._recorded(drawing._record)
