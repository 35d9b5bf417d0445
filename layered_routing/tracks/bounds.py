"""Lower bounds on the number of tracks, each with the spans that force it."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from .frontier import ArcTree, heads
from .spans import LEFTWARD, RIGHTWARD, Spans, cliques, depths, upside_down


class Witness(NamedTuple):
    """Spans that need `tracks` tracks by themselves. `kind` names the argument."""

    tracks: int
    spans: Sequence[int]
    kind: str


def overlap(spans: Spans) -> Witness:
    """The most spans over one column."""
    depth = depths(spans)
    most = max(depth, default=0)
    column = depth.index(most) if depth else 0
    members = [v for v in range(len(spans)) if spans.left[v] <= column < spans.right[v]]
    return Witness(most, members, "overlap")


def busiest_column(spans: Spans, head: Sequence[int], tail: Sequence[int]) -> Witness:
    """The spans over one column that, with the chains before and after them, take longest.

    Quadratic on wide channels. The witness lacks those chains; `with_chains` adds them.
    """
    members = max(map(list, cliques(spans)), key=lambda clique: schedule(clique, head, tail))
    return Witness(schedule(members, head, tail), members, "chains")


def schedule(members: Iterable[int], head: Sequence[int], tail: Sequence[int]) -> int:
    """The fewest tracks for a clique whose members have chains before and after them.

    For unit jobs like these, Jackson's rule is optimal: run the ready job with the longest tail.
    """
    unreleased = sorted([(head[v], -tail[v]) for v in members], reverse=True)
    released: list[int] = []
    time = length = 0
    while unreleased or released:
        if not released:
            time = max(time, unreleased[-1][0])
        while unreleased and unreleased[-1][0] <= time:
            heappush(released, unreleased.pop()[1])
        time += 1
        length = max(length, time - heappop(released))
    return length


def with_chains(spans: Spans, column: Witness) -> Witness:
    """Add a longest chain before and after each span of `column`."""
    members = set(column.spans)
    for side in (spans, upside_down(spans)):
        before = _longest_chain_links(side)
        reached: set[int] = set()
        for v in column.spans:
            while v in before and v not in reached:
                reached.add(v)
                v = before[v]
                members.add(v)
    return column._replace(spans=sorted(members))


def _longest_chain_links(spans: Spans) -> dict[int, int]:
    """For each span that has any, the predecessor that is placed last."""
    head = heads(spans)
    before = {v: u for u, v in spans.precedences if head[u] + 1 == head[v]}
    for heading in (LEFTWARD, RIGHTWARD):
        tree = ArcTree(spans, heading)
        for v in tree.members:
            tree.wait(v)
        for u in sorted(tree.members, key=head.__getitem__):
            before |= {v: u for v in tree.remove(u) if head[u] + 1 == head[v]}
    return before
