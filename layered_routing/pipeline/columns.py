"""The columns of a fold, and the lines that lead from each to the next, in the routing frame.

A line that is cut turns toward the next column, runs back between the two, and turns into the flow
again. These *returns* nest in each other, so the fold adds no crossing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf
from typing import NamedTuple

from ..geometry import NOISE, Box, hull, spanning
from .cuts import Sides, Slab, Spacing, joined


class Return(NamedTuple):
    """A line leaves its column at one y, runs back at an x, and enters the next at another y."""

    leaves: float
    between: float
    enters: float


@dataclass
class Column:
    slab: Slab
    dx: float = 0
    dy: float = 0
    entries: dict[float, float] = field(default_factory=dict)
    """For the old x of each line from the column before, the new y at which it comes in."""
    returns: list[Return] = field(default_factory=list)
    """One for each of the slab's `lines`."""
    sides: Sides | None = None
    """Once it is linked to the column before."""

    def x_of(self, line: float) -> float:
        """The new x of a line that comes in or goes on, for its old one."""
        return (self.sides.drawn_in(line) if self.sides else line) + self.dx

    def box(self) -> Box:
        """Around it where it lies now, with the lines that come in and its returns."""
        boxes = [self.slab.box.moved(self.dx, self.dy)]
        boxes += (spanning([(self.x_of(x), y)]) for x, y in self.entries.items())
        for x, (y, between, _) in zip(self.slab.lines, self.returns):
            boxes.append(Box(self.x_of(x), y, between, y))
        return hull(boxes)

    def move_along(self, dy: float) -> None:
        """Once it is linked, this must be done for all columns alike."""
        self.dy += dy
        self.entries = {x: y + dy for x, y in self.entries.items()}
        self.returns = [Return(leaves + dy, x, enters + dy) for leaves, x, enters in self.returns]


def columns_of(slabs: Sequence[Slab], cuts: Sequence[int]) -> list[Column]:
    return [Column(joined(slabs[a:b])) for a, b in pairwise([0, *cuts, len(slabs)])]


def link(column: Column, following: Column, spacing: Spacing) -> None:
    """Put the following column beside this one, and lay the returns between them."""
    lines, slab = column.slab.lines, following.slab
    following.sides = Sides(slab.box, lines, slab.lines, spacing)
    start = (column.sides or Sides(column.slab.box, (), lines, spacing)).right + column.dx
    following.dx = start + spacing.gap(len(lines)) - following.sides.left
    exits = _exits(column, spacing)
    entries = _entries(following, lines, exits, spacing)
    following.entries = dict(zip(lines, entries))
    # Of the returns that run back, the rightmost line turns first. A few may run forward.
    back = [k for k in reversed(range(len(lines))) if entries[k] < exits[k]]
    forward = [k for k in range(len(lines)) if entries[k] >= exits[k]]
    between = {k: start + spacing.room(place) for place, k in enumerate(back + forward, 1)}
    column.returns = [Return(exits[k], between[k], entries[k]) for k in range(len(lines))]


def _exits(column: Column, spacing: Spacing) -> list[float]:
    """The y at which each line turns right: as soon as it has passed all that lies on that side."""
    solids = [box.moved(0, column.dy) for box in column.slab.solids]
    solids += (Box(x - 1, y, x, y) for x, y in column.entries.items())
    found, y = [], -inf
    for clear, corner in _clearances(column.slab.lines[::-1], solids, spacing):
        y = _past(corner, max(y + spacing.pitch, clear), spacing)
        if y == -inf:  # it has come from before a cluster, and has nothing to pass
            y = column.slab.box.top + column.dy
        found.append(y)
    return found[::-1]


def _entries(
    column: Column, lines: Sequence[float], exits: Sequence[float], spacing: Spacing
) -> list[float]:
    """The y at which each line comes in. These are the exits of the column turned upside down."""
    moved = (box.moved(0, column.dy) for box in column.slab.solids)
    solids = [Box(-box.right, -box.bottom, -box.left, -box.top) for box in moved]
    found, y = [], -inf
    for (clear, corner), leaves in zip(_clearances([-x for x in lines], solids, spacing), exits):
        y = _past(corner, max(y + spacing.pitch, clear), spacing)
        if y == -inf or abs(y + leaves) < spacing.pitch:
            y = _past(corner, _past(-leaves, y, spacing), spacing)
        found.append(-y)
    return found


def _clearances(
    lines: Sequence[float], solids: Sequence[Box], spacing: Spacing
) -> Iterator[tuple[float, float]]:
    """For lines from right to left, the y from which the way to the right is clear.

    With it comes that of the last corner at which something turns into the line from the left.
    """
    waiting, clear = sorted(solids, key=lambda box: box.right), -inf
    for x in lines:
        corner = -inf
        while waiting and waiting[-1].right > x - spacing.pitch / 2:
            box = waiting.pop()
            if box.height <= NOISE and abs(box.right - x) <= NOISE:
                corner = max(corner, box.bottom)
            else:
                clear = max(clear, box.bottom + spacing.margin)
        yield clear, corner


def _past(corner: float, least: float, spacing: Spacing) -> float:
    """A line goes straight on from a corner if it can. A short step would look like a slip."""
    return corner if least <= corner else max(least, corner + spacing.pitch)
