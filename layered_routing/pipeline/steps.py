"""The steps from a problem to its drawing, in their order."""

from dataclasses import replace
from functools import partial
from math import dist

from ..geometry import NOISE
from ..model.drawing import Drawing
from ..model.outline import box_of
from ..model.problem import PartlyRouted, Problem, Unplaced
from ..model.settings import Settings, Stated, resolve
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
    settings = settings_for(problem, caller or Stated())
    if isinstance(problem.start, PartlyRouted):
        return complete(problem.graph, problem.start.routes, settings)
    if problem.pool:
        from .bands import with_wishes

        problem = with_wishes(problem, problem.pool)
    draw = partial(_drawn, settings=settings, previous=previous)
    drawing, placed = with_enough_room(problem, settings, previous, draw)
    if problem.revise and (revised := problem.revise(drawing)):
        return solve(replace(revised, pool=problem.pool), caller, previous)
    if (
        settings.folds
        and isinstance(problem.start, Unplaced)
        and drawing.nodes
        and not placed.otherwise
    ):
        from .aspect import with_aspect

        again = partial(_drawn_anew, problem)
        drawing = with_aspect(drawing, problem.graph, problem.start.wishes, settings, again)
    complain(drawing)
    drawing = _finished(drawing, problem, placed)
    if problem.pool and isinstance(problem.start, Unplaced) and drawing.nodes:
        from .aspect import check_aspect_of_bands

        # In the `settings`, the bands have turned folding off.
        check_aspect_of_bands(drawing, resolve(Stated(), problem.stated, caller or Stated()))
    return drawing


def _drawn(problem: Problem, settings: Settings, previous: Drawing | None) -> Drawn:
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
        if settings.stretch and placed.layering and not placed.layering.anchors:
            layering = stretched(placed.layering, drawing, settings.stretch)
            drawing = route(placed.graph, placed.settings, layering)
    return drawing, placed


def _drawn_anew(problem: Problem, settings: Settings) -> Drawing:
    return _drawn(problem, settings, None)[0]


def _finished(drawing: Drawing, problem: Problem, placed: Placed) -> Drawing:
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
    )
    return drawing._recorded(record)
