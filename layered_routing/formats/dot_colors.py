"""Colours as DOT writes them."""

import re

from ..geometry import NOISE

# Clear, and the default black, in spellings that no author uses.
_VEIL, _DEFAULT = "#0f0f0f00", "/X11/black"
_VEILED = re.compile(rf"(?:{_VEIL};[\d.]+:)?([^:;]+)(?:;[\d.]+:{_VEIL})?")


def veiled(color: str, before: float, shown: float, after: float) -> str:
    """The `color` of an edge that shows only the middle one of three lengths."""
    if before + after <= NOISE:
        return color
    total = before + shown + after
    # Graphviz skips a part of less than 1e-5, and with it the arrowhead's colour.
    hidden = min(before / total, 1 - 3e-5)
    start = f"{_VEIL};{hidden:.6f}:" if before else ""
    end = f";{max(shown / total - 1e-6, 2e-5):.6f}:{_VEIL}" if after else ""
    return start + (color or _DEFAULT) + end


def unveiled(color: str) -> str:
    """The author's `color` of an edge that we have routed before.

    >>> unveiled(veiled("red", 1, 2, 1)), unveiled(veiled("", 0, 2, 1))
    ('red', '')
    """
    found = _VEILED.fullmatch(color)
    return found[1].removeprefix(_DEFAULT) if found else color
