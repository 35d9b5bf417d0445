"""The fields of a record and the cells of an HTML table, which edges name as ports.

Graphviz reports the boxes of fields but not those of cells. So in the copy that dot lays out, each
cell is painted in a colour that spells its number, and is then found among the painted boxes.
"""

import re
from itertools import count, pairwise
from typing import NamedTuple

from ...formats.dot_text import record_fields, unescaped
from ...geometry import Box, spanning
from .layout import Item

_CELL = re.compile(
    r"""<!--.*?(?:-->|\Z)|<(td|table)\b((?:"[^"]*"|'[^']*'|[^<>"'])*+)>""", re.I | re.S
)
_ATTRIBUTE = re.compile(r"""(?<!\w)(\w++)\s*=\s*("[^"]*"|'[^']*')""")
# An opacity that nobody would choose.
_MARK = "fd"


class Field(NamedTuple):
    port: str | None
    box: Box


def is_record(node: Item) -> bool:
    return node["shape"] in ("record", "Mrecord")


def fields_of(node: Item) -> list[Field]:
    """Empty if the node has none, or if the layout does not tell where they are."""
    if cells := _painted_cells(node):
        return cells
    boxes = [node.box(rect, "rects") for rect in node["rects"].split()]
    ports = [port for port, _ in record_fields(node["label"])]
    return [*map(Field, ports, boxes)] if len(ports) == len(boxes) else []


def painted(markup: str) -> str:
    """An HTML label of the same geometry whose cells `fields_of` can find."""
    numbers = count()

    def paint(cell: re.Match[str]) -> str:
        if not cell[1]:
            return cell[0]
        kept = _ATTRIBUTE.sub(
            lambda found: "" if found[1].lower() in ("bgcolor", "style") else found[0], cell[2]
        )
        return f'<{cell[1]} BGCOLOR="#{next(numbers):06x}{_MARK}"{kept}>'

    return _CELL.sub(paint, markup)


def _painted_cells(node: Item) -> list[Field]:
    steps = node.parts("_ldraw_")
    boxes = {
        fill["color"]: spanning(figure.points())
        for fill, figure in pairwise(steps)
        if fill["op"] == "C" and fill["color"][7:] == _MARK and figure.listed("points")
    }
    found = []
    for tag, attributes in _CELL.findall(node["label"]) if boxes else ():
        stated = {name.lower(): value[1:-1] for name, value in _ATTRIBUTE.findall(attributes)}
        port = unescaped(stated["port"]) if "port" in stated else None
        if stated.get("bgcolor") in boxes and (port or tag.lower() == "td"):
            found.append(Field(port, boxes[stated["bgcolor"]]))
    return found
