"""The separation constraints for nudging: between parallel segments, and from them to obstacles.

Every separation is a `Need` in four grades. The lowest is never more than the present distance, so
the drawing as it stands is always feasible.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from math import inf

from ..geometry import Box
from ..model.graph import Node
from ..model.obstacles import ARROWHEAD, BORDER, LINE, NODE, Obstacle
from ..model.style import CLEARANCE, FLOOR, LOOP_REACH
from .ends import End, course_of
from .scene import Scene
from .search import SIGN

Need = tuple[float, float, float, float]
"""A least distance at each grade: as it is now, legible, decent and comfortable."""
BARELY_LEGIBLE, DECENT, COMFORTABLE = 1, 2, 3

# Things this near the end of a segment are still beside it.
RUN_OVERHANG = 6
# A segment that nothing holds moves at most so many track spacings.
_ROAM = 5


class Slider:
    """A segment, or those of one net that form one line: `at` its place, from `low` to `high`."""

    def __init__(self, at: float, low: float, high: float, segment: tuple[int, int]) -> None:
        self.at, self.low, self.high = at, low, high
        self.segments = [segment]
        """Each as an edge and an index in its path."""
        self.net: int | None = None
        self.bulk = 0.0
        """How much further than a thin line its stroke reaches to each side."""
        self.legs: list[tuple[float, int]] = []
        """Where other segments join it, and on which side they lie."""
        self.ends: list[tuple[End, int]] = []
        """The ends that lie on it, each with its course."""
        self.heads: list[tuple[float, float, float]] = []
        """From and to where its arrowheads reach, and half their width."""
        self.least, self.most = [-inf] * 4, [inf] * 4
        """For each grade, how far the walls let it go."""
        self.beside: list[Slider] = []
        self.desired: float | None = None

    def keep_off(self, wall: float, side: int, floor: float, decent: float, ample: float) -> None:
        """Keep a distance from a fixed line, a *wall*, on the low side (-1) or the high (1)."""
        there = side * (wall - self.at)
        gaps = min(there, floor), floor, max(floor, decent), max(floor, decent, ample)
        if side < 0:
            least = self.least
            for grade, gap in enumerate(gaps):
                if wall + gap > least[grade]:
                    least[grade] = wall + gap
        else:
            most = self.most
            for grade, gap in enumerate(gaps):
                if wall - gap < most[grade]:
                    most[grade] = wall - gap

    @property
    def range(self) -> tuple[float, float]:
        """Its range at the comfortable grade, or else the middle of its best feasible one."""
        for grade in (COMFORTABLE, DECENT, BARELY_LEGIBLE):
            low, high = self.least[grade], self.most[grade]
            if low <= high:
                break
        middle = (low + high) / 2
        return (low, high) if grade == COMFORTABLE else (middle, middle)


def need_between(u: Slider, v: Slider, spacing: float) -> Need:
    bulk = u.bulk + v.bulk
    floor, decent = FLOOR + bulk, max(FLOOR, spacing / 2) + bulk
    for one, other in ((u, v), (v, u)):
        for low, high, half in one.heads:
            if low < other.high and other.low < high:
                decent = max(decent, half + 1.5)
                for start, end, more in other.heads:
                    if low < end and start < high:
                        floor, decent = (
                            max(floor, half + more - 0.2),
                            max(decent, half + more + 0.6),
                        )
    return min(abs(u.at - v.at), floor), floor, decent, max(spacing + bulk, decent)


def sliding_runs(
    scene: Scene, edges: Collection[int], axis: int, at: float | None = None
) -> list[Slider]:
    """The runs along an axis that only these edges lie on, with their walls and neighbours.

    With `at`, just those on that line.
    """
    runs = [run for run in _merged(scene, edges, axis) if at in (None, round(run.at, 6))]
    runs = [run for run in runs if _hold(scene, run, edges, axis)]
    sliding = {segment for run in runs for segment in run.segments}
    for run in runs:
        _add_walls(scene, run, axis, sliding)
    widest = scene.settings.track_spacing + scene.obstacles.widest - 1
    active: list[Slider] = []
    for run in sorted(runs, key=lambda run: run.least[0]):
        reach, low, high = run.least[0] - widest, run.low - RUN_OVERHANG, run.high + RUN_OVERHANG
        active = [other for other in active if other.most[0] > reach]
        for other in active:
            if other.low < high and low < other.high:
                run.beside.append(other)
                other.beside.append(run)
        active.append(run)
    return runs


def _merged(scene: Scene, edges: Collection[int], axis: int) -> Iterator[Slider]:
    nets, shared = scene.sharing.net_of, defaultdict(list)
    kin = {f for net in {nets[e] for e in edges if e in nets} for f in scene.sharing.nets[net]}
    for e in sorted(kin.union(edges)):
        for line in scene.obstacles.lines(e):
            if line.axis == axis:
                box = line.box
                run = Slider(box[1 - axis], box[axis], box[axis + 2], (e, line.place))
                run.bulk = scene.obstacles.bulk(e)
                if e in nets:
                    run.net = nets[e]
                    shared[nets[e], run.at].append(run)
                else:
                    yield run
    for line_up in shared.values():
        run, *others = sorted(line_up, key=lambda run: run.low)
        for other in others:
            if other.low <= run.high:
                run.high, run.bulk = max(run.high, other.high), max(run.bulk, other.bulk)
                run.segments += other.segments
            else:
                yield run
                run = other
        yield run


def _hold(scene: Scene, run: Slider, edges: Collection[int], axis: int) -> bool:
    """Add the constraints of a run's own edges. Returns whether it may slide at all."""
    spacing, margin = scene.settings.track_spacing, scene.settings.track_margin
    for e, k in run.segments:
        if e not in edges or scene.graph.edges[e].via:
            return False
        path, ends = scene.paths[e], scene.ends[e]
        for end, near, far, step in ((ends[0], k, k + 1, -1), (ends[1], k + 1, k, 1)):
            point, beyond = path[near], near + step
            if 0 <= beyond < len(path):
                wall = path[beyond][1 - axis]
                side = 1 if wall > run.at else -1
                run.legs.append((point[axis], side))
                if 0 < beyond < len(path) - 1:
                    run.keep_off(wall, side, CLEARANCE, CLEARANCE + 2, spacing)
                else:
                    arrow = end.arrow.length
                    ample = max(margin, arrow + 6, LOOP_REACH if end.loop else 0)
                    run.keep_off(wall, side, FLOOR / 2, max(arrow + 2, margin / 2), ample)
                continue
            course = course_of(point, path[far])
            low, high = end.span(course)
            at_tip = end.tipped and run.at == (low + high) / 2
            if at_tip or end.anchor:
                return False
            run.ends.append((end, course))
            run.keep_off(low, -1, 0, 0, 0)
            run.keep_off(high, 1, 0, 0, 0)
            for start, stop in end.fixed_ports(course):
                if stop <= run.at:
                    run.keep_off(stop, -1, 0, CLEARANCE, CLEARANCE)
                elif run.at <= start:
                    run.keep_off(start, 1, 0, CLEARANCE, CLEARANCE)
            if end.arrow.length:
                back = point[axis] + end.arrow.length * SIGN[course]
                start, stop = sorted((point[axis], back))
                run.heads.append((start, stop, end.arrow.width / 2))
    if run.least[0] == -inf:
        run.keep_off(run.at - _ROAM * spacing, -1, 0, 0, 0)
    if run.most[0] == inf:
        run.keep_off(run.at + _ROAM * spacing, 1, 0, 0, 0)
    return True


def _add_walls(scene: Scene, run: Slider, axis: int, sliding: set[tuple[int, int]]) -> None:
    spacing, margin = scene.settings.track_spacing, scene.settings.line_margin
    signs = [SIGN[course] for end, course in run.ends if isinstance(end.owner, Node)]
    low = run.low + (0.01 if 1 in signs else -RUN_OVERHANG)
    high = run.high - (0.01 if -1 in signs else -RUN_OVERHANG)
    reach = max(spacing, margin) + scene.obstacles.widest - 1
    first, last = run.least[0] - reach, run.most[0] + reach
    strip = Box(first, low, last, high) if axis else Box(low, first, high, last)
    half = max((head[2] for head in run.heads), default=0)
    for other in scene.obstacles.touching(strip):
        kind, start, end = other.kind, other.box[1 - axis], other.box[3 - axis]
        if kind == ARROWHEAD and other.axis != axis:
            _clear_of_arrowhead(scene, run, other, axis)
            continue
        if kind in (LINE, BORDER) and other.axis != axis:
            continue
        if (other.edge, other.place) in sliding and kind in (LINE, ARROWHEAD):
            continue
        if start <= run.at <= end and (start == end or start < run.at < end):
            continue
        wall, side = (end, -1) if end <= run.at else (start, 1)
        wall -= side * (run.bulk + (scene.obstacles.bulk(other.edge) if kind == LINE else 0))
        if kind in (NODE, BORDER):
            run.keep_off(wall, side, FLOOR, margin / 2, margin)
        elif kind == LINE:
            run.keep_off(wall, side, FLOOR, spacing / 2, spacing)
        elif kind == ARROWHEAD:
            run.keep_off(wall, side, half, half + 1, half + 2)
        else:
            run.keep_off(wall, side, 1, max(half + 0.5, 3), margin * 0.7)


def _clear_of_arrowhead(scene: Scene, run: Slider, head: Obstacle, axis: int) -> None:
    """A line across an edge's last segment should pass behind the arrowhead."""
    path = scene.paths[head.edge]
    length = head.box[3 - axis] - head.box[1 - axis]
    tips = (path[0][1 - axis], path[-1][1 - axis])
    side = -1 if head.box[1 - axis] in tips else 1
    tip = head.box[1 - axis] if side < 0 else head.box[3 - axis]
    if side * (tip - run.at) > 0:
        half = max((arrow[2] for arrow in run.heads), default=0)
        run.keep_off(tip, side, 0, length + 1.5 + half, length + 5 + half)
