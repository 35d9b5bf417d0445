"""What all our pictures share: safe text, the surface to paint on, and the SVG document."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple, Protocol
from xml.etree import ElementTree

from ..geometry import Box, Point
from ..geometry.curves import Curve
from ..geometry.text import text_size
from .colors import hex_code, opacity
from .palette import Palette

FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def plain(value: object) -> str:
    """`value` as text that XML can hold. ElementTree escapes markup but not control characters."""
    return _NOT_XML.sub("\ufffd", str(value))


def pixels(value: float) -> float:
    """A coordinate with no more digits than a screen can show."""
    rounded = round(value, 2)
    return int(rounded) if rounded == int(rounded) else rounded


# Finding the digits is slow, and a right-angled picture repeats its coordinates.
@lru_cache(maxsize=4096)
def _written(coordinate: float) -> str:
    return str(pixels(coordinate))


def _point_list(points: Iterable[Point]) -> str:
    return " ".join([f"{_written(x)},{_written(y)}" for x, y in points])


def _path_data(curves: Iterable[Curve]) -> str:
    commands = []
    for curve in curves:
        commands.append("M" + _point_list(curve[0]))
        for step in curve[1:]:
            letter = "L" if len(step) == 1 else "C"
            commands.append(letter + _point_list(step))
    return " ".join(commands)


class Surface(Protocol):
    """What a drawing is painted on. Looks are SVG's presentation attributes, which groups pass on.

    A `parent` is whatever `group` returned. Colours must be valid, or else "currentColor".
    """

    def group(self, parent: Any, tooltip: object = None, **attributes: object) -> Any: ...

    def link(self, parent: Any, href: str) -> Any: ...

    def rect(self, parent: Any, box: Box, **attributes: object) -> None: ...

    def dot(self, parent: Any, at: Point, radius: float, **attributes: object) -> None: ...

    def ellipse(self, parent: Any, box: Box, **attributes: object) -> None: ...

    def path(self, parent: Any, curves: Iterable[Curve], **attributes: object) -> None: ...

    def line(self, parent: Any, points: Sequence[Point], **attributes: object) -> None: ...

    def polygon(self, parent: Any, points: Sequence[Point], **attributes: object) -> None: ...

    def text(self, parent: Any, text: object, at: Point, **attributes: object) -> None: ...

    def turned(self, parent: Any, about: Point) -> Any:
        """A group whose text reads upward."""

    def text_width(self, text: str, size: float) -> float: ...


class Panel(Protocol):
    """A picture that can paint itself on any surface, within its `area`."""

    area: Box

    def paint(self, surface: Surface, parent: Any, palette: Palette) -> None: ...


class SvgGroup(NamedTuple):
    """An element that holds others, and the opacities of its `color`, `fill` and `stroke`."""

    element: ElementTree.Element
    opacities: Mapping[str, float]


class Canvas:
    """An SVG document.

    Styles are presentation attributes, which any CSS rule overrides and which cannot leak
    into a page that shows the picture inline. `css` is for what attributes cannot say, like hover.

    svgwrite sets up the document. The shapes go straight into its ElementTree, since making an
    svgwrite object for each of them first would take as long as the rest of the picture.
    """

    def __init__(
        self,
        width: float,
        height: float,
        kind: str,
        *,
        origin: Point = (0, 0),
        css: str = "",
        background: str = "white",
    ) -> None:
        import svgwrite

        x, y, width, height = map(pixels, (*origin, width, height))
        document = svgwrite.Drawing(
            size=(width, height),
            viewBox=f"{x} {y} {width} {height}",
            class_=f"layered-routing {kind}",
            font_family=FONT,
            debug=False,
        )
        if css:
            document.embed_stylesheet(css)
        self.svg = SvgGroup(document.get_xml(), {"color": 1, "fill": 1, "stroke": 1})
        self.rect(self.svg, Box(x, y, x + width, y + height), class_="background", fill=background)

    def group(self, parent: SvgGroup, tooltip: object = None, **attributes: object) -> SvgGroup:
        opacities = _simplify_colors(attributes, parent.opacities)
        element = _element(parent, "g", attributes)
        if tooltip is not None:
            ElementTree.SubElement(element, "title").text = plain(tooltip)
        return SvgGroup(element, opacities)

    def link(self, parent: SvgGroup, href: str) -> SvgGroup:
        element = _element(parent, "a", {"xlink:href": plain(href), "target": "_top"})
        return SvgGroup(element, parent.opacities)

    def turned(self, parent: SvgGroup, about: Point) -> SvgGroup:
        return self.group(parent, transform=f"rotate(-90,{_point_list([about])})")

    def rect(self, parent: SvgGroup, box: Box, **attributes: object) -> None:
        attributes.update(x=_written(box.left), y=_written(box.top))
        attributes.update(width=_written(box.width), height=_written(box.height))
        _shape(parent, "rect", attributes)

    def dot(self, parent: SvgGroup, at: Point, radius: float, **attributes: object) -> None:
        attributes.update(cx=_written(at[0]), cy=_written(at[1]), r=radius)
        _shape(parent, "circle", attributes)

    def ellipse(self, parent: SvgGroup, box: Box, **attributes: object) -> None:
        x, y = box.center
        attributes.update(cx=_written(x), cy=_written(y))
        attributes.update(rx=_written(box.width / 2), ry=_written(box.height / 2))
        _shape(parent, "ellipse", attributes)

    def path(self, parent: SvgGroup, curves: Iterable[Curve], **attributes: object) -> None:
        if data := _path_data(curves):
            _shape(parent, "path", {"d": data, "fill": "none", **attributes})

    def polygon(self, parent: SvgGroup, points: Sequence[Point], **attributes: object) -> None:
        attributes.update(points=_point_list(points))
        _shape(parent, "polygon", attributes)

    def line(self, parent: SvgGroup, points: Sequence[Point], **attributes: object) -> None:
        self.path(parent, [[(point,) for point in points]], **attributes)

    def text(self, parent: SvgGroup, text: object, at: Point, **attributes: object) -> None:
        """One line of text with its baseline at `at`."""
        attributes.update(x=_written(at[0]), y=_written(at[1]))
        _shape(parent, "text", attributes).text = plain(text)

    def text_width(self, text: str, size: float) -> float:
        """An estimate, since the viewer picks the font."""
        return text_size(text, size)[0]

    def tostring(self) -> str:
        return ElementTree.tostring(self.svg.element, encoding="unicode") + "\n"


def _shape(parent: SvgGroup, tag: str, attributes: dict[str, Any]) -> ElementTree.Element:
    _simplify_colors(attributes, parent.opacities)
    return _element(parent, tag, attributes)


def _element(parent: SvgGroup, tag: str, attributes: Mapping[str, object]) -> ElementTree.Element:
    written = {name: str(attributes[keyword]) for name, keyword in _svg_names(*attributes)}
    return ElementTree.SubElement(parent.element, tag, written)


@cache
def _svg_names(*keywords: str) -> list[tuple[str, str]]:
    """The SVG name of each keyword, and the keyword, in the order of the names.

    >>> _svg_names("stroke_width", "class_")
    [('class', 'class_'), ('stroke-width', 'stroke_width')]
    """
    return sorted((keyword.rstrip("_").replace("_", "-"), keyword) for keyword in keywords)


def _simplify_colors(
    attributes: dict[str, Any], inherited: Mapping[str, float]
) -> dict[str, float]:
    """Rewrite an element's colours so that all renderers understand them; return their opacities.

    `inherited` holds the opacities of the element's parent.
    """
    opacities = dict(inherited)
    for name in ("color", "fill", "stroke"):
        if name not in attributes:
            continue
        if attributes[name] == "currentColor":
            opacities[name] = opacities["color"]
        else:
            attributes[name], opacities[name] = _simple_color(attributes[name], name)
        if name != "color" and opacities[name] != inherited[name]:
            attributes[f"{name}_opacity"] = opacities[name]
    return opacities


@lru_cache(maxsize=1024)
def _simple_color(color: str, attribute: str) -> tuple[str, float]:
    """A valid colour as a name or ``#rrggbb``, and its opacity."""
    if not color.isalpha():
        return hex_code(color), round(opacity(color), 3)
    if color.lower() == "none" and attribute == "color":  # only a fill or a stroke can be none
        return "transparent", 1
    return color.lower(), 1
