"""The cheapest right-angled way between two sets of gates: A* over beams, with no grid.

A *beam* is a range of parallel rays. It sweeps forward, and each obstacle splits it into the parts
that pass on either side and the part that pays to cross. A segment can always slide back until it
touches something, at no cost, so only the ray of a beam that touches something need turn; its whole
length then becomes two new beams. The work grows with the obstacles that the search comes by.

A route costs its length and its bends, as in Wybrow, Marriott and Stuckey, "Orthogonal Connector
Routing" (2009), and here its crossings too.

An `axis` is 0 for x and 1 for y. A `course` is a direction of travel, such as `EAST`. "Forward"
coordinates grow along the course.
"""

from bisect import bisect_left
from collections.abc import Sequence, Set
from heapq import heapify, heappop, heappush
from itertools import count
from math import inf
from operator import itemgetter
from typing import Any, NamedTuple

from ..geometry import Box, Point, clamp, corners
from ..model.costs import BEND

EAST, WEST, SOUTH, NORTH = COURSES = range(4)
# For each course: its axis, its sign along that axis, its reverse, and the two at right angles.
AXIS = 0, 0, 1, 1
SIGN = 1, -1, 1, -1
REVERSE = WEST, EAST, NORTH, SOUTH
TURNS = (SOUTH, NORTH), (SOUTH, NORTH), (EAST, WEST), (EAST, WEST)

_HAIR = 1e-3
_COST_NOISE = 1e-7
# This is weighted A*: inflating the heuristic trades the last few units of length for speed.
# The least and the greatest weight with which a search starts.
_LEAST_INFLATION, _MOST_INFLATION = 1.15, 1.6
# The weight grows after so many steps, and again each time their number has grown by half. The
# heuristic ignores crossings, so in a tangle it must grow fast: from `_HURRY` steps on.
_PATIENCE = 200
_HEAVIER, _HURRY = 1.3, 1000


class Gate(NamedTuple):
    """Where a route may start or end: from `low` to `high` on a line, best at `pivot`.

    `course` points away from the end. The route starts at `level`, ignores obstacles up to `rim`,
    and may turn beyond `stub`. All three are forward coordinates. `lead` is the common ink between
    the port and the gate.
    """

    course: int
    low: float
    high: float
    pivot: float
    level: float
    rim: float
    stub: float
    price: float = 0
    lead: Sequence[Point] = ()
    fixed: bool = False


Barrier = tuple[float, float, float, float, float, float, float, Gate | None]
"""An obstacle as seen along one course: the near side of its padded box, that box's two flanks, its
far side, the price of crossing it, the near and the far side without padding, and a goal's gate."""


class Hop(NamedTuple):
    """A segment of a route, which lies `at` a place and may slide from `low` to `high`."""

    course: int
    low: float
    high: float
    at: float
    before: "Hop | Gate"


class Search:
    """One search within `window`. It takes over `barriers`, which has a list for each course.

    `spacing` is the width of a U-turn. The route must have a segment on each axis in `bridge`.
    """

    def __init__(
        self,
        barriers: list[list[Barrier]],
        window: Box,
        starts: Sequence[Gate],
        goals: Sequence[Gate],
        spacing: float,
        bridge: Set[int] = frozenset(),
    ) -> None:
        self._starts, self._goals, self._spacing, self._bridge = starts, goals, spacing, bridge
        self._ends = window.right, -window.left, window.bottom, -window.top
        self._barriers = barriers
        xs: list[float] = []
        ys: list[float] = []
        for gate in goals:
            self._add_goal(gate)
            across, along = (xs, ys) if AXIS[gate.course] else (ys, xs)
            across += gate.low, gate.high
            along.append(SIGN[gate.course] * gate.rim)
        x0, y0, x1, y1 = min(xs), min(ys), max(xs), max(ys)
        self._targets = (x0, x1, y0, y1), (-x1, -x0, y0, y1), (y0, y1, x0, x1), (-y1, -y0, x0, x1)
        for listed in barriers:
            listed.sort(key=itemgetter(0))
        self.steps, self.weight = 0, _LEAST_INFLATION
        self.met_window = False
        """Whether a larger window might have let it go further."""

    def _add_goal(self, gate: Gate) -> None:
        low, high = gate.low - _COST_NOISE, gate.high + _COST_NOISE
        goal = -gate.stub, low, high, -gate.rim, 0, -gate.rim, -gate.rim, gate
        self._barriers[REVERSE[gate.course]].insert(0, goal)
        # Only rays that touch something turn, so the stub is an obstacle of next to no cost.
        first, last = sorted((SIGN[gate.course] * gate.rim, SIGN[gate.course] * gate.stub))
        growing, shrinking = TURNS[gate.course]
        self._barriers[growing].append((low, first, last, high, _HAIR, low, high, None))
        self._barriers[shrinking].append((-high, first, last, -low, _HAIR, -high, -low, None))

    def run(self, bound: float, steps: float, weight: float) -> list[Point] | None:
        """The corners of a route that costs less than `bound`, if one is found within `steps`.

        A step expands one beam. `weight` is where the last search ended, as a measure of tangle.
        """
        self.weight = weight = clamp(weight / _HEAVIER**2, _LEAST_INFLATION, _MOST_INFLATION)
        if not any(map(self._is_open, self._goals)):
            return None
        barriers, ends, targets, spacing = self._barriers, self._ends, self._targets, self._spacing
        heap: list[tuple[Any, ...]] = []
        seen: dict[tuple[int, int, float, bool], tuple[float, float, float]] = {}
        arrived: list[dict[int, list[tuple[float, ...]]]] = [{}, {}, {}, {}]
        order, patience, first = count(0, -1), _PATIENCE, itemgetter(0)

        def push(
            course: int, index: int, low: float, high: float, front: float,
            turn: float, firm: bool, touches: bool, paid: float,
            origin: tuple[float, float, Hop | Gate],
        ) -> None:  # fmt: skip
            """Queue a beam that has advanced to `front` and meets the barriers from `index` on.

            It may turn from `turn` on, which is `firm` if an obstacle lies there, and only if its
            ray `touches` one. `origin` is its starting line, its cheapest point on that line, and
            its predecessor. A point on it costs `paid`, plus its distance forward and sideways.
            """
            pivot = origin[1]
            if pivot < low:
                at, cost = low, paid + (low - pivot) + front
            elif pivot > high:
                at, cost = high, paid + (pivot - high) + front
            else:
                at, cost = pivot, paid + front
            near, far, left, right = targets[course]
            if front < near:
                rest = near - front
            else:
                rest = front - far if front > far else 0
            if at < left:
                rest += left - at
            elif at > right:
                rest += at - right
            if far < front:
                rest += 2 * BEND
            elif high < left or right < low:
                rest += BEND
            if cost + rest >= bound:
                return
            key = course, index, at, touches
            if old := seen.get(key):
                excess = cost - front - old[0]
                if excess >= 2 * BEND or (
                    excess > -_COST_NOISE and old[1] <= low and high <= old[2]
                ):
                    return
            if not old or excess < 0:
                seen[key] = cost - front, low, high
            beam = course, index, low, high, at, turn, firm, touches, paid, origin
            heappush(heap, (cost + weight * rest, next(order), cost, rest, beam))

        found: tuple[Hop, Gate] | None = None
        origin: tuple[float, float, Hop | Gate]
        for gate in self._starts:
            paid, origin = gate.price - gate.rim, (gate.rim, gate.pivot, gate)
            push(gate.course, 0, gate.low, gate.high, gate.rim, gate.stub, True, True, paid, origin)
            seen.clear()
        while heap and self.steps < steps:
            _, _, _, rest, beam = heappop(heap)
            if rest < 0:
                return self._traced(*beam)
            self.steps += 1
            if self.steps == patience:
                if found and weight > _MOST_INFLATION:
                    break
                self.weight = weight = weight * (_HEAVIER + (patience / _HURRY) ** 2)
                patience += patience // 2
                heap = [(entry[2] + weight * max(entry[3], 0), *entry[1:]) for entry in heap]
                heapify(heap)
            course, index, low, high, at, turn, firm, touches, paid, origin = beam
            base, pivot, before = origin
            listed, stop = barriers[course], ends[course]
            for k in range(index, len(listed)):
                barrier = listed[k]
                if barrier[1] >= high or barrier[2] <= low:
                    continue
                near, left, right, far, price, _, back, goal = barrier
                if back <= base or (far == turn and price < inf and not goal):
                    continue  # it lies behind, or is common ink that has been paid for
                if near >= stop:
                    break
                if goal:
                    if isinstance(before, Hop) or self._bridge <= {AXIS[course]}:
                        for a, b, toll in self._approach(goal, k, low, high, base):
                            end = clamp(goal.pivot, a, b)
                            cost = paid + toll + abs(end - pivot) + abs(end - goal.pivot) + far
                            if cost < bound:
                                bound = cost
                                found = Hop(course, a, b, end, before), goal
                                heappush(heap, (cost, next(order), cost, -1, found))
                    continue
                # Stop if a cheaper beam that covers this one has reached the same barrier.
                here, rivals = paid + abs(at - pivot), arrived[course].setdefault(k, [])
                for a, b, best, there in rivals:
                    if a <= low and high <= b and there + abs(at - best) < here + _COST_NOISE:
                        stop = near
                if stop == near:
                    break
                rivals.append((low, high, at, here))
                front = near if near > base else base
                later, held = (near, False) if near > turn else (turn, firm)
                if low <= left < at:
                    push(course, k + 1, low, left, front, later, held, True, paid, origin)
                if at < right <= high:
                    push(course, k + 1, right, high, front, later, held, True, paid, origin)
                blocked = left < at < right
                if price < inf:
                    a, b = left if left > low else low, right if right < high else high
                    later, held = far if far > turn else turn, touches and blocked
                    push(course, k + 1, a, b, front, later, True, held, paid + price, origin)
                if blocked:
                    stop = near
                    break
                if at <= left:
                    high = left
                else:
                    low = right
            if stop == ends[course]:
                self.met_window = True
            if not touches or turn > stop:
                continue
            leg, sign = Hop(course, low, high, at, before), SIGN[course]
            paid += abs(at - pivot) + BEND
            for onward in TURNS[course]:
                start, held = turn, firm
                if start < base + spacing and isinstance(before, Hop):
                    if before.course != onward:
                        start, held = base + spacing, True
                    elif AXIS[course] in self._bridge:
                        start, held = min(base + spacing / 2, stop), True
                if start <= stop:
                    line = SIGN[onward] * at
                    index = bisect_left(barriers[onward], line, key=first)
                    a, b = (start, stop) if sign > 0 else (-stop, -start)
                    origin = line, sign * start, leg
                    cost = paid + start - line
                    push(onward, index, a, b, line, line + _HAIR, False, held, cost, origin)
        return found and self._traced(*found)

    def _is_open(self, goal: Gate) -> bool:
        return bool(self._approach(goal, 0, goal.low, goal.high, -goal.stub))

    def _approach(
        self, goal: Gate, index: int, low: float, high: float, base: float
    ) -> list[tuple[float, float, float]]:
        """The parts of a beam that get along the goal's stub, each with what it pays there."""
        low, high = clamp(goal.low, low, high), clamp(goal.high, low, high)
        ahead = self._barriers[REVERSE[goal.course]][index:]
        parts, rim = [(low, high, goal.price)], -goal.rim
        for near, left, right, _, price, face, back, gate in ahead:
            if near >= rim or not parts:
                break
            if left < high and low < right and face < rim and back > base and not gate:
                whole, parts = parts, []
                for a, b, toll in whole:
                    if a <= left:
                        parts.append((a, min(b, left), toll))
                    if right <= b:
                        parts.append((max(a, right), b, toll))
                    if price < inf and left < b and a < right:
                        # To cross a line here is to cross it with the arrowhead.
                        parts.append((max(a, left), min(b, right), toll + 1.5 * price))
        return parts

    def _traced(self, last: Hop, goal: Gate) -> list[Point]:
        """The corners, with each segment well within its range so that others can pass it."""
        legs = [last]
        while isinstance(start := legs[-1].before, Hop):
            legs.append(start)
        course = legs[0].course
        lines = [SIGN[goal.course] * goal.level]
        for k, leg in enumerate(legs):
            low, high = leg.low, leg.high
            if k:
                # The next segment must keep its direction, and the last one its stub.
                reach = -goal.stub if k == 1 else SIGN[course] * lines[-2] - self._spacing
                if SIGN[course] > 0:
                    high = clamp(reach, leg.at, high)
                else:
                    low = clamp(-reach, low, leg.at)
            inset = min(self._spacing, (high - low) / 2)
            gate = goal if k == 0 else None
            # A segment that joins the two gates keeps to the goal, unless only the start is fixed.
            if leg is legs[-1] and (gate is None or (start.fixed and not goal.fixed)):
                gate = start
            if gate is not None:
                if not gate.fixed and low > gate.low:
                    low += inset
                if not gate.fixed and high < gate.high:
                    high -= inset
                lines.append(clamp(gate.pivot, low, high))
            elif legs[k + 1].course == course:
                lines.append((low + high) / 2)
            else:
                lines.append(clamp(leg.at, low + inset, high - inset))
            course = leg.course
        lines.append(SIGN[start.course] * start.level)
        lines.reverse()
        axis = AXIS[start.course]
        points = [
            (lines[k + 1], lines[k]) if (k + axis) % 2 else (lines[k], lines[k + 1])
            for k in range(len(lines) - 1)
        ]
        return corners([*start.lead, *points, *reversed(goal.lead)])
