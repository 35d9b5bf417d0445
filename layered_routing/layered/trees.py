"""Centring parents over their children, as a part of alignment."""

from collections import defaultdict
from collections.abc import Container
from math import inf
from typing import NamedTuple

from ..geometry import clamp
from ..model.outline import is_diamond
from .constraints import in_line, require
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
    """Those of the subtrees that hang from the drawing, up or down. Children come first."""
    forks = []
    for way in (DOWN, UP) if layout.options.buses is not False else ():
        roots: set[Body | None] = set()
        ported: dict[Body | None, list[Pin]] = defaultdict(list)
        for row in layout.rows[::-way]:
            for side in row.sides:
                ported[side.left] += (pin for pin in side.pins if pin.linked(way))
            for vertex in row.vertices:
                partings = [_parting(port, way) for port in ported[vertex]]
                ends = [end for pin in partings for end in pin.linked(way)]
                if all(_only_child(end, way) in roots for end in ends):
                    roots.add(vertex)
                    free = len(ported[vertex]) == 1 or all(port.free for port in ported[vertex])
                    if len(ends) > 1 and free and not is_diamond(vertex.node):
                        forks.append(Fork(vertex, ported[vertex], partings, ends))
    return forks


def centre_forks(layout: Layout, forks: list[Fork]) -> None:
    """Put each parent over the middle of its children, however wide that makes the drawing."""
    for vertex in layout.vertices.values():
        vertex.low, vertex.high = -inf, inf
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


def centre_parents(layout: Layout, done: Container[Vertex]) -> None:
    """Put each parent of an even number of children, who have no other, between the middle two."""
    for vertex in (v for row in reversed(layout.rows) for v in row.vertices if v not in done):
        ports = [pin for side in vertex.sides.get(DOWN, ()) for pin in side.pins]
        ends = sorted((end for port in ports for end in port.linked(DOWN)), key=lambda end: end.x)
        only = all(end.free and len(end.stretch.pins) == len(end.linked(UP)) == 1 for end in ends)
        if ends and only and len(ends) % 2 == 0 and not is_diamond(vertex.node):
            left, right = (end.centre for end in ends[len(ends) // 2 - 1 :][:2])
            half = (right.x - left.x) / 2
            require(in_line(left, vertex, half) + in_line(vertex, right, half))


def _parting(port: Pin, way: int) -> Pin:
    """A trunk may pass the rows of borders before it branches."""
    pin = port
    while len(onward := pin.linked(way)) == 1 and onward[0].linked(-way) == [pin]:
        if (pin := onward[0]).stretch.row.vertices:
            return port
    return pin if pin.linked(way)[1:] else port


def _only_child(pin: Pin, way: int) -> Body | None:
    """The node of the next layer that a segment leads to, if no other edge meets that side."""
    while not (row := pin.stretch.row).vertices and len(onward := pin.linked(way)) == 1:
        if (pin := onward[0]).stretch.row is row:
            return None
    alone = len(pin.stretch.pins) == len(pin.linked(-way)) == 1
    return pin.stretch.left if alone and not pin.stretch.is_corridor else None
