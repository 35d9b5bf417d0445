"""Sets aside the width of the labels and titles that have room of their own.

Needs ordered pins. Leaves the `reach` of labelled pins, longer stubs at labelled ends, and the
`spacers` in their corridors.
"""

from bisect import bisect
from collections import defaultdict
from itertools import pairwise, zip_longest
from math import inf

from ...model.graph import Label
from ...model.hierarchy import ROOT
from ...model.labels import same_text
from ...model.style import STUB
from ..constraints import LEFT, RIGHT
from ..label_room import berth_across, label_margin
from ..layout import DOWN, UP, Border, Compound, Layout, Pin, RowKind, Stretch, Vertex, Visit

# From a title to the lines that cross its border.
_TITLE_BERTH = 7


def reserve_lettering(layout: Layout) -> None:
    _main_labels(layout)
    _end_labels(layout)
    for compound in layout.compounds:
        _title(compound, layout)
    for spacer in layout.spacers:
        pins = spacer.stretch.pins
        pins.insert(bisect([pin.wish for pin in pins], spacer.wish - 1e-9), spacer)


def _title(compound: Compound, layout: Layout) -> None:
    """Keep a title's width free among the edges that cross its border."""
    title = compound.cluster.title
    if not title or compound.title_side not in ("top", "bottom"):
        return
    cap = compound.caps[UP if compound.title_side == "top" else DOWN]
    corridor = cap.corridors[cap.bodies.index(compound.borders[LEFT]) + 1]
    if not corridor.pins:
        return
    gaps = list(pairwise([corridor.low, *(pin.wish for pin in corridor.pins), corridor.high]))
    left, right = max(gaps, key=lambda gap: gap[1] - gap[0])
    if right - left < title.width + 2 * _TITLE_BERTH:
        # In a corner it bends no edge, since the border can give way.
        left, right = max(gaps[0], gaps[-1], key=lambda gap: gap[1] - gap[0])
    spacer = Pin(corridor, (left + right) / 2)
    spacer.reach = (title.width / 2 + 2, title.width / 2 + 2)
    layout.spacers.append(spacer)


def _main_labels(layout: Layout) -> None:
    """Put each label on the roomier side of its pin."""
    edges = {chain.labelled: chain.edge for chain in layout.chains if chain.labelled}
    for row in layout.rows:
        if row.kind is RowKind.LABELS:
            for corridor in row.corridors:
                _follow_neighbours(corridor)
    margin = label_margin(layout)
    gap = layout.settings.label_gap + margin
    for corridor in dict.fromkeys(pin.stretch for pin in edges):
        taken = corridor.low
        for pin, following in zip_longest(corridor.pins, corridor.pins[1:]):
            if pin in edges and (size := layout.label_size(edges[pin])):
                width, need = size[0] + gap, size[0] + 2 * gap
                left = min(pin.wish - taken, need)
                right = min((following.wish if following else corridor.high) - pin.wish, need)
                side = edges[pin].label_side or _roomier_side(left, right, layout)
                half = size[0] / 2 + margin
                pin.reach = {"left": (width, 0), "on": (half, half), "right": (0, width)}[side]
            taken = pin.wish + pin.reach[1]


def _roomier_side(left: float, right: float, layout: Layout) -> str:
    if left == right:
        # On the page, a label usually lies to the right of its line or above it.
        return "left" if layout.frame.transposed else "right"
    return "left" if left > right else "right"


def _follow_neighbours(corridor: Stretch) -> None:
    """Aim the pins of a band at those in the row that it follows."""
    row = corridor.row
    wishes = []
    for pin in corridor.pins:
        linked = pin.linked(row.follows) + pin.linked(-row.follows)
        outside = (other for other in linked if other.stretch.row is not row)
        wishes.append(corridor.clamp(next(outside, pin).wish))
    for pin, wish in zip(corridor.pins, sorted(wishes)):
        pin.wish = wish


def _end_labels(layout: Layout) -> None:
    """Lengthen the stubs of labelled ports, and widen those that have no free side."""
    gap = layout.settings.label_gap
    labelled: dict[Visit, list[Label]] = defaultdict(list)
    cramped: set[Pin] = set()
    for chain in layout.chains:
        (first, leaving), (last, arriving) = chain.ports
        for kind, label, visit in (
            ("source_label", chain.edge.source_label, (first, leaving)),
            ("target_label", chain.edge.target_label, (last, -arriving)),
        ):
            if isinstance(label, Label):
                labelled[visit].append(label)
                if (chain.index, kind) in layout.cramped:
                    cramped.add(visit[0])
    widths: dict[Visit, float] = {}
    for (port, way), labels in labelled.items():
        width, height = map(max, zip(*map(layout.frame.size_inward, labels)))
        widths[port, way] = width + gap + port.arrow.width / 2
        branches = port.linked(way)
        if len(branches) == 1 or sum(same_text(labels[0], each) for each in labels) > 1:
            port.end_label = max(port.end_label, height + 2 * gap)
        else:
            # These lie by their branches, in the nearer half. An inner one lies beyond the others.
            length = max(port.stub, STUB) + min(len(labels), 3) * (height + 2 * gap)
            for pin in branches:
                pin.end_label = max(pin.end_label, length)
    for row, way in dict.fromkeys((port.stretch.row, way) for port, way in widths):
        pins = [pin for each in row.stretches() for pin in each.pins if pin.linked(way)]
        taken = -inf
        for port, following in zip_longest(pins, pins[1:]):
            reach = port.reach
            if width := widths.get((port, way)):
                left = port.wish - taken
                right = following.wish - port.wish if following else inf
                reach = (width, 0) if left > right else (0, width)
                # A cluster closes in on its members, so there the room must always be reserved.
                is_tight = max(left, right) < width + berth_across(layout)
                if is_tight or port in cramped or port.stretch.owner != ROOT:
                    port.reach = reach
                    _widen(port, layout)
            taken = port.wish + reach[1]


def _widen(port: Pin, layout: Layout) -> None:
    """Keep other lines and borders off a label that reaches past the side of its vertex."""
    vertex = port.stretch.left
    if port.stretch.is_corridor or not isinstance(vertex, Vertex):
        return
    beside = vertex.corridors[LEFT].left, vertex.corridors[RIGHT].right
    if layout.aligning or any(isinstance(body, Border) for body in beside):
        left, _, right, _ = vertex.extent
        left, right = min(left, port.wish - port.reach[0]), max(right, port.wish + port.reach[1])
        vertex.busy |= {
            way for way, x in ((LEFT, left), (RIGHT, right)) if x != vertex.extent[1 + way]
        }
        vertex.extent = vertex.extent._replace(left=left, right=right)
        vertex.row.measure()
