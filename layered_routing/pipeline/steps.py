"""The steps from a problem to its drawing, in their order."""

from dataclasses import replace
from math import dist

from ..geometry import NOISE
from ..model.drawing import Drawing
from ..model.outline import box_of
from ..model.problem import PartlyRouted, Problem, Unplaced
from ..model.settings import Settings, Stated, resolve
from ..stage import complete, route
from ..support.memory import collector_paused
from .positions import Placed, position_nodes
from .stretching import stretched


def solve(
    problem: Problem, caller: Stated | None = None, previous: Drawing | None = None
) -> Drawing:
    """Draw a problem with the settings that the caller states, and like its `previous` drawing."""
    settings = _settings(problem, caller or Stated())
    if isinstance(problem.start, PartlyRouted):
        return complete(problem.graph, problem.start.routes, settings)
    if problem.pool:
        from .bands import with_wishes

        problem = with_wishes(problem, problem.pool)
    with collector_paused():
        placed = position_nodes(problem, settings, previous)
        drawing = route(placed.graph, placed.settings, placed.layering, placed.start)
        if settings.stretch and placed.layering:
            placed = stretched(placed, placed.layering, drawing, settings.stretch)
            drawing = route(placed.graph, placed.settings, placed.layering)
    if problem.revise and (revised := problem.revise(drawing)):
        return solve(replace(revised, pool=problem.pool), caller, previous)
    return _finished(drawing, problem, placed)


def _settings(problem: Problem, caller: Stated) -> Settings:
    defaults = Stated(sides="all", buses=True, align=isinstance(problem.start, Unplaced))
    settings = resolve(defaults, problem.stated, caller)
    if problem.pool and problem.pool.lanes and not isinstance(problem.start, Unplaced):
        # Lining up the caller's nodes could take them out of their lanes.
        return replace(settings, align=False)
    return settings


def _finished(drawing: Drawing, problem: Problem, placed: Placed) -> Drawing:
    """With what the stage need not know: the host's part, bands, and the caller's positions."""
    record, given = drawing._record, placed.given
    if problem.finish:
        drawing = problem.finish(drawing)
    if problem.pool:
        from .bands import framed

        # The bands may move what the record describes.
        drawing, record = framed(drawing, problem, problem.pool, placed.settings.keep_nodes), None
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
