"""Keeps crossings away from junctions, where a line that passes would seem to branch off.

A line that crosses a trunk close to a junction moves aside, or the junction does, as far as there
is room between the nodes. No node moves, and no track, crossing or step is added.

Needs the routed channels. Leaves them with other columns for some of their wires.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from math import inf
from operator import attrgetter

from ...model.style import LINE_GAP
from ..layout import DOWN, Layout, Pin, Turns
from .gaps import Channels, spread

_X = attrgetter("x")


def clear_junctions(layout: Layout) -> None:
    if not layout.settings.buses:
        return
    close = [pair for channel in layout.channels for pair in _close_crossings(channel)]
    if not close:
        return
    # An edge that has a side to itself stays in its middle.
    for side in (side for row in layout.rows for side in row.sides if len(side.pins) == 1):
        side.pins[0].hold()
    channels = Channels(layout)
    for left, right in close:
        spread(left, right, channels, Pin)
    for k, channel in channels.items():
        layout.channels[k] = channel.result()


def _close_crossings(channel: Turns) -> Iterator[list[Pin]]:
    """The column of a junction and that of a line which crosses close by, from left to right."""
    if not channel.routed.tracks:
        return
    # The tracks between which each pin's column has ink, and the span of each fork on a track.
    reach: dict[Pin, tuple[float, float]] = {}
    forks: dict[tuple[Pin, int], list[Pin]] = defaultdict(list)
    for (chain, at), turns in zip(channel.starts, channel.routed.turns):
        (a, leaving), (b, arriving) = chain.visits[at : at + 2]
        if not turns:
            reach[a] = reach[b] = -inf, inf
            continue
        for pin, way, other, (_, track) in (a, leaving, b, turns[0]), (b, -arriving, a, turns[-1]):
            top, bottom = reach.get(pin, (track, track))
            reach[pin] = (-inf, max(bottom, track)) if way == DOWN else (min(top, track), inf)
            if len(pin.linked(way)) > 1 and len(turns) == 2:
                forks[pin, track].append(other)
    columns = sorted(reach, key=_X) if forks else []
    for (hub, track), branches in forks.items():
        low, *inner, high = sorted([hub, *branches], key=_X)
        # At an end of its track a line only turns, unless it also runs on.
        junctions = [*inner, hub] if reach[hub] == (-inf, inf) else inner
        for junction in junctions:
            first = bisect_right(columns, max(junction.x - LINE_GAP, low.x), key=_X)
            last = bisect_left(columns, min(junction.x + LINE_GAP, high.x), key=_X)
            for pin in columns[first:last]:
                if pin.x != junction.x and reach[pin][0] < track < reach[pin][1]:
                    yield sorted((junction, pin), key=_X)
