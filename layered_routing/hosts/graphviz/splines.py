"""An edge's `pos`: a chain of cubic Bézier curves that stops short of its arrowheads."""

from collections.abc import Callable, Sequence
from math import dist
from typing import NamedTuple

from ...geometry import Box, Point
from .layout import Item

# A plain arrowhead, with the line around it.
_ARROW_LENGTH = 11.5
# Control points this share of the radius away from a corner make a quarter circle.
_HANDLE = 0.448


class Spline(NamedTuple):
    """The way from tail to head, if Graphviz gave one, and the arrowheads' lengths there."""

    points: list[Point]
    arrows: tuple[float, float]


def read_spline(edge: Item, directed: bool) -> Spline:
    # With `concentrate`, dot draws some edges in pieces and others not at all.
    if not edge["pos"].strip() or ";" in edge["pos"]:
        way = edge["dir"] or ("forward" if directed else "none")
        length = _ARROW_LENGTH * edge.number("arrowsize", 1)
        tail, head = (
            length * (way in (alone, "both") and edge[shape] != "none")
            for alone, shape in (("back", "arrowtail"), ("forward", "arrowhead"))
        )
        return Spline([], (tail, head))
    words = edge["pos"].split()
    tips = {word[0]: edge.point(word[2:], "pos") for word in words if word[0] in "se"}
    chain = [edge.point(word, "pos") for word in words if word[0] not in "se"] or [*tips.values()]
    start, end = tips.get("s", chain[0]), tips.get("e", chain[-1])
    return Spline([start, *flattened(chain), end], (dist(start, chain[0]), dist(end, chain[-1])))


def flattened(chain: Sequence[Point]) -> list[Point]:
    """The ends and the middles of the curves in a chain."""
    points = list(chain[:1])
    for curve in zip(chain[::3], chain[1::3], chain[2::3], chain[3::3]):
        x, y = (round((a + 3 * b + 3 * c + d) / 8, 3) for a, b, c, d in zip(*curve))
        points += (x, y), curve[3]
    return points


def spline_text(
    path: Sequence[Point], arrows: Sequence[float], radius: float, written: Callable[[Point], str]
) -> str:
    """The `pos` of straight lines along `path`, with the tips of the arrowheads at its ends."""
    line = [toward(path[0], path[1], arrows[0]), *path[1:-1], toward(path[-1], path[-2], arrows[1])]
    chain = line[:1]
    for before, corner, after in zip(line, line[1:], [*line[2:], line[-1]]):
        bend = min(radius, dist(before, corner) / 2, dist(corner, after) / 2)
        start, end = chain[-1], toward(corner, before, bend)
        third = dist(start, end) / 3
        chain += toward(start, end, third), toward(end, start, third), end
        if bend:
            chain += (toward(corner, side, bend * _HANDLE) for side in (before, after))
            chain.append(toward(corner, after, bend))
    tips = zip("se", (path[0], path[-1]), arrows)
    words = [f"{end},{written(tip)}" for end, tip, length in tips if length]
    return " ".join([*words, *map(written, chain)])


def toward(start: Point, goal: Point, step: float) -> Point:
    share = step / (dist(start, goal) or 1)
    return start[0] + (goal[0] - start[0]) * share, start[1] + (goal[1] - start[1]) * share


def up_to(path: Sequence[Point], box: Box) -> list[Point]:
    """A path that ends in `box`, cut where it last enters. One that starts there stays whole."""

    def nearest(point: Point) -> Point:
        return min(max(point[0], box.left), box.right), min(max(point[1], box.top), box.bottom)

    if nearest(path[0]) == path[0] or nearest(path[-1]) != path[-1]:
        return list(path)
    last = max(k for k, point in enumerate(path) if nearest(point) != point)
    return [*path[: last + 1], nearest(path[last])]
