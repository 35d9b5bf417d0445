"""Finds the layers that the nodes lie in. Ranking them is the business of whoever placed them.

Needs the graph. Leaves the `vertices`, a row for each layer, and the `pending` edges: all but the
invisible ones, which are in nobody's way.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Hashable
from itertools import pairwise

from ...errors import LayeredRoutingError
from ...geometry import NOISE, Box, bands, hull
from ...model.anchors import Anchor, anchors_of
from ...model.graph import Node
from ...model.outline import box_of
from ...support.values import shown
from ..constraints import LEFT, RIGHT
from ..layout import FLANKS, Layout, Row, RowKind, Vertex

# Even a point needs a side for its edges to meet.
_LEAST_SIZE = 1
# The share of the nodes that line up in layers that somebody meant.
_IN_LINE = 0.95
# From here on, a layout outgrows the processor's cache.
_MANY_EDGES = 2000


class NoLayers(Exception):
    """The nodes do not lie in layers."""


def find_layers(layout: Layout) -> None:
    nodes, keep = list(layout.graph.nodes.values()), layout.options.keep_nodes
    stated = bool(nodes) and all(node.layer is not None for node in nodes)
    offsets = [0.0] * len(nodes)
    if stated and not keep:
        lines = [layout.frame.box_inward(box_of(node)).center[1] for node in nodes]
        first = min(range(len(nodes)), key=lambda k: nodes[k].layer or 0)
        offsets = [lines[first] - line for line in lines]
    used = {(e.source, e.source_port) for e in layout.edges if e.source_port is not None}
    used |= {(e.target, e.target_port) for e in layout.edges if e.target_port is not None}
    vertices = [_vertex(node, used, offset, layout) for node, offset in zip(nodes, offsets)]
    if stated:
        by_layer = defaultdict(list)
        for vertex in vertices:
            by_layer[vertex.node.layer or 0].append(vertex)
        layers = [by_layer[layer] for layer in sorted(by_layer)]
    else:
        layers = [[vertices[k] for k in band] for band in bands([v.extent for v in vertices])]

    layout.vertices = {vertex.node.id: vertex for vertex in vertices}
    layout.set_rows([_row(layer, stated and not keep, layout) for layer in layers])
    if keep and any(upper.bottom >= lower.top for upper, lower in pairwise(layout.rows)):
        raise NoLayers
    # Channels serve ragged layers worse than the free router, unless a host made room for them.
    hosted = stated or any(edge.waypoints for edge in layout.edges)
    if keep and layout.options.sides == "all" and not hosted and _is_ragged(layers):
        raise NoLayers
    seen = [(e, edge) for e, edge in enumerate(layout.edges) if edge.style != "invis"]
    if len(seen) > _MANY_EDGES:
        # Pins that are made together lie together in memory, and the phases go row by row.
        rank = {name: vertex.row.index for name, vertex in layout.vertices.items()}
        seen.sort(key=lambda entry: rank.get(entry[1].source, 0))
    layout.pending = dict(seen)


def _is_ragged(layers: list[list[Vertex]]) -> bool:
    """Whether many nodes line up with their layer neither by an end nor by the middle."""
    in_line = 0
    for layer in layers:
        lines = zip(*((v.box.top, v.box.center[1], v.box.bottom) for v in layer))
        in_line += max(max(Counter(map(round, ys)).values()) for ys in lines)
    return in_line < _IN_LINE * sum(map(len, layers))


def _row(layer: list[Vertex], stated: bool, layout: Layout) -> Row:
    layer.sort(key=lambda vertex: vertex.box.left)
    for a, b in pairwise(layer):
        if a.box.right > b.box.left + NOISE and not (stated and layout.aligning):
            if stated:
                names = f"nodes {shown(a.node.id)} and {shown(b.node.id)}"
                raise LayeredRoutingError(f"{names} overlap in layer {a.node.layer}")
            raise NoLayers
    band = hull(vertex.extent for vertex in layer)
    row = Row(RowKind.LAYER, band.top, band.bottom, layer, bodies=list(layer))
    for vertex in layer:
        vertex.row = row
    return row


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
