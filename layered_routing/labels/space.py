"""Labels beside the segments that their edges have anyway.

A label slides along a strip on either side of each segment. What lies in the strip blocks an
interval of it, so one query gives all its free places.
"""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise
from math import inf
from typing import NamedTuple

from ..geometry import NOISE, Box, Point, SpatialIndex, clamp, hull, spanning
from ..model.checks import Graph
from ..model.drawing import LABEL_KINDS, EdgeRoute
from ..model.graph import Label
from ..model.heads import head_box
from ..model.hierarchy import ROOT
from ..model.options import Options
from ..model.outline import box_of

# What a label keeps clear of. Covering one of the last two is ugly, but not invalid.
SOLID, LINE, ARROWHEAD, BORDER = range(4)
Item = tuple[int, int, int]
"""A kind, the edge that it belongs to or -1, and a number."""

# A label is nearer its own line than any other by this much.
_CLEARLY = 3
# Labels side by side keep this much further apart, or they read as one.
_WORD_GAP = 8
# An end label starts at most this far along its edge, beyond the arrowhead.
_BY_THE_END = 16
# Prices, in units of distance from the ideal place. Right of a line or above it is usual.
_OVERHANG, _GROWTH, _SHARED_INK, _OTHER_SIDE, _LESS_USUAL = 3, 2, 300, 1000, 0.5


class _Standard(NamedTuple):
    """How good a place must be."""

    margin: float = 2
    unambiguous: bool = True
    further: float | None = 0
    """Added to the label gap. None puts the label on its line."""
    reach: float = _BY_THE_END
    ignored: int = BORDER + 1
    """The first kind of item that may be covered."""
    at_home: bool = True
    """Whether it must lie in the cluster that holds the edge."""
    yielding: Container[int] = ()
    """The edges whose lines may be covered."""


_GOOD = _Standard()
_TIGHT = _Standard(0.5, False, reach=3 * _BY_THE_END)
_LEGIBLE = [
    _TIGHT._replace(reach=_BY_THE_END),
    *(_TIGHT._replace(further=further) for further in (0, -2.5, None, 4, 8)),
]
_VALID = [
    _TIGHT._replace(further=further, ignored=ignored, at_home=False)
    for ignored in (BORDER + 1, ARROWHEAD)
    for further in (0, None, 8, 14)
]


def place_labels(
    graph: Graph, routes: Sequence[EdgeRoute], options: Options, *, force: bool
) -> tuple[list[EdgeRoute], list[tuple[int, str]]]:
    """The routes with the labels that they lacked, and each (edge, kind) that found no good place.

    With `force` those get the least bad place, and otherwise none.
    """
    wanted = missing_labels(graph, routes)
    if not wanted:
        return list(routes), []
    space = LabelSpace(graph, routes, options)
    failed = space.place(wanted)
    for e, kind in failed if force else ():
        space.force(e, kind)
    return space.routes, failed


def missing_labels(
    graph: Graph, routes: Sequence[EdgeRoute], among: Iterable[int] | None = None
) -> list[tuple[int, str]]:
    """Each (edge, kind) that the graph has and the routes lack."""
    edges = enumerate(graph.edges) if among is None else ((e, graph.edges[e]) for e in among)
    return [
        (e, kind)
        for e, edge in edges
        if edge.label or edge.source_label or edge.target_label
        for kind in LABEL_KINDS
        if getattr(edge, kind) and not getattr(routes[e], kind)
    ]


class LabelSpace:
    """All that a drawing shows, and the `routes` with the labels that have a place so far."""

    def __init__(self, graph: Graph, routes: Sequence[EdgeRoute], options: Options) -> None:
        self.routes = list(routes)
        self._graph, self._gap = graph, options.label_gap
        items = [((kind, -1, k), box) for k, (kind, box) in enumerate(_scenery(graph))]
        items += [item for e in range(len(routes)) for item in self._items(e)]
        self._bounds = hull(box for _, box in items)
        self._index = SpatialIndex(items, self._bounds)

    def replace(self, e: int, route: EdgeRoute) -> None:
        for item, _ in self._items(e):
            self._index.remove(item)
        self.routes[e] = route
        for item, box in self._items(e):
            self._index.add(item, box)

    def place(self, wanted: Iterable[tuple[int, str]]) -> list[tuple[int, str]]:
        """Give good places, first to the labels with the least choice. Returns those left over."""
        found = {(e, kind): self._best(e, kind, _GOOD) for e, kind in wanted}
        added: set[Item] = set()
        failed = []
        for (e, kind), (box, _) in sorted(found.items(), key=lambda entry: entry[1][1]):
            if box and not added.isdisjoint(
                self._index.touching(box.grown(_GOOD.margin + _WORD_GAP))
            ):
                box, _ = self._best(e, kind, _GOOD)
            if box:
                added.add(self._put(e, kind, box))
            else:
                failed.append((e, kind))
        return sorted(failed)

    def squeeze(self, e: int, kind: str, standards: Iterable[_Standard] = _LEGIBLE) -> bool:
        """Give a place that is legible, if not good. Returns whether there is one."""
        for standard in standards:
            possible = kind == "label" or standard.further is not None
            if possible and (box := self._best(e, kind, standard)[0]):
                self._put(e, kind, box)
                return True
        return False

    def force(self, e: int, kind: str) -> bool:
        """Give the least bad place. Returns whether that is still by the edge."""
        if not (near := self.squeeze(e, kind, _LEGIBLE + _VALID)):
            self._put(e, kind, self.nearest_free(e, kind, 0.5))
        return near

    def cover(self, e: int, kind: str, yielding: Container[int]) -> list[int]:
        """Give a place as if the `yielding` edges were not there. Returns those that it covers."""
        if not self.squeeze(e, kind, [_TIGHT._replace(yielding=yielding)]):
            return []
        found = self._index.touching(box_of(getattr(self.routes[e], kind)))
        return sorted({owner for _, owner, _ in found if owner not in (e, -1)})

    def _items(self, e: int) -> Iterator[tuple[Item, Box]]:
        route = self.routes[e]
        points = route.points
        if route.style == "invis" or len(points) < 2:
            return
        for k, ((x0, y0), (x1, y1)) in enumerate(pairwise(points)):
            yield (LINE, e, k), Box(x0, y0, x1, y1) if x0 + y0 < x1 + y1 else Box(x1, y1, x0, y0)
        for k, arrow in enumerate(route.arrowheads):
            if arrow.length:
                yield (ARROWHEAD, e, k), head_box(points, k, arrow)
        for k, kind in enumerate(LABEL_KINDS):
            if label := getattr(route, kind):
                yield (SOLID, e, k), box_of(label)

    def _put(self, e: int, kind: str, box: Box) -> Item:
        label = replace(getattr(self._graph.edges[e], kind), x=box.left, y=box.top)
        self.routes[e] = replace(self.routes[e], **{kind: label})
        item = SOLID, e, LABEL_KINDS.index(kind)
        if self.routes[e].style != "invis":
            self._index.add(item, box)
        return item

    def _best(self, e: int, kind: str, standard: _Standard) -> tuple[Box | None, float]:
        """The cheapest place that meets the standard, and how much room there is in all."""
        edge, route = self._graph.edges[e], self.routes[e]
        label: Label = getattr(edge, kind)
        if route.style == "invis":
            return _centred(label, spanning(route.points).center), inf
        points = route.points[::-1] if kind == "target_label" else route.points
        lengths = [abs(p[0] - q[0]) + abs(p[1] - q[1]) for p, q in pairwise(points)]
        arrow = route.arrowheads[kind == "target_label"]
        ideal, wish, gap = sum(lengths) / 2, edge.label_side, self._gap
        if kind != "label":
            ideal, wish, gap = 0, None, max(gap, arrow.width / 2 + 1)
        if standard.further is None or (wish == "on" and not standard.further):
            gap, sides = 0, [0]
        else:
            gap, sides = max(gap + standard.further, 1), [1, -1]
        asked = {"left": -1, "right": 1}.get(wish or "")
        sides = [asked] if asked and standard is _GOOD else sides
        home = self._home(e) if standard.at_home else None

        growth = _GROWTH * (edge.source != edge.target)  # a loop has only one fitting place

        best, least, room, passed = None, inf, 0.0, 0.0
        for (p, q), length in zip(pairwise(points), lengths):
            along = int(p[0] == q[0])
            size, sign = (label.width, label.height)[along], 1 if p[along] < q[along] else -1
            reach = length
            if kind != "label":
                reach = min(length, arrow.length + standard.reach + size / 2 - passed)
            if reach < 0:
                break
            first, last = sorted((p[along], q[along]))
            aim = p[along] + sign * (ideal - passed)
            within = clamp(aim, first + size / 2, last - size / 2)
            within = within if size < length else (first + last) / 2
            low, high = sorted((p[along], p[along] + sign * reach))
            for side in sides:
                strip = _Strip(along, p[1 - along], side, gap, label)
                free, shared = self._free(e, strip, low, high, standard)
                for start, end in free:
                    room += end - start + 1
                    past = [at for a, b in shared for at in (a - size / 2, b + size / 2)]
                    for at in {clamp(at, start, end) for at in (within, *past)}:
                        box = strip.box(at)
                        overhang = max(first - at + size / 2, 0) + max(at + size / 2 - last, 0)
                        cost = (
                            abs(at - aim)
                            + _OVERHANG * overhang
                            + _LESS_USUAL * (side == (-1 if along else 1))
                        )
                        cost += growth * _beyond(box, self._bounds)
                        cost += _SHARED_INK * any(a <= at <= b for a, b in shared)
                        cost += _OTHER_SIDE * (asked not in (None, side))
                        if cost < least and (not home or home.holds(box)):
                            best, least = box, cost
            passed += length
        return best, room

    def _free(
        self, e: int, strip: "_Strip", low: float, high: float, standard: _Standard
    ) -> tuple[list[Point], list[Point]]:
        """The ranges for the label's middle in a strip, and those where its line is common ink."""
        along, across = strip.along, 1 - strip.along
        first, last = strip.box(low), strip.box(high)
        near, far, half = first[across], first[across + 2], low - first[along]
        margin = standard.margin
        foreign = strip.gap + _CLEARLY if standard.unambiguous else margin
        whole = Box(first.left, first.top, last.right, last.bottom)
        blocked, shared = [], []
        for item in self._index.touching(whole.grown(max(foreign, strip.gap, margin + _WORD_GAP))):
            kind, owner, _ = item
            box = self._index.boxes[item]
            if kind >= standard.ignored or (kind and owner != e and owner in standard.yielding):
                continue
            keep, start, end = margin, near, far
            if kind == LINE and box[across] == box[across + 2] == strip.at:
                if owner != e:
                    shared.append((box[along], box[along + 2]))
                if strip.side or owner == e:
                    continue
            elif kind == LINE:
                keep = min(margin, strip.gap or margin) if owner == e else foreign
                if owner != e and standard.ignored > BORDER and box[across] == box[across + 2]:
                    start, end = min(near, strip.at), max(far, strip.at)  # no line comes between
            elif kind == ARROWHEAD:
                keep = 0.5
            elif kind == SOLID and owner >= 0 and standard.unambiguous:
                box = Box(box.left - _WORD_GAP, box.top, box.right + _WORD_GAP, box.bottom)
            if box[across] - keep < end - NOISE and start + NOISE < box[across + 2] + keep:
                blocked.append((box[along] - keep - half, box[along + 2] + keep + half))
        free = []
        for start, end in sorted(blocked):
            if low <= min(start, high):
                free.append((low, min(start, high)))
            low = max(low, end)
        return free + [(low, high)] * (low <= high), shared

    def _home(self, e: int) -> Box | None:
        """The innermost cluster that holds the whole edge."""
        if not self._graph.clusters:
            return None
        edge, tree = self._graph.edges[e], self._graph.hierarchy
        start, end = tree.regions(edge.source, edge.target)
        left, _ = tree.path(start, end)
        home = tree.parent[left[-1]] if left else start
        return None if home == ROOT else box_of(self._graph.clusters[home])

    def nearest_free(self, e: int, kind: str, margin: float) -> Box:
        """A box that covers nothing, ever further from its edge, in eight directions."""
        points = self.routes[e].points
        middle = spanning(points[(len(points) - 1) // 2 :][:2]).center
        spot = {"source_label": points[0], "target_label": points[-1]}.get(kind, middle)
        box = _centred(getattr(self._graph.edges[e], kind), spot)
        steps = (1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)
        reaches = (3 * (ring + 1.2**ring) for ring in count())
        boxes = (box.moved(dx * reach, dy * reach) for reach in reaches for dx, dy in steps)
        return next(box for box in boxes if not self._index.touching(box.grown(margin)))


class _Strip(NamedTuple):
    """Where a label slides along the axis `along`: before, on or after the line `at`."""

    along: int
    at: float
    side: int
    gap: float
    label: Label

    def box(self, middle: float) -> Box:
        width, height = self.label.width, self.label.height
        depth = width if self.along else height
        near = self.at + self.side * self.gap - depth * (1 - self.side) / 2
        x, y = (near, middle - height / 2) if self.along else (middle - width / 2, near)
        return Box(x, y, x + width, y + height)


def _scenery(graph: Graph) -> Iterator[tuple[int, Box]]:
    for node in graph.nodes.values():
        yield SOLID, box_of(node)
        yield from ((SOLID, box_of(label, node)) for label in node.outside_labels)
        yield from ((SOLID, box_of(port, node)) for port in node.ports if port.side)
    for cluster in graph.clusters:
        left, top, right, bottom = box_of(cluster)
        yield from ((BORDER, Box(x, top, x, bottom)) for x in (left, right))
        yield from ((BORDER, Box(left, y, right, y)) for y in (top, bottom))
        yield from ((SOLID, box_of(port, cluster)) for port in cluster.ports if port.side)
        yield from ((SOLID, box_of(label, cluster)) for label in cluster.outside_labels)
        if cluster.title:
            yield BORDER, box_of(cluster.title, cluster)


def _centred(label: Label, spot: Point) -> Box:
    x, y = spot[0] - label.width / 2, spot[1] - label.height / 2
    return Box(x, y, x + label.width, y + label.height)


def _beyond(box: Box, bounds: Box) -> float:
    """By how much a box enlarges the bounds."""
    across = max(bounds.left - box.left, box.right - bounds.right, 0)
    return across + max(bounds.top - box.top, box.bottom - bounds.bottom, 0)
