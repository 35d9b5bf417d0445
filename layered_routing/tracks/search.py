"""Exhaustive search for small blocks: do these spans fit on so many tracks?

Tracks are filled in order, each with a maximal set of ready spans, since moving a ready span to an
earlier track never hurts. Sets of spans are the bits of integers.
"""

from collections.abc import Iterator

from ..support.bitsets import Budget, bits, mask_of
from .frontier import rounds
from .spans import Spans, cliques

MAX_SPANS = 150


def fit(spans: Spans, height: int, budget: Budget) -> list[int] | None:
    """Tracks up to `height`, or None if there are none. Raises `OutOfSteps`."""
    budget.spend(len(spans) ** 2 // 8)
    return _TrackSearch(spans, budget).run(height)


class _TrackSearch:
    def __init__(self, spans: Spans, budget: Budget) -> None:
        self.count, self.budget = len(spans), budget
        columns = [mask_of(clique) for clique in cliques(spans)]
        self.conflicts, self.before, after = ([0] * self.count for _ in range(3))
        for column in columns:
            for v in bits(column):
                self.conflicts[v] |= column
        for u, v in spans.orders():
            self.before[v] |= 1 << u
            after[u] |= 1 << v

        # tail[v] tracks must follow v's own: as many as its descendants over any one column need.
        self.tail = tail = [0] * self.count
        for v in reversed([v for batch in rounds(spans) for v in batch]):
            for w in bits(after[v]):
                after[v] |= after[w]
            for below in {column & after[v] for column in columns}:
                tails = sorted([tail[w] for w in bits(below)], reverse=True)
                tail[v] = max([tail[v], *(t + k for k, t in enumerate(tails, 1))])

        # A demand (group, t): its spans need a track each, and t more tracks follow the last.
        self.demands = sorted(
            {
                (mask_of(v for v in bits(column) if tail[v] >= t), t)
                for column in columns
                for t in {tail[v] for v in bits(column)}
            }
        )
        self.failed: dict[int, int] = {}

    def run(self, height: int) -> list[int] | None:
        rows = self._complete((1 << self.count) - 1, height)
        if rows is None:
            return None
        track = [0] * self.count
        for number, row in enumerate(rows, 1):
            for v in bits(row):
                track[v] = number
        return track

    def _complete(self, unplaced: int, height: int) -> list[int] | None:
        if not unplaced:
            return []
        if self.failed.get(unplaced, 0) >= height:
            return None
        self.budget.spend(1 + (len(self.demands) + self.count) // 16)
        urgent = []
        for group, tail in self.demands:
            if group & unplaced:
                slack = height - tail - (group & unplaced).bit_count()
                if slack < 0:
                    return None
                if slack == 0:
                    urgent.append(group)
        ready = mask_of(v for v in bits(unplaced) if not self.before[v] & unplaced)
        for row in self._rows(ready, 0, urgent):
            rest = self._complete(unplaced & ~row, height - 1)
            if rest is not None:
                return [row, *rest]
        self.failed[unplaced] = height
        return None

    def _rows(self, free: int, passed: int, urgent: list[int]) -> Iterator[int]:
        """Maximal disjoint subsets of `free` that meet each urgent group and block all `passed`."""
        self.budget.spend(1 + len(urgent) // 8)
        choices = urgent or [self.conflicts[v] for v in bits(passed or free)]
        if not choices:
            yield 0
            return
        group = min([choice & free for choice in choices], key=int.bit_count)
        for v in sorted(bits(group), key=self.tail.__getitem__, reverse=True):
            bit, conflicts = 1 << v, self.conflicts[v]
            unmet = [other for other in urgent if not other & bit]
            for row in self._rows(free & ~conflicts, passed & ~conflicts, unmet):
                yield row | bit
            free &= ~bit
            passed |= bit
