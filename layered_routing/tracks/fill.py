"""List scheduling: fill one track after another with the most urgent spans that are ready."""

from bisect import bisect, insort
from collections.abc import Collection, Sequence
from itertools import count
from typing import Any

from ..support.ordered import sorted_list
from .frontier import Frontier
from .spans import Spans

# A track is closed after this many tries for each span on it, which keeps the work linear.
_PATIENCE = 160
# From here on, inserting into a plain list costs more than SortedList's overhead.
_LONG = 20_000


class _ShortList(list[int]):
    """What we need of SortedList, without its overhead."""

    def add(self, value: int) -> None:
        insort(self, value)

    def bisect(self, value: int) -> int:
        return bisect(self, value)


def _list_for(most: int) -> Any:
    return _ShortList() if most < _LONG else sorted_list()


def fill(spans: Spans, urgency: Sequence[float]) -> list[int]:
    """A valid track for each span. Among ready spans, the lowest `urgency` goes first."""
    order = sorted(range(len(spans)), key=urgency.__getitem__)
    rank = [0] * len(spans)
    for position, v in enumerate(order):
        rank[v] = position
    left, right = [spans.left[v] for v in order], [spans.right[v] for v in order]
    frontier = Frontier(spans)
    ready, freed = _list_for(len(spans)), frontier.first
    track = [0] * len(spans)
    for current in count(1):
        for v in freed:
            ready.add(rank[v])
        if not ready:
            break
        chosen = _pack(ready, left, right)
        for position in chosen:
            track[order[position]] = current
            del ready[ready.bisect(position) - 1]
        freed = frontier.place([order[position] for position in chosen])
    return track


def _pack(ready: Collection[int], left: Sequence[int], right: Sequence[int]) -> list[int]:
    """Disjoint spans, first come first served."""
    candidates = iter(ready)
    chosen = [next(candidates)]
    start, end = left[chosen[0]], right[chosen[0]]
    ends = _list_for(len(ready))
    patience = _PATIENCE
    for v in candidates:
        if right[v] < start or left[v] > end:
            gap = ends.bisect(left[v])
            if not gap & 1 and gap == ends.bisect(right[v]):
                ends.add(left[v])
                ends.add(right[v])
                chosen.append(v)
                patience += _PATIENCE
        if not (patience := patience - 1):
            break
    return chosen
