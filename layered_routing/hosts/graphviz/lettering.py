"""Places for the labels that the stage does not place: at the ends of edges, and on clusters.

Anywhere else these would mislead, so where there is no room they lie across a line.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product

from ...geometry import Box, Point, spanning
from ...model.graph import Label
from ...model.outline import box_of
from ...model.style import LABEL_GAP
from .labels import read_label
from .layout import Item, centered
from .splines import toward


class Lettering:
    def __init__(self, whole: Box, boxes: Iterable[Box], paths: Iterable[Sequence[Point]]) -> None:
        cell = max(whole.width, whole.height) / 100 + 50
        self._boxes = _Grid(cell, boxes)
        self._lines = _Grid(cell, (spanning(ends) for path in paths for ends in pairwise(path)))

    def at_start(self, path: Sequence[Point], label: Label) -> Box:
        """The least crowded of a few places on either side of the start of `path`."""
        upright = path[0][0] == path[1][0]
        across, along = (label.width, label.height)[:: 1 if upright else -1]
        places = []
        for step, side in product(range(3), (1, -1)):
            x, y = toward(path[0], path[1], along / 2 + 1 + step * LABEL_GAP)
            aside = side * (across / 2 + LABEL_GAP)
            center = (x + aside, y) if upright else (x, y - aside)
            places.append(centered(center, label.width, label.height))
        best = min(places, key=lambda box: (len(self._boxes.met(box)), len(self._lines.met(box))))
        self._boxes.add(best)
        return best

    def title(self, cluster: Item, box: Box) -> Box | None:
        """A cluster's label stays at its border, and slides along it out of the way of edges."""
        label = read_label(cluster, "label", {"G": cluster.name}) if cluster["lp"] else None
        if label is None:
            return None
        old, title = cluster.box(cluster["bb"], "bb"), box_of(label)
        dy = box.top - old.top if title.center[1] < old.center[1] else box.bottom - old.bottom
        dx = {"l": box.left - old.left, "r": box.right - old.right}.get(
            cluster["labeljust"][:1], box.center[0] - old.center[0]
        )
        title = title.moved(dx, dy)
        lines = self._lines.met(title._replace(left=box.left, right=box.right))
        steps = [0, *(line.right + LABEL_GAP - title.left for line in lines)]
        steps += (line.left - LABEL_GAP - title.right for line in lines)
        for step in sorted(sorted(steps), key=abs):
            moved = title.moved(step, 0)
            inside = min(moved.left - box.left, box.right - moved.right) >= LABEL_GAP
            if inside and not any(map(moved.meets, lines)):
                title = moved
                break
        self._boxes.add(title)
        return title


class _Grid:
    """Boxes by the cells that they touch, so that a question looks only at its surroundings."""

    def __init__(self, cell: float, boxes: Iterable[Box]) -> None:
        self._cell = cell
        self._within: dict[tuple[int, int], list[Box]] = defaultdict(list)
        for box in boxes:
            self.add(box)

    def add(self, box: Box) -> None:
        for cell in self._cells(box):
            self._within[cell].append(box)

    def met(self, box: Box) -> set[Box]:
        return {near for cell in self._cells(box) for near in self._within[cell] if near.meets(box)}

    def _cells(self, box: Box) -> Iterator[tuple[int, int]]:
        left, top, right, bottom = (int(value // self._cell) for value in box)
        # A label far larger than the drawing has no need of all its cells.
        return product(range(left, right + 1)[:200], range(top, bottom + 1)[:200])
