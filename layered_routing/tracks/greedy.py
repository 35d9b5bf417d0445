"""The paper's 2-approximation: colour each direction optimally, then stack the two."""

from collections.abc import Sequence

from .fill import fill
from .intervals import sweep
from .spans import LEFTWARD, NEITHER, RIGHTWARD, Assignment, Spans, depths, one_way


def greedy(spans: Spans) -> Assignment:
    """χ(left) + χ(right) tracks on the paper's input, in O(n log n)."""
    lefts, rights = (
        sweep(one_way(spans, heading), len(spans)) for heading in (LEFTWARD, RIGHTWARD)
    )
    needs = max(lefts, default=0), max(rights, default=0)
    bound = max(*needs, max(depths(spans), default=0))
    stacked = _stack(lefts, rights)
    if NEITHER not in spans.heading:
        if all(stacked[u] < stacked[v] for u, v in spans.precedences):
            return Assignment(stacked, bound)
        stacked = _stack(rights, lefts)
        if all(stacked[u] < stacked[v] for u, v in spans.precedences):
            return Assignment(stacked, bound)
    # Nets and shared columns are outside the paper's model: keep its order as far as they allow.
    return Assignment(fill(spans, stacked), bound)


def _stack(near: Sequence[int], far: Sequence[int]) -> list[int]:
    offset = max(near, default=0)
    return [a or offset + b for a, b in zip(near, far)]
