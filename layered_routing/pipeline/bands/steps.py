"""What the bands ask of the placement, and their boxes in the finished drawing."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from math import ceil, inf
from typing import NamedTuple

from ...errors import warn
from ...geometry import NOISE, Frame, clamp
from ...geometry.text import FONT_SIZE
from ...model.drawing import Band, Drawing, bounds
from ...model.graph import Label
from ...model.hierarchy import ROOT
from ...model.pool import Group, Pool
from ...model.problem import LaidOut, Problem, Unplaced
from ...model.settings import Stated
from ...model.style import BAND_PADDING, TITLE_INSET
from ...support.values import shown
from .parting import parted
from .seams import Seam, Span, find_seams, spans_of
from .titles import shaped_titles

# The width of a band that holds nothing.
_EMPTY = 48


class _Row(NamedTuple):
    """The lanes or the stages in their order along an axis of the page, and their borders."""

    groups: Sequence[Group]
    axis: int
    borders: list[float]
    titles: list[Label | None]


def with_wishes(problem: Problem, pool: Pool) -> Problem:
    """With the bands among the wishes. An empty band needs no place until the end."""
    start, graph = problem.start, problem.graph
    if isinstance(start, LaidOut) and pool.lanes and not problem.stated.get("keep_nodes"):
        return replace(problem, revise=partial(_held_if_need_be, problem, pool.lanes))
    if not isinstance(start, Unplaced):
        return problem

    def item(name: Hashable) -> Hashable:
        """Where each cluster has layers of its own, the outermost stands for what it holds."""
        holder = graph.hierarchy.holder(name)
        if start.fittings is None or holder == ROOT:
            return name
        *_, outermost = graph.hierarchy.around(holder)
        return graph.clusters[outermost].id

    def filled(groups: Sequence[Group]) -> list[list[Hashable]]:
        return [[*dict.fromkeys(map(item, group.members))] for group in groups if group.members]

    wishes = start.wishes._replace(lanes=filled(pool.lanes))
    if pool.stages:
        # A host's stages within a cluster still hold.
        inner = [names for names in wishes.stages if graph.hierarchy.holder(names[0]) != ROOT]
        wishes = wishes._replace(stages=[*filled(pool.stages), *inner], layers=None)
    return replace(problem, start=start._replace(wishes=wishes))


def _held_if_need_be(problem: Problem, lanes: Sequence[Group], drawing: Drawing) -> Problem | None:
    """Unless the nodes are kept, a cluster may grow into the next lane to make room for a label."""
    if drawing.clusters and _overlap(_sorted_spans(drawing, lanes, _across(drawing))):
        return replace(problem, stated=problem.stated | Stated(keep_nodes=True))
    return None


def framed(drawing: Drawing, problem: Problem, pool: Pool, keep_nodes: bool) -> Drawing:
    """The drawing in its bands. Nodes that the caller placed move only along the flow, if at all."""
    frame, across = Frame(drawing.direction), _across(drawing)
    ours = isinstance(problem.start, Unplaced)
    pinned = any(route.via for route in drawing.routes)
    font_size = problem.looks.fontsize or FONT_SIZE
    lanes = stages = None
    if groups := _in_page_order(drawing, pool.lanes, across, "lanes"):
        held = pinned or not ours
        drawing, lanes = _divided(drawing, groups, across, font_size, pool.turns_titles, held)
    if groups := _in_page_order(drawing, pool.stages[:: frame.sign], 1 - across, "stages"):
        held = pinned or (keep_nodes and not ours)
        drawing, stages = _divided(drawing, groups, 1 - across, font_size, False, held)
    return replace(
        drawing,
        lanes=_bands(drawing, lanes, stages) if lanes else (),
        stages=_bands(drawing, stages, lanes)[:: frame.sign] if stages else (),
    )


def _in_page_order(drawing: Drawing, groups: Sequence[Group], axis: int, kind: str) -> list[Group]:
    """The groups as their nodes lie, which a caller's positions decide; none if they interleave."""
    spans = _sorted_spans(drawing, groups, axis)
    if pair := _overlap(spans):
        names = ["the rest" if groups[k].id is None else shown(groups[k].id) for k in pair]
        warn(
            f"the {kind} are left out, since the graph has its own positions, in which no "
            f"straight line parts {names[0]} from {names[1]}"
        )
        return []
    filled = (groups[k] for _, k in spans)
    return [next(filled) if group.members else group for group in groups]


def _across(drawing: Drawing) -> int:
    return 1 if Frame(drawing.direction).transposed else 0


def _sorted_spans(drawing: Drawing, groups: Sequence[Group], axis: int) -> list[tuple[Span, int]]:
    """Those of the groups that have members, each with the group's index."""
    filled = [k for k, group in enumerate(groups) if group.members]
    return sorted(zip(spans_of(drawing, [groups[k].members for k in filled], axis), filled))


def _overlap(spans: Sequence[tuple[Span, int]]) -> tuple[int, int] | None:
    for ((_, end), first), ((start, _), second) in pairwise(spans):
        if start < end - NOISE:
            return first, second
    return None


def _divided(
    drawing: Drawing, groups: list[Group], axis: int, font_size: float, may_turn: bool, held: bool
) -> tuple[Drawing, _Row]:
    """The drawing with room for the bands, unless it is `held`, and the borders between them."""
    filled = [group.members for group in groups if group.members]

    def seams_of(drawing: Drawing) -> list[Seam]:
        return find_seams(drawing, spans_of(drawing, filled, axis), axis, held)

    seams = seams_of(drawing)
    sizes = [0 if group.members else _EMPTY for group in groups]
    widths = [b - a for a, b in pairwise(_borders(groups, seams, sizes))]
    if held:
        # The first band and the last can still grow outward.
        widths[0], widths[-1] = max(widths[0], 3 * _EMPTY), max(widths[-1], 3 * _EMPTY)
    titles = shaped_titles(
        groups, widths, font_size, upright=axis == 0, may_turn=may_turn, held=held
    )
    least = [max(size, _length(title, axis)) for size, title in zip(sizes, titles)]
    if not held and any(shifts := _shifts(groups, seams, least)):
        drawing = parted(drawing, axis, [seam.at for seam in seams[1:-1]], shifts)
        seams = seams_of(drawing)
    return drawing, _Row(groups, axis, _borders(groups, seams, least), titles)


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


def _bands(drawing: Drawing, row: _Row, other: _Row | None) -> tuple[Band, ...]:
    """All as long as the `other` row is wide, or as the drawing. The headings lie before that."""
    upright = row.axis == 0
    if other:
        start, end = other.borders[0], other.borders[-1]
    else:
        whole = bounds(drawing).grown(BAND_PADDING)
        start, end = (whole.top, whole.bottom) if upright else (whole.left, whole.right)
    if upright:
        depths = [title.height + 2 * TITLE_INSET[1] for title in row.titles if title]
    else:
        depths = [title.width + 2 * TITLE_INSET[0] for title in row.titles if title]
    heading = max(depths, default=0)
    start -= heading
    bands = []
    for group, (low, high), title in zip(row.groups, pairwise(row.borders), row.titles):
        if upright:
            box, strip = (low, start, high - low, end - start), (high - low, heading)
        else:
            box, strip = (start, low, end - start, high - low), (heading, high - low)
        if title:
            title = replace(title, x=(strip[0] - title.width) / 2, y=(strip[1] - title.height) / 2)
        bands.append(Band(group.id, *box, tuple(group.members), upright, heading, title))
    return tuple(bands)
