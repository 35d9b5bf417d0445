"""The columns in which doglegs change tracks."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Mapping
from itertools import pairwise
from math import ulp

from ..geometry import NOISE
from ..support.ordered import sorted_list
from .edges import Channel
from .nets import Nets

# A jog with no room between its fences takes the widest of this many gaps on either side.
_GAPS_TO_TRY = 20


def jog_distance(channel: Channel) -> float:
    """How far a jog keeps from other lines: the clearance, and more than float noise."""
    furthest = max(map(abs, (*channel.sources, *channel.targets, *channel.fences)))
    return max(channel.clearance, 4 * NOISE, 16 * ulp(furthest))


def jog_columns(channel: Channel, nets: Nets) -> dict[int, float]:
    """A column for each split edge. Those between the same two hubs share one."""
    name = {
        e: (nets.hubs[0][e], nets.hubs[1][e], channel.u_turns.get(e)) for e in sorted(nets.split)
    }
    common: dict[Hashable, tuple[float, float]] = {}
    for e, jog in name.items():
        low, high = sorted((channel.sources[e], channel.targets[e]))
        known = common.get(jog, (low, high))
        common[jog] = max(low, known[0]), min(high, known[1])
    columns = _placed(channel, {jog: (min(ends), max(ends)) for jog, ends in common.items()})
    return {e: columns[jog] for e, jog in name.items()}


def _placed(
    channel: Channel, spans: Mapping[Hashable, tuple[float, float]]
) -> dict[Hashable, float]:
    """For each jog a column of its own, inside its span as far as the clearance allows.

    A jog takes two tracks in its column and crosses what passes between them. So of the gaps at
    the middle and at the ends of its span, it takes the one that the fewest edges pass.

    Gap i lies between ``walls[i]`` and the next. The two outer gaps have room for all.
    """
    fences = channel.fences
    taken = sorted({*channel.sources, *channel.targets, *fences})
    apart = jog_distance(channel)
    pitch = (taken[-1] - taken[0]) / len(taken)
    margin = (len(spans) + 1) * max(apart, pitch / 2)
    walls = [taken[0] - margin, *taken, taken[-1] + margin]
    room = [int((b - a) / apart) - 1 for a, b in pairwise(walls)]
    room[0] = room[-1] = len(spans)
    open_gaps = sorted_list(len(room))
    for gap, count in enumerate(room):
        if count > 0:
            open_gaps.add(gap)
    guests: dict[int, list[Hashable]] = defaultdict(list)

    lows = sorted(map(min, channel.sources, channel.targets))
    highs = sorted(map(max, channel.sources, channel.targets))

    def passing(gap: int) -> int:
        return bisect_right(lows, walls[gap]) - bisect_right(highs, walls[gap])

    def tightness(gap: int) -> float:
        return (walls[gap] - walls[gap + 1]) / (len(guests[gap]) + 2)

    def detour(gap: int, low: float, high: float) -> float:
        a, b = walls[gap], walls[gap + 1]
        return max(low - b, a - high) if b <= low or a >= high else -1

    for jog, (low, high) in sorted(spans.items(), key=lambda item: item[1]):
        before, after = bisect_left(fences, low), bisect_right(fences, high)
        start = bisect_left(walls, fences[before - 1]) if before else 0
        stop = bisect_left(walls, fences[after]) if after < len(fences) else len(room)
        middle = bisect_left(walls, (low + high) / 2) - 1
        at = open_gaps.bisect_left(middle)
        nearby = open_gaps[max(at - 2, 0) : at + 3]
        if roomy := [gap for gap in nearby if start <= gap < stop]:
            gap = min(roomy, key=lambda gap: (detour(gap, low, high), passing(gap), tightness(gap)))
            for end in (bisect_left(walls, low), bisect_left(walls, high) - 1):
                free = len(guests[end]) < room[end] and detour(end, low, high) < 0
                if free and passing(end) < passing(gap):
                    gap = end
        else:
            gap = min(
                range(max(start, middle - _GAPS_TO_TRY), min(stop, middle + _GAPS_TO_TRY)),
                key=tightness,
            )
        guests[gap].append(jog)
        if len(guests[gap]) == room[gap]:
            open_gaps.remove(gap)

    columns: dict[Hashable, float] = {}
    for gap, inside in guests.items():
        origin, step = walls[gap], (walls[gap + 1] - walls[gap]) / (len(inside) + 1)
        if gap == 0:
            origin, step = taken[0], -margin / (len(spans) + 1)
        elif gap == len(taken):
            step = margin / (len(spans) + 1)
        columns |= {jog: origin + k * step for k, jog in enumerate(inside, 1)}
    return columns
