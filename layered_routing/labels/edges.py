"""Labels beside the segments that their edges have anyway.

A label slides along a strip on either side of each segment. What lies in the strip blocks an
interval of it, so one query gives all its free places.
"""

from collections.abc import Container, Iterable, Sequence
from itertools import count, pairwise
from math import inf
from typing import NamedTuple

from ..geometry import NOISE, Box, Point, clamp, spanning
from ..model.anchors import arrows_of
from ..model.bus import SOURCE, TARGET
from ..model.drawing import LABEL_KINDS
from ..model.graph import Label
from ..model.hierarchy import ROOT
from ..model.labels import CLEARLY, berth, same_text
from ..model.obstacles import ARROWHEAD, BORDER, LABEL, LINE, CommonInk, Obstacles, gaps
from ..model.outline import box_of
from ..model.settings import Settings

Wanted = tuple[int, str]
"""A label: its edge, and its kind as in `LABEL_KINDS`."""

# Labels side by side keep this much further apart, or they read as one.
_WORD_GAP = 8
# An end label starts at most this far along its edge, beyond the arrowhead or the common ink.
_BY_THE_END = 16
# Any other label keeps this far from the ends of its segment, if it can.
_FROM_A_CORNER = 40
# A label that finds no place by its own branch seeks one this far along the common ink.
_ALONG_A_TRUNK = 300
# Where `CLEARLY` cannot be had, this still satisfies the rules.
_STILL_CLEARLY = 2.5
# Costs, in units of distance from the ideal place. Right of a line or above it is usual.
_OVERHANG, _GROWTH, _COMMON_INK, _OTHER_SIDE, _LESS_USUAL = 3, 2, 300, 1000, 0.5


class _Standard(NamedTuple):
    """How good a place must be."""

    margin: float = 2
    clearly: float = CLEARLY
    """How much nearer its own branch must look than any other line. 0 asks nothing."""
    further: float | None = 0
    """Added to the label gap. None puts the label on its line."""
    reach: float = _BY_THE_END
    ignored: int = BORDER + 1
    """The first kind of obstacle that may be covered."""
    at_home: bool = True
    """Whether it must lie in the cluster that holds the edge."""
    yielding: Container[int] = ()
    """The kinds of obstacle that may be covered if they belong to other edges."""
    sides: tuple[int, ...] = (1, -1)
    """Right of or below the line, and left of or above it."""


_GOOD = _Standard()
_TIGHT = _Standard(0.5, 0, reach=3 * _BY_THE_END)
_CLEAR = [
    _Standard(1, further=-2),
    _Standard(1, _STILL_CLEARLY),
    _TIGHT._replace(clearly=_STILL_CLEARLY, further=-2),
]
"""The standards at which a label is still plainly nearest to its own branch."""
_LEGIBLE = [
    _TIGHT._replace(reach=_BY_THE_END),
    *(_TIGHT._replace(further=further) for further in (0, -2.5, None, 4, 8)),
]
_VALID = [
    _TIGHT._replace(further=further, ignored=ignored, at_home=False)
    for ignored in (BORDER + 1, ARROWHEAD)
    for further in (0, None, 8, 14)
]


def missing_labels(obstacles: Obstacles, among: Iterable[int]) -> list[Wanted]:
    """The labels of these edges that have no place."""
    edges = obstacles.graph.edges
    return [
        (e, kind)
        for e in among
        if (edge := edges[e]).label or edge.source_label or edge.target_label
        for kind in LABEL_KINDS
        if getattr(edge, kind) and not getattr(obstacles.route(e), kind)
    ]


class LabelPlacer:
    """Adds labels to the `obstacles`, within some `limits` if there are any."""

    def __init__(self, obstacles: Obstacles, settings: Settings, limits: Box | None = None) -> None:
        self._obstacles, self._graph = obstacles, obstacles.graph
        self._gap, self._limits = settings.label_gap, limits

    def place(self, wanted: Iterable[Wanted]) -> list[Wanted]:
        """Give clear places, first to the labels with the least choice.

        Returns those that got no good place. Some of them may have none at all.
        """
        found = {(e, kind): self._best(e, kind, _GOOD) for e, kind in wanted}
        failed, added = [], set()
        for (e, kind), (box, _) in sorted(found.items(), key=lambda entry: entry[1][1]):
            near = self._obstacles.visible(box.grown(_GOOD.margin + _WORD_GAP)) if box else ()
            if any(other.box in added for other in near) or self._twins(e, kind):
                box, _ = self._best(e, kind, _GOOD)
            if box:
                self._obstacles.put_label(e, kind, box)
            else:
                failed.append((e, kind))
                self.squeeze(e, kind, _CLEAR)
            added.add(self._obstacles.labels(e).get(kind))
        return sorted(failed)

    def squeeze(self, e: int, kind: str, standards: Iterable[_Standard] = _LEGIBLE) -> bool:
        """Give a place that is legible, if not good. Returns whether there is one."""
        for standard in standards:
            possible = kind == "label" or standard.further is not None
            if possible and (box := self._best(e, kind, standard)[0]):
                self._obstacles.put_label(e, kind, box)
                return True
        return False

    def place_all(self, wanted: Iterable[Wanted]) -> None:
        """Give each label the best place that there is, however bad."""
        left = [
            (e, kind) for e, kind in self.place(wanted) if kind not in self._obstacles.labels(e)
        ]
        for e, kind in [label for label in left if not self.squeeze(*label)]:
            if not self.squeeze(e, kind, _VALID):
                self._obstacles.put_label(e, kind, self.nearest_free(e, kind, 0.5))

    def cover(self, e: int, kind: str, side: int, yielding: Container[int]) -> bool:
        """Give a legible place on one side, as if some kinds of obstacle were not there."""
        return self.squeeze(e, kind, [_TIGHT._replace(yielding=yielding, sides=(side,))])

    def _best(self, e: int, kind: str, standard: _Standard) -> tuple[Box | None, float]:
        """The cheapest place that meets the standard, and how much room there is in all."""
        obstacles, edge = self._obstacles, self._graph.edges[e]
        label: Label = getattr(edge, kind)
        points = obstacles.paths[e][::-1] if kind == "target_label" else obstacles.paths[e]
        if edge.style == "invis":
            return _centred(label, spanning(points).center), inf
        twins = self._twins(e, kind)
        for twin, twin_kind in twins:
            if box := obstacles.labels(twin).get(twin_kind):
                return box, 0
        lengths = [abs(p[0] - q[0]) + abs(p[1] - q[1]) for p, q in pairwise(points)]
        own_ink, total = obstacles.own_ink(e, points), sum(lengths)
        branch = None if twins else _branch(points, own_ink)
        start, end = branch or (0, total)
        arrow = arrows_of(edge)[_role(kind)]
        ideal, wish, gap = (start + end) / 2, edge.label_side, self._gap + obstacles.bulk(e)
        if kind != "label":
            ideal, wish, gap = start, None, max(gap, arrow.width / 2 + 1)
        if standard.further is None or (wish == "on" and standard.further <= 0):
            gap, sides = 0, [0]
        else:
            gap, sides = max(gap + standard.further, 1 + obstacles.bulk(e)), list(standard.sides)
        asked = {"left": -1, "right": 1}.get(wish or "")
        sides = [asked] if asked and standard is _GOOD else sides
        home = self._home(e) if standard.at_home else None
        offset = edge.end_label_offset if kind != "label" else None
        if offset and offset[0] <= lengths[0] > 0:
            (x, y), (dx, dy) = points[0], ((b - a) / lengths[0] for a, b in zip(*points[:2]))
            ahead, left = offset
            box = _centred(label, (x + ahead * dx + left * dy, y + ahead * dy - left * dx))
            if not obstacles.touching(box.grown(_TIGHT.margin)) and (not home or home.holds(box)):
                return box, 0
        growth = 0 if edge.source == edge.target else _GROWTH  # a loop has only one fitting place
        # Common ink counts as another edge's line, unless the label belongs there.
        strict = bool(branch and standard.clearly)

        best, least, room, passed = None, inf, 0.0, 0.0
        for (p, q), length, ink in zip(pairwise(points), lengths, own_ink):
            along = int(p[0] == q[0])
            size, sign = (label.width, label.height)[along], 1 if p[along] < q[along] else -1
            reach = length
            if kind != "label":
                # An end label stays nearer to the start of its branch than to the other end.
                furthest = max(arrow.length, start) + standard.reach + size / 2
                reach = min(length, min(furthest, (start + total) / 2) - passed)
            if reach < 0:
                break
            first, last = sorted((p[along], q[along]))
            aim = p[along] + sign * (ideal - passed)
            inset = min(size / 2 + (_FROM_A_CORNER if kind == "label" else 0), length / 2)
            within = clamp(aim, first + inset, last - inset)
            aims = [within, *(clamp(within, a + size / 2, b - size / 2) for a, b in ink if branch)]
            since, until = 0.0, reach
            if branch:
                since = max(start - _ALONG_A_TRUNK - passed, since)
                until = min(end + _ALONG_A_TRUNK - passed, until)
            low, high = sorted((p[along] + sign * since, p[along] + sign * until))
            if offset and abs(offset[1]) > NOISE:
                asked = sign * (1 if along else -1) * (1 if offset[1] > 0 else -1)
            passed += length
            if since > until or (strict and not ink):
                continue
            for side in sides:
                strip = _Strip(along, p[1 - along], side, gap, label)
                side_cost = _LESS_USUAL if side == (-1 if along else 1) else 0
                if asked not in (None, side):
                    side_cost += _OTHER_SIDE
                for a, b in self._free(e, strip, low, high, standard, strict):
                    room += b - a + 1
                    for at in {clamp(at, a, b) for at in aims}:
                        box = strip.box(at)
                        overhang = max(first - at + size / 2, 0) + max(at + size / 2 - last, 0)
                        cost = abs(at - aim) + _OVERHANG * overhang
                        cost += growth * _beyond(box, obstacles.bounds) + side_cost
                        if branch and not any(u <= at <= v for u, v in ink):
                            cost += _COMMON_INK
                        if cost < least and (not home or home.holds(box)):
                            best, least = box, cost
        return best, room

    def _twins(self, e: int, kind: str) -> list[Wanted]:
        """The equal end labels of other edges at the same port. They all share one box."""
        if kind == "label":
            return []
        sharing, edges = self._obstacles.sharing, self._graph.edges
        port, label = sharing.ends[e][_role(kind)], getattr(edges[e], kind)
        return [
            (other, other_kind)
            for other in sharing.fans.get(port, ())
            for other_kind, end in zip(LABEL_KINDS[1:], sharing.ends[other])
            if other != e and end == port and edges[other].style != "invis"
            if same_text(label, getattr(edges[other], other_kind))
        ]

    def _free(
        self, e: int, strip: "_Strip", low: float, high: float, standard: _Standard, strict: bool
    ) -> list[Point]:
        """The ranges for the label's middle in a strip."""
        obstacles, along, across = self._obstacles, strip.along, 1 - strip.along
        first, last = strip.box(low), strip.box(high)
        near, far, half = first[across], first[across + 2], low - first[along]
        margin, wide = standard.margin, obstacles.widest > 1
        # What other lines keep from the label, by the axis along which they run.
        foreign = [margin, margin]
        if standard.clearly:
            for axis in (0, 1):
                fair = berth(strip.gap, own_upright=along == 1, other_upright=axis == 1)
                foreign[axis] = fair - CLEARLY + standard.clearly
        reach = max(*foreign, strip.gap, margin + _WORD_GAP) + (obstacles.widest - 1) / 2
        own_lines = [line.box for line in obstacles.lines(e)]
        blocked = []
        for other in obstacles.visible(Box(*first[:2], *last[2:]).grown(reach)):
            kind, owner, box = other.kind, other.edge, other.box
            own = owner == e and not isinstance(other, CommonInk)
            if kind >= standard.ignored or (kind in standard.yielding and not own):
                continue
            keep, start, end = margin, near, far
            if kind == LINE:
                parallel = other.axis == along
                collinear = parallel and box[across] == strip.at
                if collinear and (own or (strip.side and not strict)):
                    continue
                if own or (not strict and any(line.holds(box) for line in own_lines)):
                    keep = min(margin, strip.gap or margin)
                else:
                    keep = foreign[other.axis]
                if not own and parallel and standard.ignored > BORDER:
                    start, end = min(near, strip.at), max(far, strip.at)  # no line comes between
                keep += obstacles.bulk(owner) if wide else 0
            elif kind == ARROWHEAD:
                keep = 0.5
            elif kind == LABEL and standard.clearly:
                # One above the other, they are further apart than each is from its own line.
                lead = self._gap if standard is _GOOD else 0
                left, top, right, bottom = box
                box = Box(left - _WORD_GAP, top - lead, right + _WORD_GAP, bottom + lead)
            if box[across] - keep < end - NOISE and start + NOISE < box[across + 2] + keep:
                blocked.append((box[along] - keep - half, box[along + 2] + keep + half))
        return gaps(low, high, blocked)

    def _home(self, e: int) -> Box | None:
        """The innermost cluster that holds the whole edge."""
        if not self._graph.clusters:
            return self._limits and self._limits.grown(-_GOOD.margin)
        edge, tree = self._graph.edges[e], self._graph.hierarchy
        start, end = tree.regions(edge.source, edge.target)
        left, _ = tree.path(start, end)
        home = tree.parent[left[-1]] if left else start
        return self._limits if home == ROOT else box_of(self._graph.clusters[home])

    def nearest_free(self, e: int, kind: str, margin: float) -> Box:
        """A box that covers nothing, ever further from its edge, in eight directions."""
        points = self._obstacles.paths[e]
        middle = spanning(points[(len(points) - 1) // 2 :][:2]).center
        spot = {"source_label": points[0], "target_label": points[-1]}.get(kind, middle)
        box = _centred(getattr(self._graph.edges[e], kind), spot)
        steps = (1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)
        reaches = (3 * (ring + 1.2**ring) for ring in count())
        boxes = (box.moved(dx * reach, dy * reach) for reach in reaches for dx, dy in steps)
        return next(box for box in boxes if not self._obstacles.touching(box.grown(margin)))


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


def _role(kind: str) -> int:
    return TARGET if kind == "target_label" else SOURCE


def _branch(points: Sequence[Point], own: list[list[Point]]) -> Point | None:
    """From and to what distance along a path it has ink of its own."""
    distances, passed = [], 0.0
    for (p, q), ranges in zip(pairwise(points), own):
        along = int(p[0] == q[0])
        distances += [passed + abs(at - p[along]) for ends in ranges for at in ends]
        passed += abs(q[along] - p[along])
    return (min(distances), max(distances)) if distances else None


def _centred(label: Label, spot: Point) -> Box:
    x, y = spot[0] - label.width / 2, spot[1] - label.height / 2
    return Box(x, y, x + label.width, y + label.height)


def _beyond(box: Box, bounds: Box) -> float:
    """By how much a box enlarges the bounds."""
    across = max(bounds.left - box.left, box.right - bounds.right, 0)
    return across + max(bounds.top - box.top, box.bottom - bounds.bottom, 0)
