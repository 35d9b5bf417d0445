"""Giving each node a layer, so that the edges are as short as they can be in sum.

Nodes that must share a layer are one variable of the `simplex`. Each cluster has two more, its top
and its bottom, which keep it short and take the edges that end on it. Each of the `stages` has one,
its first layer.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import pairwise

from ..errors import warn
from ..model.checks import Graph
from ..model.hierarchy import ROOT
from ..model.wishes import Wishes
from ..support.disjoint import DisjointSets
from ..support.simplex import Arc, longest_paths, minimise
from ..support.values import shown
from .cycles import back_edges
from .stages import along_the_stages, stage_arcs, stated_stages, without_ends_in_between

# The prices are integers: this is that of an edge of weight 1, and of a layer of a cluster and of a
# stage. To keep a cluster together, three edges will grow.
_EDGE_PRICE, _CLUSTER_PRICE, _STAGE_PRICE = 8, 28, 12
_HEAVIEST = 1000
_STEPS, _STEPS_PER_ARC = 120_000, 36


def rank(
    graph: Graph, wishes: Wishes, old: Mapping[Hashable, int] | None = None
) -> dict[Hashable, int]:
    """The layer of each node. Each connected part starts at 0, unless `first` is wished.

    The `old` layers of some nodes stay whole and in their order, though others may come between.
    """
    old_layers: dict[int, list[Hashable]] = defaultdict(list)
    for name, number in (old or {}).items():
        old_layers[number].append(name)
    wishes = wishes._replace(same_layer=[*wishes.same_layer, *old_layers.values()])
    if wishes.stages:
        wishes = without_ends_in_between(wishes)
    variable, count = variables(graph, wishes)
    stages = stated_stages(wishes, variable)
    first = variable[wishes.first[0]] if wishes.first else None
    last = variable[wishes.last[0]] if wishes.last else None
    if first == last and first is not None:
        names = f"{shown(wishes.first[0])} and {shown(wishes.last[0])}"
        warn(f"{names} must share a layer, so they cannot be in the first and the last")
        last = None
    leading = variable[wishes.leading[0]] if wishes.leading else None
    trailing = variable[wishes.trailing[0]] if wishes.trailing else None
    # No arc leads to a lower tier. All other variables are in tier 0.
    ends = (leading, -1), (trailing, 1), (first, -2), (last, 2)
    tiers = {v: tier for v, tier in ends if v is not None}
    chain = [variable[old_layers[number][0]] for number in sorted(old_layers)]
    sequences = stages, {v: k for k, v in enumerate(chain)}
    arcs = [*_edge_arcs(graph, variable, count, tiers, sequences)]
    arcs += (Arc(a, b, 1, _EDGE_PRICE) for a, b in pairwise(chain))
    for v in range(count):
        for end, tier in tiers.items():
            distance = 1 if end in (first, last) else 0
            if tier < 0 and tier < tiers.get(v, 0):
                arcs.append(Arc(end, v, distance, 0))
            elif tier > 0 and tier > tiers.get(v, 0):
                arcs.append(Arc(v, end, distance, 0))
    total = count + 2 * len(graph.clusters)
    if stages:
        arcs += stage_arcs(stages, len(wishes.stages), total, _STAGE_PRICE)
        total += len(wishes.stages) + 1
    if graph.clusters:
        _add_clusters(graph, variable, count, arcs)
    x = longest_paths(total, arcs)
    minimise(x, arcs, _STEPS + _STEPS_PER_ARC * len(arcs))
    _normalise(x, count, arcs)
    return {name: x[v] for name, v in variable.items()}


def without_empty_layers(
    ranks: Mapping[Hashable, int],
) -> tuple[dict[Hashable, int], dict[int, int]]:
    """The layers numbered without gaps, and how many empty ones came just before some of them."""
    filled = sorted(set(ranks.values()))
    layer = {number: k for k, number in enumerate(filled)}
    skipped = {layer[b]: b - a - 1 for a, b in pairwise(filled) if b - a > 1}
    return {name: layer[number] for name, number in ranks.items()}, skipped


def variables(graph: Graph, wishes: Wishes) -> tuple[dict[Hashable, int], int]:
    """The variable of each node, and how many there are."""
    together = DisjointSets[Hashable]()
    for names in wishes.forced_layers:
        for name in names:
            together.join(name, names[0])
    numbers: dict[Hashable, int] = {}
    found = {name: numbers.setdefault(together.find(name), len(numbers)) for name in graph.nodes}
    return found, len(numbers)


def _price(weight: float) -> int:
    return max(round(_EDGE_PRICE * min(weight, _HEAVIEST)), 1)


def _edge_arcs(
    graph: Graph,
    variable: dict[Hashable, int],
    count: int,
    tiers: Mapping[int, int],
    sequences: Iterable[Mapping[int, int]],
) -> Iterator[Arc]:
    """Each of the `sequences` numbers some variables, and no arc leads to a lower number."""
    edges, pairs = [], []
    for edge in graph.edges:
        tail, head = variable.get(edge.source), variable.get(edge.target)
        if edge.constraint and tail is not None and head is not None and tail != head:
            edges.append(edge)
            pairs.append((head, tail) if tiers.get(head, 0) < tiers.get(tail, 0) else (tail, head))
    for numbers in filter(None, sequences):
        pairs = along_the_stages(pairs, numbers, tiers)
    starts = [v for v, tier in tiers.items() if tier < 0]
    back = back_edges(count, pairs, starts, [_price(edge.weight) for edge in edges])
    for e, (edge, (tail, head)) in enumerate(zip(edges, pairs)):
        if e in back:
            tail, head = head, tail
        yield Arc(tail, head, edge.minlen, _price(edge.weight))


def _add_clusters(graph: Graph, variable: dict[Hashable, int], count: int, arcs: list[Arc]) -> None:
    """The top of cluster k is variable ``count + 2 * k``, and its bottom is the next."""
    tree = graph.hierarchy
    spans = {name: (v, v) for name, v in variable.items()}
    held = [(tree.holder(name), v, v) for name, v in variable.items()]
    for k, cluster in enumerate(graph.clusters):
        top, bottom = count + 2 * k, count + 2 * k + 1
        spans.setdefault(cluster.id, (top, bottom))
        held.append((tree.parent[k], top, bottom))
        arcs.append(Arc(top, bottom, 0, _CLUSTER_PRICE))
    for k, top, bottom in held:
        if k != ROOT:
            arcs += Arc(count + 2 * k, top, 0, 0), Arc(bottom, count + 2 * k + 1, 0, 0)
    heads = defaultdict(list)
    for arc in arcs:
        heads[arc.tail].append(arc.head)
    for edge in graph.edges:
        if edge.constraint and not (edge.source in variable and edge.target in variable):
            tail, head = spans[edge.source][1], spans[edge.target][0]
            reached, waiting = {head}, [head]
            while waiting and tail not in reached:
                waiting += (fresh := set(heads[waiting.pop()]) - reached)
                reached |= fresh
            if tail not in reached:
                arcs.append(Arc(tail, head, edge.minlen, _price(edge.weight)))
                heads[tail].append(head)


def _normalise(x: list[int], count: int, arcs: list[Arc]) -> None:
    parts = DisjointSets[int]()
    for arc in arcs:
        parts.join(arc.tail, arc.head)
    start: dict[int, int] = {}
    for v in range(count):
        part = parts.find(v)
        start[part] = min(start.get(part, x[v]), x[v])
    for v in range(len(x)):
        x[v] -= start[parts.find(v)]
