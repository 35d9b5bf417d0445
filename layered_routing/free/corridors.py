"""Tracks for the runs that share a corridor or the side of a node, and their desired places.

A corridor is a channel as the paper has it: a run that steps across it is a span with a heading,
and the paper's arcs order such spans. Precedences order the rest, wherever one order has fewer
crossings. The tracks are then spread evenly between the walls.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from ..geometry import clamp
from ..tracks.compact import compact
from ..tracks.cycles import is_acyclic
from ..tracks.greedy import greedy
from ..tracks.spans import LEFTWARD, NEITHER, RIGHTWARD, Spans, gapless, ranked
from .runs import DECENT, RUN_OVERHANG, Slider, need_between
from .scene import Scene
from .search import AXIS

# A run that goes round something keeps close to it, unless its corridor is narrower than this
# many track spacings.
_NARROW = 3
# Pairs are compared, so larger groups keep the order that the search gave them.
_MOST_TO_REORDER = 40


def lay_tracks(scene: Scene, runs: Sequence[Slider]) -> None:
    """Give each run its `desired` place. Runs whose order changes move at once."""
    spacing = scene.settings.track_spacing
    sides = defaultdict(list)
    passing = []
    for run in runs:
        for key in dict.fromkeys((end.owner.id, end.inside, course) for end, course in run.ends):
            sides[key].append(run)
        if not run.ends:
            low, high = run.range
            pulls = {side for _, side in run.legs}
            if len(pulls) == 1 and high - low > _NARROW * spacing:
                run.desired = low if pulls == {-1} else high
            else:
                passing.append(run)
    for corridor in _corridors(passing):
        tracks = _tracks(scene, corridor)
        low, high = _strip(corridor, spacing)
        ranges = [
            (max(run.range[0] for run in track), min(run.range[1] for run in track))
            for track in tracks
        ]
        for track, place in zip(tracks, _evenly(low, high, ranges)):
            for run in track:
                run.desired = place if low < high else run.at
    for (name, _, course), group in sorted(sides.items(), key=lambda side: len(side[1])):
        _spread_ends(scene, [run for track in _tracks(scene, group) for run in track], name, course)


def _corridors(runs: Sequence[Slider]) -> Iterator[list[Slider]]:
    """Groups of neighbours that all lie between the walls of each."""
    group_of = {run: [run] for run in runs}
    for run in runs:
        for other in run.beside:
            if other in group_of and group_of[other] is not group_of[run]:
                joined = group_of[run] + group_of[other]
                low, high = max(r.least[0] for r in joined), min(r.most[0] for r in joined)
                if all(low <= member.at <= high for member in joined):
                    group_of.update(dict.fromkeys(joined, joined))
    return (group for run, group in group_of.items() if group[0] is run)


def _strip(group: Sequence[Slider], spacing: float, *, within: bool = False) -> tuple[float, float]:
    """The walls and the other runs on either side of a group, or the room `within` them."""
    members = set(group)
    if within:
        low, high = max(r.least[DECENT] for r in group), min(r.most[DECENT] for r in group)
    else:
        low, high = max(r.least[-1] for r in group), min(r.most[-1] for r in group)
        low, high = low - spacing, high + spacing
    for run in group:
        for other in run.beside:
            if other not in members:
                gap = need_between(run, other, spacing)[DECENT] if within else 0
                if other.at < run.at:
                    low = max(low, other.at + gap)
                else:
                    high = min(high, other.at - gap)
    return low, high


def _tracks(scene: Scene, group: list[Slider]) -> list[list[Slider]]:
    """The runs on each track."""
    group.sort(key=lambda run: run.at)
    if not 1 < len(group) <= _MOST_TO_REORDER:
        return [[run] for run in group]
    spacing = scene.settings.track_spacing
    pairs = [(i, j) for (i, u), (j, v) in combinations(enumerate(group), 2) if _intersect(u, v)]
    if len(pairs) == len(group) * (len(group) - 1) // 2 and not any(
        _preference(group[i], group[j]) < 0 for i, j in pairs
    ):
        return [[run] for run in group]
    ends = ranked([run.low for run in group], [run.high + RUN_OVERHANG for run in group])
    strategy = greedy if scene.settings.strategy == "greedy" else compact
    low, high = _strip(group, spacing, within=True)
    if low < high:
        liked = [(i, j, _preference(group[i], group[j])) for i, j in pairs]
        orders = [(i, j) if gain > 0 else (j, i) for i, j, gain in liked if gain]
        spans = Spans(*ends, [_heading(run) for run in group], orders)
        if is_acyclic(spans):
            tracks = _by_track(group, strategy(spans).track)
            pitch = max(need_between(group[i], group[j], spacing)[DECENT] for i, j in pairs)
            if pitch * (len(tracks) - 1) <= high - low:
                for k, track in enumerate(tracks):
                    for run in track:
                        run.at = low + (high - low) * k / (len(tracks) - 1)
                return tracks
    return _by_track(group, strategy(Spans(*ends, [NEITHER] * len(group), pairs)).track)


def _by_track(group: Sequence[Slider], numbers: Sequence[int]) -> list[list[Slider]]:
    numbers = gapless(numbers)
    return [[r for r, n in zip(group, numbers) if n == k + 1] for k in range(max(numbers))]


def _intersect(u: Slider, v: Slider) -> bool:
    return u.low <= v.high + RUN_OVERHANG and v.low <= u.high + RUN_OVERHANG


def _heading(run: Slider) -> int:
    if run.net is not None or len(run.legs) != 2 or run.legs[0][1] == run.legs[1][1]:
        return NEITHER
    return RIGHTWARD if min(run.legs)[1] < 0 else LEFTWARD


def _preference(first: Slider, second: Slider) -> int:
    """How many crossings two runs save by keeping their order. Those of one net must keep it."""
    if first.segments[0][0] == second.segments[0][0] or first.net == second.net is not None:
        return 1
    if first.ends and second.ends and len(first.ends) + len(second.ends) > 2:
        return 1
    gain = 0
    for run, other, toward in ((first, second, 1), (second, first, -1)):
        for place, side in run.legs:
            if any(abs(place - p) < RUN_OVERHANG and s != side for p, s in other.legs):
                gain += 3 if side != toward else -3  # or the two legs would lie side by side
            elif other.low < place < other.high:
                gain += 1 if side != toward else -1
    return gain


def _spread_ends(scene: Scene, group: Sequence[Slider], name: object, course: int) -> None:
    """Spread the ends on a side evenly, among those that stay where they are."""
    end = next(end for end, heading in group[0].ends if heading == course and end.owner.id == name)
    low, high = (end.box.left, end.box.right) if AXIS[course] else (end.box.top, end.box.bottom)
    sliding = {e for run in group for e, _ in run.segments}
    entries: list[tuple[float, float, float, Slider | None]] = [
        (place, place, place, None)
        for other, heading, place in scene.ends.company(end)
        if heading == course and other.edge not in sliding
    ]
    if len(group) == 1 and not entries:
        run, middle = group[0], (low + high) / 2
        least, most = run.range
        # A straight edge takes the middle of one side only if that is well within the other.
        inset = min(scene.settings.track_spacing / 2, (most - least) / 4)
        if least + inset <= middle <= most - inset or len(run.ends) == 1:
            run.desired = clamp(middle, least, most)
        return
    roomy = (len(group) + len(entries) + 1) * 1.5 * scene.settings.track_spacing < high - low
    for run in group:
        least, most = (run.desired, run.desired) if roomy and run.desired is not None else run.range
        entries.append((run.at, least, most, run))
    entries.sort(key=lambda entry: entry[0])
    for entry, place in zip(entries, _evenly(low, high, [entry[1:3] for entry in entries])):
        if entry[3]:
            entry[3].desired = place


def _evenly(low: float, high: float, ranges: Sequence[tuple[float, float]]) -> list[float]:
    """Places between `low` and `high`, one in each range, as evenly spaced as the ranges allow."""
    places = [low, *(0.0 for _ in ranges), high]
    open_parts = [(0, len(ranges) + 1)]
    for first, last in open_parts:
        step, worst, pinned = (places[last] - places[first]) / (last - first), 0.0, 0
        for k in range(first + 1, last):
            even = places[first] + step * (k - first)
            places[k] = clamp(even, *ranges[k - 1])
            if abs(places[k] - even) > worst:
                worst, pinned = abs(places[k] - even), k
        if pinned:
            open_parts += (first, pinned), (pinned, last)
    return places[1:-1]
