"""Sets aside the width of the labels and titles that have room of their own.

Needs ordered pins. Leaves the `reach` of labelled pins, longer stubs at labelled ends, and the
`spacers` in their corridors.
"""

from bisect import bisect

from ...model.outline import box_of
from ..constraints import LEFT
from ..layout import DOWN, UP, Layout, Pin, RowKind


def reserve_lettering(layout: Layout) -> None:
    if layout.room.labels:
        _main_labels(layout)
        _end_labels(layout)
    for index in sorted(layout.room.titles):
        compound = layout.compounds[index]
        if compound.title_side in ("top", "bottom") and (title := compound.cluster.title):
            cap = compound.caps[UP if compound.title_side == "top" else DOWN]
            corridor = cap.corridors[cap.bodies.index(compound.borders[LEFT]) + 1]
            # Where the border can give way, a title in the corner is in nobody's way.
            x = corridor.low if layout.aligning else box_of(title, compound.cluster).center[0]
            layout.spacers.append(spacer := Pin(corridor, x))
            spacer.reach = (title.width / 2 + 2, title.width / 2 + 2)
    for spacer in layout.spacers:
        pins = spacer.stretch.pins
        pins.insert(bisect([pin.wish for pin in pins], spacer.wish - 1e-9), spacer)


def _main_labels(layout: Layout) -> None:
    """Aim each pin of a label row at its neighbour, and put each label on the roomier side."""
    gap = layout.options.label_gap
    edges = {chain.labelled: chain.edge for chain in layout.chains if chain.labelled}
    for row in (row for row in layout.rows if row.kind is RowKind.LABELS):
        for corridor in row.corridors:
            pins = corridor.pins
            for pin in pins:
                outside = (p for side in pin.links[::-1] for p in side if p.stretch.row is not row)
                pin.wish = corridor.clamp(next(outside, pin).wish)
            for pin, wish in zip(pins, sorted(pin.wish for pin in pins)):
                pin.wish = wish
            taken = corridor.low
            for pin, following in zip(pins, [*pins[1:], None]):
                if pin in edges and (size := layout.label_size(edges[pin])):
                    width, need = size[0] + gap, size[0] + 3 * gap
                    left = min(pin.wish - taken, need)
                    right = min((following.wish if following else corridor.high) - pin.wish, need)
                    side = edges[pin].label_side or ("left" if left > right else "right")
                    reaches = {"left": (width, 0), "on": (size[0] / 2,) * 2, "right": (0, width)}
                    pin.reach = reaches[side][0], reaches[side][1]
                taken = pin.wish + pin.reach[1]


def _end_labels(layout: Layout) -> None:
    gap = layout.options.label_gap
    for chain in layout.chains:
        for kind, (pin, _) in (
            ("source_label", chain.visits[0]),
            ("target_label", chain.visits[-1]),
        ):
            size = layout.label_size(chain.edge, kind)
            if size and (chain.index, kind) in layout.room.labels:
                width = size[0] + gap + pin.arrow.width / 2
                pins = pin.stretch.pins
                pin.reach = (width, 0) if pin is pins[0] and len(pins) > 1 else (0, width)
                pin.stub = max(pin.stub, size[1] + 3 * gap)
