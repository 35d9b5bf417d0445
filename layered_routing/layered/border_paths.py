"""Ways through the rows that cross only the borders that they must, each once.

The clusters that an edge leaves and enters form a path in the hierarchy. A segment is *true* to it
if it advances along that path by as many steps as it crosses borders; any other crossing would
need a second to undo it. The borders between two pins are found by counting, for each corridor,
those to its left.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count, pairwise

from .constraints import LEFT
from .layout import DOWN, IMPLIED, UP, Border, Chain, Layout, Row, Stretch, Vertex

Place = tuple[Stretch, int]
"""A stretch, and the way in which an edge passes it."""
Steps = Mapping[int, int]
"""The clusters on an edge's path, each with its place on it."""

# Prices, in units of length: a row passed, a pair of bends, and a corridor with no room to spare.
_ROW, _JOG, _SQUEEZE = 20, 60, 200
# How many corridors of a cluster are tried on either side of a column.
_NEAREST = 2


class BorderPaths:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._fences: dict[Place, tuple[int, bool]] = {}
        """For a corridor and a way out: the borders to its left, and whether it ends there."""
        self._owned: dict[tuple[Row, int], list[Stretch]] = defaultdict(list)
        for row in layout.rows:
            for corridor in row.corridors:
                self._owned[row, corridor.owner].append(corridor)
            for way in (UP, DOWN):
                passed = 0
                for corridor in row.corridors:
                    body = corridor.left
                    ends = isinstance(body, Border) and body.compound.caps[way] is row
                    passed += isinstance(body, Border) and not ends
                    capped = ends and isinstance(body, Border) and body.way == LEFT
                    self._fences[corridor, way] = passed, capped
                    if corridor.owner == IMPLIED:
                        passed += self._implied(corridor)

    def steps(self, chain: Chain) -> Steps:
        start, end = chain.visits[0][0].stretch.owner, chain.visits[-1][0].stretch.owner
        hierarchy = self._layout.graph.hierarchy
        left, entered = hierarchy.path(start, end)
        path = [start, *(hierarchy.parent[k] for k in left), *entered]
        return {cluster: step for step, cluster in enumerate(path)}

    def is_true(self, steps: Steps, a: Place, b: Place) -> bool:
        """Whether the segment from `a` to `b` crosses only what it must."""
        if a[0].owner not in steps or b[0].owner not in steps:
            return False
        (here, leaves), (there, enters) = self._fence(*a), self._fence(b[0], -b[1])
        return steps[b[0].owner] - steps[a[0].owner] == leaves + abs(here - there) + enters

    def all_true(self, steps: Steps, places: Sequence[Place]) -> bool:
        return all(self.is_true(steps, a, b) for a, b in pairwise(places))

    def search(
        self, chain: Chain, hints: Mapping[Row, float], has_room: Callable[[Stretch], bool]
    ) -> list[tuple[Place, float]] | None:
        """The cheapest true way between a chain's two ends, by A*: its corridors and columns."""
        (first, leaving), (last, arriving) = chain.visits[0], chain.visits[-1]
        steps, rows, goal = self.steps(chain), self._layout.rows, (last.stretch, arriving)
        aim, serial = last.stretch.clamp(last.wish), count()
        start = first.stretch, leaving
        # A path is a linked list of (place, column, path before it).
        queue: list[tuple[float, int, float, bool, tuple]] = [  # type: ignore[type-arg]
            (0, 0, 0, False, (start, first.wish, None))
        ]
        done: set[Place] = set()
        while queue:
            _, _, cost, arrived, path = heappop(queue)
            place, x, before = path
            if arrived:
                found = []
                while path[2]:
                    found.append(path[:2])
                    path = path[2]
                return found[::-1]
            if before and place in done:
                continue
            done.update([place] if before else ())
            stretch, way = place
            facing = stretch.row.index + way
            near = last.stretch.row.index == (facing if arriving == way else stretch.row.index)
            if near and self.is_true(steps, place, goal) and (before or first is not last):
                total = cost + abs(x - aim) + _JOG * (x != last.stretch.clamp(x))
                heappush(queue, (total, next(serial), total, True, path))
            onward = [(rows[facing], way)] if 0 <= facing < len(rows) else []
            for row, passing in [*onward, (stretch.row, -way)]:
                wish = hints.get(row, x)
                for corridor in self._near(row, steps, stretch.owner, (wish, aim)):
                    if (corridor, passing) in done or not self.is_true(
                        steps, place, (corridor, passing)
                    ):
                        continue
                    column = self._inside(corridor, wish)
                    moved = abs(column - x)
                    total = cost + _ROW + moved + abs(column - wish) * (row in hints)
                    total += _JOG * (moved > 0 or passing != way)
                    total += _SQUEEZE * (not has_room(corridor))
                    ahead = abs(row.index - last.stretch.row.index) * _ROW + abs(column - aim)
                    entry = (corridor, passing), column, path
                    heappush(queue, (total + ahead - _ROW, next(serial), total, False, entry))
        return None

    def _implied(self, corridor: Stretch) -> int:
        """How many borders run through a corridor: one for each level between its walls."""
        depth = self._layout.graph.hierarchy.depth
        walls = [wall for wall in (corridor.left, corridor.right) if isinstance(wall, Border)]
        return abs(depth[walls[0].compound.index] - depth[walls[1].compound.index]) - 1

    def _fence(self, stretch: Stretch, way: int) -> tuple[int, bool]:
        if not stretch.is_corridor and isinstance(stretch.left, Vertex):
            stretch = stretch.left.corridors[LEFT]
        return self._fences[stretch, way]

    def _inside(self, corridor: Stretch, x: float) -> float:
        margin = min(self._layout.settings.line_margin, (corridor.high - corridor.low) / 2)
        return min(max(x, corridor.low + margin), corridor.high - margin)

    def _near(self, row: Row, steps: Steps, owner: int, xs: Sequence[float]) -> list[Stretch]:
        """The open corridors near these columns, in the clusters that lie ahead."""
        found: dict[Stretch, None] = {}
        for cluster, step in steps.items():
            if step >= steps[owner] and (owned := self._owned.get((row, cluster))):
                for x in xs:
                    at = bisect(owned, x, key=lambda corridor: corridor.low)
                    found |= dict.fromkeys(owned[max(at - _NEAREST, 0) : at + _NEAREST])
        aligning = self._layout.aligning
        return [corridor for corridor in found if aligning or not corridor.closed]
