"""The fields of a record and the cells of an HTML table, which edges name as ports.

Graphviz reports the boxes of fields but not those of cells. So in the copy that dot lays out, each
cell is painted in a colour that spells its number, and is then found among the painted boxes.
"""

from collections.abc import Sequence
from itertools import count, pairwise
from typing import NamedTuple

from ...formats.dot_text import record_fields
from ...geometry import Box, Frame, spanning
from ...support.memory import remembered
from .layout import Item
from .markup import tags, with_attribute, without_attributes

_CELLS = ("td", "table")
# An opacity that nobody would choose.
_CELL_OPACITY = "fd"
# An edge that leaves this near to the line between two fields seems to continue it.
_IN_LINE = 3


class Field(NamedTuple):
    port: str | None
    box: Box


def is_record(node: Item) -> bool:
    return node["shape"] in ("record", "Mrecord")


@remembered
def fields_of(node: Item) -> list[Field]:
    """Empty if the node has none, or if the layout does not tell where they are."""
    if cells := _painted_cells(node):
        return cells
    boxes = [node.box(rect, "rects") for rect in node["rects"].split()]
    if not boxes:
        return []
    ports = [port for port, _ in record_fields(node["label"])]
    return [*map(Field, ports, boxes)] if len(ports) == len(boxes) else []


def heading_of(fields: Sequence[Field]) -> Field | None:
    """The first field, if it has a row to itself above all others."""
    # A table that is a port itself comes before its cells.
    cells = fields[1:] if fields[1:] and fields[0].box.holds(fields[1].box) else fields
    if len(cells) < 2:
        return None
    first, *others = cells
    return first if all(other.box.center[1] > first.box.bottom for other in others) else None


def is_divided(node: Item, frame: Frame) -> bool:
    """Whether two fields meet halfway along the flow."""
    middle = frame.inward(node.node_box().center)[1]
    return any(abs(frame.box_inward(box).top - middle) < _IN_LINE for _, box in fields_of(node))


@remembered
def port_names(node: Item) -> set[str]:
    """Those that the label declares."""
    ports = [stated.get("port") for _, stated in _tags_of(node)]
    if is_record(node):
        ports += (port for port, _ in record_fields(node["label"]))
    return {port for port in ports if port}


def painted(markup: str) -> str:
    """An HTML label of the same geometry whose cells `fields_of` can find."""
    bare = without_attributes(markup, lambda name, _: name in ("bgcolor", "style"))
    return with_attribute(bare, _CELLS, (f'BGCOLOR="#{k:06x}{_CELL_OPACITY}"' for k in count()))


@remembered
def _tags_of(node: Item) -> list[tuple[str, dict[str, str]]]:
    return [(tag, dict(attributes)) for tag, attributes in tags(node["label"])]


def _painted_cells(node: Item) -> list[Field]:
    if "<" not in node["label"]:
        return []
    steps = node.parts("_ldraw_")
    boxes = {
        fill["color"]: spanning(figure.points())
        for fill, figure in pairwise(steps)
        if fill["op"] == "C" and fill["color"][7:] == _CELL_OPACITY and figure.listed("points")
    }
    found = []
    for tag, stated in _tags_of(node) if boxes else ():
        port = stated.get("port")
        if stated.get("bgcolor") in boxes and (port or tag == "td"):
            found.append(Field(port, boxes[stated["bgcolor"]]))
    return found
