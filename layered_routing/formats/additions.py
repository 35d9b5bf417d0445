"""What the caller of `draw` adds to a graph, and how a graph that a host placed takes it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..errors import LayeredRoutingError
from ..model.checks import checked_graph
from ..model.drawing import Drawing
from ..model.options import Options
from ..model.outline import box_of
from ..placement.pipeline import place_graph
from ..placement.placed import PlacedGraph, Request
from ..placement.positions import place_at
from ..placement.resuming import resumed
from .grouping import HAS_CLUSTERS, Clusters, listed_clusters


@dataclass(frozen=True)
class Additions:
    pos: Mapping[Hashable, Any] | None = None
    y_up: bool = False
    clusters: Clusters | None = None
    previous: Drawing | None = None


def amended(graph: PlacedGraph, request: Request, added: Additions) -> PlacedGraph:
    """A host's graph with the caller's clusters, and lying as it did in the previous drawing."""
    if added.pos is not None or added.y_up:
        raise LayeredRoutingError(
            "pos and y_up go with a networkx graph, an igraph graph, a list of edges or a file of "
            "such a graph, and not with a host's"
        )
    if graph.given and added == Additions():
        return graph
    by_us = bool(graph.defaults.get("align"))
    keep = bool(
        graph.defaults.get("keep_nodes") if request.keep_nodes is None else request.keep_nodes
    )
    if added.clusters:
        graph = _with_clusters(graph, added.clusters)
    if added.clusters or added.previous:
        vetted = checked_graph(graph.nodes, graph.edges, graph.clusters)
        graph = replace(graph, nodes=[*vetted.nodes.values()], clusters=vetted.clusters)
    if added.previous and "fittings" in graph.defaults:
        graph = _with_levels_placed(graph, request)
    if added.previous:
        centers = {} if by_us else {node.id: box_of(node).center for node in graph.nodes}
        if found := resumed(graph, centers, added.previous, keep):
            return found
    if by_us and added.clusters:
        return place_graph(graph, request, graph.defaults.get("wishes"))
    if by_us or not graph.nodes:
        return graph
    given = tuple(box_of(node).center for node in graph.nodes)
    if added.clusters:
        return place_at(graph, given, graph.direction, keep)
    return replace(graph, given=given)


def _with_levels_placed(graph: PlacedGraph, request: Request) -> PlacedGraph:
    """The previous drawing may lack some nodes or ports, so all get a position first."""
    from ..stage.levels import place_levels

    options = Options(
        direction=graph.direction, **{"sides": "all", **graph.defaults, **request.options}
    )
    placed = place_levels(checked_graph(graph.nodes, graph.edges, graph.clusters), options).graph
    defaults = {**graph.defaults, "fittings": None}
    return replace(
        graph, nodes=[*placed.nodes.values()], clusters=placed.clusters, defaults=defaults
    )


def _with_clusters(graph: PlacedGraph, clusters: Clusters) -> PlacedGraph:
    if graph.clusters:
        raise LayeredRoutingError(HAS_CLUSTERS)
    if isinstance(clusters, str):
        raise LayeredRoutingError(
            "this host's nodes have no attributes to cluster by; nest them in its own format"
        )
    # A picture that the host draws itself would lack the clusters.
    writers = {} if "svg" in graph.writers else graph.writers
    return replace(graph, clusters=listed_clusters(clusters), writers=writers)
