"""Folding what lies in a long cluster, so that its box holds several columns.

What precedes the cluster stays before its first column, and what follows it comes after its last.
A line that only passes the cluster steps aside: before it on the right, and after it on the left.
No node may lie beside it. All is in the routing frame.
"""

from collections.abc import Container, Hashable, Sequence
from dataclasses import replace
from itertools import pairwise

from ..geometry import NOISE, Box, Frame, Point, clamp, corners, hull, spanning
from ..model.drawing import Drawing, EdgeRoute
from ..model.graph import Cluster, Label
from ..model.hierarchy import Hierarchy
from ..model.outline import box_of, extent_of, resized
from ..model.style import CLEARANCE, TITLE_INSET
from ..model.wishes import Wishes
from .columns import Column, columns_of, link
from .cuts import ChooseCuts, Slab, Spacing, slabs_of
from .folding import Fold


def folded_in_clusters(
    drawing: Drawing, clusters: Container[int], wishes: Wishes, spacing: Spacing, choose: ChooseCuts
) -> Drawing:
    """With those `clusters` that allow it in the columns that `choose` makes, the inner first."""
    tree = Hierarchy(drawing.clusters, drawing.nodes)
    for k in reversed(tree.outside_in):
        if k not in clusters or not stands_alone(drawing, tree, k):
            continue
        inside = _inside(drawing, tree, k)
        box = Frame(drawing.direction).box_inward(box_of(drawing.clusters[k]))
        slabs = slabs_of(inside, (), box.top, box.bottom)
        if cuts := choose(slabs):
            fold = Fold(columns_of(slabs, cuts), Frame(drawing.direction))
            fold.align(inside, wishes, spacing.layers)
            drawing = _ClusterFold(drawing, tree, k, fold.columns, spacing).applied()
    return drawing


def stands_alone(drawing: Drawing, tree: Hierarchy, k: int) -> bool:
    """Whether only lines lie beside a cluster, and nothing holds on to the boxes that will grow."""
    frame, around = Frame(drawing.direction), [*tree.around(k)]
    for cluster in (drawing.clusters[each] for each in around):
        if cluster.ports or cluster.outside_labels:
            return False
    if drawing.clusters[k].direction not in (None, drawing.direction):
        return False
    own, related = set(tree.nodes[k]), {*around, *tree.below(k)}
    others = [extent_of(node) for name, node in drawing.nodes.items() if name not in own]
    others += (box_of(each) for c, each in enumerate(drawing.clusters) if c not in related)
    _, top, _, bottom = frame.box_inward(box_of(drawing.clusters[k]))
    return all(box.bottom <= top or box.top >= bottom for box in map(frame.box_inward, others))


def _ends_in(drawing: Drawing, tree: Hierarchy, k: int) -> set[Hashable]:
    return {*tree.nodes[k], *(drawing.clusters[inner].id for inner in tree.below(k))}


def _inside(drawing: Drawing, tree: Hierarchy, k: int) -> Drawing:
    """What a cluster holds, with all routes that have an end there."""
    ends = _ends_in(drawing, tree, k)
    return replace(
        drawing,
        nodes={name: drawing.nodes[name] for name in tree.nodes[k]},
        clusters=tuple(drawing.clusters[inner] for inner in tree.below(k)),
        routes=tuple(r for r in drawing.routes if r.source in ends or r.target in ends),
    )


class _ClusterFold:
    def __init__(
        self, drawing: Drawing, tree: Hierarchy, k: int, columns: list[Column], spacing: Spacing
    ) -> None:
        self._drawing, self._tree, self._k, self._spacing = drawing, tree, k, spacing
        self._frame = frame = Frame(drawing.direction)
        self._old = old = frame.box_inward(box_of(drawing.clusters[k]))
        ends = _ends_in(drawing, tree, k)
        self._foreign = {
            e: route
            for e, route in enumerate(drawing.routes)
            if route.source not in ends and route.target not in ends
        }
        # The lines that step aside, from the cluster outward.
        self._right = [x for x in self._passing(old.top) if x > old.center[0]]
        self._left = [x for x in self._passing(old.bottom) if x < old.center[0]][::-1]
        self._new = self._laid_out(columns)
        self._after = columns[-1].dx, self._new.bottom - old.bottom + self._room(self._left)
        self._fold = Fold([Column(_edge(old.top)), *columns, Column(_edge(old.bottom))], frame)
        self._fold.columns[-1].dx, self._fold.columns[-1].dy = self._after
        self._fold.cuts[0], self._fold.cuts[-1] = old.top + NOISE, old.bottom - NOISE

    def _passing(self, y: float) -> list[float]:
        """The x of each foreign line at this y."""
        routes = self._foreign.values()
        steps = (
            step for route in routes for step in pairwise(map(self._frame.inward, route.points))
        )
        return sorted({box.left for box in map(spanning, steps) if box.top < y < box.bottom})

    def _room(self, lines: Sequence[float]) -> float:
        return self._spacing.room(len(lines)) if lines else 0

    def _laid_out(self, columns: list[Column]) -> Box:
        """Link the columns, and give the cluster's new box."""
        old, before = self._old, hull(column.slab.box for column in columns)
        for column, following in pairwise(columns):
            link(column, following, self._spacing)
        content = hull(column.box() for column in columns)
        # A line of its own that ran beside the cluster now runs within it.
        margin = self._spacing.margin
        left, right = before.left - old.left, old.right - before.right
        left, right = (room if room > 0 else margin for room in (left, right))
        top, bottom = max(before.top - old.top, margin), max(old.bottom - before.bottom, margin)
        start = old.top + self._room(self._right)
        dy = start + top - content.top
        for column in columns:
            column.move_along(dy)
        return Box(content.left - left, start, content.right + right, content.bottom + dy + bottom)

    def applied(self) -> Drawing:
        drawing, frame = self._drawing, self._frame
        found = self._fold.applied(drawing)
        routes = list(found.routes)
        for e, route in self._foreign.items():
            routes[e] = self._passed(route)
        clusters, inner = list(found.clusters), self._new
        found = replace(found, routes=tuple(routes))
        for k in self._tree.around(self._k):
            box = inner
            if k != self._k:
                box = hull([self._around(k, found), inner])
            clusters[k] = _in_box(drawing.clusters[k], frame.box_outward(box), routes)
            found = replace(found, clusters=tuple(clusters))
            inner = box.grown(CLEARANCE)
        return found

    def _around(self, k: int, found: Drawing) -> Box:
        """The new box of a cluster further out. On the right, it keeps the room that it had."""
        old, (dx, dy) = self._frame.box_inward(box_of(self._drawing.clusters[k])), self._after
        new = Box(old.left + min(dx, 0), old.top, old.right + max(dx, 0), old.bottom + dy)
        room = old.right - self._reach(self._drawing, k, old)
        return new._replace(right=self._reach(found, k, new) + room)

    def _reach(self, drawing: Drawing, k: int, box: Box) -> float:
        """How far to the right the content of a cluster goes. Its lines count within a `box`."""
        inside, frame = _inside(drawing, self._tree, k), self._frame
        boxes = [*map(extent_of, inside.nodes.values()), *map(box_of, inside.clusters)]
        parts = [spanning([point]) for route in inside.routes for point in route.points]
        parts += (box_of(label) for route in inside.routes for label in route.labels)
        held = filter(box.holds, map(frame.box_inward, parts))
        return hull([*map(frame.box_inward, boxes), *held]).right

    def _passed(self, route: EdgeRoute) -> EdgeRoute:
        """A route that has no end in the cluster."""
        old = [*map(self._frame.inward, route.points)]
        points = [self._point(old[0])]
        for start, end in pairwise(old):
            points += *self._step_aside(start, end), self._point(end)
        return replace(
            route,
            points=tuple(map(self._frame.outward, corners(points))),
            label=route.label and self._label(route.label),
            source_label=route.source_label and self._label(route.source_label),
            target_label=route.target_label and self._label(route.target_label),
        )

    def _step_aside(self, start: Point, end: Point) -> list[Point]:
        x, (top, bottom) = start[0], sorted((start[1], end[1]))
        if x in self._right and top < self._old.top < bottom:
            y = self._new.top - self._spacing.room(self._right.index(x) + 1)
        elif x in self._left and top < self._old.bottom < bottom:
            y = self._new.bottom + self._spacing.room(self._left.index(x) + 1)
        else:
            return []
        step = [(x, y), (x + self._after[0], y)]
        return step if start[1] < end[1] else step[::-1]

    def _point(self, point: Point) -> Point:
        (x, y), (dx, dy), old, new = point, self._after, self._old, self._new
        if y <= old.top + NOISE:
            return point
        if y >= old.bottom - NOISE:
            return x + dx, y + dy
        y = new.top + (y - old.top) * new.height / old.height
        return (x + dx, y) if x > old.center[0] else (x, y)

    def _label(self, label: Label) -> Label:
        old = box_of(label).center
        new = self._frame.outward(self._point(self._frame.inward(old)))
        return replace(label, x=label.x + new[0] - old[0], y=label.y + new[1] - old[1])


def _in_box(cluster: Cluster, box: Box, routes: Sequence[EdgeRoute]) -> Cluster:
    """If its title would come to lie on a line, it slides along the border to the nearest gap."""
    found = resized(cluster, box)
    if not found.title:
        return found
    title, air = box_of(found.title, found), TITLE_INSET[0]
    strip = title._replace(left=box.left, right=box.right)
    segments = (spanning(step) for route in routes for step in pairwise(route.points))
    xs = sorted(segment.left for segment in segments if strip.meets(segment))
    places = [
        clamp(title.left, left + air, right - air - title.width)
        for left, right in pairwise([box.left, *xs, box.right])
        if right - left >= title.width + 2 * air
    ]
    if not (xs and places):
        return found
    x = min(places, key=lambda x: abs(x - title.left))
    return replace(found, title=replace(found.title, x=x - box.left))


def _edge(y: float) -> Slab:
    """It stands for all that lies beyond one end of the cluster."""
    return Slab(Box(0, y, 0, y), [], [], [])
