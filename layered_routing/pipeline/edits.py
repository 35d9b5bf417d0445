"""Placing a graph again after an edit, so that the reader keeps their bearings.

Placement runs as ever, with the old layers and order as constraints and the old centres as anchors.
If it has nothing to add and nothing to overrule, the nodes may simply stay.
"""

from collections.abc import Callable
from dataclasses import replace

from ..model.checks import Graph
from ..model.drawing import Drawing, is_folded, layers_in
from ..model.outline import box_of
from ..model.problem import Unplaced
from ..model.settings import Settings
from ..placement.resuming import as_large, held, matched, resumed
from .memory import borders_in, remembered
from .placed import Placed
from .staying import misses_aspect
from .unfolding import unfolded


def place_again(
    graph: Graph,
    start: Unplaced,
    settings: Settings,
    previous: Drawing,
    place: Callable[[Graph, Unplaced, Settings], Placed],
) -> Placed:
    known = matched(previous, graph)
    if start.wishes.lanes or start.wishes.stages:
        known = unfolded(known)  # bands are straight
    if not _is_of_use(known, graph, settings):
        return place(graph, start, settings)
    graph = as_large(graph, known)
    straight = unfolded(known) if settings.folds else known
    earlier = remembered(straight, graph, start.wishes, settings)
    if start.fittings is not None:
        earlier = earlier._replace(boxes={**borders_in(straight), **earlier.boxes})
    placed = place(graph, start._replace(wishes=start.wishes._replace(earlier=earlier)), settings)
    placed = placed._replace(follows=known)
    # Once closed up, the nodes may no longer seem to lie in layers.
    still = replace(
        settings, keep_nodes=True, align=False, buses_anywhere=True, placed_earlier=True
    )
    if settings.keep_nodes:
        centers = {n: box_of(node).center for n, node in known.nodes.items() if n in graph.nodes}
        if kept := resumed(placed.graph, centers, known, settings):
            return Placed(kept, still, start=known, follows=known, stayed=True)
    if placed.layering and placed.layering.anchors:
        placed = placed._replace(start=straight)
    may_stay = placed.in_order and (earlier.anchored or is_folded(known))
    if may_stay and (as_before := held(placed.graph, known)):
        return Placed(as_before, still, start=known, otherwise=placed, follows=known, stayed=True)
    return placed


def _is_of_use(previous: Drawing, graph: Graph, settings: Settings) -> bool:
    if settings.direction != previous.direction or previous.nodes.keys().isdisjoint(graph.nodes):
        return False
    if settings.aspect is False and (previous._shifts or is_folded(previous)):
        return False
    # A drawing that was made for this aspect has done what it could to meet it.
    return previous._aspect == settings.aspect or not misses_aspect(previous, settings)


def with_layers(drawing: Drawing, placed: Placed) -> Drawing:
    """A drawing whose nodes have stayed has the layers of placement, for the next edit."""
    if drawing.layers or not placed.layering:
        return drawing
    layers = layers_in(placed.layering.layers, drawing.nodes, drawing.direction)
    return replace(drawing, layers=layers)._recorded(drawing._record)
