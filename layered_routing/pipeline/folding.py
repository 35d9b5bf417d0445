"""Folding a finished drawing into columns, which are read like those of a newspaper.

Each column moves as a whole, and so keeps its layers, its orders and its clusters.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import pairwise

from ..geometry import NOISE, Box, Frame, Point, corners, hull
from ..model.drawing import LABEL_KINDS, Drawing, EdgeRoute, bounds, layers_in
from ..model.hierarchy import Hierarchy
from ..model.outline import Item, box_of, resized, shifted
from ..model.settings import Settings
from ..model.style import STUB
from ..model.wishes import Wishes
from ..placement.packing import part_spacing
from .columns import Column, columns_of, link
from .cuts import ChooseCuts, Slab, Spacing, slabs_of

# Returns run side by side for long, so they get this many times the usual distance.
_AIR = 1.4


def folded(drawing: Drawing, wishes: Wishes, spacing: Spacing, choose: ChooseCuts) -> Drawing:
    """The drawing in the columns that `choose` makes of it, which may be one."""
    frames = frames_of(drawing)
    slabs = slabs_of(drawing, frames)
    if not (cuts := choose(slabs)):
        return drawing
    fold = Fold(columns_of(slabs, cuts), Frame(drawing.direction))
    fold.align(drawing, wishes, spacing.layers)
    for column, following in pairwise(fold.columns):
        link(column, following, spacing)
    found = fold.applied(drawing)
    old, new = _content(drawing, frames), _content(found, frames)
    clusters = list(found.clusters)
    for k in frames:
        box = Box(*(side + b - a for side, a, b in zip(box_of(drawing.clusters[k]), old, new)))
        clusters[k] = resized(drawing.clusters[k], box)
    return replace(found, clusters=tuple(clusters))


def moved(drawing: Drawing, dx: float, dy: float) -> Drawing:
    frame = Frame(drawing.direction)
    whole = Column(Slab(bounds(drawing), [], [], []), *frame.inward((dx, dy)))
    return Fold([whole], frame).applied(drawing)


def frames_of(drawing: Drawing) -> set[int]:
    """The clusters that hold everything and that no edge meets. The fold lies within them."""
    held = Hierarchy(drawing.clusters, drawing.nodes).nodes
    whole = {k for k, names in enumerate(held) if len(names) == len(drawing.nodes)}
    ends = {end for route in drawing.routes for end in (route.source, route.target)}
    clusters = (drawing.clusters[k] for k in whole)
    if any(each.id in ends or each.ports or each.outside_labels for each in clusters):
        return set()
    return whole


def spacing_for(drawing: Drawing, settings: Settings) -> Spacing:
    widest = max((route.width for route in drawing.routes), default=1)
    head = max((arrow.length for route in drawing.routes for arrow in route.arrowheads), default=0)
    pitch = max(settings.line_spacing or 0, _AIR * settings.track_spacing, settings.clearance or 0)
    margin = max(2 * STUB, head + STUB, settings.track_margin, settings.line_margin)
    pitch, margin = pitch + widest - 1, margin + (widest - 1) / 2
    return Spacing(pitch, margin, part_spacing(settings), settings.layer_spacing)


class Fold:
    """Takes each thing to its column."""

    def __init__(self, columns: list[Column], frame: Frame) -> None:
        self.columns, self._frame = columns, frame
        self.cuts = [(a.slab.box.bottom + b.slab.box.top) / 2 for a, b in pairwise(columns)]

    def align(self, drawing: Drawing, wishes: Wishes, gap: float) -> None:
        """The columns begin level, except that a forced first or last layer stands out."""
        columns = self.columns
        boxes = {name: self._frame.box_inward(box_of(n)) for name, n in drawing.nodes.items()}
        held = defaultdict(list)
        for box in boxes.values():
            held[bisect(self.cuts, box.top)].append(box)
        start = hull(held[0]).top
        if first := self._in_column(0, boxes, [*wishes.first, *wishes.leading]):
            start = hull(first).bottom + gap
        for k in range(1, len(columns)):
            columns[k].dy = start - hull(held[k]).top
        if last := self._in_column(len(self.cuts), boxes, [*wishes.last, *wishes.trailing]):
            end = max(hull(held[k]).bottom + each.dy for k, each in enumerate(columns[:-1]))
            columns[-1].dy = max(columns[-1].dy, end + gap - hull(last).top)

    def _in_column(self, k: int, boxes: dict[Hashable, Box], names: list[Hashable]) -> list[Box]:
        found = (boxes[name] for name in names if name in boxes)
        return [box for box in found if bisect(self.cuts, box.top) == k]

    def applied(self, drawing: Drawing) -> Drawing:
        """It is for the caller to mend the clusters that lie in several columns."""
        nodes = {name: self._item(node) for name, node in drawing.nodes.items()}
        return replace(
            drawing,
            nodes=nodes,
            routes=tuple(map(self._route, drawing.routes)),
            layers=layers_in(self._layers(drawing), nodes, drawing.direction),
            clusters=tuple(map(self._item, drawing.clusters)),
        )

    def _column_of(self, item: Item) -> int:
        return bisect(self.cuts, self._frame.inward(box_of(item).center)[1])

    def _item(self, item: Item) -> Item:
        column = self.columns[self._column_of(item)]
        return shifted(item, *self._frame.outward((column.dx, column.dy)))

    def _route(self, route: EdgeRoute) -> EdgeRoute:
        points: list[Point] = []
        here = None
        for x, y in map(self._frame.inward, route.points):
            k = bisect(self.cuts, y)
            column = self.columns[k]
            if here is not None and k != here:
                if route.style == "invis":
                    points.append((points[-1][0], y + column.dy))
                else:
                    points += self._returns(x, here, k)
            points.append((x + column.dx, y + column.dy))
            here = k
        labels = {kind: self._item(own) for kind in LABEL_KINDS if (own := getattr(route, kind))}
        return replace(route, points=tuple(map(self._frame.outward, corners(points))), **labels)

    def _returns(self, x: float, start: int, end: int) -> list[Point]:
        """The corners of the line at `x`, from one column to another."""
        found: list[Point] = []
        for column, following in pairwise(self.columns[min(start, end) : max(start, end) + 1]):
            if not column.returns:
                continue  # the line goes straight on
            leaves, between, enters = column.returns[bisect(column.slab.lines, x + NOISE) - 1]
            found += (column.x_of(x), leaves), (between, leaves)
            found += (between, enters), (following.x_of(x), enters)
        return found if start < end else found[::-1]

    def _layers(self, drawing: Drawing) -> Iterator[list[Hashable]]:
        """They keep their order, so their ranges begin anew with each column."""
        for layer in drawing.layers:
            by_column = defaultdict(list)
            for name in layer.nodes:
                by_column[self._column_of(drawing.nodes[name])].append(name)
            yield from by_column.values()


def _content(drawing: Drawing, frames: set[int]) -> Box:
    """The box around all but the frames."""
    inner = tuple(cluster for k, cluster in enumerate(drawing.clusters) if k not in frames)
    return bounds(replace(drawing, clusters=inner))
