"""Which edge paints what: shared ink once, a curve or a dot at each join, and hops at crossings.

Our pictures and Graphviz's both follow it. A *place* on a route is its distance from the source,
measured along the right angles, and a *stretch* is a pair of places.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise, starmap
from math import dist
from typing import NamedTuple

from ..geometry import NOISE, Point
from ..geometry.curves import Curve, toward
from ..model.drawing import Drawing
from ..model.style import RUN_UP
from .corners import Reach, bend, limited, shared_reaches, wanted_reaches
from .cover import Cover, line_through
from .pen import Pen
from .sweeping import Sweeps

RoutePart = tuple[float, float]

# An edge whose line others paint keeps this much of it, to carry its arrowhead.
_HEAD_CARRIER = 0.05


class _Stroke(NamedTuple):
    """Part of a route between two places: a line by its ends, or a bend by its four points."""

    start: float
    end: float
    points: tuple[Point, ...]


class Brushwork:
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
        self._paths = [_with_two_ends(route.points) for route in routes]
        self._places = [[0, *accumulate(starmap(dist, pairwise(path)))] for path in self._paths]
        visible = [k for k, route in enumerate(routes) if route.style != "invis"]
        on_top = set(last)
        self.order = sorted(visible, key=lambda k: k in on_top)
        """The visible routes in the order of painting."""
        self.whole = [(pen.heads[0], on[-1] - pen.heads[1]) for pen, on in zip(pens, self._places)]
        """For each route, the stretch between its arrowheads."""
        self.heads: dict[int, list[bool]] = {}
        """For each visible route, whether it paints the arrowhead at its source and its target."""
        self._head_lengths: dict[int, list[float]] = {}
        """For each visible route, the lengths of those arrowheads, whichever edge paints them."""
        self._share_heads()
        self._hops = None
        if jumps:
            from .hops import Hops

            self._hops = Hops(drawing, {k: self._paths[k] for k in self.order}, pens)
        wanted = {k: self._wanted_reaches(k) for k in visible if len(self._paths[k]) > 2}
        reaches = shared_reaches(self._paths, wanted)
        self.dots = self._tighten_joins(reaches, dotted)
        """The junctions that need a dot, each with the route whose pen paints it."""
        self._pieces = [self._cut(k, reaches.get(k)) for k in range(len(routes))]

    @cached_property
    def painted(self) -> dict[int, list[RoutePart]]:
        """For each visible route, the stretches that it paints."""
        return self._first_come(self.order)

    def alone(self) -> dict[int, list[RoutePart]]:
        """For each visible route, the stretches that it shares with no other.

        Those are the ones that it would also paint if the order were reversed.
        """
        if all(self.painted[k] == [self.whole[k]] for k in self.order):
            return self.painted
        backward = self._first_come(reversed(self.order))
        return {k: _common(self.painted[k], backward[k]) for k in self.order}

    def joins(self, k: int) -> list[RoutePart]:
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
            if high - start <= NOISE or end - low <= NOISE or end - start <= NOISE:
                continue
            if len(points) == 4:
                if not curve:
                    curve.append(points[:1])
                curve.append(points[1:])
                continue
            tail, head = points
            first = tail if start <= low else _along(tail, head, start - low)
            last = _along(tail, head, min(high, end) - low)
            if not curve:
                curve.append((first,))
            if self._hops:
                curve += self._hops.between(first, last, self.pens[k])
            if dist(curve[-1][-1], last) > NOISE:
                curve.append((last,))
        if not curve:  # arrowheads may leave no line between them
            point = toward(self._paths[k][0], self._paths[k][1], start)
            curve = [(point,), (point,)]
        return curve

    def _share_heads(self) -> None:
        """Where arrowheads would coincide, an edge paints its own only if it is the longest yet."""
        longest: dict[Hashable, float] = defaultdict(int)
        spots: dict[int, list[Hashable]] = {}
        for k in self.order:
            path, pen = self._paths[k], self.pens[k]
            self.heads[k], spots[k] = [], []
            for tip, inner, length in zip((path[0], path[-1]), (path[1], path[-2]), pen.heads):
                spot = pen.looks, tip, line_through(tip, inner), tip < inner
                spots[k].append(spot)
                self.heads[k].append(length > longest[spot])
                longest[spot] = max(longest[spot], length)
        for k, (source, target) in spots.items():
            self._head_lengths[k] = [longest[source], longest[target]]

    @cached_property
    def _sweeps(self) -> Sweeps:
        return Sweeps(self._drawing)

    def _wanted_reaches(self, k: int) -> list[Reach]:
        path, rooms, usual = self._paths[k], self._rooms(k), self.pens[k].radius
        if not self.pens[k].sweeping:
            return wanted_reaches(path, rooms, usual)
        for i, room in enumerate(rooms):
            if max(room) > usual:
                rooms[i] = limited(room, max(usual, self._sweeps.room(*path[i : i + 3])))
        return wanted_reaches(path, rooms, max(usual, self._sweeps.radius))

    def _rooms(self, k: int) -> list[Reach]:
        """For each corner, how far its bend may reach before it meets another, a hop or a head."""
        path = self._paths[k]
        shares = [dist(a, b) / 2 for a, b in pairwise(path)]
        for end, head in zip((0, -1), self._head_lengths[k]):
            bare = 2 * shares[end] - head
            shares[end] = max(bare - RUN_UP, bare / 2, 0)
        rooms = list(pairwise(shares))
        if self._hops:
            for i, (back, ahead) in enumerate(rooms):
                before, corner, after = path[i : i + 3]
                rooms[i] = (
                    min(back, self._hops.room(corner, before)),
                    min(ahead, self._hops.room(corner, after)),
                )
        return rooms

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

    def _cut(self, k: int, reaches: Sequence[Reach] | None) -> list[_Stroke]:
        """A route as lines and bends."""
        path, places = self._paths[k], self._places[k]
        pieces, place, point = [], 0.0, path[0]
        for i in range(1, len(path) - 1):
            back, ahead = reaches[i - 1] if reaches else (0, 0)
            points = bend(path[i - 1], path[i], path[i + 1], (back, ahead))
            pieces.append(_Stroke(place, places[i] - back, (point, points[0])))
            place, point = places[i] + ahead, points[-1]
            pieces.append(_Stroke(places[i] - back, place, points))
        pieces.append(_Stroke(place, places[-1], (point, path[-1])))
        return [piece for piece in pieces if piece.end - piece.start > NOISE]

    def _first_come(self, order: Iterable[int]) -> dict[int, list[RoutePart]]:
        """The stretches of each route that no route before it in `order` has painted."""
        lines: dict[Hashable, Cover] = defaultdict(Cover)
        bends: dict[Hashable, int] = {}
        found = {}
        for k in order:
            looks = self.pens[k].looks
            fresh: list[RoutePart] = []
            for start, end, points in self._pieces[k]:
                if len(points) == 4:
                    if bends.setdefault((looks, _outline(points)), k) == k:
                        fresh.append((start, end))
                    continue
                a, b = points
                line = line_through(a, b)
                axis = line[0]
                slant = dist(a, b) / (abs(b[axis] - a[axis]) or 1)
                for low, high in lines[looks, line].add(a[axis], b[axis]):
                    u, v = start + slant * abs(low - a[axis]), start + slant * abs(high - a[axis])
                    fresh.append((u, v) if u <= v else (v, u))
            found[k] = self._between_heads(k, fresh)
        return found

    def _between_heads(self, k: int, stretches: list[RoutePart]) -> list[RoutePart]:
        """The union of some stretches of a route and of the stubs that carry its arrowheads.

        No line runs under an arrowhead, not even under that of the opposite edge.
        """
        start, head_length = self._head_lengths[k]
        end = self._places[k][-1] - head_length
        for stub, painted in zip((start, end - _HEAD_CARRIER), self.heads[k]):
            if painted:
                stretches.append((stub, stub + _HEAD_CARRIER))
        clipped = [(max(a, start), min(b, end)) for a, b in _union(stretches)]
        return [(a, b) for a, b in clipped if b - a > NOISE]


def _with_two_ends(points: tuple[Point, ...]) -> tuple[Point, ...]:
    """A drawing from a file may have routes of one point."""
    return (points[0], points[0]) if len(points) == 1 else points


def _union(stretches: Iterable[RoutePart]) -> list[RoutePart]:
    joined: list[RoutePart] = []
    for start, end in sorted(stretches):
        if not joined or start - NOISE > joined[-1][1]:
            joined.append((start, end))
        elif end > joined[-1][1]:
            joined[-1] = joined[-1][0], end
    return joined


def _common(first: Sequence[RoutePart], second: Sequence[RoutePart]) -> list[RoutePart]:
    """The intersection of two sorted lists of disjoint stretches."""
    found, i, j = [], 0, 0
    while i < len(first) and j < len(second):
        (a, b), (c, d) = first[i], second[j]
        if a < d and c < b:
            found.append((max(a, c), min(b, d)))
        if b < d:
            i += 1
        else:
            j += 1
    return found


def _along(start: Point, goal: Point, step: float) -> Point:
    """Like `toward`, but exactly `goal` at the end."""
    return goal if abs(dist(start, goal) - step) <= NOISE else toward(start, goal, step)


# Rounding is slow, and the edges of a bus ask for the same bends.
@lru_cache(maxsize=4096)
def _outline(points: Sequence[Point]) -> Hashable:
    """A bend in either direction, without the noise that depends on how it was computed."""
    return frozenset([(round(x, 4), round(y, 4)) for x, y in points])
