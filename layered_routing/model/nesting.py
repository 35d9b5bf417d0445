"""The hierarchy of a finished drawing, whose clusters need not nest.

The routers refuse a node in two unrelated clusters, but a stored drawing may have one, and so may
one that another program made.
"""

from collections.abc import Container, Hashable, Sequence

from ..errors import LayeredRoutingError
from .graph import Cluster
from .hierarchy import Hierarchy


class Nesting(Hierarchy):
    """The tree of those clusters that nest. The others have their `nodes`, but no relatives.

    >>> clusters = [Cluster(name, 0, 0, 9, 9, list(name)) for name in ("abc", "cd", "ab")]
    >>> tree = Nesting(clusters, set("abcd"))
    >>> tree.overlapping, tree.parent
    ([1], [-1, -1, 0])
    """

    def __init__(self, clusters: Sequence[Cluster], nodes: Container[Hashable]) -> None:
        self.overlapping: list[int] = []
        """The clusters that share only some of their nodes with one that is no smaller."""
        super().__init__(clusters, nodes)

    def _adopt(self, cluster: int) -> None:
        try:
            super()._adopt(cluster)
        except LayeredRoutingError:
            self.overlapping.append(cluster)
            self.depth[cluster] = 1
