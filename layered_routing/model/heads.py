"""Where the arrowheads of a route lie."""

from collections.abc import Iterator, Sequence
from math import dist

from ..geometry import NOISE, Box, Point
from .anchors import Arrow, stems_for


def heading(points: Sequence[Point], end: int) -> Point:
    """The unit step from a route's source (`end` 0) or target (1) into the route."""
    x, y = points[-1] if end else points[0]
    for u, v in reversed(points) if end else points:
        if abs(u - x) > abs(v - y) + NOISE:
            return (1 if u > x else -1), 0
        if abs(v - y) > NOISE:
            return 0, (1 if v > y else -1)
    return 0, 1


def head_box(points: Sequence[Point], end: int, arrow: Arrow) -> Box:
    """The room of the arrowhead at one end, with its tip on the route's end.

    >>> head_box([(0, 0), (0, 30)], 1, Arrow(8, 6))
    Box(left=-3.0, top=22, right=3.0, bottom=30)
    """
    x, y = points[-1] if end else points[0]
    dx, dy = heading(points, end)
    length, width = arrow
    if dx:
        left = x if dx > 0 else x - length
        return Box(left, y - width / 2, left + length, y + width / 2)
    top = y if dy > 0 else y - length
    return Box(x - width / 2, top, x + width / 2, top + length)


def hooked_ends(points: Sequence[Point], arrows: tuple[Arrow, Arrow]) -> Iterator[int]:
    """The ends, 0 or 1, at which an edge turns so soon that its arrowhead has no stem."""
    if len(points) > 2:
        for end, length in enumerate((dist(*points[:2]), dist(*points[-2:]))):
            if length < stems_for(*arrows)[end] - 1 - NOISE:
                yield end
