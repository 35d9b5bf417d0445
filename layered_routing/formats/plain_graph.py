"""Placing a graph that is only nodes, edges and attributes, once it is read into a record."""

from collections.abc import Container, Hashable, Mapping
from dataclasses import replace
from functools import cache

from ..errors import LayeredRoutingError, located
from ..geometry import Point
from ..model.checks import checked_graph
from ..model.graph import Cluster
from ..placement.pipeline import place_graph
from ..placement.placed import PlacedGraph, Request
from ..placement.positions import flow_direction, is_kept, place_at
from ..placement.resuming import resumed
from ..placement.spreading import centered
from ..support.values import shown
from .additions import Additions
from .attributes import as_position
from .grouping import HAS_CLUSTERS, Clusters, clusters_by, listed_clusters, stand_ins
from .parts import edges_of, in_place_of, nodes_of
from .record import GraphRecord


def place_record(record: GraphRecord, request: Request, added: Additions) -> PlacedGraph:
    """Size the nodes, then use their positions, or place them if there are none."""
    clusters, standing = _clusters(record, added.clusters)
    centers = _centers(record, added, standing)
    edges = edges_of(record)
    # Where we place the nodes, they grow later for those ends that no bus has joined.
    joined = request.merge_ports or (request.buses is not False and not centers)

    @cache
    def sized(direction: str) -> PlacedGraph:
        nodes = {node.id: node for node in nodes_of(record, edges, request, direction, joined)}
        nodes |= {name: centered(nodes[name], at) for name, at in centers.items()}
        boxed = [
            in_place_of(nodes.pop(own.id), own, own.id in centers and own.id in record.groups)
            if own.id in standing
            else own
            for own in clusters
        ]
        graph = checked_graph(nodes.values(), edges, boxed)
        return PlacedGraph([*graph.nodes.values()], graph.edges, direction, graph.clusters)

    wanted = request.direction or record.direction
    placed = {name: at for name, at in centers.items() if name not in standing}
    if previous := added.previous:
        graph = sized(wanted or previous.direction)
        if found := resumed(graph, placed, previous, bool(request.keep_nodes)):
            return found
    if not placed:
        graph = sized(wanted or (previous.direction if previous else "down"))
        return place_graph(graph, request)
    for name in record.nodes:
        if name not in placed and name not in standing:
            raise LayeredRoutingError(
                f"node {shown(name)} has no position, but node {shown(next(iter(placed)))} "
                "has one; give positions to all nodes or to none"
            )
    keep = is_kept(sized("down").nodes, request.keep_nodes)
    own = flow_direction(lambda direction: [*sized(direction).nodes], edges, wanted, keep)
    return place_at(sized(request.direction or own), [*placed.values()], own, keep)


def _clusters(record: GraphRecord, asked: Clusters | None) -> tuple[list[Cluster], set[Hashable]]:
    """The clusters, and the nodes that stand for one."""
    if asked is None or asked == {}:
        return listed_clusters(record.groups), set(record.groups)
    if record.groups:
        raise LayeredRoutingError(HAS_CLUSTERS)
    if isinstance(asked, str):
        every = {name: own | record.data.get(name, {}) for name, own in record.nodes.items()}
        return clusters_by(asked, {name: own.get(asked) for name, own in every.items()}), set()
    clusters = [
        replace(cluster, members=[*map(record.spelled, cluster.members)])
        for cluster in listed_clusters(asked)
    ]
    return clusters, stand_ins(clusters, record.nodes)


def _centers(
    record: GraphRecord, added: Additions, standing: Container[Hashable]
) -> dict[Hashable, Point]:
    """The positions that there are, in the order of the nodes and with y growing downward."""
    pos = added.pos
    if pos is not None and not isinstance(pos, Mapping):
        raise LayeredRoutingError(f"pos must be a dict from node to (x, y), not {shown(pos)}")
    centers = {}
    for name, own in record.nodes.items():
        if pos is not None and name in pos:
            with located(f"node {shown(name)}"):
                (x, y), up = as_position(pos[name]), added.y_up
        elif "pos" in own:
            (x, y), up = own["pos"], added.y_up or record.y_up
        elif pos is not None and name not in standing and not (pos and added.previous):
            raise LayeredRoutingError(f"node {shown(name)}: pos has no position for it")
        else:
            continue
        centers[name] = x, (0 - y if up else y)
    return centers
