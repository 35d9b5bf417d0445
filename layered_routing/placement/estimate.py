"""An estimate of where the ordered vertices will lie across the flow.

It is good enough to price a detour and to choose the shape of the drawing. The router replaces it,
once it knows what room the ports and the labels take. The `blocks` are pushed together from the
left and from the right, and take the mean of the two. Then each moves toward its neighbours.
"""

from collections import defaultdict
from itertools import pairwise, starmap
from math import ceil
from typing import NamedTuple

from ..model.style import ARROW, LABEL_GAP, PADDING
from ..support.simplex import Arc, longest_paths
from .blocks import Blocks
from .skeleton import ABOVE, BELOW
from .sweeps import Ordering

# From a line to the next line, and to a node or a border.
_LINE_GAP, _MARGIN = 18, 18
# Straight long edges can stack up like a staircase. If that makes the drawing so many times as wide
# as its fullest layer, they bend. A trunk gives way sooner, since that shortens all its branches.
_WIDEST, _WIDEST_WITH_TRUNKS = 2.5, 1.5
_RELAXATIONS = 2


class Estimate(NamedTuple):
    x: list[int]
    """That of each vertex's middle."""
    parents: dict[int, int]
    """For each vertex in a tree, the one that is centred over it and its siblings."""


def estimate(ordering: Ordering, node_spacing: float) -> Estimate:
    skeleton, spacing = ordering.skeleton, _Spacing(ordering, node_spacing)
    widest = spacing.least_width() * (_WIDEST_WITH_TRUNKS if skeleton.has_trunks() else _WIDEST)
    for straight in (True, False):
        blocks = Blocks(skeleton, spacing.layers, spacing.place, spacing.separation, straight)
        arcs = spacing.arcs(blocks)
        leftmost = longest_paths(blocks.count, arcs)
        if max(leftmost) <= widest:
            break
    mirrored = [Arc(head, tail, length, 0) for tail, head, length, _, _ in arcs]
    middles = [(a - b) // 2 for a, b in zip(leftmost, longest_paths(blocks.count, mirrored))]
    if not skeleton.is_split:
        _relax(middles, arcs, blocks)
    x = [middles[block] + offset for block, offset in zip(blocks.block, blocks.offset)]
    for ghost in skeleton.ghosts:
        (a, _, _), (b, _, _) = ordering.near[ABOVE][ghost] + ordering.near[BELOW][ghost]
        x[ghost] = (x[a] + x[b]) // 2
    return Estimate(x, blocks.parents)


def _relax(x: list[int], arcs: list[Arc], blocks: Blocks) -> None:
    """Move each block toward the median of its neighbours, as far as there is room."""
    before: list[list[tuple[int, int]]] = [[] for _ in x]
    after: list[list[tuple[int, int]]] = [[] for _ in x]
    for tail, head, length, _, _ in arcs:
        before[head].append((tail, length))
        after[tail].append((head, length))
    near: list[list[tuple[int, int]]] = [[] for _ in x]
    block, offset = blocks.block, blocks.offset
    for u, segments in enumerate(blocks.sides[BELOW]):
        for segment in segments:
            v = segment.lower.vertex
            if block[u] != block[v]:
                near[block[u]].append((block[v], offset[v] - offset[u]))
                near[block[v]].append((block[u], offset[u] - offset[v]))
    order = [b for b in sorted(range(len(x)), key=x.__getitem__) if near[b]]
    for _ in range(_RELAXATIONS):
        for b in order:
            wishes = sorted([x[other] + distance for other, distance in near[b]])
            least, most = wishes[(len(wishes) - 1) // 2], wishes[len(wishes) // 2]
            if x[b] < least:
                x[b] = min([least] + [x[other] - length for other, length in after[b]])
            elif x[b] > most:
                x[b] = max([most] + [x[other] + length for other, length in before[b]])
        order.reverse()


class _Spacing:
    """The layers without their ghosts, and the least distances within them."""

    def __init__(self, ordering: Ordering, node_spacing: float) -> None:
        self._skeleton = skeleton = ordering.skeleton
        self._node_spacing = node_spacing
        self.layers = [[v for v in layer if v not in skeleton.ghosts] for layer in ordering.layers]
        self.place = ordering.place[:]
        for layer in self.layers:
            for k, v in enumerate(layer):
                self.place[v] = k
        self._flat_gaps: dict[tuple[int, int], float] = defaultdict(float)
        for a, b, edge in skeleton.flat:
            gap = node_spacing * max(edge.minlen, 1)
            if edge.style != "invis":
                gap = max(gap, 3 * ARROW + skeleton.room.label_size(edge)[0])
            for pair in ((a, b), (b, a)):
                self._flat_gaps[pair] = max(self._flat_gaps[pair], gap)
        self._labels = [0.0] * len(skeleton.names)
        """For a node with one edge on a side, the width of that edge's label."""
        for upper, lower, label in skeleton.labelled:
            for way, v in ((BELOW, upper), (ABOVE, lower)):
                if len(ordering.near[way][v]) == 1:
                    self._labels[v] = max(self._labels[v], label + LABEL_GAP)
        self._surplus: dict[int, float] = defaultdict(float)
        """How much wider than its content a title makes each cluster."""
        self._fit_titles()
        self._gaps = [[*starmap(self.separation, pairwise(layer))] for layer in self.layers]

    def least_width(self) -> int:
        """That of the fullest layer."""
        return max(map(sum, self._gaps))

    def arcs(self, blocks: Blocks) -> list[Arc]:
        block, offset = blocks.block, blocks.offset
        return [
            Arc(block[a], block[b], gap + offset[a] - offset[b], 0)
            for layer, gaps in zip(self.layers, self._gaps)
            for (a, b), gap in zip(pairwise(layer), gaps)
            if block[a] != block[b]
        ]

    def separation(self, a: int, b: int) -> int:
        skeleton = self._skeleton
        nodes, side = len(skeleton.names), skeleton.side
        if a < nodes and b < nodes:
            gap = self._flat_gaps.get((a, b), self._node_spacing)
            gap = max(gap, self._labels[a] - (skeleton.width[a] + skeleton.width[b]) / 2)
        elif side[a] < 0 or side[b] > 0:
            gap = 0
            if side[a] < 0:
                gap += self._padding(a, "left")
            if side[b] > 0:
                gap += self._padding(b, "right")
        elif side[a] or side[b]:
            gap = max(_MARGIN, min(self._node_spacing, 2 * PADDING))
        elif skeleton.width[a] or skeleton.width[b]:
            gap = _MARGIN
        else:
            gap = _LINE_GAP
        return ceil((skeleton.width[a] + skeleton.width[b]) / 2 + gap)

    def _padding(self, v: int, side: str) -> float:
        k = self._skeleton.holder[v]
        return self._skeleton.room.paddings[k][side] + self._surplus[k] / 2

    def _fit_titles(self) -> None:
        skeleton = self._skeleton
        if not any(skeleton.room.titles[k] for k in skeleton.borders):
            return
        fitted: dict[int, tuple[int, int]] = {}
        """For each left border so far, the right one and the least distance to it."""

        def width(v: int, right: int) -> int:
            """It steps over the inner clusters, or else deep nesting would take cubic time."""
            layer, total = self.layers[skeleton.layer[v]], 0
            while v != right:
                if v in fitted:
                    following, distance = fitted[v]
                else:
                    following = layer[self.place[v] + 1]
                    distance = self.separation(v, following)
                v, total = following, total + distance
            return total

        for k in sorted(skeleton.borders, key=lambda k: -skeleton.tree.depth[k]):
            if title := skeleton.room.titles[k]:
                self._surplus[k] = max(title - max(starmap(width, skeleton.borders[k])), 0)
            for left, right in skeleton.borders[k]:
                fitted[left] = right, width(left, right)
