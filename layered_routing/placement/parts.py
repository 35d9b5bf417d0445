"""The unconnected parts of a ranked graph, each of which is ordered and spaced by itself."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from ..buses import Layers
from ..model.checks import Graph
from ..model.wishes import EdgeOrder, Order, Wishes
from ..support.disjoint import DisjointSets


class Link(NamedTuple):
    """An edge, by index, between two nodes. For an end on a cluster, one of its nodes stands in."""

    edge: int
    source: Hashable
    target: Hashable


class Part(NamedTuple):
    nodes: list[Hashable]
    links: list[Link]
    orders: list[Order]
    edge_orders: list[EdgeOrder]
    lanes: Sequence[int] = ()
    """The clusters that stand for lanes, in their order."""


def whole(graph: Graph, layers: Layers, wishes: Wishes) -> Part:
    """All of a graph as one part. The lanes are the last of its clusters."""
    links = [*_links(graph, layers)]
    lanes = range(len(graph.clusters) - len(wishes.lanes), len(graph.clusters))
    return Part([*graph.nodes], links, [*wishes.orders], [*wishes.edge_orders], lanes)


def split(graph: Graph, layers: Layers, wishes: Wishes, keep_order: bool) -> list[Part]:
    """The parts in their written order. Clusters and constraints connect nodes as edges do."""
    if wishes.lanes:
        return [whole(graph, layers, wishes)]
    links = [*_links(graph, layers)]
    joined = DisjointSets[Hashable]()
    for link in links:
        joined.join(link.source, link.target)
    groups = [*graph.hierarchy.nodes, *wishes.same_layer, *(order.nodes for order in wishes.orders)]
    for names in groups:
        for name in names:
            joined.join(name, names[0])
    if keep_order:
        _join_interleaved(list(graph.nodes), joined)
    parts: dict[Hashable, Part] = {}
    for name in graph.nodes:
        parts.setdefault(joined.find(name), Part([], [], [], [])).nodes.append(name)
    for link in links:
        parts[joined.find(link.source)].links.append(link)
    for order in wishes.orders:
        if order.nodes:
            parts[joined.find(order.nodes[0])].orders.append(order)
    source = {link.edge: link.source for link in links}
    for edge_order in wishes.edge_orders:
        if edges := [e for e in edge_order.edges if e in source]:
            parts[joined.find(source[edges[0]])].edge_orders.append(edge_order)
    return list(parts.values())


def _links(graph: Graph, layers: Layers) -> Iterator[Link]:
    tree = graph.hierarchy
    for e, edge in enumerate(graph.edges):
        source, target = edge.source, edge.target
        if source in tree.index or target in tree.index:
            sources, targets = (
                tree.nodes[tree.index[end]] if end in tree.index else [end]
                for end in (source, target)
            )
            if not set(sources).isdisjoint(targets):
                continue
            # The two nodes that face each other from the nearest layers.
            target = min(targets, key=lambda name: abs(layers[name] - layers[sources[0]]))
            source = min(sources, key=lambda name: abs(layers[name] - layers[target]))
        if source != target:
            yield Link(e, source, target)


def _join_interleaved(names: list[Hashable], joined: DisjointSets[Hashable]) -> None:
    """Parts can stand side by side in the written order only if one was written after the other."""
    last = {joined.find(name): k for k, name in enumerate(names)}
    ends = [last[joined.find(name)] for name in names]
    end = -1
    for k, name in enumerate(names):
        if k <= end:
            joined.join(name, names[k - 1])
        end = max(end, ends[k])
