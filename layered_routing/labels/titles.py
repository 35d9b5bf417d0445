"""Sliding the titles of clusters along their border, out of the way of edges and labels."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

from ..geometry import Box, SpatialIndex, spanning
from ..model.drawing import EdgeRoute
from ..model.graph import Cluster
from ..model.outline import box_of
from ..model.style import CLEARANCE

# From a title to a line, which may have an arrowhead there.
_MARGIN = 6


def slide_titles(clusters: Sequence[Cluster], routes: Collection[EdgeRoute]) -> list[Cluster]:
    """The clusters with their titles moved. One that finds no free place stays where it is."""
    if not any(cluster.title for cluster in clusters):
        return list(clusters)
    ink = [spanning(ends) for route in routes for ends in pairwise(route.points)]
    ink += [box_of(label) for route in routes for label in route.labels]
    index = SpatialIndex(enumerate(ink))
    moved = []
    for cluster in clusters:
        area, taken = box_of(cluster), []
        if cluster.title:
            _, top, _, bottom = box_of(cluster.title, cluster)
            strip = area._replace(top=max(top, area.top + 1), bottom=min(bottom, area.bottom - 1))
            taken = [ink[k] for k in index.touching(strip)]
        moved.append(slide_title(cluster, taken) or cluster)
    return moved


def slide_title(cluster: Cluster, taken: Sequence[Box]) -> Cluster | None:
    """The cluster with its title at the nearest x that is clear of all `taken`, if there is one."""
    if not (title := cluster.title):
        return cluster
    area, box = box_of(cluster), box_of(title, cluster)
    low, high = area.left + CLEARANCE, area.right - CLEARANCE - title.width
    places = [box.left, low, high]
    places += (x for b in taken for x in (b.right + _MARGIN, b.left - _MARGIN - title.width))
    near = _MARGIN - 0.01
    for x in sorted(places, key=lambda x: abs(x - box.left)):
        inside = low <= x <= high or (x == box.left and area.holds(box))
        if inside and all(x >= b.right + near or x + title.width <= b.left - near for b in taken):
            return replace(cluster, title=replace(title, x=x - cluster.x))
    return None
