"""Finding a place for a label in a finished drawing, when no row could be opened for it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise
from math import ceil, dist

from ..geometry import Box, Point, hull, spanning
from ..model.style import LABEL_GAP

_STEP = 6
_MOST_TRIES_A_SEGMENT = 40
_CELLS_ACROSS = 128


class FreeSpace:
    """Boxes on a coarse grid, so that asking about one place looks only at its surroundings."""

    def __init__(self, boxes: Sequence[Box], paths: Iterable[Sequence[Point]]) -> None:
        taken = [*boxes, *(spanning(segment) for path in paths for segment in pairwise(path))]
        whole = hull(taken)
        self._cell = max(whole.width / _CELLS_ACROSS, whole.height / _CELLS_ACROSS, 40)
        self._whole = whole
        self._grid: dict[tuple[int, int], list[Box]] = defaultdict(list)
        for box in taken:
            self._take(box)

    def place(self, path: Sequence[Point], width: float, height: float) -> tuple[Box, bool]:
        """A free box of this size, and whether it lies beside `path` or only near it."""
        for box in _beside(path, width, height):
            if self._is_free(box):
                return self._take(box), True
        box = next(filter(self._is_free, _around(spanning(path).center, width, height)))
        return self._take(box), False

    def _cells(self, box: Box) -> Iterator[tuple[int, int]]:
        """Whatever lies outside the drawing counts toward the cells at its rim."""
        whole = self._whole
        left, top, right, bottom = (
            int(min(max(value, whole[k % 2]), whole[k % 2 + 2]) // self._cell)
            for k, value in enumerate(box)
        )
        return ((i, j) for i in range(left, right + 1) for j in range(top, bottom + 1))

    def _take(self, box: Box) -> Box:
        padded = box.grown(1)
        for cell in self._cells(padded):
            self._grid[cell].append(padded)
        return box

    def _is_free(self, box: Box) -> bool:
        return not any(box.meets(other) for cell in self._cells(box) for other in self._grid[cell])


def _beside(path: Sequence[Point], width: float, height: float) -> Iterator[Box]:
    """Boxes along both sides of the path: long segments first, each from its middle outward."""
    for a, b in sorted(pairwise(path), key=lambda segment: -dist(*segment)):
        tries = min(ceil(dist(a, b) / _STEP), _MOST_TRIES_A_SEGMENT)
        for k in sorted(range(tries + 1), key=lambda k: abs(2 * k - tries)):
            x, y = (p + (q - p) * k / tries for p, q in zip(a, b))
            if a[0] == b[0]:
                corners = [(x + dx, y - height / 2) for dx in (LABEL_GAP, -LABEL_GAP - width)]
            else:
                corners = [(x - width / 2, y + dy) for dy in (-LABEL_GAP - height, LABEL_GAP)]
            yield from (Box(left, top, left + width, top + height) for left, top in corners)


def _around(center: Point, width: float, height: float) -> Iterator[Box]:
    """Boxes ever further from `center`, in eight directions."""
    middle = Box(0, 0, width, height).moved(center[0] - width / 2, center[1] - height / 2)
    for ring in count():
        reach = _STEP * (ring + 1.2**ring)
        for dx, dy in ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)):
            yield middle.moved(dx * reach, dy * reach)
