"""Centring parents over their children, as a part of alignment."""

from math import inf

from ..model.outline import is_diamond
from .constraints import in_line, require
from .layout import DOWN, UP, Layout, Pin
from .phases.straightening import line_up

# A shorter step between a trunk and a branch would look like a slip.
_NEARLY = 16
# A parent may have to push whole subtrees aside.
_MOST_MOVED = 2000


def find_forks(layout: Layout) -> dict[Pin, int]:
    """The ports whose branches lead to nodes with no other edge on that side, each with its way.

    Children come first, so that their parent finds them in their places.
    """
    forks = {}
    for way in (DOWN, UP) if layout.options.buses is not False else ():
        for side in (side for row in layout.rows[::-way] for side in row.sides):
            branches = side.pins[0].linked(way) if len(side.pins) == 1 else []
            if len(branches) > 1 and all(_ends_alone(pin, way) for pin in branches):
                forks[side.pins[0]] = way
    return forks


def centre_forks(layout: Layout, forks: dict[Pin, int]) -> None:
    """Put each over the middle of its trunk, however wide that makes the drawing."""
    for vertex in layout.vertices.values():
        vertex.low, vertex.high = -inf, inf
    for port, way in forks.items():
        first, *inner, last = sorted(port.linked(way), key=lambda end: end.x)
        middle = (first.x + last.x) / 2
        # A branch that is nearly in line with the trunk goes on from it.
        onward = next((end for end in inner if abs(end.x - middle) < _NEARLY), None)
        half = last.x - middle + (abs(onward.x - middle) if onward else 0)
        centre = onward or port
        require(in_line(first, centre, half) + in_line(centre, last, half), _MOST_MOVED)
        if onward and require(in_line(port, onward), _MOST_MOVED):
            line_up(port, onward)


def centre_parents(layout: Layout, forks: dict[Pin, int]) -> None:
    """Put each parent of an even number of children, who have no other, between the middle two."""
    for vertex in (vertex for row in reversed(layout.rows) for vertex in row.vertices):
        ports = [p for side in vertex.sides.get(DOWN, ()) for p in side.pins if p not in forks]
        ends = sorted((end for port in ports for end in port.linked(DOWN)), key=lambda end: end.x)
        only = all(end.free and len(end.stretch.pins) == len(end.linked(UP)) == 1 for end in ends)
        if ends and only and len(ends) % 2 == 0 and not is_diamond(vertex.node):
            left, right = (end.centre for end in ends[len(ends) // 2 - 1 :][:2])
            half = (right.x - left.x) / 2
            require(in_line(left, vertex, half) + in_line(vertex, right, half))


def _ends_alone(pin: Pin, way: int) -> bool:
    """Whether a branch has the side of a node in the next layer to itself."""
    while not (row := pin.stretch.row).vertices and len(onward := pin.linked(way)) == 1:
        if (pin := onward[0]).stretch.row is row:
            return False
    return not pin.stretch.is_corridor and len(pin.stretch.pins) == len(pin.linked(-way)) == 1
