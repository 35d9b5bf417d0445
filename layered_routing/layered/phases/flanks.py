"""Lets an edge with a free end use the left or right side of its node, where that saves a bend.

The step in the channel then becomes a corner beside the node. It is taken only if the edge runs
straight on from there and crosses nothing that it did not cross before.

Needs the blocks. Leaves those ports as pins beside their vertex, and a `level` in every such pin.
"""

from itertools import pairwise
from math import inf

from ...model.anchors import usable
from ...model.outline import is_diamond
from ...model.style import CLEARANCE
from ..constraints import LEFT, RIGHT, Constraint, Variable, in_line, isolate, require, separate
from ..distances import breadth, distances, fitted, shaft
from ..layout import DOWN, UP, Flank, Layout, Pin, Stretch, Vertex
from .crowding import flank_has_room, flank_pins, is_movable
from .straightening import join, line_up

# An edge that leads this far beyond the corridor is not worth trying.
_OUT_OF_REACH = 120


def use_flanks(layout: Layout) -> None:
    if layout.options.sides != "all":
        return
    sides = [
        (vertex, way, own)
        for vertex in layout.vertices.values()
        for way, own in vertex.sides.items()
        if any(side.pins for side in own)
    ]
    # An edge saves one bend at either end, so it goes to the end that is more crowded.
    sides.sort(key=lambda s: (not is_diamond(s[0].node), -sum(len(x.pins) for x in s[2]), -s[1]))
    for vertex, way, own in sides:
        for out in (out for out in (LEFT, RIGHT) if out not in vertex.busy):
            side = own[0 if out == LEFT else -1]
            moved = False
            while side.pins and _move(vertex, side, way, out, layout):
                moved = True
            if moved and side.pins:
                _respread(side, vertex, layout)
                for pin in (pin for pin in side.pins if is_movable(pin)):
                    line_up(*(pin, pin.linked(way)[0])[::way])
    for vertex in layout.vertices.values():
        for out in (out for out in (LEFT, RIGHT) if out not in vertex.busy):
            _set_levels(vertex, out)


def _move(vertex: Vertex, side: Stretch, way: int, out: int, layout: Layout) -> bool:
    """Move the outermost port of a side to the flank, in line with the pin that it leads to."""
    port = side.pins[0 if out == LEFT else -1]
    if port.block or not is_movable(port) or (side.fixed and not is_diamond(vertex.node)):
        return False
    if not flank_has_room(vertex, out, port, one=is_diamond(vertex.node)):
        return False
    (other,) = port.linked(way)
    corridor = vertex.corridors[out]
    if out * (other.x - vertex.x) <= 0 or corridor.closed:
        return False

    beyond = out * (other.x - (corridor.high if out == RIGHT else corridor.low))
    if beyond > _OUT_OF_REACH:
        return False

    # Outward from the vertex, it must pass the pins whose segments it crossed, and no others.
    outward = corridor.pins[::out]
    passed = 0
    for k, pin in enumerate(outward):
        onward = [out * (each.x - other.x) for each in pin.linked(way)]
        if onward and max(onward) < 0 and not pin.flank:
            passed = k + 1
    if any(pin.flank and pin.flank.vertex is not vertex for pin in outward[:passed]):
        return False
    for pin in outward[:passed]:
        if any(out * (each.x - other.x) >= 0 for each in pin.linked(way)):
            return False
    # It can lie on either side of the pins that leave this flank the other way.
    places = [passed]
    while places[-1] < len(outward) and not outward[places[-1]].linked(way):
        flank = outward[places[-1]].flank
        if not flank or flank.vertex is not vertex:
            break
        places.append(places[-1] + 1)
    places.sort(
        key=lambda k: sum((out * (p.x - other.x) < 0) != (i < k) for i, p in enumerate(outward))
    )

    for place in places:
        wanted = _room_beside(vertex, port, other, out, outward[:place], outward[place:], layout)
        if require(wanted):
            break
    else:
        return False

    isolate(port)
    port.x, port.wish, port.low, port.high = other.x, other.wish, -inf, inf
    # The constraints were tried on the pin that it lines up with, and stay true there.
    require(in_line(port, other))
    side.pins.remove(port)
    corridor.pins.insert(place if out == RIGHT else len(outward) - place, port)
    port.stretch, port.level, port.flank = corridor, None, Flank(vertex, out, 0, 0)
    join(port, other)
    return True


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
    corridor, margin = vertex.corridors[out], layout.options.lane_margin
    outward: list[Constraint] = [(vertex, other, vertex.box.width / 2 + shaft(port, layout))]
    if inner:
        outward.append((inner[-1], other, layout.pitch))
    if outer:
        outward.append((other, outer[0], layout.pitch))
    elif body := corridor.right if out == RIGHT else corridor.left:
        outward.append((other, body, margin + out * (body.x - body.reach(-out))))
    elif layout.limits:
        (wall := Variable(layout.limits[1 + out])).hold()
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


def _set_levels(vertex: Vertex, out: int) -> None:
    """Edges that turn up lie above those that turn down, and each nests in those further out."""
    outward = list(flank_pins(vertex, out))[::out]
    if not outward:
        return
    pins = [pin for pin in outward if pin.linked(UP)]
    pins += [pin for pin in reversed(outward) if pin.linked(DOWN)]
    low, high = usable(vertex.node, vertex.box.top, vertex.box.bottom)
    pitch = (high - low) / (len(pins) + 1)
    gaps = [
        max((breadth(a.arrow) + breadth(b.arrow)) / 2, pitch, CLEARANCE) for a, b in pairwise(pins)
    ]
    y = (low + high - sum(gaps)) / 2
    for pin, gap in zip(pins, [0, *gaps]):
        pin.level = y = y + gap
