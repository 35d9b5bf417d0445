"""Where a straight line can pass through a whole drawing, between the nodes of two bands.

All is seen along one `axis` of the page: 0 for bands that stand side by side, and 1 for flat ones.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate, pairwise
from math import inf
from typing import NamedTuple

from ...geometry import NOISE, Box, clamp, hull, spanning
from ...model.drawing import Drawing, arrowheads, bounds
from ...model.nesting import Nesting
from ...model.outline import box_of, extent_of
from ...model.style import BAND_LINE_GAP, BAND_PADDING, CLEARANCE, NEAR
from .parting import anchor_of

Span = tuple[float, float]


class Seam(NamedTuple):
    """The drawing can be cut `at` a place. A border looks right from `low` to `high`.

    If `low` is the greater, so much room is missing.
    """

    at: float
    low: float
    high: float


class _Obstacle(NamedTuple):
    low: float
    high: float
    air: float
    """How far a border should keep from it."""


def spans_of(drawing: Drawing, bands: Sequence[Sequence[Hashable]], axis: int) -> list[Span]:
    """What each band's nodes cover, with the clusters around them. None of the bands is empty."""
    boxes = [[extent_of(drawing.nodes[name]) for name in names] for names in bands]
    band_of = {name: k for k, names in enumerate(bands) for name in names}
    for cluster, names in zip(drawing.clusters, Nesting(drawing.clusters, drawing.nodes).nodes):
        if len(held := {band_of[name] for name in names if name in band_of}) == 1:
            ports = [box_of(port, cluster) for port in cluster.ports]
            boxes[held.pop()] += box_of(cluster), *ports
    return [(box[axis], box[axis + 2]) for box in map(hull, boxes)]


def find_seams(drawing: Drawing, spans: Sequence[Span], axis: int, held: bool) -> list[Seam]:
    """One before each of the `spans`, which lie apart and in order, and one after the last."""
    solids = [_Obstacle(*span, BAND_PADDING) for span in spans]
    lines, crossing = [], []
    labels: list[tuple[float, _Obstacle]] = []  # each with the place of its anchor

    def obstacle(box: Box, air: float) -> _Obstacle:
        return _Obstacle(box[axis], box[axis + 2], air)

    for route in (route for route in drawing.routes if route.style != "invis"):
        for a, b in pairwise(route.points):
            if abs(a[axis] - b[axis]) > NOISE:
                crossing.append((min(a[axis], b[axis]), max(a[axis], b[axis])))
            else:
                lines.append(obstacle(spanning([a]).grown(route.width / 2), BAND_LINE_GAP - 0.5))
        lines += (obstacle(spanning(head), CLEARANCE) for head in arrowheads(route) if head)
        for box in map(box_of, route.labels):
            anchor = anchor_of(box, route)
            labels.append((anchor[axis], obstacle(hull([box, spanning([anchor])]), CLEARANCE)))
    # Where nothing else is left, a cut passes through a label, or even runs along a line.
    everything = solids + lines + [label for _, label in labels]
    choices = [_Gaps(everything), _Gaps(solids + lines), _Gaps(solids)]
    starts, ends = sorted(low for low, _ in crossing), sorted(high for _, high in crossing)

    def cost(seam: Seam) -> tuple[int, float]:
        """A line that stays in one band should lie in it, and so the border crosses the fewest."""
        return bisect_left(starts, seam.at) - bisect_left(ends, seam.at), seam.low - seam.high

    whole = bounds(drawing)
    start, end = whole[axis] - BAND_PADDING, whole[axis + 2] + BAND_PADDING
    seams = [Seam(start, start, start)]
    for (_, low), (high, _) in pairwise(spans):
        found = (gaps.between(low, high, 2 * NEAR if held else NOISE) for gaps in choices)
        middle = (low + high) / 2
        seam = min(next(filter(None, found), [Seam(middle, middle, middle)]), key=cost)
        seams.append(seam if held else _clear_of(labels, seam))
    return [*seams, Seam(end, end, end)]


def _clear_of(labels: Iterable[tuple[float, _Obstacle]], seam: Seam) -> Seam:
    """A label that is cut stays on the side of its anchor, so the drawing must open that far."""
    at, low, high = seam
    for anchor, label in labels:
        if anchor < at:
            low = max(low, label.high + label.air)
        else:
            high = min(high, label.low - label.air)
    return Seam(at, low, high)


class _Gaps:
    """The stretches of the axis that no obstacle covers."""

    def __init__(self, obstacles: Iterable[_Obstacle]) -> None:
        ordered = sorted(obstacles)
        ends = accumulate((each.high for each in ordered), max)
        lows = accumulate((each.high + each.air for each in ordered), max)
        highs = [*accumulate((each.low - each.air for each in reversed(ordered)), min)][::-1]
        self._gaps = [
            (end, following.low, low, high)
            for end, low, following, high in zip(ends, lows, ordered[1:], highs[1:])
            if end < following.low
        ]

    def between(self, start: float, end: float, least: float) -> list[Seam]:
        """A seam in each gap of a stretch that is at `least` so wide."""
        first, last = bisect_left(self._gaps, (start,)), bisect_right(self._gaps, (end, inf))
        return [
            Seam(clamp((low + high) / 2, left + least / 2, right - least / 2), low, high)
            for left, right, low, high in self._gaps[first:last]
            if right - left >= least
        ]
