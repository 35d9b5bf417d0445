"""Makes the graph proper: a dummy node in each row that an edge passes, as in Sugiyama, Tagawa and
Toda, "Methods for Visual Understanding of Hierarchical System Structures" (1981).

An edge follows its way in the layering, its waypoints, or else the corridors that let it run
straight for longest. Where that would cross a border that it need not, `border_paths` finds another
way. A branch has dummy nodes only until it meets one of the `trunks`.

Needs chains of two pins. Leaves them whole, less those for which the borders leave no way.
"""

from bisect import bisect
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from operator import attrgetter

from ...geometry import Point, clamp
from ...model.layering import Dummy, Way
from ...model.style import PITCH
from ..border_paths import BorderPaths, Place
from ..constraints import LEFT, RIGHT
from ..layout import DOWN, Chain, Layout, Pin, Row, RowKind, Stretch, Vertex, rows_passed
from ..trunks import TrunkStops

Window = tuple[float, float]
Column = tuple[Stretch, float]
"""A corridor and an x in it."""

# A waypoint is followed into a corridor until the lines there would be nearer than this.
_TIGHTEST_PITCH = 3.25
# The length of detour that is worth taking to save one pair of bends.
_BEND_COST = 80
_LOOKAHEAD = 24
_LOW = attrgetter("low")


def add_dummy_nodes(layout: Layout) -> None:
    finder, trunks, ways = _Finder(layout), TrunkStops(layout), layout.layering.ways
    lost = set()
    # Given waypoints go first, since they have no choice.
    for chain in sorted(layout.chains, key=lambda chain: not chain.edge.waypoints):
        (first, _), (last, _) = chain.ports
        if not (rows_passed(chain)[0] or first is last or layout.compounds):
            continue
        way = ways.get(chain.index)
        trunks.board(chain, way)
        dummies = _own_dummies(chain, way, layout)
        found = finder.find(chain, dummies)
        if found is None and chain.trunk:
            chain.trunk, chain.visits = None, list(chain.ports)
            dummies = _own_dummies(chain, way, layout)
            found = finder.find(chain, dummies)
        if found is None:
            lost.add(chain)
            continue
        chain.visits[1:1] = [(corridor.add(x), passing) for (corridor, passing), x in found]
        if layout.layering.binding and not layout.aligning:
            _hold(chain, dummies)
        trunks.offer(chain, way, dummies)
    if lost:
        layout.chains = [chain for chain in layout.chains if chain not in lost]


def _own_dummies(chain: Chain, way: Way | None, layout: Layout) -> dict[Row, Dummy]:
    """Those of its way that a chain does not leave to its trunk."""
    meeting = chain.end(chain.hub)[0].stretch.row if chain.trunk and chain.hub is not None else None
    found = {}
    for dummy in way.dummies() if way else ():
        if (row := layout.layers[dummy.layer]) is meeting:
            break
        found[row] = dummy
    return found


def _hold(chain: Chain, dummies: Mapping[Row, Dummy]) -> None:
    for pin, _ in chain.visits[1:-1]:
        if dummy := dummies.get(pin.stretch.row):
            pin.x = pin.wish = dummy.x
            pin.hold()


class _Finder:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._corridors = layout, _Corridors(layout)
        self._paths = BorderPaths(layout) if layout.compounds else None

    def find(self, chain: Chain, dummies: Mapping[Row, Dummy]) -> list[tuple[Place, float]] | None:
        """A place and a column in each row between a chain's ends, if the borders leave a way."""
        layout, corridors, paths = self._layout, self._corridors, self._paths
        (first, leaving), (last, arriving) = chain.visits
        indices, way = rows_passed(chain)
        passed = [layout.rows[k] for k in indices]
        layers = [row for row in passed if row.kind is RowKind.LAYER]
        hints = []
        if chain.index in layout.layering.ways:
            hints = _given_columns(chain, layers, dummies)
        elif chain.edge.waypoints:
            hints = _waypoint_columns(chain, layers, layout)
        elif layout.layering.estimated:
            hints = _turning_columns(chain, layers)
        columns = corridors.columns(chain, layers, hints)
        if paths:
            columns = _through_caps(columns, passed, way, first, last)
        found: list[tuple[Place, float]] | None = [((each, way), x) for each, x in columns]
        if first is last:
            # A loop from a port to itself cannot turn on the spot, so it circles beside the node.
            ((corridor, x),) = corridors.columns(chain, [first.stretch.row], [])
            found = [((corridor, arriving), x), ((corridor, leaving), x)]
        if paths and found is not None:
            places = [(first.stretch, leaving), *(p for p, _ in found), (last.stretch, arriving)]
            if not paths.all_true(paths.steps(chain), places):
                found = paths.search(chain, dict(zip(layers, hints)), corridors.has_room)
        if found is not None:
            corridors.take(chain, [(corridor, x) for (corridor, _), x in found])
        return found


def _given_columns(
    chain: Chain, passed: Sequence[Row], dummies: Mapping[Row, Dummy]
) -> list[float]:
    """The x of the dummy node in each layer.

    An edge whose port faces the wrong way also passes its own layer, and has no dummy node there.
    It passes its node on the side where it goes on.
    """
    first, last = chain.visits[0][0], chain.visits[-1][0]
    known = [dummies[row].x for row in passed if row in dummies]
    columns = []
    for row in passed:
        if row in dummies:
            columns.append(dummies[row].x)
        elif row is first.stretch.row:
            columns.append(_beside(first, known[0] if known else _middle(last)))
        else:
            columns.append(_beside(last, known[-1] if known else _middle(first)))
    return columns


def _turning_columns(chain: Chain, passed: Sequence[Row]) -> list[float]:
    """For an edge that passes only its own nodes: on the side where its port is the outermost."""
    vertices = {pin.stretch.row: pin.stretch.left for pin, _ in chain.visits if pin.stretch.fixed}
    own = [vertex for row in passed if isinstance(vertex := vertices.get(row), Vertex)]
    if len(own) < len(passed):
        return []
    for pin, _ in chain.visits:
        if (vertex := pin.stretch.left) in own and isinstance(vertex, Vertex):
            xs = [p.x for side in vertex.stretches for p in side.pins if p.level == pin.level]
            if len(xs) > 1 and pin.x in (min(xs), max(xs)):
                way = LEFT if pin.x == min(xs) else RIGHT
                return [each.reach(way) + way * PITCH for each in own]
    return []


def _beside(port: Pin, toward: float) -> float:
    vertex = port.flank.vertex if port.flank else port.stretch.left
    if not isinstance(vertex, Vertex):
        return toward
    return vertex.reach(LEFT) - PITCH if toward < _middle(port) else vertex.reach(RIGHT) + PITCH


def _through_caps(
    columns: list[Column], rows: Sequence[Row], way: int, first: Pin, last: Pin
) -> list[Column]:
    """Columns for all `rows`: straight out of the clusters that end, and into those that begin."""
    xs = [_middle(first), *(x for _, x in columns), _middle(last)]
    found, passed = [], 0
    for row in rows:
        if row.kind is RowKind.LAYER:
            found.append(columns[passed])
            passed += 1
        else:
            entering = (row.kind is RowKind.OPENING) == (way == DOWN)
            x = xs[passed + 1] if entering else xs[passed]
            found.append((row.corridors[bisect(row.corridors, x, key=_LOW) - 1], x))
    return found


def _middle(pin: Pin) -> float:
    return sum(_window(pin)) / 2


def _waypoint_columns(chain: Chain, passed: Sequence[Row], layout: Layout) -> list[float]:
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
        self._opens = layout.aligning or layout.layering.binding
        self._load = Counter({each: len(each.pins) for row in rows for each in row.corridors})
        self._roomy = {
            row: [each for each in row.corridors if self._fits(each, PITCH)] for row in rows
        }
        self._used_by: dict[tuple[Pin, Row], Column] = {}
        self._trunks: dict[tuple[Hashable, Row], Column] = {}

    def columns(self, chain: Chain, rows: Sequence[Row], hints: list[float]) -> list[Column]:
        """A column in each of `rows`. Edges with a common port keep together where they can."""
        first, last = chain.visits[0][0], chain.visits[-1][0]
        columns: list[Column] = []
        here, goal = _window(first), _window(last)
        while len(columns) < len(rows):
            row = rows[len(columns)]
            beaten = self._beaten(first, last, row)
            # On two ways, parallel edges and those of a many-to-many net would make a ring.
            if trunk := self._trunks.get((chain.net or (first, last), row)):
                columns.append(trunk)
                here = trunk[1], trunk[1]
            elif hints:
                columns.append(self._follow(row, hints[len(columns)], beaten))
            elif beaten:
                columns.append(beaten)
                here = beaten[1], beaten[1]
            else:
                straight, here = self._straight_run(rows[len(columns) :], here, goal)
                x = clamp(sum(goal) / 2, *here)
                columns += [(corridor, x) for corridor in straight]
        return columns

    def take(self, chain: Chain, columns: list[Column]) -> None:
        first, last = chain.visits[0][0], chain.visits[-1][0]
        for column in columns:
            corridor, row = column[0], column[0].row
            beaten = self._beaten(first, last, row)
            if not beaten or beaten[0] is not corridor:
                self._load[corridor] += 1
                if not self._fits(corridor, PITCH):
                    roomy = self._roomy[row]
                    at = bisect(roomy, corridor.low, key=_LOW) - 1
                    if roomy and roomy[at] is corridor:
                        del roomy[at]
            self._used_by[first, row] = self._used_by[last, row] = column
            self._trunks[chain.net or (first, last), row] = column

    def has_room(self, corridor: Stretch) -> bool:
        return self._opens or self._fits(corridor, _TIGHTEST_PITCH)

    def _beaten(self, first: Pin, last: Pin, row: Row) -> Column | None:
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

    def _follow(self, row: Row, x: float, beaten: Column | None) -> Column:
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
                steps = [bool(straight), arrives].count(False)
                yield (steps * _BEND_COST + detour) / len(run), run, window

        return min(options(), key=lambda option: option[0])[1:]


def _window(pin: Pin) -> Window:
    stretch = pin.stretch
    return (pin.wish, pin.wish) if stretch.is_corridor else (stretch.low, stretch.high)


def _within(window: Window, corridor: Stretch) -> Window | None:
    low, high = max(window[0], corridor.low + PITCH), min(window[1], corridor.high - PITCH)
    return (low, high) if low <= high else None
