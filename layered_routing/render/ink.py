"""Which edge paints what: shared ink once, a curve or a dot at each join, and hops at crossings.

Our pictures and Graphviz's both follow it. A *place* on a route is its distance from the source,
measured along the right angles, and a *stretch* is a pair of places.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise, starmap
from math import dist, inf
from typing import NamedTuple

from ..geometry import NOISE, Point
from ..geometry.curves import Curve, toward
from ..geometry.paths import crossing_runs
from ..model.drawing import Drawing
from ..model.style import DOT_RIM, RUN_UP
from .corners import Reach, bend, limited, shared_reaches, wanted_reaches

Stretch = tuple[float, float]
# The axis along which a line runs, and its other coordinate.
Line = tuple[int, float]

# From the side of a stroke to the inside of a hop over it.
_HOP_GAP = 2.5
# A smaller hop would look like a fault in the line.
_LEAST_HOP = 1.5
# An edge whose line others paint keeps this much of it, to carry its arrowhead.
_STUB = 0.05


class Pen(NamedTuple):
    """How an edge is painted. Of edges with equal `looks`, only one paints the ink they share."""

    looks: Hashable
    width: float
    heads: tuple[float, float]
    """How far the line stops short of the source and of the target, for an arrowhead."""
    radius: float
    """Of its corners, where there is room."""

    @property
    def dot_radius(self) -> float:
        return self.width / 2 + DOT_RIM


class _Piece(NamedTuple):
    """Part of a route between two places: a line by its ends, or a bend by its four points."""

    start: float
    end: float
    points: tuple[Point, ...]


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
    With `dotted`, every junction is square and has a dot; otherwise only the tight ones have dots.
    """

    def __init__(
        self,
        drawing: Drawing,
        pens: Sequence[Pen],
        jumps: bool,
        dotted: bool = False,
        last: Iterable[int] = (),
    ) -> None:
        self.pens, self._drawing, routes = pens, drawing, drawing.routes
        # A drawing from a file may have routes of one point.
        self._paths = [route.points[:1] + (route.points[1:] or route.points) for route in routes]
        self._places = [[0, *accumulate(starmap(dist, pairwise(path)))] for path in self._paths]
        visible = [k for k, route in enumerate(routes) if route.style != "invis"]
        self.order = sorted(visible, key=set(last).__contains__)
        """The visible routes in the order of painting."""
        self.whole = [(pen.heads[0], on[-1] - pen.heads[1]) for pen, on in zip(pens, self._places)]
        """For each route, the stretch between its arrowheads."""
        self._head_lengths: dict[Hashable, float] = {}
        self.heads = {k: [self._claim_head(k, end) for end in (0, 1)] for k in self.order}
        """For each visible route, whether it paints the arrowhead at its source and its target."""
        self._hops: dict[Line, _Cover] = defaultdict(_Cover)
        if jumps:
            self._add_hops()
        wanted = {
            k: wanted_reaches(self._paths[k], self._rooms(k), pens[k].radius) for k in visible
        }
        reaches = shared_reaches(self._paths, wanted)
        self.dots = self._tighten_joins(reaches, dotted)
        """The junctions that need a dot, each with the route whose pen paints it."""
        self._pieces = [self._cut(k, reaches.get(k)) for k in range(len(routes))]

    @cached_property
    def painted(self) -> dict[int, list[Stretch]]:
        """For each visible route, the stretches that it paints."""
        return self._first_come(self.order)

    def alone(self) -> dict[int, list[Stretch]]:
        """For each visible route, the stretches that it shares with no other."""
        backward = self._first_come(self.order[::-1])
        return {
            k: [(max(a, c), min(b, d)) for a, b in ahead for c, d in backward[k] if a < d and c < b]
            for k, ahead in self.painted.items()
        }

    def joins(self, k: int) -> list[Stretch]:
        """The bends that a route paints at junctions."""
        corners = zip(self._paths[k], self._places[k])
        places = [place for corner, place in corners if corner in self._drawing.junctions]
        return [
            (start, end)
            for start, end, _ in self._pieces[k]
            if any(start < place < end for place in places)
            and any(low < (start + end) / 2 < high for low, high in self.painted[k])
        ]

    def curve(self, k: int, start: float, end: float) -> Curve:
        """A stretch of a route, with its bends and its hops. It must not end within a bend."""
        curve: Curve = []
        for low, high, points in self._pieces[k]:
            if min(high, end) - max(low, start) <= NOISE:
                continue
            if len(points) == 4:
                curve += [points[1:]] if curve else [points[:1], points[1:]]
                continue
            tail, head = points
            first, last = (_along(tail, head, at - low) for at in (max(low, start), min(high, end)))
            curve = curve or [(first,)]
            curve += self._hops_between(first, last, self.pens[k]) if self._hops else ()
            if dist(curve[-1][-1], last) > NOISE:
                curve.append((last,))
        # Arrowheads may leave no line between them.
        return curve or [(toward(self._paths[k][0], self._paths[k][1], start),)] * 2

    def _end(self, k: int, end: int) -> Hashable:
        """A key that is equal for edges whose arrowheads would coincide."""
        tip, inner = self._paths[k][:-3:-1] if end else self._paths[k][:2]
        return self.pens[k].looks, tip, _line(tip, inner), tip < inner

    def _claim_head(self, k: int, end: int) -> bool:
        length, key = self.pens[k].heads[end], self._end(k, end)
        if wanted := length > self._head_lengths.get(key, 0):
            self._head_lengths[key] = length
        return wanted

    def _heads_on(self, k: int) -> list[float]:
        """The lengths of the arrowheads at the ends of a route, whichever edge paints them."""
        return [self._head_lengths.get(self._end(k, end), 0) for end in (0, 1)]

    def _rooms(self, k: int) -> list[Reach]:
        """For each corner, how far its bend may reach before it meets another, a hop or a head."""
        path = self._paths[k]
        if len(path) == 2:
            return []
        shares = [dist(a, b) / 2 for a, b in pairwise(path)]
        for end, head in zip((0, -1), self._heads_on(k)):
            bare = 2 * shares[end] - head
            shares[end] = max(bare - RUN_UP, bare / 2, 0)
        return [
            (min(back, self._to_hop(corner, before)), min(ahead, self._to_hop(corner, after)))
            for before, corner, after, back, ahead in zip(
                path, path[1:], path[2:], shares, shares[1:]
            )
        ]

    def _to_hop(self, start: Point, goal: Point) -> float:
        axis, _ = line = _line(start, goal)
        return self._hops[line].room(start[axis], goal[axis]) if line in self._hops else inf

    def _tighten_joins(self, reaches: dict[int, list[Reach]], dotted: bool) -> dict[Point, int]:
        """Find the junctions that get a dot, and shrink all the bends there to lie under it.

        A bend that is smaller than a dot would not show which way its branch leads.
        """
        tight: dict[Point, float] = {}
        for k, sizes in reaches.items():
            for corner, reach in zip(self._paths[k][1:], sizes):
                size = 0 if dotted else max(reach)
                if size < tight.get(corner, self.pens[k].dot_radius - NOISE):
                    tight[corner] = size
        # Finding the junctions is slow, and most drawings have no tight corner.
        junctions = self._drawing.junctions if tight else {}
        dots = {at: turning[0] for at, turning in junctions.items() if at in tight}
        for at in dots:
            for k in junctions[at]:
                i = self._paths[k].index(at, 1) - 1
                reaches[k][i] = limited(reaches[k][i], tight[at])
        return dots

    def _cut(self, k: int, reaches: Sequence[Reach] | None) -> list[_Piece]:
        """A route as lines and bends."""
        path, places = self._paths[k], self._places[k]
        pieces, place, point = [], 0.0, path[0]
        for i in range(1, len(path) - 1):
            back, ahead = reach = reaches[i - 1] if reaches else (0, 0)
            points = bend(path[i - 1], path[i], path[i + 1], reach)
            pieces.append(_Piece(place, places[i] - back, (point, points[0])))
            place, point = places[i] + ahead, points[-1]
            pieces.append(_Piece(places[i] - back, place, points))
        pieces.append(_Piece(place, places[-1], (point, path[-1])))
        return [piece for piece in pieces if piece.end - piece.start > NOISE]

    def _first_come(self, order: Iterable[int]) -> dict[int, list[Stretch]]:
        """The stretches of each route that no route before it in `order` has painted."""
        lines: dict[tuple[Hashable, Line], _Cover] = defaultdict(_Cover)
        bends: dict[Hashable, int] = {}
        found = {}
        for k in order:
            looks, new = self.pens[k].looks, _Cover()
            for start, end, points in self._pieces[k]:
                a, b = points[0], points[-1]
                if len(points) == 4:
                    if bends.setdefault((looks, frozenset(map(_snapped, points))), k) == k:
                        new.add(start, end)
                    continue
                axis, _ = line = _line(a, b)
                slant = dist(a, b) / (abs(b[axis] - a[axis]) or 1)
                for bare in lines[looks, line].add(*sorted((a[axis], b[axis]))):
                    new.add(*sorted(start + slant * abs(x - a[axis]) for x in bare))
            # No line runs under an arrowhead, not even under that of the opposite edge.
            start, head_length = self._heads_on(k)
            end = self._places[k][-1] - head_length
            for stub, head in zip((start, end - _STUB), self.heads[k]):
                if head:
                    new.add(stub, stub + _STUB)
            clipped = ((max(a, start), min(b, end)) for a, b in new.within(-inf, inf))
            found[k] = [(a, b) for a, b in clipped if b - a > NOISE]
        return found

    def _taken(self) -> dict[Line, _Cover]:
        """What no hop may reach into: corners, arrowheads and junctions."""
        taken: dict[Line, _Cover] = defaultdict(_Cover)
        for k in self.order:
            path, (tail, head) = self._paths[k], self.pens[k].heads
            for number, (a, b) in enumerate(pairwise(path)):
                axis, _ = line = _line(a, b)
                start = toward(a, b, tail if number == 0 else 0)
                end = toward(b, a, head if number == len(path) - 2 else 0)
                taken[line].add(*sorted((a[axis], start[axis])))
                taken[line].add(*sorted((b[axis], end[axis])))
        for (x, y), (k, *_) in self._drawing.junctions.items():
            radius = self.pens[k].dot_radius
            taken[0, y].add(x - radius, x + radius)
            taken[1, x].add(y - radius, y + radius)
        return taken

    def _add_hops(self) -> None:
        """The line with more room hops, else the solid, the thinner or the horizontal one.

        Hops that would overlap become one.
        """
        taken, routes = self._taken(), self._drawing.routes
        for runs in crossing_runs([self._paths[k] for k in self.order]):
            at, edges = (runs[1].at, runs[0].at), [self.order[run.pieces[0].edge] for run in runs]
            widths = [self.pens[k].width for k in edges]
            broken = [routes[k].style in ("dashed", "dotted") for k in edges]
            wanted = _HOP_GAP + sum(widths) / 2
            radii = [
                min(wanted, *(taken[axis, run.at].room(at[axis], way) for way in (-inf, inf)))
                for axis, run in enumerate(runs)
            ]
            axis = min(0, 1, key=lambda axis: (-radii[axis], broken[axis], widths[axis]))
            if (radius := radii[axis]) >= _LEAST_HOP:
                self._hops[axis, runs[axis].at].add(at[axis] - radius, at[axis] + radius)

    def _hops_between(self, start: Point, goal: Point, pen: Pen) -> Iterator[tuple[Point, ...]]:
        """The hops on a line. Each is one curve, which bulges upward or to the right."""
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


def _snapped(point: Point) -> Point:
    """A point without the noise that depends on how it was computed."""
    return round(point[0], 4), round(point[1], 4)
