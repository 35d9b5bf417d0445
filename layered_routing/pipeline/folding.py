"""Folding a finished drawing into columns, which are read like those of a newspaper.

Each column moves as a whole, and so keeps its layers, its orders and its clusters. A line that is
cut turns toward the next column, runs back between the two, and turns into the flow again. These
*returns* nest in each other, so the fold adds no crossing.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import inf
from typing import NamedTuple, TypeVar

from ..geometry import NOISE, Box, Frame, Point, corners, hull
from ..model.drawing import LABEL_KINDS, Drawing, EdgeRoute, Layer, bounds
from ..model.graph import Cluster, Label, Node
from ..model.hierarchy import Hierarchy
from ..model.outline import box_of, resized
from ..model.settings import Settings
from ..model.style import STUB
from ..model.wishes import Wishes
from ..placement.packing import part_spacing
from ..placement.page import Target
from .cuts import Slab, Spacing, best_cuts, joined, sides, slabs_of

Item = TypeVar("Item", Node, Cluster, Label)

# Returns run side by side for long, so they get this many times the usual distance.
_AIR = 1.4


class _Return(NamedTuple):
    """A line leaves its column at one y, runs back at an x, and enters the next at another y."""

    leaves: float
    between: float
    enters: float


@dataclass
class _Column:
    slab: Slab
    dx: float = 0
    dy: float = 0
    entries: dict[float, float] = field(default_factory=dict)
    """For the old x of each line from the column before, the new y at which it comes in."""
    returns: list[_Return] = field(default_factory=list)
    """One for each of the slab's `lines`."""


def folded(drawing: Drawing, wishes: Wishes, settings: Settings) -> Drawing:
    """The drawing in as many columns as suit the aspect, which may be one."""
    frames, spacing = frames_of(drawing), _spacing(drawing, settings)
    slabs = slabs_of(drawing, frames)
    if not (cuts := best_cuts(slabs, Target.of(settings), spacing)):
        return drawing
    columns = [_Column(joined(slabs[a:b])) for a, b in pairwise([0, *cuts, len(slabs)])]
    fold = _Fold(columns, Frame(drawing.direction))
    fold.align(drawing, wishes, settings.layer_spacing)
    for column, following in pairwise(columns):
        _link(column, following, spacing)
    found = fold.applied(drawing, frames)
    # The columns may have moved before the corner at which the drawing began.
    old, new = bounds(drawing), bounds(found)
    fold.offset = old.left - new.left, old.top - new.top
    return fold.applied(drawing, frames)


def frames_of(drawing: Drawing) -> set[int]:
    """The clusters that hold everything and that no edge meets. The fold lies within them."""
    held = Hierarchy(drawing.clusters, drawing.nodes).nodes
    whole = {k for k, names in enumerate(held) if len(names) == len(drawing.nodes)}
    ends = {end for route in drawing.routes for end in (route.source, route.target)}
    clusters = (drawing.clusters[k] for k in whole)
    if any(each.id in ends or each.ports or each.outside_labels for each in clusters):
        return set()
    return whole


def _spacing(drawing: Drawing, settings: Settings) -> Spacing:
    widest = max((route.width for route in drawing.routes), default=1)
    head = max((arrow.length for route in drawing.routes for arrow in route.arrowheads), default=0)
    pitch = max(settings.line_spacing or 0, _AIR * settings.track_spacing, settings.clearance or 0)
    margin = max(2 * STUB, head + STUB, settings.track_margin, settings.line_margin)
    return Spacing(pitch + widest - 1, margin + (widest - 1) / 2, part_spacing(settings))


def _link(column: _Column, following: _Column, spacing: Spacing) -> None:
    """Put the following column beside this one, and lay the returns between them."""
    lines, slab = column.slab.lines, following.slab
    start = sides(column.slab.box, [*column.entries], lines)[1] + column.dx
    left = sides(slab.box, lines, slab.lines)[0]
    following.dx = start + spacing.gap(len(lines)) - left
    exits = _exits(column, spacing)
    entries = _entries(following, lines, exits, spacing)
    following.entries = dict(zip(lines, entries))
    # Of the returns that run back, the rightmost line turns first. A few may run forward.
    back = [k for k in reversed(range(len(lines))) if entries[k] < exits[k]]
    forward = [k for k in range(len(lines)) if entries[k] >= exits[k]]
    between = {k: start + spacing.room(place) for place, k in enumerate(back + forward, 1)}
    column.returns = [_Return(exits[k], between[k], entries[k]) for k in range(len(lines))]


def _exits(column: _Column, spacing: Spacing) -> list[float]:
    """The y at which each line turns right: as soon as it has passed all that lies on that side."""
    solids = [box.moved(0, column.dy) for box in column.slab.solids]
    solids += (Box(x - 1, y, x, y) for x, y in column.entries.items())
    found, y = [], -inf
    for clear, corner in _clearances(column.slab.lines[::-1], solids, spacing):
        y = _past(corner, max(y + spacing.pitch, clear), spacing)
        found.append(y)
    return found[::-1]


def _entries(
    column: _Column, lines: Sequence[float], exits: Sequence[float], spacing: Spacing
) -> list[float]:
    """The y at which each line comes in. These are the exits of the column turned upside down."""
    moved = (box.moved(0, column.dy) for box in column.slab.solids)
    solids = [Box(-box.right, -box.bottom, -box.left, -box.top) for box in moved]
    found, y = [], -inf
    for (clear, corner), leaves in zip(_clearances([-x for x in lines], solids, spacing), exits):
        y = _past(corner, max(y + spacing.pitch, clear), spacing)
        if y == -inf or abs(y + leaves) < spacing.pitch:
            y = _past(corner, _past(-leaves, y, spacing), spacing)
        found.append(-y)
    return found


def _clearances(
    lines: Sequence[float], solids: Sequence[Box], spacing: Spacing
) -> Iterator[tuple[float, float]]:
    """For lines from right to left, the y from which the way to the right is clear.

    With it comes that of the last corner at which something turns into the line from the left.
    """
    waiting, clear = sorted(solids, key=lambda box: box.right), -inf
    for x in lines:
        corner = -inf
        while waiting and waiting[-1].right > x - spacing.pitch / 2:
            box = waiting.pop()
            if box.height <= NOISE and abs(box.right - x) <= NOISE:
                corner = max(corner, box.bottom)
            else:
                clear = max(clear, box.bottom + spacing.margin)
        yield clear, corner


def _past(corner: float, least: float, spacing: Spacing) -> float:
    """A line goes straight on from a corner if it can. A short step would look like a slip."""
    return corner if least <= corner else max(least, corner + spacing.pitch)


class _Fold:
    """Takes each thing to its column."""

    def __init__(self, columns: list[_Column], frame: Frame) -> None:
        self._columns, self._frame = columns, frame
        self._cuts = [(a.slab.box.bottom + b.slab.box.top) / 2 for a, b in pairwise(columns)]
        self.offset: Point = 0, 0
        """By which the whole moves on the page."""

    def align(self, drawing: Drawing, wishes: Wishes, gap: float) -> None:
        """The columns begin level, except that a forced first or last layer stands out."""
        columns = self._columns
        boxes = {name: self._frame.box_inward(box_of(n)) for name, n in drawing.nodes.items()}
        held = defaultdict(list)
        for box in boxes.values():
            held[bisect(self._cuts, box.top)].append(box)
        start = hull(held[0]).top
        if first := self._in_column(0, boxes, [*wishes.first, *wishes.leading]):
            start = hull(first).bottom + gap
        for k in range(1, len(columns)):
            columns[k].dy = start - hull(held[k]).top
        if last := self._in_column(len(self._cuts), boxes, [*wishes.last, *wishes.trailing]):
            end = max(hull(held[k]).bottom + each.dy for k, each in enumerate(columns[:-1]))
            columns[-1].dy = max(columns[-1].dy, end + gap - hull(last).top)

    def _in_column(self, k: int, boxes: dict[Hashable, Box], names: list[Hashable]) -> list[Box]:
        found = (boxes[name] for name in names if name in boxes)
        return [box for box in found if bisect(self._cuts, box.top) == k]

    def applied(self, drawing: Drawing, frames: set[int]) -> Drawing:
        nodes = {name: self._item(node) for name, node in drawing.nodes.items()}
        found = replace(
            drawing,
            nodes=nodes,
            routes=tuple(map(self._route, drawing.routes)),
            layers=tuple(self._layers(drawing, nodes)),
            clusters=tuple(map(self._item, drawing.clusters)),
        )
        if not frames:
            return found
        old, new = _content(drawing, frames), _content(found, frames)
        clusters = list(found.clusters)
        for k in frames:
            box = Box(*(side + b - a for side, a, b in zip(box_of(drawing.clusters[k]), old, new)))
            clusters[k] = resized(drawing.clusters[k], box)
        return replace(found, clusters=tuple(clusters))

    def _column_of(self, item: Item) -> int:
        return bisect(self._cuts, self._frame.inward(box_of(item).center)[1])

    def _on_page(self, point: Point) -> Point:
        x, y = self._frame.outward(point)
        return x + self.offset[0], y + self.offset[1]

    def _item(self, item: Item) -> Item:
        column = self._columns[self._column_of(item)]
        dx, dy = self._on_page((column.dx, column.dy))
        return replace(item, x=item.x + dx, y=item.y + dy)

    def _route(self, route: EdgeRoute) -> EdgeRoute:
        points: list[Point] = []
        here = None
        for x, y in map(self._frame.inward, route.points):
            k = bisect(self._cuts, y)
            column = self._columns[k]
            if here is not None and k != here:
                if route.style == "invis":
                    points.append((points[-1][0], y + column.dy))
                else:
                    points += self._returns(x, here, k)
            points.append((x + column.dx, y + column.dy))
            here = k
        labels = {kind: self._item(own) for kind in LABEL_KINDS if (own := getattr(route, kind))}
        return replace(route, points=tuple(map(self._on_page, corners(points))), **labels)

    def _returns(self, x: float, start: int, end: int) -> list[Point]:
        """The corners of the line at `x`, from one column to another."""
        found: list[Point] = []
        for column, following in pairwise(self._columns[min(start, end) : max(start, end) + 1]):
            leaves, between, enters = column.returns[bisect(column.slab.lines, x + NOISE) - 1]
            found += (x + column.dx, leaves), (between, leaves)
            found += (between, enters), (x + following.dx, enters)
        return found if start < end else found[::-1]

    def _layers(self, drawing: Drawing, nodes: dict[Hashable, Node]) -> Iterator[Layer]:
        """They keep their order, so their ranges begin anew with each column."""
        for layer in drawing.layers:
            by_column = defaultdict(list)
            for name in layer.nodes:
                by_column[self._column_of(drawing.nodes[name])].append(name)
            for names in by_column.values():
                box = hull(box_of(nodes[name]) for name in names)
                if self._frame.transposed:
                    yield Layer(box.left, box.right, tuple(names))
                else:
                    yield Layer(box.top, box.bottom, tuple(names))


def _content(drawing: Drawing, frames: set[int]) -> Box:
    """The box around all but the frames."""
    inner = tuple(cluster for k, cluster in enumerate(drawing.clusters) if k not in frames)
    return bounds(replace(drawing, clusters=inner))
