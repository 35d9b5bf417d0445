"""Equal subgraphs, which alignment draws alike.

Colour refinement tells which nodes play the same part in the drawing. Those that are not unique
fall into connected *units*, and units with the same nodes and edges in the same order are *copies*.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator
from itertools import pairwise

from .constraints import in_line, require
from .layout import Layout, Vertex

# Nodes that look the same this many edges far are taken to play the same part.
_ROUNDS = 5
_MOST_MOVED = 1000

Unit = list[Vertex]
"""Row by row, from left to right."""
Neighbours = dict[Vertex, list[tuple[int, Vertex]]]
"""For each vertex, the far ends of its edges: with 1 if they lie below it, and else with -1."""


def find_copies(layout: Layout) -> list[list[Unit]]:
    """Groups of copies, each with its middle one first. Mere chains are straight anyway."""
    near: Neighbours = {vertex: [] for row in layout.rows for vertex in row.vertices}
    for chain in layout.chains:
        a, b = map(layout.vertices.get, (chain.edge.source, chain.edge.target))
        if a and b and a.row is not b.row:
            way = 1 if a.row.index < b.row.index else -1
            near[a].append((way, b))
            near[b].append((-way, a))
    colours = _repeated_colours(near)
    place = {vertex: k for k, vertex in enumerate(near)}
    groups: dict[Hashable, list[Unit]] = defaultdict(list)
    for unit in _connected(colours, near):
        unit.sort(key=place.__getitem__)
        number = {vertex: k for k, vertex in enumerate(unit)}
        ends = [sorted(way * (number[u] + 1) for way, u in near[v] if u in number) for v in unit]
        branches = any(a * b > 0 for each in ends for a, b in pairwise(each))
        if branches:
            groups[tuple((colours[v], *each) for v, each in zip(unit, ends))].append(unit)
    return [[units.pop(len(units) // 2), *units] for units in groups.values() if len(units) > 1]


def _repeated_colours(near: Neighbours) -> dict[Vertex, int]:
    """The colours of the vertices that are not unique."""
    colour = {v: hash((round(v.extent.width), len(others))) for v, others in near.items()}
    repeated = list(near)
    for _ in range(_ROUNDS):
        colour |= {
            v: hash((colour[v], *sorted([way * colour[u] for way, u in near[v]]))) for v in repeated
        }
        count = Counter(colour[v] for v in repeated)
        repeated = [v for v in repeated if count[colour[v]] > 1]
    return {v: colour[v] for v in repeated}


def _connected(vertices: Collection[Vertex], near: Neighbours) -> Iterator[list[Vertex]]:
    waiting = set(vertices)
    for start in vertices:
        if start in waiting:
            waiting.remove(start)
            unit = [start]
            for vertex in unit:
                found = waiting.intersection(other for _, other in near[vertex])
                waiting -= found
                unit += found
            yield unit


def copy_shapes(groups: list[list[Unit]]) -> None:
    """Give each unit the shape of the first of its group, for good."""
    for units in groups:
        offsets = [vertex.x - units[0][0].x for vertex in units[0]]
        for first, *others in units:
            ties = (in_line(first, vertex, offset) for vertex, offset in zip(others, offsets[1:]))
            require([constraint for tie in ties for constraint in tie], _MOST_MOVED)
