"""Wider curves for large drawings, as far as nothing lies in the corner.

A large drawing is shown at a small scale, where a tight curve looks like a right angle. The reader
could then no longer tell a join from a crossing, nor which way a branch leads.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from math import sqrt

from ..geometry import NOISE, Box, Point, clamp, spanning
from ..model.drawing import Drawing, arrowheads
from ..model.outline import box_of
from ..model.style import CORNER_RADIUS, PAGE

# The radius once the drawing is fitted to a page, and the most in its own units.
_ON_THE_PAGE, _WIDEST = 12, 32
# What a curve keeps from the things in its corner, unless its arms are nearer to them.
_BERTH = 6


class Sweeps:
    def __init__(self, drawing: Drawing) -> None:
        points = [*_corners(drawing)]
        area = spanning(points or [(0, 0)])
        reduction = max(area.width / PAGE[0], area.height / PAGE[1], 1)
        self.radius = clamp(round(_ON_THE_PAGE * reduction), CORNER_RADIUS, _WIDEST)
        self._cells: dict[tuple[float, float], list[Point]] = defaultdict(list)
        for x, y in set(points):
            self._cells[x // self.radius, y // self.radius].append((x, y))
        # For each corner of a line, the far ends of its arm along x and of that along y.
        self._turns: dict[tuple[float, float], set[tuple[Point, Point]]] = defaultdict(set)
        for path in (route.points for route in drawing.routes if route.style != "invis"):
            for before, (x, y), after in zip(path, path[1:], path[2:]):
                ends = before[0] + after[0] - x, before[1] + after[1] - y
                self._turns[x // self.radius, y // self.radius].add(((x, y), ends))
        self._known: dict[tuple[Point, int, int], float] = {}

    def room(self, before: Point, corner: Point, after: Point) -> float:
        """The largest radius of a curve at a corner that keeps clear of everything."""
        (x, y), (u, v) = corner, (before[0] + after[0], before[1] + after[1])
        key = corner, 1 if u > 2 * x else -1, 1 if v > 2 * y else -1
        if key not in self._known:
            self._known[key] = self._room(*key)
        return self._known[key]

    def _room(self, corner: Point, dx: int, dy: int) -> float:
        """`dx` and `dy` point into the corner."""
        (x, y), room = corner, self.radius
        column, row = x // self.radius, y // self.radius
        for cell in product((column, column + dx), (row, row + dy)):
            for u, v in self._cells.get(cell, ()):
                a, b = dx * (u - x), dy * (v - y)
                if a > -NOISE and b > -NOISE and a + b > NOISE and max(a, b) < room:
                    room = min(room, _widest(a, b))
        return min([room, *self._crossings(corner, dx, dy)])

    def _crossings(self, corner: Point, dx: int, dy: int) -> Iterator[float]:
        """How far from the corner its arms are crossed by lines that turn just beside them.

        If both lines curved there, they would meet at a slant and seem to join.
        """
        x, y = corner
        column, row = x // self.radius, y // self.radius
        for cell in product((column - 1, column, column + 1), (row - 1, row, row + 1)):
            for (u, v), (end_x, end_y) in self._turns.get(cell, ()):
                a, b = dx * (u - x), dy * (v - y)
                if b > NOISE and abs(a) < self.radius and (u - x) * (end_x - x) < -NOISE:
                    yield b
                if a > NOISE and abs(b) < self.radius and (v - y) * (end_y - y) < -NOISE:
                    yield a


def _widest(a: float, b: float) -> float:
    """The radius at which a curve passes a point that lies so far from the corner's two arms.

    >>> _widest(6, 20), _widest(14, 14)
    (20.0, 33.3)
    """
    berth = min(_BERTH, a, b)
    return round(a + b - berth + sqrt(2 * (a - berth) * (b - berth)), 1)


def _corners(drawing: Drawing) -> Iterator[Point]:
    """Those of all lines and boxes. Whatever reaches into a corner has one of its own there."""
    boxes: list[Box] = []
    for node in drawing.nodes.values():
        boxes += box_of(node), *(box_of(label, node) for label in node.outside_labels)
    for cluster in drawing.clusters:
        boxes += box_of(cluster), *([box_of(cluster.title, cluster)] if cluster.title else ())
    for route in drawing.routes:
        if route.style != "invis":
            yield from route.points
            boxes += map(box_of, route.labels)
            for head in arrowheads(route):
                yield from head
    for left, top, right, bottom in boxes:
        yield from product((left, right), (top, bottom))
