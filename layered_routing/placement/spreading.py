"""Moving boxes apart until they fit, and keeping the picture that their centres make.

All centres are scaled by one factor. A few very close pairs would make that factor huge, so it is
bounded, and a strip of room is then inserted between the two of each such pair. That keeps every
order from left to right and from top to bottom (Misue, Eades, Lai and Sugiyama: "Layout Adjustment
and the Mental Map", 1995).
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from math import inf, sqrt
from statistics import median

from ..geometry import NOISE, Box, Point, hull, spanning
from ..model.graph import Cluster, Edge, Label, Node
from ..model.hierarchy import ROOT, Hierarchy
from ..model.outline import box_around, centered, extent_of
from ..model.sketch import close_pairs
from ..model.style import ARROW, LABEL_GAP

# The scale is at most so many times what a typical node needs.
_MOST_STRETCH = 1.5
# Between scattered nodes: room for an arrowhead at each of them, and for lines that pass.
_SCATTERED_GAP = 40


def room_for(edges: Sequence[Edge]) -> Point:
    """The gaps across and down that the edges need between nodes, with their labels."""
    labels = [edge.label for edge in edges if isinstance(edge.label, Label)]
    width = max((label.width + 2 * LABEL_GAP for label in labels), default=0)
    height = max((label.height + 2 * LABEL_GAP for label in labels), default=0)
    return max(_SCATTERED_GAP, width + 2 * ARROW), _SCATTERED_GAP + height


def scaled(nodes: Sequence[Node], centers: Sequence[Point], gap: Point) -> list[Node]:
    """The nodes at their `centers` times a factor, 1 or more, that leaves most the `gap`."""
    # No factor parts nodes that coincide.
    sizes = {at: (node.width + gap[0], node.height + gap[1]) for node, at in zip(nodes, centers)}
    scale = max(_scale(list(sizes), list(sizes.values())), 1) if len(sizes) > 1 else 1
    return [centered(node, (x * scale, y * scale)) for node, (x, y) in zip(nodes, centers)]


def _scale(centers: list[Point], sizes: list[Point]) -> float:
    area = spanning(centers)
    in_a_row = sum(map(max, sizes)) / max(area.width, area.height, 1e-100)
    filled = sqrt(sum(w * h for w, h in sizes) / max(area.width * area.height, 1e-100))
    # At this scale each box meets only a few others, which are the ones that matter.
    least = min(in_a_row, filled) / 2
    boxes = [
        Box(-w / 2, -h / 2, w / 2, h / 2).moved(x * least, y * least)
        for (x, y), (w, h) in zip(centers, sizes)
    ]
    needs = [least] * len(boxes)
    for a, b in close_pairs(boxes, (0, 0)):
        need = min(
            (sizes[a][axis] + sizes[b][axis]) / 2 / distance if distance else inf
            for axis in (0, 1)
            for distance in [abs(centers[a][axis] - centers[b][axis])]
        )
        needs[a], needs[b] = max(needs[a], need), max(needs[b], need)
    return bounded_scale(needs, in_a_row)


def bounded_scale(needs: Sequence[float], in_a_row: float) -> float:
    """The scale that meets all `needs` but outliers, and at most spans all nodes `in_a_row`."""
    return min(max(needs), _MOST_STRETCH * median(needs), in_a_row) if needs else 0


def parted(
    nodes: Sequence[Node],
    clusters: Sequence[Cluster],
    tree: Hierarchy,
    gap: Point,
    axes: Sequence[int] = (0, 1),
) -> list[Node]:
    """The nodes, moved along `axes` until those and the clusters in each cluster keep the `gap`.

    A cluster moves as a whole. Nodes that coincide stay together.
    """
    extents = {node.id: extent_of(node) for node in nodes}
    moves = dict.fromkeys(extents, (0.0, 0.0))
    outlines: dict[int, Box] = {}
    for k, names in tree.inside_out(extents).items():
        children = tree.children[k]
        boxes = [extents[name] for name in names]
        # Clusters with one centre must still part.
        boxes += [outlines[c].moved(n * NOISE, n * NOISE) for n, c in enumerate(children, 1)]
        shifts = _shifts(boxes, gap, axes)
        groups = [[name] for name in names] + [tree.nodes[child] for child in children]
        for group, (dx, dy) in zip(groups, shifts):
            moves.update({name: (moves[name][0] + dx, moves[name][1] + dy) for name in group})
        if k != ROOT:
            content = hull(box.moved(*shift) for box, shift in zip(boxes, shifts))
            outlines[k] = box_around(content, clusters[k])
    return [
        replace(node, x=round(node.x + dx, 2), y=round(node.y + dy, 2))
        for node, (dx, dy) in zip(nodes, moves.values())
    ]


def _shifts(boxes: Sequence[Box], gap: Point, axes: Sequence[int]) -> list[Point]:
    """How far each box moves. No distance shrinks, so one pass is enough."""
    centers = [tuple(round(at, 9) for at in box.center) for box in boxes]
    # By axis and centre: each lower centre that is too near, with the distance that is lacking.
    lacks: dict[tuple[int, float], list[Point]] = defaultdict(list)
    for pair in close_pairs(boxes, gap):
        ways = []
        for axis in axes:
            (low, a), (high, b) = sorted((centers[k][axis], k) for k in pair)
            if low < high:
                ways.append((boxes[a][axis + 2] + gap[axis] - boxes[b][axis], axis, low, high))
        if ways:
            lack, axis, low, high = min(ways)
            lacks[axis, high].append((low, lack))
    shifts: list[dict[float, float]] = [{}, {}]
    for axis, shift in enumerate(shifts):
        reached = 0.0
        for at in sorted({center[axis] for center in centers}):
            needed = (shift[low] + lack for low, lack in lacks.get((axis, at), ()))
            shift[at] = reached = max([reached, *needed])
    return [(shifts[0][x], shifts[1][y]) for x, y in centers]
