"""fast-sugiyama's ``from_edges``. Vertices are points, and y grows against the layers.

The result has an entry for each component: its positions, width, height and edges. A long edge is
a chain of dummy vertices, which are numbered and are not marked as dummies.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import networkx as nx

from ..errors import LayeredRoutingError
from ..geometry import Point
from ..model.graph import Edge
from ..model.problem import Problem
from ..support.limits import MAX_EDGES
from ..support.values import items, number, pair, shown
from .host_layers import Component, HostSpot, in_layers, sized_nodes

Pair = tuple[Hashable, Hashable]


def from_fast_sugiyama(
    edges: Iterable[Pair],
    layouts: Any,
    *,
    direction: str = "down",
    node_size: tuple[float, float] | None = None,
) -> Problem:
    """A graph's edges with the result of ``from_edges`` for them.

    The components are set side by side. `edges` may also hold self-loops, which must be kept from
    ``from_edges``. An edge's key is its index.
    """
    pairs = [pair(edge, "an edge as (source, target)") for edge in items(edges, "edges", MAX_EDGES)]
    try:
        graph = nx.Graph(pairs)
    except (TypeError, ValueError, nx.NetworkXError):
        raise LayeredRoutingError("the ends of the edges must be text or numbers") from None
    # The indices of each pair's edges, the last one first.
    waiting: dict[Pair, list[int]] = defaultdict(list)
    for index, ends in reversed(list(enumerate(pairs))):
        waiting[ends].append(index)

    if not isinstance(layouts, list) or not all(
        isinstance(part, tuple) and len(part) == 4 for part in layouts
    ):
        raise LayeredRoutingError(f"expected the result of from_edges, not {shown(layouts)}")
    components = []
    for positions, _, _, links in layouts:
        real, dummies = _spots(positions, graph)
        part = Component(real)
        for ends, chain in _chains(links or (), dummies):
            if waiting[ends]:
                part.bends[waiting[ends].pop()] = chain
        components.append(part)
    placed = {name for part in components for name in part.nodes}
    if missing := [name for name in graph if name not in placed]:
        raise LayeredRoutingError(f"node {shown(missing[0])} is not in the layout")

    keyed = [Edge(*ends, key=index) for index, ends in enumerate(pairs)]
    nodes = sized_nodes({name: str(name) for name in graph}, keyed, direction, node_size)
    return in_layers(nodes, keyed, components, direction)


def _spots(
    positions: Sequence[tuple[Hashable, Point]], graph: Any
) -> tuple[dict[Hashable, HostSpot], dict[Hashable, HostSpot]]:
    """A component's nodes, and its dummies, which may bear the ids of other components' nodes."""
    levels = sorted({y for _, (_, y) in positions}, reverse=True)
    layer_at = {y: index for index, y in enumerate(levels)}
    # No dummy lies in the first layer.
    first = next(name for name, (_, y) in positions if y == levels[0])
    if first not in graph:
        raise LayeredRoutingError(f"the layout has the node {shown(first)}, but the edges do not")
    own = nx.node_connected_component(graph, first)
    real: dict[Hashable, HostSpot] = {}
    dummies: dict[Hashable, HostSpot] = {}
    for name, (x, y) in positions:
        if name in real:
            raise LayeredRoutingError(
                f"fast-sugiyama gave a dummy vertex the id of node {shown(name)}; "
                "use text for ids, or number the nodes from 0 without gaps"
            )
        (real if name in own else dummies)[name] = HostSpot(layer_at[y], number(x, "x"))
    return real, dummies


def _chains(
    links: Sequence[Pair], dummies: Mapping[Hashable, HostSpot]
) -> Iterable[tuple[Pair, list[HostSpot]]]:
    """The ends of each long edge, and the dummies between them."""
    onward = {source: target for source, target in links if source in dummies}
    for source, target in links:
        if source not in dummies and target in dummies:
            chain = []
            while target in onward:
                chain.append(dummies[target])
                target = onward.pop(target)
            yield (source, target), chain
