"""Regular structure, as a part of alignment: parents and joins are centred, and grids stay even."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from itertools import pairwise
from typing import NamedTuple

from ..geometry import clamp
from ..model.outline import is_diamond
from .constraints import LEFT, RIGHT, in_line, require
from .layout import DOWN, UP, Body, Layout, Pin, Vertex

# A shorter step between a trunk and a branch would look like a slip.
_NEARLY = 16
# A parent may have to push whole subtrees aside: so many variables, or its share of the total.
_MOST_MOVED, _MOST_MOVED_IN_ALL = 2000, 100_000


class Fork(NamedTuple):
    """A parent in a tree, its `ports` toward its children, and where its lines part for them."""

    parent: Vertex
    ports: list[Pin]
    partings: list[Pin]
    ends: list[Pin]


def find_forks(layout: Layout) -> list[Fork]:
    """The forks that are centred, those that lie within others first.

    They are the forks that have a join, those joins, and with buses the parents in the subtrees
    that hang from the drawing, up or down.
    """
    ported: dict[tuple[Body | None, int], list[Pin]] = defaultdict(list)
    for row in layout.rows:
        for side in row.sides:
            for pin in side.pins:
                ported[side.left, DOWN if pin.linked(DOWN) else UP].append(pin)

    def fork_at(vertex: Vertex, way: int) -> Fork:
        partings = [_parting(port, way) for port in ported[vertex, way]]
        ends = [end for pin in partings for end in pin.linked(way)]
        return Fork(vertex, ported[vertex, way], partings, ends)

    forks: list[Fork] = []
    for split, join, branches in _splits_and_joins(layout):
        pair = fork_at(split, DOWN), fork_at(join, UP)
        if all(len(fork.ends) == branches for fork in pair):
            forks += pair

    def forks_in_trees(way: int) -> Iterator[Fork]:
        roots: set[Body | None] = set()
        for vertex in (vertex for row in layout.rows[::-way] for vertex in row.vertices):
            fork = fork_at(vertex, way)
            if all(_only_child(end, way) in roots for end in fork.ends):
                roots.add(vertex)
                if fork.ends[1:] and _are_siblings(fork.ends, way) and not is_diamond(vertex.node):
                    yield fork

    if layout.settings.buses:
        forks += *forks_in_trees(DOWN), *forks_in_trees(UP)
    return [f for f in forks if len(f.ports) == 1 or all(port.free for port in f.ports)]


def _splits_and_joins(layout: Layout) -> Iterator[tuple[Vertex, Vertex, int]]:
    """The pairs of nodes between which some branches run that no other edge enters or leaves."""
    after: dict[Vertex, list[Vertex]] = defaultdict(list)
    entering: Counter[Vertex] = Counter()
    for chain in layout.chains:
        a, b = map(layout.vertices.get, (chain.edge.source, chain.edge.target))
        if a and b and a.row is not b.row:
            a, b = (a, b) if a.row.index < b.row.index else (b, a)
            after[a].append(b)
            entering[b] += 1
    # For a node, where the branch through it first meets another, unless it forks for good.
    meets: dict[Vertex, Vertex | None] = {}
    for row in reversed(layout.rows):
        for vertex in row.vertices:
            onward = after[vertex]
            ends = {meets[other] if entering[other] == 1 else None for other in onward}
            if len(onward) == 1:
                meets[vertex] = meets[onward[0]] if entering[onward[0]] == 1 else onward[0]
            elif len(ends) == 1 and (join := ends.pop()) and entering[join] == len(onward):
                meets[vertex] = meets[join]
                yield vertex, join, len(onward)
            else:
                meets[vertex] = None


def hold_grids(layout: Layout) -> None:
    """The leaves of a wrapped fan keep their columns, and all hang from their trunk alike."""
    for names in layout.layering.grids:
        leaves = [layout.vertices[name] for name in names if name in layout.vertices]
        for a, b in pairwise(leaves):
            require(in_line(a, b, b.x - a.x), _MOST_MOVED)
        if len({leaf.row for leaf in leaves}) < len(leaves):
            for leaf in leaves:
                leaf.busy |= {LEFT, RIGHT}


def centre_forks(forks: list[Fork]) -> None:
    """Put each parent over the middle of its children."""
    most = int(clamp(_MOST_MOVED_IN_ALL / len(forks), _MOST_MOVED / 50, _MOST_MOVED))
    for parent, ports, _, ends in forks:
        stem = parent if ports[1:] else ports[0]
        first, *inner, last = sorted((end.centre for end in ends), key=lambda end: end.x)
        middle = (first.x + last.x) / 2
        # A child that is nearly below its parent moves the outer ones to be exactly so.
        below = next((end for end in inner if abs(end.x - middle) < _NEARLY), None)
        half = last.x - middle + (abs(below.x - middle) if below else 0)
        centre = below or stem
        require(in_line(first, centre, half) + in_line(centre, last, half), most)
        if below:
            require(in_line(stem, below), most)


def centre_parents(layout: Layout, among: Container[Vertex]) -> None:
    """Put each parent of an even number of children, who have no other, between the middle two."""
    for vertex in (v for row in reversed(layout.rows) for v in row.vertices if v in among):
        ports = [pin for side in vertex.sides.get(DOWN, ()) for pin in side.pins]
        ends = sorted((end for port in ports for end in port.linked(DOWN)), key=lambda end: end.x)
        if len(ends) % 2 or is_diamond(vertex.node) or not _are_siblings(ends, DOWN):
            continue
        if all(end.free or end.stretch.is_corridor for end in ends):
            left, right = (end.centre for end in ends[len(ends) // 2 - 1 :][:2])
            half = (right.x - left.x) / 2
            require(in_line(left, vertex, half) + in_line(vertex, right, half))


def _are_siblings(ends: list[Pin], way: int) -> bool:
    """Whether each line leads to a node of its own, and all of those lie in one layer."""
    children = {child for end in ends if isinstance(child := _only_child(end, way), Vertex)}
    return len(children) == len(ends) and len({child.row for child in children}) == 1


def _parting(port: Pin, way: int) -> Pin:
    """Where the lines from a port part. A trunk may pass some rows before it branches."""
    pin = _far_end(port, way)
    return pin if pin.stretch.is_corridor and pin.linked(way)[1:] else port


def _only_child(pin: Pin, way: int) -> Body | None:
    """The node that a line leads to, if no other edge meets the line or that side of the node."""
    if pin.stretch.is_corridor and len(pin.linked(-way)) == 1:
        pin = _far_end(pin, way)
    alone = len(pin.stretch.pins) == len(pin.linked(-way)) == 1
    return pin.stretch.left if alone and not pin.stretch.is_corridor else None


def _far_end(pin: Pin, way: int) -> Pin:
    """The last pin of a line before it branches, joins another or turns back."""
    while len(onward := pin.linked(way)) == 1 and onward[0].linked(-way) == [pin]:
        pin = onward[0]
    return pin
