"""The working picture: rows, the slots in them, and the stops where edges pass.

A row is a layer of nodes or a band of edge labels. A slot is a free stretch of a row: the gap
between two nodes, or part of a node's top or bottom side. A stop is a column in a slot: a port, or
a lane through a gap. An edge's course is a list of stops; from one to the next runs a wire.
"""

from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from math import inf, isfinite
from operator import attrgetter

from ..geometry import Box, clamp, hull
from ..model.graph import Edge
from .layers import Site

DOWN, UP = 1, -1

# A gap narrower than this between outside labels counts as closed.
_LEAST_GAP = 2


@dataclass(eq=False, slots=True)
class Slot:
    """Stops keep off the ends of a slot, unless it is `fixed`: the play of one fixed port."""

    row: "Row"
    low: float
    high: float
    is_gap: bool = False
    fixed: bool = False
    closed: bool = False
    stops: list["Stop"] = field(default_factory=list)

    def clamp(self, x: float) -> float:
        return clamp(x, self.low, self.high)

    def fits(self, lanes: int, pitch: float) -> bool:
        return not self.closed and self.high - self.low >= pitch * (lanes + 1)

    def add(self, x: float, level: float = 0) -> "Stop":
        self.stops.append(Stop(self, self.clamp(x), level))
        return self.stops[-1]

    def spread(self, pitch: float) -> list[float]:
        """Evenly spaced columns for the stops; `pitch` apart where the slot has no end."""
        count = len(self.stops)
        if isfinite(self.high - self.low):
            start, pitch = self.low, (self.high - self.low) / (count + 1)
        elif isfinite(self.high):
            start = self.high - pitch * (count + 1)
        else:
            start = self.low if isfinite(self.low) else 0
        return [start + pitch * k for k in range(1, count + 1)]


@dataclass(eq=False, slots=True)
class Stop:
    slot: Slot
    x: float
    """The column that the stop would like, until `straighten` settles it."""
    level: float = 0
    """For a port, the y at which its edges end."""
    arrow: float = 0
    """For a port, the length of its longest arrowhead."""
    stub: float | None = None
    """For the lane beside a port on a node's left or right side, the x of that port."""
    nest: tuple[int, float] = (0, 0)
    """Sorts such lanes next to their node, and so that they do not cross."""
    reach: tuple[float, float] = (0, 0)
    """The room that a label takes to the left and to the right."""
    links: tuple[list["Stop"], list["Stop"]] = field(default_factory=lambda: ([], []))
    """The stops that this one is wired to through the channel above it and the one below it."""

    def wired(self, way: int) -> list["Stop"]:
        return self.links[way == DOWN]


Visit = tuple[Stop, int]


@dataclass(eq=False)
class Course:
    """The stops of edge number `index`, from source to target, each with the way it is passed."""

    index: int
    edge: Edge
    visits: list[Visit]
    labelled: Stop | None = None


@dataclass(eq=False)
class Row:
    """Layer i has the rank 2i + 1; labels between the layers get the even ranks."""

    rank: int
    top: float
    bottom: float
    sites: list[Site]
    gaps: list[Slot] = field(default_factory=list)
    sides: list[Slot] = field(default_factory=list)
    margins: list[float] = field(default_factory=lambda: [0, 0])
    """Room to leave free of tracks above and below."""
    shift: float = 0

    def gap_beside(self, site: Site, side: str) -> Slot:
        at = bisect(self.gaps, site.box.center[0], key=lambda gap: gap.low)
        return self.gaps[at - (side == "left")]

    def divide(self, x: float) -> None:
        """Split the gap at x, so that a lane stays on its side of that line."""
        at = bisect(self.gaps, x, key=lambda gap: gap.low)
        gap = self.gaps[at - 1]
        if not gap.closed and gap.low + _LEAST_GAP < x < gap.high - _LEAST_GAP:
            self.gaps.insert(at, Slot(self, x, gap.high, is_gap=True))
            gap.high = x

    def slots(self) -> list[Slot]:
        return sorted(self.gaps + self.sides, key=attrgetter("low", "high"))

    def walls(self) -> tuple[list[Stop], list[Stop]]:
        """The stops that face the channel above and the one below, from left to right."""
        stops = [stop for slot in self.slots() for stop in slot.stops]
        return [stop for stop in stops if stop.links[0]], [stop for stop in stops if stop.links[1]]


def layer_row(index: int, sites: list[Site]) -> Row:
    """A layer with a gap on either side of each node."""
    band = hull(site.extent for site in sites)
    row = Row(2 * index + 1, band.top, band.bottom, sites)
    lows = [-inf, *accumulate((site.extent.right for site in sites), max)]
    highs = [inf, *accumulate((site.extent.left for site in reversed(sites)), min)][::-1]
    row.gaps = [Slot(row, low, high, is_gap=True) for low, high in zip(lows, highs)]
    for gap, (a, b) in zip(row.gaps[1:], pairwise(sites)):
        if gap.high - gap.low < _LEAST_GAP:
            # Side ports must still get out, if need be under a label.
            gap.low, gap.high, gap.closed = _solid(a).right, _solid(b).left, True
    return row


def _solid(site: Site) -> Box:
    return hull([site.box, *(area for _, area in site.ports.values())])


def wires(courses: list[Course]) -> Iterator[tuple[Course, Visit, Visit]]:
    """Each crossing of a channel. It is a U-turn if the two ways differ."""
    for course in courses:
        for start, end in pairwise(course.visits):
            yield course, start, end


def link(courses: list[Course]) -> None:
    """Tell each stop what it is wired to. Edges that share both stops count once."""
    for (a, leaving), (b, arriving) in dict.fromkeys((a, b) for _, a, b in wires(courses)):
        a.wired(leaving).append(b)
        b.wired(-arriving).append(a)
