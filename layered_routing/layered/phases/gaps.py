"""Parts lines that end a small gap apart on one track, where the eye would join them.

The pins at the gap move apart if there is room. Otherwise one of the two trunks takes another
track, and failing that the nodes give way, if they may. No track, crossing or step is added.

Needs the routed channels. Leaves them with other columns and tracks for some of their wires.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import attrgetter
from types import UnionType

from ...geometry import NOISE
from ...model.sharing import is_dot
from ...model.style import CLEARANCE, LINE_GAP, PITCH
from ..constraints import LEFT, RIGHT, Pushed, Variable, is_satisfied, push, release, separate
from ..distances import between
from ..layout import DOWN, UP, Layout, Pin, Turns, Vertex

_WIDE_ENOUGH = LINE_GAP + 1
# Parting one gap may push so many pins aside, or move a trunk by so many tracks.
_MOST_PUSHED, _MOST_TRACKS = 40, 8
_X = attrgetter("x")
Kind = type | UnionType
_End = tuple[Variable, int]
"""A column, and the way in which a line leaves a track there: `UP` or `DOWN`."""
_Half = tuple[int, float, int, int, _End, _End]
"""What a wire has on one track: that track, its left x, its number, the wire's, and its ends."""


class _Trunk:
    """Connected ink on one track, from the pin or jog at its `left` to that at its `right`."""

    def __init__(self, track: int, left: Variable, right: Variable) -> None:
        self.track, self.left, self.right = track, left, right
        self.columns: list[_End] = []


class _Channel:
    """A routed channel whose turns follow the pins and the trunks."""

    def __init__(self, routed: Turns, clearance: float) -> None:
        self._routed, self._clearance = routed, clearance
        self._halves: list[_Half] = []
        self._jogs: list[Variable] = []
        columns: dict[Variable, None] = {}
        for k, ((chain, at), turns) in enumerate(zip(routed.starts, routed.routed.turns)):
            (a, leaving), (b, arriving) = chain.visits[at], chain.visits[at + 1]
            columns[a] = columns[b] = None
            if turns:
                self._add_wire(k, (a, -leaving), (b, arriving), turns)
        self._columns = sorted([*columns, *self._jogs], key=_X)
        self.tracks: dict[int, list[_Trunk]] = defaultdict(list)
        self._trunks: dict[int, _Trunk] = {}
        """That of each half, by its number."""
        for track, _, number, _, start, end in sorted(self._halves):
            row = self.tracks[track]
            left, right = (start[0], end[0]) if start[0].x <= end[0].x else (end[0], start[0])
            if not row or left.x > row[-1].right.x + NOISE:
                row.append(_Trunk(track, left, right))
            trunk = self._trunks[number] = row[-1]
            if right.x > trunk.right.x:
                trunk.right = right
            trunk.columns += start, end

    def _add_wire(self, k: int, start: _End, end: _End, turns: Sequence[tuple[float, int]]) -> None:
        halves = self._halves
        if len(turns) > 2:
            jog, way = Variable(turns[1][0]), DOWN if turns[1][1] < turns[2][1] else UP
            halves.append((turns[0][1], min(start[0].x, jog.x), len(halves), k, start, (jog, way)))
            self._jogs.append(jog)
            start = jog, -way
        halves.append((turns[-1][1], min(start[0].x, end[0].x), len(halves), k, start, end))

    def gaps(self) -> list[tuple[_Trunk, _Trunk]]:
        return [
            (a, b)
            for row in self.tracks.values()
            for a, b in pairwise(row)
            if b.left.x - a.right.x <= LINE_GAP
        ]

    def allows(self, pin: Pin, moved: dict[Variable, float]) -> bool:
        """Whether a pin that has `moved` keeps its order and its distance to the other columns."""
        reach = abs(moved[pin] - pin.x) + 2 * _WIDE_ENOUGH
        first = bisect_left(self._columns, pin.x - reach, key=_X)
        for other in self._columns[first : bisect_right(self._columns, pin.x + reach, key=_X)]:
            before, after = other.x - pin.x, moved.get(other, other.x) - moved[pin]
            if abs(before) < NOISE:
                if abs(after) > NOISE:
                    return False
            elif (after if before > 0 else -after) < min(abs(before), self._clearance) - NOISE:
                return False
        return True

    def change_track(self, trunk: _Trunk) -> bool:
        """Move a trunk to the nearest track that has room for it."""
        open_ways = [UP, DOWN]
        for distance in range(1, _MOST_TRACKS + 1):
            for way in open_ways.copy():
                if not (row := self.tracks.get(track := trunk.track + way * distance)):
                    open_ways.remove(way)
                    continue
                first = bisect_left(row, trunk.left.x - _WIDE_ENOUGH, key=lambda t: t.right.x)
                last = bisect_right(row, trunk.right.x + _WIDE_ENOUGH, key=lambda t: t.left.x)
                if first == last:
                    self.tracks[trunk.track].remove(trunk)
                    row.insert(first, trunk)
                    trunk.track = track
                    return True
                if not all(self._may_pass(trunk, other, way) for other in row[first:last]):
                    open_ways.remove(way)
        return False

    def _may_pass(self, trunk: _Trunk, other: _Trunk, way: int) -> bool:
        """Whether two trunks may swap their order, which columns near each other would force."""
        xs = sorted(column.x for column, _ in other.columns)
        for column, _ in trunk.columns:
            low, high = column.x - self._clearance, column.x + self._clearance
            if bisect_left(xs, low) < bisect_right(xs, high):
                return False
        before = _crossings(trunk, way, other) + _crossings(other, -way, trunk)
        return _crossings(trunk, -way, other) + _crossings(other, way, trunk) <= before

    def result(self) -> Turns:
        turns: list[list[tuple[float, int]]] = [[] for _ in self._routed.starts]
        for _, _, number, k, (start, _), (end, _) in self._halves:
            track = self._trunks[number].track
            turns[k] += (start.x, track), (end.x, track)
        return self._routed._replace(routed=self._routed.routed._replace(turns=turns))


def _crossings(trunk: _Trunk, way: int, other: _Trunk) -> int:
    """How many of the lines that leave a trunk this `way` lie within the span of another."""
    xs = {column.x for column, leaving in trunk.columns if leaving == way}
    return sum(other.left.x < x < other.right.x for x in xs)


class Channels(dict[int, _Channel]):
    """The channels by number, taken apart when first asked for."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout

    def __missing__(self, k: int) -> _Channel:
        routed, settings = self._layout.channels[k], self._layout.settings
        stroke = max((chain.edge.width for chain, _ in routed.starts), default=1)
        clearance = max(CLEARANCE, settings.clearance or 0, settings.line_spacing or 0)
        return self.setdefault(k, _Channel(routed, clearance + max(stroke - 1, 0)))


def widen_gaps(layout: Layout) -> None:
    channels = Channels(layout)
    # The paper's tracks, and those of a caller's own strategy, stay as they were chosen.
    may_change = layout.settings.strategy in ("compact", "exact")
    stubborn: list[tuple[Variable, Variable]] = []
    for k in (k for k, routed in enumerate(layout.channels) if _has_gap(routed)):
        for a, b in channels[k].gaps():
            if a.track != b.track or spread(a.right, b.left, channels, Pin):
                continue
            if not (may_change and any(map(channels[k].change_track, (a, b)))):
                stubborn.append((a.right, b.left))
    stubborn += (pair for pair in _facing_flanks(layout) if not spread(*pair, channels, Pin))
    if stubborn and not (layout.settings.line_spacing or layout.settings.clearance):
        _loosen(layout)
        stubborn = [pair for pair in stubborn if not spread(*pair, channels, Pin)]
    if stubborn and layout.aligning:
        for pair in stubborn:
            spread(*pair, channels, Pin | Vertex)
        for row in layout.rows:
            row.measure()
    for k, channel in channels.items():
        layout.channels[k] = channel.result()


def _loosen(layout: Layout) -> None:
    """Let neighbouring pins come a little closer than looks best, as long as they stay legible."""
    for stretch in layout.filled():
        for a, b in pairwise(stretch.pins):
            least = max(between(a, b), PITCH)
            for gap in [gap for other, gap in a.rights if other is b and gap > least]:
                release(a, b, gap)
                separate(a, b, max(least, gap - CLEARANCE / 2))


def _facing_flanks(layout: Layout) -> Iterator[tuple[Variable, Variable]]:
    """Where lines leave neighbouring nodes at one level, head for each other, and turn.

    A node as small as a dot counts as the end of such a line.
    """
    for corridor in (each for row in layout.rows for each in row.corridors if each.pins):
        ends: list[tuple[Variable, int, float]] = [
            (pin, pin.flank.way, pin.level or 0) for pin in corridor.pins if pin.flank
        ]
        if not ends:
            continue
        for body, way in ((corridor.left, RIGHT), (corridor.right, LEFT)):
            if isinstance(body, Vertex) and is_dot(body.node):
                ends.append((body, way, body.box.center[1]))
        from_the_left: dict[float, Variable] = {}
        for end, way, level in sorted(ends, key=lambda entry: entry[0].x):
            if way == RIGHT:
                from_the_left[round(level, 1)] = end
            elif (start := from_the_left.pop(round(level, 1), None)) is not None:
                yield start, end


def _has_gap(channel: Turns) -> bool:
    """A quick test that spares most channels the rest."""
    corners = sorted({(track, x) for turns in channel.routed.turns for x, track in turns})
    return any(s == t and y - x <= LINE_GAP for (s, x), (t, y) in pairwise(corners))


def spread(a: Variable, b: Variable, channels: Channels, movable: Kind) -> bool:
    """Move two pins far enough apart, both alike if possible."""
    if b.x - a.x > LINE_GAP:
        return True
    missing = _WIDE_ENOUGH - (b.x - a.x)
    leftward, left_room = _room(a, LEFT, missing, b, movable)
    rightward, right_room = _room(b, RIGHT, missing, a, movable)
    if left_room + right_room < missing:
        return False
    least, most = missing - right_room, left_room
    for share in dict.fromkeys([min(max(missing / 2, least), most), most, least]):
        moved = {pin: pin.x - share + slack for pin, slack in leftward.items() if slack < share}
        rest = missing - share
        others = {pin: pin.x + rest - slack for pin, slack in rightward.items() if slack < rest}
        if moved.keys().isdisjoint(others) and _try(moved | others, channels):
            return True
    return False


def _room(
    pin: Variable, way: int, distance: float, other: Variable, movable: Kind
) -> tuple[Pushed, float]:
    """What a pin would push aside, and how far it can go while all that is `movable`."""
    pushed, room = push(pin, way, distance, other, _MOST_PUSHED)
    room = pushed.get(other, room)
    fixed = (slack for variable, slack in pushed.items() if not isinstance(variable, movable))
    return pushed, max(min([room, *fixed]), 0)


def _try(moved: dict[Variable, float], channels: Channels) -> bool:
    """Move some pins, unless that spoils a channel or opens another gap."""
    affected: dict[_Channel, None] = {}
    for pin in (variable for variable in moved if isinstance(variable, Pin)):
        for below, linked in enumerate(pin.links):
            if linked:
                affected[channel := channels[pin.stretch.row.index + below]] = None
                if not channel.allows(pin, moved):
                    return False
    old = {variable: variable.x for variable in moved}
    for variable, x in moved.items():
        variable.x = x
    gaps = ((a.right, b.left) for channel in affected for a, b in channel.gaps())
    widths = (old.get(right, right.x) - old.get(left, left.x) for left, right in gaps)
    if all(map(is_satisfied, moved)) and all(before <= LINE_GAP for before in widths):
        return True
    for variable, x in old.items():
        variable.x = x
    return False
