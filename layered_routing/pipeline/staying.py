"""Whether a drawing will do whose nodes have stayed where they were before an edit.

They have their old layers and order. But they were closed up for the old graph, and so may miss
what the new one states.
"""

from collections.abc import Hashable

from ..geometry import Box, Frame
from ..model.drawing import Drawing, bounds, is_folded
from ..model.layering import Layering
from ..model.outline import box_of
from ..model.problem import Problem, Unplaced
from ..model.settings import Settings
from ..placement.page import WORST_MISS, Target
from ..stage import faults_left
from ..support.values import jsonable
from .placed import Placed

# Closing up moves the nodes by whole units.
_ROUNDING = 1


def will_do(drawing: Drawing, previous: Drawing, problem: Problem, anew: Placed) -> bool:
    """`anew` is what placement has made of the problem."""
    flaws = faults_left(drawing)
    if flaws and len(flaws) > len(faults_left(previous)):
        return False
    if misses_aspect(drawing, anew.settings) and not misses_aspect(previous, anew.settings):
        return False
    if problem.pool:
        from .bands import can_be_parted

        if not can_be_parted(drawing, problem.pool):
            return False
    if not anew.layering:
        return True
    if not _is_level(drawing, problem, anew.layering):
        return False
    if anew.settings.folds or is_folded(previous):
        # Across a fold, the distance between two nodes says nothing about their layers.
        return _long_edges(drawing) <= _long_edges(previous)
    return _has_long_enough_edges(drawing, anew.layering, anew.settings)


def misses_aspect(drawing: Drawing, settings: Settings) -> bool:
    if not settings.folds:
        return False
    size = Frame(drawing.direction).size_inward(bounds(drawing))
    return Target.of(settings).miss(*size) > WORST_MISS


def _is_level(drawing: Drawing, problem: Problem, layering: Layering) -> bool:
    """Whether the nodes that are forced into one layer lie on one line."""
    if isinstance(problem.start, Unplaced) and problem.start.wishes.alignment:
        return True  # no layer has been broken up, and its nodes need not share their middles
    layer = layering.layer_of()
    for names in layering.level:
        lines: dict[int, float] = {}
        for name in names:
            middle = _box(drawing, name).center[1]
            if abs(lines.setdefault(layer[name], middle) - middle) > _ROUNDING:
                return False
    return True


def _long_edges(drawing: Drawing) -> set[tuple[Hashable, Hashable, int]]:
    """By the ids that a stored drawing would have."""
    routes = (route for route in drawing.routes if route.minlen > 1)
    return {(jsonable(route.source), jsonable(route.target), route.minlen) for route in routes}


def _has_long_enough_edges(drawing: Drawing, layering: Layering, settings: Settings) -> bool:
    layer = layering.layer_of()
    for route in drawing.routes:
        if not (route.constraint and route.source in layer and route.target in layer):
            continue
        upper, lower = sorted((route.source, route.target), key=layer.__getitem__)
        if layer[upper] < layer[lower]:
            gap = _box(drawing, lower).top - _box(drawing, upper).bottom
            if gap < settings.layer_spacing * route.minlen - _ROUNDING:
                return False
    return True


def _box(drawing: Drawing, name: Hashable) -> Box:
    return Frame(drawing.direction).box_inward(box_of(drawing.nodes[name]))
