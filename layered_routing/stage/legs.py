"""Cutting each edge into *legs* at the borders that it crosses.

A *level* is what lies directly in one cluster, or in none. In the graph of a level, each child
cluster is a plain node, and each port on the border around it is a `Terminal`.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from ..geometry import Box, Point, spanning
from ..model.anchors import arrows_of
from ..model.checks import Graph
from ..model.graph import Edge, Port
from ..model.outline import box_of
from ..model.terminal import Terminal

LegEnd = tuple[Hashable, Hashable]
"""A node and a port in the graph of a level."""


@dataclass(frozen=True)
class Child:
    """The id of a cluster where it stands as a node among its siblings."""

    index: int


@dataclass(frozen=True)
class Passage:
    """The id of a port that is added where one edge, or the edges of one port, meet a border."""

    user: Hashable


class Leg(NamedTuple):
    level: int
    edge: Edge


def legs_of(graph: Graph, *, share: bool) -> list[list[Leg]]:
    """Each edge's legs, from its source on. With `share`, edges of one port cross together."""
    tree = graph.hierarchy
    borders = [tree.borders(edge.source, edge.target) for edge in graph.edges]
    nets = [_nets(edge) if share else [] for edge in graph.edges]
    users = Counter(
        (k, net) for (out, into), own in zip(borders, nets) for k in out + into for net in own
    )
    found = []
    for e, (edge, (left, entered)) in enumerate(zip(graph.edges, borders)):
        top = tree.parent[left[-1]] if left else _starting_level(edge, graph)
        levels = [*left, top, *entered]
        stops = [
            (tree.index.get(edge.source), edge.source, edge.source_port),
            *(
                (k, graph.clusters[k].id, Passage(next((n for n in nets[e] if users[k, n] > 1), e)))
                for k in left + entered
            ),
            (tree.index.get(edge.target), edge.target, edge.target_port),
        ]
        found.append(
            [
                Leg(k, _leg(edge, _end(k, e, *start), _end(k, e, *end), levels, k, top))
                for k, (start, end) in zip(levels, pairwise(stops))
            ]
        )
    return found


def along_waypoints(
    edge: Edge, legs: Sequence[Leg], graph: Graph
) -> tuple[list[Leg], list[tuple[int, Port]]]:
    """The legs with their shares of the waypoints, and the passages where those cross the borders.

    There are none of either unless the waypoints cross each border once.
    """
    guided, passages, rest = [], [], list(edge.waypoints)
    for leg, following in pairwise(legs):
        leaves = isinstance(leg.edge.target, Terminal)
        k = leg.level if leaves else following.level
        cluster = graph.clusters[k]
        name = following.edge.source_port if leaves else leg.edge.target_port
        crossings = list(_crossings(rest, box_of(cluster)))
        if len(crossings) != 1:
            return [], []
        at, point, side = crossings[0]
        passages.append((k, Port(name, point[0] - cluster.x, point[1] - cluster.y, side=side)))
        guided.append(Leg(leg.level, replace(leg.edge, waypoints=[*rest[: at + 1], point])))
        rest = [point, *rest[at + 1 :]]
    return [*guided, Leg(legs[-1].level, replace(legs[-1].edge, waypoints=rest))], passages


def _crossings(points: Sequence[Point], box: Box) -> Iterator[tuple[int, Point, str]]:
    """Each segment that goes into or out of the box, with the point and the side."""
    for at, (p, q) in enumerate(pairwise(points)):
        if box.holds(Box(*p, *p)) == box.holds(Box(*q, *q)):
            continue
        for side, axis in (("left", 0), ("right", 0), ("top", 1), ("bottom", 1)):
            line = getattr(box, side)
            if p[axis] != q[axis] and min(p[axis], q[axis]) <= line <= max(p[axis], q[axis]):
                share = (line - p[axis]) / (q[axis] - p[axis])
                along = p[1 - axis] + share * (q[1 - axis] - p[1 - axis])
                if box[1 - axis] < along < box[3 - axis]:
                    yield at, (along, line) if axis else (line, along), side


def _nets(edge: Edge) -> list[Hashable]:
    ends = ("from", edge.source, edge.source_port), ("to", edge.target, edge.target_port)
    return [end for end in ends if end[2] is not None]


def _starting_level(edge: Edge, graph: Graph) -> int:
    """A loop at a cluster runs around it, unless its waypoints lead through it."""
    if edge.source == edge.target and (k := graph.hierarchy.index.get(edge.source)) is not None:
        inner = box_of(graph.clusters[k]).grown(-1)
        if any(inner.holds(spanning([spanning(ends).center])) for ends in pairwise(edge.waypoints)):
            return k
    return graph.hierarchy.regions(edge.source, edge.target)[0]


def _end(level: int, edge: int, cluster: int | None, name: Hashable, port: Hashable) -> LegEnd:
    if cluster is None:
        return name, port
    if cluster != level:
        return Child(cluster), port
    return Terminal(Passage(edge) if port is None else port), 0


def _leg(
    edge: Edge, source: LegEnd, target: LegEnd, levels: list[int], level: int, top: int
) -> Edge:
    """The label goes with the outermost leg, and what belongs to an end with that end's."""
    if (source[0], target[0]) != (edge.source, edge.target):
        edge = replace(
            edge, source=source[0], source_port=source[1], target=target[0], target_port=target[1]
        )
    if len(levels) == 1:
        return edge
    first, last = level == levels[0], level == levels[-1]
    tail, head = arrows_of(edge)
    return replace(
        edge,
        label=edge.label if level == top else None,
        source_label=edge.source_label if first else None,
        target_label=edge.target_label if last else None,
        arrows=(tail.length if first else 0, head.length if last else 0),
        arrow_widths=(tail.width if first else 0, head.width if last else 0),
    )
