"""Finding the layers in positions of any scale.

Positions at which the nodes fit are taken as they are. Others, such as those of networkx's
``multipartite_layout``, only say who shares a layer and in what order, and are scaled up.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..errors import LayeredRoutingError
from ..geometry import NOISE, Box, Frame, bands
from ..model.graph import Edge, Node
from ..model.outline import box_of
from ..support.values import shown

# Between neighbours once positions are scaled up: room for two lanes.
_NODE_GAP = 30
# Levels count as scattered if nearly every node has its own and their spacing is this uneven.
_SCATTERED_SHARE, _UNEVEN = 0.75, 0.25


@dataclass(frozen=True)
class _Layering:
    layers: list[list[int]]
    fits: bool


def flow_direction(
    placed: Callable[[str], list[Node]], edges: Sequence[Edge], wanted: str | None, keep: bool
) -> str:
    """The direction in which the positions flow. `placed` sizes the nodes for a direction."""
    scores = {}
    for forward, backward in (("down", "up"), ("right", "left")):
        nodes = placed(forward)
        layering = _layering(_boxes(nodes, forward))
        if layering is None or (keep and not layering.fits):
            continue
        layer = {
            nodes[k].id: index for index, members in enumerate(layering.layers) for k in members
        }
        steps = [layer[e.target] - layer[e.source] for e in edges if e.source != e.target]
        for direction, sign in ((forward, 1), (backward, -1)):
            against = sum(sign * step <= 0 for step in steps)
            if direction == wanted and (against == 0 or layering.fits):
                return direction
            scores[direction] = against, not layering.fits, len(layering.layers)
    best = min(scores, key=scores.__getitem__, default=wanted or "down")
    # A stated direction gives way only to one that every edge follows.
    return wanted if wanted in scores and wanted and scores[best][0] else best


def into_layers(nodes: list[Node], own: str, direction: str) -> list[Node]:
    """Nodes that flow in direction `own`, turned to `direction` and clear of each other."""
    boxes = _boxes(nodes, own)
    layering = _layering(boxes)
    if layering is None:
        raise LayeredRoutingError(
            "the positions form no layers: the nodes neither line up in rows or columns nor leave "
            "gaps that run across the drawing; drop the positions to have the graph placed"
        )
    if layering.fits and own == direction:
        return nodes

    widths = [box.width for box in _boxes(nodes, direction)]
    xs = [box.center[0] for box in boxes]
    extent = max(xs) - min(xs)
    scale = max(max(widths) / extent, 1) if extent > NOISE else 1
    for layer in layering.layers:
        for a, b in pairwise(sorted(layer, key=xs.__getitem__)):
            if xs[b] - xs[a] <= extent * NOISE:
                names = f"{shown(nodes[a].id)} and {shown(nodes[b].id)}"
                raise LayeredRoutingError(f"the positions form no layers: nodes {names} coincide")
            scale = max(scale, ((widths[a] + widths[b]) / 2 + _NODE_GAP) / (xs[b] - xs[a]))
    turned, frame = list(nodes), Frame(direction)
    for index, layer in enumerate(layering.layers):
        for k in layer:
            node = nodes[k]
            x, y = frame.outward((round(xs[k] * scale, 2), 0))
            turned[k] = replace(node, x=x - node.width / 2, y=y - node.height / 2, layer=index)
    return turned


def _boxes(nodes: Sequence[Node], direction: str) -> list[Box]:
    return [Frame(direction).box_inward(box_of(node)) for node in nodes]


def _layering(boxes: list[Box]) -> _Layering | None:
    ys = [box.center[1] for box in boxes]
    extent = max(ys) - min(ys)
    slack = max(extent * NOISE, 1e-12)
    levels = bands([Box(0, y / slack, 0, y / slack + 1) for y in ys])
    rows = bands(boxes)
    huddled = len(rows) == 1 < len(levels) and extent < min(box.height for box in boxes)
    if not huddled and all(_apart([boxes[k] for k in row]) for row in rows):
        return _Layering(rows, fits=True)
    steps = [ys[b[0]] - ys[a[0]] for a, b in pairwise(levels)]
    uneven = bool(steps) and min(steps) < _UNEVEN * extent / len(steps)
    if not (uneven and len(levels) > _SCATTERED_SHARE * len(boxes)):
        return _Layering(levels, fits=False)
    in_line = all(
        max(boxes[k].top for k in row) < min(boxes[k].bottom for k in row) for row in rows
    )
    return _Layering(rows, fits=False) if len(rows) > 1 and in_line else None


def _apart(boxes: list[Box]) -> bool:
    return all(a.right <= b.left + NOISE for a, b in pairwise(sorted(boxes)))
