"""Sliding one line of a finished drawing sideways, where that spoils nothing around it."""

from collections.abc import Sequence
from math import dist

from ..geometry import NOISE, Box, Point
from ..model.graph import Node
from ..model.obstacles import BORDER, LABEL
from ..model.outline import on_outline
from ..model.style import ARROW, PITCH
from .runs import DECENT, Slider, sliding_runs
from .scene import Scene


def slide(scene: Scene, e: int, k: int, distance: float) -> bool:
    """Move segment `k` of an edge, with the ink that it shares. The labels stay where they are."""
    obstacles = scene.obstacles
    line = obstacles.lines(e)[k]
    axis, edges = line.axis, set(scene.sharing.net(e))
    runs = sliding_runs(scene, edges, axis, round(line.box[1 - axis], 6))
    run = next((run for run in runs if (e, k) in run.segments), None)
    if run is None or not _has_room(scene, run, axis, distance):
        return False
    paths: dict[int, list[Point]] = {}
    for f, j in run.segments:
        path = paths.setdefault(f, list(scene.paths[f]))
        for corner in (j, j + 1):
            x, y = path[corner]
            path[corner] = (run.at + distance, y) if axis else (x, run.at + distance)
    for f, path in paths.items():
        for end, tip, corner in zip(scene.ends[f], (0, -1), (1, -2)):
            if not end.anchor and isinstance(end.owner, Node):
                path[tip] = on_outline(end.owner, path[tip], path[corner])
        if not _keeps_stems(scene, f, path):
            return False
    for f, path in paths.items():
        obstacles.put(f, path, obstacles.labels(f))
    return True


def _has_room(scene: Scene, run: Slider, axis: int, distance: float) -> bool:
    """Whether a run stays clear of other lines, of borders and of labels, and keeps its own."""
    place = run.at + distance
    if place > run.most[DECENT] if distance > 0 else place < run.least[DECENT]:
        return False
    before, after = (
        Box(at, run.low, at, run.high) if axis else Box(run.low, at, run.high, at)
        for at in (run.at, place)
    )
    own, gap = {e for e, _ in run.segments}, scene.settings.label_gap
    for other in scene.obstacles.touching(after.grown(abs(distance) + gap + PITCH)):
        old, new = other.box.distance(before), other.box.distance(after)
        if other.kind == LABEL and other.edge in own and old <= gap + 1:
            return False
        if other.kind == LABEL and new < min(old, gap + PITCH):
            return False
        if other.kind == BORDER and other.axis == axis and new < min(old, PITCH):
            return False
    return True


def _keeps_stems(scene: Scene, e: int, path: Sequence[Point]) -> bool:
    old = scene.paths[e]
    for end, tip, corner in zip(scene.ends[e], (0, -1), (1, -2)):
        least = min(dist(old[tip], old[corner]), end.arrow.length + ARROW)
        if dist(path[tip], path[corner]) < least - NOISE:
            return False
    return True
