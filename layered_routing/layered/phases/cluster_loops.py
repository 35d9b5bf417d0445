"""Draws the loops of a cluster outside its right border, beside its first layer, with their labels.

Needs the corridors. Leaves `lines` for the loops, and lets the border reach as far as they do.
Where the nodes cannot make room, the loops stay pending.
"""

from collections import defaultdict

from ...model.anchors import arrows_of
from ...model.style import ARROW, LINE_GAP, LOOP_REACH
from ..constraints import RIGHT
from ..layout import UP, Compound, Layout, Line, Offset

_LOOP_HEIGHT = 20


def draw_cluster_loops(layout: Layout) -> None:
    if not (layout.compounds and layout.aligning):
        return
    loops: dict[Compound, list[int]] = defaultdict(list)
    for e, edge in layout.pending.items():
        free = edge.source_port is None and edge.target_port is None
        if free and edge.source == edge.target and edge.source not in layout.vertices:
            loops[layout.compounds[layout.graph.hierarchy.index[edge.source]]].append(e)
    for compound, edges in loops.items():
        _stack(compound, edges, layout)
    for row in layout.rows if loops else ():
        row.measure()


def _stack(compound: Compound, edges: list[int], layout: Layout) -> None:
    border, gap = compound.borders[RIGHT], layout.settings.label_gap
    row = next(row for row in layout.rows[compound.caps[UP].index :] if row.vertices)
    sizes = [layout.label_size(layout.edges[e]) or (0, 0) for e in edges]
    share = max(_LOOP_HEIGHT, *(height for _, height in sizes)) + LINE_GAP + gap
    middle, half = (row.top + row.bottom) / 2, share * len(edges) / 2
    for k, (e, (width, _)) in enumerate(zip(edges, sizes)):
        reach = max(LOOP_REACH, *(arrow.length + ARROW for arrow in arrows_of(layout.edges[e])))
        y = middle - half + share * (k + 0.5)
        top, bottom = y - _LOOP_HEIGHT / 2, y + _LOOP_HEIGHT / 2
        side, tip = Offset(border), Offset(border, RIGHT, reach)
        label = Offset(border, RIGHT, reach + gap + width / 2), y
        layout.lines[e] = Line(row, [(side, bottom), (tip, bottom), (tip, top), (side, top)], label)
        del layout.pending[e]
        border.overhang = max(border.overhang, reach + gap + width)
    row.top, row.bottom = min(row.top, middle - half), max(row.bottom, middle + half)
