"""Makes a row of each layer, and a vertex of each node.

Needs the layering. Leaves the `vertices`, a row for each layer, and the `pending` edges: all but
the invisible ones, which are in nobody's way.
"""

from collections.abc import Container, Hashable

from ...geometry import Box, hull
from ...model.anchors import Anchor, anchors_of
from ...model.graph import Node
from ...model.outline import box_of
from ..constraints import LEFT, RIGHT
from ..layout import FLANKS, Layout, Row, RowKind, Vertex

# Even a point needs a side for its edges to meet.
_LEAST_SIZE = 1


def add_rows(layout: Layout) -> None:
    graph, layering = layout.graph, layout.layering
    used = {(e.source, e.source_port) for e in layout.edges if e.source_port is not None}
    used |= {(e.target, e.target_port) for e in layout.edges if e.target_port is not None}
    offsets = _centring(layout) if layering.centred else {}
    rows: list[Row] = []
    vertices = {}
    for k, names in enumerate(layering.layers):
        own = [_vertex(graph.nodes[name], used, offsets.get(name, 0), layout) for name in names]
        if own:
            _, top, _, bottom = hull(vertex.extent for vertex in own)
        else:
            top = bottom = rows[-1].bottom + layout.settings.layer_spacing
        number = layering.numbers[k] if layering.numbers else k
        rows.append(row := Row(RowKind.LAYER, top, bottom, own, bodies=list(own), number=number))
        for vertex in own:
            vertex.row, vertices[vertex.node.id] = row, vertex
    layout.vertices = {name: vertices[name] for name in graph.nodes}
    layout.layers = rows
    layout.set_rows(rows)
    # Row by row, long edges find straighter corridors, and their pins lie together in memory.
    rank = {name: vertex.row.index for name, vertex in vertices.items()}
    seen = ((e, edge) for e, edge in enumerate(layout.edges) if edge.style != "invis")
    layout.pending = dict(sorted(seen, key=lambda entry: rank.get(entry[1].source, 0)))


def _centring(layout: Layout) -> dict[Hashable, float]:
    """How far each node must move along the flow to be level with the very first."""
    nodes = layout.graph.nodes
    names = [name for layer in layout.layering.layers for name in layer]
    ys = [layout.frame.inward(box_of(nodes[name]).center)[1] for name in names]
    return {name: ys[0] - y for name, y in zip(names, ys)}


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
    if vertex.extent.left < box.left:
        vertex.busy.add(LEFT)
    if vertex.extent.right > box.right:
        vertex.busy.add(RIGHT)
    return vertex
