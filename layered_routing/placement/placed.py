"""What an adapter hands to the routing stage."""

from collections.abc import Callable, Container, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import LayeredRoutingError
from ..geometry import Point
from ..model.bus import Bus
from ..model.drawing import Drawing, Writer
from ..model.fitting import Fitting
from ..model.graph import Cluster, Edge, Node
from ..model.wishes import Order, Wishes
from ..support.values import shown


@dataclass(frozen=True, eq=False, repr=False)
class Request:
    """The caller's wishes that bear on reading and placing. None leaves it to the input."""

    direction: str | None = None
    node_size: tuple[float, float] | None = None
    """For nodes that state no size."""
    keep_nodes: bool | None = None
    merge_ports: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)
    """The fields of `Options` that the caller stated."""
    aspect: float | bool | None = None
    keep_order: bool | None = None
    same_layer: Sequence[Sequence[Hashable]] = ()

    @property
    def buses(self) -> bool | None:
        return False if self.options.get("separate_edges") else self.options.get("buses")

    def overruling(self, wishes: Wishes, nodes: Container[Hashable]) -> Wishes:
        """A file's wishes with the caller's."""
        if self.aspect is not None:
            wishes = wishes._replace(aspect=self.aspect)
        if self.keep_order is not None:
            wishes = wishes._replace(keep_order=self.keep_order)
        for k, names in enumerate(self.same_layer):
            for name in names:
                if not isinstance(name, Hashable) or name not in nodes:
                    raise LayeredRoutingError(f"same_layer[{k}]: unknown node {shown(name)}")
            wishes = wishes._replace(
                same_layer=(*wishes.same_layer, names),
                orders=(*wishes.orders, Order(f"same_layer[{k}]", names)),
            )
        return wishes


@dataclass(frozen=True)
class PlacedGraph:
    """A placed graph, ready for `draw`."""

    nodes: Sequence[Node]
    edges: Sequence[Edge]
    direction: str = "down"
    clusters: Sequence[Cluster] = ()
    defaults: Mapping[str, Any] = field(default_factory=dict)
    """Fields of `Options`: what the host's users expect, or its file states, if they do not say."""
    writers: Mapping[str, Writer] = field(default_factory=dict)
    """For each of the host's formats, how to write a drawing of this graph back."""
    aliases: Mapping[tuple[Hashable, Hashable, Hashable], int] = field(default_factory=dict)
    """Further names, as (source, target, key), by which the host's users know some edges."""
    finish: Callable[[Drawing], Drawing] | None = None
    """What the reader does to the routed drawing."""
    given: tuple[Point, ...] = ()
    """The centres that the caller gave, if any, in the order of the nodes."""
    keep_nodes: bool | None = None
    """Overrules the caller: False if those only gave layers, True if a previous drawing holds."""
    title: str | None = None
    buses: tuple[Bus, ...] | None = None
    """The buses for which the nodes were placed. With None the stage chooses them."""


def placed_by_levels(
    graph: PlacedGraph,
    fittings: Mapping[Hashable, Fitting],
    request: Request,
    wishes: Wishes | None = None,
) -> PlacedGraph:
    """Leave the positions to the stage, since a cluster's size depends on the routes within it.

    A cluster with no `direction` takes that of the one around it. None may have a node's id.
    """
    fitted = {c.id: replace(fittings.get(c.id, Fitting()), ports=c.ports) for c in graph.clusters}
    wishes = request.overruling(wishes or Wishes(), {node.id for node in graph.nodes})
    levels = {"fittings": fitted, "wishes": wishes, "keep_nodes": True, "align": True}
    return replace(graph, defaults={**graph.defaults, **levels})
