"""The rules of common ink: it shows no false path, and it forms no ring."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice, pairwise

from ..geometry import Point
from ..model.drawing import EdgeRoute
from ..model.heads import heading
from ..model.sharing import Sharing
from ..support.disjoint import DisjointSets
from .breaches import Breach, Finding
from .sweep import point_at

Polyline = Sequence[Point]


class CommonInk(Sharing):
    """The common ink of some routes. Those without a path have none."""

    def __init__(self, routes: Sequence[EdgeRoute], paths: Sequence[Polyline]) -> None:
        super().__init__(routes)
        self._paths = paths
        self.bundle: list[Hashable] = [source for source, _ in self.ends]
        """Edges of one bundle may all share ink, and so may one at the port that names it."""
        for net, edges in enumerate(self.nets):
            whole = object()
            for e in edges:
                busier = max(self.ends[e], key=lambda port: len(self.fans.get(port, ())))
                self.bundle[e] = whole if net in self.complete else busier

    def false_paths(self, flow: int, *, cautious: bool) -> Iterator[Finding]:
        """A reader follows a line with its arrow along the flow, and either way across it.

        The flow runs along the axis `flow`, or along the other where a net's ports face that way.
        If only some do, or if we are `cautious`, the net must be true by both readings.
        At a port that edges both leave and enter, the ink has no one direction, and is not judged.
        """
        for k, edges in enumerate(self.nets):
            if k in self.complete:
                continue
            net = [e for e in edges if self._paths[e]]
            sources, targets = ({self.ends[e][side] for e in net} for side in (0, 1))
            two_way = sources & targets
            edges = [e for e in net if two_way.isdisjoint(self.ends[e])]
            facing = {
                0 if heading(self._paths[e], role)[0] else 1
                for e in edges
                for role, port in enumerate(self.ends[e])
                if port in self.fans
            }
            for axis in sorted(facing | {flow} if cautious else facing):
                yield from self._misleading(edges, axis)

    def rings(self) -> Iterator[Finding]:
        """Edges that part at a port must not join again. Parallel ones may, as for their labels."""
        for port, fan in self.fans.items():
            by_far_end: dict[Hashable, int] = {}
            for e in fan:
                source, target = self.ends[e]
                if source != target and self._paths[e]:
                    by_far_end.setdefault(target if source == port else source, e)
            edges = tuple(by_far_end.values())
            if len(edges) > 1 and (at := _ring([self._paths[e] for e in edges])):
                yield Breach.RING.found(edges, (), at)

    def _misleading(self, edges: list[int], flow: int) -> Iterator[Finding]:
        paths = self._paths
        steps = list(_steps([paths[e] for e in edges], flow))
        # Points from which a reader gets to the same targets count as one place: those of a
        # stretch across the flow, and those that have only one way on.
        places = _Places()
        for a, b in steps:
            if a[flow] == b[flow]:
                places.join(a, b)
        ends = {places.find(paths[e][-1]) for e in edges}
        for place, (following, *others) in places.onward(steps).items():
            if not others and place not in ends:
                places.join(place, following)
        onward = places.onward(steps)
        starts = defaultdict(list)
        arriving: dict[Point, dict[Hashable, int]] = defaultdict(dict)
        for e in edges:
            starts[self.ends[e][0], places.find(paths[e][0])].append(e)
            arriving[places.find(paths[e][-1])].setdefault(self.ends[e][1], e)
        for (source, start), leaving in starts.items():
            reached = (arriving[at] for at in _reachable(start, onward) if at in arriving)
            wrong = (
                f
                for arrivals in reached
                for t, f in arrivals.items()
                if (source, t) not in self.connections
            )
            for f in islice(wrong, 1):
                yield from (Breach.FALSE_PATH.found((e, f), (), paths[f][-1]) for e in leaving)


class _Places(DisjointSets[Point]):
    """Sets of points."""

    def onward(self, steps: Iterable[tuple[Point, Point]]) -> dict[Point, list[Point]]:
        """For each set, the others to which its steps lead."""
        found = defaultdict(list)
        for a, b in dict.fromkeys((self.find(a), self.find(b)) for a, b in steps):
            if a != b:
                found[a].append(b)
        return found


def _steps(paths: Sequence[Polyline], flow: int | None = None) -> Iterator[tuple[Point, Point]]:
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


def _ring(paths: Sequence[Polyline]) -> Point | None:
    """A point at which the ink closes a ring."""
    places = _Places()
    return next((b for a, b in _steps(paths) if not places.join(b, a)), None)
