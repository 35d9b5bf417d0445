"""The settings of a problem, with the defaults that suit it."""

from dataclasses import replace
from math import sqrt

from ..geometry import clamp
from ..model.checks import Graph
from ..model.problem import Problem, Unplaced
from ..model.settings import Settings, Stated, resolve

_AIR = 1.4
# The usual distances suit nodes up to this size. With larger ones they grow, up to this factor.
_USUAL_SIZE, _MOST_GROWTH = 54, 2


def settings_for(problem: Problem, caller: Stated) -> Settings:
    we_place = isinstance(problem.start, Unplaced)
    defaults = Stated(sides="all", buses=True, align=we_place)
    # Where nobody has said how far apart lines should be, they get as much room as looks right.
    if not {"track_spacing", "line_spacing"} & {*problem.stated, *caller}:
        defaults["air"] = _AIR
        if we_place and problem.graph.nodes:
            defaults |= _distances(problem.graph)
    settings = resolve(defaults, problem.stated, caller)
    if problem.pool:
        # Lining up the caller's nodes could take them out of their lanes.
        align = settings.align and (we_place or not problem.pool.lanes)
        return replace(settings, align=align)
    return settings


def _distances(graph: Graph) -> Stated:
    """Among large nodes, a line at the usual distance would seem to be part of their outlines."""
    sizes = sorted(min(node.width, node.height) for node in graph.nodes.values())
    growth = clamp(sizes[len(sizes) // 2] / _USUAL_SIZE, 1, _MOST_GROWTH)
    usual = Settings()
    return Stated(
        track_spacing=round(usual.track_spacing * sqrt(growth)),
        track_margin=round(usual.track_margin * growth),
        line_margin=round(usual.line_margin * growth),
        label_gap=round(usual.label_gap * growth),
    )
