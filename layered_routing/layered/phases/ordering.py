"""Orders the pins of each stretch, so that two edges cross only where their corridors force it.

Dummy nodes that run side by side keep the order in which they came together. Then ports take the
order of their barycentres.

Needs linked pins. Leaves each stretch sorted, and in each pin a `wish` that agrees with the order.
"""

from collections.abc import Callable
from functools import partial
from operator import attrgetter

from ...model.style import PITCH
from ..layout import DOWN, UP, Layout, Pin, RowKind, Stretch

# Keys for the pins that belong at an end of their stretch.
_LEFTMOST, _AMONG, _RIGHTMOST = -1, 0, 1
Key = tuple[int, float, int]
_WISH = attrgetter("wish")


def order_pins(layout: Layout) -> None:
    stretches = layout.filled()
    serial = {pin: k for k, pin in enumerate(pin for each in stretches for pin in each.pins)}
    place: dict[Pin, float] = {}

    def arrange(stretch: Stretch, key: Callable[[Pin], Key | float]) -> None:
        pins = stretch.pins
        if len(pins) > 1:
            pins.sort(key=key)
            if stretch.is_corridor and any(pin.flank for pin in pins):
                pins.sort(key=_nesting)
        place.update(zip(pins, stretch.spread(PITCH)))

    def pull(way: int, pin: Pin) -> Key:
        row, linked = pin.stretch.row, pin.linked(way)
        if len(linked) == 1 and linked[0].stretch.row is not row:
            return _AMONG, place[linked[0]], 0
        if across := [place[other] for other in linked if other.stretch.row is not row]:
            return _AMONG, sum(across) / len(across), 0
        if not linked:
            return (_AMONG, 0, 0) if pin.flank else pull(-way, pin)
        # U-turns go to the end of the stretch that they turn toward, and nest.
        other = linked[0]
        first = min(serial[pin], serial[other])
        if other.stretch is pin.stretch:
            back = pin.linked(-way)
            onward = not row.vertices and back and back[0].stretch is not pin.stretch
            return pull(-way, pin) if onward else (_RIGHTMOST + 1, first, serial[pin])
        if other.stretch.low > pin.stretch.low:
            return _RIGHTMOST, -place[other], first
        return _LEFTMOST, -place[other], -first

    shared = [each for each in stretches if each.is_corridor and len(each.pins) > 1]
    sides: dict[int, list[Stretch]] = {DOWN: [], UP: []}
    for stretch in stretches:
        if stretch.is_corridor:
            arrange(stretch, _WISH)
            continue
        # Until they are sorted, a side's ports must not sway the dummy nodes.
        for pin in stretch.pins:
            place[pin] = (stretch.low + stretch.high) / 2
        if len(stretch.pins) > 1:
            sides[DOWN if stretch.pins[0].linked(DOWN) else UP].append(stretch)
    swept = _unordered(shared, layout)
    for way in (UP, DOWN):
        for corridor in swept if way == UP else reversed(swept):
            arrange(corridor, partial(pull, way))
    for way in (DOWN, UP):
        for side in sides[way]:
            arrange(side, partial(pull, way))
    # Edges run straight through a cluster's border or past their labels, and cross beyond.
    for way in (UP, DOWN):
        for corridor in shared if way == UP else reversed(shared):
            if corridor.row.follows == way:
                arrange(corridor, partial(pull, way))

    for stretch in stretches:
        pins = stretch.pins
        wishes = sorted(map(_WISH, pins)) if stretch.is_corridor else map(place.__getitem__, pins)
        for pin, wish in zip(pins, wishes):
            pin.wish = wish
    # `pull` refers to itself, so these would keep the pins until the next collection.
    place.clear()
    serial.clear()


def _unordered(corridors: list[Stretch], layout: Layout) -> list[Stretch]:
    """Those whose lines the layering has not ordered. It knows the trunks, so it does better."""
    layering = layout.layering
    if layering.binding:
        return [each for each in corridors if each.row.kind is not RowKind.LAYER]
    if not (layering.ways and layout.settings.buses):
        return corridors
    for chain in layout.chains:
        if chain.index not in layering.ways and any(
            pin.stretch.row.vertices for pin, _ in chain.visits[1:-1]
        ):
            return corridors
    return [
        each
        for each in corridors
        if each.row.kind is not RowKind.LAYER or any(pin.flank for pin in each.pins)
    ]


def _nesting(pin: Pin) -> tuple[int, float]:
    """The pins of side ports lie next to their vertex, and so that their edges do not cross."""
    return (-pin.flank.way, pin.flank.way * pin.flank.nesting) if pin.flank else (0, 0)
