"""The colours that users give, which are written as in CSS."""

import re
from colorsys import hls_to_rgb
from typing import Any

from ..geometry import clamp

Rgba = tuple[float, float, float, float]

# Anything else, such as url(...), is not passed on.
_COLOR = re.compile(r"#[0-9a-f]{3,8}|[a-z]{3,24}|(rgb|hsl)a?\([0-9.,%/ ]{5,40}\)", re.IGNORECASE)
_DARK_NAMES = re.compile(r"black|navy|blue|indigo|maroon|purple|green|teal|brown|midnightblue")


def paint(attribute: str, color: object) -> dict[str, Any]:
    """The attribute that sets a colour, or nothing if it is none."""
    return {attribute: color} if isinstance(color, str) and _COLOR.fullmatch(color) else {}


def rgba(color: str) -> Rgba | None:
    """The channels, from 0 to 1, of a colour that is given in numbers.

    >>> rgba("#f00"), rgba("hsl(120 100% 50% / 0.5)"), rgba("red")
    ((1.0, 0.0, 0.0, 1.0), (0.0, 1.0, 0.0, 0.5), None)
    """
    color = color.lower()
    if re.fullmatch(r"#([0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})", color):
        digits = color[1:] if len(color) > 5 else "".join(2 * digit for digit in color[1:])
        values = [value / 255 for value in bytes.fromhex(digits)]
    else:
        numbers = re.findall(r"(\d*\.?\d+)(%?)", color)
        wholes = {"rgb": (255, 255, 255, 1), "hsl": (360, 100, 100, 1)}.get(color[:3])
        if not (wholes and len(numbers) in (3, 4)):
            return None
        values = [
            float(n) / (100 if share else whole) for (n, share), whole in zip(numbers, wholes)
        ]
        if color.startswith("hsl"):
            values[:3] = hls_to_rgb(values[0] % 1, min(values[2], 1), min(values[1], 1))
    red, green, blue, alpha, *_ = (clamp(value, 0, 1) for value in (*values, 1.0))
    return red, green, blue, alpha


def is_dark(color: object) -> bool:
    """Whether text on this colour should be white."""
    if color is None:
        return False
    if channels := rgba(str(color)):
        red, green, blue, alpha = channels
        return alpha * (1 - 0.3 * red - 0.59 * green - 0.11 * blue) > 0.53
    return bool(_DARK_NAMES.fullmatch(str(color).lower().removeprefix("dark")))
