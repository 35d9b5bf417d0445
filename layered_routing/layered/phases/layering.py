"""Finds the layers that the nodes lie in. Ranking them is the business of whoever placed them.

Needs the graph. Leaves the `vertices`, a row for each layer, and the `pending` edges: all but the
invisible ones, which are in nobody's way.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Hashable
from itertools import pairwise

from ...errors import LayeredRoutingError
from ...geometry import NOISE, Box, Frame, bands, hull
from ...model.anchors import Anchor, anchors_of
from ...model.checks import Graph
from ...model.graph import Node
from ...model.outline import box_of, extent_of
from ...model.settings import Settings
from ...support.values import shown
from ..constraints import LEFT, RIGHT
from ..layout import FLANKS, Layout, Row, RowKind, Vertex

# Even a point needs a side for its edges to meet.
_LEAST_SIZE = 1
# The share of the nodes that line up in layers that somebody meant.
_IN_LINE = 0.95


class NoLayers(Exception):
    """The nodes do not lie in layers."""


def find_layers(layout: Layout) -> None:
    layers, frame = layers_of(layout.graph, layout.settings), layout.frame
    used = {(e.source, e.source_port) for e in layout.edges if e.source_port is not None}
    used |= {(e.target, e.target_port) for e in layout.edges if e.target_port is not None}
    centred = _are_stated(layout.graph) and not layout.settings.keep_nodes
    rows, vertices, line = [], {}, None
    for layer in layers:
        own = []
        for node in layer:
            y = frame.inward(box_of(node).center)[1] if centred else 0
            line = y if line is None else line
            own.append(_vertex(node, used, line - y, layout))
        band = hull(vertex.extent for vertex in own)
        rows.append(row := Row(RowKind.LAYER, band.top, band.bottom, own, bodies=list(own)))
        for vertex in own:
            vertex.row, vertices[vertex.node.id] = row, vertex
    layout.vertices = {name: vertices[name] for name in layout.graph.nodes}
    layout.set_rows(rows)
    # Row by row, long edges find straighter corridors, and their pins lie together in memory.
    rank = {name: vertex.row.index for name, vertex in vertices.items()}
    seen = ((e, edge) for e, edge in enumerate(layout.edges) if edge.style != "invis")
    layout.pending = dict(sorted(seen, key=lambda entry: rank.get(entry[1].source, 0)))


def layers_of(graph: Graph, settings: Settings) -> list[list[Node]]:
    """The nodes of each layer, from left to right. Raises `NoLayers`."""
    nodes, frame, keep = list(graph.nodes.values()), Frame(settings.direction), settings.keep_nodes
    boxes = [frame.box_inward(box_of(node)) for node in nodes]
    extents = [
        frame.box_inward(extent_of(node)) if node.ports or node.outside_labels else box
        for node, box in zip(nodes, boxes)
    ]
    if stated := _are_stated(graph):
        by_layer = defaultdict(list)
        for k, node in enumerate(nodes):
            by_layer[node.layer or 0].append(k)
        layers = [by_layer[layer] for layer in sorted(by_layer)]
    else:
        layers = bands(extents)
    for layer in layers:
        layer.sort(key=lambda k: boxes[k].left)
        for a, b in pairwise(layer):
            if boxes[a].right > boxes[b].left + NOISE:
                if keep or not stated:
                    raise NoLayers
                if not settings.align:
                    names = f"nodes {shown(nodes[a].id)} and {shown(nodes[b].id)}"
                    raise LayeredRoutingError(f"{names} overlap in layer {nodes[a].layer}")
    if keep:
        areas = [hull(extents[k] for k in layer) for layer in layers]
        # Channels serve ragged layers worse than the free router, unless a host made room for them.
        hosted = stated or any(edge.waypoints for edge in graph.edges)
        ragged = not hosted and _is_ragged([[boxes[k] for k in layer] for layer in layers])
        if ragged or any(upper.bottom >= lower.top for upper, lower in pairwise(areas)):
            raise NoLayers
    return [[nodes[k] for k in layer] for layer in layers]


def _are_stated(graph: Graph) -> bool:
    return all(node.layer is not None for node in graph.nodes.values())


def _is_ragged(layers: list[list[Box]]) -> bool:
    """Whether many nodes line up with their layer neither by an end nor by the middle."""
    in_line = 0
    for layer in layers:
        lines = zip(*((box.top, box.center[1], box.bottom) for box in layer))
        in_line += max(max(Counter(map(round, ys)).values()) for ys in lines)
    return in_line < _IN_LINE * sum(map(len, layers))


def _vertex(
    node: Node, used: Container[tuple[Hashable, Hashable]], offset: float, layout: Layout
) -> Vertex:
    frame = layout.frame

    def inward(box: Box) -> Box:
        box = frame.box_inward(box)
        return box.moved(0, offset) if offset else box

    box = inward(box_of(node))
    if min(node.width, node.height) < _LEAST_SIZE:
        (x, y), half = box.center, _LEAST_SIZE / 2
        box = hull([box, Box(x - half, y - half, x + half, y + half)])
    vertex = Vertex(node, box, layout.graph.hierarchy.holder(node.id))
    vertex.offset = offset
    if not (node.ports or node.outside_labels):
        return vertex

    for port in node.ports:
        if port.side:
            vertex.ports[port.id] = frame.side_inward(port.side), inward(box_of(port, node))
    vertex.labels = [inward(box_of(label, node)) for label in node.outside_labels]
    vertex.solid = hull([box, *(area for _, area in vertex.ports.values())])
    vertex.extent = hull([vertex.solid, *vertex.labels])
    for name, (side, along, level, play) in anchors_of(node, used).items():
        x, y = frame.inward((level, along) if side in FLANKS else (along, level))
        side = frame.side_inward(side)
        along, level = (y + offset, x) if side in FLANKS else (x, y + offset)
        vertex.anchors[name] = Anchor(side, along, level, play)
    vertex.busy = {FLANKS[side] for side, _ in vertex.ports.values() if side in FLANKS}
    for way in (LEFT, RIGHT):
        if way * (vertex.extent[1 + way] - box[1 + way]) > 0:
            vertex.busy.add(way)
    return vertex
