"""Relieves sides that have more ports than room: by the flanks first, and then by growing the node.

A diamond's side is full with one edge, so that its branches leave by its tips.

Needs ordered pins. Leaves some free ports as pins beside their vertex, and some vertices wider.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import ceil

from ...model.anchors import usable
from ...model.outline import is_diamond
from ...model.style import CLEARANCE
from ..constraints import LEFT, RIGHT
from ..distances import distances, flank_length, share
from ..layout import DOWN, UP, Flank, Layout, Pin, Stretch, Vertex
from .ports import fix_in_middle

# A corridor narrower than this takes no edge from a flank, unless it can be opened.
_LEAST_CORRIDOR = 20
# With buses a node grows by this much before branches must wind round to its flanks.
_GROWTH = 100


def relieve_crowding(layout: Layout) -> None:
    if layout.settings.sides != "all" and not layout.aligning:
        return
    grown = set()
    for vertex in layout.vertices.values():
        sides = [(way, side) for way, parts in vertex.sides.items() for side in parts if side.pins]
        diamond = is_diamond(vertex.node)
        spare = _GROWTH if layout.settings.buses and can_grow(vertex, layout) else 0
        for way, side in sorted(sides, key=lambda entry: -entry[0]):
            while len(side.pins) > 1 and (diamond or _missing(side, layout, 0) > spare):
                if not _move_to_flank(vertex, side, way, layout, one=diamond):
                    break
            if diamond and len(side.pins) == 1 and not side.fixed:
                fix_in_middle(side, vertex, 0)
        if any(_missing(side, layout, 0) > 0 for _, side in sides) and can_grow(vertex, layout):
            _grow(vertex, max(_missing(side, layout, 1) for _, side in sides))
            grown.add(vertex.row)
        for _, side in sides:
            for pin, wish in zip(side.pins, side.spread(0)):
                pin.wish = wish
    for row in grown:
        row.measure()


def can_grow(vertex: Vertex, layout: Layout) -> bool:
    return vertex.node.grows and layout.aligning and not (vertex.ports or vertex.labels)


def flank_is_open(vertex: Vertex, way: int, layout: Layout) -> bool:
    corridor = vertex.corridors[way]
    width = corridor.high - corridor.low - CLEARANCE * len(corridor.pins)
    usable = layout.settings.sides == "all" and way not in vertex.busy
    return usable and (layout.aligning or width >= _LEAST_CORRIDOR)


def flank_pins(vertex: Vertex, way: int) -> Iterator[Pin]:
    return (pin for pin in vertex.corridors[way].pins if pin.flank and pin.flank.vertex is vertex)


def flank_lines(pins: Iterable[Pin]) -> list[list[Pin]]:
    """The pins by the line on which they leave their flank."""
    lines = defaultdict(list)
    for pin in pins:
        port = pin.flank.port if pin.flank else None
        lines[port or pin].append(pin)
    return [*lines.values()]


def flank_has_room(vertex: Vertex, way: int, pin: Pin, *, one: bool) -> bool:
    present = [line[0] for line in flank_lines(flank_pins(vertex, way))]
    return not present or (not one and sum(map(share, (pin, *present))) <= flank_length(vertex))


def is_movable(pin: Pin) -> bool:
    """Whether a free port has one plain edge, which may as well leave by a flank."""
    links = pin.links[0] + pin.links[1]
    return len(links) == 1 and links[0].stretch.row is not pin.stretch.row and pin.reach == (0, 0)


def _missing(side: Stretch, layout: Layout, standard: int) -> float:
    """How much longer a side would have to be for the least distances (0) or the fair ones (1)."""
    if len(side.pins) < 2:
        return 0
    return sum(each[standard] for each in distances(side, layout)) - (side.high - side.low)


def _move_to_flank(vertex: Vertex, side: Stretch, way: int, layout: Layout, *, one: bool) -> bool:
    """Move the outermost port whose edge heads furthest out."""
    options = []
    for out, pin in ((LEFT, side.pins[0]), (RIGHT, side.pins[-1])):
        outermost = side is vertex.sides[way][0 if out == LEFT else -1]
        free = outermost and is_movable(pin) and flank_is_open(vertex, out, layout)
        if free and flank_has_room(vertex, out, pin, one=one):
            options.append((out * (pin.linked(way)[0].wish - vertex.x), out, pin))
    if not options:
        return False
    outward, out, pin = max(options, key=lambda option: option[0])
    if one and outward <= 0:
        return False
    corridor = vertex.corridors[out]
    side.pins.remove(pin)
    corridor.pins.insert(0 if out == RIGHT else len(corridor.pins), pin)
    pin.stretch, pin.level, pin.flank = corridor, None, Flank(vertex, out, 0, 0)
    pin.wish = corridor.clamp(pin.linked(way)[0].wish)
    return True


def _grow(vertex: Vertex, missing: float) -> None:
    low, high = usable(vertex.node, 0, 1)
    half = ceil(missing / (high - low) / 2)
    vertex.box, vertex.solid, vertex.extent = (
        box._replace(left=box.left - half, right=box.right + half)
        for box in (vertex.box, vertex.solid, vertex.extent)
    )
    for way in (UP, DOWN):
        for side in vertex.sides.get(way, ()):
            if not side.fixed:
                side.low, side.high = usable(vertex.node, vertex.box.left, vertex.box.right)
