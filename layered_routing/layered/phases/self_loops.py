"""Draws loops with free ends at the left or right side of their node, with their labels.

Loops that the flanks do not hold go to the top or the bottom side. If there are too many even for
that, and the node cannot grow, labelled ones that look alike share a line, which is a blemish.

Needs the corridors, and the flat edges, which have the first claim on a side. Leaves `lines` for
the loops, and widens the extent of their vertices. A loop that finds no room stays pending.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import NamedTuple

from ...buses.ends import look, with_port
from ...geometry import hull
from ...model.anchors import arrows_of, breadth, usable
from ...model.drawing import LABEL_KINDS
from ...model.graph import Edge
from ...model.labels import berth
from ...model.style import LINE_GAP, LOOP_GAP, LOOP_REACH, PITCH
from ..constraints import LEFT, RIGHT
from ..layout import Border, Layout, Line, Offset, Vertex
from .crowding import can_grow

_LOOP_HEIGHT = 16
_LEAST_GAP = 6
# How far a stack of labels may reach past the loop that they belong to.
_OVERHANG = 14
_MOST_ON_A_SIDE = 32
# Loops that lie close above each other differ in reach by this much, or they would read as one.
_STAGGER = 6
# A corridor this wide holds a loop and some lines that pass it.
_AMPLE = 50
# The gap between an end label and its loop, and what keeps other lines clearly further off.
_AROUND_AN_END_LABEL = 10


class _Loop(NamedTuple):
    """A loop from `top` to `bottom` that stands out by `reach`, and its label's centre and size."""

    edge: int
    top: float
    bottom: float
    reach: float
    label: tuple[float, float] | None
    size: tuple[float, float]
    end_labels: tuple[tuple[float, float], ...] = ((0, 0), (0, 0))
    """The sizes of those below its source and above its target."""


LoopPlan = Callable[[Vertex, list[int], float, Layout], list[_Loop]]


def draw_self_loops(layout: Layout) -> None:
    loops: dict[Vertex, list[int]] = defaultdict(list)
    for e, edge in layout.pending.items():
        free = edge.source_port is None and edge.target_port is None
        if free and edge.source == edge.target and edge.source in layout.vertices:
            loops[layout.vertices[edge.source]].append(e)
    joins_loops = layout.settings.sides == "all" and not layout.settings.separate_edges
    degree = Counter(end for edge in layout.pending.values() for end in (edge.source, edge.target))
    for vertex, waiting in loops.items():
        # Above a node reads better than below it.
        ways = [LEFT, RIGHT] if layout.frame.transposed else [RIGHT, LEFT]
        ways = [way for way in ways if way not in vertex.busy]
        ways.sort(key=lambda way: -min(_room(vertex, way, layout), _AMPLE))
        elsewhere = _loops_across(vertex, degree[vertex.node.id] - 2 * len(waiting), layout)
        # Even a point has four sides, and so room for two loops.
        may_join = len(waiting) > 2 and joins_loops
        for k, way in enumerate(ways):
            drawn = _most(_stacked, vertex, way, waiting, layout)
            if len(drawn) == len(waiting) == len(ways[k:]) == 2 and any(map(_is_off_tip, drawn)):
                drawn = _most(_stacked, vertex, way, waiting[:1], layout)  # one on each flank
            if may_join and len(drawn) * len(ways[k:]) + elsewhere < len(waiting):
                joined = _most(_joined, vertex, way, _like(waiting, layout), layout)
                if len(joined) > max(len(drawn), 1):
                    drawn = joined
                    _share_ports(vertex, [loop.edge for loop in joined], layout)
            if drawn:
                _add(vertex, way, drawn, layout)
                waiting = [e for e in waiting if e in layout.pending]
    for row in dict.fromkeys(vertex.row for vertex in loops):
        row.measure()


def _is_off_tip(loop: _Loop) -> bool:
    """Whether a loop's label has had to move past its end, to make way for another."""
    return loop.label is not None and not loop.top <= loop.label[1] <= loop.bottom


def _loops_across(vertex: Vertex, others: int, layout: Layout) -> float:
    """How many loops fit the top or the bottom side, beside the ends of some `others` edges."""
    if can_grow(vertex, layout):
        return inf
    low, high = usable(vertex.node, vertex.box.left, vertex.box.right)
    return max(int((high - low) / PITCH) - others, 0) // 2


def _like(edges: list[int], layout: Layout) -> list[int]:
    """The largest group of loops that only their labels tell apart."""
    groups = defaultdict(list)
    for e in edges:
        edge = layout.edges[e]
        if edge.label and not (edge.source_label or edge.target_label):
            groups[look(edge)].append(e)
    return max(groups.values(), key=len, default=[])


def _room(vertex: Vertex, way: int, layout: Layout) -> float:
    """A cluster's border gives way, up to half way to the first vertex beyond it."""
    if layout.aligning:
        return inf
    corridor = vertex.corridors[way]
    if not isinstance(corridor.right if way == RIGHT else corridor.left, Border):
        beyond = corridor.right if way == RIGHT else corridor.left
        limit = beyond.reach(-way) if beyond else corridor.high if way == RIGHT else corridor.low
        return way * (limit - vertex.side(way))
    at = vertex.row.vertices.index(vertex) + way
    if 0 <= at < len(vertex.row.vertices):
        return way * (vertex.row.vertices[at].reach(-way) - vertex.side(way)) / 2
    return inf


def _most(
    plan: LoopPlan, vertex: Vertex, way: int, edges: list[int], layout: Layout
) -> list[_Loop]:
    """As many of the first `edges` as fit a side by this plan."""
    room, row = _room(vertex, way, layout) - _LEAST_GAP, vertex.row
    for count in range(min(len(edges), _MOST_ON_A_SIDE), 0, -1):
        arrows = [arrow for e in edges[:count] for arrow in arrows_of(layout.edges[e])]
        fair = max(LOOP_REACH, *(arrow.length + _LEAST_GAP for arrow in arrows))
        if room >= fair / 2 and (loops := plan(vertex, edges[:count], min(fair, room), layout)):
            width, top, bottom = _extent(loops)
            within = not layout.settings.keep_nodes or (row.top <= top and bottom <= row.bottom)
            if width <= room and within:
                return loops
    return []


def _stacked(vertex: Vertex, edges: list[int], reach: float, layout: Layout) -> list[_Loop]:
    """Loops one below the other, each with its label at its tip."""
    gap, alone = layout.settings.label_gap, len(edges) == 1
    end_labels = [_end_labels(layout.edges[e], layout) for e in edges]
    widest = max(width for sizes in end_labels for width, _ in sizes)
    if widest and not alone:
        return []  # between two loops, an end label could be either's
    reach = max(reach, widest / 2 + 2 * gap)
    low, high = usable(vertex.node, vertex.box.top, vertex.box.bottom)
    share = (high - low) / len(edges)
    least = max(
        breadth(arrow, layout.edges[e].width) for e in edges for arrow in arrows_of(layout.edges[e])
    )
    both_ends = max(
        sum(breadth(arrow, layout.edges[e].width) for arrow in arrows_of(layout.edges[e]))
        for e in edges
    )
    if share < (0.8 * least if alone else both_ends):
        return []
    half = min(_LOOP_HEIGHT, max((0.6 if alone else 0.5) * share, min(least, share))) / 2
    if not alone and share - least >= LOOP_GAP:
        half = min(half, (share - LOOP_GAP) / 2)
    loops = []
    for k, e in enumerate(edges):
        y, size, label = low + share * (k + 0.5), layout.label_size(layout.edges[e]), None
        tip = reach + _STAGGER if k % 2 and share - 2 * half <= LINE_GAP else reach
        if size:
            # A label that is higher than its share sticks out at the nearer end of the side.
            excess = 0 if alone else max(size[1] + gap - share, 0) / 2
            if excess and 0 < k < len(edges) - 1:
                return []
            if not alone and k in (0, len(edges) - 1) and not k % 2:
                # The next loop may reach further out, and so pass this label.
                upright = not layout.frame.transposed
                clear = berth(gap, own_upright=upright, other_upright=not upright)
                excess = max(excess, size[1] / 2 + clear + half - share)
            label = tip + gap + size[0] / 2, y + (excess if k else -excess)
            tip = label[0] if layout.edges[e].label_side == "on" else tip
        loops.append(_Loop(e, y - half, y + half, tip, label, size or (0, 0), end_labels[k]))
    return loops


def _end_labels(edge: Edge, layout: Layout) -> tuple[tuple[float, float], ...]:
    return tuple(layout.label_size(edge, kind) or (0, 0) for kind in LABEL_KINDS[1:])


def _joined(vertex: Vertex, edges: list[int], reach: float, layout: Layout) -> list[_Loop]:
    """One loop for all, with the labels as lines of a list: at its tip, or else along a leg."""
    gap, y = layout.settings.label_gap, vertex.box.center[1]
    low, high = usable(vertex.node, vertex.box.top, vertex.box.bottom)
    half = min(0.4 * (high - low), _LOOP_HEIGHT)
    sizes = [layout.label_size(layout.edges[e]) or (0, 0) for e in edges]
    along = not layout.frame.transposed
    length = sum(height if along else width for width, height in sizes)
    if along and length / 2 - min(sizes[0][1], sizes[-1][1]) > half + _OVERHANG - gap:
        return []
    at, loops = y - length / 2 if along else gap, []
    for e, (width, height) in zip(edges, sizes):
        if along:
            label = reach + gap + width / 2, at + height / 2
        else:
            label, reach = (at + width / 2, y + half + gap + height / 2), max(reach, length + gap)
        loops.append(_Loop(e, y - half, y + half, reach, label, (width, height)))
        at += height if along else width
    return loops


def _extent(loops: list[_Loop]) -> tuple[float, float, float]:
    """How far the loops and their labels stand out, and their top and bottom."""
    width, top, bottom = max(loop.reach for loop in loops), loops[0].top, loops[-1].bottom
    for loop in loops:
        (tail_width, tail_height), (head_width, head_height) = loop.end_labels
        if tail_width:
            width = max(width, tail_width + _AROUND_AN_END_LABEL)
            bottom = max(bottom, loop.bottom + tail_height + _AROUND_AN_END_LABEL)
        if head_width:
            width = max(width, head_width + _AROUND_AN_END_LABEL)
            top = min(top, loop.top - head_height - _AROUND_AN_END_LABEL)
        if loop.label:
            (x, y), (half_width, half_height) = loop.label, (length / 2 for length in loop.size)
            # A label that lies above or below its loop keeps other lines that much further off.
            away = max(loop.top - y - half_height, y - half_height - loop.bottom, 0)
            width = max(width, x + half_width + away)
            top, bottom = min(top, y - half_height - away), max(bottom, y + half_height + away)
    return width, top, bottom


def _share_ports(vertex: Vertex, edges: list[int], layout: Layout) -> None:
    vertex.node, out = with_port(vertex.node, "out")
    vertex.node, into = with_port(vertex.node, "in")
    for e in edges:
        layout.edges[e] = replace(layout.edges[e], source_port=out, target_port=into)


def _add(vertex: Vertex, way: int, loops: list[_Loop], layout: Layout) -> None:
    row, side = vertex.row, Offset(vertex, way)
    for e, top, bottom, reach, label, *_ in loops:
        tip = Offset(vertex, way, reach)
        points = [(side, bottom), (tip, bottom), (tip, top), (side, top)]
        layout.lines[e] = Line(row, points, label and (Offset(vertex, way, label[0]), label[1]))
        del layout.pending[e]
    width, top, bottom = _extent(loops)
    row.top, row.bottom = min(row.top, top), max(row.bottom, bottom)
    end = vertex.side(way) + way * width
    vertex.extent = vertex.extent._replace(**{"right" if way == RIGHT else "left": end})
    vertex.extent = hull([vertex.extent, vertex.box._replace(top=top, bottom=bottom)])
    vertex.solid = vertex.solid._replace(left=vertex.extent.left, right=vertex.extent.right)
    vertex.busy.add(way)
