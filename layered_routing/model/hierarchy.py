"""Which cluster holds what. Clusters go by their index here, since a node may share their id."""

from collections import Counter
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from ..errors import LayeredRoutingError
from ..support.limits import check_depth
from ..support.values import shown
from .graph import Cluster

ROOT = -1
"""Stands for the drawing itself, which holds all that no cluster does."""


class Hierarchy:
    """The tree of the clusters. Building it takes the sum of the nodes' depths, and no recursion.

    Every graph and every drawing has one, so this is where the limit on nesting holds for all.

    >>> inner, outer = Cluster("i", 0, 0, 9, 9, ["a"]), Cluster("o", 0, 0, 9, 9, ["i", "b"])
    >>> tree = Hierarchy([inner, outer], {"a", "b", "c"})
    >>> tree.parent, tree.holder("a"), tree.borders("a", "c")
    ([1, -1], 0, ([0, 1], []))
    """

    def __init__(self, clusters: Sequence[Cluster], nodes: Container[Hashable]) -> None:
        self.index: dict[Hashable, int] = {}
        """The cluster that an id means, if no node has that id."""
        for k, cluster in enumerate(clusters):
            if cluster.id not in nodes:
                self.index.setdefault(cluster.id, k)
        self.parent = [ROOT] * len(clusters)
        self.children: dict[int, list[int]] = {k: [] for k in range(ROOT, len(clusters))}
        self.depth = {ROOT: 0}
        self._ids = [cluster.id for cluster in clusters]
        self._holder: dict[Hashable, int] = {}
        self.nodes, height = self._contents(clusters, nodes)
        """For each cluster, the ids of the nodes at any depth below it."""

        def size(k: int) -> tuple[int, int, float]:
            return len(self.nodes[k]), height[k], clusters[k].width * clusters[k].height

        self.outside_in = sorted(range(len(clusters)), key=size, reverse=True)
        """The clusters, each before those that it holds."""
        for k in self.outside_in:
            self._adopt(k)
            check_depth(self.depth[k])

    def holder(self, end: Hashable) -> int:
        """The innermost cluster around a node or a cluster."""
        return self.parent[self.index[end]] if end in self.index else self._holder.get(end, ROOT)

    def around(self, cluster: int) -> Iterator[int]:
        """A cluster and those around it, from the inside out."""
        while cluster != ROOT:
            yield cluster
            cluster = self.parent[cluster]

    def path(self, start: int, end: int) -> tuple[list[int], list[int]]:
        """The clusters to leave and then to enter, on the way from within one to within another."""
        left, entered = [], []
        while start != end:
            if self.depth[start] >= self.depth[end]:
                left.append(start)
                start = self.parent[start]
            else:
                entered.append(end)
                end = self.parent[end]
        return left, entered[::-1]

    def regions(self, source: Hashable, target: Hashable) -> tuple[int, int]:
        """The clusters in which an edge starts and ends.

        It meets a cluster from the inside if its other end lies there, else from the outside.
        """

        def region(end: Hashable, other: Hashable) -> int:
            inward = end in self.index and self.index[end] in self.around(self.holder(other))
            return self.index[end] if inward else self.holder(end)

        return region(source, target), region(target, source)

    def borders(self, source: Hashable, target: Hashable) -> tuple[list[int], list[int]]:
        """The clusters that an edge must leave, and those that it must enter, in that order."""
        return self.path(*self.regions(source, target))

    def below(self, cluster: int) -> list[int]:
        """The clusters at any depth within one."""
        found = list(self.children[cluster])
        for k in found:
            found += self.children[k]
        return found

    def inside_out(self, nodes: Iterable[Hashable]) -> dict[int, list[Hashable]]:
        """Each cluster after those within it, and lastly `ROOT`, with the nodes directly in it."""
        held: dict[int, list[Hashable]] = {k: [] for k in (*reversed(self.outside_in), ROOT)}
        for node in nodes:
            held[self.holder(node)].append(node)
        return held

    def _contents(
        self, clusters: Sequence[Cluster], nodes: Container[Hashable]
    ) -> tuple[list[list[Hashable]], list[int]]:
        """Each cluster's nodes, and how many levels of clusters it is said to hold."""
        stated: dict[int, list[int]] = {k: [] for k in range(len(clusters))}
        uses = Counter(self._ids)
        for k, cluster in enumerate(clusters):
            for member in cluster.members:
                if member in self.index:
                    stated[k].append(self.index[member])
                elif member not in nodes:
                    raise LayeredRoutingError(
                        f"cluster {shown(cluster.id)}: unknown node or cluster {shown(member)}"
                    )
            if (
                cluster.parent is not None
                and cluster.parent in self.index
                and uses[cluster.parent] == 1
            ):
                stated[self.index[cluster.parent]].append(k)
        try:
            inside_out = list(TopologicalSorter(stated).static_order())
        except CycleError as error:
            ring = " in ".join(shown(self._ids[k]) for k in error.args[1])
            raise LayeredRoutingError(f"clusters hold each other in a cycle: {ring}") from None
        contents: list[list[Hashable]] = [[] for _ in clusters]
        height = [0] * len(clusters)
        for k in inside_out:
            height[k] = max((height[child] + 1 for child in stated[k]), default=0)
            check_depth(height[k] + 1)  # before the nodes are copied from level to level
            own = dict.fromkeys(member for member in clusters[k].members if member in nodes)
            for child in stated[k]:
                own.update(dict.fromkeys(contents[child]))
            contents[k] = list(own)
        return contents, height

    def _adopt(self, cluster: int) -> None:
        """Larger clusters came first, so all of this one's nodes must now have one holder."""
        holders = {self._holder.get(node, ROOT): node for node in self.nodes[cluster]}
        parent = max(holders, key=self.depth.__getitem__, default=ROOT)
        if len(holders) > 1:
            raise LayeredRoutingError(
                f"node {shown(holders[parent])} is in the clusters {shown(self._ids[parent])} and "
                f"{shown(self._ids[cluster])}, neither of which holds the other"
            )
        self.parent[cluster], self.depth[cluster] = parent, self.depth[parent] + 1
        self.children[parent].append(cluster)
        self._holder.update(dict.fromkeys(self.nodes[cluster], cluster))
