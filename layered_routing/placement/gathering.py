"""Keeping the members of a cluster together along the flow, so that it is not mostly empty."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import pairwise

from ..buses import Layers
from ..model.checks import Graph
from ..model.wishes import Wishes

# A cluster with so many empty layers in a row is torn apart, and so many of them are worse than
# one edge against the flow.
_TORN, _LAYERS_AN_EDGE = 4, 2


def without_tearing_edges(graph: Graph, layers: Layers) -> Graph | None:
    """With the edges that pull a cluster far apart left out of the ranking; None if none does.

    They end a long path that leaves the cluster and comes back, and will run against the flow.
    """
    tearing = set(_tearing_edges(graph, layers))
    if not tearing:
        return None
    edges = [
        replace(edge, constraint=False) if e in tearing else edge
        for e, edge in enumerate(graph.edges)
    ]
    return replace(graph, edges=edges)


def _tearing_edges(graph: Graph, layers: Layers) -> Iterator[int]:
    entering = defaultdict(list)
    for e, edge in enumerate(graph.edges):
        if edge.constraint and edge.source in layers:
            entering[edge.target].append(e)
    for names in graph.hierarchy.nodes:
        for before, after in pairwise(sorted({layers[name] for name in names})):
            if (empty := after - before - 1) >= _TORN:
                found = [
                    e
                    for name in names
                    if layers[name] >= after
                    for e in entering[name]
                    if before < layers[graph.edges[e].source] < after
                ]
                if len(found) * _LAYERS_AN_EDGE <= empty:
                    yield from found


def gathered(graph: Graph, layers: Layers, wishes: Wishes) -> Layers:
    """A host's layers, with the outermost members of each cluster drawn in where edges allow.

    No other node moves, and no edge turns round.
    """
    fixed = {name for names in wishes.forced_layers for name in names}
    # An author adds invisible nodes to shape the drawing.
    fixed.update(name for name, node in graph.nodes.items() if node.style == "invis")
    members = {c.id: names for c, names in zip(graph.clusters, graph.hierarchy.nodes)}
    clusters = [name for name in members if name not in layers]
    first = {name: min(members[name], key=layers.__getitem__) for name in clusters}
    last = {name: max(members[name], key=layers.__getitem__) for name in clusters}
    neighbours = defaultdict(list)
    for edge in graph.edges:
        source, target = first.get(edge.source, edge.source), last.get(edge.target, edge.target)
        # An edge may meet a cluster from the side, but it must not come to run back.
        least = max(edge.minlen, 1) if edge.source in layers and edge.target in layers else 0
        if source != target:
            neighbours[source].append((target, least))
            neighbours[target].append((source, least))
    found = dict(layers)

    def may_move(name: Hashable, way: int) -> bool:
        distances = (
            (way * (found[other] - found[name]), least) for other, least in neighbours[name]
        )
        return name not in fixed and not any(0 <= far <= least for far, least in distances)

    for k in reversed(graph.hierarchy.outside_in):
        for way in (1, -1):
            by_layer = defaultdict(list)
            for name in graph.hierarchy.nodes[k]:
                by_layer[way * found[name]].append(name)
            outermost: list[Hashable] = []
            for layer in range(min(by_layer), max(by_layer)):
                outermost += by_layer[layer]
                if not all(may_move(name, way) for name in outermost):
                    break
                for name in outermost:
                    found[name] += way
    return found
