"""The XML of a draw.io file."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ...geometry import Box, Point
from ...geometry.text import lines
from ...model.fields import runs_script
from ..canvas import pixels, plain
from ..coloring import Colored
from ..colors import hex_code, opacity
from ..palette import Palette

MxStyle = dict[str, object]
"""No value holds a user's text, so none needs to be escaped."""


@dataclass(frozen=True, eq=False)
class MxCell:
    """A cell that others may lie in or end on. Its `box` is absolute."""

    id: str
    box: Box
    parent: "MxCell | None" = None

    def lineage(self) -> list["MxCell"]:
        """This cell and those around it, from the inside out."""
        found = [self]
        while found[-1].parent:
            found.append(found[-1].parent)
        return found


@dataclass(frozen=True)
class EdgeLabel:
    text: str
    place: float
    """From -1 at the source of its edge to 1 at the target."""
    offset: Point
    """From there to its middle."""


class MxModel:
    """One page. Cells are painted in the order of their adding, each followed by its children."""

    def __init__(self, name: str, palette: Palette, adaptive: bool) -> None:
        """If it is `adaptive`, draw.io changes the colours when its own theme is dark."""
        self._file = Element("mxfile", host="layered-routing")
        page = SubElement(self._file, "diagram", id="drawing", name=" ".join(plain(name).split()))
        model = SubElement(page, "mxGraphModel", grid="0", page="0", math="0")
        model.set("adaptiveColors", "auto" if adaptive else "none")
        if opacity(palette.background):
            model.set("background", hex_code(palette.page))
        self._root = SubElement(model, "root")
        SubElement(self._root, "mxCell", id="0")
        SubElement(self._root, "mxCell", {"id": "1", "parent": "0"})
        self.layer = MxCell("1", Box(0, 0, 0, 0))
        # The user's ids are not used, since draw.io takes some names for its own.
        self._counts = Counter[str]()

    def add_vertex(
        self,
        kind: str,
        parent: MxCell,
        box: Box,
        style: MxStyle,
        text: str = "",
        part: Colored | None = None,
    ) -> MxCell:
        """`part` has its link and its tooltip."""
        name, element = self._cell(kind, parent.id, style, text, part)
        element.set("vertex", "1")
        size = {"width": str(pixels(box.width)), "height": str(pixels(box.height))}
        corner = _within(parent, (box.left, box.top))
        SubElement(element, "mxGeometry", {**corner, **size, "as": "geometry"})
        return MxCell(name, box, parent)

    def add_edge(
        self,
        source: MxCell,
        target: MxCell,
        waypoints: Sequence[Point],
        style: MxStyle,
        label: EdgeLabel | None,
        part: Colored,
    ) -> str:
        """Returns its id. It lies in the innermost container of its ends, and moves with that."""
        around_source = set(source.lineage()[1:])
        parent = next(cell for cell in target.lineage()[1:] if cell in around_source)
        name, element = self._cell("edge", parent.id, style, label.text if label else "", part)
        element.attrib.update(edge="1", source=source.id, target=target.id)
        geometry = _along_edge(element, label)
        if waypoints:
            points = SubElement(geometry, "Array", {"as": "points"})
            for point in waypoints:
                SubElement(points, "mxPoint", _within(parent, point))
        return name

    def add_edge_label(self, edge: str, label: EdgeLabel, style: MxStyle) -> None:
        _, element = self._cell("label", edge, style, label.text, None)
        element.attrib.update(vertex="1", connectable="0")
        _along_edge(element, label)

    def tostring(self) -> str:
        indent(self._file)
        return tostring(self._file, encoding="unicode") + "\n"

    def _cell(
        self, kind: str, parent: str, style: MxStyle, text: str, part: Colored | None
    ) -> tuple[str, Element]:
        self._counts[kind] += 1
        name = f"{kind}-{self._counts[kind]}"
        if data := _user_data(part):
            holder = SubElement(self._root, "UserObject", {"id": name, "label": _html(text)} | data)
            element = SubElement(holder, "mxCell")
        else:
            element = SubElement(self._root, "mxCell", id=name, value=_html(text))
        element.attrib.update(style=_style_text(style | {"html": 1}), parent=parent)
        return name, element


def _along_edge(cell: Element, label: EdgeLabel | None) -> Element:
    geometry = SubElement(cell, "mxGeometry", {"relative": "1", "as": "geometry"})
    if label:
        geometry.set("x", f"{label.place:.5f}")
        SubElement(geometry, "mxPoint", {**_coordinates(*label.offset), "as": "offset"})
    return geometry


def _within(parent: MxCell, point: Point) -> dict[str, str]:
    # Each is rounded by itself, so that the errors of nested cells do not add up.
    x, y = map(pixels, point)
    return _coordinates(x - pixels(parent.box.left), y - pixels(parent.box.top))


def _coordinates(x: float, y: float) -> dict[str, str]:
    return {"x": str(pixels(x)), "y": str(pixels(y))}


def _user_data(part: Colored | None) -> dict[str, str]:
    data = {}
    if part and part.href and not runs_script(part.href):
        data["link"] = plain(part.href)
    if part and part.tooltip:
        data["tooltip"] = _html(part.tooltip)
    return data


def _html(text: str) -> str:
    """draw.io reads labels and tooltips as HTML, so they are escaped once more than XML asks."""
    return "<br>".join(escape(plain(row), quote=False) for row in lines(text))


def _style_text(style: Mapping[str, object]) -> str:
    """A key whose value is None names one of draw.io's own styles."""
    return "".join(
        f"{key};" if value is None else f"{key}={value};" for key, value in style.items()
    )
