"""Keeping one level of a nested graph where it was before an edit.

The router holds nodes at their anchors only across the flow. Along it, closing up does so, but a
level is not closed up. So it is opened there once it is routed.
"""

from bisect import bisect
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import median_low

from ..geometry import NOISE, Box, Frame, Point, bands, hull, spanning
from ..layered import Routed
from ..model.checks import Graph
from ..model.graph import Cluster, Node
from ..model.outline import box_of, extent_of
from ..model.terminal import Terminal
from ..model.wishes import Earlier
from ..placement.terminals import Slot
from ..stage.legs import Child
from ..stage.levels import Legs
from .memory import layers_of


def level_memory(
    earlier: Earlier,
    graph: Graph,
    level: int,
    nodes: Sequence[Node],
    legs: Legs,
    slots: Mapping[Terminal, Slot],
    frame: Frame,
) -> Earlier:
    """What one level remembers. `earlier` has boxes for the clusters and their ports too."""
    boxes = {}
    for node in nodes:
        name = graph.clusters[node.id.index].id if isinstance(node.id, Child) else node.id
        if name in earlier.boxes:
            boxes[node.id] = earlier.boxes[name]
    layers = layers_of(boxes, frame)
    if boxes and slots:
        end = max(layers.values()) + 1
        for name, (x, y) in _old_spots(earlier, graph.clusters[level], legs, slots, frame):
            side, before, after, _ = slots[name]
            boxes[name] = frame.box_outward(Box(x - before, y, x + after, y))
            layers[name] = -1 if side == "top" else end
    lines = {k: earlier.lines[e] for k, e in enumerate(legs) if e in earlier.lines}
    return Earlier(layers, boxes, lines, earlier.anchored)


def _old_spots(
    earlier: Earlier, cluster: Cluster, legs: Legs, slots: Mapping[Terminal, Slot], frame: Frame
) -> Iterator[tuple[Terminal, Point]]:
    """In the frame, where the ports were, and where the lines crossed the border."""
    if cluster.id not in earlier.boxes:
        return
    box = frame.box_inward(earlier.boxes[cluster.id])
    edge_at = {end: e for e, leg in legs.items() for end in (leg.source, leg.target)}
    for name, slot in slots.items():
        y = box.top if slot.side == "top" else box.bottom
        if port := earlier.boxes.get((cluster.id, name)):
            yield name, (frame.inward(port.center)[0], y)
        elif name in edge_at:
            border = Box(box.left, y, box.right, y)
            steps = pairwise(map(frame.inward, earlier.lines.get(edge_at[name], ())))
            if crossing := next(filter(border.meets, map(spanning, steps)), None):
                yield name, (crossing.left, y)


def toward_anchors(
    level: Routed, anchors: Mapping[Hashable, Point], frame: Frame
) -> Callable[[Point], Point]:
    """How far to move what lies at each point. No gap gets smaller."""
    cuts = _cuts(level, frame)
    ways: list[list[float]] = [[] for _ in range(len(cuts) + 1)]
    for name, anchor in anchors.items():
        if isinstance(name, Terminal):
            continue  # the border will lie beyond it
        y = frame.inward(box_of(level.graph.nodes[name]).center)[1]
        ways[bisect(cuts, y)].append(frame.inward(anchor)[1] - y)
    shifts = _rising(ways)
    return lambda point: frame.outward((0, shifts[bisect(cuts, frame.inward(point)[1])]))


def _cuts(level: Routed, frame: Frame) -> list[float]:
    """From one layer to the next, the middle of the longest stretch that only lines pass."""
    boxes = [frame.box_inward(extent_of(node)) for node in level.graph.nodes.values()]
    count = len(boxes)
    for route in level.routes.values():
        boxes += (frame.box_inward(box_of(label)) for label in route.labels)
        segments = map(spanning, pairwise(map(frame.inward, route.points)))
        boxes += (segment for segment in segments if segment.width > NOISE)
    runs = bands(boxes)
    spans = [hull(boxes[k] for k in run) for run in runs]
    gaps = [(one.bottom, following.top) for one, following in pairwise(spans)]
    with_nodes = [k for k, run in enumerate(runs) if min(run) < count]
    longest = (max(gaps[a:b], key=lambda gap: gap[1] - gap[0]) for a, b in pairwise(with_nodes))
    return [(top + bottom) / 2 for top, bottom in longest]


def _rising(wanted: Sequence[list[float]]) -> list[float]:
    """Values that never fall, each near those `wanted` for it. With none, it joins a neighbour.

    >>> _rising([[], [0], [9, 9], [4], [], [12]])
    [0, 0, 9, 9, 9, 12]
    """
    pools: list[tuple[int, list[float]]] = []
    for values in wanted:
        count = 1
        while pools:
            last_count, last = pools[-1]
            if values and last and median_low(last) <= median_low(values):
                break
            pools.pop()
            count, values = count + last_count, last + values
        pools.append((count, values))
    return [median_low(values) for count, values in pools for _ in range(count)]
