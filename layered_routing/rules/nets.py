"""The rules of common ink: it shows no false path, and it forms no ring."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice, pairwise

from ..geometry import Point
from ..model.drawing import EdgeRoute
from ..model.sharing import Sharing
from .problems import Finding, Problem
from .sweep import point_at

Path = Sequence[Point]


class Nets(Sharing):
    """The edges that common ports connect. Those without a path are in no net."""

    def __init__(self, routes: Sequence[EdgeRoute], paths: Sequence[Path]) -> None:
        super().__init__(routes)
        self.ends, self._paths = self._ends, paths
        self.bundle: list[Hashable] = [source for source, _ in self.ends]
        """Edges of one bundle may all share ink, and so may one at the port that names it."""
        self._fans: dict[Hashable, list[int]] = {}
        self._incomplete: list[list[int]] = []
        if not self.any:
            return
        at_port = defaultdict(list)
        for e, ends in enumerate(self.ends):
            for end in ends if paths[e] else ():
                at_port[end].append(e)
        self._fans = {port: edges for port, edges in at_port.items() if len(edges) > 1}
        for net in self._connected():
            if self.is_complete(net):
                whole = object()
                for e in net:
                    self.bundle[e] = whole
            else:
                self._incomplete.append(net)
                for e in net:
                    self.bundle[e] = max(self.ends[e], key=lambda port: len(at_port[port]))

    def false_paths(self, flow: int) -> Iterator[Finding]:
        """A reader follows a line with its arrow along the axis `flow`, and either way across it.

        At a port that edges both leave and enter, the ink has no one direction, and is not judged.
        """
        for net in self._incomplete:
            sources, targets = ({self.ends[e][side] for e in net} for side in (0, 1))
            two_way = sources & targets
            edges = [e for e in net if two_way.isdisjoint(self.ends[e])]
            yield from self._misleading(edges, flow)

    def rings(self) -> Iterator[Finding]:
        """Edges that part at a port must not join again. Parallel ones may, as for their labels."""
        for port, fan in self._fans.items():
            by_far_end: dict[Hashable, int] = {}
            for e in fan:
                source, target = self.ends[e]
                if source != target:
                    by_far_end.setdefault(target if source == port else source, e)
            edges = tuple(by_far_end.values())
            if len(edges) > 1 and (at := _ring([self._paths[e] for e in edges])):
                yield Problem.RING.found(edges, (), at)

    def _connected(self) -> Iterator[list[int]]:
        waiting = dict(self._fans)
        for port in self._fans:
            net = waiting.pop(port, [])[:]
            for e in net:
                for end in self.ends[e]:
                    net += waiting.pop(end, ())
            if net:
                yield sorted(set(net))

    def _misleading(self, edges: list[int], flow: int) -> Iterator[Finding]:
        paths = self._paths
        steps = list(_steps([paths[e] for e in edges], flow))
        # Points from which a reader gets to the same targets count as one place: those of a
        # stretch across the flow, and those that have only one way on.
        places = _Places()
        for a, b in steps:
            if a[flow] == b[flow]:
                places.join(a, b)
        ends = {places.root(paths[e][-1]) for e in edges}
        for place, (following, *others) in places.onward(steps).items():
            if not others and place not in ends:
                places.join(place, following)
        onward = places.onward(steps)
        starts = defaultdict(list)
        arriving: dict[Point, dict[Hashable, int]] = defaultdict(dict)
        for e in edges:
            starts[self.ends[e][0], places.root(paths[e][0])].append(e)
            arriving[places.root(paths[e][-1])].setdefault(self.ends[e][1], e)
        for (source, start), leaving in starts.items():
            reached = (arriving[at] for at in _reachable(start, onward) if at in arriving)
            wrong = (
                f for own in reached for t, f in own.items() if (source, t) not in self._present
            )
            for f in islice(wrong, 1):
                yield from (Problem.FALSE_PATH.found((e, f), (), paths[f][-1]) for e in leaving)


class _Places:
    """Sets of points, by union and find."""

    def __init__(self) -> None:
        self._above: dict[Point, Point] = {}

    def root(self, point: Point) -> Point:
        while (above := self._above.get(point)) is not None:
            self._above[point] = above = self._above.get(above, above)
            point = above
        return point

    def join(self, a: Point, b: Point) -> bool:
        """Unite the sets of two points, and say whether they were apart."""
        a, b = self.root(a), self.root(b)
        if a != b:
            self._above[a] = b
        return a != b

    def onward(self, steps: Iterable[tuple[Point, Point]]) -> dict[Point, list[Point]]:
        """For each set, the others to which its steps lead."""
        found = defaultdict(list)
        for a, b in dict.fromkeys((self.root(a), self.root(b)) for a, b in steps):
            if a != b:
                found[a].append(b)
        return found


def _steps(paths: Sequence[Path], flow: int | None = None) -> Iterator[tuple[Point, Point]]:
    """The ink of some paths, in steps from each of their corners to the next on the same line.

    Steps along the axis `flow` go with their arrows. The others go toward greater coordinates.
    """
    stops: dict[tuple[int, float], list[float]] = defaultdict(list)
    stretches = defaultdict(list)
    for path in paths:
        for (x, y), (u, v) in pairwise(path):
            if x == u:
                stretches[0, x, flow == 1 and v < y].append((y, v) if y < v else (v, y))
            elif y == v:
                stretches[1, y, flow == 0 and u < x].append((x, u) if x < u else (u, x))
    for x, y in sorted({point for path in paths for point in path}):
        stops[0, x].append(y)
        stops[1, y].append(x)
    for (axis, at, backward), spans in stretches.items():
        along, k = stops[axis, at], 0
        for low, high in sorted(spans):
            k = bisect_left(along, low, k)
            while along[k] < high:
                a, b = point_at(at, along[k], axis), point_at(at, along[k + 1], axis)
                yield (b, a) if backward else (a, b)
                k += 1


def _reachable(start: Point, onward: dict[Point, list[Point]]) -> Iterable[Point]:
    found, seen = [start], {start}
    for at in found:
        yield at
        for following in onward.get(at, ()):
            if following not in seen:
                seen.add(following)
                found.append(following)


def _ring(paths: Sequence[Path]) -> Point | None:
    """A point at which the ink closes a ring."""
    places = _Places()
    return next((b for a, b in _steps(paths) if not places.join(b, a)), None)
