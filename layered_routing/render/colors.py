"""Colours as CSS writes them: reading, mixing and comparing them.

Every kind of picture reads a user's colour here, so that it is the same in all of them.
"""

import re
from colorsys import hls_to_rgb
from functools import lru_cache
from math import isfinite, tau

from ..geometry import clamp
from .color_names import NAMED_COLORS

Rgba = tuple[float, float, float, float]

# The contrasts that WCAG 2 asks of small text and of lines.
TEXT_CONTRAST, LINE_CONTRAST = 4.5, 3

_HEX = re.compile(r"#([0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})")
_FUNCTION = re.compile(r"(rgb|hsl)a?\((.{5,120})\)")
_NUMBER = re.compile(r"([-+]?(?:\d*\.)?\d+(?:e[-+]?\d+)?)(%|deg|grad|rad|turn|)")
# The number that stands for the whole range of a channel: by its unit, or else by its place.
_WHOLE_OF_UNIT = {"%": 100, "deg": 360, "grad": 400, "rad": tau, "turn": 1}
_WHOLES = {"rgb": (255, 255, 255, 1), "hsl": (360, 100, 100, 1)}


def valid(color: object) -> str | None:
    """`color` if it is one. Anything else, such as url(...), is never passed on."""
    return color.strip() if isinstance(color, str) and rgba(color) else None


@lru_cache(maxsize=1024)
def rgba(color: str) -> Rgba | None:
    """The channels of a colour, from 0 to 1; None if it is no colour.

    >>> rgba("Red"), rgba("hsl(120deg 100% 50% / 0.5)"), rgba("none"), rgba("nonsense")
    ((1.0, 0.0, 0.0, 1.0), (0.0, 1.0, 0.0, 0.5), (0, 0, 0, 0), None)
    """
    color = color.strip().lower()
    if color in ("none", "transparent"):
        return 0, 0, 0, 0
    if color in NAMED_COLORS:
        color = f"#{NAMED_COLORS[color]}"
    if _HEX.fullmatch(color):
        digits = color[1:] if len(color) > 5 else "".join(2 * digit for digit in color[1:])
        values = [value / 255 for value in bytes.fromhex(digits)]
    elif call := _FUNCTION.fullmatch(color):
        values = _function_values(*call.groups())
    else:
        values = []
    if not values:
        return None
    red, green, blue, alpha, *_ = (clamp(value, 0, 1) for value in (*values, 1.0))
    return red, green, blue, alpha


def _function_values(name: str, arguments: str) -> list[float]:
    """Red, green, blue and perhaps opacity; nothing if the arguments are not valid."""
    words = re.findall(r"[^\s,/]+", arguments)
    if len(words) not in (3, 4):
        return []
    values = []
    for word, whole in zip(words, _WHOLES[name]):
        number = _NUMBER.fullmatch("0" if word == "none" else word)
        if not (number and isfinite(float(number[1]))):
            return []
        values.append(float(number[1]) / _WHOLE_OF_UNIT.get(number[2], whole))
    if name == "hsl":
        hue, saturation, lightness = values[:3]
        values[:3] = hls_to_rgb(hue % 1, clamp(lightness, 0, 1), clamp(saturation, 0, 1))
    return values


def _channels(color: str) -> Rgba:
    return rgba(color) or (0, 0, 0, 0)


def opacity(color: str) -> float:
    return _channels(color)[3]


def hex_code(color: str) -> str:
    """As ``#rrggbb``, without its opacity."""
    return "#" + bytes(round(255 * part) for part in _channels(color)[:3]).hex()


def mixed(ground: str, color: str, share: float) -> str:
    """`ground` with a share of another colour in it.

    >>> mixed("white", "blue", 0.2)
    '#ccccff'
    """
    pairs = zip(_channels(ground)[:3], _channels(color))
    return "#" + bytes(round(255 * (old + share * (new - old))) for old, new in pairs).hex()


def over(color: str, ground: str) -> str:
    """What one sees of a colour, which may be translucent, on an opaque ground."""
    alpha = opacity(color)
    if alpha == 0:
        return ground
    return color if alpha == 1 else mixed(ground, color, alpha)


@lru_cache(maxsize=1024)
def contrast(color: str, ground: str) -> float:
    """The contrast ratio of WCAG 2, from 1 to 21."""
    darker, lighter = sorted((_luminance(over(color, ground)), _luminance(ground)))
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(color: str) -> float:
    red, green, blue = (
        part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4
        for part in _channels(color)[:3]
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)


def is_dark(ground: str) -> bool:
    """Whether white stands out more on this colour than black does."""
    return contrast("white", ground) > contrast("black", ground)
