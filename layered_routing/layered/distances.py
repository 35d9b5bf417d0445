"""How far apart the pins of a stretch should be, and how near they may come."""

from itertools import pairwise
from math import inf
from operator import le, sub

from ..model.anchors import breadth, usable
from ..model.style import CLEARANCE
from .constraints import LEFT, RIGHT
from .layout import Body, Layout, Pin, Stretch, Vertex

# How near to the end of its side a port may slide.
_CORNER_MARGIN = 5
# The line that shows between a corner and the arrowhead after it.
_SHAFT = 6
# A crowded stretch is not filled to the brim, so that its pins can still slide into line.
_FULLEST = 0.8

Distance = tuple[float, float]
"""The least that is legible, and what looks right."""


def share(pin: Pin) -> float:
    """How much of a side a port needs."""
    return breadth(pin.arrow, pin.stroke)


def flank_length(vertex: Vertex) -> float:
    low, high = usable(vertex.node, vertex.box.top, vertex.box.bottom)
    return high - low


def shaft(pin: Pin, layout: Layout) -> float:
    """From a vertex to the corner of an edge that leaves by its left or right side."""
    return max(pin.arrow.length + _SHAFT, pin.stem, layout.settings.line_margin)


def between(a: Pin, b: Pin) -> float:
    """The least distance from a pin to the next on its right."""
    if a.stretch.is_corridor and not a.stretch.row.capped:
        return a.reach[1] + b.reach[0] + CLEARANCE + thickening(a, b)
    return a.reach[1] + b.reach[0] + (share(a) + share(b)) / 2


def thickening(a: Pin, b: Pin) -> float:
    """How much further apart two pins must be than those of thin lines."""
    return (a.stroke + b.stroke) / 2 - 1


def distances(stretch: Stretch, layout: Layout) -> list[Distance]:
    """From the start of a stretch over its pins, of which it has some, to its end."""
    pins, pitch = stretch.pins, layout.pitch
    found = []
    for a, b in pairwise(pins):
        least = between(a, b)
        found.append((least, max(least, a.reach[1] + b.reach[0] + pitch + thickening(a, b))))
    if stretch.fixed:
        return [(0, 0), *found, (0, 0)]
    if not stretch.is_corridor:
        first = share(pins[0]) / 2
        last = share(pins[-1]) / 2 if found else first
        return [(first, max(first, _CORNER_MARGIN)), *found, (last, max(last, _CORNER_MARGIN))]
    return [
        _from_body(stretch.left, pins, pins[0].reach[0], RIGHT, layout),
        *found,
        _from_body(stretch.right, pins[::-1], pins[-1].reach[1], LEFT, layout),
    ]


def _from_body(
    body: Body | None, pins: list[Pin], label: float, way: int, layout: Layout
) -> Distance:
    extra = (pins[0].stroke - 1) / 2
    least, fair = CLEARANCE + extra, layout.settings.line_margin + extra
    if label:
        return label + least, label + least
    for pin in pins:
        if not pin.flank or pin.flank.vertex is not body:
            break
        # What already sticks out of the vertex counts toward the line to its port.
        out = way * (body.reach(way) - body.side(way)) - pin.flank.beyond
        least = max(least, pin.arrow.length + 2 - out)
        fair = max(fair, shaft(pin, layout) - out)
    return least, fair


def fitted(wanted: list[Distance], room: float, *, slide: bool = True) -> list[float]:
    """The distances that fit the `room`: the fair ones, else ever nearer the least."""
    distances = [distance for _, distance in wanted]
    fair, aim = sum(distances), room * _FULLEST if slide else room
    if fair <= aim or room == inf:
        return distances
    least = sum(distance for distance, _ in wanted)
    if least >= room or fair == least:
        return [distance * min(max(room, 0) / (least or 1), 1) for distance, _ in wanted]
    part = max(aim - least, 0) / (fair - least)
    return [low + part * (high - low) for low, high in wanted]


def pushed_apart(wishes: list[float], gaps: list[float], low: float, high: float) -> list[float]:
    """Positions that keep the `gaps`: the mean of pushing to the right and to the left."""
    if all(map(le, gaps, map(sub, [*wishes, high], [low, *wishes]))):
        return wishes
    rightward, leftward, x, y = [], [], low, high
    limits = [high - gaps[-1]]
    for gap in gaps[-2:0:-1]:
        limits.append(limits[-1] - gap)
    floors = []
    for wish, gap, limit in zip(wishes, gaps, reversed(limits)):
        floors.append(low := low + gap)
        rightward.append(x := min(max(wish, x + gap), limit))
    for wish, gap, floor in zip(reversed(wishes), reversed(gaps), reversed(floors)):
        leftward.append(y := max(min(wish, y - gap), floor))
    return [(a + b) / 2 for a, b in zip(rightward, reversed(leftward))]
