"""Lets an edge with a free end use the left or right side of its node, where that saves a bend.

The step in the channel then becomes a corner beside the node. It is taken only if the edge runs
straight on from there and crosses nothing that it did not cross before. In the same way a branch
may *tap* a trunk that passes its node.

Needs the blocks. Leaves those ports as pins beside their vertex, and a `level` in every such pin.
"""

from collections import defaultdict
from collections.abc import Hashable
from itertools import accumulate, pairwise
from math import inf

from ...buses.ends import SOURCE, TARGET, at_port, node_at, port_at, with_port
from ...model.anchors import usable
from ...model.bus import JOINED
from ...model.outline import is_diamond
from ..constraints import LEFT, RIGHT, Constraint, Variable, in_line, isolate, require, separate
from ..distances import distances, fitted, shaft, share, thickening
from ..layout import UP, Chain, Flank, Layout, Pin, Stretch, Vertex
from .crowding import flank_has_room, flank_lines, flank_pins, is_movable
from .straightening import join, line_up

# An edge that leads this far beyond the corridor is not worth trying.
_OUT_OF_REACH = 120


def use_flanks(layout: Layout) -> None:
    if layout.settings.sides != "all":
        return
    sides = [
        (vertex, way, own)
        for vertex in layout.vertices.values()
        for way, own in vertex.sides.items()
        if any(side.pins for side in own)
    ]
    # An edge saves one bend at either end, so it goes to the end that is more crowded.
    sides.sort(key=lambda s: (not is_diamond(s[0].node), -_load(s[2], s[1]), -s[1]))
    taps: dict[Pin, Pin] = {}
    joined, alike = _joined_ports(layout), _sibling_ends(layout)
    for vertex, way, own in sides:
        for out in (out for out in (LEFT, RIGHT) if out not in vertex.busy):
            side, outermost = own[0 if out == LEFT else -1], 0 if out == LEFT else -1
            count = len(side.pins)
            while side.pins and (port := side.pins[outermost]) not in alike:
                if not _move_port(vertex, port, way, out, layout, taps):
                    break
                if side.pins:
                    _respread(side, vertex, layout)
            if side.pins and (port := side.pins[outermost]) in joined:
                _comb(vertex, port, joined[port], way, out, layout)
            if 0 < len(side.pins) < count:
                for pin in filter(is_movable, side.pins):
                    line_up(*(pin, pin.linked(way)[0])[::way])
    for chain in layout.chains if joined else ():
        if chain.trunk and chain.hub is not None:
            name = port_at(chain.trunk.edge, chain.hub)
            chain.edge = layout.edges[chain.index] = at_port(chain.edge, chain.hub, name)
    if taps:
        for chain in layout.chains:
            chain.visits = [(taps.get(pin, pin), way) for pin, way in chain.visits]
    for vertex in layout.vertices.values():
        for out in (out for out in (LEFT, RIGHT) if out not in vertex.busy):
            _set_levels(vertex, out, vertex.node.id in layout.graph.divided)
    if layout.aligning:
        _centre_lone_ports(layout, [own[0] for _, _, own in sides if len(own) == 1])


def _centre_lone_ports(layout: Layout, whole_sides: list[Stretch]) -> None:
    """A line that has a side or a fixed port to itself meets its middle, if the nodes give way."""
    for side in whole_sides:
        if side.left and len(side.pins) == 1 and side.pins[0].block and not side.fixed:
            require(in_line(side.left, side.pins[0]))
    for side in (side for row in layout.rows for side in row.sides if side.fixed):
        if (vertex := side.left) and len(side.pins) == 1:
            middle = (side.low + side.high) / 2 - side.shift
            require(in_line(vertex, side.pins[0], middle - vertex.origin))


def _sibling_ends(layout: Layout) -> set[Pin]:
    """The ends at children that have a sibling in their layer, and no other edge on that side.

    They keep to that side, so that all siblings are entered alike.
    """
    if not (layout.aligning and layout.settings.buses):
        return set()
    families: dict[Hashable, dict[Vertex, Pin]] = defaultdict(dict)
    for chain in layout.chains:
        parent, child = map(layout.vertices.get, (chain.edge.source, chain.edge.target))
        if parent and child and parent.row.index < child.row.index:
            families[parent, child.row][child] = chain.end(TARGET)[0]
    ends = (pin for family in families.values() if len(family) > 1 for pin in family.values())
    return {pin for pin in ends if len(pin.stretch.pins) == 1}


def _load(sides: list[Stretch], way: int) -> int:
    return sum(len(pin.linked(way)) for side in sides for pin in side.pins)


def _move_port(
    vertex: Vertex, port: Pin, way: int, out: int, layout: Layout, taps: dict[Pin, Pin]
) -> bool:
    side, diamond = port.stretch, is_diamond(vertex.node)
    centred = side.fixed and not (diamond or layout.settings.buses)
    if port.block or centred or not is_movable(port):
        return False
    if not flank_has_room(vertex, out, port, one=diamond):
        return False
    other, corridor = port.linked(way)[0], vertex.corridors[out]
    in_line_with = (pin for pin in other.block or () if other in pin.linked(way))
    if trunk := next(in_line_with, None):
        moved = trunk.stretch is corridor and _tap(vertex, port, trunk, way, out, layout, taps)
    else:
        # The branches along one track all leave it alike.
        alone = len(other.linked(-way)) == 1 or not layout.settings.buses
        moved = alone and _put_beside(vertex, port, other, way, out, layout)
    if moved:
        side.pins.remove(port)
    return moved


def _tap(
    vertex: Vertex, port: Pin, trunk: Pin, way: int, out: int, layout: Layout, taps: dict[Pin, Pin]
) -> bool:
    """Let the only branch on its side of a trunk leave it where that passes the vertex."""
    other, outward = port.linked(way)[0], vertex.corridors[out].pins[::out]
    at = outward.index(trunk)
    branches = sum(out * (other.x - pin.x) > 0 for pin in other.linked(-way))
    if trunk.flank or branches > 1 or at not in _places(vertex, outward[:at], other, way, out):
        return False
    room = _room_beside(vertex, port, trunk, out, outward[:at], outward[at + 1 :], layout)
    if port.tap_length:
        left, right = (vertex, trunk) if out == RIGHT else (trunk, vertex)
        room.append((left, right, vertex.box.width / 2 + port.tap_length))
    if not require(room):
        return False
    isolate(port)
    other.linked(-way).remove(port)
    trunk.flank, trunk.arrow = Flank(vertex, out, 0, 0), port.arrow
    taps[port] = trunk
    return True


def _joined_ports(layout: Layout) -> dict[Pin, list[Chain]]:
    """With buses off, the ports where edges were joined only for lack of room."""
    found = defaultdict(list)
    if not layout.settings.buses:
        for chain in layout.chains:
            for role in (SOURCE, TARGET):
                if (node_at(chain.edge, role), port_at(chain.edge, role)) in layout.graph.joined:
                    found[chain.end(role)[0]].append(chain)
    return found


def _comb(
    vertex: Vertex, port: Pin, chains: list[Chain], way: int, out: int, layout: Layout
) -> None:
    """Let the outer edges of a joined port leave by the flank, on one line from a new port."""
    if not flank_has_room(vertex, out, port, one=is_diamond(vertex.node)):
        return
    role = TARGET if any(chain.visits[-1][0] is port for chain in chains) else SOURCE
    node, name = with_port(vertex.node, JOINED)
    through = defaultdict(list)
    for chain in chains:
        through[chain.beside_end(role)[0]].append(chain)
    for other in sorted(port.linked(way), key=lambda pin: -out * pin.x)[:-1]:
        pin = Pin(port.stretch, other.x)
        pin.arrow, pin.stub, pin.stroke = port.arrow, port.stub, port.stroke
        pin.stem = port.stem
        straight = port.block and other.block is port.block
        if straight or not _put_beside(vertex, pin, other, way, out, layout, name):
            break
        vertex.node = node
        port.linked(way).remove(other)
        pin.linked(way).append(other)
        back = other.linked(-way)
        back[back.index(port)] = pin
        for chain in through[other]:
            chain.set_end(role, (pin, chain.end(role)[1]))
            chain.edge = layout.edges[chain.index] = at_port(chain.edge, role, name)


def _put_beside(
    vertex: Vertex, pin: Pin, other: Pin, way: int, out: int, layout: Layout, port: Hashable = None
) -> bool:
    """Put a pin into the corridor beside its vertex, in line with the `other` that it leads to."""
    corridor = vertex.corridors[out]
    beyond = out * (other.x - (corridor.high if out == RIGHT else corridor.low))
    if out * (other.x - vertex.x) <= 0 or corridor.closed or beyond > _OUT_OF_REACH:
        return False
    outward = corridor.pins[::out]
    for place in _places(vertex, outward, other, way, out):
        if require(_room_beside(vertex, pin, other, out, outward[:place], outward[place:], layout)):
            break
    else:
        return False
    isolate(pin)
    pin.x, pin.wish, pin.low, pin.high = other.x, other.wish, -inf, inf
    require(in_line(pin, other))
    join(pin, other)
    corridor.pins.insert(place if out == RIGHT else len(outward) - place, pin)
    pin.stretch, pin.level, pin.flank = corridor, None, Flank(vertex, out, 0, 0, port)
    return True


def _places(vertex: Vertex, outward: list[Pin], other: Pin, way: int, out: int) -> list[int]:
    """Where among the pins beside a vertex an edge to `other` adds no crossing; the best first."""

    def is_own(pin: Pin) -> bool:
        return bool(pin.flank and pin.flank.vertex is vertex)

    # It must pass the pins whose segments it crossed, and no others.
    inside = [[out * (each.x - other.x) < 0 for each in pin.linked(way)] for pin in outward]
    crossed = (k for k, pin in enumerate(outward) if inside[k] and all(inside[k]) and not pin.flank)
    passed = max(crossed, default=-1) + 1
    if not all(all(own) and (is_own(p) or not p.flank) for p, own in zip(outward[:passed], inside)):
        return []
    if any(pin.reach != (0, 0) for pin in outward[:passed]):
        return []  # it would cross a label
    # It can lie on either side of the pins that leave this flank the other way.
    places = [passed]
    while places[-1] < len(outward) and not inside[places[-1]] and is_own(outward[places[-1]]):
        places.append(places[-1] + 1)
    natural = sum(out * (pin.x - other.x) < 0 for pin in outward)
    return sorted(places, key=lambda place: abs(place - natural))[:2]


def _room_beside(
    vertex: Vertex,
    port: Pin,
    other: Pin,
    out: int,
    inner: list[Pin],
    outer: list[Pin],
    layout: Layout,
) -> list[Constraint]:
    """What it takes for `other` to lie in line with a place between the pins beside a vertex."""
    corridor, margin = vertex.corridors[out], layout.settings.line_margin
    outward: list[Constraint] = [(vertex, other, vertex.box.width / 2 + shaft(port, layout))]
    if crossed := next((pin for pin in inner if pin.links[0] and pin.links[1]), None):
        # No line crosses an arrowhead, or the stub that it needs.
        outward.append((vertex, crossed, vertex.box.width / 2 + shaft(port, layout)))
    if inner:
        label = inner[-1].reach_toward(out)
        outward.append((inner[-1], other, layout.pitch + label + thickening(inner[-1], other)))
    if outer:
        label = outer[0].reach_toward(-out)
        outward.append((other, outer[0], layout.pitch + label + thickening(other, outer[0])))
    elif body := corridor.right if out == RIGHT else corridor.left:
        outward.append((other, body, margin + out * (body.x - body.reach(-out))))
    elif layout.limits:
        (wall := Variable(layout.limits.left if out == LEFT else layout.limits.right)).hold()
        outward.append((other, wall, margin))
    return outward if out == RIGHT else [(b, a, gap) for a, b, gap in outward]


def _respread(side: Stretch, vertex: Vertex, layout: Layout) -> None:
    """The ports that stay have the side to themselves."""
    gaps = fitted(distances(side, layout), side.high - side.low)
    centre = vertex.origin + side.shift
    low, high = side.low + gaps[0] - centre, side.high - gaps[-1] - centre
    for pin, wish in zip(side.pins, side.spread(0)):
        pin.wish, pin.low, pin.high = wish, -inf, inf
    first, last = side.pins[0], side.pins[-1]
    separate(vertex, first, min(low, first.x - vertex.x))
    separate(last, vertex, min(-high, vertex.x - last.x))


def _set_levels(vertex: Vertex, out: int, divided: bool) -> None:
    """Edges that turn up lie above those that turn down, and each nests in those further out."""
    outward = list(flank_pins(vertex, out))[::out]
    if not outward:
        return
    pins = [pin for pin in outward if pin.linked(UP)]
    pins += [pin for pin in reversed(outward) if not pin.linked(UP)]
    lines = flank_lines(pins)
    low, high = usable(vertex.node, vertex.box.top, vertex.box.bottom)
    if divided and len(lines) % 2 and sum(share(line[0]) for line in lines) < (high - low) / 2:
        # The middle line would continue the divider, so they take the half that it heads for.
        if lines[len(lines) // 2][0].linked(UP):
            high = vertex.box.center[1]
        else:
            low = vertex.box.center[1]
    even = (high - low) / (len(lines) + 1)
    gaps = [max((share(a[0]) + share(b[0])) / 2, even) for a, b in pairwise(lines)]
    for line, y in zip(lines, accumulate(gaps, initial=(low + high - sum(gaps)) / 2)):
        for pin in line:
            pin.level = y
