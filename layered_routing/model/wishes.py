"""What a caller or a file asks of the layers and the order of particular nodes."""

from collections.abc import Hashable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from ..geometry import Box, Point


class Order(NamedTuple):
    """Nodes that stand in this order wherever they share a layer. `cause` is for warnings."""

    cause: str
    nodes: Sequence[Hashable]
    adjacent: bool = False
    """Whether no other node should stand between them."""


class EdgeOrder(NamedTuple):
    """Edges, by index, that meet their common node in this order. `role` says at which end."""

    cause: str
    role: int
    edges: Sequence[int]


class Earlier(NamedTuple):
    """The drawing before an edit, as far as it is to last."""

    layers: Mapping[Hashable, int]
    boxes: Mapping[Hashable, Box]
    """Those of the nodes that keep their order. One that has changed its cluster has none."""
    lines: Mapping[int, Sequence[Point]]
    """By the index of an edge."""
    anchored: bool = True
    """Whether the nodes should keep their places too."""


class Wishes(NamedTuple):
    same_layer: Sequence[Sequence[Hashable]] = ()
    """Sets of nodes that share a layer. Their order is a matter for `orders`."""
    first: Sequence[Hashable] = ()
    """The nodes that have the first layer to themselves."""
    last: Sequence[Hashable] = ()
    orders: Sequence[Order] = ()
    edge_orders: Sequence[EdgeOrder] = ()
    layers: Mapping[Hashable, int] | None = None
    """The layer of each node, if the host has ranked them. Only reshaping changes that."""
    alignment: Mapping[Hashable, int] = MappingProxyType({})
    """-1 for the nodes that lie at the start of their layer, and 1 for those at its end."""
    leading: Sequence[Hashable] = ()
    """The nodes that only those of `first` may precede. Others may share their layer."""
    trailing: Sequence[Hashable] = ()
    lanes: Sequence[Sequence[Hashable]] = ()
    """The nodes of each lane. Every node and every cluster lies in one, and none is empty."""
    stages: Sequence[Sequence[Hashable]] = ()
    """Sets of nodes, each of which ends before the next begins. A node in none may lie anywhere."""
    earlier: Earlier | None = None

    @property
    def forced_layers(self) -> list[Sequence[Hashable]]:
        """All sets of nodes that must share a layer. Some may be empty."""
        return [*self.same_layer, self.first, self.last, self.leading, self.trailing]
