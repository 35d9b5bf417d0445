"""Colours as DOT writes them."""

import re
from collections.abc import Iterable
from contextlib import suppress

from ..errors import LayeredRoutingError
from ..geometry import clamp
from ..runtime.cgraph import Context
from ..runtime.library import Graphviz

Color = tuple[str, str]
"""A value of an attribute such as `color`, and the `colorscheme` that applies to it."""

# Version 0.3.0 hid shared ink with lists of colours, in which it spelt clear and black like this.
_VEIL, _DEFAULT = "#0f0f0f00", "/X11/black"
_VEILED = re.compile(rf"(?:{_VEIL};[\d.]+:)?([^:;]+)(?:;[\d.]+:{_VEIL})?")


def css_colors(colors: Iterable[Color]) -> dict[Color, str]:
    """What Graphviz would write into SVG. Of a list of colours, the first visible one counts."""
    firsts = {color: _first(color[0]) for color in colors}
    found = {color: _by_rule(first) for color, first in firsts.items()}
    names = {c: (first, c[1]) for c, first in firsts.items() if re.fullmatch(r"[/\w ]+", first)}
    # Only Graphviz knows all of its names and schemes, and it is an extra.
    with suppress(LayeredRoutingError):
        if names:
            found |= zip(names, Graphviz().run("read the colours", _painted, [*names.values()]))
    return found


def hex_color(channels: Iterable[int]) -> str:
    """Red, green, blue and perhaps opacity, from 0 to 255."""
    red, green, blue, alpha, *_ = *channels, 255
    return "#" + bytes([red, green, blue, alpha][: 3 + (alpha != 255)]).hex()


def _first(colors: str) -> str:
    listed = [part.partition(";")[0].strip() for part in unveiled(colors).split(":")]
    return next((color for color in listed if color not in ("", "invis", "none")), listed[0])


def _by_rule(color: str) -> str:
    """Exact for numbers and greys. A shade such as ``red3`` becomes its hue.

    >>> [_by_rule(color) for color in ("0.5,1,1", "gray10", "/x11/Red3", "#ff 00 00")]
    ['#00ffff', '#1a1a1a', 'red', '#ff0000']
    """
    from colorsys import hsv_to_rgb

    with suppress(ValueError):
        numbers = (clamp(float(part), 0, 1) for part in color.replace(",", " ").split())
        hue, saturation, value, *alpha = numbers
        return hex_color(int(255 * n) for n in (*hsv_to_rgb(hue, saturation, value), *alpha))
    name = color.rpartition("/")[2].replace(" ", "").lower()
    if grey := re.fullmatch(r"gr[ae]y(100|\d\d?)", name):
        return hex_color([int(int(grey[1]) * 2.55 + 0.5)] * 3)
    return "none" if name == "invis" else name if name[:1] == "#" else name.rstrip("0123456789")


def _painted(context: Context, colors: list[Color]) -> list[str]:
    """A job for Graphviz: fill a node with each colour."""
    nodes = " ".join(map(str, range(len(colors))))
    graph = context.read(
        f'graph {{ layout=nop2; node [shape=box style=filled label="" pos="0,0"] {nodes} }}'
    )
    graph["bgcolor"] = "transparent"
    for node, (color, scheme) in zip(graph.nodes, colors):
        node.update({"fillcolor": color, "colorscheme": scheme})
    picture = context.render(graph, "svg", labelled=False).decode()
    return re.findall(r'class="node">.*?<polygon fill="([^"]*)"', picture, re.S)


def unveiled(color: str) -> str:
    """The author's `color` of an edge that version 0.3.0 has routed.

    >>> unveiled("#0f0f0f00;0.25:red;0.5:#0f0f0f00"), unveiled("/X11/black;0.6:#0f0f0f00")
    ('red', '')
    """
    found = _VEILED.fullmatch(color)
    return found[1].removeprefix(_DEFAULT) if found else color
