"""The ports of a node that we place: the room that they take on a side, and where they go.

A *row* is the ports of one side, from the left or from the top.
"""

from collections.abc import Hashable, Mapping, Sequence
from math import inf

from ...formats.host_json import Data, has_position, size
from ...geometry import Point
from ...geometry.frame import NORMALS
from ...model.checks import on_side
from ...model.graph import SIDES, Port
from .labels import put_labels, stacked
from .options import amount
from .shapes import fixes
from .tree import parts

# ELK's distance between a port and its label.
_LABEL_GAP = 1

Rows = Mapping[str, Sequence[Data]]


def loose_ports(node: Data) -> list[Data]:
    """The ports that are ours to place, by their index."""
    fixed = fixes(node, "FIXED_RATIO")
    loose = [port for port in parts(node, "ports") if not (fixed and has_position(port))]
    return sorted(loose, key=lambda port: amount(port, "port.index"))


def rows_of(clockwise: Sequence[Data], sides: Mapping[Hashable, str | None]) -> Rows:
    rows = {side: [port for port in clockwise if sides[port["id"]] == side] for side in SIDES}
    rows["bottom"].reverse()
    rows["left"].reverse()
    return rows


def axis_of(side: str) -> int:
    """The coordinate that runs along a side."""
    return 1 if side in ("left", "right") else 0


def room_for_ports(rows: Rows, ends: Mapping[str, int], spacing: float, labelled: bool) -> Point:
    """The size of a node with this `spacing` around each port, and each of the portless `ends`."""
    room = [0.0, 0.0]
    for side, row in rows.items():
        if count := len(row) + ends.get(side, 0):
            axis = axis_of(side)
            needed = sum(_breadths(row, axis, labelled)) + (count + 1) * spacing
            room[axis] = max(room[axis], needed)
    return room[0], room[1]


def spread_ports(rows: Rows, node_size: Point, labelled: bool) -> None:
    """Leave equal gaps on each side. With `labelled`, a label counts as a part of its port."""
    for side, row in rows.items():
        axis = axis_of(side)
        bare, whole = _breadths(row, axis, False), _breadths(row, axis, True)
        gap, gap_with_labels = (
            (node_size[axis] - sum(own)) / (len(row) + 1) for own in (bare, whole)
        )
        crossed = any(with_label > own + gap for own, with_label in zip(bare, whole))
        breadths = bare
        if labelled or (crossed and gap_with_labels > 0):
            breadths, gap = whole, gap_with_labels
        start = gap
        for data, breadth in zip(row, breadths):
            middle = start + size(data)[axis] / 2
            port = Port(data["id"], 0, 0, *size(data), side=side)
            put_port(data, on_side(port, side, node_size, (middle, middle)))
            start += breadth + gap
        if len(row) == 2:
            _turn_label(row[0], axis)
        elif not axis:
            _stagger_labels(row, NORMALS[side][1])


def put_port(data: Data, port: Port) -> None:
    """Set a port on the border, or as far off it as it asks, with its label after it."""
    offset, (dx, dy) = amount(data, "port.borderOffset"), NORMALS[str(port.side)]
    data.update(x=(port.x or 0) + dx * offset, y=(port.y or 0) + dy * offset)
    if labels := parts(data, "labels"):
        whole = stacked(labels)[0]
        x = -whole.width - _LABEL_GAP if dx < 0 else port.width + _LABEL_GAP
        y = -whole.height - _LABEL_GAP if dy < 0 else port.height + _LABEL_GAP
        put_labels(labels, x, y)


def _breadths(row: Sequence[Data], axis: int, labelled: bool) -> list[float]:
    """The last label may overhang the corner, and so may the first of only two."""
    breadths = [size(port)[axis] for port in row]
    if labelled and len(row) > 2:
        for k, port in enumerate(row[:-1]):
            if labels := parts(port, "labels"):
                breadths[k] += _LABEL_GAP + _stack_size(labels)[axis]
    return breadths


def _turn_label(port: Data, axis: int) -> None:
    """Put a port's label before it."""
    if labels := parts(port, "labels"):
        shift = size(port)[axis] + 2 * _LABEL_GAP + _stack_size(labels)[axis]
        for label in labels:
            label["xy"[axis]] -= shift


def _stagger_labels(row: Sequence[Data], outward: int) -> None:
    """Move each label that would overlap another out to the nearest line that has room."""
    labelled = [(port, labels) for port in row if (labels := parts(port, "labels"))]
    step = max((_stack_size(labels)[1] for _, labels in labelled), default=0) + _LABEL_GAP
    line_ends: list[float] = []
    for port, labels in labelled:
        start = port["x"] + size(port)[0]
        if not any(end <= start for end in line_ends):
            line_ends.append(-inf)
        line = next(k for k, end in enumerate(line_ends) if end <= start)
        line_ends[line] = start + _stack_size(labels)[0]
        for label in labels:
            label["y"] += outward * line * step


def _stack_size(labels: list[Data]) -> Point:
    whole = stacked(labels)[0]
    return whole.width, whole.height
