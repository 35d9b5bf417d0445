"""Columns for the stops, with as many wires running straight as we can manage.

Stops are joined into blocks that share a column, one wire at a time. Each block knows the range
that its slots and neighbours leave it. A wire can be made straight if the ranges of its two blocks
meet and it crosses no wire that is straight already.
"""

from bisect import bisect_left
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf
from operator import attrgetter

from ..geometry import NOISE, clamp
from ..model.style import CLEARANCE
from .grid import DOWN, Row, Slot, Stop

# The share of an even spacing that stops in a crowded slot keep; the rest is room to slide.
_SQUEEZE = 0.6
# Narrowing ranges can be quadratic in huge gaps, so it stops after this many steps a stop.
_STEPS_PER_STOP = 60
# How near to the end of its side a port may slide.
_CORNER_MARGIN = 5
# How far a block moves to get out of line with others, and how many it looks at on each side.
_DODGE, _RIVALS = 3 * CLEARANCE, 2
# A little over the clearance, so that rounding cannot bring lines back within it.
_BERTH = CLEARANCE + 0.25


@dataclass(eq=False, slots=True)
class _Block:
    stops: list[Stop]
    low: float
    high: float
    x: float = 0
    wish: float = 0
    lefts: list[tuple[Stop, float]] = field(default_factory=list)
    rights: list[tuple[Stop, float]] = field(default_factory=list)
    """The next stop in each slot, with the distance to keep from it."""


Blocks = dict[Stop, _Block]
_X = attrgetter("x")


def straighten(rows: Sequence[Row], pitch: float, unseen: Container[Stop]) -> None:
    """Settle the x of every stop, `pitch` apart wherever slots allow. `unseen` stops come last."""
    block: Blocks = {}
    for row in rows:
        for slot in row.gaps + row.sides:
            if slot.stops:
                block.update(_single_blocks(slot, pitch))
    tops, bottoms = zip(*(row.walls() for row in rows)) if rows else ((), ())
    _align(list(zip(bottoms, tops[1:])), block, unseen)
    ordered = _left_to_right(block)
    _place(ordered, block)
    facing: dict[Row, Sequence[list[Stop]]] = dict(zip(rows, zip([[], *bottoms], [*tops[1:], []])))
    # Those that could not have their wish try again once their neighbours have moved.
    for each in reversed([each for each in ordered if not _relax(each, block, facing)]):
        _relax(each, block, facing)


def _single_blocks(slot: Slot, pitch: float) -> Iterator[tuple[Stop, _Block]]:
    stops = slot.stops
    step = min(pitch, _SQUEEZE * (slot.high - slot.low) / (len(stops) + 1))
    margin = 0 if slot.fixed else step if slot.is_gap else min(step, _CORNER_MARGIN)
    low, high = slot.low + margin, slot.high - margin - (len(stops) - 1) * step
    # The line from a side port to its lane has to hold an arrowhead, if the gap can spare that.
    spare = (high - low) / 2
    for stop in stops:
        if stop.stub is not None and stop.nest[0] < 0:
            low = max(low, min(stop.stub + stop.arrow + 2, slot.low + margin + spare))
        elif stop.stub is not None:
            limit = slot.high - margin - spare
            high = min(high, max(stop.stub - stop.arrow - 2, limit) - (len(stops) - 1) * step)
    blocks = [_Block([stop], low + k * step, high + k * step) for k, stop in enumerate(stops)]
    for (a, left), (b, right) in pairwise(zip(stops, blocks)):
        distance = a.reach[1] + step + b.reach[0]
        left.rights.append((b, distance))
        right.lefts.append((a, distance))
    yield from zip(stops, blocks)


def _align(
    channels: list[tuple[list[Stop], list[Stop]]], block: Blocks, unseen: Container[Stop]
) -> None:
    """Straighten wires, those that are nearest to straight first."""
    candidates = []
    for upper, lower in channels:
        position = {stop: k for k, stop in enumerate(lower)}
        straight: list[tuple[int, int]] = []
        for i, a in enumerate(upper):
            for b in a.wired(DOWN):
                if b in position and _meet(block[a], block[b]):
                    cost = a in unseen or b in unseen, abs(a.x - b.x)
                    candidates.append((cost, a, b, (i, position[b]), straight))
    candidates.sort(key=lambda candidate: candidate[0])

    steps = _STEPS_PER_STOP * len(block) + 100_000
    for _, a, b, (i, j), straight in candidates:
        at = bisect_left(straight, (i, j))
        if at and not (straight[at - 1][0] < i and straight[at - 1][1] < j):
            continue
        if at < len(straight) and not (i < straight[at][0] and j < straight[at][1]):
            continue
        if _meet(block[a], block[b]):
            straight.insert(at, (i, j))
            steps -= _join(block[a], block[b], block)
            if steps < 0:
                return


def _meet(a: _Block, b: _Block) -> bool:
    return max(a.low, b.low) <= min(a.high, b.high) + NOISE


def _join(a: _Block, b: _Block, block: Blocks) -> int:
    """Make two blocks one and narrow the ranges that depend on it. Returns the steps taken."""
    if len(a.stops) < len(b.stops):
        a, b = b, a
    rightward = [a if a.low < b.low else b] if a.low != b.low else []
    leftward = [a if a.high > b.high else b] if a.high != b.high else []
    a.low = b.low = max(a.low, b.low)
    a.high = b.high = min(a.high, b.high)
    for each in rightward:
        for stop, distance in each.rights:
            if (other := block[stop]).low < each.low + distance - NOISE / 8:
                other.low = each.low + distance
                rightward.append(other)
    for each in leftward:
        for stop, distance in each.lefts:
            if (other := block[stop]).high > each.high - distance + NOISE / 8:
                other.high = each.high - distance
                leftward.append(other)
    block.update(dict.fromkeys(b.stops, a))
    a.stops += b.stops
    a.lefts += b.lefts
    a.rights += b.rights
    return len(rightward) + len(leftward)


def _left_to_right(block: Blocks) -> list[_Block]:
    """A topological order. There is one because straight wires never cross."""
    pending = {each: len(each.lefts) for each in block.values()}
    ordered = [each for each, count in pending.items() if not count]
    for each in ordered:
        for stop, _ in each.rights:
            pending[block[stop]] -= 1
            if not pending[block[stop]]:
                ordered.append(block[stop])
    return ordered


def _place(ordered: list[_Block], block: Blocks) -> None:
    """Push the wishes apart to the right, and again to the left, and take the mean of the two."""
    pushed: dict[_Block, float] = {}
    for each in ordered:
        wish = each.stops[0].x
        if len(each.stops) > 1:
            ports = [stop for stop in each.stops if not stop.slot.is_gap]
            wish = sum(map(_X, ports or each.stops)) / len(ports or each.stops)
        x = each.wish = clamp(wish, each.low, each.high)
        for stop, distance in each.lefts:
            x = max(x, pushed[block[stop]] + distance)
        pushed[each] = x
    for each in reversed(ordered):
        each.x = each.wish
        for stop, distance in each.rights:
            each.x = min(each.x, block[stop].x - distance)
    for each in ordered:
        _move(each, (each.x + pushed[each]) / 2)


def _move(each: _Block, x: float) -> None:
    each.x = x
    for stop in each.stops:
        stop.x = x


def _relax(each: _Block, block: Blocks, facing: dict[Row, Sequence[list[Stop]]]) -> bool:
    """Move a block toward its wish, but not nearly in line with anything across a channel.

    Returns whether it has no reason to move again.
    """
    low, high = each.low, each.high
    for stop, distance in each.lefts:
        low = max(low, stop.x + distance)
    for stop, distance in each.rights:
        high = min(high, stop.x - distance)
    if high - low < NOISE:
        return each.high - each.low < NOISE
    wish = clamp(each.wish, low, high)
    shun = [-inf, inf]
    for stop in each.stops:
        for wall, wired in zip(facing[stop.slot.row], stop.links):
            if wired and not (len(wired) == 1 and block[wired[0]] is each):
                at = bisect_left(wall, wish, key=_X)
                nearby = wall[at - _RIVALS if at > _RIVALS else 0 : at + _RIVALS]
                shun += [other.x for other in nearby if block[other] is not each]
    shun.sort()
    at = bisect_left(shun, wish)
    if shun[at - 1] + CLEARANCE <= wish <= shun[at] - CLEARANCE:
        _move(each, wish)
        return wish == each.wish
    low, high = max(low, wish - _DODGE), min(high, wish + _DODGE)
    best = inf, inf, wish
    for a, b in pairwise(shun):
        if a <= high and low <= b:
            x = (a + b) / 2 if b - a < 2 * _BERTH else clamp(wish, a + _BERTH, b - _BERTH)
            x = clamp(x, low, high)
            best = min(best, (max(CLEARANCE - (x - a), CLEARANCE - (b - x), 0), abs(x - wish), x))
    _move(each, best[2])
    return not best[0]
