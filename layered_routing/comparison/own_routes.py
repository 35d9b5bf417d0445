"""The right-angled routes that an input brings, as results that are measured like ours."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import inf
from typing import Any

from ..channel.routing import Route, Routing
from ..errors import LayeredRoutingError
from ..geometry import Box, Frame, Point, corners
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute, route_of
from ..model.graph import Edge, Node
from ..model.hierarchy import ROOT
from ..model.outline import box_of, extent_of
from ..model.problem import Problem, Unplaced
from ..model.style import ARROW
from ..support.values import number, pair
from .scores import OWN

# Hosts round their coordinates. A segment that strays no further from an axis is parallel to it,
# and two lines that are no further apart are one track.
_ROUNDING = 0.25
# Hosts may stop a line short of its node, for an arrowhead.
_END_GAP = 2 * ARROW


def own_routing(edges: Sequence[Any], ours: Routing) -> Routing | None:
    """The `points` of a channel's edges, if all run from layer to layer on at most two tracks."""
    if not (edges and all(isinstance(edge, Mapping) and "points" in edge for edge in edges)):
        return None
    try:
        points = [[pair(point, "a point") for point in edge["points"]] for edge in edges]
        paths = [corners((number(x, "x"), number(y, "y")) for x, y in own) for own in points]
    except (LayeredRoutingError, TypeError):
        return None
    if not all(len(path) in (2, 4, 6) and path[0][0] == path[1][0] for path in paths):
        return None
    heights = sorted({y for path in paths for _, y in path})
    levels, track = tuple(y - heights[0] for y in heights), {y: k for k, y in enumerate(heights)}
    routes = []
    for path, edge in zip(paths, ours.routes):
        tracks, jog = tuple(track[y] for _, y in path[1:-1:2]), path[2][0] if path[4:] else None
        routes.append(Route(edge.id, edge.source, edge.target, tracks, jog, levels))
        if routes[-1].points != [(x, y - heights[0]) for x, y in path]:
            return None
    return Routing(OWN, ours.clearance, 0, levels, tuple(routes))


def own_drawing(problem: Problem) -> Drawing | None:
    """The waypoints of a graph, without labels, if they are whole routes with right angles."""
    if isinstance(problem.start, Unplaced):
        return None
    graph = problem.graph
    edges = [edge for edge in graph.edges if edge.style != "invis"]
    paths = [_squared(edge.waypoints) for edge in edges]
    if not (edges and all(_joins(graph, edge, path) for edge, path in zip(edges, paths))):
        return None
    routes = tuple(map(route_of, edges, paths))
    tracks, doglegs = _count_tracks(graph, routes, problem.direction)
    return Drawing(
        direction=problem.direction,
        strategy=OWN,
        nodes=graph.nodes,
        routes=routes,
        layers=(),
        clusters=tuple(graph.clusters),
        tracks=tracks,
        lower_bound=0,
        doglegs=doglegs,
    )


def _squared(points: Sequence[Point]) -> list[Point]:
    """The corners of a path, made exact; none if a segment is slanted."""
    path = list(points[:1])
    for x, y in points[1:]:
        last_x, last_y = path[-1]
        dx, dy = abs(x - last_x), abs(y - last_y)
        if min(dx, dy) > _ROUNDING:
            return []
        if max(dx, dy) > _ROUNDING:
            path.append((x, last_y) if dx > dy else (last_x, y))
    return corners(path)


def _joins(graph: Graph, edge: Edge, path: Sequence[Point]) -> bool:
    """Whether a path leads all the way from an edge's source to its target."""
    ends = map(graph.end, (edge.source, edge.target))
    boxes = (extent_of(end) if isinstance(end, Node) else box_of(end) for end in ends)
    return len(path) > 1 and all(
        box.grown(_END_GAP).holds(Box(*tip, *tip)) for box, tip in zip(boxes, (path[0], path[-1]))
    )


def _count_tracks(graph: Graph, routes: Sequence[EdgeRoute], direction: str) -> tuple[int, int]:
    """The tracks and the doglegs, told from the geometry alone.

    As in our own count, a track is a line across the flow, and loops, edges within a layer and the
    stubs at the sides of nodes take none. A dogleg takes two with no layer between them. A cluster
    whose border no edge crosses has channels of its own.
    """
    frame, tree = Frame(direction), graph.hierarchy
    crossed = {k for r in routes for side in tree.borders(r.source, r.target) for k in side}
    boxes = {name: frame.box_inward(box_of(node)) for name, node in graph.nodes.items()}
    layers = sorted(box.center[1] for box in boxes.values())
    levels, doglegs = defaultdict[int, list[float]](list), 0
    for route in routes:
        source, target = boxes.get(route.source), boxes.get(route.target)
        flat = source and target and source.top <= target.bottom and target.top <= source.bottom
        if not (flat or route.source == route.target):
            inner = pairwise(map(frame.inward, route.points[1:-1]))
            own = [y for (_, y), (_, next_y) in inner if y == next_y]
            doglegs += sum(
                bisect_left(layers, a) == bisect_left(layers, b) for a, b in pairwise(own)
            )
            around = tree.around(tree.regions(route.source, route.target)[0])
            levels[next((k for k in around if k not in crossed), ROOT)] += own
    steps = (b - a for own in levels.values() for a, b in pairwise([-inf, *sorted(own)]))
    return sum(step > _ROUNDING for step in steps), doglegs
