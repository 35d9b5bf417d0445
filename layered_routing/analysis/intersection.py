"""The mixed graphs of closed intervals.

In the *directional* graph, two intervals have an edge if one contains the other, and otherwise, if
they intersect, an arc toward the one further right. In the *bidirectional* graph, that holds among
left-going intervals; the arcs among right-going ones point left; and a left-going and a right-going
interval that intersect have an edge.
"""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from ..channel.edges import EdgeLike, read_edges
from ..errors import LayeredRoutingError, located
from ..support.values import number, pair, shown
from .graph import MixedGraph, V, listed

Interval = tuple[float, float]
Intervals: TypeAlias = Mapping[Any, Interval] | Iterable[Interval]


def directional_graph(intervals: Intervals) -> MixedGraph[Any]:
    """The directional graph of ``{vertex: (left, right)}``, in O(n log n + m).

    The vertices of a plain list of intervals are its indices.

    >>> directional_graph([(0, 4), (3, 7), (1, 2)])
    MixedGraph(vertices=(0, 1, 2), edges=((0, 2),), arcs=((0, 1),))
    """
    spans = checked_intervals(intervals)
    return _mixed_graph(spans, right_going=set())


def bidirectional_graph(spans: Intervals) -> MixedGraph[Any]:
    """The bidirectional graph of ``{vertex: (source, target)}`` or of a list, in O(n log n + m).

    Of two that overlap and go the same way, the one further ahead needs the smaller colour.

    >>> bidirectional_graph([(0, 4), (3, 7), (5, 2)])
    MixedGraph(vertices=(0, 1, 2), edges=((0, 2), (2, 1)), arcs=((1, 0),))
    """
    ends = _pairs_of_numbers(spans, "source", "target")
    return _mixed_graph(
        {vertex: (min(span), max(span)) for vertex, span in ends.items()},
        right_going={vertex for vertex, (source, target) in ends.items() if source < target},
    )


def channel_graph(edges: Iterable[EdgeLike]) -> MixedGraph[Any]:
    """The bidirectional graph of a channel, given as to `route_channel`, in O(n log n + m).

    Its vertices are the ids of the edges that are not straight, and its colours are tracks counted
    from the source layer. This is the paper's model: shared ports and columns add no rules to it.

    >>> channel_graph([(0, 40), (50, 50), {"id": "b", "source": 30, "target": 60}])
    MixedGraph(vertices=(0, 'b'), edges=(), arcs=(('b', 0),))
    """
    channel = read_edges(edges)
    spans = zip(channel.ids, channel.sources, channel.targets)
    return bidirectional_graph({name: (x, y) for name, x, y in spans if x != y})


def checked_intervals(intervals: Intervals) -> dict[Any, Interval]:
    checked = _pairs_of_numbers(intervals, "left", "right")
    for vertex, (left, right) in checked.items():
        if left > right:
            raise LayeredRoutingError(
                f"interval {shown(vertex)}: left end {left} lies beyond right end {right}"
            )
    return checked


def intersecting(intervals: Mapping[V, Interval]) -> Iterator[tuple[V, list[V]]]:
    """Every intersecting pair once, under the interval that starts first or else is longer."""
    order = sorted(intervals, key=lambda vertex: (intervals[vertex][0], -intervals[vertex][1]))
    lefts = [intervals[vertex][0] for vertex in order]
    for position, vertex in enumerate(order):
        yield vertex, order[position + 1 : bisect_right(lefts, intervals[vertex][1])]


def count_intersections(intervals: Iterable[Interval]) -> int:
    """How many pairs intersect, in O(n log n)."""
    spans = sorted(intervals)
    lefts = [left for left, _ in spans]
    return sum(bisect_right(lefts, right) - seen for seen, (_, right) in enumerate(spans, 1))


def _mixed_graph(intervals: Mapping[V, Interval], right_going: set[V]) -> MixedGraph[V]:
    edges, arcs = [], []
    for u, later in intersecting(intervals):
        right, mirrored = intervals[u][1], u in right_going
        for v in later:
            if intervals[v][1] <= right or (v in right_going) != mirrored:
                edges.append((u, v))
            else:
                arcs.append((v, u) if mirrored else (u, v))
    return MixedGraph(intervals, edges, arcs)


def _pairs_of_numbers(intervals: Intervals, first: str, second: str) -> dict[Hashable, Interval]:
    items = intervals.items() if isinstance(intervals, Mapping) else listed(intervals, "intervals")
    checked: dict[Hashable, Interval] = {}
    for vertex, interval in items:
        with located(f"interval {shown(vertex)}"):
            one, other = pair(interval, f"({first}, {second})")
            checked[vertex] = number(one, first), number(other, second)
    return checked
