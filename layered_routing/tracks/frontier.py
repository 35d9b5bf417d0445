"""Which spans may take the next track: a topological sort that never has to list the arcs."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush

from ..support.memory import remembered
from .intervals import sweep
from .spans import LEFTWARD, RIGHTWARD, Spans, depths, one_way

# Up to this many intersecting pairs a span, a list of the arcs beats the tree.
_PAIRS_WORTH_LISTING = 48


class ArcTree:
    """The arcs among the spans of one heading, found by range queries in O(log n).

    With the spans mirrored to go left, an arc into v comes from a span that closes inside v and
    opens before it. Leaves are in closing order; a node holds the earliest opening below it.
    """

    def __init__(self, spans: Spans, heading: int) -> None:
        if heading == LEFTWARD:
            self._opens, closes = spans.left, spans.right
        else:
            self._opens, closes = [-x for x in spans.right], [-x for x in spans.left]
        members = [v for v, own in enumerate(spans.heading) if own == heading]
        self.members = sorted(members, key=closes.__getitem__)
        size = len(members)
        closing = [closes[v] for v in self.members]
        self._first, self._leaf = [0] * len(spans), [0] * len(spans)
        for leaf, v in enumerate(self.members, size):
            self._first[v] = size + bisect(closing, self._opens[v])
            self._leaf[v] = leaf
        self._gone = 2 * len(spans)
        self._earliest = tree = [self._gone] * size + [self._opens[v] for v in self.members]
        for node in range(size - 1, 0, -1):
            tree[node] = min(tree[2 * node], tree[2 * node + 1])
        self._waiting: dict[int, list[tuple[int, int]]] = defaultdict(list)

    def predecessor(self, v: int) -> int | None:
        """A remaining span with an arc into v."""
        node = self._blocker(v)
        if not node:
            return None
        while node < len(self.members):
            left, right = 2 * node, 2 * node + 1
            node = right if self._earliest[right] < self._opens[v] else left
        return self.members[node - len(self.members)]

    def wait(self, v: int) -> bool:
        """Whether an arc into v remains. If so, `remove` reports v when none does."""
        node = self._blocker(v)
        if node:
            heappush(self._waiting[node], (self._opens[v], v))
        return bool(node)

    def remove(self, v: int) -> list[int]:
        """Drop v, and return the waiting spans that this frees. A span waits O(log n) times."""
        tree, waiting = self._earliest, self._waiting
        node, earliest = self._leaf[v], self._gone
        woken = []
        while node and tree[node] != earliest:
            tree[node] = earliest
            if node in waiting:
                heap = waiting[node]
                while heap and heap[0][0] <= earliest:
                    woken.append(heappop(heap)[1])
                if not heap:
                    del waiting[node]
            sibling = node - 1 if node % 2 else node + 1
            if tree[sibling] < earliest:
                earliest = tree[sibling]
            node //= 2
        return [u for u in woken if not self.wait(u)]

    def _blocker(self, v: int) -> int:
        """The last node inside v that holds an arc into it (it tends to clear last), or 0."""
        tree, opens = self._earliest, self._opens[v]
        low, high, found = self._first[v], self._leaf[v], 0
        while low < high:
            if high % 2 and tree[high - 1] < opens:
                return high - 1
            if low % 2:
                if tree[low] < opens:
                    found = low
                low += 1
            low //= 2
            high //= 2
        return found


@remembered
def _listed(spans: Spans) -> tuple[bool, Mapping[int, Sequence[int]], Sequence[int]]:
    """Whether the arcs are listed too; what follows each span; and how many precede it."""
    count = len(spans)
    few = count <= _PAIRS_WORTH_LISTING or sum(depths(spans)) <= 2 * _PAIRS_WORTH_LISTING * count
    after = defaultdict(list)
    pending = [0] * count
    for u, v in spans.orders() if few else spans.precedences:
        after[u].append(v)
        pending[v] += 1
    return few, after, pending


class Frontier:
    """Hands out each span once all that must precede it are placed. O(n log² n) in all."""

    def __init__(self, spans: Spans) -> None:
        few, self._after, pending = _listed(spans)
        self._heading = spans.heading
        self._trees = {} if few else {h: ArcTree(spans, h) for h in (LEFTWARD, RIGHTWARD)}
        self._pending = pending = list(pending)
        for tree in self._trees.values():
            for v in tree.members:
                if tree.wait(v):
                    pending[v] += 1
        self.first = [v for v, count in enumerate(pending) if not count]

    def place(self, batch: Iterable[int]) -> list[int]:
        """Mark spans as placed, and return those that are ready because of it."""
        pending, after, trees, ready = self._pending, self._after, self._trees, []
        for u in batch:
            freed = after.get(u, ())
            if trees and self._heading[u]:
                freed = [*freed, *trees[self._heading[u]].remove(u)]
            for v in freed:
                pending[v] -= 1
                if not pending[v]:
                    ready.append(v)
        return ready


def rounds(spans: Spans) -> Iterator[list[int]]:
    """The spans by the length of the longest chain before them; those behind a cycle never come."""
    frontier = Frontier(spans)
    ready = frontier.first
    while ready:
        yield ready
        ready = frontier.place(ready)


@remembered
def heads(spans: Spans) -> Sequence[int]:
    """For each span, the length of the longest chain that must precede it; -1 behind a cycle."""
    if len(spans) > _PAIRS_WORTH_LISTING and not spans.precedences:
        lefts, rights = (
            sweep(one_way(spans, h), len(spans), arcs_only=True) for h in (LEFTWARD, RIGHTWARD)
        )
        return [(a or b or 1) - 1 for a, b in zip(lefts, rights)]
    head = [-1] * len(spans)
    for length, batch in enumerate(rounds(spans)):
        for v in batch:
            head[v] = length
    return head
