"""Room for edge labels.

A gap between layers that holds labels gets a row of its own. Every edge that crosses the gap has a
lane there, and a labelled lane is as wide as its label, so a label can cover nothing.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import inf

from ..geometry import Box, Frame
from ..model.graph import Label
from ..model.style import LABEL_GAP, STUB
from .grid import Course, Row, Slot, Visit


def add_label_rows(
    courses: Sequence[Course], layers: list[Row], frame: Frame, keep: bool
) -> list[Row]:
    """All rows in order. If nodes must `keep` their places, a label may find no gap to fit in."""
    room = {a.rank + 1: b.top - a.bottom - 2 * STUB for a, b in (pairwise(layers) if keep else ())}
    bands: dict[int, Row] = {}
    chosen: dict[Course, int] = {}
    for course in sorted(courses, key=lambda course: len(course.visits)):
        if isinstance(course.edge.label, Label):
            height = frame.size_inward(course.edge.label)[1]
            options = [
                (
                    start[1] != end[1],
                    _rank(start) not in bands,
                    abs(2 * k + 2 - len(course.visits)),
                    k,
                )
                for k, (start, end) in enumerate(pairwise(course.visits))
                if room.get(_rank(start), inf) >= height
            ]
            if options:
                chosen[course] = min(options)[-1]
                rank = _rank(course.visits[chosen[course]])
                if rank not in bands:
                    bands[rank] = row = Row(rank, 0, 0, [])
                    row.gaps.append(Slot(row, -inf, inf, is_gap=True))
                bands[rank].bottom = max(bands[rank].bottom, height)

    for course in courses if bands else ():
        visits = course.visits[:1]
        for k, (start, end) in enumerate(pairwise(course.visits)):
            carries, u_turn = chosen.get(course) == k, start[1] != end[1]
            if _rank(start) in bands and (carries or not u_turn):
                slot = bands[_rank(start)].gaps[0]
                visits.append((slot.add(start[0].x), start[1]))
                if carries:
                    course.labelled = visits[-1][0]
                if u_turn:
                    visits.append((slot.add(end[0].x), end[1]))
            visits.append(end)
        course.visits = visits
    return sorted([*layers, *bands.values()], key=lambda row: row.rank)


def _rank(visit: Visit) -> int:
    """The rank of the label row in the gap that an edge enters after this visit."""
    return visit[0].slot.row.rank + visit[1]


def choose_sides(courses: Sequence[Course], rows: Sequence[Row], frame: Frame) -> None:
    """Aim each lane of a label row at its neighbour, and put each label on the roomier side."""
    widths = {
        course.labelled: frame.size_inward(course.edge.label)[0] + LABEL_GAP
        for course in courses
        if course.labelled and isinstance(course.edge.label, Label)
    }
    for row in (row for row in rows if not row.sites):
        stops = row.gaps[0].stops
        for stop in stops:
            outside = [
                other for side in stop.links[::-1] for other in side if other.slot.row is not row
            ]
            stop.x = outside[0].x
        for stop, x in zip(stops, sorted(stop.x for stop in stops)):
            stop.x = x
        taken = -inf
        for k, stop in enumerate(stops):
            if stop in widths:
                need = widths[stop] + 2 * LABEL_GAP
                left = min(stop.x - taken, need)
                right = min(stops[k + 1].x - stop.x, need) if k + 1 < len(stops) else need
                stop.reach = (widths[stop], 0) if left > right else (0, widths[stop])
            taken = stop.x + stop.reach[1]


def label_box(course: Course, frame: Frame) -> Box | None:
    """Where the label of a finished course lies, if it has a place in a row."""
    stop, label = course.labelled, course.edge.label
    if stop is None or not isinstance(label, Label):
        return None
    width, height = frame.size_inward(label)
    row = stop.slot.row
    left = stop.x + LABEL_GAP if stop.reach[1] else stop.x - stop.reach[0]
    top = row.shift + (row.bottom - height) / 2
    return Box(left, top, left + width, top + height)
