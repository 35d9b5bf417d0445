"""List scheduling: fill one track after another with the most urgent spans that are ready."""

from bisect import bisect, insort
from collections.abc import Callable, Collection, Sequence
from itertools import count
from typing import Any

from ..support.ordered import LONG_LIST, sorted_list
from .frontier import Frontier
from .spans import Spans

# A track is closed after this many tries for each span on it, which keeps the work linear.
_TRIES_A_SPAN = 160


def _list_for(most: int) -> tuple[Any, Callable[[Any, int], None], Callable[[Any, int], int]]:
    """An empty sorted list for so many values, with the functions that add to it and search it."""
    if most < LONG_LIST:
        return [], insort, bisect
    values = sorted_list(most)
    return values, type(values).add, type(values).bisect


def fill(spans: Spans, urgency: Sequence[float]) -> list[int]:
    """A valid track for each span. Among ready spans, the lowest `urgency` goes first."""
    order = sorted(range(len(spans)), key=urgency.__getitem__)
    rank = [0] * len(spans)
    for position, v in enumerate(order):
        rank[v] = position
    left, right = [spans.left[v] for v in order], [spans.right[v] for v in order]
    frontier = Frontier(spans)
    ready, add, find = _list_for(len(spans))
    freed = frontier.first
    track = [0] * len(spans)
    for current in count(1):
        for v in freed:
            add(ready, rank[v])
        if not ready:
            break
        chosen = _pack(ready, left, right)
        for position in chosen:
            track[order[position]] = current
            del ready[find(ready, position) - 1]
        freed = frontier.place([order[position] for position in chosen])
    return track


def _pack(ready: Collection[int], left: Sequence[int], right: Sequence[int]) -> list[int]:
    """Disjoint spans, first come first served."""
    candidates = iter(ready)
    chosen = [next(candidates)]
    start, end = left[chosen[0]], right[chosen[0]]
    ends, add, find = _list_for(len(ready))
    patience = _TRIES_A_SPAN
    for v in candidates:
        if right[v] < start or left[v] > end:
            gap = find(ends, left[v])
            if gap % 2 == 0 and gap == find(ends, right[v]):
                add(ends, left[v])
                add(ends, right[v])
                chosen.append(v)
                patience += _TRIES_A_SPAN
        patience -= 1
        if not patience:
            break
    return chosen
