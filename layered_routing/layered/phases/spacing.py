"""Lets each block of pins go to where it looks best, and fits the clusters to what they hold.

A block is a vertical line of pins. It moves toward its preferred x (`wish`), but avoids lying
almost in line with a pin across a channel: that would take a tiny step, or force an order on the
tracks and with it perhaps a dogleg.

Needs the blocks. Leaves the final x of every pin and border.
"""

from bisect import bisect_left
from itertools import pairwise
from math import inf
from operator import attrgetter

from ...geometry import NOISE, clamp, merge_noise
from ...model.style import CLEARANCE
from ..constraints import LEFT, RIGHT
from ..layout import Compound, Layout, Pin

# How far a block moves to get out of line with others, and how many it looks at on each side.
_DODGE, _RIVALS = 3 * CLEARANCE, 2
# Added to the clearance, so that rounding cannot bring lines back within it.
_SPARE = 0.25
_X = attrgetter("x")

Walls = list[tuple[list[Pin], list[Pin]]]
"""For each row, the pins that face it from above and from below, from left to right."""


def space_pins(layout: Layout) -> None:
    if layout.aligning or layout.compounds:
        for row in layout.rows:
            row.measure()
    rows = [[pin for each in row.stretches() for pin in each.pins] for row in layout.rows]
    tops = [[pin for pin in pins if pin.links[0]] for pins in rows]
    bottoms = [[pin for pin in pins if pin.links[1]] for pins in rows]
    facing: Walls = list(zip([[], *bottoms], [*tops[1:], []]))
    pins = [pin for row in rows for pin in row]
    blocks = [pin.block or [pin] for pin in pins if not pin.block or pin.block[0] is pin]
    # Those that were blocked try again once their neighbours have moved.
    before = [*map(_X, pins)]
    for _ in range(4 if layout.aligning else 2):
        blocks = [block for block in blocks if not _relax(block, facing, layout.aligning)][::-1]
        xs = [*map(_X, pins)]
        if xs == before:
            break
        before = xs
    if column := merge_noise(xs):
        for pin in pins:
            pin.x = column.get(pin.x, pin.x)
    if layout.aligning:
        for index in reversed(layout.graph.hierarchy.outside_in):
            _shrink(layout.compounds[index])


def _wish(block: list[Pin], taut: bool) -> float:
    """Ports decide, a lone one most. A `taut` line goes to the median of what it joins."""
    if len(block) == 1 and not (taut and block[0].stretch.is_corridor):
        return block[0].wish
    ports = [pin for pin in block if not pin.stretch.is_corridor]
    ports = [pin for pin in ports if len(pin.stretch.pins) == 1] or ports
    wish = sum([pin.wish for pin in ports or block]) / len(ports or block)
    if taut and not ports:
        ends = [o.x for pin in block for side in pin.links for o in side if o not in block]
        ends += [pin.flank.vertex.x for pin in block if pin.flank]
        if not ends:
            return _middle(block)
        ends.sort()
        return clamp(wish, ends[(len(ends) - 1) // 2], ends[len(ends) // 2])
    return wish


def _middle(block: list[Pin]) -> float:
    """Of the narrowest corridor: for a spacer, or a straight edge between two clusters."""
    corridor = min((pin.stretch for pin in block), key=lambda each: each.high - each.low)
    return (corridor.low + corridor.high) / 2 if corridor.high - corridor.low < inf else block[0].x


def _relax(block: list[Pin], facing: Walls, taut: bool) -> bool:
    """Move a block, and say whether it has no reason to move again."""
    low, high = -inf, inf
    for pin in block:
        low, high = pin.low if pin.low > low else low, pin.high if pin.high < high else high
    if high - low < NOISE:
        return True
    own = block[0].block
    for pin in block:
        for other, gap in pin.lefts:
            if other.x + gap > low and not (own and other in own):
                low = other.x + gap
        for other, gap in pin.rights:
            if other.x - gap < high and not (own and other in own):
                high = other.x - gap
    if high - low < NOISE:
        return False
    wish = _wish(block, taut)
    x = clamp(wish, low, high)
    content, crowded, rivals = x == wish, False, []
    near = CLEARANCE + block[0].stroke - 1
    for pin in block:
        for wall, linked in zip(facing[pin.stretch.row.index], pin.links):
            if linked and not (own and len(linked) == 1 and linked[0].block is own):
                at = bisect_left(wall, x, key=_X)
                for other in wall[at - _RIVALS if at > _RIVALS else 0 : at + _RIVALS]:
                    if not own or other.block is not own:
                        rivals.append(other.x)
                        crowded = crowded or x - near < other.x < x + near
    if crowded:
        x, content = _dodged(x, max(low, x - _DODGE), min(high, x + _DODGE), rivals, near)
    for pin in block:
        pin.x = x
    return content and not taut


def _dodged(
    x: float, low: float, high: float, rivals: list[float], near: float
) -> tuple[float, bool]:
    """The place from `low` to `high` that is clearest of the rivals, and whether it is clear."""
    best, berth = (inf, inf, x), near + _SPARE
    for a, b in pairwise([-inf, *sorted(rivals), inf]):
        if a <= high and low <= b:
            y = (a + b) / 2 if b - a < 2 * berth else clamp(x, a + berth, b - berth)
            y = clamp(y, low, high)
            best = min(best, (max(near - (y - a), near - (b - y), 0), abs(y - x), y))
    return best[2], not best[0]


def _shrink(compound: Compound) -> None:
    """Draw the borders in, and where the title needs more, keep the content in the middle."""
    left, right = compound.borders[LEFT], compound.borders[RIGHT]
    low = min(other.x - gap for other, gap in left.rights if other is not right)
    high = max(other.x + gap for other, gap in right.lefts if other is not left)
    width = max([high - low, *(gap for other, gap in left.rights if other is right)])
    left.x = clamp((low + high - width) / 2, left.x, right.x - width)
    right.x = left.x + width
