"""Which boxes face each other along the flow, by one sweep."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from math import inf

from ..geometry import NOISE, Box


def facing(boxes: Sequence[Box], margin: float) -> list[tuple[int, int]]:
    """The pairs, by index and the higher first, that come within `margin` across the flow.

    Left out are those whose order follows from a third box between them.

    >>> facing([Box(0, 0, 9, 9), Box(5, 20, 30, 20), Box(0, 40, 2, 50)], 1)
    [(0, 1), (0, 2)]
    """
    # From each of the `starts` to the next, the boxes that are still seen from below.
    starts = [-inf]
    seen: list[tuple[int, ...]] = [()]
    half, pairs = margin / 2, []
    tops, bottoms = [box.top for box in boxes], [box.bottom for box in boxes]
    last_met = [-1] * len(boxes)
    for k in sorted(range(len(boxes)), key=tops.__getitem__):
        left, top, right, _ = boxes[k]
        left, right = left - half, right + half
        first, end = bisect_right(starts, left) - 1, bisect_left(starts, right)
        new_starts, new_seen = [starts[first]], [seen[first]]
        for at in range(first, end):
            beside: tuple[int, ...] = (k,)
            for other in seen[at]:
                if last_met[other] != k:
                    last_met[other] = k
                    pairs.append((other, k))
                if bottoms[other] > top + NOISE:
                    beside += (other,)
            if beside != new_seen[-1]:
                new_starts.append(left if at == first else starts[at])
                new_seen.append(beside)
        if end == len(starts) or starts[end] > right:
            new_starts.append(right)
            new_seen.append(seen[end - 1])
        if new_starts[0] == left:
            del new_starts[0], new_seen[0]
        starts[first:end], seen[first:end] = new_starts, new_seen
    return pairs
