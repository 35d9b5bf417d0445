"""What proposals are made of: routing some edges anew, and making the result fit."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from math import dist, inf

from ..geometry import NOISE, Box, Point
from ..labels import LabelPlacer, missing_labels
from ..model.anchors import stems_of
from ..model.bus import SOURCE
from ..model.graph import Node
from ..model.obstacles import ARROWHEAD, BORDER, LABEL, LINE, Obstacle, Track
from ..model.outline import on_outline
from ..model.style import LINE_GAP, NEAR, PITCH
from .finder import Finder
from .nudging import nudge
from .scene import Scene

Path = list[Point]
Proposal = partial[bool]
"""Changes the obstacles, and says whether it came to anything. Its arguments are hashable."""

# The steps of a search that may as well fail.
FEW_STEPS = 500


class Moves:
    """In layers, lines keep to the `tracks` in use if they can."""

    def __init__(self, scene: Scene, labels: LabelPlacer, tracks: Collection[Track] | None) -> None:
        self._scene, self._obstacles = scene, scene.obstacles
        self._labels, self._tracks = labels, tracks

    def reroute(
        self,
        edges: Sequence[int],
        find: Callable[[int, Sequence[Point]], Path | None],
        nudged: bool = True,
    ) -> bool:
        """Take some edges out, and route them in turn. `find` also gets the path that each had."""
        old = [self._obstacles.paths[e] for e in edges]
        for e in edges:
            self._obstacles.put(e, ())
        for e, before in zip(edges, old):
            if not (path := find(e, before)) or self._scene.steps <= 0:
                return False
            self._obstacles.put(e, path)
        return self.nudge(edges if nudged else ())

    def legible(self, e: int, old: Sequence[Point]) -> Path | None:
        return Finder(self._scene, e).legible()

    def with_stems(self, e: int, old: Sequence[Point]) -> Path | None:
        return Finder(self._scene, e).with_stems()

    def nudge(self, edges: Collection[int], *, good_labels: bool = False) -> bool:
        """Finish a proposal: space its lines, and place the labels that it moved or covered.

        With `good_labels` it fails unless all labels stay clear, all lines keep off the borders,
        and all arrowheads keep their stems.
        """
        obstacles = self._obstacles
        nudge(self._scene, edges, self._tracks or ())
        reach = self._scene.settings.label_gap + NEAR if good_labels else 0
        for e in list(obstacles.changed):
            self.meet_outlines(e)
            if good_labels and (self._crowds_a_border(e) or self._leaves_a_gap(e)):
                return False
            if good_labels and self._ends_in_a_hook(e):
                return False
            for line in obstacles.lines(e):
                for other in obstacles.touching(line.box.grown(reach)):
                    if other.kind != LABEL or other.edge == e:
                        continue
                    if good_labels or not obstacles.sharing.may_share(e, other.edge):
                        self.drop_label(other)
        wanted = missing_labels(obstacles, list(obstacles.changed))
        if good_labels:
            return not self._labels.place(wanted)
        self._labels.place_all(wanted)
        return True

    def _crowds_a_border(self, e: int) -> bool:
        """Whether an edge runs close along a cluster's border, or its arrowhead straddles one."""
        if self._scene.graph.clusters:
            for part in self._obstacles.parts(e):
                reach = part.box.grown(PITCH - NOISE if part.kind == LINE else -0.5)
                for border in self._obstacles.touching(reach):
                    if border.kind != BORDER:
                        continue
                    if part.kind == ARROWHEAD or (part.kind == LINE and border.axis == part.axis):
                        return True
        return False

    def _ends_in_a_hook(self, e: int) -> bool:
        """Whether a change has cut the stem of an edge's arrowhead too short."""
        path, (old, _, _) = self._obstacles.paths[e], self._obstacles.changed[e]
        for role, stem in enumerate(stems_of(self._scene.graph.edges[e])):
            if _stem(path, role) < min(stem, _stem(old, role)) - NOISE:
                return True
        return False

    def _leaves_a_gap(self, e: int) -> bool:
        """Whether an edge turns so shortly before another line begins that the two read as one."""
        obstacles = self._obstacles
        corners = [Box(*corner, *corner) for corner in obstacles.paths[e][1:-1]]
        for line in obstacles.lines(e):
            for corner in filter(line.box.grown(NOISE).holds, corners):
                for other in obstacles.touching(corner.grown(LINE_GAP)):
                    parallel = other.kind == LINE and other.axis == line.axis
                    if parallel and not obstacles.sharing.may_share(e, other.edge):
                        across = 1 - line.axis
                        if abs(other.box[across] - line.box[across]) < NOISE:
                            return True
        return False

    def meet_outlines(self, e: int) -> None:
        """Carry an edge's free ends on from the boxes of their nodes to the outlines."""
        points = list(self._obstacles.paths[e])
        for end, k, before in zip(self._scene.ends[e], (0, -1), (1, -2)):
            if not end.anchor and isinstance(end.owner, Node):
                points[k] = on_outline(end.owner, points[k], points[before])
        if points != list(self._obstacles.paths[e]):
            self._obstacles.put(e, points)

    def drop_label(self, label: Obstacle) -> None:
        for kind, box in self._obstacles.labels(label.edge).items():
            if box == label.box:
                self._obstacles.put_label(label.edge, kind, None)


def _stem(path: Sequence[Point], role: int) -> float:
    """From one end of a path to the nearest corner."""
    if len(path) < 3:
        return inf
    return dist(*path[:2]) if role == SOURCE else dist(*path[-2:])
