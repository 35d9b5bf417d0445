"""Where the edges of a whole table meet it: at its heading, or else at its top or its bottom."""

from math import ceil

from ...geometry import Box, clamp
from ...model.graph import Port
from ...model.style import PITCH


def guards(rows: Box) -> list[Port]:
    """Ports that take up both sides of some rows."""
    return [
        Port(f"(rows, {side})", x, rows.top, 0, rows.height, side=side)
        for side, x in (("left", rows.left), ("right", rows.right))
    ]


def places_for(
    count: int, above: int, side: str, heading: Box, table: Box
) -> list[tuple[Box, str]]:
    """A part of the outline and its side, for each line that comes from the left or the right.

    The lines are in their order from top to bottom, and so many of them come from `above`.
    """
    beside = min(count, max(ceil(heading.height / PITCH) - 1, 1))
    over = int(clamp(above - beside // 2, 0, count - beside))
    under = count - beside - over
    places = [(part, "top") for part in _toward_corner(over, side, table)]
    for k in range(beside):
        share = heading.height / beside
        top = heading.top + k * share
        places.append((heading._replace(top=top, bottom=top + share), side))
    return places + [(part, "bottom") for part in reversed(_toward_corner(under, side, table))]


def _toward_corner(count: int, side: str, table: Box) -> list[Box]:
    """Equal parts of the left or the right half of a table, from its middle outward."""
    middle, _ = table.center
    parts = []
    for k in range(count):
        step = (getattr(table, side) - middle) / count
        left, right = sorted((middle + k * step, middle + (k + 1) * step))
        parts.append(table._replace(left=left, right=right))
    return parts
