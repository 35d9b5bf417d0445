"""Opens the corridors that are too narrow, and states the constraints on all positions.

Bodies are pushed apart to the right and to the left, and take the mean of the two, as the balancing
step does in Brandes and Köpf, "Fast and Simple Horizontal Coordinate Assignment" (2001). Where the
nodes are held across the flow, only the clusters' borders give way, as far as there is room.

Needs every pin in its place in the order. Leaves positions that satisfy all constraints.
"""

from collections import defaultdict
from graphlib import TopologicalSorter
from itertools import pairwise
from math import inf

from ...model.style import PADDING
from ..constraints import LEFT, RIGHT, Variable, separate
from ..distances import Distance, distances, fitted, pushed_apart
from ..layout import Body, Border, Layout, Pin, Stretch, Vertex

# Between what sticks out of two neighbours, such as their labels.
_LEAST_GAP = 6

Gaps = dict[Body, dict[Body, float]]
"""For each body, how far its variable must lie from those of the bodies on one side."""
Bound = tuple[Variable | None, float]
"""What limits some pins on one side, if anything, and the x at which it does."""


def separate_all(layout: Layout) -> None:
    for vertex in () if layout.aligning else layout.vertices.values():
        vertex.hold()
    if layout.aligning or layout.compounds:
        _move_bodies(layout)
    for stretch in layout.filled():
        _place_pins(stretch, layout)


def _move_bodies(layout: Layout) -> None:
    gaps: dict[int, Gaps] = {LEFT: defaultdict(dict), RIGHT: defaultdict(dict)}
    for row in layout.rows:
        for corridor in row.corridors:
            if (a := corridor.left) and (b := corridor.right):
                gap = _width(corridor, a, b, layout)
                gap += (a.reach(RIGHT) - a.x) + (b.x - b.reach(LEFT))
                gaps[RIGHT][a][b] = gaps[LEFT][b][a] = max(gap, gaps[RIGHT][a].get(b, 0))
        if layout.aligning and layout.compounds:
            # Nodes keep their spacing even with borders between them.
            for u, v in pairwise(row.vertices):
                gap = (u.box.width + v.box.width) / 2 + layout.layering.node_spacing
                gaps[RIGHT][u][v] = gaps[LEFT][v][u] = max(gap, gaps[RIGHT][u].get(v, 0))
    bodies = list(TopologicalSorter(gaps[LEFT]).static_order())
    if layout.aligning:
        rightward, leftward = _pushed(bodies, gaps, RIGHT), _pushed(bodies[::-1], gaps, LEFT)
        for body in bodies:
            body.x = body.wish = (rightward[body] + leftward[body]) / 2
    else:
        _widen_clusters(bodies, gaps, LEFT)
        _widen_clusters(bodies[::-1], gaps, RIGHT)
        # A border gives way further only to let a line run straight past a label or a title.
        spare = max((sum(pin.reach) for each in layout.filled() for pin in each.pins), default=0)
        for border in (body for body in bodies if isinstance(body, Border)):
            border.low, border.high = sorted((border.x, border.x + border.way * spare))
    for a, neighbours in gaps[RIGHT].items():
        for b, gap in neighbours.items():
            separate(a, b, min(gap, b.x - a.x))
    for row in layout.rows:
        row.measure()


def _width(corridor: Stretch, a: Body, b: Body, layout: Layout) -> float:
    """How wide a corridor should be."""
    if isinstance(a, Vertex) and isinstance(b, Vertex):
        # Labels and loops that stick out keep the nodes apart by themselves.
        out = a.reach(RIGHT) - a.side(RIGHT) + b.side(LEFT) - b.reach(LEFT)
        spacing = layout.layering.node_spacing
        empty = max(spacing - out, min(spacing, _LEAST_GAP))
    elif isinstance(a, Border) and isinstance(b, Border) and a.compound is b.compound:
        empty = a.compound.title_length if a.compound.title_side in ("top", "bottom") else 0
    elif isinstance(a, Border) and a.way == LEFT:
        empty = a.compound.padding["left"] - a.thickness
    elif isinstance(b, Border) and b.way == RIGHT:
        empty = b.compound.padding["right"] - b.thickness
    else:
        empty = PADDING
    filled = sum(fair for _, fair in distances(corridor, layout)) if corridor.pins else 0
    return max(empty, filled, corridor.least)


def _pushed(bodies: list[Body], gaps: dict[int, Gaps], way: int) -> dict[Body, float]:
    found: dict[Body, float] = {}
    for body in bodies:
        behind = (way * found[other] + gap for other, gap in gaps[-way][body].items())
        found[body] = way * max(way * body.x, max(behind, default=-inf))
    return found


def _widen_clusters(bodies: list[Body], gaps: dict[int, Gaps], way: int) -> None:
    """Move the borders on one side outward. `bodies` go from that side inward."""
    borders = [body for body in bodies if isinstance(body, Border) and body.way == way]
    wanted: dict[Body, float] = {}
    for border in reversed(borders):
        inside = (wanted.get(b, way * b.x) + gap for b, gap in gaps[-way][border].items())
        wanted[border] = max(way * border.x, *inside)
    for border in borders:
        outside = (way * body.x - gap for body, gap in gaps[way][border].items())
        border.x = way * max(way * border.x, min(wanted[border], min(outside, default=inf)))


def _place_pins(stretch: Stretch, layout: Layout) -> None:
    """Pins that are held part a stretch into runs, each of which is placed by itself."""
    pins, wanted = stretch.pins, distances(stretch, layout)
    opened = layout.aligning and stretch.is_corridor
    left: Bound = stretch.left, stretch.low
    start = 0
    if layout.layering.binding:
        for k, pin in enumerate(pins):
            if pin.is_held:
                _place_run(pins[start:k], wanted[start : k + 1], left, (pin, pin.x), opened)
                left, start = (pin, pin.x), k + 1
    _place_run(pins[start:], wanted[start:], left, (stretch.right, stretch.high), opened)


def _place_run(
    pins: list[Pin], wanted: list[Distance], start: Bound, end: Bound, opened: bool
) -> None:
    if not pins:
        return
    (left, low), (right, high) = start, end
    gaps = fitted(wanted, inf if opened else high - low)
    for pin, x in zip(pins, pushed_apart([pin.wish for pin in pins], gaps, low, high)):
        pin.x = x
    for a, b, gap in zip(pins, pins[1:], gaps[1:]):
        separate(a, b, gap)
    # A body that cannot move is as good as a bound, and a bound is quicker.
    if left and not left.is_held:
        separate(left, pins[0], low - left.x + gaps[0])
    else:
        for pin, gap in zip(pins, gaps):
            pin.low = low = low + gap
    if right and not right.is_held:
        separate(pins[-1], right, right.x - high + gaps[-1])
    else:
        for pin, gap in zip(reversed(pins), reversed(gaps)):
            pin.high = high = high - gap
