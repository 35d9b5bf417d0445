"""Which lines meet a box or run beside each other, in time that does not depend on crossings.

Lines come in one family at a time, sorted by `PLACE`: vertical ones, for which `axis` is 0 since
they lie at an x, or horizontal ones, for which it is 1. Plain tuples, since there are so many.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import ceil
from operator import itemgetter, sub

from ..geometry import NOISE, Point
from ..model.style import NEAR
from .breaches import SLACK, TOGETHER

SweptLine = tuple[float, float, float, int, int]
"""Where it lies, its low and its high end, its edge, and which segment of that edge it is."""
Area = tuple[float, float, float, float]
"""Left, top, right and bottom."""

# While the boxes are level with no more lines than this on average, looking at each is fastest.
_FEW = 48
PLACE, _LOW_END = itemgetter(0), itemgetter(1)


def meetings(
    lines: Sequence[SweptLine], boxes: Sequence[Area], axis: int, margin: float = 0
) -> Iterator[tuple[int, list[SweptLine]]]:
    """Boxes by index, with lines that come within `margin` of them. A box may come in parts."""
    places = [*map(PLACE, lines)]
    firsts = [bisect_left(places, box[axis] - margin) for box in boxes]
    lasts = [bisect_right(places, box[axis + 2] + margin) for box in boxes]
    level = sum(map(sub, lasts, firsts))
    if level <= _FEW * len(boxes):
        for k, (box, first, last) in enumerate(zip(boxes, firsts, lasts)):
            if first < last:
                low, high = box[1 - axis], box[3 - axis]
                if met := [
                    line for line in lines[first:last] if line[1] <= high and low <= line[2]
                ]:
                    yield k, met
        return
    # Slabs of as many lines as the average box is level with, so that few boxes are in many.
    size = level // len(boxes)
    slabs = defaultdict(list)
    for k in sorted(range(len(boxes)), key=lambda k: boxes[k][1 - axis]):
        for slab in range(firsts[k] // size, ceil(lasts[k] / size)):
            slabs[slab].append(k)
    for slab, within in slabs.items():
        ordered = sorted(lines[slab * size : (slab + 1) * size], key=_LOW_END)
        lows = [*map(_LOW_END, ordered)]
        begun = 0
        opened: list[SweptLine] = []
        for k in within:
            box = boxes[k]
            low, start, end = box[1 - axis], box[axis] - margin, box[axis + 2] + margin
            before, begun = begun, bisect_right(lows, low, begun)
            opened = [line for line in opened + ordered[before:begun] if line[2] >= low]
            beside = opened + ordered[begun : bisect_right(lows, box[3 - axis], begun)]
            if met := [line for line in beside if start <= line[0] <= end]:
                yield k, met


def overlaps(boxes: Sequence[Area], slack: float = SLACK) -> Iterator[tuple[int, Iterator[int]]]:
    """Boxes by index, with others that reach more than `slack` into them. Each pair comes once.

    Of two boxes that overlap, one holds part of the other's left side.
    """

    def entering(k: int, met: list[SweptLine]) -> Iterator[int]:
        box = boxes[k]
        return (j for x, _, _, j, _ in met if (x, j) > (box[0], k) and enters(boxes[j], box, slack))

    for k, met in meetings(_left_sides(boxes), boxes, 0):
        if len(met) > 1 or met[0][3] != k:
            yield k, entering(k, met)


def overlaps_between(some: Sequence[Area], others: Sequence[Area]) -> list[tuple[int, int]]:
    """The indices of each of `some` and each of the `others` that it enters."""
    if not (some and others):
        return []
    pairs = {(side[3], j) for j, met in meetings(_left_sides(some), others, 0) for side in met}
    pairs |= {(i, side[3]) for i, met in meetings(_left_sides(others), some, 0) for side in met}
    return sorted((i, j) for i, j in pairs if enters(some[i], others[j]))


def _left_sides(boxes: Sequence[Area]) -> list[SweptLine]:
    return sorted([(box[0], box[1], box[3], k, 0) for k, box in enumerate(boxes)], key=PLACE)


def clumps(lines: Sequence[SweptLine], width: float) -> Iterator[list[SweptLine]]:
    """Groups, sorted by low end. Any two lines side by side within `width` share a group."""
    places = [*map(PLACE, lines)]
    start = 0
    while start < len(places):
        following = bisect_right(places, places[start] + width, start)
        end = bisect_right(places, places[following - 1] + width, following)
        if end - start > 1:
            strip = sorted(lines[start:end], key=_LOW_END)
            first, reach = 0, strip[0][2]
            for k, (_, low, high, _, _) in enumerate(strip):
                if low > reach:
                    if k - first > 1:
                        yield strip[first:k]
                    first = k
                if high > reach:
                    reach = high
            if len(strip) - first > 1:
                yield strip[first:]
        start = following


def enters(a: Area, b: Area, slack: float = SLACK) -> bool:
    return (
        a[0] < b[2] - slack and b[0] + slack < a[2] and a[1] < b[3] - slack and b[1] + slack < a[3]
    )


def holds(outer: Area, inner: Area, slack: float) -> bool:
    across = outer[0] - slack <= inner[0] and inner[2] <= outer[2] + slack
    return across and outer[1] - slack <= inner[1] and inner[3] <= outer[3] + slack


def pierces(line: SweptLine, box: Area, axis: int) -> bool:
    across = box[axis] + SLACK < line[0] < box[axis + 2] - SLACK
    return across and line[1] < box[3 - axis] - SLACK and box[1 - axis] + SLACK < line[2]


def skirts(line: SweptLine, box: Area, axis: int) -> bool:
    """Whether a line seems one with a side of a box. One that keeps exactly `NEAR` does not."""
    if min(abs(line[0] - box[axis]), abs(line[0] - box[axis + 2])) >= NEAR - NOISE:
        return False
    return min(line[2], box[3 - axis]) - max(line[1], box[1 - axis]) > TOGETHER


def point_at(at: float, along: float, axis: int) -> Point:
    return (along, at) if axis else (at, along)


def on_line(line: SweptLine, box: Area, axis: int) -> Point:
    """The middle of the part of a line that is level with a box."""
    along = (max(line[1], box[1 - axis]) + min(line[2], box[3 - axis])) / 2
    return point_at(line[0], along, axis)


def between(a: Area, b: Area) -> Point:
    """The middle of what two boxes have in common."""
    return (max(a[0], b[0]) + min(a[2], b[2])) / 2, (max(a[1], b[1]) + min(a[3], b[3])) / 2
