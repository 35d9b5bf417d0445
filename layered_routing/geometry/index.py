"""A spatial hash: boxes by the square cells that they touch."""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

from .boxes import Box, hull

Indexed = TypeVar("Indexed", bound=Hashable)

_LEAST_CELL = 40
# A long segment lies in at most so many cells, however far apart the coordinates are.
_MOST_CELLS_ACROSS = 256


class SpatialIndex(Generic[Indexed]):
    """Items with a box each. A call costs the cells of its box and the items in them.

    The cells suit the boxes that it starts with, and so many more as are `expected` in the `area`.
    What is later added beyond that counts toward the cells at the rim.

    >>> index = SpatialIndex([("a", Box(0, 0, 10, 10)), ("b", Box(500, 0, 510, 10))])
    >>> index.touching(Box(10, 5, 90, 5))
    ['a']
    """

    def __init__(
        self, items: Iterable[tuple[Indexed, Box]] = (), area: Box | None = None, expected: int = 0
    ) -> None:
        listed = list(items)
        self._area = area = area or hull([box for _, box in listed] or [Box(0, 0, 0, 0)])
        even = (area.width * area.height / (len(listed) + expected + 1)) ** 0.5
        self._cell = max(_LEAST_CELL, even, max(area.width, area.height) / _MOST_CELLS_ACROSS)
        self._columns = int(area.width // self._cell) + 1
        self._rows = int(area.height // self._cell) + 1
        # Cells list the items by number, since an item may be slow to hash.
        self._numbers: dict[Indexed, int] = {}
        self._added = 0
        self._within: dict[int, dict[int, tuple[float, float, float, float, Indexed]]] = {}
        self.boxes: dict[Indexed, Box] = {}
        for item, box in listed:
            self.add(item, box)

    def add(self, item: Indexed, box: Box) -> None:
        self.boxes[item] = box
        self._added += 1
        number, entry = self._numbers.setdefault(item, self._added), (*box, item)
        for cell in self._cells(box):
            self._within.setdefault(cell, {})[number] = entry

    def remove(self, item: Indexed) -> None:
        number = self._numbers.pop(item)
        for cell in self._cells(self.boxes.pop(item)):
            del self._within[cell][number]

    def touching(self, box: Box) -> list[Indexed]:
        """The items that share a point with `box`, in an order that repeats."""
        left, top, right, bottom = box
        found = {}
        for cell in self._cells(box):
            if cell in self._within:
                for number, (x0, y0, x1, y1, item) in self._within[cell].items():
                    if x0 <= right and left <= x1 and y0 <= bottom and top <= y1:
                        found[number] = item
        return list(found.values())

    def _cells(self, box: Box) -> Iterable[int]:
        x, y = self._area[0], self._area[1]
        cell, columns, rows = self._cell, self._columns, self._rows
        first, top = int((box[0] - x) // cell), int((box[1] - y) // cell)
        last, bottom = int((box[2] - x) // cell), int((box[3] - y) // cell)
        if not (0 <= first <= last < columns and 0 <= top <= bottom < rows):
            first, last = min(max(first, 0), columns - 1), min(max(last, 0), columns - 1)
            top, bottom = min(max(top, 0), rows - 1), min(max(bottom, 0), rows - 1)
        top, bottom = top * columns, bottom * columns
        if top == bottom:
            return range(top + first, top + last + 1)
        if first == last:
            return range(top + first, bottom + first + 1, columns)
        return [r + c for r in range(top, bottom + 1, columns) for c in range(first, last + 1)]
