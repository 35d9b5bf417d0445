"""After an edit, new nodes continue the rows that wrapping, splitting or packing has made.

The ranking alone would put them all in the first row, which would grow ever wider.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from math import floor

from ..model.checks import Graph
from ..model.wishes import Wishes
from .parts import split

_Layers = dict[Hashable, float]


def with_rows_continued(
    graph: Graph, wishes: Wishes, old: Mapping[Hashable, int]
) -> dict[Hashable, int]:
    """The `old` layers, and one for each new node that has such rows to join."""
    layers: _Layers = dict(old)
    for twins in _twins(graph, wishes):
        known = [layers[name] for name in twins if name in layers]
        new = [name for name in twins if name not in layers]
        layers |= zip(new, _continued(known, len(new), max(known, default=0)))
    if not (wishes.lanes or wishes.stages):
        layers |= _new_parts(graph, wishes, layers)
    numbers = {layer: k for k, layer in enumerate(sorted(set(layers.values())))}
    return {name: numbers[layer] for name, layer in layers.items()}


def _twins(graph: Graph, wishes: Wishes) -> Iterator[list[Hashable]]:
    """Nodes that have the same neighbours, cluster and bands, and no forced layer."""
    marks: dict[Hashable, set[Hashable]] = defaultdict(set)
    for edge in graph.edges:
        marks[edge.source].add(("to", edge.target, edge.minlen, edge.constraint))
        marks[edge.target].add(("from", edge.source, edge.minlen, edge.constraint))
    for k, names in enumerate((*wishes.lanes, *wishes.stages)):
        for name in names:
            marks[name].add(k)
    forced = {name for names in wishes.forced_layers for name in names}
    found = defaultdict(list)
    for name in graph.nodes:
        if name not in forced:
            found[graph.hierarchy.holder(name), frozenset(marks[name])].append(name)
    return iter(found.values())


def _new_parts(graph: Graph, wishes: Wishes, layers: _Layers) -> _Layers:
    """The layer at which each part begins that is wholly new."""
    targets = {edge.target for edge in graph.edges}
    starts, sources = [], []
    for part in split(graph, dict.fromkeys(graph.nodes, 0), wishes, keep_order=False):
        if known := [layers[name] for name in part.nodes if name in layers]:
            starts.append(min(known))
        else:
            sources.append(next((n for n in part.nodes if n not in targets), part.nodes[0]))
    return dict(zip(sources, _continued(starts, len(sources), max(layers.values()))))


def _continued(known: Sequence[float], count: int, end: float) -> Iterator[float]:
    """The last row fills up, and new ones follow the layer `end`. A single row has no limit."""
    sizes = Counter(known)
    if len(sizes) < 2:
        return
    # Where the flow runs up the page, the short row has the first layer.
    row, full = min(max(sizes), min(sizes), key=sizes.__getitem__), max(sizes.values())
    for k in range(count):
        if sizes[row] >= full:
            row = end + (floor(end) + 1 - end) * (k + 1) / (count + 1)
        sizes[row] += 1
        yield row
