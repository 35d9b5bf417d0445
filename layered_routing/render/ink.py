"""Who paints what, so that lines can be traced: common ink once, a dot at each junction, and a hop
at each crossing. Our pictures and Graphviz's both follow it.

A place on a path is its distance from the source, and a *stretch* is a pair of places.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise, starmap
from math import dist, inf
from typing import NamedTuple

from ..geometry import NOISE, Point
from ..geometry.curves import Curve, rounded, toward
from ..geometry.paths import crossing_runs
from ..model.drawing import Drawing
from ..model.style import DOT_RIM

Stretch = tuple[float, float]
# The axis along which a line runs, and its other coordinate.
Line = tuple[int, float]

# From the side of a stroke to the inside of a hop over it.
_HOP_GAP = 2.5
# A smaller hop would look like a fault in the line.
_LEAST_HOP = 1.5
# What remains of an edge whose line others paint, to carry its arrowhead.
_STUB = 0.05


class Pen(NamedTuple):
    """How an edge is painted. Edges with equal `looks` stand in for each other on common ink."""

    looks: Hashable
    width: float
    heads: tuple[float, float]
    """How far the line stops short of the source and of the target, for an arrowhead."""

    @property
    def dot_radius(self) -> float:
        return self.width / 2 + DOT_RIM


class _Cover(list[float]):
    """Disjoint intervals of a line, as their sorted ends."""

    def add(self, low: float, high: float) -> Iterator[tuple[float, float]]:
        """Cover an interval, and return the parts of it that were bare."""
        i, j = bisect_left(self, low - NOISE), bisect_right(self, high + NOISE)
        first, last = [] if i % 2 else [low], [] if j % 2 else [high]
        bare = first + self[i:j] + last
        self[i:j] = first + last
        return zip(bare[::2], bare[1::2])

    def room(self, start: float, goal: float) -> float:
        """How far the line is bare from `start` toward `goal`."""
        k = (bisect_right if goal > start else bisect_left)(self, start)
        ahead = self[k : k + 1] if goal > start else self[max(k - 1, 0) : k]
        return 0 if k % 2 else abs(ahead[0] - start) if ahead else inf

    def within(self, low: float, high: float) -> list[tuple[float, float]]:
        i, j = bisect_left(self, low - NOISE), bisect_right(self, high + NOISE)
        ends = self[i + i % 2 : j]
        return [*zip(ends[::2], ends[1::2])]


class Ink:
    """The routes of a drawing, with a pen for each. Those in `last` are painted over the others.

    The first edge of a net paints its whole route, and each further one what is still missing.
    """

    def __init__(
        self, drawing: Drawing, pens: Sequence[Pen], jumps: bool, last: Iterable[int] = ()
    ) -> None:
        self.pens, routes = pens, drawing.routes
        # A drawing from a file may have routes of one point.
        self._paths = [route.points[:1] + (route.points[1:] or route.points) for route in routes]
        self._places = [[0, *accumulate(starmap(dist, pairwise(path)))] for path in self._paths]
        visible = [k for k, route in enumerate(routes) if route.style != "invis"]
        late = set(last)
        self.order = sorted(visible, key=late.__contains__)
        """The visible routes in the order of painting."""
        self.whole = [(pen.heads[0], on[-1] - pen.heads[1]) for pen, on in zip(pens, self._places)]
        """For each route, the stretch between its arrowheads."""
        self.heads: dict[int, list[bool]] = {}
        """Whether it paints the arrowhead at its source, and that at its target."""
        self._head_lengths: dict[Hashable, float] = {}
        for k in self.order:
            self.heads[k] = [self._claim_head(k, end) for end in (0, 1)]
        self.own = self._first_come(self.order)
        """The stretches that it paints."""
        self.dots = {
            at: [(k, self._places[k][self._paths[k].index(at, 1)]) for k in turning]
            for at, turning in drawing.junctions.items()
        }
        """For each junction, the routes that turn there, each with its place."""
        self._broken = [route.style in ("dashed", "dotted") for route in routes]
        self._hops: dict[Line, _Cover] = defaultdict(_Cover)
        if jumps:
            self._add_hops()

    def alone(self) -> dict[int, list[Stretch]]:
        """For each route, the stretches that it has to itself."""
        backward = self._first_come(self.order[::-1])
        return {
            k: [(max(a, c), min(b, d)) for a, b in own for c, d in backward[k] if a < d and c < b]
            for k, own in self.own.items()
        }

    def points(self, k: int, start: float, end: float) -> list[Point]:
        """A stretch of a route as a polyline."""
        path, places = self._paths[k], self._places[k]
        i = min(bisect_right(places, start + NOISE), len(path) - 1)
        j = max(bisect_left(places, end - NOISE, hi=len(path) - 1), i)
        first = _along(path[i - 1], path[i], start - places[i - 1])
        return [first, *path[i:j], _along(path[j - 1], path[j], end - places[j - 1])]

    def curve(self, k: int, start: float, end: float, radius: float) -> Curve:
        """A stretch of a route with its hops, and with the corners rounded that are no junction."""
        points = self.points(k, start, end)
        radii = (
            min(radius, self._room(corner, before) / 2, self._room(corner, after) / 2)
            for before, corner, after in zip(points, points[1:], points[2:])
        )
        curve = rounded(points, radii if radius else [0] * len(points))
        hopping = curve[:1]
        for before, step in pairwise(curve):
            if self._hops and len(step) == 1:
                hopping += self._hops_between(before[-1], step[0], self.pens[k])
            if len(step) > 1 or len(hopping) == 1 or dist(hopping[-1][-1], step[0]) > NOISE:
                hopping.append(step)
        return hopping

    def _end(self, k: int, end: int) -> Hashable:
        """Equal for edges whose arrowheads would coincide."""
        tip, inner = self._paths[k][:-3:-1] if end else self._paths[k][:2]
        return self.pens[k].looks, tip, _line(tip, inner), tip < inner

    def _claim_head(self, k: int, end: int) -> bool:
        length, key = self.pens[k].heads[end], self._end(k, end)
        if wanted := length > self._head_lengths.get(key, 0):
            self._head_lengths[key] = length
        return wanted

    def _first_come(self, order: Iterable[int]) -> dict[int, list[Stretch]]:
        painted: dict[tuple[Hashable, Line], _Cover] = defaultdict(_Cover)
        found = {}
        for k in order:
            own = _Cover()
            for (a, b), place in zip(pairwise(self._paths[k]), self._places[k]):
                axis, _ = line = _line(a, b)
                slant = dist(a, b) / (abs(b[axis] - a[axis]) or 1)
                for bare in painted[self.pens[k].looks, line].add(*sorted((a[axis], b[axis]))):
                    own.add(*sorted(place + slant * abs(x - a[axis]) for x in bare))
            # No line runs under an arrowhead, not even under that of the opposite edge.
            start, rest = (self._head_lengths.get(self._end(k, end), 0) for end in (0, 1))
            end = self._places[k][-1] - rest
            for stub, head in zip((start, end - _STUB), self.heads[k]):
                if head:
                    own.add(stub, stub + _STUB)
            clipped = ((max(a, start), min(b, end)) for a, b in own.within(-inf, inf))
            found[k] = [(a, b) for a, b in clipped if b - a > NOISE]
        return found

    @cached_property
    def _taken(self) -> dict[Line, _Cover]:
        """What neither a hop nor a rounded corner may reach into: corners, heads, dots and hops."""
        taken: dict[Line, _Cover] = defaultdict(_Cover)
        for k in self.order:
            path, last = self._paths[k], len(self._paths[k]) - 2
            for number, (a, b) in enumerate(pairwise(path)):
                (axis, _), (tail, head) = _line(a, b), self.pens[k].heads
                for start, goal, length in (
                    (a, b, tail * (not number)),
                    (b, a, head * (number == last)),
                ):
                    taken[_line(a, b)].add(
                        *sorted((start[axis], toward(start, goal, length)[axis]))
                    )
        for (x, y), ((k, _), *_) in self.dots.items():
            radius = self.pens[k].dot_radius
            taken[0, y].add(x - radius, x + radius)
            taken[1, x].add(y - radius, y + radius)
        return taken

    def _room(self, start: Point, goal: Point) -> float:
        axis, _ = line = _line(start, goal)
        return self._taken[line].room(start[axis], goal[axis])

    def _add_hops(self) -> None:
        """The line with more room hops, else the solid, the thinner or the horizontal one.

        Hops that would overlap become one.
        """
        for runs in crossing_runs([self._paths[k] for k in self.order]):
            at, edges = (runs[1].at, runs[0].at), [self.order[run.pieces[0].edge] for run in runs]
            widths = [self.pens[k].width for k in edges]
            wanted = _HOP_GAP + sum(widths) / 2
            radii = [
                min(wanted, *(self._taken[axis, run.at].room(at[axis], way) for way in (-inf, inf)))
                for axis, run in enumerate(runs)
            ]
            axis = min(0, 1, key=lambda own: (-radii[own], self._broken[edges[own]], widths[own]))
            if at not in self.dots and (radius := radii[axis]) >= _LEAST_HOP:
                self._hops[axis, runs[axis].at].add(at[axis] - radius, at[axis] + radius)
        for line, hops in self._hops.items():
            for hop in hops.within(-inf, inf):
                self._taken[line].add(*hop)

    def _hops_between(self, start: Point, goal: Point, pen: Pen) -> Iterator[tuple[Point, ...]]:
        """Each is one curve that begins and ends on the line, and bulges upward or to the right."""
        axis, level = line = _line(start, goal)
        way = 1 if start[axis] < goal[axis] else -1
        for hop in self._hops[line].within(*sorted((start[axis], goal[axis])))[::way]:
            # A cubic curve gets three quarters of the way to its control points.
            reach = min((hop[1] - hop[0]) / 2, _HOP_GAP + (1 + pen.width) / 2) / 0.75
            (a, b), out = hop[::way], level + (reach if axis else -reach)
            first, *arch = (
                (across, along) if axis else (along, across)
                for along, across in ((a, level), (a, out), (b, out), (b, level))
            )
            if dist(start, first) > NOISE:
                yield (first,)
            yield tuple(arch)


def _line(a: Point, b: Point) -> Line:
    return (0, a[1]) if a[1] == b[1] else (1, a[0])


def _along(start: Point, goal: Point, step: float) -> Point:
    """Like `toward`, but exactly `goal` at the end."""
    return goal if abs(dist(start, goal) - step) <= NOISE else toward(start, goal, step)
