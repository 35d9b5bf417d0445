"""The spans behind a lower bound."""

from collections.abc import Iterator

from ..support.bitsets import Budget, OutOfSteps
from .bounds import Witness, busiest_column, overlap, with_chains
from .compact import MAX_SPANS_TO_SCHEDULE, SEARCH_STEPS, compact, fit_either_way
from .frontier import heads
from .spans import LEFTWARD, RIGHTWARD, Spans, blocks, one_way, subproblems, upside_down
from .staircase import climb


def witness(spans: Spans, bound: int) -> Witness:
    """Spans that need `bound` tracks by the simplest argument; `bound` must be a proved one."""
    for found in _arguments(spans):
        if found.tracks >= bound:
            return found
    parts = list(blocks(spans))
    heights = [compact(problem) for problem in subproblems(spans, parts)]
    proved = [part for part, known in zip(parts, heights) if known.lower_bound >= bound]
    if proved:
        return Witness(bound, _shrunk(spans, proved[0], bound), "search")
    tall = [v for part, known in zip(parts, heights) if known.height >= bound for v in part]
    return Witness(bound, tall, "search")


def _arguments(spans: Spans) -> Iterator[Witness]:
    yield overlap(spans)
    for heading in (LEFTWARD, RIGHTWARD):
        clique = climb(one_way(spans, heading), len(spans)).clique
        yield Witness(len(clique), clique, "staircase")
    head, tail = heads(spans), heads(upside_down(spans))
    deepest = max(range(len(spans)), key=tail.__getitem__)
    yield with_chains(spans, Witness(tail[deepest] + 1, [deepest], "chains"))
    if len(spans) <= MAX_SPANS_TO_SCHEDULE:
        yield with_chains(spans, busiest_column(spans, head, tail))


def _shrunk(spans: Spans, members: list[int], bound: int) -> list[int]:
    """Drop each span without which the rest provably still need `bound` tracks."""
    for v in members.copy():
        rest = [u for u in members if u != v]
        try:
            (problem,) = subproblems(spans, [rest])
            if fit_either_way(problem, bound - 1, Budget(SEARCH_STEPS)) is None:
                members = rest
        except OutOfSteps:
            break
    return members
