"""Regular structure in alignment: forks and their joins are centred, and trees and grids held."""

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
    """A parent, its `ports` toward its children, and where its lines part for them."""

    parent: Vertex
    ports: list[Pin]
    partings: list[Pin]
    ends: list[Pin]


def find_forks(layout: Layout) -> list[Fork]:
    """The forks that have a join, and those joins. Those that lie within others come first."""
    forks: list[Fork] = []
    for split, join, branches in _splits_and_joins(layout):
        pair = _fork_at(split, DOWN), _fork_at(join, UP)
        if all(len(fork.ends) == branches for fork in pair):
            forks += pair
    return [fork for fork in forks if len(fork.ports) == 1 or all(pin.free for pin in fork.ports)]


def hold_trees(layout: Layout) -> list[Fork]:
    """With buses, parents stay over the middle of their children. Returns their forks."""
    forks = []
    for name, names in (
        layout.layering.trees.items()
        if layout.settings.buses and not layout.layering.anchors
        else ()
    ):
        parent, children = layout.vertices[name], [layout.vertices[child] for child in names]
        if len({child.row for child in children}) == 1 < len(children) and not is_diamond(
            parent.node
        ):
            for child in children:
                require(in_line(parent, child, child.origin - parent.origin))
            forks.append(_fork_at(parent, DOWN if parent.row.index < children[0].row.index else UP))
    return forks


def _fork_at(vertex: Vertex, way: int) -> Fork:
    ports = [pin for side in vertex.stretches for pin in side.pins if pin.linked(way)]
    partings = [_parting(port, way) for port in ports]
    return Fork(vertex, ports, partings, [end for pin in partings for end in pin.linked(way)])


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
            middle_two = ends[len(ends) // 2 - 1 : len(ends) // 2 + 1]
            left, right = (_far_end(end, DOWN).centre for end in middle_two)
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
