"""Slides ports and dummy nodes so that as many segments as we can manage are vertical.

The heaviest go first, and then those that are nearest to straight. Segments that cross exclude each
other through the constraints.

Needs the constraints, and the bodies in their places. Leaves `block`s of pins in line.
"""

from collections import defaultdict
from itertools import pairwise
from math import inf
from operator import itemgetter
from typing import NamedTuple

from ...geometry import NOISE
from ...model.bus import SOURCE
from ...support.memory import remembered
from ..constraints import Acceptance, in_line, release, require, separate
from ..distances import between
from ..layout import DOWN, Chain, Layout, Pin


class Weight(NamedTuple):
    """How much a segment should be straight. All are negative, so that the heaviest sort first."""

    stated: float
    """The greatest `weight` among its edges. One within a `group` outweighs all others."""
    stroke: float
    edges: int


PLAIN = Weight(-1, -1, -1)


def straighten(layout: Layout) -> None:
    # A step next to a node costs one bend where the edge may use a flank, and elsewhere two.
    inner_first = layout.settings.sides == "all"
    weights = segment_weights(layout)
    lone = [side.pins[0] for row in layout.rows for side in row.sides if len(side.pins) == 1]
    with_lone_port = {pin for port in lone for pin in port.block or [port]}
    candidates = [
        (weights.get((a, b), PLAIN), inner_first and not is_inner(a, b), abs(a.x - b.x), a, b)
        for a, b in layout.segments()
        if a.stretch.low <= b.stretch.high + NOISE and b.stretch.low <= a.stretch.high + NOISE
        # Aligning has tried them all, but with the lone ports held to the middle.
        if not layout.aligning or a in with_lone_port or b in with_lone_port
    ]
    candidates.sort(key=itemgetter(0, 1, 2))
    for _, _, _, a, b in candidates:
        if not line_up(a, b) and abs(a.x - b.x) < layout.pitch:
            _line_up_closer(a, b)


@remembered
def segment_weights(layout: Layout) -> dict[tuple[Pin, Pin], Weight]:
    """Those that differ from `PLAIN`, by the upper and the lower pin of a segment.

    For the phases from `assign_coordinates` to this one, which leave the chains as they are.
    """
    found: dict[tuple[Pin, Pin], Weight] = {}
    groups = {v.node.id: v.node.group for v in layout.vertices.values() if v.node.group is not None}
    members = {(group, layout.vertices[name].row) for name, group in groups.items()}
    boarding: dict[Chain, dict[Pin, Weight]] = defaultdict(dict)
    # Riders come after their trunks, and add their weight from where they meet them.
    for chain in reversed(layout.chains):
        edge = chain.edge
        if grouped := edge.source in groups and groups[edge.source] == groups.get(edge.target):
            # An edge that skips a member must go round the column.
            passed = ((groups[edge.source], pin.stretch.row) for pin, _ in chain.visits[1:-1])
            grouped = not chain.trunk and members.isdisjoint(passed)
        on_trunk = chain.hub is not None and layout.settings.buses
        riders = boarding.get(chain, {})
        if not (grouped or on_trunk or riders or edge.weight != 1 or edge.width > 1):
            continue
        load = Weight(-inf if grouped else -edge.weight, -max(edge.width, 1), -1)
        visits = chain.visits
        if chain.hub == SOURCE:
            visits = [(pin, -way) for pin, way in reversed(visits)]
        for (a, way), (b, _) in pairwise(visits):
            load = _together(load, riders.get(a))
            segment = (a, b) if way == DOWN else (b, a)
            found[segment] = _together(load, found.get(segment))
        if chain.trunk:
            at, waiting = visits[-1][0], boarding[chain.trunk]
            waiting[at] = _together(load, waiting.get(at))
    return found


def _together(weight: Weight, other: Weight | None) -> Weight:
    if other is None:
        return weight
    heavier = weight if weight <= other else other
    return Weight(heavier.stated, heavier.stroke, weight.edges + other.edges)


def _line_up_closer(a: Pin, b: Pin) -> None:
    """Ports that are only an arrowhead apart look better than a tiny step."""
    changes = [
        ((left, right, gap), (left, right, least))
        for port in (a, b)
        if not port.stretch.is_corridor
        for left, right in pairwise(port.stretch.pins)
        if port in (left, right)
        for other, gap in left.rights
        if other is right and (least := between(left, right)) < gap
    ]
    for wide, close in changes:
        release(*wide)
        separate(*close)
    if changes and not line_up(a, b):
        for wide, close in changes:
            release(*close)
            separate(*wide)


def is_lone(pin: Pin) -> bool:
    return len(pin.stretch.pins) == 1 and not pin.stretch.is_corridor


def is_inner(a: Pin, b: Pin) -> bool:
    return a.stretch.is_corridor and b.stretch.is_corridor


def line_up(a: Pin, b: Pin, *, accept: Acceptance | None = None) -> bool:
    """Make the segment between two pins vertical, if it can be."""
    if a.block and a.block is b.block:
        return True
    if a.low > b.high + NOISE or b.low > a.high + NOISE:
        return False
    if not require(in_line(a, b), accept=accept):
        return False
    join(a, b)
    return True


def join(a: Pin, b: Pin) -> None:
    """Note that two pins are in line."""
    larger, smaller = a.block or [a], b.block or [b]
    if len(larger) < len(smaller):
        larger, smaller = smaller, larger
    larger += smaller
    a.block = b.block = larger
    for pin in smaller:
        pin.block = larger
