"""From ``node:field:compass`` to a port of the routing stage."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ...geometry import Box, Frame, Point, spanning
from ...geometry.frame import NORMALS, OPPOSITE
from ...model.graph import SIDES, Node, Port
from ...model.outline import box_of, is_rectangle, on_outline, polygon
from ...model.style import PITCH
from .fields import Field, fields_of, heading_of, is_record, port_names
from .layout import Item
from .shapes import can_scale
from .tables import Line, guards, places

_SIDE_AT = {"n": "top", "s": "bottom", "w": "left", "e": "right"}
_COMPASS_OF = {side: compass for compass, side in _SIDE_AT.items()}
_COMPASS = {*_SIDE_AT, "nw", "ne", "sw", "se", "c", "_"}
# An edge keeps this far from the corners of a field or a box, so that it clearly belongs there.
_INSET = 6
# Of a rounded record that is large enough.
_CORNER_RADIUS = 12
# An end that is not clipped stops this short of the centre, so that it touches no other.
_SHORT = 0.3
# The same at an invisible point, where the author means two edges to read as one line.
_SEAMLESS = 0.05
# How far from the middle of a side the corner of a round shape lies, as a share of the side.
_ROUND_CORNER = 0.35


class DotEnd(NamedTuple):
    """One end of an edge."""

    which: str
    """Either "tail" or "head"."""
    written: str
    """Its `tailport` or `headport`."""
    group: str
    """Ends of one group share a port, as with `samehead`."""
    clipped: bool
    tip: Point | None
    """Where dot's own spline ends."""
    wishes: Sequence[str]
    """The sides in the routing frame, those first that suit the edge."""
    loop: bool
    look: Hashable = None
    """Only ends with the same look may share a line at the middle of a side."""
    bus: Hashable = None
    """Only ends that agree in this may share a line at a heading. None leaves the end free."""
    toward: float = 0
    """Where the node at the other end lies across the flow, as seen from this one."""


class Ports:
    """The ports of one node, made as its edges ask for them."""

    def __init__(self, item: Item, node: Node, frame: Frame, ours: bool) -> None:
        """If the positions are `ours` to choose, there is room for a point to grow."""
        self._item, self._node, self._frame, self._ours = item, node, frame, ours
        self._box = box_of(node)
        self._made: dict[tuple[str, str], Port] = {}
        self.guards: list[Port] = []
        """Ports that no edge uses. They keep the free ends away."""

    def meet(self, ends: Sequence[DotEnd]) -> list[Port | None]:
        """The port of each end, or None if the stage is free to choose where it lies."""
        ends = list(ends)
        central = [k for k, end in enumerate(ends) if self._is_central(end)]
        for k, end in zip(central, self._parted([ends[k] for k in central])):
            ends[k] = end
        if self._must_grow(ends):
            return [None for _ in ends]
        of_whole = self._add_for_whole_table(ends)
        keys = [of_whole.get(k) or self._add(end) for k, end in enumerate(ends)]
        named = self._named()
        return [named[key] if key else None for key in keys]

    def _must_grow(self, ends: Sequence[DotEnd]) -> bool:
        """Whether a point has too few sides for its ends, which are then left to the stage."""
        if not (self._item["shape"] == "point" and self._ours and can_scale(self._item)):
            return False
        kinds = {(end.which, end.look, end.written) for end in ends if not end.loop}
        # A loop that shared a side would seem to branch off the edge there.
        return len(kinds) + sum(end.loop for end in ends) > len(SIDES)

    def _add_for_whole_table(self, ends: list[DotEnd]) -> dict[int, tuple[str, str]]:
        """An edge of a whole table keeps off its rows, since there it would seem to name one."""
        whole = [k for k, end in enumerate(ends) if self._names_no_field(end)]
        if not (whole and self._declared and (heading := heading_of(self._fields))):
            return {}
        rows = self._box._replace(top=heading.box.bottom).moved(-self._box.left, -self._box.top)
        self.guards = guards(rows)
        if self._frame.transposed or any(self._wishes(ends[k])[0] == "bottom" for k in whole):
            # The bottom is the whole table's, so the last row must use its sides too.
            bottom = self._frame.side_inward("bottom")
            for k, end in enumerate(ends):
                if end.written:
                    ends[k] = end._replace(wishes=[*(s for s in end.wishes if s != bottom), bottom])
        lines: dict[str, dict[Hashable, list[int]]] = {side: {} for side in SIDES}
        is_named = any(self._split(end.written)[0] == heading.port for end in ends)
        for k in sorted(whole, key=lambda k: ends[k].toward):
            end = ends[k]
            side = "top" if end.loop else self._wishes(end)[0]
            is_upright = side in ("left", "right")
            # Where the flow meets the top and the bottom, the guards keep a free end there.
            if end.group or not (self._frame.transposed or is_upright):
                continue
            if is_named and is_upright:
                ends[k] = end._replace(written=str(heading.port))
            else:
                lines[side].setdefault((end.which, k if end.loop else end.bus), []).append(k)
        wanted = {
            side: [Line(members, ends[members[0]].toward < 0) for members in own.values()]
            for side, own in lines.items()
        }
        keys: dict[int, tuple[str, str]] = {}
        beside = self._off_round_corners(heading.box, "left")
        for line, part, side in places(wanted, beside, self._box):
            key = f"(whole {len(self._made) + 1})", _COMPASS_OF[side]
            self._made[key] = _covering(part, side)
            keys |= dict.fromkeys(line.ends, key)
        return keys

    def _names_no_field(self, end: DotEnd) -> bool:
        return end.bus is not None and not (end.written or self._is_central(end))

    def _is_central(self, end: DotEnd) -> bool:
        """Whether an end lies in line with the middle of the node, on whichever side."""
        return self._item["shape"] == "point" or not (end.clipped or end.written.strip("c_"))

    def _parted(self, ends: Sequence[DotEnd]) -> list[DotEnd]:
        """A side has one middle, which serves either tails or heads, and those of one look."""
        serves: dict[str, tuple[str, Hashable]] = {}
        parted, loop_head = list(ends), ""

        def turns_back(end: DotEnd) -> bool:
            return end.loop or end.wishes[0] == ("top" if end.which == "tail" else "bottom")

        def claim(k: int) -> tuple[bool, bool, bool, str]:
            return not ends[k].written, ends[k].loop, turns_back(ends[k]), ends[k].which

        kinds = {(end.which, end.look) for end in ends}
        for k in sorted(range(len(ends)), key=claim):
            end = ends[k]
            kind = end.which, end.look
            own = [side for side in end.wishes if serves.get(side) == kind]
            # A kind takes a further side only if that leaves one for each kind that has none.
            spare = len(SIDES) - len(serves) > len(kinds.difference(serves.values()))
            free = [side for side in end.wishes if side not in serves and (spare or not own)]
            if end.which == "head" and turns_back(end) and own:
                # Arrowheads on neighbouring sides would touch.
                free = [side for side in free if OPPOSITE[side] in own]
            best = free + own if end.loop else [s for s in end.wishes if s in free + own]
            if not best:
                # More kinds than sides: at least keep tails and heads apart.
                best = [side for side in end.wishes if serves[side][0] == end.which]
            if end.loop and end.which == "tail":
                best.sort(key=lambda side: OPPOSITE[side] == loop_head)
            parted[k] = end._replace(wishes=[*best, *end.wishes])
            side = self._side(self._split(end.written)[1], self._box, self._wishes(parted[k]))
            serves.setdefault(side := self._frame.side_inward(side), kind)
            loop_head = side if end.loop and end.which == "head" else loop_head
        return parted

    def _add(self, end: DotEnd) -> tuple[str, str] | None:
        name, compass = self._split(end.written)
        field = self._field(name, end.tip)
        if field is None and compass in ("", "c", "_") and not self._is_central(end):
            if not end.group:
                return None
            self._made[end.group, end.which] = Port("")
            return end.group, end.which
        name, box = (name, field) if field else ("", self._box)
        side = self._side(compass, box, self._wishes(end))
        if self._item["shape"] == "point" and len(compass) == 2:
            compass = _COMPASS_OF[side]  # it has no corners
        if field and compass in _SIDE_AT and self._hidden(field, side):
            # Round the corner, if that is open, rather than through the fields next to it.
            turns = [s for s in self._wishes(end) if s not in (side, OPPOSITE[side])]
            if turn := next((s for s in turns if not self._hidden(field, s)), None):
                letters = sorted([compass, _COMPASS_OF[turn]], key="nsew".index)
                side, compass = turn, "".join(letters)
        unseen = self._item.invisible and self._item["shape"] == "point" and box.width <= 1
        if unseen or not (end.clipped or compass.strip("c_")):
            (x, y), (dx, dy) = box.center, NORMALS[side]
            short = _SEAMLESS if unseen else _SHORT
            port = Port("", x + dx * short, y + dy * short, side=side)
            # A point has no room for a second line on a side.
            name = name or ("" if self._item["shape"] == "point" else "c")
        elif field:
            port = self._on_field(self._off_round_corners(field, side), compass, side)
        else:
            port = self._on_outline(compass, side)
        key = name, compass if len(compass) == 2 else _COMPASS_OF[side]
        self._made.setdefault(key, port)
        return key

    def is_either_hand(self, end: DotEnd) -> bool:
        """Whether an end is on a field that it must leave across the flow, to either side."""
        name, compass = self._split(end.written)
        field = self._field(name, end.tip) if compass in ("", "c", "_") else None
        if field is None or not self._fields:
            return False
        open_sides = [self._frame.side_inward(s) for s in SIDES if not self._hidden(field, s)]
        best = min(open_sides, key=end.wishes.index, default=None)
        return best in ("left", "right") and {"left", "right"} <= set(open_sides)

    def _named(self) -> dict[tuple[str, str], Port]:
        """A port has its field's name, with the compass point if the field has several ports."""
        uses = Counter(name or compass for name, compass in self._made)
        ports = {}
        points = [port for port in self._made.values() if port.side and not port.width]
        for (name, compass), port in self._made.items():
            if port.width and port.anchor is None:
                port = _clear_of(port, points)
            if port.x is not None and port.y is not None:
                port = replace(port, x=port.x - self._box.left, y=port.y - self._box.top)
            full = f"{name}:{compass}" if name and uses[name] > 1 else name or compass
            ports[name, compass] = replace(port, id=full)
        return ports

    @cached_property
    def _fields(self) -> list[Field]:
        return fields_of(self._item)

    @cached_property
    def _by_name(self) -> dict[str, Box]:
        return {port: box for port, box in reversed(self._fields) if port}

    @cached_property
    def _declared(self) -> set[str]:
        return port_names(self._item)

    def _split(self, written: str) -> tuple[str, str]:
        name, _, compass = written.rpartition(":")
        if compass not in _COMPASS or written in self._by_name or written in self._declared:
            return written, ""
        return name, compass

    def _field(self, name: str, tip: Point | None) -> Box | None:
        if not name:
            return None
        if self._fields:
            # Only HTML ignores the case of names.
            alike = (box for port, box in self._by_name.items() if port.lower() == name.lower())
            return self._by_name.get(name) or (None if self._item["rects"] else next(alike, None))
        # JSON from elsewhere tells no more of a cell than where dot's spline meets it.
        return Box(*tip, *tip) if tip and name in self._declared else None

    def _wishes(self, end: DotEnd) -> list[str]:
        return sorted(SIDES, key=lambda side: end.wishes.index(self._frame.side_inward(side)))

    def _side(self, compass: str, box: Box, wishes: Sequence[str]) -> str:
        if compass in _SIDE_AT:
            return _SIDE_AT[compass]
        if len(compass) == 2:
            wishes = [side for side in wishes if _COMPASS_OF[side] in compass]
        if not self._fields and box != self._box:
            return min(wishes, key=lambda side: abs(getattr(box, side) - getattr(self._box, side)))
        return min(wishes, key=lambda side: self._hidden(box, side))

    def _hidden(self, box: Box, side: str) -> bool:
        """Whether an edge that leaves `box` by this side would cross another field."""
        axis, outward = side in ("top", "bottom"), 1 if side in ("bottom", "right") else -1
        return any(
            other[1 - axis] - _INSET / 2 <= box.center[1 - axis] <= other[3 - axis] + _INSET / 2
            and outward * (other.center[axis] - getattr(box, side)) > 0
            and not other.meets(box)
            for _, other in self._fields
        )

    def _off_round_corners(self, field: Box, side: str) -> Box:
        """The part of a field where a line to this side meets the outline of a rounded record."""
        box = self._box
        if not is_record(self._item) or is_rectangle(self._node):
            return field
        if abs(getattr(field, side) - getattr(box, side)) > _INSET:
            return field
        # Together with the inset, this leaves the line where the curve has hardly begun.
        curve = min(_CORNER_RADIUS, box.width / 3, box.height / 3) / 3
        if side in ("top", "bottom"):
            left, right = max(field.left, box.left + curve), min(field.right, box.right - curve)
            return field._replace(left=left, right=right) if left <= right else field
        top, bottom = max(field.top, box.top + curve), min(field.bottom, box.bottom - curve)
        return field._replace(top=top, bottom=bottom) if top <= bottom else field

    def _on_field(self, field: Box, compass: str, side: str) -> Port:
        x, y = _corner(field, compass, side, PITCH / 2)
        if len(compass) == 2:
            return Port("", x, y, side=side)
        port = _covering(field, side)
        if self._hidden(field, side):
            # Near a corner, an edge that must cross other fields has a chance to miss their text.
            return replace(port, play=0, anchor=(x - field.left, y - field.top))
        return port

    def _on_outline(self, compass: str, side: str) -> Port:
        box = spanning(corners) if (corners := polygon(self._node)) else self._box
        breadth = box.width if side in ("top", "bottom") else box.height
        inset = _INSET / 2 if is_rectangle(self._node) else (0.5 - _ROUND_CORNER) * breadth
        x, y = _corner(box, compass, side, inset if len(compass) == 2 else breadth / 2)
        outside = (x, y + 1) if side in ("top", "bottom") else (x + 1, y)
        return Port("", *on_outline(self._node, (x, y), outside), side=side)


def _covering(box: Box, side: str) -> Port:
    breadth = box.width if side in ("top", "bottom") else box.height
    play = max(breadth / 2 - _INSET, 0)
    return Port("", box.left, box.top, box.width, box.height, side=side, play=play)


def _clear_of(port: Port, points: Sequence[Port]) -> Port:
    """The port of a field, cut down to its longest part that no compass point on it needs."""
    box, axis = box_of(port), port.side in ("left", "right")
    on_side = (box_of(point)[axis] for point in points if point.side == port.side)
    taken = sorted(at for at in on_side if box[axis] - PITCH / 2 < at < box[axis + 2] + PITCH / 2)
    starts = box[axis], *(at + PITCH / 2 for at in taken)
    ends = *(at - PITCH / 2 for at in taken), box[axis + 2]
    low, high = max(zip(starts, ends), key=lambda part: part[1] - part[0])
    if not taken or high <= low:
        return port
    part = box._replace(top=low, bottom=high) if axis else box._replace(left=low, right=high)
    return _covering(part, str(port.side))


def _corner(box: Box, compass: str, side: str, inset: float) -> Point:
    """The point on a side of `box` that lies `inset` from its end toward `compass`."""
    if side in ("top", "bottom"):
        return box.left + inset if "w" in compass else box.right - inset, getattr(box, side)
    return getattr(box, side), box.top + inset if "n" in compass else box.bottom - inset
