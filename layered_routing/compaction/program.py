"""The linear program for the shifts of the pieces, which the network simplex solves."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import ceil, floor

from ..geometry import NOISE
from ..support.disjoint import DisjointSets
from ..support.simplex import REQUIRED, Arc, Simplex
from .pieces import Pieces

_STEPS, _STEPS_PER_ARC = 30_000, 18
# Wishes that come later get this share of those steps.
_LATER = 0.3


class Program:
    """A variable is the shift of some pieces that are tied. A *bound* is one with no piece."""

    def __init__(self, pieces: Pieces, ties: Iterable[tuple[int, int]]) -> None:
        self.pieces = pieces
        groups = DisjointSets[int]()
        for a, b in ties:
            groups.join(a, b)
        numbers: dict[int, int] = {}
        self._variable = [
            numbers.setdefault(groups.find(piece), len(numbers))
            for piece in range(len(pieces.boxes))
        ]
        self._x = [0] * len(numbers)
        self._slack: dict[tuple[int, int], int] = {}
        self._pulls: dict[tuple[int, int], int] = defaultdict(int)
        self._wishes: dict[tuple[int, int, int, bool], int] = defaultdict(int)
        self._arcs: list[Arc] = []
        self._simplex = Simplex([], [])
        self.start = self.add_bound()

    def add_bound(self) -> int:
        """Its number, which serves as that of a piece."""
        self._variable.append(len(self._x))
        self._x.append(0)
        return len(self._variable) - 1

    def allow(self, upper: int, lower: int, slack: float) -> None:
        """Let two pieces come so much nearer, if that is more than nothing."""
        pair = self._variable[upper], self._variable[lower]
        if pair[0] != pair[1]:
            units = floor(slack + NOISE) if slack > 0 else 0
            if units < self._slack.get(pair, units + 1):
                self._slack[pair] = units

    def keep(self, upper: int, lower: int, distance: float) -> None:
        boxes = self.pieces.boxes
        self.allow(upper, lower, boxes[lower].top - boxes[upper].bottom - distance)

    def pull(self, upper: int, lower: int, price: int) -> None:
        """Let each unit between two pieces cost."""
        self._pulls[self._variable[upper], self._variable[lower]] += price

    def wish(self, a: int, b: int, price: int, by: float = 0, at_least: bool = False) -> None:
        """Have `b` move further than `a` by exactly so much, or `at_least`."""
        if self._variable[a] != self._variable[b]:
            self._wishes[self._variable[a], self._variable[b], ceil(by - 0.5), at_least] += price

    def solve(self) -> list[int]:
        """The shift of each piece, as seen from the `start`."""
        pulls = dict(self._pulls)
        arcs = [Arc(*pair, -slack, pulls.pop(pair, 0)) for pair, slack in self._slack.items()]
        # Other arcs keep these pairs in order, so their own limit is never reached.
        arcs += (Arc(a, b, -(10**9), price) for (a, b), price in pulls.items() if a != b)
        for (a, b, by, at_least), price in self._wishes.items():
            arcs.append(Arc(a, b, by, 0 if at_least else price, price))
        self._arcs, self._simplex = arcs, Simplex(self._x, arcs)
        return self._shifts(1)

    def solve_again(self, level: Iterable[tuple[int, int]], price: int) -> list[int]:
        """The shifts once these pairs also wish to move alike."""
        for a, b in level:
            self._simplex.add(Arc(self._variable[a], self._variable[b], 0, price, price))
        return self._shifts(_LATER)

    def _shifts(self, share: float) -> list[int]:
        self._simplex.minimise(round(share * (_STEPS + _STEPS_PER_ARC * len(self._arcs))))
        x = self._with_texts_centred() if self.pieces.floating else self._x
        origin = x[self._variable[self.start]]
        return [x[variable] - origin for variable in self._variable]

    def exactly(self, shifts: Sequence[int], ways: Mapping[int, float]) -> list[float]:
        """The shifts, with the exact way for each piece that only rounding keeps from it."""
        exact = {self._variable[k]: way for k, way in ways.items() if abs(shifts[k] - way) < 1}
        return [exact.get(variable, shift) for variable, shift in zip(self._variable, shifts)]

    def _with_texts_centred(self) -> list[int]:
        """A text along the flow keeps its place between its two pieces, as far as it can."""
        x, variable = self._x[:], self._variable
        sizes: dict[int, int] = defaultdict(int)
        for own in variable:
            sizes[own] += 1
        around = defaultdict(list)
        for arc in self._arcs:
            if arc.too_short == REQUIRED:
                around[arc.tail].append(arc)
                around[arc.head].append(arc)
        for piece, (a, b) in self.pieces.floating.items():
            if sizes[v := variable[piece]] == 1:
                x[v] = (x[variable[a]] + x[variable[b]]) // 2
                for tail, head, length, _, _ in around[v]:
                    x[v] = max(x[v], x[tail] + length) if head == v else min(x[v], x[head] - length)
        return x
