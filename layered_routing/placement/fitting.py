"""Fitting the nodes to positions of any scale.

Positions at which the nodes fit are taken as they are. Those in a few rows become layers. Any
others, such as networkx's ``spring_layout``, are scaled as a picture, and the routes then go round
the nodes.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import pairwise

from ..errors import warn
from ..geometry import NOISE, Box, Frame, Point
from ..model.checks import Graph
from ..model.graph import Cluster, Node
from ..model.outline import box_around, box_of, centered
from ..model.settings import Settings
from ..model.sketch import Rows, is_kept, overlap, rows_of
from ..model.style import PITCH
from ..support.values import shown
from .enclosing import enclosed, unboxed
from .spreading import bounded_scale, parted, room_for, scaled

# Between neighbours in a layer once positions are scaled up: room for two lines.
_NODE_GAP = 30


def fit(
    graph: Graph, centers: Sequence[Point], flow: str, settings: Settings
) -> tuple[Graph, bool]:
    """The graph made to fit, and whether the stage must keep its nodes where they then are.

    The nodes lie at `centers`, which run in the direction `flow`. Unless they are to be kept,
    layers are turned to the direction of the drawing.
    """
    nodes, direction = list(graph.nodes.values()), settings.direction
    keep = is_kept(nodes, settings.keep_nodes)
    rows = rows_of(nodes, flow)
    fits = (rows.fit and flow == direction) if rows else not overlap(nodes)
    if fits and rows and not keep and not all(cluster.width for cluster in graph.clusters):
        nodes = _stacked(nodes, rows, graph, flow, direction)
    if keep or fits:
        clusters, clash = enclosed(nodes, graph.clusters, graph.hierarchy)
        if clash:
            _warn_of(clash, keep)
        if keep or not clash:
            return _moved(graph, nodes, clusters), settings.keep_nodes or not rows

    graph = replace(
        graph,
        edges=[replace(edge, waypoints=()) for edge in graph.edges],
        clusters=[unboxed(cluster) for cluster in graph.clusters],
    )
    if rows:
        nodes = _stacked(list(graph.nodes.values()), rows, graph, flow, direction)
        gap = PITCH if fits else _NODE_GAP
        across = 1 if Frame(direction).transposed else 0
        nodes = parted(nodes, graph.clusters, graph.hierarchy, (gap, gap), [across])
    elif fits:
        nodes = parted(nodes, graph.clusters, graph.hierarchy, (PITCH, PITCH))
    else:
        gaps = room_for(graph.edges)
        nodes = parted(scaled(nodes, centers, gaps), graph.clusters, graph.hierarchy, gaps)
    clusters, _ = enclosed(nodes, graph.clusters, graph.hierarchy)
    return _moved(graph, nodes, clusters), not rows


def _moved(graph: Graph, nodes: Sequence[Node], clusters: Sequence[Cluster]) -> Graph:
    return replace(graph, nodes={node.id: node for node in nodes}, clusters=clusters)


def _warn_of(clash: tuple[Hashable, Hashable], keep: bool) -> None:
    cluster, other = map(shown, clash)
    message = f"at these positions, the box of cluster {cluster} meets {other}, which is not in it"
    warn(message if keep else f"{message}, so they are moved apart")


def _stacked(nodes: list[Node], rows: Rows, graph: Graph, flow: str, direction: str) -> list[Node]:
    """The nodes in layers that lie well apart, turned, and scaled across the flow if need be."""
    frame, boxes = Frame(direction), _boxes(nodes, direction)
    xs = [box.center[0] for box in _boxes(nodes, flow)]
    scale = 1 if rows.fit and flow == direction else _stretch(xs, boxes, rows)
    # The stage sets the gaps. Here they must only hold the borders of the clusters.
    depth = max(graph.hierarchy.depth.values())
    rims = [
        frame.size_inward(box_around(Box(0, 0, 0, 0), cluster))[1] for cluster in graph.clusters
    ]
    step = max(box.height for box in boxes) + 2 * _NODE_GAP + depth * max(rims, default=0)
    stacked = list(nodes)
    for index, layer in enumerate(rows.layers):
        for k in layer:
            center = frame.outward((xs[k] * scale, index * step))
            stacked[k] = replace(centered(nodes[k], center), layer=index)
    return stacked


def _stretch(xs: list[float], boxes: list[Box], rows: Rows) -> float:
    """The factor that parts the neighbours in each layer, but for a few very close ones."""
    extent = max(xs) - min(xs)
    if extent <= NOISE:
        return 1
    needs = [
        ((boxes[a].width + boxes[b].width) / 2 + _NODE_GAP) / (xs[b] - xs[a])
        for layer in rows.layers
        for a, b in pairwise(sorted(layer, key=xs.__getitem__))
        if xs[a] < xs[b]
    ]
    in_a_row = sum(box.width + _NODE_GAP for box in boxes) / extent
    return max(bounded_scale(needs, in_a_row), max(box.width for box in boxes) / extent, 1)


def _boxes(nodes: Sequence[Node], direction: str) -> list[Box]:
    return [Frame(direction).box_inward(box_of(node)) for node in nodes]
