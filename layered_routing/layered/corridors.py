"""Lanes: between which nodes each long edge passes the layers on its way."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from operator import attrgetter

from ..geometry import Frame, Point, clamp
from ..model.style import PITCH
from .grid import DOWN, UP, Course, Row, Slot, Stop
from .layers import Site

Window = tuple[float, float]
Lane = tuple[Slot, float]

# A waypoint is followed into a gap until the lanes there would be nearer than this.
_TIGHTEST_PITCH = 2.5
# The length of detour that is worth taking to save one pair of bends.
_BEND_COST = 80
_LOOKAHEAD = 24
_LOW = attrgetter("low")


def lay_lanes(
    courses: Sequence[Course], sites: Mapping[Hashable, Site], rows: Sequence[Row], frame: Frame
) -> None:
    """Put a lane into each course for every layer that it passes."""
    corridors = _Corridors(rows)
    # Given waypoints go first, since they have no choice.
    for course in sorted(courses, key=lambda course: not course.edge.waypoints):
        (first, leaving), (last, arriving) = course.visits
        start = first.slot.row.rank // 2 + (leaving == DOWN)
        end = last.slot.row.rank // 2 + (arriving == UP)
        if first is last:
            # A loop from a port to itself cannot turn on the spot, so it circles beside the node.
            ((gap, x),) = corridors.lanes(first, last, [first.slot.row], [])
            course.visits[1:1] = [(gap.add(x), arriving), (gap.add(x), leaving)]
        if start == end:
            continue
        way = DOWN if start < end else UP
        passed = rows[start:end] if way == DOWN else rows[end:start][::-1]
        hints = _hints(course, passed, sites, frame) if course.edge.waypoints else []
        lanes = corridors.lanes(first, last, passed, hints)
        course.visits[1:1] = [(gap.add(x), way) for gap, x in lanes]


def _hints(
    course: Course, passed: Sequence[Row], sites: Mapping[Hashable, Site], frame: Frame
) -> list[float]:
    """The x at which the edge's waypoints cross each layer."""
    points = [frame.inward(point) for point in course.edge.waypoints]
    source, target = sites[course.edge.source], sites[course.edge.target]
    if len(points) == len(passed) and _level(source, target):
        return [x for x, _ in points]
    ends = [(site.box.center[0], site.box.center[1] - site.offset) for site in (source, target)]
    segments = [*pairwise(points), (ends[0], points[0]), (points[-1], ends[1])]
    hints, resume = [], 0
    for row in passed:
        y = (row.top + row.bottom) / 2 - row.sites[0].offset
        # In its own layer an edge also crosses the middle line on its way out of the node.
        own = [site.extent for site in (source, target) if site.layer == row.rank // 2]
        for step in range(len(segments)):
            at = (resume + step) % len(segments)
            x = _crossing(*segments[at], y)
            if x is not None and not any(box.left < x < box.right for box in own):
                resume = at if at < len(points) - 1 else 0
                break
        else:
            x = min(points, key=lambda point: abs(point[1] - y))[0]
        hints.append(x)
    return hints


def _level(a: Site, b: Site) -> bool:
    """Whether nodes of two stated layers were given side by side, so that y says nothing."""
    boxes = [site.box.moved(0, -site.offset) for site in (a, b)]
    return a.layer != b.layer and max(box.top for box in boxes) < min(box.bottom for box in boxes)


def _crossing(a: Point, b: Point, y: float) -> float | None:
    if a[1] == b[1] or not min(a[1], b[1]) <= y <= max(a[1], b[1]):
        return None
    return a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])


class _Corridors:
    """The gaps of all layers, and how full they are."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._load = Counter({gap: len(gap.stops) for row in rows for gap in row.gaps})
        self._roomy = {row: [gap for gap in row.gaps if self._fits(gap, PITCH)] for row in rows}
        self._used_by: dict[tuple[Stop, Row], Lane] = {}

    def lanes(self, first: Stop, last: Stop, rows: Sequence[Row], hints: list[float]) -> list[Lane]:
        """A lane in each of `rows`. Edges with a common port keep together where they can."""

        def beaten(row: Row) -> Lane | None:
            return self._used_by.get((first, row)) or self._used_by.get((last, row))

        lanes: list[Lane] = []
        here, goal = _window(first), _window(last)
        while len(lanes) < len(rows):
            row = rows[len(lanes)]
            if hints:
                lanes.append(self._follow(row, hints[len(lanes)], beaten(row)))
            elif lane := beaten(row):
                lanes.append(lane)
                here = lane[1], lane[1]
            else:
                gaps, here = self._stretch(rows[len(lanes) :], here, goal)
                lanes += [(gap, clamp(sum(goal) / 2, *here)) for gap in gaps]
        for row, lane in zip(rows, lanes):
            gap = lane[0]
            if (beaten(row) or [None])[0] is not gap:
                self._load[gap] += 1
                if not self._fits(gap, PITCH) and gap in self._near(row, gap.low):
                    del self._roomy[row][bisect(self._roomy[row], gap.low, key=_LOW) - 1]
            self._used_by[first, row] = self._used_by[last, row] = lane
        return lanes

    def _fits(self, gap: Slot, pitch: float) -> bool:
        return gap.fits(self._load[gap] + 1, pitch)

    def _near(self, row: Row, x: float) -> list[Slot]:
        """The gaps with room that come just before and just after x."""
        roomy = self._roomy[row]
        at = bisect(roomy, x, key=_LOW)
        return roomy[at - 1 : at + 1]

    def _follow(self, row: Row, x: float, beaten: Lane | None) -> Lane:
        at = bisect(row.gaps, x, key=_LOW)
        wanted = min(row.gaps[at - 1 : at + 1], key=lambda gap: abs(gap.clamp(x) - x))
        if not self._fits(wanted, _TIGHTEST_PITCH) and not (beaten and beaten[0] is wanted):
            wanted = min(self._near(row, x), key=lambda gap: abs(gap.clamp(x) - x))
        return wanted, x

    def _stretch(
        self, rows: Sequence[Row], here: Window, goal: Window
    ) -> tuple[list[Slot], Window]:
        """The straight stretch through the next layers that costs least for each layer passed."""
        aim = sum(goal) / 2
        start = clamp(aim, *here)

        def options() -> Iterator[tuple[float, list[Slot], Window]]:
            for gap in dict.fromkeys(self._near(rows[0], start) + self._near(rows[0], aim)):
                straight = _common(here, _inside(gap))
                gaps, window = [gap], straight or _inside(gap)
                for row in rows[1:_LOOKAHEAD]:
                    near = self._near(row, clamp(aim, *window))
                    onward = [(g, w) for g in near if (w := _common(window, _inside(g)))]
                    if not onward:
                        break
                    following, window = min(onward, key=lambda o: abs(clamp(aim, *o[1]) - aim))
                    gaps.append(following)
                x = clamp(aim, *window)
                bends = (not straight) + (len(gaps) < len(rows) or not _common(window, goal))
                detour = abs(x - start) + abs(aim - x) - abs(aim - start)
                yield (bends * _BEND_COST + detour) / len(gaps), gaps, window

        return min(options(), key=lambda option: option[0])[1:]


def _window(stop: Stop) -> Window:
    return (stop.x, stop.x) if stop.slot.is_gap else (stop.slot.low, stop.slot.high)


def _inside(gap: Slot) -> Window:
    return gap.low + PITCH, gap.high - PITCH


def _common(a: Window, b: Window) -> Window | None:
    low, high = max(a[0], b[0]), min(a[1], b[1])
    return (low, high) if low <= high else None


def bundle(courses: Sequence[Course], rows: Sequence[Row]) -> None:
    """Let edges with a common port share their lanes.

    Edges share lanes from a common source until they first part, and on to a common target once
    they have joined. Joining and then parting would show a connection that is not there.
    """
    for end in (0, -1):
        sharing = defaultdict(list)
        for course in courses:
            if len(course.visits) > 2:
                sharing[course.visits[end]].append(course)
        users = Counter(stop for course in courses for stop, _ in course.visits[1:-1])
        for group in (group for group in sharing.values() if len(group) > 1):
            within = Counter(stop for course in group for stop, _ in course.visits[1:-1])
            lane_after: dict[tuple[Stop, Slot, int], Stop] = {}
            for course in group:
                visits = course.visits
                inner = range(1, len(visits) - 1)
                previous = visits[end][0]
                for k in reversed(inner) if end else inner:
                    stop, way = visits[k]
                    if stop is course.labelled or users[stop] > within[stop]:
                        break
                    previous = lane_after.setdefault((previous, stop.slot, way), stop)
                    visits[k] = previous, way
    kept = {stop for course in courses for stop, _ in course.visits}
    for row in rows:
        for gap in row.gaps:
            gap.stops = [stop for stop in gap.stops if stop in kept]
