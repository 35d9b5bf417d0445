"""What the caller of `draw` adds to a graph, and how a host's graph takes it."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..errors import LayeredRoutingError
from ..model.checks import with_clusters
from ..model.drawing import Drawing
from ..model.outline import box_of
from ..model.problem import Problem, Sketched, Unplaced
from ..model.wishes import Order
from ..support.values import shown
from .grouping import HAS_CLUSTERS, Clusters, listed_clusters


@dataclass(frozen=True, eq=False, repr=False)
class Additions:
    pos: Mapping[Hashable, Any] | None = None
    y_up: bool = False
    clusters: Clusters | None = None
    lanes: Clusters | None = None
    stages: Clusters | None = None
    same_layer: Sequence[Sequence[Hashable]] = ()
    title: str | None = None
    previous: Drawing | None = None

    @property
    def has_bands(self) -> bool:
        return self.lanes is not None or self.stages is not None


def amended(problem: Problem, added: Additions) -> Problem:
    """A host's graph with the caller's clusters and bands."""
    if added.pos is not None or added.y_up:
        raise LayeredRoutingError(
            "pos and y_up go with a networkx graph, an igraph graph, a list of edges or a file of "
            "such a graph, and not with a host's"
        )
    if added.clusters:
        problem = _with_clusters(problem, added.clusters)
    if added.has_bands:
        from .bands import with_bands

        problem = with_bands(problem, added.lanes, added.stages)
    return problem


def _with_clusters(problem: Problem, clusters: Clusters) -> Problem:
    if problem.graph.clusters:
        raise LayeredRoutingError(HAS_CLUSTERS)
    if isinstance(clusters, str):
        raise LayeredRoutingError(
            "this host's nodes have no attributes to cluster by; nest them in its own format"
        )
    graph, start = with_clusters(problem.graph, listed_clusters(clusters)), problem.start
    if graph.nodes and not isinstance(start, Unplaced):
        # The host left no room for the clusters, so its nodes may have to part.
        centers = {name: box_of(node).center for name, node in graph.nodes.items()}
        start = Sketched(centers, problem.direction)
    # A picture that the host draws itself would lack the clusters.
    writers = {} if "svg" in problem.writers else problem.writers
    problem = replace(problem, graph=graph, start=start, writers=writers)
    if not problem.pool:
        return problem
    from .bands import checked_pool

    return replace(problem, pool=checked_pool(problem.pool, graph))


def with_same_layers(problem: Problem, same_layer: Sequence[Sequence[Hashable]]) -> Problem:
    """Each list shares a layer, in its order. A graph that has positions stays as it is."""
    if not (same_layer and isinstance(problem.start, Unplaced)):
        return problem
    wishes = problem.start.wishes
    orders = list(wishes.orders)
    for k, names in enumerate(same_layer):
        for name in names:
            if not isinstance(name, Hashable) or name not in problem.graph.nodes:
                raise LayeredRoutingError(f"same_layer[{k}]: unknown node {shown(name)}")
        orders.append(Order(f"same_layer[{k}]", names))
    wishes = wishes._replace(same_layer=(*wishes.same_layer, *same_layer), orders=orders)
    return replace(problem, start=problem.start._replace(wishes=wishes))
