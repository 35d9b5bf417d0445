"""The order of the stops in each slot, so that two edges cross only where their gaps force it.

As on a metro map, lanes that run side by side keep the order in which they came together, and
then ports take the order of whatever they are wired to.
"""

from collections.abc import Callable, Sequence
from functools import partial

from ..model.style import PITCH
from .grid import DOWN, UP, Row, Slot, Stop

# Keys for the stops that belong at an end of their slot.
_LEFTMOST, _AMONG, _RIGHTMOST = -1, 0, 1
Key = tuple[int, float, int]


def order_stops(rows: Sequence[Row]) -> None:
    """Sort every slot, and leave in each stop the column that it would like."""
    slots = [slot for row in rows for slot in row.gaps + row.sides if slot.stops]
    serial = {stop: k for k, stop in enumerate(stop for slot in slots for stop in slot.stops)}
    place: dict[Stop, float] = {}

    def arrange(slot: Slot, key: Callable[[Stop], object]) -> None:
        if len(slot.stops) > 1:
            slot.stops.sort(key=lambda stop: (stop.nest, key(stop)))
        place.update(zip(slot.stops, slot.spread(PITCH)))

    def pull(way: int, stop: Stop) -> Key:
        row, wired = stop.slot.row, stop.wired(way)
        if across := [place[other] for other in wired if other.slot.row is not row]:
            return _AMONG, sum(across) / len(across), 0
        if not wired:
            return _AMONG, 0, 0
        # U-turns go to the end of the slot that they turn toward, and nest.
        other = wired[0]
        first = min(serial[stop], serial[other])
        if other.slot is stop.slot:
            return pull(-way, stop) if not row.sites else (_RIGHTMOST + 1, first, serial[stop])
        if other.slot.low > stop.slot.low:
            return _RIGHTMOST, -place[other], first
        return _LEFTMOST, -place[other], -first

    for slot in slots:
        if slot.is_gap:
            arrange(slot, lambda stop: stop.x)
        else:
            # Until they are sorted, a side's ports must not sway the lanes.
            place.update(dict.fromkeys(slot.stops, (slot.low + slot.high) / 2))
    for way in (UP, DOWN):
        for row in rows if way == UP else reversed(rows):
            for gap in row.gaps:
                if len(gap.stops) > 1:
                    arrange(gap, partial(pull, way))
    for way in (DOWN, UP):
        for slot in slots:
            if not slot.is_gap and slot.stops[0].wired(way):
                arrange(slot, partial(pull, way))

    for slot in slots:
        wishes = sorted([stop.x for stop in slot.stops]) if slot.is_gap else slot.spread(PITCH)
        for stop, wish in zip(slot.stops, wishes):
            stop.x = wish
