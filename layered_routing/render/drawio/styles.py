"""draw.io's words for our shapes, pens and text."""

import json

from ...geometry.text import fitted
from ...model.graph import Node
from ...model.shapes import RING_GAP, cap_height, inset
from ..canvas import pixels
from ..coloring import TextColors
from ..colors import hex_code, opacity
from ..lines import dashes, stroke_width
from ..nodes import NODE_RADIUS
from ..text import TextRoom
from .cells import MxStyle

# DOT's arrowheads. An "o" before such a name makes it hollow.
_MARKERS = {"normal": "block", "vee": "open", "diamond": "diamond", "dot": "oval", "box": "box"}
_MARKERS |= {"tee": "ERone", "crow": "ERmany"}
_OLD_ARROW_NAMES = {"empty": "onormal", "ediamond": "odiamond", "open": "vee"}


def shape_style(node: Node) -> MxStyle:
    """With the perimeter by which draw.io ends a new edge on that shape."""
    if not isinstance(node.shape, str):
        width, height = node.width or 1, node.height or 1
        corners = [(round(x / width, 4), round(y / height, 4)) for x, y in node.shape]
        listed = json.dumps(corners, separators=(",", ":"))
        return {"shape": "mxgraph.basic.polygon", "polyCoords": listed}
    ellipse: MxStyle = {"ellipse": None, "shape": "ellipse", "perimeter": "ellipsePerimeter"}
    cut = {"size": pixels(inset(node.shape, node.width, node.height)), "fixedSize": 1}
    match node.shape:
        case "ellipse":
            return ellipse
        case "circle" | "point":
            return ellipse | {"aspect": "fixed"}
        case "doublecircle":
            return ellipse | {"shape": "doubleEllipse", "margin": RING_GAP, "aspect": "fixed"}
        case "diamond":
            return {"rhombus": None, "shape": "rhombus", "perimeter": "rhombusPerimeter"}
        case "cylinder":
            return {"shape": "cylinder3", "size": pixels(cap_height(node.height))}
        case "hexagon":
            return {"shape": "hexagon", "perimeter": "hexagonPerimeter2", **cut}
        case "parallelogram":
            return {"shape": "parallelogram", "perimeter": "parallelogramPerimeter", **cut}
        case "note":
            return {"shape": "note", "size": cut["size"]}
    return rounded_style(NODE_RADIUS)


def rounded_style(radius: float) -> MxStyle:
    return {"rounded": 1, "absoluteArcSize": 1, "arcSize": pixels(2 * radius)}


def fill_style(color: str) -> MxStyle:
    return _color_style("fillColor", "fillOpacity", color)


def pen_style(color: str, width: float, style: str | None, usual_width: float) -> MxStyle:
    width = pixels(stroke_width(width, style, usual_width))
    found = _color_style("strokeColor", "strokeOpacity", color if width else "none")
    found["strokeWidth"] = width
    if pattern := dashes(style, width):
        found |= {"dashed": 1, "fixDash": 1, "dashPattern": pattern["stroke_dasharray"]}
    return found


def font_style(size: float, colors: TextColors) -> MxStyle:
    style = _color_style("fontColor", "textOpacity", colors.letters)
    if style["fontColor"] == "none":  # draw.io would take that for its default
        return {"noLabel": 1}
    return style | {
        "fontSize": pixels(size),
        "labelBackgroundColor": hex_code(colors.backing) if colors.backing else "none",
        "spacing": 0,
    }


def _color_style(color_key: str, opacity_key: str, color: str) -> MxStyle:
    alpha = opacity(color)
    if alpha == 0:
        return {color_key: "none"}
    if alpha == 1:
        return {color_key: hex_code(color)}
    return {color_key: hex_code(color), opacity_key: round(100 * alpha)}


def wrapping_text(
    text: str, size: float, room: TextRoom, colors: TextColors
) -> tuple[str, MxStyle]:
    """Text that draw.io wraps by itself, so that it flows anew when it is edited."""
    block, size = fitted(text, size, room)
    # A browser breaks lines only between words, so our breaks within a word must stay.
    shown = text if block.split() == text.split() else block
    return shown, font_style(size, colors) | {"whiteSpace": "wrap"}


def marker_style(end: str, shape: str, size: float) -> MxStyle:
    """An arrowhead at the "start" or the "end". Of DOT's compound ones, the first part counts."""
    shape = _OLD_ARROW_NAMES.get(shape, shape)
    hollow = shape.startswith("o")
    solid = shape.removeprefix("o").lstrip("lr")
    marker = next((_MARKERS[name] for name in _MARKERS if solid.startswith(name)), "block")
    return {f"{end}Arrow": marker, f"{end}Fill": 0 if hollow else 1, f"{end}Size": pixels(size)}
