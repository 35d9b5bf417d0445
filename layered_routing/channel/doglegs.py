"""Doglegs: the way out when shared columns order some trunks in a cycle.

A dogleg's first half holds only the source port, so nothing has to precede it, and its second half
only the target port, so nothing has to follow it. That takes the edge out of every cycle.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import compress, pairwise
from math import ulp

from sortedcontainers import SortedList

from ..geometry import NOISE
from ..tracks.cycles import cyclic_parts, feedback_set, is_acyclic
from .edges import Channel
from .nets import numbered
from .trunks import Trunks, lay_trunks

_FACING_PAIRS_AN_EDGE = 12


def break_cycles(channel: Channel, whole: Trunks) -> Trunks:
    """Trunks that can all be given tracks: `whole` itself if it needs no dogleg."""
    if not whole.spans.precedences:
        return whole
    single = _without_nets_on_cycles(channel, whole) if channel.has_nets else whole
    split = set(feedback_set(single.spans))
    if not split and single is whole:
        return whole
    # The doglegs of one net share one jog, within the shortest of their spans.
    bent = [trunk in split for trunk in single.first]
    shortest: dict[int, tuple[float, float]] = {}
    for net, source, target in compress(zip(whole.first, channel.sources, channel.targets), bent):
        span = min(source, target), max(source, target)
        shortest[net] = min(span, shortest.get(net, span), key=lambda ends: ends[1] - ends[0])
    columns = _jog_columns(channel, shortest)

    def laid(others: Sequence[int]) -> Trunks:
        names = (~net if jog else other for net, other, jog in zip(whole.first, others, bent))
        nets = numbered(channel, names)
        jogs = {own: columns[net] for own, net in compress(zip(nets, whole.first), bent)}
        return lay_trunks(channel, nets, jogs)

    # What is left of each net goes back on one trunk, if that closes no cycle.
    rejoined = laid(whole.first)
    return rejoined if single is whole or is_acyclic(rejoined.spans) else laid(single.first)


def _without_nets_on_cycles(channel: Channel, trunks: Trunks) -> Trunks:
    """Take apart the nets that lie on cycles, so that a dogleg bends one edge and not a net.

    Where big nets face each other that would take quadratic time, so they bend as a whole.
    """
    cyclic = {net for part in cyclic_parts(trunks.spans) for net in part}
    if not cyclic:
        return trunks
    loose = [net in cyclic for net in trunks.first]
    leaving, arriving = (Counter(compress(xs, loose)) for xs in (channel.sources, channel.targets))
    pairs = sum(count * arriving[x] for x, count in leaving.items())
    if pairs > _FACING_PAIRS_AN_EDGE * len(loose):
        loose = [own and e in channel.u_turns for e, own in enumerate(loose)]
    names = (
        ends if own else net for ends, own, net in zip(zip(*channel.ports), loose, trunks.first)
    )
    return lay_trunks(channel, numbered(channel, names), {})


def _jog_columns(channel: Channel, doglegs: Mapping[int, tuple[float, float]]) -> dict[int, float]:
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

    guests: dict[int, list[int]] = defaultdict(list)
    for net, (low, high) in sorted(doglegs.items(), key=lambda item: item[1]):
        middle = open_gaps.bisect_left(bisect_left(walls, (low + high) / 2) - 1)
        scored = []
        for gap in open_gaps[max(middle - 2, 0) : middle + 3]:
            a, b = walls[gap], walls[gap + 1]
            detour = max(low - b, a - high) if b <= low or a >= high else -1
            scored.append((detour, (a - b) / (len(guests[gap]) + 2), gap))
        gap = min(scored)[2]
        guests[gap].append(net)
        if len(guests[gap]) == room[gap]:
            open_gaps.remove(gap)

    columns: dict[int, float] = {}
    for gap, inside in guests.items():
        start, step = walls[gap], (walls[gap + 1] - walls[gap]) / (len(inside) + 1)
        if gap == 0:
            start, step = ports[0], -margin / (len(doglegs) + 1)
        elif gap == len(ports):
            step = margin / (len(doglegs) + 1)
        columns |= {dogleg: start + k * step for k, dogleg in enumerate(inside, 1)}
    return columns
