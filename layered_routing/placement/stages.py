"""Stages as the ranking sees them: each ends before the next begins."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence

from ..errors import LayeredRoutingError, warn
from ..model.wishes import Wishes
from ..support.disjoint import DisjointSets
from ..support.simplex import Arc
from ..support.values import first_few, shown


def without_ends_in_between(wishes: Wishes) -> Wishes:
    """Only a node of the first stage can be in the first layer, and likewise for the last."""
    together = DisjointSets[Hashable]()
    for names in wishes.same_layer:
        for name in names:
            together.join(name, names[0])
    stage = {together.find(name): k for k, names in enumerate(wishes.stages) for name in names}
    refused: list[str] = []

    def within(names: Sequence[Hashable], k: int) -> list[Hashable]:
        refused.extend(shown(name) for name in names if stage.get(together.find(name), k) != k)
        return [name for name in names if stage.get(together.find(name), k) == k]

    final = len(wishes.stages) - 1
    wishes = wishes._replace(
        first=within(wishes.first, 0),
        leading=within(wishes.leading, 0),
        trailing=within(wishes.trailing, final),
        last=within(wishes.last, final),
    )
    if refused:
        warn(f"their stages keep these nodes from the first or last layer: {first_few(refused)}")
    return wishes


def stated_stages(wishes: Wishes, variable: Mapping[Hashable, int]) -> dict[int, int]:
    """The stage of each variable that has one."""
    found: dict[int, tuple[int, Hashable]] = {}
    for k, names in enumerate(wishes.stages):
        for name in names:
            stage, other = found.setdefault(variable[name], (k, name))
            if stage != k:
                raise LayeredRoutingError(
                    f"{shown(other)} and {shown(name)} must share a layer, but are in two stages"
                )
    return {v: stage for v, (stage, _) in found.items()}


def along_the_stages(
    pairs: Sequence[tuple[int, int]], stated: Mapping[int, int], tiers: Mapping[int, int]
) -> list[tuple[int, int]]:
    """The edges, with those reversed that lead to an earlier stage within one of the `tiers`."""
    stage = _reached(stated, pairs)

    def place(v: int) -> tuple[int, int]:
        return tiers.get(v, 0), stage.get(v, 0)

    return [(head, tail) if place(head) < place(tail) else (tail, head) for tail, head in pairs]


def _reached(stated: Mapping[int, int], pairs: Sequence[tuple[int, int]]) -> dict[int, int]:
    """A variable with no stage counts to the latest that leads to it, so that no cycle is left."""
    heads = defaultdict(list)
    for tail, head in pairs:
        heads[tail].append(head)
    found = dict(stated)
    for start in sorted(stated, key=stated.__getitem__, reverse=True):
        waiting = [start]
        while waiting:
            for head in heads[waiting.pop()]:
                if head not in found:
                    found[head] = stated[start]
                    waiting.append(head)
    return found


def stage_arcs(stated: Mapping[int, int], count: int, base: int, price: int) -> Iterator[Arc]:
    """Variable ``base + k`` is the first layer of stage k. Each of its layers has a `price`."""
    for k in range(count):
        yield Arc(base + k, base + k + 1, 1, price)
    for v, k in stated.items():
        yield Arc(base + k, v, 0, 0)
        yield Arc(v, base + k + 1, 1, 0)
