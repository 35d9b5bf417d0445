"""The network simplex method, which gives the nodes both their layers and their coordinates.

The problem is that of Gansner, Koutsofios, North and Vo, "A Technique for Drawing Directed Graphs"
(1993), with one generalisation: an arc may also be shorter than its length, at a price. So a wish
for two variables to be equal is one arc, and needs no auxiliary variable.

The tight arcs form a forest. A *pivot* cuts an arc, moves the subtree below it for as long as that
lowers the cost, and hangs it on the arc that stopped it. The values are feasible at all times, so
the search can stop when its budget is spent.
"""

from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

REQUIRED = 1 << 60
"""The price of an arc that must not be shorter than its length."""
_NONE = -1


class Arc(NamedTuple):
    """A wish for ``x[head] - x[tail] == length``, with a price for each unit too long or short."""

    tail: int
    head: int
    length: int
    too_long: int
    too_short: int = REQUIRED


def longest_paths(count: int, arcs: Sequence[Arc]) -> list[int]:
    """The least values from 0 that satisfy the required arcs."""
    x = [0] * count
    satisfy(x, arcs)
    return x


def satisfy(x: list[int], arcs: Sequence[Arc]) -> None:
    """Raise the values until they satisfy the required arcs, which must have no cycle."""
    count = len(x)
    leaving: list[list[Arc]] = [[] for _ in range(count)]
    waiting = [0] * count
    for arc in arcs:
        if arc.too_short == REQUIRED:
            leaving[arc.tail].append(arc)
            waiting[arc.head] += 1
    ready = [v for v in range(count) if not waiting[v]]
    for v in ready:
        for _, head, length, _, _ in leaving[v]:
            if x[v] + length > x[head]:
                x[head] = x[v] + length
            waiting[head] -= 1
            if not waiting[head]:
                ready.append(head)


def minimise(x: list[int], arcs: Sequence[Arc], budget: int) -> None:
    """Change the feasible values `x` to those of least cost, in at most about `budget` steps.

    >>> x = [0, 9, 20]
    >>> minimise(x, [Arc(0, 1, 2, 1), Arc(1, 2, 3, 1), Arc(0, 2, 8, 5, 5)], 100)
    >>> x[2] - x[0]
    8
    """
    forest = _Forest(x, arcs)
    # Small subtrees are cheap to move, so they go first.
    queue = [(1, v) for v in range(len(x)) if forest.way_downhill(v)]
    heapify(queue)
    while queue and forest.steps < budget:
        size, v = heappop(queue)
        if size == forest.size[v] and (way := forest.way_downhill(v)):
            for changed in forest.pivot(v, way):
                if forest.way_downhill(changed):
                    heappush(queue, (forest.size[changed], changed))


class _Forest:
    def __init__(self, x: list[int], arcs: Sequence[Arc]) -> None:
        self._x, self._arcs = x, arcs
        self._parent = [_NONE] * len(x)
        self._parent_arc = [_NONE] * len(x)
        self._children: list[list[int]] = [[] for _ in x]
        self._incident: list[list[tuple[int, int, int, int]]] = [[] for _ in x]
        self._is_long = [x[head] - x[tail] >= length for tail, head, length, _, _ in arcs]
        """Which price applies to an arc outside the forest. A tight one may have either."""
        self._slope = [0] * len(x)
        """What it costs, on arcs outside the forest, to raise a vertex's subtree by one."""
        self.size = [1] * len(x)
        self.steps = 0
        for a, (tail, head, length, _, _) in enumerate(arcs):
            self._incident[tail].append((a, head, -1, -length))
            self._incident[head].append((a, tail, 1, length))
            self._slope[head] += (price := self._price(a))
            self._slope[tail] -= price

    def way_downhill(self, v: int) -> int:
        """1 if it pays to raise the subtree of `v`, -1 if it pays to lower it, and else 0."""
        slope = self._slope[v]
        way = -1 if slope > 0 else 1
        return way if way * slope + self._cut_price(v, way) < 0 else 0

    def pivot(self, top: int, way: int) -> set[int]:
        """Move the subtree of `top`, and return the vertices whose slopes have changed."""
        changed: set[int] = set()
        *_, root = self._ancestors(top)
        if 2 * self.size[top] > self.size[root] and not self._slope[root] and root != top:
            # The rest of the tree is smaller, and moving it the other way gains as much.
            above = self._parent[top]
            self._make_root(top, changed)
            top, way = above, -way
        subtree = [top]
        for v in subtree:
            subtree += self._children[v]
        stops = self._stops(subtree, way)
        rate = way * self._slope[top] + self._cut_price(top, way)
        self._cut(top, way, changed)
        while True:
            distance, a, inner, outer = heappop(stops)
            self._charge(a, -1, changed)
            rate += self._arcs[a].too_long + self._arcs[a].too_short
            if rate >= 0:
                break
            self._is_long[a] = not self._is_long[a]
            self._charge(a, 1, changed)
        if distance:
            for v in subtree:
                self._x[v] += way * distance
        self._make_root(inner, changed)
        self._parent[inner], self._parent_arc[inner] = outer, a
        self._children[outer].append(inner)
        self._add(outer, self._slope[inner], len(subtree), changed)
        self.steps += len(changed)
        return changed

    def _stops(self, subtree: list[int], way: int) -> list[tuple[int, int, int, int]]:
        """A heap of the arcs that become tight as a subtree moves, each with the distance."""
        x, is_long, inside = self._x, self._is_long, set(subtree)
        cut, stops, steps = self._parent_arc[subtree[0]], [], 0
        for v in subtree:
            steps += len(self._incident[v])
            for a, other, sign, length in self._incident[v]:
                if other not in inside and is_long[a] == (sign != way) and a != cut:
                    stops.append((way * (x[other] + length - x[v]), a, v, other))
        self.steps += steps
        heapify(stops)
        return stops

    def _cut(self, v: int, way: int, changed: set[int]) -> None:
        a, parent = self._parent_arc[v], self._parent[v]
        if parent != _NONE:
            self._children[parent].remove(v)
            self._parent[v] = self._parent_arc[v] = _NONE
            self._add(parent, -self._slope[v], -self.size[v], changed)
            self._is_long[a] = (self._arcs[a].head == v) == (way > 0)
            self._charge(a, 1, changed)

    def _make_root(self, v: int, changed: set[int]) -> None:
        path = [*self._ancestors(v)]
        slope, size = self._slope[path[-1]], self.size[path[-1]]
        for k in range(len(path) - 1, 0, -1):
            upper, lower = path[k], path[k - 1]
            self._children[upper].remove(lower)
            self._children[lower].append(upper)
            self._parent[upper], self._parent_arc[upper] = lower, self._parent_arc[lower]
            self._slope[upper] = slope - self._slope[lower]
            self.size[upper] = size - self.size[lower]
        self._parent[v] = self._parent_arc[v] = _NONE
        self._slope[v], self.size[v] = slope, size
        changed.update(path)

    def _charge(self, a: int, sign: int, changed: set[int]) -> None:
        """Count an arc's price in the slopes, or with `sign` -1 take it out."""
        if price := sign * self._price(a):
            self._add(self._arcs[a].head, price, 0, changed)
            self._add(self._arcs[a].tail, -price, 0, changed)

    def _add(self, v: int, slope: int, size: int, changed: set[int]) -> None:
        while v != _NONE:
            self._slope[v] += slope
            self.size[v] += size
            changed.add(v)
            v = self._parent[v]

    def _ancestors(self, v: int) -> Iterator[int]:
        while v != _NONE:
            yield v
            v = self._parent[v]

    def _price(self, a: int) -> int:
        return self._arcs[a].too_long if self._is_long[a] else -self._arcs[a].too_short

    def _cut_price(self, v: int, way: int) -> int:
        if self._parent_arc[v] == _NONE:
            return 0
        arc = self._arcs[self._parent_arc[v]]
        return arc.too_long if (arc.head == v) == (way > 0) else arc.too_short
