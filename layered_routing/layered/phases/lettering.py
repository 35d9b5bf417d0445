"""Sets aside the width of the labels and titles that have room of their own.

Needs ordered pins. Leaves the `reach` of labelled pins, longer stubs at labelled ends, and the
`spacers` in their corridors.
"""

from bisect import bisect
from math import inf

from ..constraints import LEFT, RIGHT
from ..layout import DOWN, UP, Border, Layout, Pin, RowKind, Vertex


def reserve_lettering(layout: Layout) -> None:
    if layout.room.labels:
        _main_labels(layout)
        _end_labels(layout)
    for index in sorted(layout.room.titles):
        compound = layout.compounds[index]
        if compound.title_side in ("top", "bottom") and (title := compound.cluster.title):
            cap = compound.caps[UP if compound.title_side == "top" else DOWN]
            corridor = cap.corridors[cap.bodies.index(compound.borders[LEFT]) + 1]
            # In the corner it is in nobody's way, since the border can give way.
            layout.spacers.append(spacer := Pin(corridor, corridor.low))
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
                outside = (
                    p
                    for side in pin.links[:: -row.follows]
                    for p in side
                    if p.stretch.row is not row
                )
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
                pin.reach = (width, 0) if _roomier_side(pin) == LEFT else (0, width)
                pin.stub = max(pin.stub, size[1] + 3 * gap)
                if isinstance(vertex := pin.stretch.left, Vertex) and not pin.stretch.is_corridor:
                    _widen(vertex, pin, layout)


def _roomier_side(port: Pin) -> int:
    """Away from the other ports of its side, or else from the nearer node."""
    pins, vertices = port.stretch.pins, port.stretch.row.vertices
    if len(pins) > 1 or not isinstance(vertex := port.stretch.left, Vertex):
        return LEFT if port is pins[0] else RIGHT
    at = vertices.index(vertex)
    left = vertex.x - vertices[at - 1].side(RIGHT) if at else inf
    right = vertices[at + 1].side(LEFT) - vertex.x if vertex is not vertices[-1] else inf
    return LEFT if left > right else RIGHT


def _widen(vertex: Vertex, port: Pin, layout: Layout) -> None:
    """Keep other lines and borders off a label that reaches past the side of its vertex."""
    if layout.aligning or isinstance(vertex.corridors[RIGHT].right, Border):
        left, _, right, _ = vertex.extent
        left, right = min(left, port.wish - port.reach[0]), max(right, port.wish + port.reach[1])
        vertex.busy |= {
            way for way, x in ((LEFT, left), (RIGHT, right)) if x != vertex.extent[1 + way]
        }
        vertex.extent = vertex.extent._replace(left=left, right=right)
        vertex.row.measure()
