"""Trunks, the pieces that lie on tracks, and the track assignment problem that they pose."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from math import inf
from typing import NamedTuple

from ..tracks.cycles import cyclic_parts, is_acyclic
from ..tracks.spans import LEFTWARD, NEITHER, RIGHTWARD, Spans, ranked
from .edges import BOTTOM, TOP, Channel, WallPort
from .nets import Nets

STRAIGHT = -1


@dataclass(frozen=True, eq=False, repr=False)
class Trunks:
    """Edge ``e`` drops onto trunk ``first[e]`` and leaves from trunk ``last[e]``.

    Both are `STRAIGHT` if it needs none. They differ for a dogleg, which changes over in the
    column ``jogs[e]``.
    """

    nets: Nets
    first: Sequence[int]
    last: Sequence[int]
    jogs: Mapping[int, float]
    spans: Spans

    @cached_property
    def cycles(self) -> list[list[int]]:
        """The strongly connected sets of trunks whose forced orders contradict each other."""
        return cyclic_parts(self.spans)

    @cached_property
    def cyclic(self) -> set[int]:
        return {trunk for part in self.cycles for trunk in part}

    @property
    def need_doglegs(self) -> bool:
        return bool(self.nets.split) or not is_acyclic(self.spans)


class EdgeTracks(NamedTuple):
    """An edge's first and last track, 0 if it is straight; and the column of a dogleg's jog."""

    upper: int
    lower: int
    jog: float | None


class Plan(NamedTuple):
    """A channel's trunks on their tracks."""

    trunks: Trunks
    track: list[int]
    lower_bound: int

    @property
    def height(self) -> int:
        return max(self.track, default=0)

    def ways(self) -> list[EdgeTracks]:
        track, trunks = self.track, self.trunks
        return [
            EdgeTracks(0, 0, None)
            if first == STRAIGHT
            else EdgeTracks(track[first], track[last], trunks.jogs.get(e))
            for e, (first, last) in enumerate(zip(trunks.first, trunks.last))
        ]


def lay_trunks(channel: Channel, nets: Nets, jogs: Mapping[int, float] | None = None) -> Trunks:
    """One trunk for each name in `nets`. Their forced orders do not depend on the `jogs`."""
    first, last, count = _numbered(channel, nets)
    left, right = extents(channel, first, last, jogs or {}, count)
    if reach := channel.too_near:
        right = [x + reach for x in right]

    heading = [NEITHER] * count
    sources, targets = channel.sources, channel.targets
    for e in channel.plain:
        if first[e] == last[e] != STRAIGHT:
            heading[first[e]] = RIGHTWARD if sources[e] < targets[e] else LEFTWARD
    precedences = dict.fromkeys(
        [
            *((first[e], last[e]) for e in sorted(nets.split) if e not in channel.u_turns),
            *_at_shared_ports(channel, nets, first, last),
            *_at_facing_ports(channel, first, last),
        ]
    )
    spans = Spans(*ranked(left, right), heading, list(precedences))
    return Trunks(nets, first, last, jogs or {}, spans)


def extents(
    channel: Channel,
    first: Sequence[int],
    last: Sequence[int],
    jogs: Mapping[int, float],
    count: int,
) -> tuple[list[float], list[float]]:
    """The left and the right end of each of `count` trunks."""
    left, right = [inf] * count, [-inf] * count
    ends = [zip(channel.sources, first), zip(channel.targets, last)]
    if jogs:
        ends += (zip(jogs.values(), [half[e] for e in jogs]) for half in (first, last))
    for joints in ends:
        for x, trunk in joints:
            if trunk != STRAIGHT:
                if x < left[trunk]:
                    left[trunk] = x
                if x > right[trunk]:
                    right[trunk] = x
    return left, right


def group_trunks(channel: Channel, nets: Nets) -> Trunks:
    """One trunk for each group. However it is drawn, its ink takes a track in all those columns."""
    return lay_trunks(channel, Nets(nets.group, nets.group, nets.hubs))


def _numbered(channel: Channel, nets: Nets) -> tuple[list[int], list[int], int]:
    names = list(nets.trunk)
    for e in nets.split:
        names[e] = nets.hubs[0][e]
    number: dict[Hashable, int] = {}
    first = [
        STRAIGHT if source == target else number.setdefault(name, len(number))
        for name, source, target in zip(names, channel.sources, channel.targets)
    ]
    last = first.copy() if nets.split else first
    for e in sorted(nets.split):
        last[e] = number.setdefault(nets.hubs[1][e], len(number))
    return first, last, len(number)


def pins(
    channel: Channel, wall: int, first: Sequence[int], last: Sequence[int]
) -> list[tuple[float, int, int]]:
    """``(column, trunk, edge)`` wherever an edge joins a trunk to this wall."""
    sides = (channel.sources, first), (channel.targets, last)
    columns, trunks = sides[wall]
    found = [pin for pin in zip(columns, trunks, range(len(trunks))) if pin[1] != STRAIGHT]
    if channel.u_turns:
        found = [pin for pin in found if channel.u_turns.get(pin[2], wall) == wall]
        columns, trunks = sides[1 - wall]
        found += ((columns[e], trunks[e], e) for e, own in channel.u_turns.items() if own == wall)
    return found


def _at_shared_ports(
    channel: Channel, nets: Nets, first: Sequence[int], last: Sequence[int]
) -> Iterator[tuple[int, int]]:
    """The trunks that meet one line follow their levels. A dogleg's halves keep to the walls."""
    lines: dict[WallPort, dict[int, dict[int, None]]] = defaultdict(lambda: defaultdict(dict))
    for e, levels in nets.levels.items():
        if first[e] != STRAIGHT:
            for port, level, trunk in zip(channel.ports[e], levels, (first[e], last[e])):
                lines[channel.line(port)][port[1] if e in nets.split else level][trunk] = None
    for trunks in lines.values():
        for upper, lower in pairwise(sorted(trunks)):
            yield from product(trunks[upper], trunks[lower])


def _at_facing_ports(
    channel: Channel, first: Sequence[int], last: Sequence[int]
) -> Iterator[tuple[int, int]]:
    """Where two ports face each other, the trunk of the upper one must come first."""
    reach = channel.too_near
    if not (reach or channel.u_turns) and set(channel.sources).isdisjoint(channel.targets):
        return
    below = sorted(pins(channel, BOTTOM, first, last))
    columns = [x for x, _, _ in below]
    above: dict[tuple[float, int], list[int]] = defaultdict(list)
    columns.append(inf)
    for x, trunk, e in pins(channel, TOP, first, last):
        if columns[bisect_left(columns, x - reach)] <= x + reach:
            above[x, trunk].append(e)
    # Edges at one port that run along one trunk come in a row, which is looked at as one.
    row_end = list(range(1, len(below) + 1))
    if channel.has_nets:
        for i in range(len(below) - 2, -1, -1):
            if below[i][:2] == below[i + 1][:2]:
                row_end[i] = row_end[i + 1]

    def clash(e: int, f: int) -> bool:
        return not (
            e == f or (channel.has_nets and channel.may_share(e, f)) or channel.crowded(e, f)
        )

    for (x, upper), edges in above.items():
        i, end = bisect_left(columns, x - reach), bisect_right(columns, x + reach)
        while i < end:
            (column, lower, _), row = below[i], range(i, row_end[i])
            if lower != upper and (
                x not in channel.straight
                if x == column
                else any(clash(e, below[k][2]) for e in edges for k in row)
            ):
                yield upper, lower
            i = row.stop
