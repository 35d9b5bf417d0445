"""The paper's greedy colouring of a directional interval graph (section 2).

Take the intervals by left end. Each gets the smallest colour that no interval containing it has
and that is above the colours of all the intervals that overlap it from the left.
"""

from collections.abc import Iterable, Sequence

from ..errors import LayeredRoutingError, located
from ..support.limits import MAX_EDGES
from ..support.ordered import sorted_list
from ..support.values import items, number, pair
from .spans import LEFTWARD, Events, Spans, events, ranked, zeros

# Children of a node in the maximum tree. A slice is cheap, so a wide tree beats a binary one.
_FAN = 16
_TOP_COLORS = 24


def color_intervals(intervals: Iterable[tuple[float, float]]) -> list[int]:
    """A colour from 1 for each closed interval, using the fewest colours, in O(n log n).

    Nested intervals differ in colour; of two that overlap, the right one has the larger colour.

    >>> color_intervals([(0, 4), (3, 7), (6, 9), (1, 2)])
    [1, 2, 3, 2]
    """
    spans = directional(intervals)
    return list(sweep(events(spans), len(spans)))


def sweep(ends: Events, count: int, *, arcs_only: bool = False) -> Sequence[int]:
    """Greedy colours by span number, below `count`; 0 for a span that `ends` does not mention.

    The intervals that overlap v from the left are the coloured ones that close while v is open.
    So the appendix's second search tree can be a maximum tree over the closing order, from which
    nothing is ever deleted. With `arcs_only`, a colour is the length of the longest chain.
    """
    leaf, color, holder = zeros(count), zeros(count), zeros(count + 1)
    for position, v in enumerate([v for v, opens in ends if not opens]):
        leaf[v] = position
    levels = [[0] * (len(ends.owners) // 2)]
    while len(levels[-1]) > _FAN:
        levels.append([0] * (len(levels[-1]) // _FAN + 1))
    free = None if arcs_only else sorted_list(count)
    used = closed = highest_free = 0
    for v, opens in ends:
        if not opens:
            closed += 1
            if free is not None:
                free.add(color[v])
                if color[v] > highest_free:
                    highest_free = color[v]
            continue
        node = leaf[v]
        # Among long intervals, one of the top few colours nearly always overlaps.
        for floor in range(used, max(used - _TOP_COLORS, 0), -1) if node - closed > _FAN else ():
            if closed <= holder[floor] < node:
                break
        else:
            floor = _range_maximum(levels, closed, node)
        if free is None:
            chosen = floor + 1
        elif highest_free > floor:
            chosen = free.pop(free.bisect(floor))
            highest_free = free[-1] if free else 0
        else:
            chosen = used = used + 1
        color[v], holder[chosen] = chosen, node
        for level in levels:
            if level[node] < chosen:
                level[node] = chosen
            node //= _FAN
    return color


def _range_maximum(levels: list[list[int]], low: int, high: int) -> int:
    """The greatest of the leaves from `low` up to `high`, or 0."""
    values = [0]
    for level in levels:
        if high - low <= 2 * _FAN:
            values += level[low:high]
            break
        start, end = low // _FAN + 1, high // _FAN
        values += level[low : start * _FAN]
        values += level[end * _FAN : high]
        low, high = start, end
    return max(values)


def directional(intervals: Iterable[tuple[float, float]]) -> Spans:
    """A caller's intervals, checked, as spans whose arcs all point to the right."""
    checked = []
    for i, interval in enumerate(items(intervals, "intervals", MAX_EDGES)):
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
    return Spans(lefts, rights, [LEFTWARD] * len(checked))
