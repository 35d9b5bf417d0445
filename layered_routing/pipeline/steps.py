"""The steps from a problem to its drawing, in their order."""

from dataclasses import replace
from functools import partial
from math import dist

from ..geometry import NOISE, Point
from ..model.drawing import Drawing
from ..model.outline import box_of
from ..model.problem import PartlyRouted, Problem, Unplaced
from ..model.settings import Settings, Stated
from ..model.wishes import Wishes
from ..stage import complain, complete, route
from ..support.memory import collector_paused
from .defaults import settings_for
from .placed import Placed
from .positions import position_nodes
from .room import Drawn, with_enough_room
from .stretching import stretched


def solve(
    problem: Problem, caller: Stated | None = None, previous: Drawing | None = None
) -> Drawing:
    """Draw a problem with the settings that the caller states, and like its `previous` drawing."""
    caller = caller or Stated()
    settings = settings_for(problem, caller)
    if isinstance(problem.start, PartlyRouted):
        return complete(problem.graph, problem.start.routes, settings)
    problem = _with_bands_as_wishes(problem)
    draw = partial(_drawn, settings=settings, previous=previous)
    drawing, placed = with_enough_room(problem, settings, previous, draw)
    if problem.revise and (revised := problem.revise(drawing)):
        return solve(replace(revised, pool=problem.pool), caller, previous)
    drawing = _reshaped(drawing, problem, placed, settings)
    complain(drawing)
    drawing = _finished(drawing, problem, placed, settings)
    _check_aspect(drawing, problem, placed, settings)
    return drawing


def _with_bands_as_wishes(problem: Problem) -> Problem:
    if not problem.pool:
        return problem
    from .bands import with_wishes

    return with_wishes(problem, problem.pool)


def _drawn(problem: Problem, settings: Settings, previous: Drawing | None) -> Drawn:
    """Placed and routed."""
    with collector_paused():
        placed = position_nodes(problem, settings, previous)
        drawing = route(placed.graph, placed.settings, placed.layering, placed.start)
        if previous and placed.otherwise:
            from .edits import with_layers
            from .staying import will_do

            if will_do(drawing, previous, problem, placed.otherwise):
                return with_layers(drawing, placed.otherwise), placed
            placed = placed.otherwise
            drawing = route(placed.graph, placed.settings, placed.layering, placed.start)
        stretch = None if settings.aspect else settings.stretch
        if stretch and placed.layering and not placed.layering.anchors:
            layering = stretched(placed.layering, drawing, stretch)
            drawing = route(placed.graph, placed.settings, layering)
    return drawing, placed


def _reshaped(drawing: Drawing, problem: Problem, placed: Placed, settings: Settings) -> Drawing:
    """Folded or placed again for a stated aspect, unless its nodes have stayed after an edit."""
    start = problem.start
    if not (settings.folds and isinstance(start, Unplaced)) or placed.stayed:
        return drawing
    from ..placement.page import may_fold
    from .aspect import Reshaper
    from .unfolding import unfolded

    if not may_fold(problem.graph, settings):
        return drawing

    def draw_again(wishes: Wishes, aimed: Settings) -> Drawing:
        again = replace(problem, start=start._replace(wishes=wishes))
        previous = placed.follows and unfolded(placed.follows)
        draw = partial(_drawn, settings=aimed, previous=previous)
        return with_enough_room(again, aimed, previous, draw)[0]

    reshaper = Reshaper(start.wishes, settings, draw_again, may_cut=not problem.pool)
    return reshaper.like(placed.follows, drawing) if placed.follows else reshaper.best(drawing)


def _check_aspect(drawing: Drawing, problem: Problem, placed: Placed, settings: Settings) -> None:
    if settings.folds and isinstance(problem.start, Unplaced) and drawing.nodes:
        from .misses import check_aspect

        check_aspect(drawing, problem.graph, problem.start.wishes, settings, bool(placed.follows))


def _finished(drawing: Drawing, problem: Problem, placed: Placed, settings: Settings) -> Drawing:
    """With what the stage need not know: the host's part, bands, and the caller's positions."""
    record, given = drawing._record, placed.given
    if problem.finish:
        drawing = problem.finish(drawing)
    if problem.pool:
        from .bands import framed

        # The bands may move what the record describes.
        drawing, record = framed(drawing, problem, problem.pool, placed), None
    centers = (box_of(node).center for node in drawing.nodes.values())
    if all(dist(before, after) <= NOISE for before, after in zip(given, centers)):
        given = ()
    drawing = replace(
        drawing,
        title=problem.title or None,
        looks=problem.looks,
        _host_writers=problem.writers,
        _aliases=problem.aliases,
        _given=given,
        _aspect=settings.aspect if settings.folds and isinstance(problem.start, Unplaced) else None,
        _shifts=_shifts(drawing, placed),
    )
    return drawing._recorded(record)


def _shifts(drawing: Drawing, placed: Placed) -> tuple[Point, ...]:
    """Nodes that have stayed are still folded as they were."""
    if not (placed.stayed and placed.follows):
        return drawing._shifts
    old = dict(zip(placed.follows.nodes, placed.follows._shifts))
    return tuple(old[name] for name in drawing.nodes) if old.keys() >= drawing.nodes.keys() else ()
