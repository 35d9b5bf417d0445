"""Boxes with sides parallel to the axes. A segment is a box with no width or no height."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from .paths import NOISE, Point


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def center(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def meets(self, other: "Box") -> bool:
        """Whether the two share more than their borders."""
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def meets_path(self, points: Iterable[Point]) -> bool:
        return any(self.meets(spanning(segment)) for segment in pairwise(points))

    def distance(self, other: "Box") -> float:
        """The shortest right-angled way between the two."""
        across = max(self.left - other.right, other.left - self.right, 0)
        return across + max(self.top - other.bottom, other.top - self.bottom, 0)

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def moved(self, dx: float, dy: float) -> "Box":
        return Box(self.left + dx, self.top + dy, self.right + dx, self.bottom + dy)

    def holds(self, other: "Box") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.top <= other.top and other.bottom <= self.bottom


def spanning(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points)
    return Box(min(xs), min(ys), max(xs), max(ys))


def hull(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def bands(boxes: Sequence[Box]) -> list[list[int]]:
    """The indices of the boxes, in groups with a clear gap between each group and the next."""
    found: list[list[int]] = []
    bottom = -inf
    for k in sorted(range(len(boxes)), key=lambda k: boxes[k].top):
        if boxes[k].top > bottom + NOISE:
            found.append([])
        found[-1].append(k)
        bottom = max(bottom, boxes[k].bottom)
    return found
