"""Finitely many columns, among which the jogs of some optimal routing lie.

Push every jog of a routing to the left for as long as the routing stays valid. It stops one
clearance from a port, a fence or another jog. So with k jogs, k such steps from each port and fence
are enough, and as many to the left of them all.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import inf, nextafter

from .edges import Channel
from .jogs import jog_distance


class JogRoom:
    """The `columns` for `count` jogs, beside some that are `fixed`. Positions index them."""

    def __init__(self, channel: Channel, fixed: Iterable[float], count: int) -> None:
        self._channel = channel
        # These lines cannot be passed above or below.
        self._solid = sorted({*channel.straight, *channel.fences, *fixed})
        self._taken = taken = sorted({*channel.sources, *channel.targets, *self._solid})
        self._apart = jog_distance(channel)
        self._near = max(channel.too_near, self._apart / 2)
        # With no clearance, a jog outside its span or in a port's column can always be moved into
        # a gap inside the span, if every gap can hold them all.
        self._roomy = not channel.clearance and all(
            b - a > (count + 1) * self._apart for a, b in pairwise(taken)
        )
        columns = {*taken, *(-x for x in self._steps(-taken[0], count))}
        for x in taken:
            columns.update(self._steps(x, count))
        self.columns = sorted(columns)

    def _steps(self, x: float, count: int) -> Iterator[float]:
        for _ in range(count):
            x = max(x + self._apart, nextafter(x + self._near, inf))
            yield x

    def position(self, x: float) -> int:
        return bisect_left(self.columns, x)

    def too_near(self, x: float) -> range:
        """The positions at which a jog would break the clearance to a line in column `x`."""
        return range(self.position(x - self._near), bisect_right(self.columns, x + self._near))

    def choices(self, e: int) -> list[int]:
        """The positions for the jog of edge `e`, in order.

        It keeps clear of its own ports, and crosses no fence that the edge need not cross.
        """
        channel = self._channel
        low, high = sorted((channel.sources[e], channel.targets[e]))
        if self._roomy:
            start, stop, avoided = low, high, self._taken
        else:
            start = max((x for x in channel.fences if x < low), default=-inf)
            stop = min((x for x in channel.fences if x > high), default=inf)
            avoided = [low, high, *self._solid]
        blocked = {i for x in avoided for i in self.too_near(x)}
        return [i for i in range(self.position(start), self.position(stop)) if i not in blocked]

    def best_first(self, e: int, choices: Sequence[int]) -> list[int]:
        """Inside the span, then in a column of its own, then near the middle."""
        low, high = sorted((self._channel.sources[e], self._channel.targets[e]))
        crowded = {i for x in self._taken for i in self.too_near(x)}

        def cost(i: int) -> tuple[float, bool, float]:
            x = self.columns[i]
            detour = max(low - x, x - high, 0)
            if not detour and i not in crowded:
                gap = bisect_left(self._taken, x)
                x = (self._taken[gap - 1] + self._taken[gap]) / 2
            return detour, i in crowded, abs(x - (low + high) / 2)

        return sorted(choices, key=cost)

    def spread(self, jogs: Mapping[int, float]) -> dict[int, float]:
        """The `jogs` in the same order, evenly spaced in each gap that is wide enough."""
        taken, spread = self._taken, dict(jogs)
        guests = defaultdict(list)
        for e in sorted(jogs, key=jogs.__getitem__):
            gap = bisect_left(taken, jogs[e])
            if 0 < gap < len(taken) and jogs[e] != taken[gap]:
                guests[taken[gap - 1], taken[gap]].append(e)
        for (left, right), edges in guests.items():
            step = (right - left) / (len(edges) + 1)
            if step >= self._apart:
                spread |= {e: left + k * step for k, e in enumerate(edges, 1)}
        return spread
