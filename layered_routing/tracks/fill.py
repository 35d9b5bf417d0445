"""List scheduling: fill one track after another with the most urgent spans that are ready."""

from bisect import bisect, insort
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from sortedcontainers import SortedList

from .frontier import Frontier
from .spans import Spans

# A track is closed after this many misses for each span on it, which keeps the work linear.
_PATIENCE = 64
# From here on, inserting into a plain list costs more than SortedList's overhead.
_LONG_TRACK = 20_000


def fill(spans: Spans, urgency: Sequence[float]) -> list[int]:
    """A valid track for each span. Among ready spans, the lowest `urgency` goes first."""
    order = sorted(range(len(spans)), key=urgency.__getitem__)
    rank = [0] * len(spans)
    for position, v in enumerate(order):
        rank[v] = position
    frontier = Frontier(spans)
    ready = SortedList([rank[v] for v in frontier.first])
    track = [0] * len(spans)
    current = 0
    while ready:
        current += 1
        chosen = _pack(spans, map(order.__getitem__, ready), len(ready))
        for v in chosen:
            track[v] = current
            ready.remove(rank[v])
        for v in frontier.place(chosen):
            ready.add(rank[v])
    return track


def _pack(spans: Spans, candidates: Iterator[int], count: int) -> list[int]:
    """Disjoint spans, first come first served."""
    locate: Callable[[int], int]
    if count < _LONG_TRACK:
        ends: list[int] = []
        locate, occupy = partial(bisect, ends), partial(insort, ends)
    else:
        long_ends = SortedList()
        locate, occupy = long_ends.bisect, long_ends.add
    left, right = spans.left, spans.right
    chosen = []
    patience = 0
    for v in candidates:
        gap = locate(left[v])
        if not gap & 1 and gap == locate(right[v]):
            occupy(left[v])
            occupy(right[v])
            chosen.append(v)
            patience += _PATIENCE
        elif not (patience := patience - 1):
            break
    return chosen
