"""Placing a hierarchy from the inside out, each level on its own and in its own direction.

An edge is cut into legs at the borders that it crosses. Once a cluster's content is placed and
routed, its size and the points on its border are fixed, and the level around it sees a node with
fixed ports. ELK treats separate children in this way.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from ..geometry import Frame, Point, corners
from ..model.checks import Graph, checked_graph
from ..model.graph import SIDES, Cluster, Edge, Node, Port
from ..model.hierarchy import ROOT
from ..model.options import Options
from .border import Fitting, enclose
from .level import Level, place_level
from .placed import PlacedGraph

End = tuple[Hashable, Hashable]


@dataclass(frozen=True)
class _Gate:
    """The id of a point where a border is crossed: by one edge, or by those of one port."""

    user: Hashable


def place_nested(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    direction: str,
    clusters: Sequence[Cluster],
    fittings: Mapping[Hashable, Fitting],
    settings: Mapping[str, Any],
) -> PlacedGraph:
    """Everything placed for good, with waypoints that show where the edges cross the borders.

    A cluster with no `direction` takes that of the level around it. No cluster may have a node's
    id. `settings` are the fields of `Options` with which the graph will be routed.
    """
    graph = checked_graph(nodes, edges, clusters)
    tree = graph.hierarchy
    wishes: dict[str, Any] = {"sides": "all", "align": True, **settings, "keep_nodes": False}
    options = {ROOT: Options(direction=direction, **wishes)}
    for k in tree.outside_in:
        outer = options[tree.parent[k]]
        options[k] = replace(outer, direction=graph.clusters[k].direction or outer.direction)

    chains = list(_chains(graph, share=not options[ROOT].separate_edges))
    legs: dict[int, list[Edge]] = defaultdict(list)
    for k, leg in (entry for chain in chains for entry in chain):
        legs[k].append(leg)
    boxes: dict[int, list[Node]] = defaultdict(list)
    for node in graph.nodes.values():
        boxes[tree.holder(node.id)].append(node)

    given = {cluster.id: cluster.ports for cluster in clusters}
    outputs = _outputs(graph, legs)
    levels: dict[int, Level] = {}
    enclosed = {}
    for k in reversed(tree.outside_in):
        cluster, outer = graph.clusters[k], options[tree.parent[k]]
        fitting = fittings.get(cluster.id, Fitting())
        ports = _border_ports(cluster.id, given[cluster.id], legs[k], outputs, outer.direction)
        cluster = replace(cluster, ports=ports, direction=options[k].direction)
        level = place_level(boxes[k], legs[k], options[k], cluster, fitting.slots(cluster))
        enclosed[k], levels[k] = enclose(cluster, level, fitting)
        boxes[tree.parent[k]].append(_as_node(enclosed[k]))
    levels[ROOT] = place_level(boxes[ROOT], legs[ROOT], options[ROOT])

    placed = dict(levels[ROOT].nodes)
    for k in tree.outside_in:
        corner = placed[graph.clusters[k].id]
        levels[k] = levels[k].moved(corner.x, corner.y)
        placed |= levels[k].nodes
        ports = [port for port in enclosed[k].ports if not isinstance(port.id, _Gate)]
        enclosed[k] = replace(enclosed[k], x=corner.x, y=corner.y, ports=ports)
    paths = {k: iter(level.paths) for k, level in levels.items()}

    def waypoints(chain: list[tuple[int, Edge]]) -> list[Point]:
        return corners(point for k, _ in chain for point in next(paths[k]))

    return PlacedGraph(
        [placed[name] for name in graph.nodes],
        [replace(edge, waypoints=waypoints(chain)) for edge, chain in zip(graph.edges, chains)],
        direction,
        [enclosed[k] for k in sorted(enclosed)],
        defaults={"keep_nodes": True, "align": True},
    )


def _chains(graph: Graph, *, share: bool) -> Iterator[list[tuple[int, Edge]]]:
    """For each edge its legs, each with its level. A leg meets that level's border at a port."""
    tree = graph.hierarchy
    borders = [tree.borders(edge.source, edge.target) for edge in graph.edges]
    nets = [_nets(edge) if share else [] for edge in graph.edges]
    users = Counter(
        (k, net)
        for (left, entered), own in zip(borders, nets)
        for k in left + entered
        for net in own
    )
    for e, (edge, (left, entered)) in enumerate(zip(graph.edges, borders)):
        start, _ = tree.regions(edge.source, edge.target)
        top = tree.parent[left[-1]] if left else start
        levels = [*left, top, *entered]
        ends = [
            _end(graph, edge.source, edge.source_port, levels[0], e),
            *(
                (graph.clusters[k].id, _Gate(next((n for n in nets[e] if users[k, n] > 1), e)))
                for k in left + entered
            ),
            _end(graph, edge.target, edge.target_port, levels[-1], e),
        ]
        yield [
            (level, _leg(edge, *pair, first=k == 0, last=k == len(levels) - 1, top=level == top))
            for k, (level, pair) in enumerate(zip(levels, pairwise(ends)))
        ]


def _nets(edge: Edge) -> list[Hashable]:
    ends = ("from", edge.source, edge.source_port), ("to", edge.target, edge.target_port)
    return [end for end in ends if end[2] is not None]


def _end(graph: Graph, name: Hashable, port: Hashable, level: int, edge: int) -> End:
    from_within = graph.hierarchy.index.get(name) == level
    return name, _Gate(edge) if from_within and port is None else port


def _leg(edge: Edge, source: End, target: End, *, first: bool, last: bool, top: bool) -> Edge:
    return replace(
        edge,
        source=source[0],
        source_port=source[1],
        target=target[0],
        target_port=target[1],
        waypoints=(),
        label=edge.label if top else None,
        source_label=edge.source_label if first else None,
        target_label=edge.target_label if last else None,
    )


def _outputs(graph: Graph, legs: Mapping[int, list[Edge]]) -> set[End]:
    """The ports at which edges leave a node or a cluster."""
    index = graph.hierarchy.index
    every = [(k, leg) for k, own in legs.items() for leg in own]
    starts = {(leg.source, leg.source_port) for k, leg in every if index.get(leg.source) != k}
    return starts | {
        (leg.target, leg.target_port) for k, leg in every if index.get(leg.target) == k
    }


def _border_ports(
    name: Hashable, ports: Sequence[Port], legs: Sequence[Edge], outputs: set[End], outer: str
) -> list[Port]:
    """A cluster's ports and gates. Those with no side face the flow of the level around it."""
    facing = {Frame(outer).side_inward(side): side for side in SIDES}
    ends = (
        end
        for leg in legs
        for end in ((leg.source, leg.source_port), (leg.target, leg.target_port))
    )
    gates = dict.fromkeys(port for own, port in ends if own == name and isinstance(port, _Gate))
    return [
        replace(port, side=port.side or facing["bottom" if (name, port.id) in outputs else "top"])
        for port in (*ports, *map(Port, gates))
    ]


def _as_node(cluster: Cluster) -> Node:
    labels = [label for label in (cluster.title, *cluster.outside_labels) if label]
    box = cluster.x, cluster.y, cluster.width, cluster.height
    return Node(cluster.id, *box, ports=cluster.ports, outside_labels=labels)
