"""An edge's `pos`: a chain of cubic Bézier curves that stops short of its arrowheads."""

from collections.abc import Sequence
from math import dist
from typing import NamedTuple

from ...files.numbers import as_length
from ...geometry import Box, Point, clamp
from ...model.anchors import Arrow
from .layout import Item

# A plain arrowhead, without the line around it.
_PLAIN_ARROW = Arrow(10, 7)
# That line reaches this many of its widths beyond the arrowhead's point.
_MITRE = 1.5
# Graphviz sets the stripes of ``color="a:b"`` this far apart.
STRIPE = 2
ARROW_LOOKS = ("pos", "dir", "arrowtail", "arrowhead", "arrowsize", "penwidth", "style", "color")
"""The attributes that decide where Graphviz draws an edge's arrowheads, and how large."""


class Spline(NamedTuple):
    """The way from tail to head, if Graphviz gave one, and the arrowheads there."""

    points: list[Point]
    arrows: tuple[Arrow, Arrow]


def read_spline(edge: Item, directed: bool, tail: Box, head: Box) -> Spline:
    points: list[Point] = []
    measured: list[Arrow | None] = [None, None]
    first_spline, *further = edge["pos"].split(";")
    if words := first_spline.split():
        tips = {word[0]: edge.point(word[2:], "pos") for word in words if word[0] in "se"}
        chain = [edge.point(word, "pos") for word in words if word[0] not in "se"]
        chain = chain or [*tips.values()]
        points = [tips.get("s", chain[0]), *flattened(chain, sharp=True), tips.get("e", chain[-1])]
        measured = [
            _measured(edge, "_tdraw_", points[0], chain[0]),
            _measured(edge, "_hdraw_", points[-1], chain[-1]),
        ]
        # Within a rank, dot writes some splines between ports from the head to the tail.
        start, end = points[0], points[-1]
        if _off(start, head) + _off(end, tail) < _off(start, tail) + _off(end, head):
            points, measured = points[::-1], measured[::-1]
        # Further splines are junction dots from version 0.3.0, or with `concentrate` parts of the
        # way, in which case the first does not reach both nodes.
        if further and max(_off(points[0], tail), _off(points[-1], head)) > _PLAIN_ARROW.length:
            points, measured = [], [None, None]
    way = edge["dir"] if edge["dir"] in ("forward", "back", "both", "none") else None
    way = way or ("forward" if directed else "none")
    size, pen = edge.number("arrowsize", 1), pen_width(edge)
    usual = Arrow(_PLAIN_ARROW.length * size + _MITRE * pen, _PLAIN_ARROW.width * size + pen)
    tail_arrow = head_arrow = Arrow(0, 0)
    if size and way in ("back", "both") and edge["arrowtail"] != "none":
        tail_arrow = measured[0] or usual
    if size and way in ("forward", "both") and edge["arrowhead"] != "none":
        head_arrow = measured[1] or usual
    return Spline(points, (tail_arrow, head_arrow))


def _measured(edge: Item, steps: str, tip: Point, base: Point) -> Arrow | None:
    """An arrowhead's size by its ink, since dot leaves too little room for it on a short edge."""
    if not (length := dist(tip, base)):
        return None
    dx, dy = (base[0] - tip[0]) / length, (base[1] - tip[1]) / length
    along, across = [length], []
    for step in edge.parts(steps):
        spots: list[tuple[Point, float]] = [(point, 0) for point in step.points()]
        if rect := step.listed("rect"):
            spots.append((step.point(rect[:2], "rect"), as_length(rect[-1], "rect")))
        for (x, y), radius in spots:
            along.append((x - tip[0]) * dx + (y - tip[1]) * dy + radius)
            across.append(abs((x - tip[0]) * dy - (y - tip[1]) * dx) + radius)
    half = max(across, default=_PLAIN_ARROW.width / 2 * edge.number("arrowsize", 1))
    # Rounded, so that like arrowheads measure alike whatever their slant.
    return Arrow(round(max(along), 1), round(2 * (2 * half + pen_width(edge))) / 2)


def pen_width(edge: Item) -> float:
    return edge.number("penwidth", 2 if "bold" in edge["style"] else 1)


def stripes(edge: Item) -> int:
    """A list of colours with no fractions makes stripes."""
    return 1 if ";" in edge["color"] else edge["color"].count(":") + 1


def stroke_width(edge: Item) -> float:
    return pen_width(edge) + STRIPE * (stripes(edge) - 1)


def _nearest(point: Point, box: Box) -> Point:
    return clamp(point[0], box.left, box.right), clamp(point[1], box.top, box.bottom)


def _off(point: Point, box: Box) -> float:
    return dist(point, _nearest(point, box))


def flattened(chain: Sequence[Point], sharp: bool = False) -> list[Point]:
    """The ends and the middles of the curves in a chain.

    With `sharp`, a curve that rounds a right angle is replaced by that angle.

    >>> flattened([(0, 0), (0, 4), (3, 7), (7, 7)], sharp=True)
    [(0, 0), (0, 7), (7, 7)]
    """
    points = list(chain[:1])
    for curve in zip(chain[::3], chain[1::3], chain[2::3], chain[3::3]):
        (x0, y0), (x1, y1), (x2, y2), (x3, y3) = curve
        x = round((x0 + 3 * x1 + 3 * x2 + x3) / 8, 3)
        y = round((y0 + 3 * y1 + 3 * y2 + y3) / 8, 3)
        if sharp and x0 != x3 and y0 != y3:
            if x0 == x1 and y2 == y3:
                x, y = x0, y3
            elif y0 == y1 and x2 == x3:
                x, y = x3, y0
        points += (x, y), curve[3]
    return points


def up_to(path: list[Point], box: Box) -> list[Point]:
    """A path that ends in `box`, cut where it last enters."""
    outside = [k for k, point in enumerate(path[:-1]) if _off(point, box)]
    return [*path[: outside[-1] + 1], _nearest(path[outside[-1]], box)] if outside else path
