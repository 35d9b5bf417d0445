"""A path for one edge: searches to ever lower standards, until one finds a way."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from math import inf
from operator import attrgetter
from typing import Any

from ..geometry import Box, Point, clamp, corners, hull
from ..model.anchors import stems_of
from ..model.costs import BEND, CROSSING
from ..model.style import FLOOR, STEM
from . import branching
from .ends import End, course_of
from .scene import Scene, Standard
from .search import AXIS, COURSES, REVERSE, SIGN, Gate, Search

# From a node to a line that passes it, where there is room.
_MARGIN = 8
# Between lines that will be nudged afterwards: only their order counts.
_SQUEEZED_SPACING = 0.6
# How far a search strays from its ends: at first, and at most.
_NEARBY, _FAR = 180, 600

# What setting up a search costs, in steps.
_SETTING_OUT = 20

TIGHT = Standard(FLOOR, FLOOR)
VALID = Standard(0.6, 0.2, trespass=4 * CROSSING)
_ANY = VALID._replace(collision=20 * CROSSING)


Sides = Sequence[int | None]
"""For each free end the one course on which it may leave, or None for any."""


class Finder:
    """Searches for one edge, which has been taken out of the obstacles."""

    def __init__(
        self, scene: Scene, e: int, sides: Sides = (None, None), nearby: float = _NEARBY
    ) -> None:
        self._nearby = nearby
        self._scene, self._edge, self._sides = scene, e, sides
        self._ends = scene.ends[e]
        self._gap = min(scene.gap_around(end.owner, 4 * _MARGIN) for end in self._ends)
        # Starting at the busier end pays the unavoidable crossings early, which prunes the search.
        first, last = (len(scene.ends.at_owner[end.owner.id]) for end in self._ends)
        self._backward = last > first
        self._cut_short = False

    def standard(self, *, squeeze: bool = False) -> Standard:
        """The clearances that the room around the edge's ends allows."""
        # A little under half the track spacing, so that the edge can pass between two others.
        spacing = clamp(self._scene.settings.track_spacing * 0.45, TIGHT.spacing, _MARGIN)
        margin = clamp(self._gap / 3, TIGHT.margin, _MARGIN)
        return Standard(margin, min(spacing, margin), _SQUEEZED_SPACING if squeeze else None)

    def legible(self, squeeze: bool = False) -> list[Point] | None:
        first = self.standard(squeeze=squeeze)
        return self._first_of([first, TIGHT._replace(squeeze=first.squeeze)])

    def with_stems(self) -> list[Point] | None:
        """A legible path that leaves each arrowhead its stem, however tight the room."""
        return self._first_of([s._replace(stems=True) for s in (self.standard(), TIGHT)])

    def any(self) -> list[Point]:
        """The best path that there is."""
        first = self.standard(squeeze=True)
        lesser = [s._replace(trespass=VALID.trespass) for s in (first, TIGHT)] + [VALID]
        path = self.legible(squeeze=True) or self._first_of(lesser) or self._first_of([_ANY])
        return path or self._direct()

    def _first_of(self, standards: Sequence[Standard]) -> list[Point] | None:
        """Each standard is tried nearby before any is tried further afield."""
        hopeful = []
        for standard in dict.fromkeys(standards):
            if path := self.search(standard):
                return path
            if self._cut_short:
                hopeful.append(standard)
        return next(filter(None, (self.search(s, far=True) for s in hopeful)), None)

    def search(self, standard: Standard, **limits: Any) -> list[Point] | None:
        """The cheapest path to a standard, within the `limits` that `_leg` takes."""
        scene, e = self._scene, self._edge
        if via := scene.graph.edges[e].via:
            stops = [point for point, _ in groupby(via) if not scene.is_solid(point)]
            return self.through(stops, standard, **limits)
        path = branching.along_ink(scene, e)
        path = path or self._leg(standard, *self._gates(standard), **limits)
        # A search does not see its own path, so a loop may come back on the line that it left by.
        return None if path and path[0] == path[-1] and not self._ends[0].port else path

    def through(
        self, stops: Sequence[Point], standard: Standard, label: Box | None = None, **limits: Any
    ) -> list[Point] | None:
        """A path through some points, one leg at a time, that keeps clear of its own `label`.

        To the lowest standards, it leaves out the points that it cannot reach.
        """
        obstacles, e, margin = self._scene.obstacles, self._edge, standard.margin
        labels = {"label": label} if label else None
        starts, goals = self._gates(standard)
        path: list[Point] = []
        ahead = [
            *(Box(*stop, *stop) for stop in stops[1:]),
            hull([*map(_box, goals)] or [self._ends[1].box]),
        ]
        obstacles.put(e, (), labels)
        for stop, onward in zip(stops, ahead):
            arrivals = [
                _gate_at(stop, REVERSE[c], margin, _bends(stop, c, onward)) for c in COURSES
            ]
            if leg := self._leg(standard, starts, arrivals, **limits):
                path = corners(path + leg)
                obstacles.put(e, path, labels)
                last = course_of(*path[-2:])
                starts = [
                    _gate_at(stop, c, margin, 0 if c == last else 1)
                    for c in COURSES
                    if c != REVERSE[last]
                ]
            elif margin > VALID.margin or label:
                starts = []
        leg = self._leg(standard, starts, goals, **limits)
        obstacles.put(e, ())
        return leg and corners(path + leg)

    def _leg(
        self,
        standard: Standard,
        starts: list[Gate],
        goals: list[Gate],
        *,
        far: bool = False,
        within: Box | None = None,
        bound: float = inf,
        steps: int = 10_000,
    ) -> list[Point] | None:
        """The cheapest way between two sets of gates, if it costs less than `bound`."""
        scene, e = self._scene, self._edge
        if not (starts and goals and scene.steps > 0):
            return None
        window = self._window([*starts, *goals], far)
        if within:
            window = Box(*map(max, window[:2], within[:2]), *map(min, window[2:], within[2:]))
        reach = hull([window, *map(_box, [*starts, *goals])]) if within else window
        width = max(standard.spacing, standard.margin * 1.5)
        barriers = scene.barriers(e, reach, standard, self._backward)
        if self._backward:
            starts, goals = goals, starts
        search = Search(barriers, window, starts, goals, width, branching.bridge_axes(scene, e))
        path = search.run(bound, min(steps, scene.steps), scene.weight)
        if path:
            scene.weight = search.weight
        scene.steps -= search.steps + len(barriers[0]) // 2 + _SETTING_OUT
        self._cut_short = search.met_window
        return path[::-1] if path and self._backward else path

    def _gates(self, standard: Standard) -> tuple[list[Gate], list[Gate]]:
        margin = max(standard.margin, standard.spacing)
        source, target = self._ends
        starts, goals = (self._gates_of(end, margin, standard.stems) for end in self._ends)
        if source.port and source.port == target.port:
            free = starts and not branching.siblings(self._scene, source)
            gate = min(starts, key=attrgetter("price")) if free else self._any_gate(source)
            reach = margin + target.arrow.length if margin > FLOOR else margin
            return branching.ring(gate, max(reach, STEM) if standard.stems else reach, margin)
        return starts, goals

    def _gates_of(self, end: End, margin: float, stems: bool) -> list[Gate]:
        scene = self._scene
        stub = end.arrow.length + margin / 2
        if margin < _MARGIN:
            stub = min(stub, scene.gap_around(end.owner, 4 * _MARGIN) - margin)
        if margin <= VALID.margin:
            stub = min(stub, 2 * margin)
        if stems and stems_of(scene.graph.edges[end.edge])[end.role]:
            stub = max(end.arrow.length + margin / 2, STEM)
        if branching.siblings(scene, end):
            return branching.branches(scene, end, max(stub, margin), margin)
        return scene.ends.gates(end, margin, stub, self._sides[end.role])

    def _window(self, gates: Sequence[Gate], far: bool) -> Box:
        window = hull(map(_box, gates)).grown(self._nearby)
        if not far:
            return window
        clusters = self._scene.graph.clusters
        found = self._scene.obstacles.touching(window)
        boxes = [obstacle.box for obstacle in found if obstacle.owner is not None or not clusters]
        return hull([window, *boxes]).grown(_FAR)

    def _direct(self) -> list[Point]:
        """A path that ignores all obstacles."""
        first, last = (list(_line(self._any_gate(end))) for end in self._ends)
        return corners([*first, (first[-1][0], last[-1][1]), *last[::-1]])

    def _any_gate(self, end: End) -> Gate:
        bare = end._replace(owner=replace(end.owner, ports=()))
        gate = self._scene.ends.gates(bare, 0, 1)[0]
        for sibling in branching.siblings(self._scene, end)[:1]:
            point, onward = self._scene.ends.outward(sibling.edge, sibling.role)[:2]
            return _gate_at(point, course_of(point, onward), 1, 0)
        return gate


def _gate_at(point: Point, course: int, margin: float, bends: int) -> Gate:
    at, level = point[1 - AXIS[course]], SIGN[course] * point[AXIS[course]]
    return Gate(course, at, at, at, level, level, level + margin, BEND * bends, fixed=True)


def _bends(point: Point, course: int, target: Box) -> int:
    """The fewest bends from a point, reached on a course, to a box."""
    axis, sign = AXIS[course], SIGN[course]
    far_side = target[axis + 2] if sign > 0 else target[axis]
    if sign * (far_side - point[axis]) < 0:
        return 2
    return 0 if target[1 - axis] <= point[1 - axis] <= target[3 - axis] else 1


def _line(gate: Gate) -> Iterator[Point]:
    """The points from an end to the tip of a gate's stub."""
    yield from gate.lead
    for forward in (gate.level, gate.stub):
        along = SIGN[gate.course] * forward
        yield (gate.pivot, along) if AXIS[gate.course] else (along, gate.pivot)


def _box(gate: Gate) -> Box:
    a, b = SIGN[gate.course] * gate.level, SIGN[gate.course] * gate.stub
    if a > b:
        a, b = b, a
    return Box(gate.low, a, gate.high, b) if AXIS[gate.course] else Box(a, gate.low, b, gate.high)
