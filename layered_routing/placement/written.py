"""Restoring the written order wherever that costs no crossing.

When two nodes or clusters change places, so does all that each of them *owns*: the vertices that
are reached only through it, such as its subtree or the points of its long edges.
"""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from itertools import pairwise

from .precedence import cluster_item, cluster_of, is_cluster
from .skeleton import ABOVE, BELOW
from .sweeps import Ordering

_STEPS, _STEPS_PER_VERTEX = 30_000, 10

Owned = dict[tuple[int, int], list[int]]
"""Vertices from left to right, by layer and holder. A cluster is given by its left border."""


def restore_written_order(ordering: Ordering, kinds: Mapping[int, Hashable]) -> None:
    """Nodes of one of the `kinds` are twins: they have the same edges to the same nodes."""
    skeleton, bound = ordering.skeleton, ordering.precedence.bound
    pairs = [pair for index in range(skeleton.height) for pair in _siblings(ordering, index)]
    inverted = sum(ordering.written_index(a) > ordering.written_index(b) for a, b in pairs)
    if not inverted:
        return
    if 2 * inverted > len(pairs) and not (bound or skeleton.room.has_ports):
        _mirror(ordering)
    _sort_twins(ordering, kinds)
    costs = [ordering.crossings([index]) for index in range(skeleton.height)]
    budget = ordering.steps + _STEPS + _STEPS_PER_VERTEX * len(skeleton.layer)
    # Cousins take their parents along, so nodes with a common neighbour have the last word.
    _swap_pairs(ordering, costs, budget, close=False)
    _swap_pairs(ordering, costs, budget, close=True)
    _sort_twins(ordering, kinds)


def _swap_pairs(ordering: Ordering, costs: list[int], budget: int, close: bool) -> None:
    """Swap the pairs that are out of order, and that are `close` or are not."""
    # Each pair is tried once, since what the two own may be out of order afterwards.
    tried: set[tuple[int, int]] = set()
    changed = True
    while changed:
        changed = False
        for index in range(ordering.skeleton.height):
            # An item that has just moved has new neighbours, which the next round will find.
            moved: set[int] = set()
            for a, b in [*_siblings(ordering, index)]:
                wanted = ordering.written_index(a) > ordering.written_index(b) and a not in moved
                if wanted and (a, b) not in tried and ordering.steps < budget:
                    tried.add((a, b))
                    if _are_close(ordering, a, b) == close and _swap_if_free(ordering, a, b, costs):
                        moved.add(b)
                        changed = True


def _are_close(ordering: Ordering, a: int, b: int) -> bool:
    """Whether two items have a common neighbour. A cluster is close to everything."""
    if is_cluster(a) or is_cluster(b):
        return True
    first, second = (
        {u for v in members for near in ordering.near for u, _, _ in near[v]}
        for members in (ordering.precedence.chains.get(item, [item]) for item in (a, b))
    )
    return not first.isdisjoint(second)


def _siblings(ordering: Ordering, index: int) -> Iterator[tuple[int, int]]:
    """The pairs of nodes, chains or clusters with one holder that follow each other in a layer."""
    skeleton, chains = ordering.skeleton, ordering.precedence.chains
    latest: dict[int, int] = {}
    for v in ordering.layers[index]:
        item, holder = v, skeleton.holder[v]
        if skeleton.side[v] < 0:
            item, holder = cluster_item(holder), skeleton.tree.parent[holder]
        if item < len(skeleton.names) and chains.get(item, (item,))[0] == item:
            if holder in latest:
                yield latest[holder], item
            latest[holder] = item


def _mirror(ordering: Ordering) -> None:
    borders = ordering.skeleton.borders.values()
    opposite = {a: b for pairs in borders for pair in pairs for a, b in (pair, pair[::-1])}
    ordering.restore([[opposite.get(v, v) for v in reversed(layer)] for layer in ordering.layers])


def _sort_twins(ordering: Ordering, kinds: Mapping[int, Hashable]) -> None:
    groups = defaultdict(list)
    for v, kind in kinds.items():
        if v not in ordering.precedence.bound:
            groups[kind, ordering.skeleton.layer[v]].append(v)
    for twins in groups.values():
        standing = sorted(twins, key=ordering.place.__getitem__)
        if standing != twins:
            owned = {v: _owned(ordering, v, ordering.precedence.bound) for v in twins}
            places = _exchanged(ordering, [owned[v] for v in standing], [*owned.values()])
            for v, place in places.items():
                ordering.layers[ordering.skeleton.layer[v]][place], ordering.place[v] = v, place


def _swap_if_free(ordering: Ordering, a: int, b: int, costs: list[int]) -> bool:
    """`costs` has the crossings below each layer, and is kept up to date."""
    skeleton, bound = ordering.skeleton, ordering.precedence.bound
    if a in bound and b in bound and (is_cluster(a) or is_cluster(b)):
        return False
    first, second = _owned(ordering, a), _owned(ordering, b)
    places = _exchanged(ordering, [first, second], [second, first])
    moved = {skeleton.layer[v] for v, place in places.items() if place != ordering.place[v]}
    before = {index: ordering.layers[index] for index in moved}
    for index, layer in before.items():
        keys = {v: places.get(v, ordering.place[v]) for v in layer}
        for v in layer:
            if skeleton.side[v] > 0:
                keys[v] = keys[v - 1]
        ordering.set_layer(index, ordering.sorted(layer, keys))
    channels = {k for index in moved for k in (index - 1, index) if 0 <= k < skeleton.height - 1}
    new = {k: ordering.crossings([k]) for k in channels}
    free = sum(new.values()) <= sum(costs[k] for k in channels)
    if free and all(_clusters_agree(ordering, k) for k in channels):
        for k, cost in new.items():
            costs[k] = cost
        return True
    for index, layer in before.items():
        ordering.set_layer(index, layer)
    return False


def _clusters_agree(ordering: Ordering, index: int) -> bool:
    """Whether the clusters that go on from one layer to the next keep their order."""
    skeleton = ordering.skeleton
    if not skeleton.borders:
        return True
    above, below = (
        [skeleton.holder[v] for v in layer if skeleton.side[v] < 0]
        for layer in ordering.layers[index : index + 2]
    )
    place = {k: at for at, k in enumerate(below)}
    return all(a < b for a, b in pairwise(place[k] for k in above if k in place))


def _owned(ordering: Ordering, item: int, fixed: Container[int] = ()) -> Owned:
    """A chain is owned as a whole, and the `fixed` vertices are not owned at all."""
    skeleton, place, chains = ordering.skeleton, ordering.place, ordering.precedence.chains
    owned: Owned = defaultdict(list)
    members = chains.get(item, [item])
    if is_cluster(item):
        members = []
        for left, right in skeleton.borders[cluster_of(item)]:
            owned[skeleton.layer[left], skeleton.tree.parent[cluster_of(item)]].append(left)
            members += ordering.layers[skeleton.layer[left]][place[left] : place[right] + 1]
    else:
        owned[skeleton.layer[item], skeleton.holder[item]] += members
    for way in (ABOVE, BELOW):
        reached, waiting = set(members), members[:]
        for v in waiting:
            for u, _, _ in ordering.near[way][v]:
                behind = ordering.near[1 - way][u]
                if u not in reached and u not in fixed and all(w in reached for w, _, _ in behind):
                    reached.update(chain := chains.get(u, [u]))
                    waiting += chain
                    owned[skeleton.layer[u], skeleton.holder[u]] += chain
        ordering.steps += len(waiting)
    for vertices in owned.values():
        vertices.sort(key=place.__getitem__)
    return owned


def _exchanged(ordering: Ordering, old: Sequence[Owned], new: Sequence[Owned]) -> dict[int, int]:
    """The places of the vertices once owners that stand in the `old` order stand in the `new`."""
    places: dict[int, int] = {}
    for group in dict.fromkeys(group for owned in old for group in owned):
        before, after = ([owned.get(group, []) for owned in order] for order in (old, new))
        slots = [ordering.place[v] for vertices in before for v in vertices]
        # Owners of one shape take each other's places, and others simply stand side by side.
        if [*map(len, before)] != [*map(len, after)]:
            slots.sort()
        places.update(zip((v for vertices in after for v in vertices), slots))
    return places
