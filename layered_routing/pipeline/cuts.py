"""Where a finished drawing can be cut across the flow, and which cuts give it the best shape.

All is in the routing frame. A *slab* is a run of the drawing that must stay in one piece. From one
slab to the next there is nothing but straight lines along the flow.
"""

from bisect import bisect
from collections.abc import Callable, Container, Hashable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from math import inf
from statistics import fmean, median
from typing import NamedTuple

from ..geometry import NOISE, Box, Frame, Point, clamp, hull, spanning
from ..model.drawing import Drawing, EdgeRoute
from ..model.outline import box_of, extent_of
from ..placement.page import NEAR_ENOUGH, WORST_MISS, Target

# A cut may lie off the ideal place by this share of a column's length, to part fewer lines.
_LEEWAY = 0.4
# To part one line more is as bad as to lie off by this share.
_LINE_OFFSET = 0.25
# Each line of the average cut must be paid for by this much more scale, and so must folding at all.
_LINE_PRICE, _FOLD_PRICE = 0.02, 0.1
# If nothing else meets the aspect, cuts through single lines may even make the text so small.
_LEAST_SCALE = 0.9
_SHORT_COLUMNS = 0.7, 0.4


class Slab(NamedTuple):
    box: Box
    solids: list[Box]
    """Its nodes, clusters and labels, and the segments that run across the flow."""
    lines: list[float]
    """The x of each line that goes on to the next slab, from the left. A trunk is one line."""
    nodes: list[Hashable]
    """In the order in which they begin."""


ChooseCuts = Callable[[Sequence[Slab]], list[int]]
"""It gives the index of the first slab in each column but the first."""


class Spacing(NamedTuple):
    pitch: float
    """Between the lines that lead to the next column."""
    margin: float
    """From those lines to the columns."""
    apart: float
    """The least distance between two columns."""
    layers: float
    """From a forced first or last layer to the columns that it stands out from."""

    def room(self, lines: int) -> float:
        """What so many lines take beside a column."""
        return self.margin + max(lines - 1, 0) * self.pitch

    def gap(self, lines: int) -> float:
        """Between two columns, if so many lines run back there."""
        return max(self.room(lines) + self.margin, self.apart)


def slabs_of(
    drawing: Drawing, frames: Container[int] = (), top: float = -inf, bottom: float = inf
) -> list[Slab]:
    """Each holds a node. The clusters that are `frames` around the whole drawing do not count.

    Nor does what lies before `top` or after `bottom`, where lines may have their other ends.
    """
    frame = Frame(drawing.direction)
    nodes = {name: frame.box_inward(extent_of(node)) for name, node in drawing.nodes.items()}
    solids, uprights, owners = [*nodes.values()], set(), dict(nodes)
    for k, cluster in enumerate(drawing.clusters):
        if k not in frames:
            parts = [box_of(port, cluster) for port in cluster.ports]
            parts += (box_of(label, cluster) for label in cluster.outside_labels)
            solids.append(frame.box_inward(hull([box_of(cluster), *parts])))
            owners.setdefault(cluster.id, solids[-1])
    for route in drawing.routes:
        if route.style != "invis":
            points = [*map(frame.inward, route.points)]
            for segment in map(spanning, pairwise(points)):
                if segment.width > NOISE:
                    solids.append(segment)
                else:
                    uprights.add(segment)
            solids += _labels(route, points, frame)
            # A line may stop short of its node, at the outside of a thick outline.
            for end, point in ((route.source, points[0]), (route.target, points[-1])):
                if end in owners:
                    solids.append(hull([owners[end], spanning([point])]))

    slabs = _smallest_slabs([box for box in solids if top < box.center[1] < bottom])
    gaps = [(a.box.bottom + b.box.top) / 2 for a, b in pairwise(slabs)]
    passing: list[set[float]] = [set() for _ in slabs]
    for segment in uprights:
        for k in range(bisect(gaps, segment.top), bisect(gaps, segment.bottom)):
            passing[k].add(segment.left)
    for slab, xs in zip(slabs, passing):
        for x in sorted(xs):
            if not slab.lines or x - slab.lines[-1] > NOISE:
                slab.lines.append(x)

    # Between two slabs with nodes, only the cut that parts the fewest lines is of use.
    for name in sorted(nodes, key=lambda name: nodes[name].top):
        slabs[bisect(gaps, nodes[name].top)].nodes.append(name)
    with_nodes = [k for k, slab in enumerate(slabs) if slab.nodes]
    ends = [
        min(range(first, last), key=lambda k: len(slabs[k].lines)) + 1
        for first, last in pairwise(with_nodes)
    ]
    return [joined(slabs[first:last]) for first, last in pairwise([0, *ends, len(slabs)])]


def _labels(route: EdgeRoute, points: Sequence[Point], frame: Frame) -> Iterator[Box]:
    """Each label together with the spot of its line that it belongs to."""
    for label, end in ((route.source_label, points[0]), (route.target_label, points[-1])):
        if label:
            yield hull([frame.box_inward(box_of(label)), spanning([end])])
    if route.label:
        box = frame.box_inward(box_of(route.label))
        nearest = min(map(spanning, pairwise(points)), key=box.distance)
        x = clamp(box.center[0], nearest.left, nearest.right)
        y = clamp(box.center[1], nearest.top, nearest.bottom)
        yield hull([box, spanning([(x, y)])])


def _smallest_slabs(solids: list[Box]) -> list[Slab]:
    groups: list[list[Box]] = []
    bottom = -inf
    for box in sorted(solids, key=lambda box: box.top):
        if box.top > bottom + 1:
            groups.append([])
        groups[-1].append(box)
        bottom = max(bottom, box.bottom)
    return [Slab(hull(group), group, [], []) for group in groups]


def joined(slabs: Sequence[Slab]) -> Slab:
    solids = [box for slab in slabs for box in slab.solids]
    nodes = [name for slab in slabs for name in slab.nodes]
    return Slab(hull(slab.box for slab in slabs), solids, slabs[-1].lines, nodes)


class Sides:
    """Those of a column. A line that only passes it, from one return to the next, comes close."""

    def __init__(
        self, box: Box, arriving: Sequence[float], leaving: Sequence[float], spacing: Spacing
    ) -> None:
        self._box, self._spacing = box, spacing
        self._passing = leaving if arriving else ()
        xs = [box.left, box.right, *map(self.drawn_in, (*arriving, *leaving))]
        self.left, self.right = min(xs), max(xs)

    def drawn_in(self, x: float) -> float:
        """Where the line at `x` runs now."""
        box, room, passing = self._box, self._spacing.room, self._passing
        if (count := bisect(passing, x + NOISE) - bisect(passing, box.right + NOISE)) > 0:
            return min(x, box.right + room(count))
        if (count := bisect(passing, box.left - NOISE) - bisect(passing, x - NOISE)) > 0:
            return max(x, box.left - room(count))
        return x


def best_cuts(slabs: Sequence[Slab], target: Target, spacing: Spacing) -> list[int]:
    """Those that suit the target, which may be none."""

    def merit(cuts: list[int]) -> float:
        price = 0.0
        if cuts:
            price = _FOLD_PRICE + _LINE_PRICE * fmean(len(slabs[k - 1].lines) for k in cuts)
        return target.merit(*_size(slabs, cuts, spacing)) / (1 + price)

    options: list[list[int]] = []
    for count in range(2, len(slabs) + 1):
        options.append(_cuts(slabs, count, 1))
        excess = target.excess(*_size(slabs, options[-1], spacing))
        if excess > NEAR_ENOUGH:
            # With one column less it was too long. A short last column lies between the two.
            options += (_cuts(slabs, count, last) for last in _SHORT_COLUMNS)
        if excess > 2:
            break
    straight = _size(slabs, [], spacing)

    def is_of_use(cuts: list[int]) -> bool:
        """Empty room would give any shape, so the size of the text counts too."""
        size = _size(slabs, cuts, spacing)
        plain = all(len(slabs[k - 1].lines) <= 1 for k in cuts)
        needed = plain and target.miss(*size) <= WORST_MISS < target.miss(*straight)
        least = _LEAST_SCALE if needed else 1 + _FOLD_PRICE
        return target.scale(*size) >= least * target.scale(*straight)

    return max([[], *filter(is_of_use, options)], key=merit)


def even_cuts(slabs: Sequence[Slab], length: float) -> list[int]:
    """For columns of about this length."""
    count = round((slabs[-1].box.bottom - slabs[0].box.top) / length)
    return _cuts(slabs, min(count, len(slabs)), 1)


class OldCuts:
    """Chooses the cuts that a drawing had before an edit. Each is made only once."""

    def __init__(self, column_of: Mapping[Hashable, int]) -> None:
        self._column_of = column_of
        self._made: set[int] = set()

    def __call__(self, slabs: Sequence[Slab]) -> list[int]:
        held = [[self._column_of[n] for n in slab.nodes if n in self._column_of] for slab in slabs]
        cuts = set()
        for column in sorted({column for own in held for column in own})[1:]:
            if column in self._made or len(slabs) < 2:
                continue
            self._made.add(column)
            # A slab may now reach over the old cut, and then the fewest nodes change their side.
            votes = (sum(1 if each >= column else -1 for each in own) for own in held[:-1])
            costs = [(n, len(slab.lines)) for n, slab in zip(accumulate(votes), slabs)]
            cuts.add(min(reversed(range(len(costs))), key=costs.__getitem__) + 1)
        if not cuts:
            return []
        return _with_new_columns(slabs, sorted(cuts), max(k for k, own in enumerate(held) if own))


def _with_new_columns(slabs: Sequence[Slab], cuts: list[int], last_old: int) -> list[int]:
    """What is appended begins another column, once the last is longer than the others."""
    usual = median(slabs[b - 1].box.bottom - slabs[a].box.top for a, b in pairwise([0, *cuts]))
    for k in range(max(last_old, cuts[-1]) + 1, len(slabs)):
        if slabs[k - 1].box.center[1] - slabs[cuts[-1]].box.top > usual:
            cuts.append(k)
    return cuts


def _cuts(slabs: Sequence[Slab], count: int, last: float) -> list[int]:
    """For columns of about one length. The `last` has only this share of it."""
    cuts, first = [], 0
    for later in range(count - 1, 0, -1):
        top = slabs[first].box.top
        share = max(slabs[-1].box.bottom - top, 1) / (later + last)
        costs = {}
        for k in range(first + 1, len(slabs) - later + 1):
            offset = ((slabs[k - 1].box.bottom + slabs[k].box.top) / 2 - top) / share - 1
            costs[k] = abs(offset) > _LEEWAY, abs(offset) + _LINE_OFFSET * len(slabs[k - 1].lines)
            if offset > _LEEWAY:
                break
        first = min(costs, key=costs.__getitem__)
        cuts.append(first)
    return cuts


def _size(slabs: Sequence[Slab], cuts: list[int], spacing: Spacing) -> tuple[float, float]:
    """The width and the length of the folded drawing."""
    width = length = above = 0.0
    arriving: list[float] = []
    for first, last in pairwise([0, *cuts, len(slabs)]):
        box, leaving = hull(slab.box for slab in slabs[first:last]), slabs[last - 1].lines
        sides = Sides(box, arriving, leaving, spacing)
        width += sides.right - sides.left
        if last < len(slabs):
            width += spacing.gap(len(leaving))
        below = spacing.room(len(leaving)) if leaving else 0
        length, above = max(length, box.height + below), max(above, below)
        arriving = leaving
    return width, length + above
