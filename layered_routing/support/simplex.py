"""The network simplex method, which gives the nodes both their layers and their coordinates.

The problem is that of Gansner, Koutsofios, North and Vo, "A Technique for Drawing Directed Graphs"
(1993), with one generalisation: an arc may also be shorter than its length, at a price. So a wish
for two variables to be equal is one arc, and needs no auxiliary variable.

The tight arcs form a forest. A *pivot* cuts an arc, moves the subtree below it for as long as that
lowers the cost, and hangs it on the arc that stopped it. The values are feasible at all times, so
the search can stop when its budget is spent.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from itertools import pairwise
from typing import NamedTuple

REQUIRED = 1 << 60
"""The price of an arc that must not be shorter than its length."""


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
    Simplex(x, arcs).minimise(budget)


_Ahead = dict[int, tuple[int, int, int]]
"""Arcs at a vertex by their numbers. Each has the vertex at its other end, how far above that one
this one lies when the arc is tight, and the number again."""


class Simplex:
    """A search that changes `x`, and that can go on after further wishes have been added.

    The trees hang from one more vertex, the `_sky`, by arcs that cost nothing to cut.
    """

    def __init__(self, x: list[int], arcs: Sequence[Arc]) -> None:
        self._x, self._arcs, self._sky = x, list(arcs), len(x)
        self._parent = [self._sky] * len(x)
        self._parent_arc = [-1] * len(x)
        self._children: list[list[int]] = [[] for _ in x]
        self._to_raise, self._to_lower = [0] * len(x), [0] * len(x)
        """What it costs, on the arc to its parent, to move a vertex's subtree by one."""
        self._slope = slope = [0] * len(x)
        """What it costs, on arcs outside the forest, to raise a vertex's subtree by one."""
        self._ahead: dict[int, list[_Ahead]] = {way: [{} for _ in x] for way in (1, -1)}
        """For each way and vertex, the arcs outside the forest that a move brings nearer to tight.

        That also tells which price applies to an arc. A tight one may have either.
        """
        self._size = [1] * len(x) + [len(x) + 1]
        self._steps = 0
        self._fresh = list(range(len(x)))
        """The vertices whose slopes are new since the last search."""
        for a, arc in enumerate(arcs):
            price = self._enter(a, arc)
            slope[arc.head] += price
            slope[arc.tail] -= price

    def add(self, arc: Arc) -> None:
        """If the arc is required, the values must satisfy it."""
        self._transfer(arc.tail, arc.head, self._enter(len(self._arcs), arc), 0, self._fresh)
        self._arcs.append(arc)

    def minimise(self, budget: int) -> None:
        """Lower the cost, for at most about `budget` steps.

        A further search starts from the added arcs, and not from what the last has left undone.
        """
        self._steps = 0
        slope, to_raise, to_lower, sizes = self._slope, self._to_raise, self._to_lower, self._size
        # Small subtrees are cheap to move, so they go first.
        queue: list[tuple[int, int]] = []
        queued_size = [0] * len(slope)
        changed, self._fresh = self._fresh, []
        while self._steps < budget:
            for v in changed:
                if queued_size[v] != sizes[v] and not -to_raise[v] <= slope[v] <= to_lower[v]:
                    queued_size[v] = sizes[v]
                    heappush(queue, (sizes[v], v))
            if not queue:
                break
            size, v = heappop(queue)
            changed = []
            if size == queued_size[v]:
                queued_size[v] = 0
                if size == sizes[v] and not -to_raise[v] <= slope[v] <= to_lower[v]:
                    changed = self._pivot(v)

    def _enter(self, a: int, arc: Arc) -> int:
        """Note an arc at its two ends, and return what it costs to make it longer by one."""
        tail, head, length, too_long, too_short = arc
        way = 1 if self._x[head] - self._x[tail] >= length else -1
        self._ahead[way][tail][a] = head, -length, a
        self._ahead[-way][head][a] = tail, length, a
        return too_long if way > 0 else -too_short

    def _pivot(self, top: int) -> list[int]:
        """Move the subtree of `top`, and return the vertices whose slopes have changed."""
        parents, slope, size, changed = self._parent, self._slope, self._size, [top]
        way, root = -1 if slope[top] > 0 else 1, top
        while parents[root] != self._sky:
            root = parents[root]
        if 2 * size[top] > size[root] and not slope[root] and root != top:
            # The rest of the tree is smaller, and moving it the other way gains as much.
            above = parents[top]
            self._make_root(top, root, changed)
            top, way = above, -way
        subtree = [top]
        for v in subtree:
            subtree += self._children[v]
        ahead, behind = self._ahead[way], self._ahead[-way]
        stops = self._stops(subtree, way)
        cut_price = self._to_raise[top] if way > 0 else -self._to_lower[top]
        while True:
            distance, a, inner, outer = heappop(stops)
            arc = self._arcs[a]
            at_inner, at_outer = ahead[inner].pop(a), behind[outer].pop(a)
            kink = arc.too_long + arc.too_short
            if way * (slope[top] + cut_price) + kink >= 0:
                break
            # It pays to move on past this arc, whose other price then applies.
            behind[inner][a], ahead[outer][a] = at_inner, at_outer
            self._transfer(outer, inner, way * kink, 0, changed)
        if distance:
            for v in subtree:
                self._x[v] += way * distance

        parent = parents[top]
        if parent != self._sky:
            self._children[parent].remove(top)
            cut = self._parent_arc[top]
            rise = self._x[top] - way * distance - self._x[parent]
            behind[top][cut], ahead[parent][cut] = (parent, rise, cut), (top, -rise, cut)
        slope[top] += cut_price
        self._transfer(parent, outer, slope[top], len(subtree), changed)
        self._make_root(inner, top, changed)
        parents[inner], self._parent_arc[inner] = outer, a
        self._children[outer].append(inner)
        if arc.head == inner:
            self._to_raise[inner], self._to_lower[inner] = arc.too_long, arc.too_short
        else:
            self._to_raise[inner], self._to_lower[inner] = arc.too_short, arc.too_long
        # The arc has joined the forest, so its price no longer counts in the slope.
        slope[inner] += self._to_lower[inner] if way > 0 else -self._to_raise[inner]
        self._steps += len(changed)
        return changed

    def _stops(self, subtree: list[int], way: int) -> list[tuple[int, int, int, int]]:
        """A heap of the arcs that become tight as a subtree moves, each with the distance."""
        x, ahead, inside = self._x, self._ahead[way], set(subtree)
        stops = [
            (way * (x[other] + rise - x[v]), a, v, other)
            for v in subtree
            for other, rise, a in ahead[v].values()
            if other not in inside
        ]
        self._steps += len(subtree) + sum(map(len, map(ahead.__getitem__, subtree)))
        heapify(stops)
        return stops

    def _make_root(self, v: int, root: int, changed: list[int]) -> None:
        """Let `v` take the place of the `root` of a tree that is to hang from the sky."""
        parents, slopes, sizes = self._parent, self._slope, self._size
        path = [v]
        while path[-1] != root:
            path.append(parents[path[-1]])
        slope, size = slopes[root], sizes[root]
        for upper, lower in pairwise(reversed(path)):
            self._children[upper].remove(lower)
            self._children[lower].append(upper)
            parents[upper], self._parent_arc[upper] = lower, self._parent_arc[lower]
            self._to_raise[upper] = self._to_lower[lower]
            self._to_lower[upper] = self._to_raise[lower]
            slopes[upper], sizes[upper] = slope - slopes[lower], size - sizes[lower]
        parents[v], slopes[v], sizes[v] = self._sky, slope, size
        self._to_raise[v] = self._to_lower[v] = 0
        changed += path

    def _transfer(self, u: int, v: int, slope: int, size: int, changed: list[int]) -> None:
        """Take so much from the subtrees that hold `u`, and add it to those that hold `v`."""
        parents, slopes, sizes = self._parent, self._slope, self._size
        # Those that hold both stay as they are. The smaller subtree cannot be one of them.
        while u != v:
            if sizes[u] < sizes[v]:
                slopes[u] -= slope
                sizes[u] -= size
                changed.append(u)
                u = parents[u]
            else:
                slopes[v] += slope
                sizes[v] += size
                changed.append(v)
                v = parents[v]
