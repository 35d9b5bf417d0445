"""The orders within a layer that the author forces, and what happens where they contradict.

A constraint between two vertices becomes one between two *items* of the innermost cluster around
both: a vertex, or a cluster, whose item is a negative number. A *chain* is a run of vertices
between which no other node may stand. It counts as one item, its first vertex.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from ..support.values import shown
from .parts import Part
from .skeleton import Skeleton


def cluster_item(cluster: int) -> int:
    return -1 - cluster


def cluster_of(item: int) -> int:
    return -1 - item


def is_cluster(item: int) -> bool:
    return item < 0


class Precedence:
    def __init__(self, skeleton: Skeleton, part: Part, keep_order: bool) -> None:
        self._skeleton = skeleton
        self._after: dict[int, dict[int, str]] = defaultdict(dict)
        """The items that must follow each item, with the causes."""
        self.before: dict[int, dict[int, str]] = defaultdict(dict)
        self.chains: dict[int, list[int]] = {}
        """The chain of each vertex that is in one."""
        self.conflicts: list[str] = []
        neighbours: list[tuple[int, int]] = []
        for cause, vertices, adjacent in self._stated(part, keep_order):
            for a, b, mate in self._in_one_layer(vertices):
                if others := self._add(a, b, cause):
                    wish = f"{cause} puts {self._name(a)} before {self._name(b)}"
                    others += self._clusters_between(a, b, part)
                    self.conflicts.append(f"{wish}, against {' and '.join(others)}")
                    if mate is not None and mate != a:
                        self._add(mate, b, cause)
                elif adjacent:
                    neighbours.append((a, b))
        # What follows is our own taste, and gives way without a word.
        ours = [pair for row in skeleton.rows for pair in pairwise(row)]
        if skeleton.height == 1:
            ours += [(a, b) for a, b, _ in skeleton.flat]
        for a, b in ours:
            if self._add(a, b, ""):
                a, b = b, a
            neighbours.append((a, b))
        for a, b in neighbours:
            self._chain(a, b)
        self._close_over_clusters()
        self.bound = {*self.chains, *(i for b, a in self.before.items() if a for i in (b, *a))}
        """The items that some constraint concerns."""

    def arranged(self, items: Sequence[int], settled: Sequence[int]) -> list[int]:
        """The items of one cluster and layer, in the nearest order that the constraints allow.

        The `settled` clusters also keep their order.
        """
        if not (self.bound or settled):
            return list(items)
        present, previous = set(items), {b: a for a, b in pairwise(settled)}
        place = {item: k for k, item in enumerate(items)}
        found: list[int] = []
        opened: set[int] = set()
        waiting = [(self._head(item), False) for item in reversed(items)]
        while waiting:
            item, ready = waiting.pop()
            if ready:
                found += self.chains.get(item, (item,))
            elif item not in opened:
                opened.add(item)
                waiting.append((item, True))
                earlier = present.intersection([*self.before.get(item, ()), previous.get(item)])
                waiting += ((other, False) for other in sorted(earlier, key=lambda i: -place[i]))
        return found

    def _stated(self, part: Part, keep_order: bool) -> Iterator[tuple[str, Iterable[int], bool]]:
        skeleton = self._skeleton
        yield "the order of the lanes", (skeleton.borders[k][0][0] for k in part.lanes), False
        for cause, names, adjacent in part.orders:
            yield cause, map(skeleton.number.__getitem__, names), adjacent
        for cause, role, edges in part.edge_orders:
            courses = (skeleton.courses[e] for e in edges if e in skeleton.courses)
            yield cause, (course.beside[role] for course in courses), False
        if keep_order and part.lanes:
            for k in part.lanes:
                members = map(skeleton.number.__getitem__, skeleton.tree.nodes[k])
                yield "the written order", sorted(members), False
        elif keep_order:
            yield "the written order", range(len(skeleton.names)), False

    def _in_one_layer(self, vertices: Iterable[int]) -> Iterator[tuple[int, int, int | None]]:
        """Each pair of neighbours, and the vertex before the second in its own cluster."""
        latest: dict[int, int] = {}
        mates: dict[tuple[int, int], int] = {}
        for v in dict.fromkeys(vertices):
            layer, holder = self._skeleton.layer[v], self._skeleton.holder[v]
            if layer in latest:
                yield latest[layer], v, mates.get((layer, holder))
            latest[layer] = mates[layer, holder] = v

    def _clusters_between(self, a: int, b: int, part: Part) -> list[str]:
        """The outermost clusters that hold one of two vertices and not the other."""
        tree, holder = self._skeleton.tree, self._skeleton.holder
        left, entered = tree.path(holder[a], holder[b])
        apart = {*left[-1:], *entered[:1]}.difference(part.lanes)
        return [f"the cluster {shown(name)}" for name, k in tree.index.items() if k in apart]

    def _add(self, a: int, b: int, cause: str) -> list[str]:
        """Put `a` before `b`. If that cannot be, return the causes that are against it."""
        left, entered = self._skeleton.tree.path(self._skeleton.holder[a], self._skeleton.holder[b])
        if left:
            a = cluster_item(left[-1])
        if entered:
            b = cluster_item(entered[0])
        reached = self._reach([b])
        if a not in reached:
            self._after[a].setdefault(b, cause)
            self.before[b].setdefault(a, cause)
            return []
        causes = []
        while a != b:
            causes.append(self.before[a][reached[a]])
            a = reached[a]
        return list(dict.fromkeys(reversed(causes)))

    def _reach(self, starts: Iterable[int]) -> dict[int, int]:
        """The `starts` and all that must follow them, each with the item that it was reached by."""
        reached = {item: item for item in starts}
        waiting = list(reached)
        for item in waiting:
            for later in self._after.get(item, ()):
                if later not in reached:
                    reached[later] = item
                    waiting.append(later)
        return reached

    def _chain(self, a: int, b: int) -> None:
        """Make `b` the neighbour of `a`, unless something else must or does stand between them."""
        left, right = self.chains.get(a, [a]), self.chains.get(b, [b])
        head, holder = left[0], self._skeleton.holder
        if holder[a] != holder[b] or (left[-1], right[0]) != (a, b) or b not in self._after[head]:
            return
        if b in self._reach(item for item in self._after[head] if item != b):
            return
        del self._after[head][b], self.before[b][head]
        for later, cause in self._after.pop(b, {}).items():
            del self.before[later][b]
            self._after[head][later] = self.before[later][head] = cause
        for earlier, cause in self.before.pop(b).items():
            del self._after[earlier][b]
            self._after[earlier][head] = self.before[head][earlier] = cause
        left += right
        self.chains.update(dict.fromkeys((head, *right), left))

    def _close_over_clusters(self) -> None:
        """Two clusters have one order in all layers, even in those without the items between."""
        for item in [item for item in self._after if is_cluster(item)]:
            for later in self._reach([item]):
                if is_cluster(later) and later != item:
                    self.before[later].setdefault(item, "")

    def _head(self, item: int) -> int:
        return self.chains[item][0] if item in self.chains else item

    def _name(self, v: int) -> str:
        skeleton = self._skeleton
        if v < len(skeleton.names):
            return shown(skeleton.names[v])
        source, target = next(c.ends for c in skeleton.courses.values() if v in c.beside)
        return f"the edge from {self._name(source)} to {self._name(target)}"
