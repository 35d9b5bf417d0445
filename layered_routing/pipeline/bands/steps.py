"""What the bands ask of the placement, and their boxes in the finished drawing."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from ...errors import warn
from ...geometry import NOISE, Frame
from ...geometry.text import FONT_SIZE
from ...model.drawing import Band, Drawing, bounds
from ...model.hierarchy import ROOT
from ...model.pool import Group, Pool
from ...model.problem import LaidOut, Problem, Unplaced
from ...model.settings import Stated
from ...model.style import BAND_PADDING, TITLE_INSET
from ...stage.band_labels import with_labels_off_borders
from ...support.values import shown
from ..placed import Placed
from .borders import Freedom, Row, divided
from .seams import Span, spans_of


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


def can_be_parted(drawing: Drawing, pool: Pool) -> bool:
    """Whether straight lines part all the lanes, and all the stages."""
    across = _across(drawing)
    lanes = _sorted_spans(drawing, pool.lanes, across)
    stages = _sorted_spans(drawing, pool.stages, 1 - across)
    return not (_overlap(lanes) or _overlap(stages))


def framed(drawing: Drawing, problem: Problem, pool: Pool, placed: Placed) -> Drawing:
    """The drawing in its bands. It is opened where they need room, unless nodes are kept."""
    frame, across = Frame(drawing.direction), _across(drawing)
    if any(route.via for route in drawing.routes):
        freedom = Freedom.NONE
    elif isinstance(problem.start, Unplaced):
        is_edit = isinstance(placed.start, Drawing)
        freedom = Freedom.IF_NEED_BE if is_edit else Freedom.FULL
    else:
        freedom = Freedom.NONE if placed.settings.keep_nodes else Freedom.IF_NEED_BE
    font_size = problem.looks.fontsize or FONT_SIZE
    lanes = stages = None
    if groups := _in_page_order(drawing, pool.lanes, across, "lanes"):
        drawing, lanes = divided(drawing, groups, across, font_size, freedom, pool.turns_titles)
    if groups := _in_page_order(drawing, pool.stages[:: frame.sign], 1 - across, "stages"):
        drawing, stages = divided(drawing, groups, 1 - across, font_size, freedom)
    drawing = replace(
        drawing,
        lanes=_bands(drawing, lanes, stages) if lanes else (),
        stages=_bands(drawing, stages, lanes)[:: frame.sign] if stages else (),
    )
    return with_labels_off_borders(drawing, placed.graph, placed.settings)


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


def _bands(drawing: Drawing, row: Row, other: Row | None) -> tuple[Band, ...]:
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
