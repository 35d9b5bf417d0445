"""Lines with rounded corners, as steps that SVG, matplotlib and Graphviz can all take."""

from collections.abc import Iterable, Sequence
from math import dist

from .paths import NOISE, Point

Curve = list[tuple[Point, ...]]
"""A start, then steps: a line by its end, and a cubic curve by two control points and its end."""

# Control points this share of the radius away from a corner make a quarter circle.
HANDLE = 0.448


def toward(start: Point, goal: Point, step: float) -> Point:
    share = step / (dist(start, goal) or 1)
    return start[0] + (goal[0] - start[0]) * share, start[1] + (goal[1] - start[1]) * share


def rounded(points: Sequence[Point], radii: Iterable[float]) -> Curve:
    """A polyline with a radius for each corner, which takes at most half of a segment."""
    curve: Curve = [(points[0],)]
    for before, corner, after, radius in zip(points, points[1:], points[2:], radii):
        radius = min(radius, dist(before, corner) / 2, dist(corner, after) / 2)
        if dist(curve[-1][-1], start := toward(corner, before, radius)) > NOISE:
            curve.append((start,))
        if radius:
            controls = (toward(corner, side, radius * HANDLE) for side in (before, after))
            curve.append((*controls, toward(corner, after, radius)))
    return [*curve, (points[-1],)]
