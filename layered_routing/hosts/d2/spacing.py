"""Where the ports on one side of a table lie, so that D2's end labels fit between their lines."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ...geometry import NOISE, clamp

# A line keeps this far from the next row.
_INSET = 2.5


class Berth(NamedTuple):
    """A port on the row from `start` to `end`, and the room that it needs `before` and `after`."""

    start: float
    wish: float
    end: float
    before: float
    after: float

    @property
    def low(self) -> float:
        return min(self.start + _INSET, self.wish)

    @property
    def high(self) -> float:
        return max(self.end - _INSET, self.wish)

    def scaled(self, factor: float) -> "Berth":
        start, wish, end = (at * factor for at in (self.start, self.wish, self.end))
        return self._replace(start=start, wish=wish, end=end)


def growth_for(berths: Sequence[Berth]) -> float:
    """By what factor their side must grow for the ports to fit, in their order.

    >>> growth_for([Berth(0, 5, 15, 0, 15), Berth(0, 10, 15, 5, 0)])
    2.0
    """
    factor = 1.0
    for k, first in enumerate(berths):
        if k and berths[k - 1].start == first.start:
            continue  # the first port of its row asks for more
        needed = 0.0
        for a, b in pairwise(berths[k:]):
            needed += a.after + b.before
            factor = max(factor, needed / max(b.high - first.low, NOISE))
    return factor


def spaced(berths: Sequence[Berth]) -> list[float]:
    """Places near the wishes. Where there is too little room, all ports do with less.

    >>> spaced([Berth(0, 8, 20, 0, 10), Berth(0, 12, 20, 0, 0)])
    [5.0, 15.0]
    """
    share = 1 / growth_for(berths)
    gaps = [share * (a.after + b.before) for a, b in pairwise(berths)]
    least, most = _pushed([b.low for b in berths], [b.high for b in berths], gaps)
    wishes = [clamp(berth.wish, low, high) for berth, low, high in zip(berths, least, most)]
    return [(a + b) / 2 for a, b in zip(*_pushed(wishes, wishes, gaps))]


def leeway(k: int, berths: Sequence[Berth], places: Sequence[float]) -> tuple[float, float]:
    """How far port `k` reaches to each side, and may slide even if its neighbours slide too."""
    berth, at = berths[k], places[k]
    reach, play = min(at - berth.start, berth.end - at), min(at - berth.low, berth.high - at)
    for j in range(max(k - 1, 0), min(k + 1, len(berths) - 1)):
        gap = places[j + 1] - places[j]
        reach = min(reach, gap / 2)
        play = min(play, (gap - berths[j].after - berths[j + 1].before) / 2)
    return max(reach, 0), max(play, 0)


def _pushed(
    rising: Sequence[float], falling: Sequence[float], gaps: Sequence[float]
) -> tuple[list[float], list[float]]:
    """Open the gaps: between some places by raising them, and between others by lowering them."""
    raised, lowered = list(rising), list(falling)
    for k, gap in enumerate(gaps):
        raised[k + 1] = max(raised[k + 1], raised[k] + gap)
    for k, gap in reversed(list(enumerate(gaps))):
        lowered[k] = min(lowered[k], lowered[k + 1] - gap)
    return raised, lowered
