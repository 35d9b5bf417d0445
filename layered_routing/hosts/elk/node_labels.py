"""The labels of a node that we place: the room that they take, and where they go.

As in ELK, they lie in *cells*: three rows of three inside the node, and three along each side.
"""

from collections import defaultdict
from typing import NamedTuple

from ...formats.host_json import Data, has_position, size
from ...geometry import Point, clamp
from .labels import put_labels, stacked
from .options import option
from .tree import parts

# ELK's distance from a node's border to its labels, inside and outside.
LABEL_INSET = 5
_MIDDLE = 0.5


class Cell(NamedTuple):
    """`across` and `down` run from 0 at the left or the top to 1. `side` is None inside."""

    across: float
    down: float
    side: str | None


def placement_of(label: Data, node: Data) -> str:
    """Such as ``[H_LEFT, V_TOP, OUTSIDE]``, or nothing."""
    return option(label, "nodeLabels.placement") or option(node, "nodeLabels.placement")


def cells_of(node: Data, usual: str = "") -> dict[Cell, list[Data]]:
    """The labels that are ours to place. Those that state no placement take the `usual` one."""
    cells = defaultdict(list)
    for label in parts(node, "labels"):
        placement = placement_of(label, node) or usual
        if placement or not has_position(label):
            cells[cell_of(placement)].append(label)
    return cells


def room_for_labels(cells: dict[Cell, list[Data]], *, symmetrical: bool = True) -> Point:
    """The size of a node on which no two labels overlap.

    ELK keeps a row `symmetrical`: its two outer cells are equally large, even if one is empty.
    """
    # Each row and each column has the length of its cells, by their place.
    rows: dict[float | str, dict[float, float]] = defaultdict(dict)
    columns: dict[str | None, dict[float, float]] = defaultdict(dict)
    for (across, down, side), labels in cells.items():
        whole = stacked(labels)[0]
        if side not in ("left", "right"):
            rows[side or down][across] = whole.width
        if side not in ("top", "bottom"):
            columns[side][down] = max(columns[side].get(down, 0), whole.height)

    def length(line: dict[float, float], inside: bool) -> float:
        first, middle, last = (line.get(place, 0) for place in (0, _MIDDLE, 1))
        outer = 2 * max(first, last) if symmetrical or middle else first + last
        return outer + middle + (2 * LABEL_INSET if inside else 0)

    return (
        max((length(row, key not in ("top", "bottom")) for key, row in rows.items()), default=0),
        max((length(column, side is None) for side, column in columns.items()), default=0),
    )


def put_node_labels(node: Data, usual: str = "") -> None:
    width, height = size(node)
    for (across, down, side), labels in cells_of(node, usual).items():
        whole, inset = stacked(labels)[0], 0 if side else LABEL_INSET
        x, y = (
            _within(width - whole.width, across, inset),
            _within(height - whole.height, down, inset),
        )
        if side == "left":
            x = -whole.width - LABEL_INSET
        elif side == "right":
            x = width + LABEL_INSET
        elif side == "top":
            y = -whole.height - LABEL_INSET
        elif side == "bottom":
            y = height + LABEL_INSET
        put_labels(labels, x, y, 1 - across if side in ("left", "right") else across)


def _within(spare: float, place: float, inset: float) -> float:
    """Where a label starts that leaves so much of a side `spare`."""
    inset = clamp(spare / 2, 0, inset)
    return inset + place * (spare - 2 * inset)


def cell_of(placement: str) -> Cell:
    across = 0 if "H_LEFT" in placement else 1 if "H_RIGHT" in placement else _MIDDLE
    down = 0 if "V_TOP" in placement else 1 if "V_BOTTOM" in placement else _MIDDLE
    side = None
    if "OUTSIDE" in placement:
        if across != _MIDDLE and (down == _MIDDLE or "H_PRIORITY" in placement):
            side = "right" if across else "left"
        elif down != _MIDDLE:
            side = "bottom" if down else "top"
    return Cell(across, down, side)
