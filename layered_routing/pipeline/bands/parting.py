"""Opening a finished drawing along straight cuts. The lines that cross a cut only get longer."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import dist
from typing import TypeVar

from ...geometry import Box, Point, clamp, spanning
from ...model.drawing import LABEL_KINDS, Drawing, EdgeRoute, Layer
from ...model.graph import Cluster, Label, Node
from ...model.outline import box_of

Boxed = TypeVar("Boxed", Node, Cluster, Label)


def parted(drawing: Drawing, axis: int, cuts: Sequence[float], shifts: Sequence[float]) -> Drawing:
    """Each piece moved along an axis by its shift. The `cuts` meet no node and no cluster."""

    def shift(at: Point) -> float:
        return shifts[bisect(cuts, at[axis])]

    def point(at: Point) -> Point:
        return (at[0], at[1] + shift(at)) if axis else (at[0] + shift(at), at[1])

    def moved(item: Boxed, anchor: Point) -> Boxed:
        if axis:
            return replace(item, y=item.y + shift(anchor))
        return replace(item, x=item.x + shift(anchor))

    def route(own: EdgeRoute) -> EdgeRoute:
        labels = {
            kind: moved(label, anchor_of(box_of(label), own))
            for kind in LABEL_KINDS
            if (label := getattr(own, kind))
        }
        return replace(own, points=tuple(map(point, own.points)), **labels)

    def layer(own: Layer) -> Layer:
        """One that lies across the cuts has nodes in several pieces, and keeps its range."""
        centers = [box_of(drawing.nodes[name]).center for name in own.nodes]
        if not (centers and all(own.start <= at[axis] <= own.end for at in centers)):
            return own
        if axis != flow_axis and all(own.start <= at[flow_axis] <= own.end for at in centers):
            return own
        return Layer(own.start + shift(centers[0]), own.end + shift(centers[0]), own.nodes)

    flow_axis = 0 if drawing.direction in ("right", "left") else 1
    return replace(
        drawing,
        nodes={name: moved(node, box_of(node).center) for name, node in drawing.nodes.items()},
        clusters=tuple(moved(cluster, box_of(cluster).center) for cluster in drawing.clusters),
        routes=tuple(map(route, drawing.routes)),
        layers=tuple(map(layer, drawing.layers)),
    )


def anchor_of(label: Box, route: EdgeRoute) -> Point:
    """The point of its route with which a label moves: the nearest."""
    x, y = label.center
    nearest = (
        (clamp(x, segment.left, segment.right), clamp(y, segment.top, segment.bottom))
        for segment in map(spanning, pairwise(route.points))
    )

    def distances(at: Point) -> tuple[float, float]:
        rim = clamp(at[0], label.left, label.right), clamp(at[1], label.top, label.bottom)
        return dist(at, rim), dist(at, (x, y))

    return min(nearest, key=distances, default=(x, y))
