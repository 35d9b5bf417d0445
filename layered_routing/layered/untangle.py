"""Moving lanes to other gaps where that saves crossings.

One chain of lanes at a time is taken out and put back along a shortest path. Each wire in a channel
is a bit, and each place on a wall has the set of wires with an odd number of ends to its left. A
wire between two places then crosses exactly the wires in one set but not the other.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..model.style import PITCH
from .grid import DOWN, UP, Course, Row, Slot, Stop, Visit

# In crossings: the cost of a pair of bends, and of a unit of sideways travel.
_BEND_COST, _LENGTH_COST = 0.6, 0.001
_LEAST_GAIN = 0.3
_PLACES_TRIED = 16
# A step looks at one stop or one pair of places. Larger drawings keep their corridors.
_MOST_STEPS = 1_500_000


class _Place(NamedTuple):
    slot: Slot
    position: int
    above: int
    below: int

    def wires(self, way: int) -> int:
        return self.below if way == DOWN else self.above


def untangle(courses: Sequence[Course], rows: Sequence[Row], movable: Collection[Course]) -> bool:
    """Reroute the lanes of the `movable` courses, and say whether any moved."""
    if sum(len(course.visits) - 2 for course in movable) * _PLACES_TRIED**2 > _MOST_STEPS:
        return False
    chains = dict.fromkeys(chain for course in movable for chain in _chains(course))
    if not chains:
        return False
    size = {row: sum(1 + len(slot.stops) for slot in row.gaps + row.sides) for row in rows}
    steps = sum(size[stop.slot.row] + _PLACES_TRIED**2 for chain in chains for stop, _ in chain)
    if steps > _MOST_STEPS:
        return False
    untangler = _Untangler(courses, rows)
    return sum(map(untangler.reroute, chains)) > 0


def _chains(course: Course) -> Iterator[tuple[Visit, ...]]:
    """Runs of lanes at which nothing branches, each with the stop before it and the one after."""
    visits = course.visits
    fixed = [
        k
        for k, (stop, _) in enumerate(visits)
        if k in (0, len(visits) - 1) or len(stop.wired(UP)) + len(stop.wired(DOWN)) > 2
    ]
    for start, end in pairwise(fixed):
        rows = {stop.slot.row for stop, _ in visits[start + 1 : end]}
        if rows and len(rows) == end - start - 1:
            yield tuple(visits[start : end + 1])


class _Untangler:
    def __init__(self, courses: Sequence[Course], rows: Sequence[Row]) -> None:
        self._bits: dict[Visit, int] = defaultdict(int)
        self._slots = {row: row.slots() for row in rows}
        position = {row: k for k, row in enumerate(rows)}
        count: Counter[int] = Counter()
        wires = dict.fromkeys(wire for course in courses for wire in pairwise(course.visits))
        for (a, leaving), (b, arriving) in wires:
            channel = position[a.slot.row] + (leaving == DOWN)
            self._bits[a, leaving] ^= 1 << count[channel]
            self._bits[b, -arriving] ^= 1 << count[channel]
            count[channel] += 1

    def reroute(self, chain: Sequence[Visit]) -> bool:
        (first, leaving), *lanes, (last, arriving) = chain
        own = {stop for stop, _ in lanes}
        # Edges from the same port or the same side cross these only if the ports are out of order.
        ignored = [0] * (len(lanes) + 1)
        ignored[0] |= self._siblings(first, leaving)
        ignored[-1] |= self._siblings(last, -arriving)
        steps = [self._options(stop, own) for stop, _ in chain]
        ways = [way for _, way in chain]

        def cost(k: int, a: _Place, b: _Place) -> float:
            crossed = (a.wires(ways[k]) ^ b.wires(-ways[k + 1])) & ~ignored[k]
            apart = max(a.slot.low, b.slot.low) + PITCH - min(a.slot.high, b.slot.high)
            return crossed.bit_count() + (_BEND_COST + apart * _LENGTH_COST if apart > 0 else 0)

        present = sum(cost(k, a[0], b[0]) for k, (a, b) in enumerate(pairwise(steps)))
        if present < _LEAST_GAIN:
            return False
        best: list[tuple[float, tuple[_Place, ...]]] = [(0, (steps[0][0],))]
        for k, places in enumerate(steps[1:]):
            reached = []
            for place in places:
                totals = [total + cost(k, path[-1], place) for total, path in best]
                reached.append((min(totals), (*best[totals.index(min(totals))][1], place)))
            best = reached
        total, path = best[0]
        if present - total < _LEAST_GAIN:
            return False
        x = first.x
        for (stop, _), place in zip(lanes, path[1:]):
            stop.slot.stops.remove(stop)
            place.slot.stops.insert(place.position, stop)
            stop.slot, stop.x = place.slot, (x := place.slot.clamp(x))
        return True

    def _siblings(self, stop: Stop, way: int) -> int:
        found = 0
        for sibling in [stop] if stop.slot.is_gap else stop.slot.stops:
            found |= self._bits[sibling, way]
        return found

    def _options(self, stop: Stop, lanes: Collection[Stop]) -> list[_Place]:
        """Where the stop is now; then, for one of `lanes`, the nearest other places for it."""
        row = stop.slot.row
        places: list[_Place] = []
        above = below = here = 0
        for slot in self._slots[row]:
            others = [other for other in slot.stops if other is not stop]
            roomy = (
                slot.is_gap
                and stop in lanes
                and (slot is stop.slot or slot.fits(len(others) + 1, PITCH))
            )
            for position, other in enumerate([*others, None]):
                if slot is stop.slot and slot.stops[position] is stop:
                    here = len(places)
                    places.append(_Place(slot, position, above, below))
                elif (
                    roomy
                    and not (other and other.nest[0] < 0)
                    and not (position and others[position - 1].nest[0] > 0)
                ):
                    places.append(_Place(slot, position, above, below))
                if other:
                    above ^= self._bits[other, UP]
                    below ^= self._bits[other, DOWN]
        nearest = sorted(range(len(places)), key=lambda k: abs(k - here))
        return [places[k] for k in nearest[:_PLACES_TRIED]]
