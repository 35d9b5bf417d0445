"""Noting how far a fold has moved each node, and taking that back before an edit."""

from collections.abc import Hashable
from dataclasses import replace
from itertools import pairwise
from statistics import mode

from ..geometry import Frame, Point
from ..model.drawing import LABEL_KINDS, Drawing, EdgeRoute, bounds, layers_in
from ..model.nesting import Nesting
from ..model.outline import Item, box_of, shifted
from .folding import moved

# Shifts that differ by less are those of one column.
_ROUNDING = 0.01


def with_shifts(drawing: Drawing, straight: Drawing, previous: Drawing | None = None) -> Drawing:
    """The folded `drawing`, placed so that the most nodes lie as in the `previous` one.

    Without that, it begins at the corner at which the `straight` one did.
    """
    if previous:
        names = [name for name in drawing.nodes if name in previous.nodes]
        dx, dy = mode(_way(drawing, previous, name) for name in names)
    else:
        old, new = bounds(straight), bounds(drawing)
        dx, dy = old.left - new.left, old.top - new.top
    drawing = moved(drawing, dx, dy)
    return replace(drawing, _shifts=tuple(_way(straight, drawing, name) for name in drawing.nodes))


def _way(start: Drawing, end: Drawing, name: Hashable) -> Point:
    (x, y), (end_x, end_y) = box_of(start.nodes[name]).center, box_of(end.nodes[name]).center
    return round(end_x - x, 6), round(end_y - y, 6)


def columns_in(drawing: Drawing) -> dict[Hashable, int]:
    """The number of each node's column, counted through all clusters in the order of reading."""
    frame = Frame(drawing.direction)
    shifts = dict(zip(drawing.nodes, map(frame.inward, drawing._shifts)))

    def top(name: Hashable) -> float:
        return frame.box_inward(box_of(drawing.nodes[name])).top - shifts[name][1]

    names = sorted(shifts, key=top)
    found = dict.fromkeys(names[:1], 0)
    for before, name in pairwise(names):
        dx, dy = (new - old for new, old in zip(shifts[name], shifts[before]))
        # What merely follows a folded cluster has made way along the flow.
        is_cut = abs(dx) > _ROUNDING or dy < -_ROUNDING
        found[name] = found[before] + int(is_cut)
    return found


def folded_clusters(drawing: Drawing) -> set[Hashable]:
    """The ids of those that hold several columns."""
    columns = columns_in(drawing)
    held = zip(drawing.clusters, Nesting(drawing.clusters, drawing.nodes).nodes)
    return {cluster.id for cluster, names in held if len({*map(columns.get, names)}) > 1}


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
    return shifted(item, -shift[0], -shift[1])


def _route_back(route: EdgeRoute, shift: Point) -> EdgeRoute:
    labels = {kind: _back(own, shift) for kind in LABEL_KINDS if (own := getattr(route, kind))}
    points = tuple((x - shift[0], y - shift[1]) for x, y in route.points)
    return replace(route, points=points, **labels)
