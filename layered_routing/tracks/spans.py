"""The track assignment problem.

Spans that intersect need different tracks. Of two spans with the same heading that overlap, neither
containing the other, the one further ahead takes the lower track number: that is an *arc* of the
paper's bidirectional interval graph. *Precedences* order further pairs.
"""

from collections.abc import Iterable, Iterator, MutableSequence, Sequence
from dataclasses import dataclass
from itertools import accumulate, compress
from typing import NamedTuple

from ..support.memory import remembered

LEFTWARD, NEITHER, RIGHTWARD = -1, 0, 1
_PACKED_FROM = 50_000


@dataclass(frozen=True)
class Spans:
    """Spans 0 to n - 1, as a strategy receives them.

    Span ``v`` runs from ``left[v]`` to ``right[v]``. These are ranks, the numbers 0 to 2n - 1,
    with the clearance already added. ``heading[v]`` is -1 for left-going, 1 for right-going and 0
    for a span that has no arcs (a net, or half of a dogleg).
    """

    left: Sequence[int]
    right: Sequence[int]
    heading: Sequence[int]
    precedences: Sequence[tuple[int, int]] = ()

    def __len__(self) -> int:
        return len(self.left)

    def orders(self) -> Iterator[tuple[int, int]]:
        """Every pair ``(u, v)`` that needs ``track[u] < track[v]``. There can be O(n²) of them."""
        yield from self.precedences
        right, heading = self.right, self.heading
        active: dict[int, dict[int, None]] = {LEFTWARD: {}, RIGHTWARD: {}}
        for v, opens in events(self):
            if heading[v] == NEITHER:
                continue
            if not opens:
                del active[heading[v]][v]
            else:
                end, forward = right[v], heading[v] == LEFTWARD
                for u in active[heading[v]]:
                    if right[u] < end:
                        yield (u, v) if forward else (v, u)
                active[heading[v]][v] = None


def zeros(count: int) -> MutableSequence[int]:
    """A table of integers. Large ones are packed, so that jumping about in them stays in cache."""
    if count < _PACKED_FROM:
        return [0] * count
    from array import array

    return array("i", [0]) * count


class Assignment(NamedTuple):
    """A track from 1 for each span, and a number of tracks that no assignment can beat."""

    track: list[int]
    lower_bound: int

    @property
    def height(self) -> int:
        return max(self.track, default=0)


class Events:
    """The ends of some spans from left to right: whose end each is, and whether it opens that."""

    def __init__(self, owners: Sequence[int], opening: Sequence[int]) -> None:
        self.owners, self.opening = owners, opening

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return zip(self.owners, self.opening)


@remembered
def events(spans: Spans) -> Events:
    owners, opening = zeros(2 * len(spans)), bytearray(2 * len(spans))
    for v, (left, right) in enumerate(zip(spans.left, spans.right)):
        owners[left] = owners[right] = v
        opening[left] = True
    return Events(owners, opening)


def one_way(spans: Spans, heading: int) -> Events:
    """The events of the spans with one heading, mirrored if need be so that arcs point forward."""
    ends, own = events(spans), spans.heading
    wanted = [own[v] == heading for v in ends.owners]
    owners, opening = list(compress(ends.owners, wanted)), list(compress(ends.opening, wanted))
    if heading == LEFTWARD:
        return Events(owners, opening)
    return Events(owners[::-1], [not opens for opens in reversed(opening)])


def depths(spans: Spans) -> list[int]:
    """How many spans are open after each event."""
    return list(accumulate([1 if opens else -1 for opens in events(spans).opening]))


def ranked(left: Sequence[float], right: Sequence[float]) -> tuple[Sequence[int], Sequence[int]]:
    """Ranks for the ends of closed intervals. Where ends tie, the caller's order opens first."""
    ends = [*left, *right]
    rank = zeros(len(ends))
    for position, end in enumerate(sorted(range(len(ends)), key=ends.__getitem__)):
        rank[end] = position
    return rank[: len(left)], rank[len(left) :]


@remembered
def upside_down(spans: Spans) -> Spans:
    """The same problem with tracks counted from the target layer."""
    mirror = Spans(
        spans.left,
        spans.right,
        [-heading for heading in spans.heading],
        [(v, u) for u, v in spans.precedences],
    )
    vars(mirror)["_events"] = events(spans)  # the ends are the same, so spare sorting them again
    return mirror


def flipped(track: Sequence[int]) -> list[int]:
    """Tracks counted from the other layer."""
    beyond = max(track, default=0) + 1
    return [beyond - t for t in track]


def gapless(track: Sequence[int]) -> list[int]:
    """The same order of tracks, with none left empty."""
    number = {t: n for n, t in enumerate(sorted(set(track)), 1)}
    return [number[t] for t in track]


def subproblems(spans: Spans, groups: Sequence[Sequence[int]]) -> Iterator[Spans]:
    """The problem on each of some disjoint groups of spans, numbered by position in the group."""
    home = {v: (g, i) for g, group in enumerate(groups) for i, v in enumerate(group)}
    precedences: list[list[tuple[int, int]]] = [[] for _ in groups]
    for u, v in spans.precedences:
        if u in home and v in home and home[u][0] == home[v][0]:
            precedences[home[u][0]].append((home[u][1], home[v][1]))
    for group, inside in zip(groups, precedences):
        ends = ranked([spans.left[v] for v in group], [spans.right[v] for v in group])
        yield Spans(*ends, [spans.heading[v] for v in group], inside)


def blocks(spans: Spans) -> Iterator[list[int]]:
    """The connected groups. Only intersecting spans are ordered, so these are independent."""
    block: list[int] = []
    for (v, opens), depth in zip(events(spans), depths(spans)):
        if opens:
            block.append(v)
        elif depth == 0:
            yield block
            block = []


def cliques(spans: Spans) -> Iterator[Iterable[int]]:
    """The maximal sets of spans over one column. Each is a view that the next step changes."""
    active: dict[int, None] = {}
    growing = False
    for v, opens in events(spans):
        if opens:
            active[v] = None
        else:
            if growing:
                yield active
            del active[v]
        growing = bool(opens)
