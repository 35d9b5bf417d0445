"""What a caller or a file asks of the built-in placement, beyond the graph itself."""

from collections.abc import Hashable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple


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


class Packing(NamedTuple):
    """An explicit request to pack the unconnected parts, even if they would fit the page."""

    margin: float | None = None
    array: bool = False
    """Whether the parts form a grid. The other fields apply only then."""
    per_line: int | None = None
    """The number of parts in a row of the page, or `by_columns` in a column."""
    by_columns: bool = False
    keys: Mapping[Hashable, float] = MappingProxyType({})
    """A part is sorted by the least key of its nodes, and then by the written order."""


class Wishes(NamedTuple):
    aspect: float | bool | None = None
    """The width / height to aim for. None aims to fit a page, and False never reshapes."""
    keep_order: bool = False
    same_layer: Sequence[Sequence[Hashable]] = ()
    """Sets of nodes that share a layer. Their order is a matter for `orders`."""
    first: Sequence[Hashable] = ()
    """The nodes that have the first layer to themselves."""
    last: Sequence[Hashable] = ()
    orders: Sequence[Order] = ()
    edge_orders: Sequence[EdgeOrder] = ()
    layers: Mapping[Hashable, int] | None = None
    """The layer of each node, if the host has ranked them. Only reshaping changes that."""
    node_gap: float = 16
    """The least distance between neighbours in a layer."""
    alignment: Mapping[Hashable, int] = MappingProxyType({})
    """-1 for the nodes that lie at the start of their layer, and 1 for those at its end."""
    packing: Packing | bool = True
    """False leaves the parts in one row, and True packs them when `aspect` calls for it."""
