"""An order of each layer of a skeleton, its crossings, and the two moves that reduce them.

A *sweep* sorts one layer after the other by the barycentres of its neighbours in the layer before
(Sugiyama, Tagawa and Toda, 1981). *Sifting* moves one vertex to the best place near it.

In a layer, a cluster's borders enclose its members like brackets. The borders of one cluster are
joined by heavy segments, so a line that would run through a foreign cluster costs many crossings.
"""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from math import inf, sqrt

from .precedence import Precedence, cluster_item, cluster_of, is_cluster
from .skeleton import ABOVE, BELOW, Contact, Skeleton

# The weight of a lone segment. A crossing costs the product of two weights.
LINE_WEIGHT = 6
CROSSING_WEIGHT = LINE_WEIGHT * LINE_WEIGHT
_INVISIBLE, _BORDER = 2, 9
# Sifting gives up on a direction after this many places, or once it has lost this much.
_REACH, _LOSS = 30, CROSSING_WEIGHT
# To sift a vertex past another takes the product of their degrees, so hubs are left to the sweeps.
_MOST_SEGMENTS = 50

Neighbour = tuple[int, float, int]
"""A vertex, the place of the port on it from -1/2 to 1/2, and the weight of the segment."""
_Ends = Mapping[int, list[tuple[float, int]]]
"""For each vertex of a layer, where its segments on one side end, and their weights."""
_Item = tuple[int, list[int]]
"""A vertex or a cluster, as in `precedence`, with all the vertices that it stands for."""


class Ordering:
    def __init__(self, skeleton: Skeleton, precedence: Precedence) -> None:
        self.skeleton, self.precedence = skeleton, precedence
        self.layers: list[list[int]] = []
        self.place = [0] * len(skeleton.layer)
        self.steps = 0
        self.fixed = set(precedence.bound)
        """The vertices that are not moved by themselves."""
        self.near: tuple[list[list[Neighbour]], ...] = tuple(
            [[] for _ in skeleton.layer] for _ in (ABOVE, BELOW)
        )
        self._channels: list[list[tuple[int, float, int, float, int]]] = [
            [] for _ in range(skeleton.height)
        ]
        self._counted: dict[int, tuple[list[list[int]], int]] = {}
        """For each channel, the two layers when its crossings were last counted, and those."""
        for segments in skeleton.nets.values():
            # A trunk is crossed once, however many of its branches lie beyond the crossing.
            weight = max(round(LINE_WEIGHT / sqrt(len(segments))), 1)
            for upper, lower, _, visible in segments:
                self._join(upper, lower, weight if visible else _INVISIBLE)
        for u, v in skeleton.border_segments():
            if skeleton.layer[v] == skeleton.layer[u] + 1:
                self._join(Contact(u), Contact(v), _BORDER)
        self._plain = not (skeleton.borders or precedence.bound)

    def _join(self, upper: Contact, lower: Contact, weight: int) -> None:
        u, v, width = upper.vertex, lower.vertex, self.skeleton.width
        # On a flank, the edge that has further to go along the node runs further out.
        p = 0.4 * upper.offset / (width[u] / 2 + 20) - 0.002 * upper.along
        q = 0.4 * lower.offset / (width[v] / 2 + 20) + 0.002 * lower.along
        self.near[BELOW][u].append((v, q, weight))
        self.near[ABOVE][v].append((u, p, weight))
        self._channels[self.skeleton.layer[u]].append((u, p, v, q, weight))

    def restore(self, layers: Sequence[Sequence[int]]) -> None:
        self.layers = [[] for _ in layers]
        for index, layer in enumerate(layers):
            self.set_layer(index, list(layer))

    def set_layer(self, index: int, layer: list[int]) -> None:
        self.layers[index] = layer
        place = self.place
        for k, v in enumerate(layer):
            place[v] = k

    def crossings(self, channels: Iterable[int] | None = None) -> int:
        """The weighted crossings below some layers, by default below all."""
        total = 0
        for index in range(len(self._channels)) if channels is None else channels:
            self.steps += len(self._channels[index])
            total += self._below(index)
        return total

    def _below(self, index: int) -> int:
        """The weighted crossings below one layer."""
        channel, layers = self._channels[index], self.layers[index : index + 2]
        if len(channel) < 2:
            return 0
        if (counted := self._counted.get(index)) and counted[0] == layers:
            return counted[1]
        place, total, furthest = self.place, 0, -inf
        ends: list[float] = []
        for _, end, weight in sorted(
            [(place[u] + p, place[v] + q, weight) for u, p, v, q, weight in channel]
        ):
            if end < furthest:
                at = bisect_right(ends, end)
                total += weight * (len(ends) - at)
                ends[at:at] = (end,) * weight
            else:
                furthest = end
                ends += (end,) * weight
        self._counted[index] = [layer[:] for layer in layers], total
        return total

    def sweep(self, way: int, *, written: bool = False) -> None:
        """Sort each layer by the one before it. With `written`, only the points move freely."""
        place, near = self.place, self.near[1 - way]
        indices = range(len(self.layers))
        for index in indices if way == BELOW else reversed(indices):
            self.steps += len(self.layers[index])
            if len(self.layers[index]) < 2:
                continue
            keys: dict[int, float] = {}
            for v in self.layers[index]:
                if len(neighbours := near[v]) == 1:
                    keys[v] = place[neighbours[0][0]] + neighbours[0][1]
                elif neighbours:
                    total, weights = 0.0, 0
                    for other, port, weight in neighbours:
                        total += (place[other] + port) * weight
                        weights += weight
                    keys[v] = total / weights
            self.set_layer(index, self.sorted(self.layers[index], keys, written=written))

    def sorted(
        self, layer: Sequence[int], keys: Mapping[int, float], *, written: bool = False
    ) -> list[int]:
        """A layer by the `keys`, as far as clusters and constraints allow.

        A vertex with no key keeps its place. A cluster whose borders have keys goes by those.
        """
        if self._plain and not written:
            if len(keys) == len(layer):
                return sorted(layer, key=keys.__getitem__)
            moving = iter(sorted([v for v in layer if v in keys], key=keys.__getitem__))
            return [next(moving) if v in keys else v for v in layer]
        side, holder = self.skeleton.side, self.skeleton.holder
        item_keys, settled = dict(keys), set[int]()
        stack: list[list[_Item]] = [[]]
        for v in layer:
            if side[v] <= 0:
                stack[-1].append((v, [v]))
                if side[v]:
                    stack.append([])
                continue
            inner = self._sorted_items(stack.pop(), item_keys, settled, written)
            left, item = stack[-1].pop()[0], cluster_item(holder[v])
            stack[-1].append((item, [left, *inner, v]))
            if v in keys:
                item_keys[item] = (keys[left] + keys[v]) / 2
                settled.add(item)
            elif known := [keys[u] for u in inner if u in keys]:
                item_keys[item] = sum(known) / len(known)
        return self._sorted_items(stack[0], item_keys, settled, written)

    def _sorted_items(
        self, items: list[_Item], keys: Mapping[int, float], settled: set[int], written: bool
    ) -> list[int]:
        vertices, skeleton, bound = dict(items), self.skeleton, self.precedence.bound
        moving = iter(sorted([item for item in vertices if item in keys], key=keys.__getitem__))
        order = [next(moving) if item in keys else item for item in vertices]
        if written or not bound.isdisjoint(order):
            # Free points keep their places, and all else shares out the remaining ones.
            solid = [i for i in order if i < len(skeleton.names) or i in bound]
            clusters = [item for item in solid if item in settled]
            slots = set(solid)
            if written:
                solid.sort(key=self.written_index)
            moving = iter(self.precedence.arranged(solid, clusters))
            order = [next(moving) if item in slots else item for item in order]
        return [v for item in order for v in vertices[item]]

    def written_index(self, item: int) -> int:
        """A cluster stands where its first node was written, and a chain where its head was."""
        if is_cluster(item):
            return self.skeleton.first_node[cluster_of(item)]
        return self.precedence.chains.get(item, (item,))[0]

    def sift(self) -> int:
        """Sift each layer once, and return what that gained."""
        return sum(self._sift_layer(index) for index in range(len(self.layers)))

    def _sift_layer(self, index: int) -> int:
        layer, place, side = self.layers[index], self.place, self.skeleton.side
        self.steps += len(layer)
        if len(layer) < 2 or not (self._below(index) or (index and self._below(index - 1))):
            return 0
        ends = [
            {v: [(place[other] + port, weight) for other, port, weight in near[v]] for v in layer}
            for near in self.near
        ]
        crossed, gained = _crossed(layer, ends[ABOVE]) | _crossed(layer, ends[BELOW]), 0
        for v in [v for v in layer if v in crossed]:
            is_hub = len(ends[ABOVE][v]) + len(ends[BELOW][v]) > _MOST_SEGMENTS
            if not (side[v] or is_hub or v in self.fixed):
                gained += self._sift_vertex(v, layer, ends[ABOVE], ends[BELOW])
        if gained:
            self.set_layer(index, layer)
        return gained

    def _sift_vertex(self, v: int, layer: list[int], above: _Ends, below: _Ends) -> int:
        side = self.skeleton.side
        chains = self.precedence.chains if v < len(self.skeleton.names) else {}
        at = best_at = layer.index(v)
        best, sides = 0, [(p, a, ends) for ends in (above, below) for p, a in ends[v]]
        for way, end in ((-1, max(at - _REACH, -1)), (1, min(at + _REACH, len(layer)))):
            change = depth = 0
            for k in range(at + way, end, way):
                u, swap = layer[k], 0
                for p, a, ends in sides:
                    for q, b in ends[u]:
                        if p < q:
                            swap += a * b
                        elif p > q:
                            swap -= a * b
                change += way * swap
                self.steps += len(sides)
                # A vertex may pass a cluster or a chain, but neither stop in one nor leave its own.
                depth -= way * side[u]
                if depth < 0 or change > _LOSS:
                    break
                if u in chains:
                    depth += way * ((u == chains[u][0]) - (u == chains[u][-1]))
                if change < best and not depth:
                    best, best_at = change, k
        layer.insert(best_at, layer.pop(at))
        return -best


def _crossed(layer: list[int], ends: _Ends) -> set[int]:
    """The vertices that have a segment on one side that is crossed."""
    found = set()
    for way in (1, -1):
        furthest = -inf
        for v in layer[::way]:
            before = furthest
            for end, _ in ends[v]:
                if way * end < before:
                    found.add(v)
                elif way * end > furthest:
                    furthest = way * end
    return found
