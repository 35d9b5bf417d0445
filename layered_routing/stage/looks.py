"""What the repair loop should try to tidy: edges to shorten, and tracks to line up."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from ..geometry import Frame, Point, spanning
from ..model.obstacles import Track, segments
from ..model.outline import box_of
from ..rules.sweep import meetings
from .draft import Draft

# A search looks about this far around an edge, and is not worth facing more edges than this.
_AROUND, _MOST_AROUND = 180, 400
# To find those takes a look at all edges, each for this share of the cost.
_GLANCE = 0.04
# How far a track may slide to line up with another, in track spacings.
_NEARLY = 4


def untidy_edges(draft: Draft) -> list[int]:
    """The free router's edges, and then those of the layers that have the most to gain."""
    edges = draft.graph.edges
    found = [e for e in draft.loose if not edges[e].via]
    around = _MOST_AROUND - _GLANCE * len(edges)
    if draft.routed.layers and around > 0:
        gains = defaultdict(float, _spare_bends(draft))
        for e in () if draft.options.follow_waypoints else _crossed(draft):
            gains[e] += 1
        ranked = sorted(gains.keys() & draft.routed.routes, key=lambda e: (-gains[e], e))
        ranked = [e for e in ranked if not edges[e].via and edges[e].style != "invis"]
        found += _affordable(ranked, around, draft) if ranked else ()
    return found


def near_tracks(draft: Draft) -> list[tuple[Track, list[int], list[float]]]:
    """Tracks that nearly line up with others, each with its edges and those others' places.

    That happens where clusters or components have layers of their own.
    """
    spans = sorted((layer.start, layer.end) for layer in draft.routed.layers)
    if not any(later[0] < earlier[1] for earlier, later in pairwise(spans)):
        return []
    reach, edges = _NEARLY * draft.options.track_spacing, defaultdict(list)
    for e, path in enumerate(draft.obstacles.paths):
        for track in draft.tracks_of(e, path):
            edges[track].append(e)
    tracks, found = sorted(edges), []
    for axis, at in sorted(edges, key=lambda track: len(edges[track])):
        first, last = (bisect(tracks, (axis, at + way * reach)) for way in (-1, 1))
        if others := [other for _, other in tracks[first:last] if other != at]:
            found.append(((axis, at), edges[axis, at], sorted(others, key=lambda x: abs(x - at))))
    return found


def _affordable(edges: list[int], around: float, draft: Draft) -> list[int]:
    """Those with at most so many others `around` them, if the edges were spread evenly."""

    def area(points: Iterable[Point]) -> float:
        box = spanning(points).grown(_AROUND)
        return box.width * box.height

    paths = draft.obstacles.paths
    most = around * area((n.x, n.y) for n in draft.graph.nodes.values()) / len(paths)
    return [e for e in edges if area(paths[e]) <= most]


def use_any_side(draft: Draft, e: int) -> bool:
    """Between held nodes, an edge that does not follow the flow anyway need not keep its sides."""
    edge, frame = draft.graph.edges[e], Frame(draft.options.direction)
    if edge.waypoints or not draft.options.keep_nodes:
        return False
    a, b = (frame.box_inward(box_of(draft.graph.end(name))) for name in (edge.source, edge.target))
    ys = [frame.inward(point)[1] for point in draft.obstacles.paths[e]]
    return (a.bottom > b.top and b.bottom > a.top) or ys[0] == ys[1] or ys[-1] == ys[-2]


def _spare_bends(draft: Draft) -> Iterator[tuple[int, float]]:
    """What each edge might save, in crossings' worth, if it did not keep to the channels."""
    graph, options, routed = draft.graph, draft.options, draft.routed
    layer = {name: k for k, own in enumerate(routed.layers) for name in own.nodes}
    guided = options.follow_waypoints and not options.align
    # The layers let no edge leave by a flank and across a border.
    plain = 1 if graph.clusters and options.sides == "all" else 2
    for e, route in routed.routes.items():
        edge, bends = graph.edges[e], len(route.points) - 2
        ends = layer.get(edge.source), layer.get(edge.target)
        ports = (edge.source_port is not None) + (edge.target_port is not None)
        if ends[0] == ends[1] or None in ends:
            if bends > 2 * (ports == 2 or edge.source == edge.target):
                yield e, bends / 2
        elif bends > plain and not (guided and edge.waypoints):
            yield e, (bends - plain) / 4
        elif bends > 1 and ports and use_any_side(draft, e):
            yield e, 1 / 4


def _crossed(draft: Draft) -> Iterator[int]:
    """Each edge that bends, once for every crossing on ink that is its own."""
    paths = draft.obstacles.paths
    parts = [(axis, box, e) for e, path in enumerate(paths) for axis, box in segments(path)]
    upright = sorted((box.left, box.top, box.bottom, e, 0) for axis, box, e in parts if axis)
    flat = [(box, e) for axis, box, e in parts if not axis]
    there: dict[tuple[Point, int], set[int]] = defaultdict(set)
    for k, met in meetings(upright, [box for box, _ in flat], 0):
        (left, y, right, _), e = flat[k]
        for x, top, bottom, f, _ in met:
            if left < x < right and top < y < bottom:
                there[(x, y), 0].add(e)
                there[(x, y), 1].add(f)
    return (e for e, *others in there.values() if not others and len(paths[e]) > 2)
