"""Clearing the sides of long clusters, for a fold within them: all else goes before or after."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence

from ..geometry import Frame
from ..model.drawing import Drawing
from ..model.hierarchy import ROOT, Hierarchy
from ..model.outline import box_of
from ..model.wishes import Wishes

# A node by its id and None, or a whole cluster by None and its index.
_Item = tuple[Hashable, int | None]


def with_sides_clear(drawing: Drawing, long: Container[int], wishes: Wishes) -> Wishes | None:
    """With stages that keep all else from the layers of the `long` clusters; None if none can."""
    if wishes.stages:
        return None
    sorter = _Sorter(drawing, long)
    stages = sorter.stages(sorter.items_in(ROOT))
    stage = {name: k for k, names in enumerate(stages) for name in names}

    def stages_of(names: Sequence[Hashable]) -> set[int]:
        return {stage[name] for name in names if name in stage}

    if len(stages) < 2 or any(len(stages_of(names)) > 1 for names in wishes.same_layer):
        return None
    if stages_of([*wishes.first, *wishes.leading]) - {0}:
        return None
    if stages_of([*wishes.last, *wishes.trailing]) - {len(stages) - 1}:
        return None
    return wishes._replace(stages=stages, layers=None)


class _Sorter:
    def __init__(self, drawing: Drawing, long: Container[int]) -> None:
        self._drawing, self._long = drawing, long
        self._tree = Hierarchy(drawing.clusters, drawing.nodes)
        self._direct = self._tree.inside_out(drawing.nodes)

    def items_in(self, k: int) -> list[_Item]:
        nodes: list[_Item] = [(name, None) for name in self._direct[k]]
        return nodes + [(None, inner) for inner in self._tree.children[k]]

    def stages(self, items: list[_Item]) -> list[list[Hashable]]:
        k = next((k for _, k in items if k is not None and k in self._long), None)
        if k is None:
            return [[name for item in items for name in self._nodes(item)]] if items else []
        cluster = None, k
        rest = [item for item in items if item != cluster]
        onward, back = self._links(items)
        earlier = _reached([cluster], back)
        late = (i for i in rest if i not in earlier and self._middle(i) > self._middle(cluster))
        later = _reached([cluster, *late], onward)
        return [
            *self.stages([item for item in rest if item not in later]),
            *self.stages(self.items_in(k)),
            *self.stages([item for item in rest if item in later]),
        ]

    def _nodes(self, item: _Item) -> list[Hashable]:
        name, k = item
        return [name] if k is None else self._tree.nodes[k]

    def _middle(self, item: _Item) -> float:
        name, k = item
        box = box_of(self._drawing.nodes[name] if k is None else self._drawing.clusters[k])
        return Frame(self._drawing.direction).inward(box.center)[1]

    def _links(self, items: list[_Item]) -> tuple[dict[_Item, list[_Item]], ...]:
        """For each item, those that its edges lead to along the flow, and against it."""
        item_of = {name: item for item in items for name in self._nodes(item)}
        onward, back = defaultdict(list), defaultdict(list)
        for route in self._drawing.routes:
            if route.source in item_of and route.target in item_of:
                ends = route.source, route.target
                upper, lower = sorted(ends, key=lambda name: self._middle((name, None)))
                onward[item_of[upper]].append(item_of[lower])
                back[item_of[lower]].append(item_of[upper])
        return onward, back


def _reached(starts: Iterable[_Item], links: Mapping[_Item, list[_Item]]) -> set[_Item]:
    waiting = list(starts)
    found = set(waiting)
    while waiting:
        for item in links.get(waiting.pop(), ()):
            if item not in found:
                found.add(item)
                waiting.append(item)
    return found
