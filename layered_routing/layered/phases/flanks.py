"""Lets an edge with a free end use the left or right side of its node, where that saves a bend.

The step in the channel then becomes a corner beside the node. It is taken only if the edge runs
straight on from there and crosses nothing that it did not cross before.

Needs the blocks. Leaves those ports as pins beside their vertex, and a `level` in every such pin.
"""

from itertools import pairwise

from ...model.anchors import usable
from ...model.outline import is_diamond
from ...model.style import CLEARANCE
from ..constraints import LEFT, RIGHT, Constraint, Variable, in_line, isolate, require, separate
from ..distances import breadth, distances, fitted, shaft
from ..layout import DOWN, UP, Flank, Layout, Stretch, Vertex
from .crowding import flank_has_room, flank_pins, is_movable
from .straightening import join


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
                _respread(side, layout)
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
    nearest = vertex.side(out) + out * shaft(port, layout)
    farthest = corridor.high if out == RIGHT else corridor.low
    farthest -= out * layout.options.lane_margin
    if out * (other.x - vertex.x) <= 0 or out * (farthest - nearest) < 0 or corridor.closed:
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

    corner = Variable(other.x)
    corner.low, corner.high = sorted((nearest, farthest))
    for place in places:
        corner.x = min(max(other.x, corner.low), corner.high)
        inner, outer = outward[place - 1 : place] if place else [], outward[place : place + 1]
        wanted: list[Constraint] = in_line(corner, other)
        for near, far in [*((pin, corner) for pin in inner), *((corner, pin) for pin in outer)]:
            wanted.append((near, far, layout.pitch) if out == RIGHT else (far, near, layout.pitch))
        if require(wanted):
            break
    else:
        return False

    # The port takes the place of the stand-in.
    isolate(corner)
    isolate(port)
    port.x, port.wish, port.low, port.high = corner.x, other.wish, corner.low, corner.high
    for a, b, gap in wanted:
        separate(port if a is corner else a, port if b is corner else b, gap)
    side.pins.remove(port)
    corridor.pins.insert(place if out == RIGHT else len(outward) - place, port)
    port.stretch, port.level, port.flank = corridor, None, Flank(vertex, out, 0, 0)
    join(port, other)
    return True


def _respread(side: Stretch, layout: Layout) -> None:
    """The ports that stay have the side to themselves."""
    gaps = fitted(distances(side, layout), side.high - side.low)
    for pin, wish in zip(side.pins, side.spread(0)):
        pin.wish = wish
        pin.low, pin.high = min(side.low + gaps[0], pin.x), max(side.high - gaps[-1], pin.x)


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
