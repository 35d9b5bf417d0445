"""Spacing the ordered layers, so that the lines across the flow are as short as they can be.

The variables of the `simplex` are `blocks` of vertices. Neighbours in a layer must keep their
distance, and each segment wishes to be vertical. A trunk pays for its span only once.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise, starmap
from math import ceil

from ..model.style import ARROW, PADDING
from .blocks import Blocks
from .simplex import REQUIRED, Arc, longest_paths, minimise
from .skeleton import ABOVE, BELOW, Contact, Segment
from .sweeps import Ordering

# From a line to the next line, and to a node or a border.
_LINE_GAP, _MARGIN = 18, 18
# The price of a unit of length across the flow.
_PRICE = 8
_FLAT_PRICE, _CLUSTER_PRICE, _GROUP_PRICE = 12, 4, 200
# Straight long edges can stack up like a staircase. If that makes the drawing so many times as wide
# as its fullest layer, they may bend, at so many times the price. A trunk gives way sooner, since
# its bend shortens all its branches.
_BENDING, _BENDING_WITH_TRUNKS = (2.5, 36), (1.5, 6)
_HEAVIEST = 100
# The share of a side over which its free ends will be spread.
_SPREAD = 0.8
_STEPS, _STEPS_PER_ARC = 100_000, 40


def coordinates(ordering: Ordering, node_spacing: float, groups: Sequence[object]) -> list[int]:
    """The x of each vertex's middle. Nodes of one of the `groups` are drawn into one column."""
    for straight in (True, False):
        problem = _Problem(ordering, node_spacing, groups, straight)
        blocks, arcs = problem.blocks, problem.arcs()
        leftmost = longest_paths(blocks.count, arcs)
        if max(leftmost) <= problem.widest * problem.least_width():
            break
    mirrored = [Arc(a.head, a.tail, a.length, 0) for a in arcs if a.too_short == REQUIRED]
    x = [(a - b) // 2 for a, b in zip(leftmost, longest_paths(blocks.count, mirrored))]
    minimise(x, arcs, _STEPS + _STEPS_PER_ARC * len(arcs))
    x = [x[block] + offset for block, offset in zip(blocks.block, blocks.offset)]
    for ghost in ordering.skeleton.ghosts:
        (a, _, _), (b, _, _) = ordering.near[ABOVE][ghost] + ordering.near[BELOW][ghost]
        x[ghost] = (x[a] + x[b]) // 2
    return x


class _Problem:
    def __init__(
        self, ordering: Ordering, node_spacing: float, groups: Sequence[object], straight: bool
    ) -> None:
        self._skeleton = skeleton = ordering.skeleton
        self._node_spacing, self._groups = node_spacing, groups
        self._layers = [[v for v in layer if v not in skeleton.ghosts] for layer in ordering.layers]
        self._place = ordering.place[:]
        for layer in self._layers:
            for k, v in enumerate(layer):
                self._place[v] = k
        self.widest, self._stiffness = _BENDING_WITH_TRUNKS if skeleton.has_trunks() else _BENDING
        self._flat_gaps: dict[tuple[int, int], float] = defaultdict(float)
        for a, b, edge in skeleton.flat:
            gap = node_spacing * max(edge.minlen, 1)
            if edge.style != "invis":
                gap = max(gap, 3 * ARROW + skeleton.room.label_size(edge)[0])
            for pair in ((a, b), (b, a)):
                self._flat_gaps[pair] = max(self._flat_gaps[pair], gap)
        self._surplus: dict[int, float] = defaultdict(float)
        """How much wider than its content a title makes each cluster."""
        self._fit_titles()
        self.blocks = Blocks(skeleton, self._layers, self._place, self._separation, straight)
        self._required: dict[tuple[int, int], int] = {}
        self._wishes: dict[tuple[int, int, int], int] = defaultdict(int)
        self._spans: dict[tuple[int, int], int] = defaultdict(int)

    def least_width(self) -> int:
        """That of the fullest layer."""
        return max(sum(starmap(self._separation, pairwise(layer))) for layer in self._layers)

    def arcs(self) -> list[Arc]:
        skeleton = self._skeleton
        for layer in self._layers:
            for a, b in pairwise(layer):
                # A node with no edges keeps to the one before it, or else to the one after.
                loose = self._is_loose(b) or (a == layer[0] and self._is_loose(a))
                self._require(a, b, self._separation(a, b), int(loose))
            # Lines and borders between two nodes may not hold them as far apart as was asked.
            if self._node_spacing > _MARGIN:
                for a, b in pairwise(v for v in layer if v < len(skeleton.names)):
                    self._require(a, b, self._separation(a, b))
        for (left, right), *_ in skeleton.borders.values():
            self._require(left, right, 0, _CLUSTER_PRICE)
        for a, b, _ in skeleton.flat:
            left, right = sorted((a, b), key=self._place.__getitem__)
            self._require(left, right, 0, _FLAT_PRICE)
        spread = self._spread_ends()
        for segments in skeleton.nets.values():
            if len(segments) > 1:
                self._add_trunk(segments)
            elif segments[0].weight:
                upper, lower, _, _ = segment = segments[0]
                offset = spread.get((segment, ABOVE), 0) - spread.get((segment, BELOW), 0)
                self._wish(upper, lower, offset, self._price(segment))
        required, wishes = self._required.items(), self._wishes.items()
        return [
            *(Arc(*pair, length, self._spans.get(pair, 0)) for pair, length in required),
            *(Arc(*wish, price, price) for wish, price in wishes),
        ]

    def _is_loose(self, v: int) -> bool:
        return v < len(self._groups) and not any(side[v] for side in self.blocks.sides)

    def _separation(self, a: int, b: int) -> int:
        skeleton = self._skeleton
        nodes, side = len(skeleton.names), skeleton.side
        if a < nodes and b < nodes:
            gap = self._flat_gaps.get((a, b), self._node_spacing)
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
        skeleton, place = self._skeleton, self._place
        for k in sorted(skeleton.borders, key=lambda k: -skeleton.tree.depth[k]):
            if title := skeleton.room.titles[k]:
                rows = (
                    self._layers[skeleton.layer[left]][place[left] : place[right] + 1]
                    for left, right in skeleton.borders[k]
                )
                width = max(sum(self._separation(*pair) for pair in pairwise(row)) for row in rows)
                self._surplus[k] = max(title - width, 0)

    def _require(self, a: int, b: int, distance: int, price: int = 0) -> None:
        """Keep `b` at least so far to the right of `a`, and let each unit between them cost."""
        block, offset = self.blocks.block, self.blocks.offset
        if block[a] != block[b]:
            pair, length = (block[a], block[b]), distance + offset[a] - offset[b]
            self._required[pair] = max(self._required.get(pair, length), length)
            if price:
                self._spans[pair] += price

    def _wish(self, upper: Contact, lower: Contact, distance: float, price: int) -> None:
        """Draw the `lower` end to a place so far to the right of the `upper`."""
        block, offset = self.blocks.block, self.blocks.offset
        a, b = upper.vertex, lower.vertex
        if block[a] != block[b]:
            length = round(distance + upper.offset - lower.offset) + offset[a] - offset[b]
            self._wishes[block[a], block[b], length] += price

    def _price(self, segment: Segment) -> int:
        a, b, nodes = segment.upper.vertex, segment.lower.vertex, len(self._groups)
        if a < nodes and b < nodes and self._groups[a] == self._groups[b] is not None:
            return _GROUP_PRICE
        price = _PRICE * self._stiffness if a >= nodes and b >= nodes else _PRICE
        return max(round(price * min(segment.weight, _HEAVIEST)), 1)

    def _spread_ends(self) -> dict[tuple[Segment, int], float]:
        """How far from the middle of its node each free end will lie, by segment and end."""
        found = {}
        for way in (ABOVE, BELOW):
            for v in range(len(self._groups)):
                segments = self.blocks.sides[way][v]
                if len(segments) > 1 and len({s.end(1 - way).offset for s in segments}) == 1:
                    in_order = sorted(segments, key=lambda s: self._place[s.end(way).vertex])
                    pitch = _SPREAD * self._skeleton.width[v] / (len(segments) - 1)
                    for k, segment in enumerate(in_order):
                        if self._price(segment) <= _PRICE:
                            found[segment, 1 - way] = pitch * (k - (len(segments) - 1) / 2)
        return found

    def _add_trunk(self, segments: list[Segment]) -> None:
        """The span of a trunk is half the sum of the distances among its hub and outermost ends."""
        place, half = self._place, _PRICE // 2
        segments = sorted(segments, key=lambda s: (place[s.upper.vertex], place[s.lower.vertex]))
        first, last = segments[0], segments[-1]
        for segment in (first, last):
            self._wish(segment.upper, segment.lower, 0, half)
        for wall in (ABOVE, BELOW):
            if place[first.end(wall).vertex] < place[last.end(wall).vertex]:
                self._require(first.end(wall).vertex, last.end(wall).vertex, 0, half)
        middle = segments[len(segments) // 2]
        self._wish(middle.upper, middle.lower, 0, 1)
        least = min(map(self._price, segments))
        for segment in segments:
            if (price := self._price(segment)) > least:
                self._wish(segment.upper, segment.lower, 0, price - least)
