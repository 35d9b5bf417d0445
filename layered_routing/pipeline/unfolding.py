"""Noting how far a fold has moved each node, and taking that back before an edit."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace

from ..geometry import Point
from ..model.drawing import LABEL_KINDS, Drawing, EdgeRoute, layers_in
from ..model.nesting import Nesting
from ..model.outline import box_of
from .folding import Item, moved


def with_shifts(drawing: Drawing, straight: Drawing, like: Drawing) -> Drawing:
    """The folded `drawing`, placed so that as many nodes as can lie where `like` has them."""
    ways = Counter(_way(drawing, like, name) for name in drawing.nodes if name in like.nodes)
    drawing = moved(drawing, *max(ways, key=ways.__getitem__))
    return replace(drawing, _shifts=tuple(_way(straight, drawing, name) for name in drawing.nodes))


def _way(start: Drawing, end: Drawing, name: Hashable) -> Point:
    (x, y), (end_x, end_y) = box_of(start.nodes[name]).center, box_of(end.nodes[name]).center
    return round(end_x - x, 6), round(end_y - y, 6)


def folded_clusters(drawing: Drawing) -> set[Hashable]:
    """The ids of those that hold several columns."""
    shifts = dict(zip(drawing.nodes, drawing._shifts))
    held = zip(drawing.clusters, Nesting(drawing.clusters, drawing.nodes).nodes)
    return {cluster.id for cluster, names in held if len({*map(shifts.get, names)}) > 1}


def unfolded(drawing: Drawing) -> Drawing:
    """As it was before the fold, but without the routes that were cut."""
    if not drawing._shifts:
        return drawing
    shifts = dict(zip(drawing.nodes, drawing._shifts))
    nodes = {name: _back(node, shifts[name]) for name, node in drawing.nodes.items()}
    clusters = []
    for cluster, names in zip(drawing.clusters, Nesting(drawing.clusters, drawing.nodes).nodes):
        clusters.append(_back(cluster, shifts[names[0]]) if names else cluster)
    routes = [
        _route_back(route, shifts[route.source])
        for route in drawing.routes
        if route.source in shifts and shifts[route.source] == shifts.get(route.target)
    ]
    layers = [layer.nodes for layer in drawing.layers if layer.nodes]
    return replace(
        drawing,
        nodes=nodes,
        clusters=tuple(clusters),
        routes=tuple(routes),
        layers=layers_in(layers, nodes, drawing.direction),
        _shifts=(),
    )


def _back(item: Item, shift: Point) -> Item:
    return replace(item, x=item.x - shift[0], y=item.y - shift[1])


def _route_back(route: EdgeRoute, shift: Point) -> EdgeRoute:
    labels = {kind: _back(own, shift) for kind in LABEL_KINDS if (own := getattr(route, kind))}
    points = tuple((x - shift[0], y - shift[1]) for x, y in route.points)
    return replace(route, points=points, **labels)
