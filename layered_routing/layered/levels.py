"""Nested drawings in which every cluster has layers of its own, with the nodes held still.

Each level of the hierarchy is routed as a graph of its own: its children are plain nodes, and each
place where an edge meets its border is a small node at that border, like the external port dummies
of Schulze, Spönemann and von Hanxleden (2014). An edge that crosses a border where there is no port
does so where its waypoints do. Without that, it is left to the free router.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ..geometry import Box, Frame, Point, corners, path_length
from ..geometry.frame import OPPOSITE
from ..model.anchors import arrows_of
from ..model.checks import Graph
from ..model.drawing import LABEL_KINDS, Layer, route_of
from ..model.graph import Cluster, Edge, Node, Port
from ..model.hierarchy import ROOT, Hierarchy
from ..model.options import Options
from ..model.outline import box_of
from .components import route_components
from .routed import Routed


class _Gate(NamedTuple):
    """A place on the border of a cluster: one of its ports, or where edges cross."""

    cluster: int
    port: Port
    name: Hashable

    def __repr__(self) -> str:
        return f"the border of {self.name!r}"


class _Solid(NamedTuple):
    """The id of a cluster, where it stands as a node among its siblings."""

    cluster: int
    name: Hashable

    def __repr__(self) -> str:
        return repr(self.name)


End = tuple[Hashable, Hashable]
"""A node and a port in the graph of one level."""


class _Piece(NamedTuple):
    """The part of an edge that lies on one level."""

    level: int
    source: End
    target: End
    waypoints: Sequence[Point]


def route_levels(graph: Graph, options: Options) -> Routed:
    """The routes of those edges that the layers of all their levels can take."""
    pieces = {e: cut for e, edge in enumerate(graph.edges) if (cut := _cut(edge, graph, options))}
    pieces = _without_false_joins(pieces, graph)
    edges: dict[int, list[Edge]] = defaultdict(list)
    numbers: dict[int, list[tuple[int, int]]] = defaultdict(list)
    gates: dict[int, dict[Hashable, Port]] = defaultdict(dict)
    for e, cut in pieces.items():
        for piece, edge in zip(cut, _edges(graph.edges[e], cut)):
            numbers[e].append((piece.level, len(edges[piece.level])))
            edges[piece.level].append(edge)
            for name, _ in (piece.source, piece.target):
                if isinstance(name, _Gate):
                    gates[name.cluster][name.port.id] = name.port

    children: dict[int, list[Node]] = defaultdict(list)
    for node in graph.nodes.values():
        children[graph.hierarchy.holder(node.id)].append(node)
    for k, cluster in enumerate(graph.clusters):
        children[graph.hierarchy.parent[k]].append(_solid(k, cluster, gates[k]))
        children[k] += (_terminal(k, cluster, port) for port in gates[k].values())
    levels = {}
    for k in range(ROOT, len(graph.clusters)):
        nodes = {node.id: node for node in children[k]}
        # Ports that a level added to join edges would be unknown to the others.
        own = replace(options, direction=_direction(k, graph, options), separate_edges=True)
        limits = None if k == ROOT else box_of(graph.clusters[k])
        levels[k] = route_components(Graph(nodes, edges[k], (), Hierarchy((), nodes)), own, limits)

    whole = Routed(graph)
    whole.count_in(levels.values())
    whole.layers = [named for layer in whole.layers if (named := _named(layer, graph)).nodes]
    for e, places in numbers.items():
        if all(index in levels[level].routes for level, index in places):
            parts = [levels[level].routes[index] for level, index in places]
            labels = {
                kind: box_of(label)
                for part, (level, _) in zip(parts, places)
                for kind in LABEL_KINDS
                if (label := getattr(part, kind)) and _is_clear(box_of(label), level, graph)
            }
            points = corners(point for part in parts for point in part.points)
            whole.routes[e] = route_of(graph.edges[e], points, labels)
    return whole


def _is_clear(label: Box, level: int, graph: Graph) -> bool:
    """A level knows nothing of its own cluster's text."""
    if level == ROOT:
        return True
    cluster = graph.clusters[level]
    texts = [box_of(text, cluster) for text in (cluster.title, *cluster.outside_labels) if text]
    return box_of(cluster).holds(label) and not any(map(label.meets, texts))


def _direction(level: int, graph: Graph, options: Options) -> str:
    around = (graph.clusters[k].direction for k in graph.hierarchy.around(level))
    return next(filter(None, around), options.direction)


def _named(layer: Layer, graph: Graph) -> Layer:
    return replace(layer, nodes=tuple(name for name in layer.nodes if name in graph.nodes))


def _solid(index: int, cluster: Cluster, gates: dict[Hashable, Port]) -> Node:
    ports = {port.id: port for port in cluster.ports} | gates
    return Node(
        _Solid(index, cluster.id),
        *(cluster.x, cluster.y, cluster.width, cluster.height),
        ports=tuple(ports.values()),
        outside_labels=[text for text in (cluster.title, *cluster.outside_labels) if text],
    )


def _terminal(index: int, cluster: Cluster, port: Port) -> Node:
    """A port as a node, which edges meet from within the cluster."""
    gate, box = _Gate(index, port, cluster.id), box_of(port, cluster)
    inward = replace(port, id=0, x=0, y=0, side=OPPOSITE[str(port.side)], anchor=None)
    return Node(gate, box.left, box.top, port.width, port.height, ports=(inward,))


def _cut(edge: Edge, graph: Graph, options: Options) -> list[_Piece] | None:
    """The pieces of an edge from its source to its target, if it is known where they meet."""
    hierarchy = graph.hierarchy
    start, end = hierarchy.regions(edge.source, edge.target)
    left, entered = hierarchy.path(start, end)
    path = [start, *(hierarchy.parent[k] for k in left), *entered]
    if edge.source == edge.target and edge.source in hierarchy.index and edge.waypoints:
        # From one of a cluster's ports to another, an edge may run through it or around it.
        k = hierarchy.index[edge.source]
        inner = box_of(graph.clusters[k]).grown(-1)
        middles = (((p[0] + q[0]) / 2, (p[1] + q[1]) / 2) for p, q in pairwise(edge.waypoints))
        path = [k] if any(inner.holds(Box(*point, *point)) for point in middles) else path
    source = _end(edge.source, edge.source_port, path[0], edge.waypoints[:2], graph)
    target = _end(edge.target, edge.target_port, path[-1], edge.waypoints[:-3:-1], graph)
    if source is None or target is None:
        return None
    pieces, rest = [], list(edge.waypoints)
    for level, k in zip(path, left + entered):
        crossings = list(_crossings(rest, box_of(graph.clusters[k])))
        if len(crossings) != 1:
            return None
        at, point, side = crossings[0]
        gate = _gate(k, graph.clusters[k], point, side)
        inner_end, outer_end = (gate, 0), (_Solid(k, gate.name), gate.port.id)
        here, there = (inner_end, outer_end) if level == k else (outer_end, inner_end)
        pieces.append(_Piece(level, source, here, [*rest[: at + 1], point]))
        source, rest = there, [point, *rest[at + 1 :]]
    pieces.append(_Piece(path[-1], source, target, rest))
    for piece in pieces:
        frame = Frame(_direction(piece.level, graph, options))
        for name, _ in (piece.source, piece.target):
            # A node at a border along the flow would lie in no layer.
            if isinstance(name, _Gate) and frame.side_inward(str(name.port.side)) in (
                "left",
                "right",
            ):
                return None
    return pieces


def _end(
    name: Hashable, port: Hashable, level: int, way: Sequence[Point], graph: Graph
) -> End | None:
    if name in graph.nodes:
        return name, port
    k = graph.hierarchy.index[name]
    if level != k:
        return _Solid(k, name), port
    fixed = [own for own in graph.clusters[k].ports if own.id == port and own.side]
    return (_Gate(k, fixed[0], name), 0) if fixed else None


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


def _gate(index: int, cluster: Cluster, point: Point, side: str) -> _Gate:
    x, y = round(point[0] - cluster.x, 6), round(point[1] - cluster.y, 6)
    x, y = {"right": cluster.width}.get(side, x), {"bottom": cluster.height}.get(side, y)
    return _Gate(index, Port((side, x, y), x, y, side=side), cluster.id)


def _without_false_joins(pieces: dict[int, list[_Piece]], graph: Graph) -> dict[int, list[_Piece]]:
    """Edges may cross a border in one place only if they have one source or one target port."""
    through: dict[Hashable, list[int]] = defaultdict(list)
    for e, cut in pieces.items():
        for piece, following in pairwise(cut):
            meeting = piece.target[0], following.source[0]
            through[next(name for name in meeting if isinstance(name, _Gate))].append(e)
    dropped = set()
    for group in (group for group in through.values() if len(group) > 1):
        edges = [graph.edges[e] for e in group]
        ends = [[(edge.source, edge.source_port) for edge in edges]]
        ends += [[(edge.target, edge.target_port) for edge in edges]]
        named = [[end for end in own if end[1] is not None] for own in ends]
        ranked = [(n, side, end) for side in (0, 1) for end, n in Counter(named[side]).items()]
        _, side, common = max(ranked, key=lambda entry: entry[0], default=(0, 0, None))
        kept = [e for e, end in zip(group, ends[side]) if end == common] or group[:1]
        dropped |= set(group) - set(kept)
    return {e: cut for e, cut in pieces.items() if e not in dropped}


def _edges(edge: Edge, pieces: list[_Piece]) -> Iterator[Edge]:
    """An edge for each piece. The label goes with the longest."""
    longest = max(pieces, key=lambda piece: path_length(piece.waypoints))
    tail, head = arrows_of(edge)
    for piece in pieces:
        first, last = piece is pieces[0], piece is pieces[-1]
        yield replace(
            edge,
            source=piece.source[0],
            source_port=piece.source[1],
            target=piece.target[0],
            target_port=piece.target[1],
            waypoints=piece.waypoints,
            label=edge.label if piece is longest else None,
            source_label=edge.source_label if first else None,
            target_label=edge.target_label if last else None,
            arrows=(tail.length * first, head.length * last),
            arrow_widths=(tail.width * first, head.width * last),
        )
