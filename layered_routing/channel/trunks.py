"""Trunks, the pieces that lie on tracks, and the track assignment problem that they pose."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import inf

from ..tracks.spans import LEFT, NEITHER, RIGHT, Spans, ranked
from .edges import BOTTOM, TOP, Channel
from .nets import STRAIGHT, find_nets


@dataclass(frozen=True)
class Trunks:
    """Edge ``e`` drops onto trunk ``first[e]`` and leaves from trunk ``last[e]``.

    The two differ for a dogleg, which changes over in the column ``jogs[first[e]]``.
    """

    first: Sequence[int]
    last: Sequence[int]
    jogs: Mapping[int, float]
    spans: Spans


def whole_trunks(channel: Channel) -> Trunks:
    """One trunk for each net, before any dogleg."""
    return lay_trunks(channel, find_nets(channel), {})


def lay_trunks(channel: Channel, nets: Sequence[int], jogs: Mapping[int, float]) -> Trunks:
    """One trunk for each net, and a second for each net that has a jog."""
    whole = max(nets, default=STRAIGHT) + 1
    second = {net: trunk for trunk, net in enumerate(jogs, whole)}
    last = [second.get(net, net) for net in nets] if jogs else nets
    count = whole + len(jogs)

    left, right = [inf] * count, [-inf] * count
    for net, x in jogs.items():
        left[net] = right[net] = left[second[net]] = right[second[net]] = x
    for ports, trunks in ((channel.sources, nets), (channel.targets, last)):
        for x, trunk in zip(ports, trunks):
            if trunk != STRAIGHT:
                if x < left[trunk]:
                    left[trunk] = x
                if x > right[trunk]:
                    right[trunk] = x
    if reach := channel.too_near:
        right = [x + reach for x in right]

    heading = [NEITHER] * count
    for e in plain_edges(channel):
        if nets[e] != STRAIGHT and nets[e] not in jogs:
            heading[nets[e]] = RIGHT if channel.sources[e] < channel.targets[e] else LEFT
    precedences = dict.fromkeys([*second.items(), *_column_precedences(channel, nets, last)])
    return Trunks(nets, last, jogs, Spans(*ranked(left, right), heading, list(precedences)))


def plain_edges(channel: Channel) -> Sequence[int]:
    """The edges that share no port. They alone are bound to cross each other at most once."""
    if not channel.has_nets:
        return range(len(channel.ids))
    fan_out, fan_in = map(Counter, channel.ports)
    ends = enumerate(zip(*channel.ports))
    return [e for e, (s, t) in ends if fan_out[s] == fan_in[t] == 1 and e not in channel.u_turns]


def pins(
    channel: Channel, wall: int, first: Sequence[int], last: Sequence[int]
) -> Iterator[tuple[float, int, int]]:
    """``(column, trunk, edge)`` wherever an edge joins a trunk to this wall."""
    sides = (channel.sources, first), (channel.targets, last)
    columns, trunks = sides[wall]
    for e, (x, trunk) in enumerate(zip(columns, trunks)):
        if trunk != STRAIGHT and channel.u_turns.get(e, wall) == wall:
            yield x, trunk, e
    columns, trunks = sides[1 - wall]
    yield from ((columns[e], trunks[e], e) for e, own in channel.u_turns.items() if own == wall)


def _column_precedences(
    channel: Channel, first: Sequence[int], last: Sequence[int]
) -> Iterator[tuple[int, int]]:
    """Where two ports face each other, the trunk of the upper one must come first."""
    reach = channel.too_near
    if not (reach or channel.u_turns) and set(channel.sources).isdisjoint(channel.targets):
        return
    below = sorted(pins(channel, BOTTOM, first, last))
    columns = [x for x, _, _ in below]
    above: dict[tuple[float, int], list[int]] = defaultdict(list)
    for x, trunk, e in pins(channel, TOP, first, last):
        above[x, trunk].append(e)

    def clash(e: int, f: int, aligned: bool) -> bool:
        if e == f or (channel.has_nets and channel.may_share(e, f)):
            return False
        return aligned or not channel.crowded(e, f)

    for (x, upper), edges in above.items():
        settled = {upper}
        facing = below[bisect_left(columns, x - reach) : bisect_right(columns, x + reach)]
        for column, lower, f in facing:
            if lower not in settled and any(clash(e, f, x == column) for e in edges):
                settled.add(lower)
                yield upper, lower
