"""The arches with which one line hops over another at a crossing."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import dist, inf

from ..geometry import NOISE, Point
from ..geometry.curves import toward
from ..geometry.paths import crossing_runs
from ..model.drawing import Drawing
from .cover import Cover, GridLine, line_through
from .pen import Pen

# From the side of a stroke to the inside of a hop over it.
_HOP_GAP = 2.5
# A smaller hop would look like a fault in the line.
_LEAST_HOP = 1.5


class Hops:
    """The hops at the crossings of some routes, whose `paths` are given by route number.

    The line with more room hops, else the solid, the thinner or the horizontal one. Hops that
    would overlap become one.
    """

    def __init__(
        self, drawing: Drawing, paths: Mapping[int, Sequence[Point]], pens: Sequence[Pen]
    ) -> None:
        self._on: dict[GridLine, Cover] = defaultdict(Cover)
        taken, numbers = _taken(drawing, paths, pens), list(paths)
        for runs in crossing_runs(list(paths.values())):
            at = runs[1].at, runs[0].at
            edges = [numbers[run.pieces[0].edge] for run in runs]
            widths = [pens[k].width for k in edges]
            broken = [drawing.routes[k].style in ("dashed", "dotted") for k in edges]
            wanted = _HOP_GAP + sum(widths) / 2
            radii = [
                min(wanted, *(taken[axis, run.at].room(at[axis], way) for way in (-inf, inf)))
                for axis, run in enumerate(runs)
            ]
            axis = min(0, 1, key=lambda axis: (-radii[axis], broken[axis], widths[axis]))
            if radii[axis] >= _LEAST_HOP:
                self._on[axis, runs[axis].at].add(at[axis] - radii[axis], at[axis] + radii[axis])

    def room(self, start: Point, goal: Point) -> float:
        """How far it is to the first hop from `start` toward `goal`."""
        line = line_through(start, goal)
        axis = line[0]
        return self._on[line].room(start[axis], goal[axis])

    def between(self, start: Point, goal: Point, pen: Pen) -> Iterator[tuple[Point, ...]]:
        """The steps of a curve up to the end of the last hop. A hop bulges up or to the right."""
        line = line_through(start, goal)
        axis, level = line
        hops = self._on[line].within(start[axis], goal[axis])
        if start[axis] >= goal[axis]:
            hops = [(high, low) for low, high in reversed(hops)]
        for a, b in hops:
            # A cubic curve gets three quarters of the way to its control points.
            reach = min(abs(b - a) / 2, _HOP_GAP + (1 + pen.width) / 2) / 0.75
            if axis == 0:
                foot, *arch = (a, level), (a, level - reach), (b, level - reach), (b, level)
            else:
                foot, *arch = (level, a), (level + reach, a), (level + reach, b), (level, b)
            if dist(start, foot) > NOISE:
                yield (foot,)
            yield tuple(arch)


def _taken(
    drawing: Drawing, paths: Mapping[int, Sequence[Point]], pens: Sequence[Pen]
) -> dict[GridLine, Cover]:
    """What no hop may reach into: corners, arrowheads and junctions."""
    taken: dict[GridLine, Cover] = defaultdict(Cover)
    for k, path in paths.items():
        tail, head = pens[k].heads
        for number, (a, b) in enumerate(pairwise(path)):
            line = line_through(a, b)
            axis = line[0]
            start = toward(a, b, tail if number == 0 else 0)
            end = toward(b, a, head if number == len(path) - 2 else 0)
            taken[line].add(a[axis], start[axis])
            taken[line].add(b[axis], end[axis])
    for (x, y), turning in drawing.junctions.items():
        radius = pens[turning[0]].dot_radius
        taken[0, y].add(x - radius, x + radius)
        taken[1, x].add(y - radius, y + radius)
    return taken
