"""The *skeleton* of a layered graph: what dot is shown, to order and space it for our lines.

It has a numbered vertex for each node, and a *point* wherever a line passes a layer. Edges that
share a port share their points, as a *spine* that each leaves in the layer before its other end.
So dot makes room for one trunk and not for all its edges, and it has no curves to compute.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..buses.ends import SOURCE, TARGET, Layers, node_at, port_at
from ..model.checks import Graph
from ..model.graph import Edge

# How much a segment minds a slant, by how many of its ends are points.
_STRAIGHTNESS = 4, 8, 48
# dot's sums of weights and lengths must fit 32 bits.
_HEAVIEST = 100
# In crossings: the cost of a track, and of a unit of length across the flow.
_TRACK_COST, _LENGTH_COST = 1, 0.002
# Ends that are nearer than this will be brought into line.
_STRAIGHT = 20

End = tuple[int, Hashable, int]
"""A vertex, and for a node the port and the role of an edge there."""


class Segment(NamedTuple):
    upper: End
    lower: End
    weight: float
    branches: int
    """How many segments its net has in this channel."""


class _Net(NamedTuple):
    """The vertices above and below a channel that one trunk joins, or a single edge."""

    above: set[int]
    below: set[int]


class Skeleton:
    """The nodes come first among the vertices. Each has a `layer`, and a cluster as `holder`."""

    def __init__(self, graph: Graph, layers: Layers, ties: Sequence[Edge]) -> None:
        self._tree = graph.hierarchy
        self._number = {name: k for k, name in enumerate(graph.nodes)}
        self.layer = [layers[name] for name in graph.nodes]
        self.holder = [graph.hierarchy.holder(name) for name in graph.nodes]
        held = ([layers[name] for name in names] for names in graph.hierarchy.nodes)
        self._spans = [range(min(own), max(own) + 1) for own in held]
        self._points: dict[Hashable, int] = {}
        self._weights: dict[tuple[End, End, Hashable], float] = defaultdict(float)
        self._nets: dict[int, dict[Hashable, _Net]] = defaultdict(dict)
        self._users = Counter(
            (node_at(edge, role), port_at(edge, role), role)
            for edge in graph.edges
            for role in (SOURCE, TARGET)
            if port_at(edge, role) is not None
        )
        self.points = [self._add(e, edge) for e, edge in enumerate([*graph.edges, *ties])]
        """Those of each edge, from source to target."""

    def segments(self) -> Iterator[Segment]:
        for (upper, lower, name), weight in self._weights.items():
            net = self._nets[self.layer[upper[0]]].get(name)
            yield Segment(upper, lower, weight, len(net.above) * len(net.below) if net else 1)

    def clutter(self, xs: Sequence[float]) -> tuple[float, int]:
        """With the vertices at `xs`, about what the channels cost, and their crossings.

        Of two nets whose spans overlap, the upper one crosses the lines that come down to the
        lower, which crosses those that go on from the upper. The better order counts.
        """
        cost, crossings = 0.0, 0
        for nets in self._nets.values():
            pins = [[sorted(xs[k] for k in wall) for wall in net] for net in nets.values()]
            spans = sorted((min(a[0], b[0]), max(a[-1], b[-1]), a, b) for a, b in pins)
            passing, tracks = spans[:0], 0
            for span in spans:
                low, high, above, below = span
                passing = [other for other in passing if other[1] > low]
                for start, end, up, down in passing:
                    crossings += min(
                        _between(below, start, end) + _between(up, low, high),
                        _between(above, start, end) + _between(down, low, high),
                    )
                if high - low > _STRAIGHT:
                    passing.append(span)
                    tracks = max(tracks, len(passing))
                cost += (high - low) * _LENGTH_COST
            cost += tracks * _TRACK_COST
        return cost + crossings, crossings

    def _add(self, e: int, edge: Edge) -> list[int]:
        source, target = self._number.get(edge.source), self._number.get(edge.target)
        if source is None or target is None or source == target:
            return []
        first, last = self.layer[source], self.layer[target]
        # dot cannot be trusted with flat edges across a border.
        if first == last and self.holder[source] != self.holder[target]:
            return []
        ports = (edge.source, edge.source_port, SOURCE), (edge.target, edge.target_port, TARGET)
        shared = max(ports, key=self._users.__getitem__)
        net = shared if self._users[shared] > 1 else e
        way, points = 1 if first <= last else -1, []
        if abs(last - first) > 1:
            # A line stays in the clusters of its ends for as long as it can, its hub's first.
            left, entered = self._tree.borders(edge.source, edge.target)
            both = self._tree.parent[left[-1]] if left else self.holder[source]
            own = [*left, *entered[::-1]] if shared == ports[SOURCE] else [*entered[::-1], *left]
            for layer in range(first + way, last, way):
                holder = next((k for k in own if layer in self._spans[k]), both)
                points.append(self._points.setdefault((net, holder, layer), len(self.layer)))
                if points[-1] == len(self.layer):
                    self.layer.append(layer)
                    self.holder.append(holder)
        inner: list[End] = [(k, None, SOURCE) for k in points]
        chain = [(source, *ports[0][1:]), *inner, (target, *ports[1][1:])][::way]
        weight = min(edge.weight, _HEAVIEST)
        for k, (upper, lower) in enumerate(pairwise(chain)):
            self._weights[upper, lower, net] += weight * _STRAIGHTNESS[(k > 0) + (k < len(points))]
            if first != last and edge.style != "invis":
                pins = self._nets[self.layer[upper[0]]].setdefault(net, _Net(set(), set()))
                pins.above.add(upper[0])
                pins.below.add(lower[0])
        return points


def _between(xs: Sequence[float], low: float, high: float) -> int:
    return max(bisect_left(xs, high) - bisect_right(xs, low), 0)
