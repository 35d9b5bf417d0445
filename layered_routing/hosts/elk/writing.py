"""From a drawing back into the ELK document that it came from."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import islice

from ...files.json_syntax import json_text
from ...formats.host_json import Data, copied, fit_canvas, point_data, position, size
from ...geometry import NOISE, Point
from ...model.drawing import Drawing, EdgeRoute
from ...model.graph import Cluster, Node
from .labels import edge_labels, put_labels
from .options import least_size, padding
from .sections import set_list, write_paths
from .shapes import cluster_labels
from .tree import ElkEdge, ElkNode, Tree, move, parts


def write_elk(document: Data, before: Sequence[Node] | None, held: bool, drawing: Drawing) -> str:
    """`document` has relative positions. `before` are its nodes, unless we placed them."""
    tree = Tree(copied(document))
    tree.measure()
    offsets = {link: _end_offsets(tree, link) for link in tree.links}
    shift = _write_shapes(tree, before, held, drawing)
    tree.unrelate()

    junctions = defaultdict(list)
    # ELK lists a junction on just one of its edges.
    for point, (first, *_) in drawing.junctions.items():
        junctions[first].append(point)
    routes = enumerate(drawing.routes)
    for link in tree.links:
        own = dict(islice(routes, len(link.pairs)))
        x, y = tree.origin(link)
        dx, dy = shift[0] - x, shift[1] - y
        write_paths(link, [route.points for route in own.values()], (dx, dy))
        points = [point_data(point, (dx, dy)) for k in own for point in junctions[k]]
        set_list(link.data, "junctionPoints", points)
        moves = {
            kind: (old[0] - new[0], old[1] - new[1])
            for (kind, old), new in zip(offsets[link].items(), _end_offsets(tree, link).values())
        }
        _write_labels(link, own[min(own)], (dx, dy), moves)
        container = tree.container(link)
        if link.holder.edge_coords == "CONTAINER" and container is not link.holder:
            link.data["container"] = container.id
    return json_text(tree.root.data)


def _write_shapes(tree: Tree, before: Sequence[Node] | None, held: bool, drawing: Drawing) -> Point:
    """Returns the shift from the drawing's coordinates to the root's."""
    clusters = {cluster.id: cluster for cluster in drawing.clusters}
    root = tree.root
    if tree.framed:
        shift = -clusters[root.id].x, -clusters[root.id].y
    else:
        with root.located():
            shift, canvas = fit_canvas(drawing, before, size(root.data), padding(root.data), held)
            root.data["width"], root.data["height"] = map(max, canvas, least_size(root.data))
    corners: dict[ElkNode | None, Point] = {root: (-shift[0], -shift[1])}
    for shape in tree.shapes:
        item = clusters[shape.id] if shape.children else drawing.nodes[shape.id]
        corners[shape] = item.x, item.y
        move(shape.data, item.x - corners[shape.parent][0], item.y - corners[shape.parent][1])
    for shape in tree.clusters:
        _write_cluster(shape, clusters[shape.id], placed_anew=before is None)
    return shift


def _write_cluster(shape: ElkNode, cluster: Cluster, *, placed_anew: bool) -> None:
    for key, old, new in zip(
        ("width", "height"), size(shape.data), (cluster.width, cluster.height)
    ):
        if abs(old - new) > NOISE:
            shape.data[key] = new
    ports = {port.id: port for port in cluster.ports}
    for data in parts(shape.data, "ports"):
        move(data, ports[data["id"]].x or 0, ports[data["id"]].y or 0)
    titles = cluster_labels(shape)
    if cluster.title and titles and (placed_anew or all(size(titles[0]))):
        move(titles[0], cluster.title.x, cluster.title.y)


def _end_offsets(tree: Tree, link: ElkEdge) -> dict[str, Point]:
    """The origin of an edge's coordinates, as seen from each of its ends."""
    x, y = tree.origin(link)
    ends = {"source_label": link.sources[0].shape, "target_label": link.targets[0].shape}
    return {kind: (x - end.corner[0], y - end.corner[1]) for kind, end in ends.items()}


def _write_labels(link: ElkEdge, route: EdgeRoute, shift: Point, moves: dict[str, Point]) -> None:
    """An end label that the route does not have is fixed to its node, and `moves` with it."""
    for kind, labels in edge_labels(link.data).items():
        if placed := getattr(route, kind):
            put_labels(labels, placed.x + shift[0], placed.y + shift[1])
        elif kind in moves:
            for label in labels:
                x, y = position(label)
                move(label, x + moves[kind][0], y + moves[kind][1])
