"""Draws loops with free ends at the left or right side of their node, with their labels.

Needs the corridors, and the flat edges, which have the first claim on a side. Leaves `lines` for
the loops, and widens the extent of their vertices. A loop that finds no room stays pending.
"""

from collections import defaultdict
from math import inf

from ...model.anchors import arrows_of, usable
from ...model.graph import Edge
from ...model.style import LOOP_REACH
from ..constraints import LEFT, RIGHT
from ..distances import breadth
from ..layout import Border, Layout, Line, Offset, Vertex

_LOOP_HEIGHT = 16
_LEAST_GAP = 6


def draw_self_loops(layout: Layout) -> None:
    loops: dict[Vertex, list[tuple[int, Edge]]] = defaultdict(list)
    for e, edge in layout.pending.items():
        free = edge.source_port is None and edge.target_port is None
        if free and edge.source == edge.target and edge.source in layout.vertices:
            loops[layout.vertices[edge.source]].append((e, edge))
    # Above a node reads better than below it.
    ways = (LEFT, RIGHT) if layout.frame.transposed else (RIGHT, LEFT)
    for vertex, waiting in loops.items():
        for way in (way for way in ways if way not in vertex.busy):
            for count in range(min(len(waiting), int(vertex.box.height)), 0, -1):
                if _draw(vertex, way, dict(waiting[:count]), layout):
                    del waiting[:count]
                    break
    for row in dict.fromkeys(vertex.row for vertex in loops):
        row.measure()


def _room(vertex: Vertex, way: int, layout: Layout) -> float:
    """A cluster's border gives way as far as the first vertex beyond it."""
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


def _draw(vertex: Vertex, way: int, edges: dict[int, Edge], layout: Layout) -> bool:
    """Loops one below the other on one side, for all of `edges` or for none."""
    gap, row, room = layout.options.label_gap, vertex.row, _room(vertex, way, layout)
    arrows = [arrow for edge in edges.values() for arrow in arrows_of(edge)]
    fair = max(LOOP_REACH, *(arrow.length + _LEAST_GAP for arrow in arrows))
    reach = min(fair, room - _LEAST_GAP)
    low, high = usable(vertex.node, vertex.box.top, vertex.box.bottom)
    share, least = (high - low) / len(edges), max(map(breadth, arrows))
    if reach < fair / 2 or share < (2 * least if len(edges) > 1 else 0.8 * least):
        return False
    half = min(_LOOP_HEIGHT, max(share / 2, min(least, share))) / 2 if len(edges) > 1 else 0
    half = half or min(_LOOP_HEIGHT, max(0.6 * share, min(least, share))) / 2

    lines, widest, top, bottom = {}, 0.0, row.top, row.bottom
    for k, (e, edge) in enumerate(edges.items()):
        y, label = low + share * (k + 0.5), None
        if size := layout.label_size(edge):
            # A label that is higher than its share sticks out at the nearer end of the side.
            excess = max(size[1] + gap - share, 0) / 2 if len(edges) > 1 else 0
            if excess and 0 < k < len(edges) - 1:
                return False
            middle = y + (excess if k else -excess)
            top, bottom = min(top, middle - size[1] / 2), max(bottom, middle + size[1] / 2)
            widest = max(widest, gap + size[0])
            label = Offset(vertex, way, reach + gap + size[0] / 2), middle
        side, tip = Offset(vertex, way), Offset(vertex, way, reach)
        points = [(side, y + half), (tip, y + half), (tip, y - half), (side, y - half)]
        lines[e] = Line(row, points, label)
    higher = top < row.top or bottom > row.bottom
    if reach + widest + _LEAST_GAP > room or (higher and layout.options.keep_nodes):
        return False

    for e, line in lines.items():
        layout.lines[e] = line
        del layout.pending[e]
    row.top, row.bottom = top, bottom
    end = vertex.side(way) + way * (reach + widest)
    vertex.extent = vertex.extent._replace(**{"right" if way == RIGHT else "left": end})
    vertex.solid = vertex.solid._replace(left=vertex.extent.left, right=vertex.extent.right)
    vertex.busy.add(way)
    return True
