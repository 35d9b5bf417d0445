"""The paper's greedy colouring of a directional interval graph, and its proof (section 2).

Take the intervals by left end. Each gets the smallest colour that no interval containing it has
and that is above the colours of all the intervals that overlap it from the left.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sortedcontainers import SortedList

from ..errors import LayeredRoutingError, located
from ..values import number, pair
from .spans import LEFT, Spans, events, ranked


@dataclass(frozen=True)
class Staircase:
    """Why a colouring is optimal. `steps` and `clique` are indices into the intervals.

    `steps` is a chain of arcs. `clique` has one interval of each colour, in order of colour; any
    two of them intersect or are joined by a chain of arcs, so they can never share a colour.
    """

    colors: tuple[int, ...]
    steps: tuple[int, ...]
    clique: tuple[int, ...]


def color_intervals(intervals: Iterable[tuple[float, float]]) -> list[int]:
    """A colour from 1 for each closed interval, using the fewest colours, in O(n log n).

    Nested intervals differ in colour; of two that overlap, the right one has the larger colour.

    >>> color_intervals([(0, 4), (3, 7), (6, 9), (1, 2)])
    [1, 2, 3, 2]
    """
    spans = _directional(intervals)
    return sweep(events(spans), len(spans))


def staircase(intervals: Iterable[tuple[float, float]]) -> Staircase:
    """The greedy colouring with the clique of Theorem 1, in O(n log n).

    >>> staircase([(0, 4), (3, 7), (6, 9), (1, 2)]).clique
    (0, 1, 2)
    """
    spans = _directional(intervals)
    return climb(events(spans), len(spans))


def sweep(ends: Sequence[int], count: int) -> list[int]:
    """Greedy colours by span number, below `count`; 0 for a span that `ends` does not mention.

    The intervals that overlap v from the left are the coloured ones that close while v is open.
    So the appendix's second search tree can be a maximum tree over the closing order, from which
    nothing is ever deleted.
    """
    size = len(ends) // 2
    leaf = [0] * count
    for position, v in enumerate([~v for v in ends if v < 0], size):
        leaf[v] = position
    highest = [0] * (2 * size)
    color = [0] * count
    free = SortedList()
    used = 0
    next_to_close = size
    for v in ends:
        if v < 0:
            free.add(color[~v])
            next_to_close += 1
            continue
        floor, low, high = 0, next_to_close, leaf[v]
        while low < high:
            if low & 1:
                if highest[low] > floor:
                    floor = highest[low]
                low += 1
            if high & 1 and highest[high - 1] > floor:
                floor = highest[high - 1]
            low >>= 1
            high >>= 1
        chosen = next(free.irange(floor + 1), 0)
        if chosen:
            free.remove(chosen)
        else:
            chosen = used = used + 1
        color[v] = chosen
        node = leaf[v]
        while node and highest[node] < chosen:
            highest[node] = chosen
            node >>= 1
    return color


def climb(ends: Sequence[int], count: int) -> Staircase:
    """Walk down from an interval of the top colour, collecting one interval of each colour."""
    color = sweep(ends, count)
    place = {v: position for position, v in enumerate(ends)}
    holders: list[list[int]] = [[] for _ in range(max(color, default=0))]
    for v in ends:
        if v >= 0:
            holders[color[v] - 1].append(v)
    steps = [holders[-1][0]] if holders else []
    clique = steps.copy()
    for row in reversed(holders[:-1]):
        # Greedy passed this colour over, so its holder here contains the step or is the next step.
        step = steps[-1]
        v = next(u for u in row if place[~u] > place[step])
        clique.append(v)
        if place[~v] < place[~step]:
            steps.append(v)
    return Staircase(tuple(color), tuple(reversed(steps)), tuple(reversed(clique)))


def _directional(intervals: Iterable[tuple[float, float]]) -> Spans:
    checked = []
    for i, interval in enumerate(intervals):
        with located(f"interval {i}"):
            first, second = pair(interval, "(left, right)")
            left, right = number(first, "left"), number(second, "right")
            if left > right:
                raise LayeredRoutingError(f"left end {left} lies beyond right end {right}")
        checked.append((left, right))
    # A shared end means containment: the longer interval opens first and closes last.
    opening = sorted(range(len(checked)), key=lambda v: (checked[v][0], -checked[v][1]))
    opens, closes = ranked([checked[v][0] for v in opening], [checked[v][1] for v in opening[::-1]])
    lefts, rights = [0] * len(checked), [0] * len(checked)
    for v, start, end in zip(opening, opens, reversed(closes)):
        lefts[v], rights[v] = start, end
    return Spans(lefts, rights, [LEFT] * len(checked))
