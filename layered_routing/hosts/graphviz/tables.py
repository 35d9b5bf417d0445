"""Where the edges of a whole table meet it: at its heading, or else at its top or its bottom."""

from collections.abc import Iterator, Mapping
from math import ceil
from typing import NamedTuple

from ...geometry import Box, clamp
from ...model.graph import Port
from ...model.style import PITCH


class Line(NamedTuple):
    """Some ends that share a port."""

    ends: list[int]
    from_above: bool


def guards(rows: Box) -> list[Port]:
    """Ports that take up both sides of some rows."""
    return [
        Port(f"(rows, {side})", x, rows.top, 0, rows.height, side=side)
        for side, x in (("left", rows.left), ("right", rows.right))
    ]


def places(
    wanted: Mapping[str, list[Line]], heading: Box, table: Box
) -> Iterator[tuple[Line, Box, str]]:
    """For each line, a part of the table and its side. Those of a side come in their order."""
    top, bottom = wanted["top"], wanted["bottom"]
    room = max(ceil(heading.height / PITCH) - 1, 1)
    for side in ("left", "right"):
        lines = wanted[side]
        count = min(len(lines), room)
        above = sum(line.from_above for line in lines)
        first = int(clamp(above - count // 2, 0, len(lines) - count))
        for k, line in enumerate(lines[first : first + count]):
            share = heading.height / count
            start = heading.top + k * share
            yield line, heading._replace(top=start, bottom=start + share), side
        # The others go round a corner, and the outermost goes furthest.
        over, under = lines[:first], lines[first + count :]
        if side == "left":
            top, bottom = over[::-1] + top, under + bottom
        else:
            top, bottom = top + over, bottom + under[::-1]
    for side, lines in (("top", top), ("bottom", bottom)):
        for k, line in enumerate(lines):
            share = table.width / len(lines)
            start = table.left + k * share
            yield line, table._replace(left=start, right=start + share), side
