"""Draws the edges between neighbours in a layer: straight lines with their labels, or between fixed
ports that are not in line, a small channel of their own.

Needs the corridors. Leaves `lines` for those edges, `spacers` for their labels, and the least width
of their corridors. A flat edge that finds no room stays pending, and makes a U-turn in a channel.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise
from math import inf

from ...channel import wires
from ...geometry import NOISE, Box
from ...model.anchors import arrows_of, breadth, usable
from ...model.graph import Edge
from ...model.labels import berth
from ...model.style import ARROW, CLEARANCE
from ..constraints import LEFT, RIGHT
from ..layout import FLANKS, Layout, Line, Offset, Pin, Row, Stretch, Vertex

_LEAST_LENGTH = 6
# Between the lines of a pair, where the nodes are high enough.
_FAIR_PITCH = 14


def draw_flat_edges(layout: Layout) -> None:
    neighbour = {a: b for row in layout.rows for a, b in pairwise(row.vertices)}
    groups: dict[Vertex, dict[int, Edge]] = defaultdict(dict)
    at_flank: dict[tuple[Vertex, int], set[int]] = defaultdict(set)
    for e, edge in layout.pending.items():
        a, b = layout.vertices.get(edge.source), layout.vertices.get(edge.target)
        for vertex, port in ((a, edge.source_port), (b, edge.target_port)):
            if vertex and port in vertex.anchors and vertex.anchors[port].side in FLANKS:
                at_flank[vertex, FLANKS[vertex.anchors[port].side]].add(e)
        if a and b and a.row is b.row and (neighbour.get(a) is b or neighbour.get(b) is a):
            groups[a if neighbour.get(a) is b else b][e] = edge
    held = _held_dummies(layout) if groups else {}
    for a, edges in groups.items():
        b = neighbour[a]
        facing = {e: edge for e, edge in edges.items() if _faces(edge, a, b)}
        corridor = _between(a, b, layout)
        if corridor and facing and at_flank[a, RIGHT] | at_flank[b, LEFT] <= facing.keys():
            free = _widest_gap(corridor, held.get(a.row, ()))
            if at_flank[a, RIGHT] or at_flank[b, LEFT]:
                if not _draw(a, b, facing, corridor, free, layout):
                    _wire(a, b, facing, corridor, layout)
                continue
            # With too many to fit, those that came last go round.
            for count in range(min(len(facing), int(a.box.height)), 0, -1):
                if _draw(a, b, dict([*facing.items()][:count]), corridor, free, layout):
                    break


def _held_dummies(layout: Layout) -> dict[Row, list[float]]:
    """The x of the dummy nodes that will not give way to a label, from the left."""
    found = defaultdict(list)
    if layout.layering.binding and not layout.aligning:
        for way in layout.layering.ways.values():
            for dummy in way.dummies():
                found[layout.layers[dummy.layer]].append(dummy.x)
    return {row: sorted(xs) for row, xs in found.items()}


def _widest_gap(corridor: Stretch, lines: Sequence[float]) -> tuple[float, float]:
    passing = lines[bisect(lines, corridor.low) : bisect(lines, corridor.high)]
    return max(pairwise([corridor.low, *passing, corridor.high]), key=lambda gap: gap[1] - gap[0])


def _ports(edge: Edge, left: Vertex) -> tuple[Hashable, Hashable]:
    ports = edge.source_port, edge.target_port
    return ports if edge.source == left.node.id else (ports[1], ports[0])


def _faces(edge: Edge, a: Vertex, b: Vertex) -> bool:
    return all(
        port is None or (port in vertex.anchors and vertex.anchors[port].side == side)
        for vertex, port, side in zip((a, b), _ports(edge, a), ("right", "left"))
    )


def _between(a: Vertex, b: Vertex, layout: Layout) -> Stretch | None:
    """The corridor for the labels, if no borders part the two but those that edges must cross."""
    if a.owner == b.owner and a.corridors[RIGHT] is b.corridors[LEFT]:
        return a.corridors[RIGHT]
    left, entered = layout.graph.hierarchy.path(a.owner, b.owner)
    first, last = (
        a.row.corridors.index(a.corridors[RIGHT]),
        a.row.corridors.index(b.corridors[LEFT]),
    )
    return a.row.corridors[first + len(left)] if last - first == len(left + entered) else None


def _end(vertex: Vertex, way: int, port: Hashable) -> tuple[Offset, float, float]:
    """Where an edge meets this port, or else the side, and its range of y."""
    if port is None:
        return Offset(vertex, way), *usable(vertex.node, vertex.box.top, vertex.box.bottom)
    _, along, level, play = vertex.anchors[port]
    return Offset(vertex, way, way * (level - vertex.side(way))), along - play, along + play


def _draw(
    a: Vertex,
    b: Vertex,
    edges: dict[int, Edge],
    corridor: Stretch,
    free: tuple[float, float],
    layout: Layout,
) -> bool:
    """Lines for all of `edges` or for none. Their labels lie in the `free` part of the corridor."""
    gap, count = layout.settings.label_gap, len(edges)
    sizes = [layout.label_size(edge) for edge in edges.values()]
    widest = max((size[0] for size in sizes if size), default=0)
    ends = max(_end_room(edge, layout) for edge in edges.values())
    room = b.side(LEFT) - a.side(RIGHT)
    if not layout.aligning and (
        room < _LEAST_LENGTH or (widest and widest + 2 * gap > free[1] - free[0])
    ):
        return False

    # The first label lies above its line and the last below; those between need a height.
    least = max(breadth(arrow, edge.width) for edge in edges.values() for arrow in arrows_of(edge))
    upright = layout.frame.transposed
    # A line of text has some air above and below it, but none at its ends.
    aside = gap if upright else gap / 2
    beyond = berth(aside, own_upright=upright, other_upright=upright)
    least = max([least, *(aside + size[1] + beyond for size in sizes[1:-1] if size)])
    spacer = Pin(corridor, sum(free) / 2)
    half = widest / 2 + berth(aside, own_upright=upright, other_upright=not upright) - CLEARANCE
    spacer.reach = (half, half)
    lines: dict[int, Line] = {}
    taken = a.labels + b.labels
    for k, ((e, edge), size) in enumerate(zip(edges.items(), sizes)):
        ports = _ports(edge, a)
        (start, *near), (end, *far) = _end(a, RIGHT, ports[0]), _end(b, LEFT, ports[1])
        low, high = max(near[0], far[0]), min(near[1], far[1])
        y = (low + high) / 2
        if ports == (None, None) and count > 1:
            pitch = min(max(least, _FAIR_PITCH), (high - low) / count)
            if pitch < least:
                return False
            y += pitch * (k - (count - 1) / 2)
        parts, label = [Box(start.x, y - 1.5, end.x, y + 1.5)], None
        if size:
            below = edge.label_side == "right" or 0 < k == count - 1
            off = 0 if edge.label_side == "on" else (aside + size[1] / 2) * (1 if below else -1)
            label = Offset(spacer), y + off
            parts.append(Box(start.x, y + off - size[1] / 2, end.x, y + off + size[1] / 2))
        outside = any(part.top < a.row.top or part.bottom > a.row.bottom for part in parts[1:])
        clash = any(part.meets(other) for part in parts for other in taken)
        if low > high + NOISE or clash or (outside and layout.settings.keep_nodes):
            return False
        taken = taken + parts
        points = [(start, y), (end, y)][:: 1 if edge.source == a.node.id else -1]
        lines[e] = Line(a.row, points, label)

    _add(a, b, lines, layout)
    a.row.top = min(a.row.top, *(part.top for part in taken))
    a.row.bottom = max(a.row.bottom, *(part.bottom for part in taken))
    corridor.least = max(ends + ARROW, widest + ends + 2 * gap if widest else 0)
    if widest:
        layout.spacers.append(spacer)
    return True


def _wire(a: Vertex, b: Vertex, edges: dict[int, Edge], corridor: Stretch, layout: Layout) -> None:
    """Route the corridor as a channel on its side, if all `edges` have fixed ports and fit."""
    ports = [_ports(edge, a) for edge in edges.values()]
    # A label can get room only on a U-turn, and only where the layers may move.
    labelled = not layout.settings.keep_nodes and any(edge.label for edge in edges.values())
    if labelled or a.labels or b.labels or any(None in pair for pair in ports):
        return
    ways = [1 if edge.source == a.node.id else -1 for edge in edges.values()]
    pins = [((a.anchors[p].along, wires.TOP), (b.anchors[q].along, wires.BOTTOM)) for p, q in ports]
    directed = [(own[0], own[1]) if way > 0 else (own[1], own[0]) for own, way in zip(pins, ways)]
    routed = wires.route_wires(directed, "compact", None, None, (a.row.top, a.row.bottom))
    ends = max(_end_room(edge, layout) for edge in edges.values())
    room = inf if layout.aligning else corridor.high - corridor.low - ends
    pitch = min(layout.settings.track_spacing, room / (routed.tracks + 1))
    ys = [y for turns in routed.turns for y, _ in turns]
    if pitch < CLEARANCE or not all(a.row.top <= y <= a.row.bottom for y in ys):
        return
    spacer = Pin(corridor, (corridor.low + corridor.high) / 2)
    half = pitch * (routed.tracks - 1) / 2
    spacer.reach = (half + ends / 2, half + ends / 2)
    lines = {}
    for e, (p, q), way, ((start, _), (end, _)), turns in zip(
        edges, ports, ways, pins, routed.turns
    ):
        bends = [(Offset(spacer, RIGHT, pitch * (track - 1) - half), y) for y, track in turns]
        points = [(_end(a, RIGHT, p)[0], start), *bends[::way], (_end(b, LEFT, q)[0], end)]
        lines[e] = Line(a.row, points[::way])
    _add(a, b, lines, layout)
    layout.spacers.append(spacer)


def _add(a: Vertex, b: Vertex, lines: dict[int, Line], layout: Layout) -> None:
    layout.lines |= lines
    for e in lines:
        del layout.pending[e]
    a.busy.add(RIGHT)
    b.busy.add(LEFT)


def _end_room(edge: Edge, layout: Layout) -> float:
    """The length that an edge's arrowheads and end labels take."""
    sizes = (layout.label_size(edge, kind) for kind in ("source_label", "target_label"))
    labels = sum(size[0] + 2 * layout.settings.label_gap for size in sizes if size)
    return labels + 2 * max(arrow.length for arrow in arrows_of(edge))
