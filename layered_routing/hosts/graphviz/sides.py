"""Which sides of its nodes suit an edge, where a port leaves the choice. In the routing frame."""

from collections.abc import Sequence
from itertools import pairwise
from math import inf

from ...geometry import Box
from ...model.style import ARROW, STUB

# Between two nodes, room for a line to leave one, turn, and point at the other.
_PASSAGE = 2 * STUB + ARROW


class RankNeighbours:
    """The boxes of the nodes, and how far the way is clear beside each within its rank."""

    def __init__(self, boxes: Sequence[Box]) -> None:
        ranks = [round(box.center[1], 1) for box in boxes]
        self._boxes, self._ranks = boxes, ranks
        self._clear = [[-inf, inf] for _ in boxes]
        for a, b in pairwise(sorted(range(len(boxes)), key=lambda k: (ranks[k], boxes[k].left))):
            if ranks[a] == ranks[b]:
                self._clear[a][1], self._clear[b][0] = boxes[b].left, boxes[a].right

    def across(self, node: int) -> float:
        return self._boxes[node].center[0]

    def facing(self, node: int, other: int) -> list[str]:
        """The sides of a node, those first that suit an edge to another."""
        rise = self._ranks[other] - self._ranks[node]
        ahead, behind = ("bottom", "top") if rise > -1 else ("top", "bottom")
        rightward = self._boxes[other].center[0] >= self._boxes[node].center[0]
        near, far = ("right", "left") if rightward else ("left", "right")
        return [near, ahead, behind, far] if abs(rise) < 1 else [ahead, near, far, behind]

    def hands(self, tail: int, head: int) -> tuple[str, str]:
        """The sides for an edge that must leave and enter on the left or the right.

        They face each other if a line fits between them. Otherwise the edge goes round both
        nodes, on the hand where fewer neighbours are in its way, or else where that is shorter.
        """
        a, b = self._boxes[tail], self._boxes[head]
        least = 0 if abs(self._ranks[tail] - self._ranks[head]) < 1 else _PASSAGE
        if max(b.left - a.right, a.left - b.right) >= least:
            return ("right", "left") if a.left < b.left else ("left", "right")
        left, right = min(a.left, b.left) - _PASSAGE, max(a.right, b.right) + _PASSAGE
        on_left = [k for k in (tail, head) if self._clear[k][0] > left]
        on_right = [k for k in (tail, head) if self._clear[k][1] < right]
        by_left = len(on_left), abs(a.left - b.left)
        by_right = len(on_right), abs(a.right - b.right)
        return ("left", "left") if by_left < by_right else ("right", "right")
