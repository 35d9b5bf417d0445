"""Which parts of a line are taken, by ink or by anything else."""

from bisect import bisect_left, bisect_right
from math import inf

from ..geometry import NOISE, Point

Bounds = tuple[float, float]
GridLine = tuple[int, float]
"""The axis along which a line runs, and its other coordinate."""


def line_through(a: Point, b: Point) -> GridLine:
    return (0, a[1]) if a[1] == b[1] else (1, a[0])


class Cover:
    """Disjoint intervals of a line. Those that only noise would separate are one.

    >>> cover = Cover()
    >>> cover.add(2, 4), cover.add(9, 0)
    ([(2, 4)], [(0, 2), (4, 9)])
    """

    def __init__(self) -> None:
        # Sorted, so a position is covered if an odd number of ends lie before it.
        self._ends: list[float] = []

    def add(self, a: float, b: float) -> list[Bounds]:
        """Cover all between `a` and `b`, and return the parts of it that were bare."""
        low, high = (a, b) if a <= b else (b, a)
        ends = self._ends
        if not ends:
            ends += low, high
            return [(low, high)]
        i, j = bisect_left(ends, low - NOISE), bisect_right(ends, high + NOISE)
        first = [] if i % 2 else [low]
        last = [] if j % 2 else [high]
        bare = first + ends[i:j] + last
        ends[i:j] = first + last
        return _paired(bare)

    def room(self, start: float, goal: float) -> float:
        """How far the line is bare from `start` toward `goal`."""
        if goal > start:
            before = bisect_right(self._ends, start)
            ahead = before
        else:
            before = bisect_left(self._ends, start)
            ahead = before - 1
        if before % 2:
            return 0
        return abs(self._ends[ahead] - start) if 0 <= ahead < len(self._ends) else inf

    def within(self, a: float, b: float) -> list[Bounds]:
        """The intervals that lie wholly between `a` and `b`, from low to high."""
        i = bisect_left(self._ends, min(a, b) - NOISE)
        j = bisect_right(self._ends, max(a, b) + NOISE)
        if i % 2:
            i += 1
        return _paired(self._ends[i:j])


def _paired(ends: list[float]) -> list[Bounds]:
    return list(zip(ends[::2], ends[1::2]))
