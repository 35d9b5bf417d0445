"""With all shapes in place: the routes that are still missing.

Those are the edges into grids and sequence diagrams, and the lines that crossed a title. So are
those whose label D2 would draw on a shape, since it knows only places on or beside the line.
"""

from collections.abc import Hashable, Sequence
from itertools import pairwise

from ...geometry import Box, SpatialIndex, hull
from ...model.checks import checked_graph
from ...model.drawing import Drawing, route_of
from ...model.graph import Cluster, Node
from ...model.problem import PartlyRouted, Problem
from .connections import Connection
from .flags import Flags
from .ports import with_ports
from .shapes import GAP, SCALE, Shape, in_units, label_at


def rescue_labels(root: Shape, connections: Sequence[Connection]) -> None:
    """Connections whose label would cover a shape lose their routes."""
    leaves = [shape for shape in root.descendants() if not (shape.children or shape.sequence_depth)]
    shapes = SpatialIndex((k, shape.body) for k, shape in enumerate(leaves))
    for connection in connections:
        label = connection.label_box()
        if label and connection.is_visible and list(shapes.touching(label.grown(-1))):
            connection.go_to_label()


def missing_routes(root: Shape, connections: Sequence[Connection], flags: Flags) -> Problem | None:
    """The problem of the connections that have no route, if there are any."""
    if all(connection.points for connection in connections):
        return None
    ends = {shape for connection in connections for shape in connection.ends}
    nodes: dict[Hashable, Node] = {}
    for shape in root.descendants():
        # In a sequence diagram, spans lie outside their actors, and groups overlap the rest.
        is_node = shape in ends if shape.sequence_depth else not shape.children
        if is_node:
            nodes[shape.name] = shape.node()
    boxes = []
    for shape in root.descendants():
        if shape.children and not shape.sequence_depth:
            held = [s.name for s in shape.descendants() if s.name in nodes or not s.sequence_depth]
            texts = [label_at(box, shape.body) for box in _avoided(shape, connections)]
            boxes.append(Cluster(shape.name, *in_units(shape.body), held, outside_labels=texts))

    square = _square(connections)
    edges = {
        connection: connection.edge(*connection.ends, flags.direction) for connection in square
    }
    placed = nodes | {cluster.id: cluster for cluster in boxes}
    ported = with_ports(edges, nodes, placed, flags)
    graph = checked_graph(nodes.values(), ported, boxes)
    routes = {}
    for e, connection in enumerate(square):
        if connection.points:
            box = connection.label_box()
            labels = {"label": Box(*(side / SCALE for side in box))} if box else {}
            points = [(x / SCALE, y / SCALE) for x, y in connection.points]
            routes[e] = route_of(graph.edges[e], points, labels)
    return Problem(graph, PartlyRouted(routes), flags.stated)


def take_missing_routes(connections: Sequence[Connection], drawing: Drawing) -> None:
    for connection, route in zip(_square(connections), drawing.routes):
        if not connection.points:
            connection.take(route)


def _square(connections: Sequence[Connection]) -> list[Connection]:
    """D2 joins the cells of a grid by slanting lines, which the router cannot avoid."""
    return [
        c for c in connections if all(p[0] == q[0] or p[1] == q[1] for p, q in pairwise(c.points))
    ]


def _avoided(shape: Shape, connections: Sequence[Connection]) -> list[Box]:
    """A container's captions, and a sequence diagram's messages unless an edge must get there."""
    boxes = [box for _, box in shape.captions()]
    if shape.kind == "sequence_diagram":
        inside = set(shape.descendants())
        actors = {c.ends[0] for c in connections if c.points and c.ends[0].parent is shape}
        wanted = {end for c in connections if not c.points for end in c.ends} & inside
        if actors and wanted <= actors:
            row = hull(actor.box for actor in actors)
            boxes.append(Box(row.left, row.bottom + GAP, row.right, shape.box.bottom))
    return boxes
