"""The steps from a problem to its drawing, in their order."""

from dataclasses import replace
from math import dist

from ..geometry import NOISE, Point
from ..model.drawing import Drawing
from ..model.outline import box_of
from ..model.problem import PartlyRouted, Problem, Unplaced
from ..model.settings import Settings, Stated, resolve
from ..stage import complain, complete, route
from ..support.memory import collector_paused
from .positions import position_nodes
from .room import Drawn, with_enough_room
from .stretching import stretched

_AIR = 1.4


def solve(
    problem: Problem, caller: Stated | None = None, previous: Drawing | None = None
) -> Drawing:
    """Draw a problem with the settings that the caller states, and like its `previous` drawing."""
    settings = _settings(problem, caller or Stated())
    if isinstance(problem.start, PartlyRouted):
        return complete(problem.graph, problem.start.routes, settings)
    drawing, given = with_enough_room(
        problem, settings, previous, lambda sized: _drawn(sized, settings, previous)
    )
    if problem.revise and (revised := problem.revise(drawing)):
        return solve(revised, caller, previous)
    if settings.folds and isinstance(problem.start, Unplaced) and drawing.nodes and not previous:
        from .aspect import with_aspect

        drawing = with_aspect(
            drawing,
            problem.graph,
            problem.start.wishes,
            settings,
            lambda aimed: _drawn(problem, aimed, None)[0],
        )
    complain(drawing)
    return _finished(drawing, problem, given)


def _drawn(problem: Problem, settings: Settings, previous: Drawing | None) -> Drawn:
    with collector_paused():
        placed = position_nodes(problem, settings, previous)
        drawing = route(placed.graph, placed.settings, placed.layering, placed.start)
        if settings.stretch and placed.layering:
            layering = stretched(placed.layering, drawing, settings.stretch)
            drawing = route(placed.graph, placed.settings, layering)
    return drawing, placed.given


def _settings(problem: Problem, caller: Stated) -> Settings:
    defaults = Stated(sides="all", buses=True, align=isinstance(problem.start, Unplaced))
    # Where nobody has said how far apart lines should be, long ones get more room.
    if not {"track_spacing", "line_spacing"} & {*problem.stated, *caller}:
        defaults["air"] = _AIR
    return resolve(defaults, problem.stated, caller)


def _finished(drawing: Drawing, problem: Problem, given: tuple[Point, ...]) -> Drawing:
    """With what the stage need not know: the host's part, and the caller's own positions."""
    record = drawing._record
    if problem.finish:
        drawing = problem.finish(drawing)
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
    )
    return drawing._recorded(record)
