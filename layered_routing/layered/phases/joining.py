"""Joins like edges into one arrowhead, where a node has no room for them all: the last resort.

Needs the pending edges, and to know which flanks are busy. Leaves the joined edges with a common
free port, which their node has gained.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from ...model.anchors import Arrow, arrows_of, usable
from ...model.nets import at_port, with_port
from ..constraints import LEFT, RIGHT
from ..distances import breadth, flank_length
from ..layout import DOWN, UP, Layout, Vertex
from .crowding import can_grow, flank_is_open

# A node that would have to grow by more than this, and to over twice its size, has a bus instead.
_MOST_GROWTH = 80


class _End(NamedTuple):
    edge: int
    role: str
    arrow: Arrow


def join_like_edges(layout: Layout) -> None:
    if layout.options.sides != "all" or layout.options.separate_edges:
        return
    ends: dict[Vertex, dict[int, list[_End]]] = defaultdict(lambda: {UP: [], DOWN: []})
    for e, edge in layout.pending.items():
        a, b = layout.vertices.get(edge.source), layout.vertices.get(edge.target)
        if a and b and a.row is not b.row:
            way = DOWN if a.row.index < b.row.index else UP
            tail, head = arrows_of(edge)
            if edge.source_port is None:
                ends[a][way].append(_End(e, "source", tail))
            if edge.target_port is None:
                ends[b][-way].append(_End(e, "target", head))
    for vertex, sides in ends.items():
        if len(sides[UP]) + len(sides[DOWN]) < 2:
            continue
        low, high = usable(vertex.node, vertex.box.left, vertex.box.right)
        if can_grow(vertex, layout):
            high += max(high - low, _MOST_GROWTH)
        flanks = sum(flank_is_open(vertex, way, layout) for way in (LEFT, RIGHT))
        widest = max(breadth(end.arrow) for own in sides.values() for end in own)
        spare = flanks * (flank_length(vertex) // widest)
        excess = {way: _excess(own, high - low) for way, own in sides.items()}
        for way in sorted(excess, key=excess.__getitem__):
            if excess[way] > spare:
                _join(vertex, sides[way], layout)
            else:
                spare -= excess[way]


def _excess(ends: list[_End], room: float) -> int:
    """How many of the ends, the widest first, do not fit a side."""
    widths = sorted(breadth(end.arrow) for end in ends)
    return sum((room := room - width) < 0 for width in widths[: len(widths) * (len(widths) > 1)])


def _join(vertex: Vertex, ends: list[_End], layout: Layout) -> None:
    kinds: dict[Hashable, list[_End]] = defaultdict(list)
    twins: Counter[Hashable] = Counter()
    for end in ends:
        edge = layout.edges[end.edge]
        if getattr(edge, end.role + "_label") is None:
            look = end.role, edge.color, edge.style, edge.marks, end.arrow
            # Parallel edges on one line would pass for a single edge.
            twins[look, edge.source, edge.target] += 1
            kinds[look, twins[look, edge.source, edge.target]].append(end)
    for like in (like for like in kinds.values() if len(like) > 1):
        vertex.node, port = with_port(vertex.node, "out" if like[0].role == "source" else "in")
        layout.joined.add((vertex.node.id, port))
        for e, role, _ in like:
            layout.edges[e] = layout.pending[e] = at_port(layout.edges[e], role, port)
