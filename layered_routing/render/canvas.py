"""What all our pictures share: the palette, safe text and the SVG document."""

import re
from collections.abc import Container, Iterable, Sequence
from typing import Any, Protocol

from ..geometry import Box, Point
from ..geometry.curves import Curve
from ..geometry.text import text_size
from .colors import rgba

FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"
INK = "#27313d"
MUTED = "#6b7685"
FAINT = "#d9dee5"
# From Okabe and Ito's palette, which stays distinct under the common colour blindnesses.
BLUE = "#0072b2"
ORANGE = "#d55e00"
GREEN = "#009e73"
YELLOW = "#e69f00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def plain(value: object) -> str:
    """`value` as text that XML can hold. svgwrite escapes markup but not control characters."""
    return _NOT_XML.sub("\ufffd", str(value))


def pixels(value: float) -> float:
    """A coordinate with no more digits than a screen can show."""
    rounded = round(value, 2)
    return int(rounded) if rounded == int(rounded) else rounded


def path_data(curves: Iterable[Curve]) -> str:
    return " ".join(
        ("M" if not k else "C" if step[1:] else "L")
        + " ".join(f"{pixels(x)},{pixels(y)}" for x, y in step)
        for curve in curves
        for k, step in enumerate(curve)
    )


class Surface(Protocol):
    """What a drawing is painted on. Looks are SVG's presentation attributes, which groups pass on.

    A `parent` is whatever `group` returned.
    """

    def group(self, parent: Any, tooltip: object = None, **attributes: object) -> Any: ...

    def link(self, parent: Any, href: str) -> Any: ...

    def rect(self, parent: Any, box: Box, **attributes: object) -> None: ...

    def dot(self, parent: Any, at: Point, radius: float, **attributes: object) -> None: ...

    def ellipse(self, parent: Any, box: Box, **attributes: object) -> None: ...

    def path(self, parent: Any, curves: Iterable[Curve], **attributes: object) -> None: ...

    def polygon(self, parent: Any, points: Sequence[Point], **attributes: object) -> None: ...

    def text(self, parent: Any, text: object, at: Point, **attributes: object) -> None: ...

    def text_width(self, text: str, size: float) -> float: ...


class Canvas:
    """An SVG document on a white ground.

    Styles are presentation attributes, which any CSS rule overrides and which cannot leak
    into a page that shows the picture inline. `css` is for what attributes cannot say, like hover.
    """

    def __init__(
        self, width: float, height: float, kind: str, *, origin: Point = (0, 0), css: str = ""
    ) -> None:
        import svgwrite

        x, y, width, height = map(pixels, (*origin, width, height))
        self.svg = svgwrite.Drawing(
            size=(width, height),
            viewBox=f"{x} {y} {width} {height}",
            class_=f"layered-routing {kind}",
            font_family=FONT,
            debug=False,
        )
        if css:
            self.svg.embed_stylesheet(css)
        self.rect(self.svg, Box(x, y, x + width, y + height), class_="background", fill="white")

    def group(self, parent: Any, tooltip: object = None, **attributes: object) -> Any:
        group = parent.add(self.svg.g(**attributes))
        if tooltip is not None:
            group.set_desc(title=plain(tooltip))
        return group

    def link(self, parent: Any, href: str) -> Any:
        return parent.add(self.svg.a(plain(href), target="_top"))

    def rect(self, parent: Any, box: Box, **attributes: object) -> None:
        size = pixels(box.width), pixels(box.height)
        parent.add(self.svg.rect((pixels(box.left), pixels(box.top)), size, **attributes))

    def dot(self, parent: Any, at: Point, radius: float, **attributes: object) -> None:
        parent.add(self.svg.circle((pixels(at[0]), pixels(at[1])), radius, **attributes))

    def ellipse(self, parent: Any, box: Box, **attributes: object) -> None:
        radii = pixels(box.width / 2), pixels(box.height / 2)
        parent.add(self.svg.ellipse(tuple(map(pixels, box.center)), radii, **attributes))

    def path(self, parent: Any, curves: Iterable[Curve], **attributes: object) -> None:
        if data := path_data(curves):
            parent.add(self.svg.path(data, **{"fill": "none", **attributes}))

    def line(self, parent: Any, points: Sequence[Point], **attributes: object) -> None:
        self.path(parent, [[(point,) for point in points]], **attributes)

    def polygon(self, parent: Any, points: Sequence[Point], **attributes: object) -> None:
        parent.add(self.svg.polygon([(pixels(x), pixels(y)) for x, y in points], **attributes))

    def text(self, parent: Any, text: object, at: Point, **attributes: object) -> None:
        """One line of text with its baseline at `at`."""
        parent.add(self.svg.text(plain(text), (pixels(at[0]), pixels(at[1])), **attributes))

    def text_width(self, text: str, size: float) -> float:
        """An estimate, since the viewer picks the font."""
        return text_size(text, size)[0]

    def tostring(self) -> str:
        from svgwrite.data.colors import colornames

        names = {*colornames, "rebeccapurple", "none", "transparent", "currentcolor"}
        _simplify_colors(self.svg, {}, names)
        return str(self.svg.tostring()) + "\n"


def _simplify_colors(element: Any, inherited: dict[str, float], names: Container[str]) -> None:
    """Write each numeric colour as ``#rrggbb`` and an opacity, which all renderers understand.

    `inherited` holds the opacities of the `color`, `fill` and `stroke` of the element's parent.
    `names` are the valid colour names.
    """
    attributes, opacities = getattr(element, "attribs", {}), dict(inherited)
    for name in ("color", "fill", "stroke"):
        color = attributes.get(name)
        if color and (channels := rgba(color)):
            attributes[name] = "#" + bytes(round(255 * part) for part in channels[:3]).hex()
            opacities[name] = round(channels[3], 3)
        elif color and color.lower() not in names:
            del attributes[name]  # a browser would ignore it, but others would paint black
        elif color:
            opacities[name] = opacities.get("color", 1) if color == "currentColor" else 1
        if name != "color" and opacities.get(name, 1) != inherited.get(name, 1):
            attributes[f"{name}-opacity"] = opacities[name]
    for child in getattr(element, "elements", ()):
        _simplify_colors(child, opacities, names)
