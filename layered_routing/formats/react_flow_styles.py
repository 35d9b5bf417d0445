"""The CSS of React Flow's nodes and edges, as our attributes. What needs a browser is left out."""

import re

from ..files.numbers import as_number, is_number
from .attributes import Attributes

# A name, a hex code or a colour function; no variable, gradient or picture.
_COLOR = re.compile(r"[a-z]+|#[0-9a-f]+|(?:rgb|hsl)a?\([^()]*\)", re.I)
_KEYWORDS = ("inherit", "initial", "unset", "currentcolor", "none")
_BORDER_STYLES = ("solid", "dashed", "dotted", "double", "none", "hidden")
# The words of a shorthand such as "2px dashed rgb(0, 0, 0)".
_WORD = re.compile(r"[^\s(]+(?:\(.*\))?")


def part(item: Attributes, name: str) -> Attributes:
    found = item.get(name)
    return found if isinstance(found, dict) else {}


def pixels(value: object) -> float | None:
    """A length that is a number or in px. Others depend on the page."""
    text = str(value).removesuffix("px")
    return as_number(text, "a length") if is_number(text) else None


def is_unseen(item: Attributes) -> bool:
    style = part(item, "style")
    by_css = style.get("display") == "none" or style.get("visibility") in ("hidden", "collapse")
    return bool(item.get("hidden")) or by_css


def is_transparent(item: Attributes) -> bool:
    return pixels(part(item, "style").get("opacity")) == 0


def node_looks(node: Attributes) -> Attributes:
    if is_transparent(node):
        return {"style": "invis", "label": ""}  # its edges still show
    style = part(node, "style")
    border = _border(str(style.get("border", ""))) | style
    line, width = border.get("borderStyle"), pixels(border.get("borderWidth"))
    return _without_none(
        fillcolor=_color(style.get("backgroundColor", style.get("background"))),
        fontcolor=_color(style.get("color")),
        fontsize=pixels(style.get("fontSize")),
        color=_color(border.get("borderColor")),
        penwidth=0 if line in ("none", "hidden") else width,
        style=line if line in ("dashed", "dotted") else None,
    )


def edge_looks(edge: Attributes) -> Attributes:
    style, label = part(edge, "style"), part(edge, "labelStyle")
    looks = _without_none(
        color=_color(style.get("stroke")),
        penwidth=pixels(style.get("strokeWidth")),
        fontcolor=_color(label.get("fill")),
        fontsize=pixels(label.get("fontSize")),
    )
    if not isinstance(edge.get("style"), str):
        dashes = style.get("strokeDasharray", 5 if edge.get("animated") else "none")
        looks["style"] = _line_style(str(dashes), looks.get("penwidth", 1))
    return looks


def _border(shorthand: str) -> Attributes:
    found = {}
    for word in _WORD.findall(shorthand):
        if word in _BORDER_STYLES:
            found["borderStyle"] = word
        elif pixels(word) is not None:
            found["borderWidth"] = word
        elif word not in ("thin", "medium", "thick"):
            found["borderColor"] = word
    return found


def _line_style(dashes: str, width: float) -> str | None:
    lengths = [pixels(word) or 0 for word in dashes.replace(",", " ").split()]
    gaps = lengths[1::2] or lengths
    if not any(gaps):
        return None
    return "dotted" if lengths[0] <= 2 * width else "dashed"


def _color(value: object) -> str | None:
    if isinstance(value, str) and _COLOR.fullmatch(value) and value.lower() not in _KEYWORDS:
        return value
    return None


def _without_none(**looks: object) -> Attributes:
    return {name: value for name, value in looks.items() if value is not None}
