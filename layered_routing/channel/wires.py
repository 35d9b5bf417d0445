"""One gap of a whole drawing, where edges may also run upward or turn back."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from ..geometry import clamp, merge_noise
from ..tracks.cycles import is_acyclic
from .edges import BOTTOM, TOP, Channel
from .plan import Strategy, assign_tracks
from .reorder import whole_trunks
from .trunks import STRAIGHT, Trunks

__all__ = ["BOTTOM", "TOP", "Pin", "RoutedWires", "route_wires"]

# Lines keep the first distance for looks. Nearer than the second they read as one.
_CLEARANCE, _LEAST_CLEARANCE = 4, 3


Pin = tuple[float, int]
"""The x at which a wire meets a wall, and whether that is the `TOP` or the `BOTTOM`. Equal pins
are one port.
"""


class RoutedWires(NamedTuple):
    """`turns` has each wire's corners in its own direction, as ``(x, track)``; none if straight."""

    tracks: int
    lower_bound: int
    doglegs: int
    turns: Sequence[Sequence[tuple[float, int]]]


def route_wires(
    wires: Sequence[tuple[Pin, Pin]],
    strategy: Strategy,
    clearance: float | None,
    time_limit: float | None,
    fences: Sequence[float] = (),
    *,
    wish: float = _CLEARANCE,
    stroke: float = 1,
) -> RoutedWires:
    """Route each wire from its first pin to its second, with no false path.

    With no `clearance`, lines keep `wish` apart, or else 4 or 3 units if that saves a dogleg;
    more, if the widest `stroke` is over 1.
    `fences` are the columns of borders that run through the gap. A jog keeps clear of them, and of
    the straight wires that are given, and crosses no fence that its wire need not cross.

    >>> route_wires([((30, BOTTOM), (0, TOP))], "compact", None, None)
    RoutedWires(tracks=1, lower_bound=1, doglegs=0, turns=[((30, 1), (0, 1))])
    """
    turns: list[Sequence[tuple[float, int]]] = [()] * len(wires)
    if all(x == y for (x, _), (y, _) in wires):
        return RoutedWires(0, 0, 0, turns)
    channel = _channel(wires, fences)
    if clearance is None:
        channel, whole = _roomiest(channel, wish, max(stroke - 1, 0))
    else:
        channel = replace(channel, clearance=clearance)
        whole = whole_trunks(channel)
    plan = assign_tracks(channel, whole, strategy, time_limit, hasty=True)

    track, trunks = plan.track, plan.trunks
    numbers = cast(Sequence[int], channel.ids)
    for e, first in enumerate(trunks.first):
        if first == STRAIGHT:
            continue
        start, end = (channel.sources[e], track[first]), (channel.targets[e], track[trunks.last[e]])
        jog = trunks.jogs.get(e)
        corners = (start, end) if jog is None else (start, (jog, start[1]), (jog, end[1]), end)
        turns[numbers[e]] = corners[::-1] if e in channel.upward else corners
    return RoutedWires(plan.height, plan.lower_bound, len(trunks.jogs), turns)


def _roomiest(channel: Channel, wish: float, thickening: float) -> tuple[Channel, Trunks]:
    """The channel with the greatest clearance that closes no cycle, and its whole trunks."""
    wishes = {max(wish, _LEAST_CLEARANCE), clamp(wish, _LEAST_CLEARANCE, _CLEARANCE)}
    for gap in sorted({*wishes, _LEAST_CLEARANCE}, reverse=True):
        clearance = gap + thickening
        channel = replace(channel, clearance=clearance, crowding=_LEAST_CLEARANCE)
        whole = whole_trunks(channel)
        # A jog would go far out of its way to find a wide clearance.
        if is_acyclic(whole.spans) and not (whole.nets.split and gap > _CLEARANCE):
            break
    return channel, whole


def _channel(wires: Sequence[tuple[Pin, Pin]], fences: Sequence[float]) -> Channel:
    """The wires as edges from the top, with their numbers as ids."""
    sources, targets = [x for (x, _), _ in wires], [x for _, (x, _) in wires]
    if column := merge_noise(sources + targets):
        sources, targets = ([column.get(x, x) for x in xs] for xs in (sources, targets))
    u_turns, upward = {}, set()
    for e, ((_, start), (_, end)) in enumerate(wires):
        if start == end:
            u_turns[e] = start
        elif start == BOTTOM:
            upward.add(e)
            sources[e], targets[e] = targets[e], sources[e]
    channel = Channel(range(len(wires)), sources, targets, 0, u_turns, upward, sorted(fences))
    if still := {e for e in u_turns if sources[e] == targets[e]}:
        return channel.part([e for e in range(len(wires)) if e not in still])
    return channel
