"""Moves dummy nodes to other corridors where that saves crossings.

One run of dummy nodes at a time is taken out and put back along a shortest path: the edge insertion
of Batini, Talamo and Tamassia, "Computer Aided Layout of Entity Relationship Diagrams" (1984). Each
segment in a channel is a bit, and each place on a wall has the set of segments with an odd number
of ends to its left. A segment between two places crosses just those in one set but not the other.

Needs ordered pins, and leaves them ordered. Edges that must follow their way or their waypoints
stay.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from math import inf
from typing import NamedTuple

from ...model.costs import CROSSING, DUMMY_JOG, DUMMY_TRAVEL
from ...model.style import PITCH
from ..border_paths import BorderPaths
from ..constraints import RIGHT
from ..layout import DOWN, UP, Chain, Layout, Pin, Row, Stretch, Visit, channel_after
from .ordering import order_pins

# In crossings: the cost of a pair of bends, and of a unit of sideways travel.
_BEND_COST, _LENGTH_COST = DUMMY_JOG / CROSSING, DUMMY_TRAVEL / CROSSING
_LEAST_GAIN = 0.3
_PLACES_TRIED = 20
# A step looks at one pin or one pair of places. Each pin of the layout takes some at the start.
_MOST_STEPS, _STEPS_TO_SET_UP = 800_000, 50


class _Place(NamedTuple):
    stretch: Stretch
    position: int
    above: int
    below: int

    def segments(self, way: int) -> int:
        return self.below if way == DOWN else self.above


def reduce_crossings(layout: Layout) -> None:
    movable, ways = layout.chains, layout.layering.ways
    if layout.settings.follow_waypoints:
        movable = [c for c in movable if not (c.edge.waypoints or c.index in ways)]
    budget = _MOST_STEPS - _STEPS_TO_SET_UP * sum(len(chain.visits) for chain in layout.chains)
    runs = {run: chain for chain in (movable if budget > 0 else ()) for run in _runs(chain)}
    if not runs:
        return
    inserter, moved = _Inserter(layout), False
    for run, chain in runs.items():
        moved |= inserter.reinsert(run, chain)
        if inserter.steps > budget:
            break
    if moved:
        order_pins(layout)


def _runs(chain: Chain) -> Iterator[tuple[Visit, ...]]:
    """Runs of dummy nodes at which nothing branches, with the pin before and the one after."""
    visits = chain.visits
    fixed = [
        k
        for k, (pin, _) in enumerate(visits)
        if k in (0, len(visits) - 1) or len(pin.links[0]) + len(pin.links[1]) > 2
    ]
    for start, end in pairwise(fixed):
        rows = {pin.stretch.row for pin, _ in visits[start + 1 : end]}
        if rows and len(rows) == end - start - 1:
            yield tuple(visits[start : end + 1])


class _Inserter:
    def __init__(self, layout: Layout) -> None:
        self._bits: dict[Visit, int] = defaultdict(int)
        self._walls: dict[Row, tuple[list[_Place], dict[Pin, int]]] = {}
        self._starts: dict[Stretch, int] = {}
        self._paths = BorderPaths(layout) if layout.compounds else None
        self._opens = layout.aligning
        self.steps = 0
        count: Counter[int] = Counter()
        segments = dict.fromkeys(each for chain in layout.chains for each in pairwise(chain.visits))
        for (a, leaving), (b, arriving) in segments:
            channel = channel_after((a, leaving))
            self._bits[a, leaving] ^= 1 << count[channel]
            self._bits[b, -arriving] ^= 1 << count[channel]
            count[channel] += 1

    def reinsert(self, run: Sequence[Visit], chain: Chain) -> bool:
        (first, leaving), *dummies, (last, arriving) = run
        # Edges from the same port or the same side cross these only if the ports are out of order.
        ignored = [0] * (len(dummies) + 1)
        ignored[0] |= self._siblings(first, leaving)
        ignored[-1] |= self._siblings(last, -arriving)
        now = [self._here(pin) for pin, _ in run]
        ways = [way for _, way in run]
        paths = self._paths
        steps = paths.steps(chain) if paths else {}

        def cost(k: int, a: _Place, b: _Place) -> float:
            here, there = a.stretch, b.stretch
            if paths and not paths.is_true(steps, (here, ways[k]), (there, ways[k + 1])):
                return inf
            crossed = (a.segments(ways[k]) ^ b.segments(-ways[k + 1])) & ~ignored[k]
            apart = max(here.low, there.low) + PITCH - min(here.high, there.high)
            return crossed.bit_count() + (_BEND_COST + apart * _LENGTH_COST if apart > 0 else 0)

        present = sum(cost(k, a, b) for k, (a, b) in enumerate(pairwise(now)))
        if present < _LEAST_GAIN:
            return False
        best: list[tuple[float, tuple[_Place, ...]]] = [(0, (now[0],))]
        for k, places in enumerate([*(self._options(pin) for pin, _ in dummies), now[-1:]]):
            reached = []
            self.steps += len(places) * len(best)
            for place in places:
                totals = [total + cost(k, path[-1], place) for total, path in best]
                if (least := min(totals)) <= present - _LEAST_GAIN:
                    reached.append((least, (*best[totals.index(least)][1], place)))
            if not (best := reached):
                return False
        x = first.wish
        for (pin, _), place in zip(dummies, best[0][1][1:]):
            places, before = self._walls[pin.stretch.row]
            start, end = sorted((self._starts[pin.stretch], self._starts[place.stretch]))
            passed = dict.fromkeys(each.stretch for each in places[start : end + 1])
            pin.stretch.pins.remove(pin)
            place.stretch.pins.insert(place.position, pin)
            pin.stretch, pin.wish = place.stretch, (x := place.stretch.clamp(x))
            self._survey(passed, start, places, before)
        return True

    def _siblings(self, pin: Pin, way: int) -> int:
        found = 0
        for sibling in [pin] if pin.stretch.is_corridor else pin.stretch.pins:
            found |= self._bits[sibling, way]
        return found

    def _wall(self, row: Row) -> tuple[list[_Place], dict[Pin, int]]:
        """The places of a row from left to right, and for each pin the one just before it."""
        if row not in self._walls:
            self._walls[row] = [], {}
            self._survey(row.stretches(), 0, *self._walls[row])
        return self._walls[row]

    def _survey(
        self, stretches: Iterable[Stretch], start: int, places: list[_Place], before: dict[Pin, int]
    ) -> None:
        """Write the places of some neighbouring stretches into their wall, from `start` on."""
        found: list[_Place] = []
        above, below = places[start][2:] if places else (0, 0)
        for stretch in stretches:
            self._starts[stretch] = start + len(found)
            for position, pin in enumerate(stretch.pins):
                before[pin] = start + len(found)
                found.append(_Place(stretch, position, above, below))
                above ^= self._bits[pin, UP]
                below ^= self._bits[pin, DOWN]
            found.append(_Place(stretch, len(stretch.pins), above, below))
        places[start : start + len(found)] = found
        self.steps += len(found)

    def _here(self, pin: Pin) -> _Place:
        places, before = self._wall(pin.stretch.row)
        return places[before[pin]]

    def _options(self, pin: Pin) -> list[_Place]:
        """Where a dummy node is now, then the nearest other places, as they are without it."""
        places, before = self._wall(pin.stretch.row)
        at, above, below = before[pin], self._bits[pin, UP], self._bits[pin, DOWN]
        rightward = (
            _Place(each, position - (each is pin.stretch), up ^ above, down ^ below)
            for each, position, up, down in map(places.__getitem__, range(at + 2, len(places)))
        )
        leftward = map(places.__getitem__, range(at - 1, -1, -1))
        found = [places[at]]
        for side in (leftward, rightward):
            found += islice(
                (place for place in side if self._takes(place, pin)), _PLACES_TRIED // 2
            )
        return found

    def _takes(self, place: _Place, pin: Pin) -> bool:
        stretch, at = place.stretch, place.position
        if not stretch.is_corridor:
            return False
        others = [other for other in stretch.pins if other is not pin]
        roomy = stretch is pin.stretch or self._opens or stretch.fits(len(others) + 1, PITCH)
        return roomy and not _parts_flank(others[at - 1] if at else None, [*others, None][at])


def _parts_flank(left: Pin | None, right: Pin | None) -> bool:
    """Whether a pin between these two would come between a vertex and the pin of its port."""
    if right and right.flank and right.flank.way == RIGHT:
        return True
    return bool(left and left.flank and left.flank.way != RIGHT)
