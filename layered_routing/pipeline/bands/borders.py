"""The borders between the lanes or between the stages, with room for titles and empty bands."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import partial
from itertools import pairwise
from math import ceil, inf
from typing import NamedTuple

from ...geometry import NOISE, clamp
from ...model.drawing import Drawing
from ...model.graph import Label
from ...model.pool import Group
from ...model.style import TITLE_INSET
from .parting import parted
from .seams import Seam, Span, find_seams, spans_of
from .titles import shaped_titles

# The width of a band that holds nothing.
_EMPTY = 48


class Freedom(Enum):
    """How far the nodes may be moved apart for the bands."""

    NONE = auto()
    IF_NEED_BE = auto()
    FULL = auto()
    """Also to put them in the middle of their band."""


class Row(NamedTuple):
    """The lanes or the stages in their order along an axis of the page, and their borders."""

    groups: Sequence[Group]
    axis: int
    borders: list[float]
    titles: list[Label | None]


def divided(
    drawing: Drawing,
    groups: list[Group],
    axis: int,
    font_size: float,
    freedom: Freedom,
    may_turn: bool = False,
) -> tuple[Drawing, Row]:
    """The drawing with room for the bands, and the borders between them."""
    held = freedom is Freedom.NONE
    shaped = partial(shaped_titles, groups, font_size, upright=axis == 0, may_turn=may_turn)
    spans = spans_of(drawing, [group.members for group in groups if group.members], axis)
    seams = find_seams(drawing, spans, axis, held)
    bare = [0 if group.members else _EMPTY for group in groups]
    titles = shaped(_widths(_borders(groups, seams, bare)), held=False)
    least = [max(size, _length(title, axis)) for size, title in zip(bare, titles)]
    if not held:
        shifts = _shifts(groups, seams, least)
        roomy = all(seam.low <= seam.high + NOISE for seam in seams)
        will_do = roomy and _fit(_borders(groups, seams, least), least)
        if any(shifts) and (freedom is Freedom.FULL or not will_do):
            drawing = parted(drawing, axis, [seam.at for seam in seams[1:-1]], shifts)
            seams = _opened(seams, shifts)
        return drawing, Row(groups, axis, _borders(groups, seams, least), titles)

    for wider in _ever_wider(seams, drawing, spans, axis):
        borders = _borders(groups, wider, least)
        if _fit(borders, least):
            return drawing, Row(groups, axis, borders, titles)
    borders = _borders(groups, seams, least)
    return drawing, Row(groups, axis, borders, shaped(_widths(borders), held=True))


def _ever_wider(
    seams: list[Seam], drawing: Drawing, spans: Sequence[Span], axis: int
) -> Iterator[list[Seam]]:
    """The seams; then those that take no heed of labels; and then of lines."""
    yield seams
    unlabelled = (
        replace(route, label=None, source_label=None, target_label=None) for route in drawing.routes
    )
    for routes in (tuple(unlabelled), ()):
        inner = find_seams(replace(drawing, routes=routes), spans, axis, held=True)[1:-1]
        yield [seams[0], *inner, seams[-1]]


def _opened(seams: Sequence[Seam], shifts: Sequence[float]) -> list[Seam]:
    """The seams once what lies between them has been moved."""
    found = []
    for seam, (before, after) in zip(seams, pairwise([shifts[0], *shifts, shifts[-1]])):
        low, high = seam.low + before, seam.high + after
        found.append(Seam((low + high) / 2, low, high))
    return found


def _fit(borders: Sequence[float], least: Sequence[float]) -> bool:
    return all(width >= size - NOISE for width, size in zip(_widths(borders), least))


def _widths(borders: Sequence[float]) -> list[float]:
    return [high - low for low, high in pairwise(borders)]


def _length(title: Label | None, axis: int) -> float:
    """How wide a band must be for its title."""
    if not title:
        return 0
    return (title.height if axis else title.width) + 2 * TITLE_INSET[0]


def _shifts(groups: Sequence[Group], seams: Sequence[Seam], least: Sequence[float]) -> list[float]:
    """How far to move what each band holds, so that it lies in the middle of enough room."""
    shifts: list[float] = []
    around = pairwise(seams)
    border = 0.0
    for group, size in zip(groups, least):
        if not group.members:
            border += size
            continue
        before, after = next(around)
        start = min(before.high, (before.low + before.high) / 2)
        end = max(after.low, (after.low + after.high) / 2)
        spare = max(size - (end - start), 0) / 2
        if not shifts:
            border = start - spare
        shifts.append(ceil(border + spare - start - NOISE))
        border = end + shifts[-1] + spare
    return shifts


def _borders(groups: Sequence[Group], seams: Sequence[Seam], least: Sequence[float]) -> list[float]:
    """Each in the middle of its seam, or as far from there as the `least` widths ask."""
    plays: list[Span] = [(s.low, s.high) if s.low <= s.high else (s.at, s.at) for s in seams]
    plays[0], plays[-1] = (-inf, seams[0].at), (seams[-1].at, inf)
    # The two borders of an empty band share a seam.
    places = [0]
    for group in groups:
        places.append(places[-1] + 1 if group.members else places[-1])
    if not places[-1]:
        plays[0] = (-inf, inf)
    borders = [seams[k].at for k in places]
    for k, size in enumerate(least):
        borders[k + 1] = clamp(max(borders[k + 1], borders[k] + size), *plays[places[k + 1]])
    for k, size in reversed(list(enumerate(least))):
        borders[k] = clamp(min(borders[k], borders[k + 1] - size), *plays[places[k]])
    return borders
