"""Doglegs: the way out when shared columns order some trunks in a cycle.

A dogleg's first half holds only the source port, so nothing has to precede it, and its second half
only the target port, so nothing has to follow it. That takes the edge out of every cycle.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from math import ulp

from sortedcontainers import SortedList

from ..geometry import NOISE
from ..tracks.cycles import cyclic_parts, feedback_set, is_acyclic
from .edges import Channel
from .nets import numbered
from .trunks import Trunks, lay_trunks


def break_cycles(channel: Channel, whole: Trunks) -> Trunks:
    """Trunks that can all be given tracks: `whole` itself if it needs no dogleg."""
    if not whole.spans.precedences:
        return whole
    ends = list(zip(*channel.ports))
    single = _without_nets_on_cycles(channel, whole, ends) if channel.has_nets else whole
    split = set(feedback_set(single.spans))
    if not split and single is whole:
        return whole
    spans = {
        ends[e]: (channel.sources[e], channel.targets[e])
        for e, net in enumerate(single.first)
        if net in split
    }
    columns = _jog_columns(channel, sorted(spans.values()))

    def laid(nets: Sequence[int]) -> Trunks:
        jogs = {net: columns[spans[end]] for net, end in zip(nets, ends) if end in spans}
        return lay_trunks(channel, nets, jogs)

    if single is not whole:
        # What is left of each net goes back on one trunk, if that closes no cycle.
        names = (end if end in spans else net for net, end in zip(whole.first, ends))
        rejoined = laid(numbered(channel, names))
        if is_acyclic(rejoined.spans):
            return rejoined
    return laid(single.first)


def _without_nets_on_cycles(channel: Channel, trunks: Trunks, ends: Sequence[Hashable]) -> Trunks:
    """Take apart the nets that lie on cycles, so that a dogleg bends one edge and not a net."""
    cyclic = {net for part in cyclic_parts(trunks.spans) for net in part}
    if not cyclic:
        return trunks
    names = [end if net in cyclic else net for net, end in zip(trunks.first, ends)]
    return lay_trunks(channel, numbered(channel, names), {})


def _jog_columns(
    channel: Channel, doglegs: Sequence[tuple[float, float]]
) -> Mapping[tuple[float, float], float]:
    """For each dogleg a column of its own, as near the middle of its span as the clearance allows.

    Gap i lies between port columns i and i + 1. Two more gaps lie outside, with room for all.
    """
    ports = sorted({*channel.sources, *channel.targets})
    apart = max(channel.clearance, 4 * NOISE, 16 * ulp(max(-ports[0], ports[-1])))
    pitch = (ports[-1] - ports[0]) / len(ports)
    margin = (len(doglegs) + 1) * max(apart, pitch / 2)
    walls = [ports[0] - margin, *ports, ports[-1] + margin]
    room = [int((b - a) / apart) - 1 for a, b in pairwise(walls)]
    room[0] = room[-1] = len(doglegs)
    open_gaps = SortedList(gap for gap, count in enumerate(room) if count > 0)

    guests: dict[int, list[tuple[float, float]]] = defaultdict(list)
    for source, target in doglegs:
        low, high = sorted((source, target))
        middle = open_gaps.bisect_left(bisect_left(walls, (low + high) / 2) - 1)
        scored = []
        for gap in open_gaps[max(middle - 2, 0) : middle + 3]:
            a, b = walls[gap], walls[gap + 1]
            detour = max(low - b, a - high) if b <= low or a >= high else -1
            scored.append((detour, (a - b) / (len(guests[gap]) + 2), gap))
        gap = min(scored)[2]
        guests[gap].append((source, target))
        if len(guests[gap]) == room[gap]:
            open_gaps.remove(gap)

    columns: dict[tuple[float, float], float] = {}
    for gap, inside in guests.items():
        start, step = walls[gap], (walls[gap + 1] - walls[gap]) / (len(inside) + 1)
        if gap == 0:
            start, step = ports[0], -margin / (len(doglegs) + 1)
        elif gap == len(ports):
            step = margin / (len(doglegs) + 1)
        columns |= {dogleg: start + k * step for k, dogleg in enumerate(inside, 1)}
    return columns
