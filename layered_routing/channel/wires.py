"""One gap of a whole drawing, where edges may also run upward or turn back."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..geometry import merge_noise
from .edges import BOTTOM, TOP, Channel
from .plan import Strategy, plan_tracks

__all__ = ["BOTTOM", "TOP", "Pin", "RoutedWires", "route_wires"]

_CLEARANCES = 4, 3


class Pin(NamedTuple):
    """Where a wire meets the `TOP` or the `BOTTOM` wall. Equal pins are one port."""

    x: float
    wall: int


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
) -> RoutedWires:
    """Route each wire from its first pin to its second."""
    users = Counter(pin for wire in wires for pin in wire)
    backward = [(a.wall != TOP) ^ (a.wall == b.wall and users[b] > users[a]) for a, b in wires]
    column = merge_noise(pin.x for pin in users)
    sources = [column.get(w[back].x, w[back].x) for w, back in zip(wires, backward)]
    targets = [column.get(w[1 - back].x, w[1 - back].x) for w, back in zip(wires, backward)]
    u_turns = {e: a.wall for e, (a, b) in enumerate(wires) if a.wall == b.wall}
    first, *lesser = _CLEARANCES if clearance is None else (clearance,)
    channel = Channel(range(len(wires)), sources, targets, first, u_turns)
    plan = plan_tracks(channel, strategy, time_limit, lesser)
    turns = []
    for e, (upper, lower) in enumerate(zip(plan.trunks.first, plan.trunks.last)):
        corners = []
        if sources[e] != targets[e]:
            corners = [(sources[e], plan.track[upper]), (targets[e], plan.track[lower])]
        if upper != lower:
            jog = plan.trunks.jogs[upper]
            corners[1:1] = (jog, plan.track[upper]), (jog, plan.track[lower])
        turns.append(corners[::-1] if backward[e] else corners)
    return RoutedWires(plan.height, plan.lower_bound, sum(len(t) > 2 for t in turns), turns)
