"""Ordering nets so that they cross little.

Two plain edges get their order from the paper's arcs. For a pair with a net in it, one order
usually has fewer crossings; as many of these wishes as fit together become precedences.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from heapq import heapify, heappop, heappush
from itertools import islice

from ..tracks.frontier import Frontier
from ..tracks.spans import NEITHER, Spans, events
from .edges import BOTTOM, TOP, Channel
from .trunks import Trunks, pins

# A trunk is compared with this many of its nearest rivals, which keeps wide channels linear.
_NEAREST_RIVALS = 40
_MAX_TRUNKS_TO_SIFT = 150

# wishes[u][v] is how many crossings it saves to put u before v; negative if that adds some.
Gains = dict[int, dict[int, int]]


def order_nets(channel: Channel, trunks: Trunks) -> Spans:
    """The trunks' problem with further precedences that avoid crossings."""
    spans = trunks.spans
    wishes = _wishes(channel, trunks) if channel.has_nets else {}
    if not wishes:
        return spans
    order = _cheapest_first(spans, wishes)
    if len(spans) <= _MAX_TRUNKS_TO_SIFT:
        _sift(order, wishes, set(spans.orders()))
    rank = {v: position for position, v in enumerate(order)}
    granted = [(u, v) for u in wishes for v, gain in wishes[u].items() if gain > 0]
    return replace(
        spans, precedences=[*spans.precedences, *((u, v) for u, v in granted if rank[u] < rank[v])]
    )


def _wishes(channel: Channel, trunks: Trunks) -> Gains:
    rising, falling = _columns(channel, trunks, TOP), _columns(channel, trunks, BOTTOM)
    extent = [
        (min(up[:1] + down[:1]), max(up[-1:] + down[-1:])) for up, down in zip(rising, falling)
    ]

    def through(columns: list[float], trunk: int) -> int:
        low, high = extent[trunk]
        return max(bisect_left(columns, high) - bisect_right(columns, low), 0)

    def crossings(upper: int, lower: int) -> int:
        return through(falling[upper], lower) + through(rising[lower], upper)

    wishes: Gains = defaultdict(dict)
    for u, v in _rivals(trunks.spans):
        if gain := crossings(v, u) - crossings(u, v):
            wishes[u][v], wishes[v][u] = gain, -gain
    return wishes


def _columns(channel: Channel, trunks: Trunks, wall: int) -> list[list[float]]:
    """For each trunk, the sorted columns where a line leaves it toward this wall."""
    columns: list[set[float]] = [set() for _ in range(len(trunks.spans))]
    for x, trunk, _ in pins(channel, wall, trunks.first, trunks.last):
        columns[trunk].add(x)
    for e, x in trunks.jogs.items():
        columns[(trunks.last if wall == TOP else trunks.first)[e]].add(x)
    return [sorted(xs) for xs in columns]


def _rivals(spans: Spans) -> Iterator[tuple[int, int]]:
    """Intersecting pairs that the arcs say nothing about."""
    everyone: dict[int, None] = {}
    nets: dict[int, None] = {}
    for v, opens in events(spans):
        if not opens:
            del everyone[v]
            nets.pop(v, None)
            continue
        is_net = spans.heading[v] == NEITHER
        yield from ((u, v) for u in islice(reversed(everyone if is_net else nets), _NEAREST_RIVALS))
        everyone[v] = None
        if is_net:
            nets[v] = None


def _cheapest_first(spans: Spans, wishes: Gains) -> list[int]:
    """A topological order that always continues with the trunk that denies the fewest wishes."""
    denied = [-sum(min(gain, 0) for gain in wishes[v].values()) for v in range(len(spans))]
    frontier = Frontier(spans)
    ready = set(frontier.first)
    heap = [(denied[v], v) for v in frontier.first]
    heapify(heap)
    order = []
    while heap:
        u = heappop(heap)[1]
        if u not in ready:
            continue
        ready.remove(u)
        order.append(u)
        for v, gain in wishes[u].items():
            if gain > 0:
                denied[v] -= gain
                if v in ready:
                    heappush(heap, (denied[v], v))
        for v in frontier.place([u]):
            ready.add(v)
            heappush(heap, (denied[v], v))
    return order


def _sift(order: list[int], wishes: Gains, required: set[tuple[int, int]]) -> None:
    """Move single trunks to their best place until none gains by it."""
    improved = True
    while improved:
        improved = False
        for v in order.copy():
            here = order.index(v)
            best = 0, here
            for step, stop in ((-1, -1), (1, len(order))):
                gain = 0
                for there in range(here + step, stop, step):
                    if (order[there], v) in required or (v, order[there]) in required:
                        break
                    gain -= step * wishes[v].get(order[there], 0)
                    if gain > best[0]:
                        best = gain, there
            if best[0]:
                order.insert(best[1], order.pop(here))
                improved = True
