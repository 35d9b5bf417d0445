"""The default strategy: both directions share tracks, longest remaining chain first.

Most channels meet a lower bound after one pass. The rest get further passes and a search.
"""

from collections.abc import Iterator, Sequence

from ..support.bitsets import Budget, OutOfSteps
from . import search
from .bounds import busiest_column
from .fill import fill
from .frontier import heads
from .greedy import greedy
from .spans import Assignment, Spans, blocks, depths, flipped, subproblems, upside_down

# Beyond these sizes, further passes and the column bound gain too little for their time.
_MAX_SPANS_TO_REFILL = 3000
MAX_SPANS_TO_SCHEDULE = 300
SEARCH_STEPS = 12_000


def compact(spans: Spans, hasty: bool = False, steps: int = SEARCH_STEPS) -> Assignment:
    """Never more tracks than `greedy`, in O(n log² n) time and O(n) memory.

    `hasty` spares wide channels the further passes and the search, for 1% more tracks.
    """
    mirror = upside_down(spans)
    tail = heads(mirror)
    track = fill(spans, _urgency(spans, tail))
    height = max(track, default=0)
    bound = max(max(depths(spans), default=0), max(tail, default=-1) + 1)
    if height == bound:
        return Assignment(track, bound)

    stacked = greedy(spans)
    bound = max(bound, stacked.lower_bound)
    track = min(track, stacked.track, key=max)
    widest = MAX_SPANS_TO_SCHEDULE if hasty else _MAX_SPANS_TO_REFILL
    if max(track) > bound and len(spans) <= widest:
        head = heads(spans)
        if len(spans) <= MAX_SPANS_TO_SCHEDULE:
            bound = max(bound, busiest_column(spans, head, tail).tracks)
        if max(track) > bound:
            backward = flipped(fill(mirror, _urgency(spans, head)))
            track = min(track, backward, fill(spans, backward), key=max)
    found = Assignment(track, bound)
    return found if hasty and len(spans) > widest else _search_blocks(spans, found, steps)


def _urgency(spans: Spans, chain: Sequence[int]) -> list[int]:
    """Longest chain first, wider span on ties."""
    scale = 2 * len(spans)
    return [left - right - scale * c for left, right, c in zip(spans.left, spans.right, chain)]


def tall_blocks(spans: Spans, start: Assignment) -> Iterator[tuple[list[int], Spans]]:
    """The blocks that exceed the lower bound, tallest first, each with its own problem."""
    if start.height == start.lower_bound:
        return
    heights = [(max(start.track[v] for v in block), block) for block in blocks(spans)]
    tall = [block for height, block in sorted(heights, reverse=True) if height > start.lower_bound]
    if len(tall[0]) == len(spans) > search.MAX_SPANS:
        yield list(range(len(spans))), spans
    else:
        yield from zip(tall, subproblems(spans, tall))


def _search_blocks(spans: Spans, start: Assignment, steps: int) -> Assignment:
    """Lower each tall block until it meets the bound or is proved to raise it."""
    track, bound = start
    goal = bound
    budget = Budget(steps + len(spans))
    for block, problem in tall_blocks(spans, start):
        while (height := max(track[v] for v in block)) > goal:
            try:
                lower = fit_either_way(problem, height - 1, budget)
            except OutOfSteps:
                goal = height
                break
            if lower is None:
                goal = bound = height
            else:
                for v, t in zip(block, lower):
                    track[v] = t
    return Assignment(track, bound)


def fit_either_way(spans: Spans, height: int, budget: Budget) -> list[int] | None:
    """`search.fit` from one layer, then from the other: a block is often easy from just one."""
    if len(spans) > search.MAX_SPANS:
        raise OutOfSteps
    granted = budget.steps // 3
    first = Budget(granted)
    try:
        return search.fit(spans, height, first)
    except OutOfSteps:
        pass
    finally:
        budget.steps -= granted - max(first.steps, 0)
    track = search.fit(upside_down(spans), height, budget)
    return None if track is None else flipped(track)
