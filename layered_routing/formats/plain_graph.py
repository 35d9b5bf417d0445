"""From the record of a graph that is only nodes, edges and attributes to a problem."""

from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cache

from ..errors import LayeredRoutingError, located
from ..geometry import Point
from ..model.checks import checked_graph
from ..model.drawing import Drawing
from ..model.graph import Cluster, Node
from ..model.outline import centered
from ..model.problem import Origin, Problem, Sketched, Unplaced
from ..model.settings import Stated, may_share_ink
from ..model.sketch import AXES, Axis, axes_for, flow_direction, is_kept
from ..support.values import jsonable, shown
from .additions import Additions
from .attributes import as_position
from .grouping import HAS_CLUSTERS, Clusters, clusters_by, listed_clusters, stand_ins
from .parts import edges_of, in_place_of, nodes_of, scalable_nodes
from .record import GraphRecord


def record_problem(
    record: GraphRecord, caller: Stated, added: Additions, axes: Sequence[Axis] = AXES
) -> Problem:
    """Size the nodes, and put those that have a position there. Those flow along one of `axes`."""
    clusters, standing = _clusters(record, added.clusters)
    if size := record.looks.fontsize:
        record = _with_fontsize(record, size)
        clusters = [replace(cluster, fontsize=size) for cluster in clusters]
    centers = _centers(record, added, standing)
    edges = edges_of(record)
    # Where we place the nodes, they grow later for those ends that no bus has joined.
    joined = caller.get("merge_ports") or (may_share_ink(caller) is not False and not centers)

    @cache
    def sized(direction: str) -> dict[Hashable, Node]:
        listed = nodes_of(record, edges, caller.get("node_size"), direction, joined)
        nodes = {node.id: node for node in listed}
        return nodes | {name: centered(nodes[name], at) for name, at in centers.items()}

    def proper_nodes(direction: str) -> list[Node]:
        return [node for name, node in sized(direction).items() if name not in standing]

    wanted = caller.get("direction") or record.direction
    placed = {name: at for name, at in centers.items() if name not in standing}
    direction = wanted or (added.previous.direction if added.previous else "down")
    start: Origin = Unplaced()
    if len(placed) == len(record.nodes) - len(standing) > 0:
        keep = is_kept(proper_nodes("down"), bool(caller.get("keep_nodes")))
        flow = flow_direction(proper_nodes, edges, wanted, keep, axes)
        start = Sketched(placed, flow)
        if not _is_edit_of(added.previous, placed):
            direction = caller.get("direction") or flow
    elif placed:
        start = Sketched(placed, direction)

    for k, cluster in enumerate(clusters):
        if cluster.id in standing:
            boxed = cluster.id in centers and cluster.id in record.groups
            clusters[k] = in_place_of(sized(direction)[cluster.id], cluster, boxed)
    graph = checked_graph(proper_nodes(direction), edges, clusters)
    scalable = graph.nodes.keys() & scalable_nodes(record, caller.get("node_size"))
    stated = Stated(direction=direction)
    problem = Problem(graph, start, stated, record.title, record.looks, scalable=scalable)
    if not added.has_bands:
        return problem
    from .bands import with_bands

    def values(attribute: str) -> dict[Hashable, object]:
        found = _values(record, attribute).items()
        return {
            name: v for name, v in found if name in graph.nodes or name in graph.hierarchy.index
        }

    problem = with_bands(problem, added.lanes, added.stages, values, record.spelled)
    if problem.pool and placed and not wanted:
        # The bands say more about the direction than the edges do.
        fitting = axes_for(problem.pool, placed)
        if len(fitting) == 1 < len(axes) and direction not in fitting[0]:
            return record_problem(record, caller, added, fitting)
    return problem


def _values(record: GraphRecord, attribute: str) -> dict[Hashable, object]:
    return {
        name: (own | record.data.get(name, {})).get(attribute) for name, own in record.nodes.items()
    }


def _with_fontsize(record: GraphRecord, size: float) -> GraphRecord:
    """With the graph's font size on each node and edge that states none."""
    default = {"fontsize": size}
    nodes = {name: default | own for name, own in record.nodes.items()}
    edges = [(source, target, default | own) for source, target, own in record.edges]
    sized = copy(record)
    sized.nodes, sized.edges = nodes, edges
    return sized


def _is_edit_of(previous: Drawing | None, names: Iterable[Hashable]) -> bool:
    old = {jsonable(name) for name in previous.nodes} if previous else set()
    return bool(old) and any(jsonable(name) in old for name in names)


def _clusters(record: GraphRecord, asked: Clusters | None) -> tuple[list[Cluster], set[Hashable]]:
    """The clusters, and the nodes that stand for one."""
    if asked is None or asked == {}:
        return listed_clusters(record.groups), set(record.groups)
    if record.groups:
        raise LayeredRoutingError(HAS_CLUSTERS)
    if isinstance(asked, str):
        return clusters_by(asked, _values(record, asked)), set()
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
