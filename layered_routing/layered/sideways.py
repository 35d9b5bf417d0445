"""Edges that need no channel: lines between neighbours in a layer, and loops at a side.

Where there is no room for that, the edge is left to make a U-turn in a channel like any other.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from math import inf

from ..channel.route import route_channel
from ..geometry import NOISE, Box, Frame, Point, hull
from ..model.graph import Edge, Label
from ..model.style import ARROW, CLEARANCE, LABEL_GAP, LOOP_REACH
from .layers import Site

_LOOP_HEIGHT = 16
_LEAST_PITCH = 8
_LEAST_LENGTH = 6


@dataclass(frozen=True)
class Sideways:
    """A finished route that moves with its layer."""

    layer: int
    points: list[Point]
    label: Box | None


def route_sideways(
    edges: Sequence[Edge], sites: Mapping[Hashable, Site], layers: list[list[Site]], frame: Frame
) -> dict[int, Sideways]:
    """Routes by edge number. The extents of their nodes grow to cover loops and labels."""
    groups: dict[tuple[Site, Site], dict[int, Edge]] = defaultdict(dict)
    busy: dict[tuple[Site, str], set[int]] = defaultdict(set)
    for index, edge in enumerate(edges):
        a, b = sites[edge.source], sites[edge.target]
        sides = []
        for site, port in ((a, edge.source_port), (b, edge.target_port)):
            sides.append(site.anchors[port].side if port in site.anchors else None)
            if port in site.anchors:
                busy[site, site.anchors[port].side].add(index)
            elif port is not None:
                sides[-1] = "shared"
        if a.position > b.position:
            a, b, sides = b, a, sides[::-1]
        facing = sides[0] in (None, "right") and sides[1] in (None, "left")
        beside = a.layer == b.layer and b.position - a.position == 1
        if (beside and facing) or (a is b and sides == [None, None]):
            groups[a, b][index] = edge

    found: dict[int, Sideways] = {}
    for (a, b), group in groups.items():
        if a is not b and busy[a, "right"] | busy[b, "left"] <= group.keys():
            lines = _lines(a, b, group, frame) or _across(a, b, group)
            busy[a, "right"].update(lines)
            busy[b, "left"].update(lines)
            found |= lines
    for (a, b), group in groups.items():
        for side in ("right", "left") if a is b else ():
            if not busy[a, side] and (loops := _loops(a, side, group, layers[a.layer], frame)):
                found |= loops
                break
    return found


def _shares(edges: Mapping[int, Edge], low: float, high: float) -> dict[int, tuple[float, float]]:
    """An equal part of a side for each edge, as its middle and its height."""
    pitch = (high - low) / len(edges)
    return {index: (low + pitch * (k + 0.5), pitch) for k, index in enumerate(edges)}


def _side(site: Site, port: Hashable, wall: float) -> tuple[float, float, float]:
    """The x at which an edge meets this port, or else the side at `wall`, and its range of y."""
    if port is None:
        return wall, *site.usable(site.box.top, site.box.bottom)
    anchor = site.anchors[port]
    return anchor.level, anchor.along - anchor.play, anchor.along + anchor.play


def _lines(a: Site, b: Site, edges: Mapping[int, Edge], frame: Frame) -> dict[int, Sideways]:
    """Straight lines from `a` to its right neighbour `b`, for all of `edges` or for none."""
    ranges = [site.usable(site.box.top, site.box.bottom) for site in (a, b)]
    common = max(low for low, _ in ranges), min(high for _, high in ranges)
    if b.box.left - a.box.right < _LEAST_LENGTH:
        return {}
    found: dict[int, Sideways] = {}
    taken = a.labels + b.labels
    for index, (y, pitch) in _shares(edges, *common).items():
        edge = edges[index]
        forward = edge.source == a.node.id
        ports = (edge.source_port, edge.target_port)[:: 1 if forward else -1]
        if ports == (None, None) and pitch < (_LEAST_PITCH if len(edges) > 1 else NOISE):
            return {}
        (start, *near), (end, *far) = (
            _side(a, ports[0], a.box.right),
            _side(b, ports[1], b.box.left),
        )
        low, high = max(near[0], far[0]), min(near[1], far[1])
        if low > high + NOISE:
            return {}
        y = y if ports == (None, None) else (low + high) / 2
        parts, label = [Box(start, y - 0.75, end, y + 0.75)], None
        if isinstance(edge.label, Label):
            width, height = frame.size_inward(edge.label)
            if width + 2 * LABEL_GAP > b.extent.left - a.extent.right:
                return {}
            x = (a.extent.right + b.extent.left - width) / 2
            label = Box(x, y - 1 - height, x + width, y - 1)
            if label.top < min(a.extent.top, b.extent.top) - 1:
                return {}
            parts.append(label)
        if any(part.meets(other) for part in parts for other in taken):
            return {}
        taken = taken + parts
        found[index] = Sideways(a.layer, [(start, y), (end, y)][:: 1 if forward else -1], label)
    a.extent = hull([a.extent, *(line.label for line in found.values() if line.label)])
    return found


def _across(a: Site, b: Site, edges: Mapping[int, Edge]) -> dict[int, Sideways]:
    """Edges that all run one way between facing ports: the gap is a small channel of its own."""
    if len({edge.source for edge in edges.values()}) > 1 or a.labels or b.labels:
        return {}
    source, target = (a, b) if next(iter(edges.values())).source == a.node.id else (b, a)
    ends = []
    for edge in edges.values():
        if edge.label or edge.source_port is None or edge.target_port is None:
            return {}
        ends.append((source.anchors[edge.source_port], target.anchors[edge.target_port]))
    routing = route_channel([(start.along, end.along) for start, end in ends])
    band = hull([a.extent, b.extent])
    inside = all(band.top <= y <= band.bottom for route in routing.routes for y, _ in route.points)
    arrow = max((edge.arrows or (0, ARROW))[1] for edge in edges.values())
    width = b.extent.left - a.extent.right - arrow
    if not inside or width < CLEARANCE * (routing.tracks + 1):
        return {}
    wall, way = (a.extent.right, 1) if source is a else (b.extent.left, -1)
    step = way * width / routing.height
    found = {}
    for index, (start, end), route in zip(edges, ends, routing.routes):
        bends = [(wall + step * level, y) for y, level in route.points[1:-1]]
        points = [(start.level, route.source), *bends, (end.level, route.target)]
        found[index] = Sideways(a.layer, points, None)
    a.extent = a.extent._replace(right=b.extent.left)
    return found


def _loops(
    site: Site, side: str, edges: Mapping[int, Edge], layer: list[Site], frame: Frame
) -> dict[int, Sideways]:
    """Loops one below the other on one side, for all of `edges` or for none."""
    out = 1 if side == "right" else -1
    wall = getattr(site.box, side)
    beyond = layer[site.position + out] if 0 <= site.position + out < len(layer) else None
    room = (
        out * ((beyond.extent.left if out > 0 else beyond.extent.right) - wall) if beyond else inf
    )
    reach = min(LOOP_REACH, room - _LEAST_LENGTH)
    if reach < LOOP_REACH / 2 or getattr(site.extent, side) != wall:
        return {}
    x = wall + out * reach
    found = {}
    for index, (y, pitch) in _shares(edges, *site.usable(site.box.top, site.box.bottom)).items():
        label, box = edges[index].label, None
        if pitch < _LEAST_PITCH:
            return {}
        if isinstance(label, Label):
            width, height = frame.size_inward(label)
            if height > (pitch if len(edges) > 1 else site.box.height):
                return {}
            if reach + LABEL_GAP + width + _LEAST_LENGTH > room:
                return {}
            left = x + LABEL_GAP if out > 0 else x - LABEL_GAP - width
            box = Box(left, y - height / 2, left + width, y + height / 2)
        half = min(_LOOP_HEIGHT, 0.6 * pitch) / 2
        points = [(wall, y + half), (x, y + half), (x, y - half), (wall, y - half)]
        found[index] = Sideways(site.layer, points, box)
    tip = Box(x, site.box.top, x, site.box.bottom)
    site.extent = hull([site.extent, tip, *(loop.label for loop in found.values() if loop.label)])
    return found
