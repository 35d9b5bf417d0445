"""Placing and routing one level of a hierarchy, with the ports on the border around it.

A port that faces the flow is stood in for by a terminal: a node in a first or last layer that
holds nothing else. A port on a flank lies abreast of its node if the way is clear, and otherwise
at the end of a strip that is cut across the level for it.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple

from ..geometry import Box, Frame, Point, bands, hull, spanning
from ..model.checks import checked_graph
from ..model.graph import Cluster, Edge, Label, Node, Port
from ..model.options import Options
from ..model.outline import box_of, extent_of
from ..model.style import ARROW, CLEARANCE, STUB
from ..stage import route
from .dot import place_with_dot


class Slot(NamedTuple):
    """A port's share of a side: so far before and after its middle. Ranks on a side ascend."""

    side: str
    before: float
    after: float
    rank: float | None


@dataclass(frozen=True)
class Level:
    """`paths` sketch the legs. One that ends on the border stops short of it."""

    nodes: Mapping[Hashable, Node]
    legs: Sequence[Edge]
    paths: Sequence[Sequence[Point]]
    ink: Sequence[Box]
    """The room of the lines, the labels and the ports."""
    spots: Mapping[Hashable, Point]
    """For each port of the border, a point on the line on which its middle lies."""

    def moved(self, dx: float, dy: float) -> "Level":
        return Level(
            {name: replace(n, x=n.x + dx, y=n.y + dy) for name, n in self.nodes.items()},
            self.legs,
            [[(x + dx, y + dy) for x, y in path] for path in self.paths],
            [box.moved(dx, dy) for box in self.ink],
            {name: (x + dx, y + dy) for name, (x, y) in self.spots.items()},
        )


@dataclass(frozen=True)
class _Terminal:
    port: Hashable


def place_level(
    nodes: Sequence[Node],
    legs: Sequence[Edge],
    options: Options,
    border: Cluster | None = None,
    slots: Mapping[Hashable, Slot] | None = None,
) -> Level:
    """`legs` may end on the ports of the `border`, each of which has a slot."""
    frame = Frame(options.direction)
    slots = {name: s._replace(side=frame.side_inward(s.side)) for name, s in (slots or {}).items()}
    flanks = {name: slot for name, slot in slots.items() if slot.side in ("left", "right")}
    facing = {name: slot for name, slot in slots.items() if name not in flanks}
    redirected = [_to_terminals(leg, border) for leg in legs]
    aside = {_Terminal(name) for name in flanks}
    inner = [leg for leg in redirected if aside.isdisjoint((leg.source, leg.target))]

    drawing = route(checked_graph(*_place(nodes, inner, facing, frame)), options, quiet=True)
    placed = {}
    for node in nodes:
        own = drawing.nodes[node.id]
        placed[node.id] = replace(node, x=own.x, y=own.y, width=own.width, height=own.height)
    spots, ink = {}, [box_of(label) for own in drawing.routes for label in own.labels]
    for name in facing:
        terminal = drawing.nodes[_Terminal(name)]
        spots[name] = box_of(terminal.ports[0], terminal)[:2]
        ink.append(box_of(terminal))
    ink += (spanning(own.points) for own in drawing.routes)
    routes = iter(drawing.routes)
    paths = [
        next(routes).points if aside.isdisjoint((e.source, e.target)) else () for e in redirected
    ]
    level = Level(placed, redirected, paths, ink, spots)
    return replace(_with_flanks(level, flanks, options) if flanks else level, legs=legs)


def _to_terminals(leg: Edge, border: Cluster | None) -> Edge:
    if border and leg.source == border.id:
        leg = replace(leg, source=_Terminal(leg.source_port), source_port=0)
    if border and leg.target == border.id:
        leg = replace(leg, target=_Terminal(leg.target_port), target_port=0)
    return leg


def _place(
    nodes: Sequence[Node], legs: Sequence[Edge], slots: Mapping[Hashable, Slot], frame: Frame
) -> tuple[list[Node], list[Edge]]:
    """The nodes and terminals where dot puts them, except that ranked ports keep their order."""
    first = [_Terminal(name) for name, slot in slots.items() if slot.side == "top"]
    last = [_Terminal(name) for name, slot in slots.items() if slot.side == "bottom"]
    terminals = [_terminal(name, slot, frame) for name, slot in slots.items()]
    ranks = {_Terminal(name): slot.rank for name, slot in slots.items() if slot.rank is not None}
    rows = [sorted(filter(ranks.__contains__, row), key=ranks.__getitem__) for row in (first, last)]
    graph = place_with_dot(
        [*nodes, *terminals], legs, frame.direction, first=first, last=last, in_order=rows
    )
    placed = {node.id: node for node in graph.nodes}
    wanted = {
        name: frame.box_inward(box_of(placed[_Terminal(name)])).left + slot.before
        for name, slot in slots.items()
    }
    stale = set()
    for name, place in _lined_up(wanted, slots).items():
        if place != wanted[name]:
            node, (dx, dy) = placed[_Terminal(name)], frame.outward((place - wanted[name], 0))
            placed[node.id] = replace(node, x=node.x + dx, y=node.y + dy)
            stale.add(node.id)
    return list(placed.values()), [
        leg if stale.isdisjoint((leg.source, leg.target)) else replace(leg, waypoints=())
        for leg in graph.edges
    ]


def _terminal(name: Hashable, slot: Slot, frame: Frame) -> Node:
    box = frame.box_outward(Box(-slot.before, 0, slot.after, 1))
    x, y = frame.outward((0, slot.side == "top"))
    inward = "bottom" if slot.side == "top" else "top"
    side = next(
        own for own in ("top", "bottom", "left", "right") if frame.side_inward(own) == inward
    )
    port = Port(0, x - box.left, y - box.top, side=side)
    return Node(_Terminal(name), 0, 0, box.width, box.height, ports=[port])


def _lined_up(
    wanted: Mapping[Hashable, float], slots: Mapping[Hashable, Slot]
) -> dict[Hashable, float]:
    """Places near the wanted ones, with the ports of each side in their order and apart."""
    places = {}
    for side in dict.fromkeys(slot.side for slot in slots.values()):
        row = sorted((name for name in wanted if slots[name].side == side), key=wanted.__getitem__)
        ranked = [name for name in row if slots[name].rank is not None]
        in_order = iter(sorted(ranked, key=lambda name: slots[name].rank or 0))
        free = -float("inf")
        for holder in row:
            name = holder if slots[holder].rank is None else next(in_order)
            places[name] = max(wanted[holder], free + slots[name].before)
            free = places[name] + slots[name].after
    return places


def _with_flanks(level: Level, slots: Mapping[Hashable, Slot], options: Options) -> Level:
    """The level with spots for the ports on its flanks, and sketches of their legs."""
    frame = Frame(options.direction)
    extents = {name: frame.box_inward(extent_of(node)) for name, node in level.nodes.items()}
    names, boxes = list(extents), list(extents.values())
    layers = {names[k]: hull(boxes[k] for k in band) for band in bands(boxes) for k in band}
    whole = hull(boxes)

    ends: dict[Hashable, list[tuple[Node, Hashable, bool]]] = defaultdict(list)
    for leg in level.legs:
        if isinstance(leg.target, _Terminal) and leg.source in level.nodes:
            ends[leg.target.port].append((level.nodes[leg.source], leg.source_port, True))
        if isinstance(leg.source, _Terminal) and leg.target in level.nodes:
            ends[leg.source.port].append((level.nodes[leg.target], leg.target_port, False))
    labelled = {
        end.port: frame.size_inward(leg.label)[1] + 2 * options.label_gap
        for leg in level.legs
        for end in (leg.source, leg.target)
        if isinstance(end, _Terminal) and isinstance(leg.label, Label)
    }
    abreast, cuts = {}, {}
    for name, slot in slots.items():
        if not ends[name]:
            cuts[name] = whole.top - ARROW
            continue
        node, port, leaves = ends[name][0]
        (_, along), side = _meeting(node, port, frame)
        lone = len(ends[name]) == 1 and name not in labelled
        if lone and side in (None, slot.side) and _is_clear(node.id, along, slot.side, extents):
            abreast[name] = along
        elif side == "bottom" or (side != "top" and leaves):
            cuts[name] = layers[node.id].bottom + STUB / 2
        else:
            cuts[name] = layers[node.id].top - ARROW

    order = sorted(cuts, key=cuts.__getitem__)
    breadths = [
        max(slots[name].before + slots[name].after, options.track_spacing) for name in order
    ]
    breadths = [breadth + 2 * labelled.get(name, 0) for name, breadth in zip(order, breadths)]
    strips = [(cuts[name], breadth) for name, breadth in zip(order, breadths)]
    wanted = {name: along + _opening(strips, along) for name, along in abreast.items()}
    for name, (cut, breadth), opened in zip(order, strips, accumulate(breadths)):
        wanted[name] = cut + opened - breadth / 2
    level = _opened(level, strips, frame)

    # Slots count from the top or the left, which may be against the flow.
    lined_up = _lined_up({name: frame.sign * along for name, along in wanted.items()}, slots)
    spots, ink = dict(level.spots), list(level.ink)
    for name, place in lined_up.items():
        across = whole.left - STUB if slots[name].side == "left" else whole.right + STUB
        reach = (place - slots[name].before, place + slots[name].after)
        spots[name] = frame.outward((across, frame.sign * place))
        ink.append(spanning(frame.outward((across, frame.sign * along)) for along in reach))
    level = replace(level, spots=spots, ink=ink)
    paths = [
        path or _sketch(leg, level, slots, frame) for leg, path in zip(level.legs, level.paths)
    ]
    return replace(level, paths=paths)


def _meeting(node: Node, port_id: Hashable, frame: Frame) -> tuple[Point, str | None]:
    """In the frame, about where an edge meets a node, and on which side if that is fixed."""
    port = next((port for port in node.ports if port.id == port_id and port.side), None)
    if port is None:
        return frame.inward(box_of(node).center), None
    return frame.inward(box_of(port, node).center), frame.side_inward(str(port.side))


def _is_clear(name: Hashable, along: float, side: str, extents: Mapping[Hashable, Box]) -> bool:
    """Whether a line from a node to a flank passes the other nodes."""
    return not any(
        box.top - CLEARANCE < along < box.bottom + CLEARANCE
        and (box.left < extents[name].left) == (side == "left")
        for other, box in extents.items()
        if other != name
    )


def _opening(strips: Iterable[tuple[float, float]], along: float) -> float:
    return sum(breadth for cut, breadth in strips if cut < along)


def _opened(level: Level, strips: Sequence[tuple[float, float]], frame: Frame) -> Level:
    """The level with all that lies beyond each cut moved on by the breadth of its strip."""

    def shift(point: Point) -> Point:
        return frame.outward((0, _opening(strips, frame.inward(point)[1])))

    def moved(point: Point, like: Point | None = None) -> Point:
        dx, dy = shift(like or point)
        return point[0] + dx, point[1] + dy

    places = {name: moved((n.x, n.y), box_of(n).center) for name, n in level.nodes.items()}
    return Level(
        {name: replace(level.nodes[name], x=x, y=y) for name, (x, y) in places.items()},
        level.legs,
        [[moved(point) for point in path] for path in level.paths],
        [spanning([moved(box[:2]), moved(box[2:])]) for box in level.ink],
        {name: moved(spot) for name, spot in level.spots.items()},
    )


def _sketch(leg: Edge, level: Level, flanks: Mapping[Hashable, Slot], frame: Frame) -> list[Point]:
    """A leg to or from a flank: along the flow to the port's line, and then across."""

    def point(end: Hashable, port: Hashable) -> Point:
        if isinstance(end, _Terminal):
            return frame.inward(level.spots[end.port])
        return _meeting(level.nodes[end], port, frame)[0]

    start, end = point(leg.source, leg.source_port), point(leg.target, leg.target_port)
    arrives = isinstance(leg.target, _Terminal) and leg.target.port in flanks
    elbow = (start[0], end[1]) if arrives else (end[0], start[1])
    return [frame.outward(own) for own in (start, elbow, end)]
