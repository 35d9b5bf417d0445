"""Finding the main chain, which should run straight past the dead ends beside it."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace

from ..buses import Layers
from ..model.checks import Graph

# A branch is the main one if it goes on for so many nodes more than the other.
_CLEARLY_LONGER = 2

_Branches = Mapping[Hashable, Sequence[tuple[int, Hashable]]]
"""For each node, its edges on one side, with their other ends."""


def with_main_chain(graph: Graph, layers: Layers) -> Graph:
    """The graph with twice the weight on each edge by which a chain clearly goes on."""
    below: dict[Hashable, list[tuple[int, Hashable]]] = defaultdict(list)
    above: dict[Hashable, list[tuple[int, Hashable]]] = defaultdict(list)
    for e, edge in enumerate(graph.edges):
        a, b = edge.source, edge.target
        if a in layers and b in layers and layers[a] < layers[b] and edge.style != "invis":
            below[a].append((e, b))
            above[b].append((e, a))
    names = sorted(graph.nodes, key=layers.__getitem__)
    main = {*_main_branches(graph, below, above, names[::-1])}
    main.update(_main_branches(graph, above, below, names))
    if not main:
        return graph
    edges = list(graph.edges)
    for e in main:
        if layers[edges[e].target] == layers[edges[e].source] + 1:
            edges[e] = replace(edges[e], weight=2 * edges[e].weight)
    return replace(graph, edges=edges)


def _main_branches(
    graph: Graph, onward: _Branches, back: _Branches, names: Sequence[Hashable]
) -> Iterator[int]:
    """At the forks on one side. The `names` come from the far end of that side."""
    length: dict[Hashable, int] = {}
    dead_ends: set[Hashable] = set()
    for name in names:
        branches = sorted(onward.get(name, ()), key=lambda branch: -length[branch[1]])
        length[name] = 1 + length[branches[0][1]] if branches else 0
        if len(back.get(name, ())) == 1 and all(other in dead_ends for _, other in branches):
            dead_ends.add(name)
        # A wider fan looks better with its hub in the middle.
        if len(branches) != 2 or len(back.get(name, ())) > 1:
            continue
        (e, first), (f, second) = branches
        # In a tree that forks at every node, no branch is a chain.
        is_chain = len(onward.get(first, ())) == len(back[first]) == 1
        is_longer = length[first] >= length[second] + _CLEARLY_LONGER
        is_stated = graph.edges[e].weight != graph.edges[f].weight
        if is_chain and is_longer and second in dead_ends and not is_stated:
            yield e
