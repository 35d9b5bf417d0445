"""Nudging: each segment goes as near its desired place as the separation constraints allow.

Where there is too little room, only the runs on an infeasible chain of constraints accept a lower
grade of separation.
"""

from collections.abc import Collection, Iterable, Sequence

from ..geometry import NOISE, Point, clamp
from ..model.obstacles import Track
from .corridors import lay_tracks
from .runs import BARELY_LEGIBLE, COMFORTABLE, DECENT, Need, Slider, need_between, sliding_runs
from .scene import Scene

_GRADES = COMFORTABLE, 2.75, 2.5, 2.25, 2, 1.5, BARELY_LEGIBLE, 0.5, 0
_AMPLE_GRADE = 2.6
_STEPS_A_RUN = 8
Before = list[list[tuple[int, Need]]]


def nudge(scene: Scene, edges: Collection[int], tracks: Collection[Track] = ()) -> None:
    """Slide the segments of some edges apart, if possible onto `tracks` that are in use anyway.

    Edges that move lose their labels.
    """
    for axis in (0, 1):
        runs = sliding_runs(scene, edges, axis)
        scene.steps -= _STEPS_A_RUN * len(runs)
        lay_tracks(scene, runs)
        for run in runs:
            _snap(run, axis, tracks)
        runs.sort(key=lambda run: run.at)
        rank, spacing = {run: k for k, run in enumerate(runs)}, scene.settings.track_spacing
        before = [
            [(rank[u], need_between(u, run, spacing)) for u in run.beside if rank[u] < k]
            for k, run in enumerate(runs)
        ]
        _slide(scene, zip(runs, _places(runs, before, _grades(runs, before))), axis)


def vacate(scene: Scene, edges: Collection[int], track: Track, others: Sequence[float]) -> bool:
    """Slide these edges' runs from a track onto `others`, where they have ample room."""
    runs = sliding_runs(scene, edges, *track)
    scene.steps -= _STEPS_A_RUN * len(edges)
    ranges = ((_at(run.least, _AMPLE_GRADE), _at(run.most, _AMPLE_GRADE)) for run in runs)
    places = [[at for at in others if low <= at <= high] for low, high in ranges]
    fits = bool(runs) and all(places)
    if fits:
        _slide(scene, ((run, options[0]) for run, options in zip(runs, places)), track[0])
    return fits


def _slide(scene: Scene, places: Iterable[tuple[Slider, float]], axis: int) -> None:
    moved: dict[int, list[Point]] = {}
    for run, place in places:
        for e, k in run.segments:
            if abs(place - scene.paths[e][k][1 - axis]) > NOISE:
                path = moved.setdefault(e, list(scene.paths[e]))
                for j in (k, k + 1):
                    path[j] = (place, path[j][1]) if axis else (path[j][0], place)
    for e, path in moved.items():
        scene.obstacles.put(e, path)


def _snap(run: Slider, axis: int, tracks: Collection[Track]) -> None:
    """Aim a run at the nearest of the tracks that leave it decent room."""
    low, high = run.least[DECENT], run.most[DECENT]
    near = [] if run.ends else [at for along, at in tracks if along == axis and low <= at <= high]
    if near:
        desired = run.at if run.desired is None else run.desired
        run.desired = at = min(near, key=lambda at: abs(at - desired))
        run.least[COMFORTABLE] = min(run.least[COMFORTABLE], at)
        run.most[COMFORTABLE] = max(run.most[COMFORTABLE], at)


def _at(need: Sequence[float], grade: float) -> float:
    whole = int(grade)
    if whole == grade:
        return need[whole]
    return need[whole] + (need[whole + 1] - need[whole]) * (grade - whole)


def _grades(runs: Sequence[Slider], before: Before) -> list[float]:
    """For each run the highest grade at which every chain through it fits."""
    grades, waiting = [0.0] * len(runs), list(range(len(runs)))
    for grade in _GRADES[:-1]:
        least = {k: _at(runs[k].least, grade) for k in waiting}
        most = {k: _at(runs[k].most, grade) for k in waiting}
        gaps = {k: [(j, _at(need, grade)) for j, need in before[k] if j in least] for k in waiting}
        for k in waiting:
            for j, gap in gaps[k]:
                least[k] = max(least[k], least[j] + gap)
        for k in reversed(waiting):
            for j, gap in gaps[k]:
                most[j] = min(most[j], most[k] - gap)
            if least[k] <= most[k] + NOISE:
                grades[k] = grade
        waiting = [k for k in waiting if not grades[k]]
    return grades


def _places(runs: Sequence[Slider], before: Before, grades: Sequence[float]) -> list[float]:
    """The mean of two feasible placements: one resolves overlaps upward, the other downward."""
    gaps = [
        [(j, _at(need, min(grades[j], grade))) for j, need in needs]
        for needs, grade in zip(before, grades)
    ]
    least = [_at(run.least, grade) for run, grade in zip(runs, grades)]
    most = [_at(run.most, grade) for run, grade in zip(runs, grades)]
    _push_apart(least, most, gaps)
    desired = (sum(run.range) / 2 if run.desired is None else run.desired for run in runs)
    rising = list(map(clamp, desired, least, most))
    falling = list(rising)
    _push_apart(rising, falling, gaps)
    return [(a + b) / 2 for a, b in zip(rising, falling)]


def _push_apart(
    rising: list[float], falling: list[float], gaps: Sequence[Sequence[tuple[int, float]]]
) -> None:
    """Open the gaps: in one list of places by raising them, and in the other by lowering them."""
    for k, lower in enumerate(gaps):
        for j, gap in lower:
            rising[k] = max(rising[k], rising[j] + gap)
    for k in reversed(range(len(gaps))):
        for j, gap in gaps[k]:
            falling[j] = min(falling[j], falling[k] - gap)
