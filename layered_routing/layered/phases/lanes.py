"""Keeps the lanes apart, where placement has only estimated the positions.

A *divider* is a variable that lies between the same two lanes in every row. It is no body, so edges
cross it as if it were not there. But nodes, dummy nodes and labels keep to their side of it.

Needs the order of the pins. Leaves the `dividers`, and the lane of each body and dummy node. The
constraints on the dividers hold only once the coordinates are assigned.
"""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ...model.style import BAND_LINE_GAP, BAND_PADDING
from ..constraints import LEFT, RIGHT, Variable, in_line, require, separate
from ..layout import Body, Layout, Pin, Row, Vertex


def add_dividers(layout: Layout) -> None:
    layering, lane_of = layout.layering, layout.lane_of
    if not (layering.dividers and layout.aligning):
        return
    layout.dividers = [Variable(x) for x in layering.dividers]
    for k, names in enumerate(layering.lanes):
        lane_of.update((layout.vertices[name], k) for name in names)
    for compound, names in zip(layout.compounds, layout.graph.hierarchy.nodes):
        lane_of.update(dict.fromkeys(compound.borders.values(), lane_of[layout.vertices[names[0]]]))
    for left, right in pairwise(layout.dividers):
        separate(left, right, 0)
    for row in layout.rows:
        before: Body | Pin | None = None
        for item in _assigned(row, layout):
            if before is None or lane_of[before] != lane_of[item]:
                _keep_to_lane(item, LEFT, layout)
                if before:
                    _keep_to_lane(before, RIGHT, layout)
            before = item
        if before:
            _keep_to_lane(before, RIGHT, layout)


def columns(layout: Layout) -> list[list[Vertex]]:
    """For each lane, the nodes that should stand in one column: those that have it to themselves.

    One that continues a branch of its lane stays in line with that instead.
    """
    lane_of = layout.lane_of
    crowd = Counter((lane_of[vertex], vertex.row) for vertex in layout.vertices.values())
    neighbours: dict[Vertex, set[Vertex]] = defaultdict(set)
    for edge in layout.edges:
        a, b = layout.vertices.get(edge.source), layout.vertices.get(edge.target)
        if a and b and a is not b and lane_of[a] == lane_of[b]:
            neighbours[a].add(b)
            neighbours[b].add(a)
    found: list[list[Vertex]] = [[] for _ in layout.layering.lanes]
    for vertex in layout.vertices.values():
        lane = lane_of[vertex]
        branches = [other for other in neighbours[vertex] if crowd[lane, other.row] > 1]
        if crowd[lane, vertex.row] == 1 and len(branches) != 1:
            found[lane].append(vertex)
    return found


def hold_columns(layout: Layout) -> None:
    """The nodes that have come to stand in a column stay so, whatever else is lined up."""
    for vertices in columns(layout) if layout.dividers else ():
        first_at: dict[float, Vertex] = {}
        for vertex in vertices:
            if (first := first_at.setdefault(vertex.x, vertex)) is not vertex:
                require(in_line(first, vertex))


def _assigned(row: Row, layout: Layout) -> Iterator[Body | Pin]:
    """A row from left to right. Each pin gets the lane in which placement meant it to lie."""
    lane_of, dividers = layout.lane_of, layout.layering.dividers
    lane = 0
    for corridor in row.corridors:
        last = lane_of[corridor.right] if corridor.right else len(dividers)
        for pin in corridor.pins:
            wanted = lane_of[pin.flank.vertex] if pin.flank else bisect(dividers, pin.wish)
            lane = lane_of[pin] = min(max(wanted, lane), last)
            yield pin
        if corridor.right:
            lane = last
            yield corridor.right


def _keep_to_lane(item: Body | Pin, way: int, layout: Layout) -> None:
    """Keep the outermost item of a lane from the divider on one side, if there is one."""
    if isinstance(item, Pin):
        gap = item.reach_toward(way) + BAND_LINE_GAP
    else:
        gap = way * (item.reach(way) - item.x) + BAND_PADDING
    lane = layout.lane_of[item]
    if way == LEFT and lane > 0:
        separate(layout.dividers[lane - 1], item, gap)
    elif way == RIGHT and lane < len(layout.dividers):
        separate(item, layout.dividers[lane], gap)
