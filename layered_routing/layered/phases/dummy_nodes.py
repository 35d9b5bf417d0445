"""Makes the graph proper: a dummy node in each row that an edge passes, as in Sugiyama, Tagawa and
Toda, "Methods for Visual Understanding of Hierarchical System Structures" (1981).

An edge follows its waypoints, or else the corridors that let it run straight for longest. Where
that would cross a border that it need not, `border_paths` finds another way.

Needs chains of two pins. Leaves them whole, less those for which the borders leave no way.
"""

from bisect import bisect
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from operator import attrgetter

from ...geometry import Point, clamp
from ...model.style import PITCH
from ..border_paths import BorderPaths, Place
from ..layout import DOWN, UP, Chain, Layout, Pin, Row, RowKind, Stretch, Vertex

Window = tuple[float, float]
Lane = tuple[Stretch, float]
"""A corridor and a column in it."""

# A waypoint is followed into a corridor until the lines there would be nearer than this.
_TIGHTEST_PITCH = 3.25
# The length of detour that is worth taking to save one pair of bends.
_BEND_COST = 80
_LOOKAHEAD = 24
_LOW = attrgetter("low")


def add_dummy_nodes(layout: Layout) -> None:
    corridors = _Corridors(layout)
    paths = BorderPaths(layout) if layout.compounds else None
    lost = set()
    # Given waypoints go first, since they have no choice.
    for chain in sorted(layout.chains, key=lambda chain: not chain.edge.waypoints):
        (first, leaving), (last, arriving) = chain.visits
        start = first.stretch.row.index + (leaving == DOWN)
        end = last.stretch.row.index + (arriving == UP)
        if start == end and first is not last and not paths:
            continue
        way = DOWN if start < end else UP
        passed = layout.rows[start:end] if way == DOWN else layout.rows[end:start][::-1]
        layers = [row for row in passed if row.vertices] if paths else passed
        hints = _hints(chain, layers, layout) if chain.edge.waypoints else []
        lanes = corridors.lanes(chain, layers, hints)
        if paths:
            lanes = _through_caps(lanes, passed, way, first, last)
        found: list[tuple[Place, float]] | None = [((each, way), x) for each, x in lanes]
        if first is last:
            # A loop from a port to itself cannot turn on the spot, so it circles beside the node.
            ((corridor, x),) = corridors.lanes(chain, [first.stretch.row], [])
            found = [((corridor, arriving), x), ((corridor, leaving), x)]
        if paths and found is not None:
            ends = (first.stretch, leaving), (last.stretch, arriving)
            if not paths.all_true(paths.steps(chain), [ends[0], *(p for p, _ in found), ends[1]]):
                found = paths.search(chain, dict(zip(layers, hints)), corridors.has_room)
        if found is None:
            lost.add(chain)
            continue
        corridors.take(chain, [(corridor, x) for (corridor, _), x in found])
        chain.visits[1:1] = [(corridor.add(x), passing) for (corridor, passing), x in found]
    if lost:
        layout.chains = [chain for chain in layout.chains if chain not in lost]


def _through_caps(
    lanes: list[Lane], rows: Sequence[Row], way: int, first: Pin, last: Pin
) -> list[Lane]:
    """Lanes for all `rows`: straight out of the clusters that end, and into those that begin."""
    columns = [_middle(first), *(x for _, x in lanes), _middle(last)]
    found, passed = [], 0
    for row in rows:
        if row.vertices:
            found.append(lanes[passed])
            passed += 1
        else:
            x = columns[passed + ((row.kind is RowKind.OPENING) == (way == DOWN))]
            found.append((row.corridors[bisect(row.corridors, x, key=_LOW) - 1], x))
    return found


def _middle(pin: Pin) -> float:
    return sum(_window(pin)) / 2


def _hints(chain: Chain, passed: Sequence[Row], layout: Layout) -> list[float]:
    """The x at which the edge's waypoints cross each layer."""
    points = [layout.frame.inward(point) for point in chain.edge.waypoints]
    source, target = layout.vertices.get(chain.edge.source), layout.vertices.get(chain.edge.target)
    if source and target and len(points) == len(passed) and _level(source, target):
        return [x for x, _ in points]
    ends = [vertex for vertex in (source, target) if vertex]
    segments = list(pairwise(points))
    for vertex, point in ((source, points[0]), (target, points[-1])):
        if vertex:
            segments.append(((vertex.x, vertex.box.center[1] - vertex.offset), point))
    hints, resume = [], 0
    for row in passed:
        y = (row.top + row.bottom) / 2 - row.vertices[0].offset
        # In its own layer an edge also crosses the middle line on its way out of the node.
        own = [vertex.extent for vertex in ends if vertex.row is row]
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


def _level(a: Vertex, b: Vertex) -> bool:
    """Whether nodes of two stated layers were given side by side, so that y says nothing."""
    boxes = [vertex.box.moved(0, -vertex.offset) for vertex in (a, b)]
    return a.row is not b.row and max(box.top for box in boxes) < min(box.bottom for box in boxes)


def _crossing(a: Point, b: Point, y: float) -> float | None:
    if a[1] == b[1] or not min(a[1], b[1]) <= y <= max(a[1], b[1]):
        return None
    return a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])


class _Corridors:
    """The corridors of all rows, and how full they are."""

    def __init__(self, layout: Layout) -> None:
        rows = layout.rows
        self._opens = layout.aligning
        self._load = Counter({each: len(each.pins) for row in rows for each in row.corridors})
        self._roomy = {
            row: [each for each in row.corridors if self._fits(each, PITCH)] for row in rows
        }
        self._used_by: dict[tuple[Pin, Row], Lane] = {}
        self._trunks: dict[tuple[Hashable, Row], Lane] = {}

    def lanes(self, chain: Chain, rows: Sequence[Row], hints: list[float]) -> list[Lane]:
        """A lane in each of `rows`. Edges with a common port keep together where they can."""
        first, last = chain.visits[0][0], chain.visits[-1][0]
        lanes: list[Lane] = []
        here, goal = _window(first), _window(last)
        while len(lanes) < len(rows):
            row = rows[len(lanes)]
            beaten = self._beaten(first, last, row)
            # On two ways, parallel edges and those of a many-to-many net would make a ring.
            if trunk := self._trunks.get((chain.net or (first, last), row)):
                lanes.append(trunk)
                here = trunk[1], trunk[1]
            elif hints:
                lanes.append(self._follow(row, hints[len(lanes)], beaten))
            elif beaten:
                lanes.append(beaten)
                here = beaten[1], beaten[1]
            else:
                straight, here = self._straight_run(rows[len(lanes) :], here, goal)
                x = clamp(sum(goal) / 2, *here)
                lanes += [(corridor, x) for corridor in straight]
        return lanes

    def take(self, chain: Chain, lanes: list[Lane]) -> None:
        first, last = chain.visits[0][0], chain.visits[-1][0]
        for lane in lanes:
            corridor, row = lane[0], lane[0].row
            beaten = self._beaten(first, last, row)
            if not beaten or beaten[0] is not corridor:
                self._load[corridor] += 1
                if not self._fits(corridor, PITCH):
                    roomy = self._roomy[row]
                    at = bisect(roomy, corridor.low, key=_LOW) - 1
                    if roomy and roomy[at] is corridor:
                        del roomy[at]
            self._used_by[first, row] = self._used_by[last, row] = lane
            self._trunks[chain.net or (first, last), row] = lane

    def has_room(self, corridor: Stretch) -> bool:
        return self._opens or self._fits(corridor, _TIGHTEST_PITCH)

    def _beaten(self, first: Pin, last: Pin, row: Row) -> Lane | None:
        return self._used_by.get((first, row)) or self._used_by.get((last, row))

    def _fits(self, corridor: Stretch, pitch: float) -> bool:
        return corridor.fits(self._load[corridor] + 1, pitch)

    def _near(self, row: Row, x: float) -> list[Stretch]:
        """The corridors with room that come just before and just after x; else the widest."""
        roomy = self._roomy[row]
        at = bisect(roomy, x, key=_LOW)
        return roomy[at - 1 if at else 0 : at + 1] or [
            max(row.corridors, key=lambda each: (each.high - each.low) / (self._load[each] + 2))
        ]

    def _follow(self, row: Row, x: float, beaten: Lane | None) -> Lane:
        def distance(corridor: Stretch) -> float:
            return abs(corridor.clamp(x) - x)

        at = bisect(row.corridors, x, key=_LOW)
        wanted = min(row.corridors[max(at - 1, 0) : at + 1], key=distance)
        if not self.has_room(wanted) and not (beaten and beaten[0] is wanted):
            wanted = min(self._near(row, x), key=distance)
        return wanted, x

    def _straight_run(
        self, rows: Sequence[Row], here: Window, goal: Window
    ) -> tuple[list[Stretch], Window]:
        """The straight run through the next layers that costs least for each layer passed."""
        aim = sum(goal) / 2
        start = clamp(aim, *here)

        def options() -> Iterator[tuple[float, list[Stretch], Window]]:
            for first in dict.fromkeys(self._near(rows[0], start) + self._near(rows[0], aim)):
                straight = _within(here, first)
                run, window = [first], straight or (first.low + PITCH, first.high - PITCH)
                for row in rows[1:_LOOKAHEAD]:
                    best = None
                    for corridor in self._near(row, clamp(aim, *window)):
                        if common := _within(window, corridor):
                            off = abs(clamp(aim, *common) - aim)
                            if best is None or off < best[0]:
                                best = off, corridor, common
                    if best is None:
                        break
                    run.append(best[1])
                    window = best[2]
                x = clamp(aim, *window)
                arrives = len(run) == len(rows) and window[0] <= goal[1] and goal[0] <= window[1]
                detour = abs(x - start) + abs(aim - x) - abs(aim - start)
                yield (
                    (((not straight) + (not arrives)) * _BEND_COST + detour) / len(run),
                    run,
                    window,
                )

        return min(options(), key=lambda option: option[0])[1:]


def _window(pin: Pin) -> Window:
    stretch = pin.stretch
    return (pin.wish, pin.wish) if stretch.is_corridor else (stretch.low, stretch.high)


def _within(window: Window, corridor: Stretch) -> Window | None:
    low, high = corridor.low + PITCH, corridor.high - PITCH
    low, high = window[0] if window[0] > low else low, window[1] if window[1] < high else high
    return (low, high) if low <= high else None
