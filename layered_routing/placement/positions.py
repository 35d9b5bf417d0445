"""Making a placement of positions of any scale.

Positions at which the nodes fit are taken as they are. Those in a few rows, such as networkx's
``multipartite_layout``, only say who shares a layer and in what order. Any others, such as its
``spring_layout``, are scaled as a picture, and the routes then go round the nodes.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..errors import warn
from ..geometry import NOISE, Box, Frame, Point, bands
from ..model.graph import Cluster, Edge, Node
from ..model.hierarchy import Hierarchy
from ..model.outline import box_of
from ..model.style import PITCH
from ..support.values import shown
from .enclosing import box_around, enclosed, unboxed
from .placed import PlacedGraph
from .spreading import bounded_scale, centered, is_unit_scale, overlap, parted, room_for, scaled

# Between neighbours in a layer once positions are scaled up: room for two lanes.
_NODE_GAP = 30
# Unevenly spaced rows count as layers if they have more nodes than this on average. Nodes on a
# circle form rows of two.
_LAYER_SIZE = 2.25
# Rows are evenly spaced if each distance is a small multiple of the least, within this tolerance.
_MOST_STEPS, _TOLERANCE = 8, 0.01


@dataclass(frozen=True)
class _Layering:
    layers: list[list[int]]
    fits: bool
    """Whether the nodes lie apart as they are."""


def flow_direction(
    placed: Callable[[str], list[Node]], edges: Sequence[Edge], wanted: str | None, keep: bool
) -> str:
    """The direction in which the positions flow. `placed` sizes the nodes for a direction."""
    scores = {}
    for forward, backward in (("down", "up"), ("right", "left")):
        nodes = placed(forward)
        layering = _layering(nodes, forward)
        if layering is None or (keep and not layering.fits):
            continue
        layer = {
            nodes[k].id: index for index, members in enumerate(layering.layers) for k in members
        }
        steps = [
            layer[e.target] - layer[e.source]
            for e in edges
            if e.source != e.target and e.source in layer and e.target in layer
        ]
        for direction, sign in ((forward, 1), (backward, -1)):
            against = sum(sign * step <= 0 for step in steps)
            if direction == wanted and (against == 0 or layering.fits):
                return direction
            scores[direction] = against, not layering.fits, len(layering.layers)
    best = min(scores, key=scores.__getitem__, default=wanted or "down")
    # A stated direction gives way only to one that every edge follows.
    return wanted if wanted in scores and wanted and scores[best][0] else best


def place_at(graph: PlacedGraph, centers: Sequence[Point], own: str, keep: bool) -> PlacedGraph:
    """A vetted graph whose nodes lie at `centers` and flow in direction `own`, made to fit.

    With `keep` no node moves. Otherwise layers are turned to the graph's direction.
    """
    nodes, direction = list(graph.nodes), graph.direction
    result = replace(graph, given=tuple(centers))
    layering = _layering(nodes, own)
    if layering is None:
        result = replace(result, defaults={**graph.defaults, "keep_nodes": True})
    fits = layering.fits and own == direction if layering else not overlap(nodes)
    if fits and layering and not keep and not all(cluster.width for cluster in graph.clusters):
        nodes = _stacked(nodes, layering, graph.clusters, own, direction)
    if keep or fits:
        clusters, clash = enclosed(nodes, graph.clusters)
        if clash:
            _warn_of(clash, keep)
        if keep or not clash:
            return replace(result, nodes=nodes, clusters=clusters)

    clusters = [*map(unboxed, graph.clusters)]
    if layering:
        nodes = _stacked(list(graph.nodes), layering, clusters, own, direction)
        gap = PITCH if fits else _NODE_GAP
        nodes = parted(nodes, clusters, (gap, gap), [int(Frame(direction).transposed)])
    else:
        gaps = (PITCH, PITCH) if fits else room_for(graph.edges)
        nodes = parted(nodes if fits else scaled(nodes, centers, gaps), clusters, gaps)
    return replace(
        result,
        nodes=nodes,
        edges=[replace(edge, waypoints=()) for edge in graph.edges],
        clusters=enclosed(nodes, clusters)[0],
        keep_nodes=False if layering else None,
    )


def is_kept(nodes: Sequence[Node], keep_nodes: bool | None) -> bool:
    """`keep_nodes` is about coordinates, which the unit positions of a layout function are not."""
    return bool(keep_nodes) and not is_unit_scale(nodes)


def _warn_of(clash: tuple[Hashable, Hashable], keep: bool) -> None:
    cluster, other = map(shown, clash)
    message = f"at these positions, the box of cluster {cluster} meets {other}, which is not in it"
    warn(message if keep else f"{message}, so they are moved apart")


def _stacked(
    nodes: list[Node], layering: _Layering, clusters: Sequence[Cluster], own: str, direction: str
) -> list[Node]:
    """The nodes in layers that lie well apart, turned, and scaled across the flow if need be."""
    frame, boxes = Frame(direction), _boxes(nodes, direction)
    xs = [box.center[0] for box in _boxes(nodes, own)]
    scale = 1 if layering.fits and own == direction else _stretch(xs, boxes, layering)
    # The stage sets the gaps. Here they must only hold the borders of the clusters.
    depth = max(Hierarchy(clusters, {node.id for node in nodes}).depth.values())
    rims = [frame.size_inward(box_around(Box(0, 0, 0, 0), cluster))[1] for cluster in clusters]
    step = max(box.height for box in boxes) + 2 * _NODE_GAP + depth * max(rims, default=0)
    stacked = list(nodes)
    for index, layer in enumerate(layering.layers):
        for k in layer:
            center = frame.outward((xs[k] * scale, index * step))
            stacked[k] = replace(centered(nodes[k], center), layer=index)
    return stacked


def _stretch(xs: list[float], boxes: list[Box], layering: _Layering) -> float:
    """The factor that parts the neighbours in each layer, but for a few very close ones."""
    extent = max(xs) - min(xs)
    if extent <= NOISE:
        return 1
    needs = [
        ((boxes[a].width + boxes[b].width) / 2 + _NODE_GAP) / (xs[b] - xs[a])
        for layer in layering.layers
        for a, b in pairwise(sorted(layer, key=xs.__getitem__))
        if xs[a] < xs[b]
    ]
    in_a_row = sum(box.width + _NODE_GAP for box in boxes) / extent
    return max(bounded_scale(needs, in_a_row), max(box.width for box in boxes) / extent, 1)


def _boxes(nodes: Sequence[Node], direction: str) -> list[Box]:
    return [Frame(direction).box_inward(box_of(node)) for node in nodes]


def _layering(nodes: Sequence[Node], direction: str) -> _Layering | None:
    boxes = _boxes(nodes, direction)
    ys = [box.center[1] for box in boxes]
    extent = max(ys) - min(ys)
    slack = max(extent * NOISE, 1e-12)
    lines = bands([Box(0, y / slack, 0, y / slack + 1) for y in ys])
    rows = bands(boxes)
    huddled = len(rows) == 1 < len(lines) and extent < min(box.height for box in boxes)
    if not huddled and all(_apart([boxes[k] for k in row]) for row in rows):
        return _Layering(rows, fits=True)
    if len({box.center for box in boxes}) < len(boxes) or not overlap(nodes):
        return None
    if len(boxes) > _LAYER_SIZE * len(lines) or _regular([ys[line[0]] for line in lines]):
        return _Layering(lines, fits=False)
    in_line = 1 < len(rows) <= len(boxes) / 2 and all(_in_line([boxes[k] for k in r]) for r in rows)
    return _Layering(rows, fits=False) if in_line else None


def _in_line(boxes: list[Box]) -> bool:
    """Whether one line runs through all boxes, and no two lie at the same place along it."""
    distinct = len({round(box.center[0], 9) for box in boxes}) == len(boxes)
    return distinct and max(box.top for box in boxes) < min(box.bottom for box in boxes)


def _regular(rows: list[float]) -> bool:
    steps = [b - a for a, b in pairwise(rows)]
    least = min(steps, default=1)
    multiples = (step / least for step in steps)
    return all(abs(m - min(round(m), _MOST_STEPS)) < _TOLERANCE for m in multiples)


def _apart(boxes: list[Box]) -> bool:
    return all(a.right <= b.left + NOISE for a, b in pairwise(sorted(boxes)))
