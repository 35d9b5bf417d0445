"""Parts lines that end a small gap apart in one straight line, where the eye would join them.

The layered router does that within each channel, by its constraints. This step sees the finished
drawing, and so also the gaps along the flow, those at loops and flanks, and those of repairs. It
draws a corner back, or else moves one of the two lines aside.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice, pairwise, product
from typing import NamedTuple

from ..geometry import NOISE, Box, Point
from ..labels import LabelPlacer, missing_labels
from ..model.obstacles import LABEL, LINE, Obstacles
from ..model.style import CLEARANCE, LINE_GAP, PITCH
from ..rules import Finding, findings_around
from .draft import Draft
from .nuisances import ambiguous_labels

# A drawing with more gaps than this is too dense for the rest to matter.
_MOST_GAPS = 60
# How far a line steps aside, the best first.
_ASIDE: tuple[float, float] = 2 * CLEARANCE, CLEARANCE + 1


class _Segment(NamedTuple):
    """Segment `k` of an edge, from `low` to `high` along an `axis`, on the line `at`."""

    axis: int
    at: float
    low: float
    high: float
    edge: int
    k: int


_Gap = tuple[_Segment, _Segment]
_Paths = Sequence[Sequence[Point]]
_Slide = tuple[int, int, float]
"""An edge, the index of its segment, and how far that moves."""


def part_gaps(draft: Draft, flaws: Sequence[Finding]) -> None:
    """Only where we choose the distances. Edges that have `flaws` stay as they are."""
    settings, obstacles = draft.settings, draft.obstacles
    if not (settings.align and draft.routed.layers) or settings.firm_spacing or settings.clearance:
        return
    shown = (e for e, edge in enumerate(draft.graph.edges) if edge.style != "invis")
    flawed = {e for flaw in flaws for e in flaw.edges}
    segments = (segment for e in shown for segment in _segments(e, obstacles.paths[e]))
    for a, b in islice(_gaps(segments, obstacles.paths), _MOST_GAPS):
        edges = {*obstacles.sharing.net(a.edge), *obstacles.sharing.net(b.edge)}
        if flawed.isdisjoint(edges):
            _part(draft, (a.edge, a.k, b.edge, b.k), edges)


def count_gaps(paths: _Paths) -> int:
    segments = (segment for e, path in enumerate(paths) for segment in _segments(e, path))
    return sum(1 for _ in _gaps(segments, paths))


def _part(draft: Draft, names: tuple[int, int, int, int], edges: Collection[int]) -> None:
    from ..free.sliding import slide  # most drawings have no gap

    obstacles, settings = draft.obstacles, draft.settings
    # Parting an earlier gap may have moved this one, or opened it.
    gaps = _gaps_at(edges, obstacles)
    gap = next(((a, b) for a, b in gaps if (a.edge, a.k, b.edge, b.k) == names), None)
    if gap is None:
        return
    # The paper's tracks, and those of a caller's own strategy, stay as they were chosen.
    most_tracks = (0, 1) if settings.strategy in ("compact", "exact") else (0,)
    for moves_labels, new_tracks in product((False, True), most_tracks):
        for slides in _remedies(gap, obstacles):
            if moves_labels:
                _lift_labels(slides, obstacles)
            if (
                all(slide(draft.router.scene, *each) for each in slides)
                and draft.tracks_to_open() <= new_tracks
                and len(_gaps_at(edges, obstacles)) < len(gaps)
                and _has_clear_labels(draft)
                and not findings_around(obstacles, settings.direction, list(obstacles.changed))
            ):
                draft.commit()
                return
            obstacles.undo()


def _lift_labels(slides: Iterable[_Slide], obstacles: Obstacles) -> None:
    """Take away the labels that could keep these segments from moving."""
    for e, k, distance in slides:
        near = obstacles.touching(obstacles.lines(e)[k].box.grown(abs(distance) + 2 * PITCH))
        for other in [other for other in near if other.kind == LABEL]:
            for kind, box in obstacles.labels(other.edge).items():
                if box == other.box:
                    obstacles.put_label(other.edge, kind, None)


def _has_clear_labels(draft: Draft) -> bool:
    """Whether the labels that were lifted find places again, where their owners are plain."""
    obstacles = draft.obstacles
    wanted = missing_labels(obstacles, list(obstacles.changed))
    LabelPlacer(obstacles, draft.settings).place(wanted)
    edges = [e for e, _ in wanted]
    if missing_labels(obstacles, edges):
        return False
    return not any(ambiguous_labels(obstacles, edges, draft.settings))


def _remedies(gap: _Gap, obstacles: Obstacles) -> Iterator[list[_Slide]]:
    a, b = gap
    missing = LINE_GAP + 1 - (b.low - a.high)
    (e, before), (f, after) = _leg(a, a.high, obstacles.paths), _leg(b, b.low, obstacles.paths)
    yield [(e, before, -missing / 2), (f, after, missing / 2)]
    yield [(e, before, -missing)]
    yield [(f, after, missing)]
    # An end stays where it is on its node, if the other line can move.
    lines = sorted(gap, key=lambda line: line.k in (0, len(obstacles.paths[line.edge]) - 2))
    for line in lines:
        for distance in _ASIDE:
            yield [(line.edge, line.k, distance)]
            yield [(line.edge, line.k, -distance)]
    for distance in (_ASIDE[-1] / 2, -_ASIDE[-1] / 2):
        yield [(a.edge, a.k, distance), (b.edge, b.k, -distance)]


def _leg(segment: _Segment, end: float, paths: _Paths) -> tuple[int, int]:
    """The edge, and the index of the segment that it turns into at this end of one."""
    is_start = paths[segment.edge][segment.k][segment.axis] == end
    return segment.edge, segment.k - 1 if is_start else segment.k + 1


def _segments(e: int, path: Sequence[Point]) -> Iterator[_Segment]:
    for k, ((x, y), (u, v)) in enumerate(pairwise(path)):
        if abs(x - u) < NOISE:
            yield _Segment(1, round(x, 1), min(y, v), max(y, v), e, k)
        else:
            yield _Segment(0, round(y, 1), min(x, u), max(x, u), e, k)


def _gaps(segments: Iterable[_Segment], paths: _Paths) -> Iterator[_Gap]:
    """Those between two corners. Where an edge ends, a node or a border explains the gap."""
    last = None
    for segment in sorted(segments):
        if not last or last.at != segment.at or last.axis != segment.axis:
            last = segment
            continue
        if NOISE < segment.low - last.high <= LINE_GAP:
            legs = _leg(last, last.high, paths), _leg(segment, segment.low, paths)
            if all(0 <= k < len(paths[e]) - 1 for e, k in legs):
                yield last, segment
        if segment.high > last.high:
            last = segment


def _gaps_at(edges: Collection[int], obstacles: Obstacles) -> list[_Gap]:
    """The gaps near the corners of some edges."""
    corners = {corner for e in edges for corner in obstacles.paths[e][1:-1]}
    near = {
        other.edge
        for corner in corners
        for other in obstacles.touching(Box(*corner, *corner).grown(LINE_GAP))
        if other.kind == LINE
    }
    segments = (segment for e in near for segment in _segments(e, obstacles.paths[e]))
    return [
        (a, b) for a, b in _gaps(segments, obstacles.paths) if a.edge in edges or b.edge in edges
    ]
