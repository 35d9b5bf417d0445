"""Trunks, the pieces that lie on tracks, and the track assignment problem that they pose."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import inf

from ..tracks.spans import LEFT, NEITHER, RIGHT, Spans, ranked
from .edges import Channel
from .nets import STRAIGHT


@dataclass(frozen=True)
class Trunks:
    """Edge ``e`` drops onto trunk ``first[e]`` and leaves from trunk ``last[e]``.

    The two differ for a dogleg, which changes over in the column ``jogs[first[e]]``.
    """

    first: Sequence[int]
    last: Sequence[int]
    jogs: Mapping[int, float]
    spans: Spans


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
    for e in _plain_edges(channel):
        if nets[e] != STRAIGHT and nets[e] not in jogs:
            heading[nets[e]] = RIGHT if channel.sources[e] < channel.targets[e] else LEFT
    precedences = dict.fromkeys([*second.items(), *_column_precedences(channel, nets, last)])
    return Trunks(nets, last, jogs, Spans(*ranked(left, right), heading, list(precedences)))


def _plain_edges(channel: Channel) -> Sequence[int]:
    """The edges that share no port. They alone are bound to cross each other at most once."""
    if not channel.shares_ports:
        return range(len(channel.ids))
    fan_out, fan_in = Counter(channel.sources), Counter(channel.targets)
    ends = zip(channel.sources, channel.targets)
    return [e for e, (source, target) in enumerate(ends) if fan_out[source] == fan_in[target] == 1]


def _column_precedences(
    channel: Channel, first: Sequence[int], last: Sequence[int]
) -> Iterator[tuple[int, int]]:
    """Where a source port faces a target port, the source's trunk must come first."""
    sources, targets, reach = channel.sources, channel.targets, channel.too_near
    if reach:
        columns = sorted(set(targets))
        facing = {
            x: near
            for x in sources
            if (near := columns[bisect_left(columns, x - reach) : bisect_right(columns, x + reach)])
        }
    else:
        facing = {x: [x] for x in sorted(set(sources).intersection(targets))}
    if not facing:
        return
    leaving, arriving = _pins(sources, first), _pins(targets, last)

    def clash(e: int, f: int) -> bool:
        if channel.shares_ports and channel.may_share(e, f):
            return False
        return e != f and (sources[e] == targets[f] or not channel.crowded(e, f))

    for x, near in facing.items():
        for upper, outgoing in leaving.get(x, {}).items():
            for column in near:
                for lower, incoming in arriving.get(column, {}).items():
                    if upper != lower and any(clash(e, f) for e in outgoing for f in incoming):
                        yield upper, lower


def _pins(ports: Sequence[float], trunks: Sequence[int]) -> dict[float, dict[int, list[int]]]:
    """For each column, the trunks that have a port there, with the edges that use it."""
    pins: dict[float, dict[int, list[int]]] = defaultdict(dict)
    for e, (x, trunk) in enumerate(zip(ports, trunks)):
        if trunk != STRAIGHT:
            pins[x].setdefault(trunk, []).append(e)
    return pins
