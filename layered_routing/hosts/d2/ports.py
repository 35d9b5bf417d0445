"""Ports for the cells of D2's grids, and for its tables, where an edge's place has a meaning.

An edge of a column meets that row. One of the whole table meets the top, the bottom or the
heading, where it cannot be taken for a column's.
"""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterator, Mapping
from dataclasses import replace
from math import atan2, ceil
from statistics import fmean
from typing import NamedTuple

from ...geometry import Box, Frame
from ...model.bus import SOURCE, TARGET
from ...model.graph import Cluster, Edge, Node, Port
from ...model.outline import box_of
from .connections import Connection
from .flags import Flags
from .shapes import SCALE, Shape
from .spacing import Berth, growth_for, leeway, spaced

# A row has room for this many arrowheads on each side.
_MOST_AT_A_HEADING = 2
# A table grows by this factor at most, to part its lines for their end labels.
_MOST_GROWTH = 3


class _Place(NamedTuple):
    """The stretch of a node's side from `start` to `end`, relative to its corner."""

    node: Hashable
    side: str
    start: float
    end: float


_End = tuple[Connection, int]
"""With its role."""


def with_ports(
    edges: Mapping[Connection, Edge],
    nodes: dict[Hashable, Node],
    placed: Mapping[Hashable, Node | Cluster],
    flags: Flags,
    growing: Container[Hashable] = (),
) -> list[Edge]:
    """The edges with their ports, which are added to the `nodes`. They face the other end.

    The `growing` nodes become as large as their ports need.
    """
    # For each place, the boxes to which each of its ports leads.
    wanted: dict[_Place, dict[Hashable, list[Box]]] = defaultdict(lambda: defaultdict(list))
    ends: dict[Hashable, _End] = {}
    places = _places(edges, nodes, placed, flags)
    ported = []
    for connection, edge in edges.items():
        ports = {}
        for role, other in ((SOURCE, edge.target), (TARGET, edge.source)):
            if place := places.get((connection, role)):
                ports[role] = place, role, _kind(connection, edge, role, flags)
                wanted[place][ports[role]].append(box_of(placed[other]))
                ends[ports[role]] = connection, role
        ported.append(replace(edge, source_port=ports.get(SOURCE), target_port=ports.get(TARGET)))
    _relieve_headings(wanted, nodes, placed)
    sides: dict[Hashable, dict[str, dict[Hashable, Berth]]] = defaultdict(lambda: defaultdict(dict))
    for place, users in sorted(wanted.items(), key=lambda entry: entry[0].start):
        here = box_of(placed[place.node])
        in_order = sorted(users, key=lambda name: _bearing(here, users[name], place.side))
        berths = _side_by_side(place, [ends[name] for name in in_order])
        sides[place.node][place.side].update(zip(in_order, berths))
    for name, own in sides.items():
        nodes[name] = _with_sides(nodes[name], own, _MOST_GROWTH if name in growing else 1)
    return ported


def _places(
    edges: Mapping[Connection, Edge],
    nodes: Mapping[Hashable, Node],
    placed: Mapping[Hashable, Node | Cluster],
    flags: Flags,
) -> dict[_End, _Place]:
    """Those of all ends that are not free."""
    found: dict[_End, _Place] = {}
    leading_away: dict[tuple[Hashable, str], set[float]] = defaultdict(set)
    for connection, edge in edges.items():
        names = edge.source, edge.target
        for role, other in ((SOURCE, TARGET), (TARGET, SOURCE)):
            if node := nodes.get(names[role]):
                here, there = box_of(placed[names[role]]), box_of(placed[names[other]])
                if place := _place(connection, role, node, here, there, flags):
                    found[connection, role] = place
                    if edge.source != edge.target:
                        leading_away[place.node, place.side].add(place.start)
    # A table's key to itself takes the side on which it passes fewer lines.
    for connection, edge in edges.items():
        ends = (connection, SOURCE), (connection, TARGET)
        own = [found[end] for end in ends if end in found and found[end].side == "right"]
        if edge.source == edge.target and len(own) == 2 and not connection.has_end_label:
            first, last = sorted(place.start for place in own)
            left, right = (
                sum(first <= start <= last for start in leading_away[edge.source, side])
                for side in ("left", "right")
            )
            if left < right:
                found.update((end, found[end]._replace(side="left")) for end in ends)
    return found


def _kind(connection: Connection, edge: Edge, role: int, flags: Flags) -> Hashable:
    """Ends of one kind share a port, as on a bus."""
    is_loop = edge.source == edge.target
    if not flags.buses or (is_loop and connection.rows[role] is None):
        return connection.index
    return edge.marks, edge.arrows


def _place(
    connection: Connection, role: int, node: Node, here: Box, there: Box, flags: Flags
) -> _Place | None:
    """Where an end belongs on a node that lies `here`, if it is not free."""
    shape, row = connection.ends[role], connection.rows[role]
    if shape.name != node.id:
        return _in_line_with(shape, node, _facing(here, there, flags.direction))
    if shape.kind != "sql_table":
        return None
    if here == there and connection.rows == (None, None):
        return _Place(node.id, "top", 0, node.width)
    if here != there and row is None and not Frame(shape.flow).transposed:
        return _Place(node.id, _facing(here, there, shape.flow), 0, node.width)
    if here == there and connection.has_end_label:
        # On this side the labels lie outside the loop.
        source, target = (-1 if each is None else each for each in connection.rows)
        left = source > target
    elif here.left < there.right and there.left < here.right:
        left = abs(here.left - there.left) + 1 < abs(here.right - there.right)
    else:
        left = there.left < here.left
    height = node.height / (len(shape.columns) + 1)
    top = 0 if row is None else (row + 1) * height
    return _Place(node.id, "left" if left else "right", top, top + height)


def _facing(here: Box, there: Box, direction: str) -> str:
    frame = Frame(direction)
    ahead = frame.inward(there.center)[1] > frame.inward(here.center)[1]
    return frame.side_outward("bottom" if ahead else "top")


def _in_line_with(cell: Shape, node: Node, side: str) -> _Place:
    """From there, the route to a cell of a sealed shape can run straight."""
    holder = next(around for around in cell.lineage() if around.name == node.id)
    axis = _axis(side)
    at = (cell.box.center[axis] - holder.body[axis]) / SCALE
    return _Place(node.id, side, at, at)


def _relieve_headings(
    wanted: dict[_Place, dict[Hashable, list[Box]]],
    nodes: Mapping[Hashable, Node],
    placed: Mapping[Hashable, Node | Cluster],
) -> None:
    """Move the ports that a heading has no room for to the top or the bottom of its table."""
    for place, users in list(wanted.items()):
        if place.side in ("left", "right") and place.start == 0 < place.end:
            level = placed[place.node].y + place.end / 2
            offsets = {port: _middle(boxes, 1) - level for port, boxes in users.items()}
            for port in sorted(users, key=lambda port: abs(offsets[port]))[_MOST_AT_A_HEADING:]:
                side = "top" if offsets[port] < 0 else "bottom"
                wanted[_Place(place.node, side, 0, nodes[place.node].width)][port] = users.pop(port)


def _bearing(here: Box, others: list[Box], side: str) -> float:
    """The angle at which a port's other ends are seen. In that order, the lines need not cross."""
    axis = _axis(side)
    along, outward = (_middle(others, k) - here.center[k] for k in (axis, 1 - axis))
    return atan2(along, abs(outward))


def _side_by_side(place: _Place, ends: list[_End]) -> Iterator[Berth]:
    """The ports of one place, each of which would like an equal part of it."""
    length, axis = place.end - place.start, _axis(place.side)
    for k, (connection, role) in enumerate(ends):
        before, after = connection.reach(role, axis)
        if (place.side in ("right", "top")) != (role == SOURCE):
            before, after = after, before
        wish = place.start + length * (k + 0.5) / len(ends)
        yield Berth(place.start, wish, place.end, before / SCALE, after / SCALE)


def _with_sides(node: Node, sides: Mapping[str, Mapping[Hashable, Berth]], most: float) -> Node:
    """With these ports. It grows for them, by the factor `most` at most."""
    size = [node.width, node.height]
    for side, berths in sides.items():
        axis, factor = _axis(side), min(growth_for([*berths.values()]), most)
        if factor > 1:
            size[axis] = max(size[axis], ceil(factor * (node.width, node.height)[axis]))
    ports = list(node.ports)
    for side, berths in sides.items():
        axis = _axis(side)
        factor = size[axis] / (node.width, node.height)[axis]
        scaled = [berth.scaled(factor) for berth in berths.values()]
        places = spaced(scaled)
        level = 0 if side in ("left", "top") else size[1 - axis]
        for k, (name, at) in enumerate(zip(berths, places)):
            reach, play = leeway(k, scaled, places)
            if axis:
                ports.append(Port(name, level, at - reach, 0, 2 * reach, side=side))
            else:
                ports.append(Port(name, at - reach, level, 2 * reach, 0, side=side, play=play))
    return replace(node, width=size[0], height=size[1], ports=tuple(ports))


def _axis(side: str) -> int:
    """The axis along which a side runs."""
    return 1 if side in ("left", "right") else 0


def _middle(boxes: list[Box], axis: int) -> float:
    return fmean(box.center[axis] for box in boxes)
