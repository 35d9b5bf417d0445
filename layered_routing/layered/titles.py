"""Sliding the titles of clusters along their border, out of the way of edges and labels."""

from dataclasses import replace
from itertools import pairwise

from ..geometry import Box, SpatialIndex, spanning
from ..model.outline import box_of
from ..model.style import CLEARANCE
from .routed import Routed

# From a title to a line, which may have an arrowhead there.
_MARGIN = 6


def slide_titles(routed: Routed) -> set[int]:
    """Returns the clusters whose titles found no free place."""
    clusters = list(routed.graph.clusters)
    if not any(cluster.title for cluster in clusters):
        return set()
    ink = [spanning(ends) for route in routed.routes.values() for ends in pairwise(route.points)]
    ink += [box_of(label) for route in routed.routes.values() for label in route.labels]
    index = SpatialIndex(enumerate(ink))
    blocked = set()
    for k, cluster in enumerate(clusters):
        if not (title := cluster.title):
            continue
        area, box = box_of(cluster), box_of(title, cluster)
        strip = Box(
            area.left, max(box.top, area.top + 1), area.right, min(box.bottom, area.bottom - 1)
        )
        taken = [ink[j] for j in index.touching(strip)]
        low, high = area.left + CLEARANCE, area.right - CLEARANCE - title.width
        places = [box.left, low, high]
        places += (x for b in taken for x in (b.right + _MARGIN, b.left - _MARGIN - title.width))
        near = _MARGIN - 0.01
        for x in sorted(places, key=lambda x: abs(x - box.left)):
            inside = low <= x <= high or (x == box.left and area.holds(box))
            if inside and all(
                x >= b.right + near or x + title.width <= b.left - near for b in taken
            ):
                clusters[k] = replace(cluster, title=replace(title, x=x - cluster.x))
                break
        else:
            blocked.add(k)
    routed.graph = replace(routed.graph, clusters=clusters)
    return blocked
