"""Vertices that move as one, so that regular structure is drawn regularly.

As in Brandes and Köpf (2001), segments that cross no other chosen one tie their ends into *blocks*:
the borders of a cluster, the points of a long edge, and a chain of nodes. So does each tree that
hangs from the graph. It gets the shape of Reingold and Tilford (1981), with every parent over the
middle of its children, and so equal subtrees are drawn alike.
"""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

from .skeleton import ABOVE, BELOW, Skeleton

# A shorter step between a trunk and a branch would look like a slip.
_NEARLY = 16

Separation = Callable[[int, int], int]
"""The least distance from the middle of a vertex to that of the next on its right."""


class _Outline:
    """The outermost vertices of a subtree in each layer, from the deepest to the root.

    Each has an x that is relative to the root once `shift` is added.
    """

    def __init__(self, leaf: int) -> None:
        self.levels = [(leaf, 0, leaf, 0)]
        self.shift = 0

    def widen(self, depth: int, left: int, right: int) -> None:
        """Move the sides of the levels nearest the root outward."""
        for k in range(-depth, 0):
            first, low, last, high = self.levels[k]
            self.levels[k] = first, low - left, last, high + right


class Blocks:
    """Each vertex lies in a numbered `block`, at an `offset`."""

    def __init__(
        self,
        skeleton: Skeleton,
        layers: Sequence[Sequence[int]],
        place: Sequence[int],
        separation: Separation,
        straight: bool,
    ) -> None:
        """Long edges are tied only if they are to be `straight`."""
        self._skeleton, self._place, self._separation = skeleton, place, separation
        self._ties: list[list[tuple[int, int]]] = [[] for _ in place]
        self._walls: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self.sides = skeleton.sides
        self._tied: tuple[set[int], set[int]] = set(), set()
        """The vertices that have a tie upward, and downward."""
        self.parents: dict[int, int] = {}

        for upper, lower in skeleton.border_segments():
            if skeleton.layer[lower] == skeleton.layer[upper] + 1:
                self._tie_vertically(upper, lower, 0)
            else:
                self._tie(upper, lower, 0)
        self._in_rows = {v for row in skeleton.rows for v in row}
        for row in skeleton.rows:
            for a, b in pairwise(row):
                if place[b] == place[a] + 1:
                    self._tie(a, b, separation(a, b))
        for way in (BELOW, ABOVE):
            self._tie_trees(layers, way)
        self._tie_lines(straight)
        self.block, self.offset, self.count = [-1] * len(place), [0] * len(place), 0
        for start in range(len(place)):
            if self.block[start] < 0:
                self._number(start)

    def _number(self, start: int) -> None:
        self.block[start], members = self.count, [start]
        for v in members:
            for other, distance in self._ties[v]:
                if self.block[other] < 0:
                    self.block[other], self.offset[other] = self.count, self.offset[v] + distance
                    members.append(other)
        self.count += 1

    def _tie(self, a: int, b: int, distance: int) -> None:
        self._ties[a].append((b, distance))
        self._ties[b].append((a, -distance))

    def _is_clear(self, upper: int, lower: int) -> bool:
        """Whether a segment would neither cross nor touch one that ties its ends."""
        if upper in self._tied[BELOW] or lower in self._tied[ABOVE]:
            return False
        wall = self._walls[self._skeleton.layer[upper]]
        ends = self._place[upper], self._place[lower]
        at = bisect_left(wall, ends)
        return (not at or wall[at - 1][1] < ends[1]) and (at == len(wall) or ends[1] < wall[at][1])

    def _tie_vertically(self, upper: int, lower: int, distance: int) -> None:
        insort(self._walls[self._skeleton.layer[upper]], (self._place[upper], self._place[lower]))
        self._tied[BELOW].add(upper)
        self._tied[ABOVE].add(lower)
        self._tie(upper, lower, distance)

    def _tie_lines(self, straight: bool) -> None:
        """Long edges first, and then the links of chains."""
        skeleton, lines, links = self._skeleton, [], []
        for below in self.sides[BELOW]:
            for segment in below:
                upper, lower = segment.upper.vertex, segment.lower.vertex
                points = skeleton.is_point(upper) + skeleton.is_point(lower)
                if points == 2 and straight:
                    lines.append(segment)
                elif not points and len(below) == len(self.sides[ABOVE][lower]) == 1:
                    links.append(segment)
        for segments in (lines, links):
            for upper_end, lower_end, _, _ in sorted(segments, key=lambda s: -s.weight):
                if self._is_clear(upper_end.vertex, lower_end.vertex):
                    distance = round(upper_end.offset - lower_end.offset)
                    self._tie_vertically(upper_end.vertex, lower_end.vertex, distance)

    def _tie_trees(self, layers: Sequence[Sequence[int]], way: int) -> None:
        """Tie each parent to its children on one side, if those are the roots of tied trees."""
        outlines: dict[int, _Outline] = {}
        skeleton, place, holder = self._skeleton, self._place, self._skeleton.holder
        for layer in reversed(layers) if way == BELOW else layers:
            for v in layer:
                segments = self.sides[way][v]
                if segments and segments[0].end(way).vertex not in outlines:
                    continue  # as for most vertices, so it is worth asking first
                if skeleton.side[v] or v in self._in_rows:
                    continue
                if skeleton.is_split and skeleton.is_point(v):
                    continue  # centred under their long edges, the rows would form a staircase
                if not segments:
                    if len(self.sides[1 - way][v]) == 1:
                        outlines[v] = _Outline(v)
                    continue
                segments = sorted(segments, key=lambda s: place[s.end(way).vertex])
                children = [segment.end(way).vertex for segment in segments]
                if not all(u in outlines and holder[u] == holder[v] for u in children):
                    continue
                if len({segment.weight for segment in segments}) > 1:
                    continue  # the heaviest should be straight instead
                pairs = [(v, u) if way == BELOW else (u, v) for u in children]
                if not all(self._is_clear(*pair) for pair in pairs):
                    continue
                depths = [len(outlines[u].levels) for u in children]
                outline, xs = self._side_by_side([outlines.pop(u) for u in children])
                if len(xs) < len(children):
                    continue
                # The parent's ports are centred over those of its outermost children.
                lines = [
                    x + s.end(way).offset - s.end(1 - way).offset for x, s in zip(xs, segments)
                ]
                middle = round((lines[0] + lines[-1]) / 2)
                nearly = [round(x - middle) for x in lines[1:-1] if abs(x - middle) < _NEARLY]
                if step := min(nearly, key=abs, default=0):
                    # One of the outermost children gives way, to make that branch straight.
                    outer = 0 if step < 0 else -1
                    xs[outer] += 2 * step
                    outline.widen(depths[outer], max(-2 * step, 0), max(2 * step, 0))
                    middle += step
                self.parents.update(dict.fromkeys(children, v))
                for (upper, lower), x in zip(pairs, xs):
                    self._tie_vertically(upper, lower, x - middle if way == BELOW else middle - x)
                outline.shift -= middle
                outline.levels.append((v, -outline.shift, v, -outline.shift))
                if len(self.sides[1 - way][v]) == 1:
                    outlines[v] = outline

    def _side_by_side(self, outlines: list[_Outline]) -> tuple[_Outline, list[int]]:
        """The outline of subtrees that are pushed together, and where their roots then lie.

        It stops short at a subtree that has some other vertex between it and those before.
        """
        whole, xs, place = outlines[0], [0], self._place
        for outline in outlines[1:]:
            common = range(-min(len(whole.levels), len(outline.levels)), 0)
            facing = [(*whole.levels[k][2:], *outline.levels[k][:2]) for k in common]
            if any(place[b] != place[a] + 1 for a, _, b, _ in facing):
                break
            overlap = max(xa + self._separation(a, b) - xb for a, xa, b, xb in facing)
            xs.append(whole.shift + overlap - outline.shift)
            # The deeper outline takes in the other, so the work is that of the shallower.
            if len(outline.levels) > len(whole.levels):
                for k in common:
                    first, x = whole.levels[k][:2]
                    outline.levels[k] = first, x - overlap, *outline.levels[k][2:]
                outline.shift, whole = whole.shift + overlap, outline
            else:
                for k in common:
                    last, x = outline.levels[k][2:]
                    whole.levels[k] = *whole.levels[k][:2], last, x + overlap
        return whole, xs
