"""What a caller's positions say: whether the nodes fit there, lie in rows, and which way they flow.

Positions in a few rows, such as networkx's ``multipartite_layout``, say who shares a layer and in
what order, at whatever scale.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..geometry import NOISE, Box, Frame, Point, SpatialIndex, bands, spanning
from .graph import Edge, Node
from .outline import box_of
from .pool import Group, Pool

Axis = tuple[str, str]
"""Two opposite directions."""
AXES = ("down", "up"), ("right", "left")

# Positions count as unit-scale if they span less than this share of the nodes' own area.
_HUDDLED = 0.1
# Unevenly spaced rows count as layers if they have more nodes than this on average. Nodes on a
# circle form rows of two.
_LAYER_SIZE = 2.25
# Rows are evenly spaced if each distance is a small multiple of the least, within this tolerance.
_MOST_STEPS, _TOLERANCE = 8, 0.01


class Rows(NamedTuple):
    layers: list[list[int]]
    """The indices of the nodes in each."""
    fit: bool
    """Whether the nodes lie apart as they are."""


def flow_direction(
    placed: Callable[[str], list[Node]],
    edges: Sequence[Edge],
    wanted: str | None,
    keep: bool,
    axes: Sequence[Axis] = AXES,
) -> str:
    """The direction in which the positions flow. `placed` sizes the nodes for a direction."""
    scores = {}
    for forward, backward in axes:
        nodes = placed(forward)
        rows = rows_of(nodes, forward)
        if rows is None or (keep and not rows.fit):
            continue
        layer = {nodes[k].id: index for index, members in enumerate(rows.layers) for k in members}
        steps = [
            layer[e.target] - layer[e.source]
            for e in edges
            if e.source != e.target and e.source in layer and e.target in layer
        ]
        for direction, sign in ((forward, 1), (backward, -1)):
            against = sum(sign * step <= 0 for step in steps)
            if direction == wanted and (against == 0 or rows.fit):
                return direction
            scores[direction] = against, not rows.fit, len(rows.layers)
    best = min(scores, key=scores.__getitem__, default=wanted or axes[0][0])
    # A stated direction gives way only to one that every edge follows.
    if wanted is not None and wanted in scores and scores[best][0] > 0:
        return wanted
    return best


def axes_for(pool: Pool, centers: Mapping[Hashable, Point]) -> list[Axis]:
    """Those along which the flow may run, if straight lines are to part the bands."""

    def lie_apart(groups: Sequence[Group], k: int) -> bool:
        held = ([centers[name][k] for name in own.members if name in centers] for own in groups)
        spans = sorted((min(values), max(values)) for values in held if values)
        return all(first[1] < second[0] for first, second in pairwise(spans))

    return [
        axis
        for across, axis in enumerate(AXES)
        if lie_apart(pool.lanes, across) and lie_apart(pool.stages, 1 - across)
    ]


def rows_of(nodes: Sequence[Node], direction: str) -> Rows | None:
    frame = Frame(direction)
    boxes = [frame.box_inward(box_of(node)) for node in nodes]
    ys = [box.center[1] for box in boxes]
    extent = max(ys) - min(ys)
    slack = max(extent * NOISE, 1e-12)
    lines = bands([Box(0, y / slack, 0, y / slack + 1) for y in ys])
    rows = bands(boxes)
    huddled = len(rows) == 1 < len(lines) and extent < min(box.height for box in boxes)
    if not huddled and all(_lie_apart([boxes[k] for k in row]) for row in rows):
        return Rows(rows, fit=True)
    if len({box.center for box in boxes}) < len(boxes) or not overlap(nodes):
        return None
    if len(boxes) > _LAYER_SIZE * len(lines) or _are_regular([ys[line[0]] for line in lines]):
        return Rows(lines, fit=False)
    if 1 < len(rows) <= len(boxes) / 2 and all(_are_in_line([boxes[k] for k in r]) for r in rows):
        return Rows(rows, fit=False)
    return None


def is_kept(nodes: Sequence[Node], keep_nodes: bool) -> bool:
    """`keep_nodes` is about coordinates, which the unit positions of a layout function are not."""
    return keep_nodes and not is_unit_scale(nodes)


def is_unit_scale(nodes: Sequence[Node]) -> bool:
    """Whether the nodes lie in a heap at the origin, as a networkx layout leaves them."""
    area = spanning(box_of(node).center for node in nodes)
    near_origin = max(map(abs, area)) <= len(nodes) + NOISE
    needed = sum(node.width * node.height for node in nodes)
    huddled = (area.width + 1) * (area.height + 1) < _HUDDLED * needed
    return near_origin and huddled and area.width + area.height > 0


def overlap(nodes: Sequence[Node]) -> bool:
    return any(close_pairs([box_of(node) for node in nodes], (0, 0)))


def close_pairs(boxes: Sequence[Box], gap: Point) -> Iterator[tuple[int, int]]:
    """The indices of the boxes that are nearer than the `gap`, both across and down."""
    dx, dy = gap[0] / 2 - NOISE, gap[1] / 2 - NOISE
    grown = [Box(b.left - dx, b.top - dy, b.right + dx, b.bottom + dy) for b in boxes]
    index = SpatialIndex(enumerate(grown))
    return ((a, b) for b, box in enumerate(grown) for a in index.touching(box) if a < b)


def _are_in_line(boxes: list[Box]) -> bool:
    """Whether one line runs through all boxes, and no two lie at the same place along it."""
    distinct = len({round(box.center[0], 9) for box in boxes}) == len(boxes)
    return distinct and max(box.top for box in boxes) < min(box.bottom for box in boxes)


def _are_regular(rows: list[float]) -> bool:
    steps = [b - a for a, b in pairwise(rows)]
    least = min(steps, default=1)
    multiples = (step / least for step in steps)
    return all(abs(m - min(round(m), _MOST_STEPS)) < _TOLERANCE for m in multiples)


def _lie_apart(boxes: list[Box]) -> bool:
    return all(a.right <= b.left + NOISE for a, b in pairwise(sorted(boxes)))
