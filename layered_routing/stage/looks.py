"""What the repair loop should try to tidy: edges to shorten, and tracks to line up."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..geometry import NOISE, Frame, Point, SpatialIndex, hull, path_length
from ..model.obstacles import Track
from ..model.outline import box_of
from .draft import WAKE, Draft

# A search costs more and gains less among many edges. Up to the first number of them, we seek a
# shortcut for any layered edge with spare bends; up to the second, only for a glaring detour.
_FEW_EDGES, _MANY_EDGES = 60, 400
# A detour is glaring if it is this much longer than twice the direct way.
_GLARING = 100
# How far a track may slide to line up with another, in track spacings.
_NEARLY = 4


def untidy_edges(draft: Draft) -> list[int]:
    """The free router's edges, and then those of the others that may have a shorter way."""
    edges = draft.graph.edges
    others = _bent_in_layers(draft) if draft.routed.layers else _freed_by_edit(draft)
    return [e for e in (*draft.loose, *others) if not edges[e].via and edges[e].style != "invis"]


def near_tracks(draft: Draft) -> list[tuple[Track, list[int], list[float]]]:
    """Tracks that nearly line up with others, each with its edges and those others' places.

    That happens where clusters or components have layers of their own.
    """
    spans = sorted((layer.start, layer.end) for layer in draft.routed.layers)
    overlap = any(later[0] < earlier[1] for earlier, later in pairwise(spans))
    if draft.settings.firm_spacing or not overlap:
        return []
    reach, edges = _NEARLY * draft.settings.track_spacing, defaultdict(list)
    for e, path in enumerate(draft.obstacles.paths):
        for track in draft.tracks_of(e, path):
            edges[track].append(e)
    tracks, found = sorted(edges), []
    for axis, at in sorted(edges, key=lambda track: len(edges[track])):
        first, last = (bisect(tracks, (axis, at + way * reach)) for way in (-1, 1))
        if others := [other for _, other in tracks[first:last] if other != at]:
            found.append(((axis, at), edges[axis, at], sorted(others, key=lambda x: abs(x - at))))
    return found


def use_any_side(draft: Draft, e: int) -> bool:
    """Between held nodes, an edge that does not follow the flow anyway need not keep its sides."""
    edge, frame = draft.graph.edges[e], Frame(draft.settings.direction)
    if edge.waypoints or not draft.settings.keep_nodes:
        return False
    a, b = (frame.box_inward(box_of(draft.graph.end(name))) for name in (edge.source, edge.target))
    ys = [frame.inward(point)[1] for point in draft.obstacles.paths[e]]
    return (a.bottom > b.top and b.bottom > a.top) or ys[0] == ys[1] or ys[-1] == ys[-2]


def _bent_in_layers(draft: Draft) -> list[int]:
    """The edges that might save bends if they left the channels, those with the most first."""
    paths = draft.obstacles.paths
    if len(paths) > _MANY_EDGES:
        return []
    ranked = sorted((-spare, e) for e, spare in _spare_bends(draft))
    if len(paths) <= _FEW_EDGES:
        return [e for _, e in ranked]
    return [e for _, e in ranked if path_length(paths[e]) > 2 * _direct(paths[e]) + _GLARING]


def _spare_bends(draft: Draft) -> Iterator[tuple[int, int]]:
    """Edges with a measure of their needless bends. Within a layer, each counts double."""
    graph, settings, routed = draft.graph, draft.settings, draft.routed
    layer_of = {name: k for k, layer in enumerate(routed.layers) for name in layer.nodes}
    guided = settings.follow_waypoints and not settings.align
    # The layers let no edge leave by a flank and across a border.
    plain = 1 if graph.clusters and settings.sides == "all" else 2
    for e, route in routed.routes.items():
        edge, bends = graph.edges[e], len(route.points) - 2
        layers = layer_of.get(edge.source), layer_of.get(edge.target)
        ports = [port for port in (edge.source_port, edge.target_port) if port is not None]
        if layers[0] == layers[1] or None in layers:
            needed = 2 if len(ports) == 2 or edge.source == edge.target else 0
            if bends > needed:
                yield e, 2 * bends
        elif bends > plain and not (guided and edge.waypoints):
            yield e, bends - plain
        elif bends > 1 and ports and use_any_side(draft, e):
            yield e, 1


def _freed_by_edit(draft: Draft) -> list[int]:
    """The kept routes that make a detour beside a place which a node or an edge has left."""
    if not draft.vacated:
        return []
    vacated = SpatialIndex(enumerate(box.grown(WAKE) for box in draft.vacated))
    everything = hull(vacated.boxes.values())
    found = []
    for e, route in draft.routed.routes.items():
        if route._extent.meets(everything) and vacated.touching(route._extent):
            path = route.points
            if len(path) > 4 or path_length(path) > _direct(path) + NOISE:
                found.append(e)
    return found


def _direct(path: Sequence[Point]) -> float:
    """The length of the shortest right-angled way between the ends of a path."""
    return abs(path[0][0] - path[-1][0]) + abs(path[0][1] - path[-1][1])
