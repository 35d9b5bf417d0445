"""Graphviz's pictures, made well-formed and the same each time."""

import re
import sys

from ...render.canvas import plain
from .strokes import with_whole_routes
from .syntax import PERCENT

# Graphviz numbers gradients and the links in HTML labels with counters that it never resets.
_COUNTED = re.compile(
    r'(?:(?<=Gradient id=")|(?<=fill="url\(#))([^"]*?[lr]_)(\d+)(?=\)?")'
    r'|(?<=<g id=")(a_[^"]*_)(\d+)(?=">)'
)
# Graphviz lets through whatever looks like an entity in a name or a link.
_AMPERSAND = re.compile(r"&(?:(amp|lt|gt|quot|apos);|#(\d{1,9});|#([xX][\da-fA-F]{1,8});)?")
_PDF_DATE = re.compile(rb"/CreationDate \(D:[^)]*\)")


def finished(picture: bytes, format: str) -> bytes:
    if format == "pdf":
        # Blanks keep the offsets of what follows.
        return _PDF_DATE.sub(lambda date: b" " * len(date[0]), picture)
    if format == "dot":
        return picture.replace(PERCENT.encode(), b"%")
    if format != "svg":
        return picture
    numbers: dict[str, int] = {}

    def renumbered(name: re.Match[str]) -> str:
        return f"{name[1] or name[3]}{numbers.setdefault(name[0], len(numbers))}"

    text = plain(with_whole_routes(picture).decode("utf-8", "replace"))
    return _AMPERSAND.sub(_well_formed, _COUNTED.sub(renumbered, text)).encode()


def _well_formed(found: re.Match[str]) -> str:
    """An entity that XML knows, or else the same text with its ampersand escaped."""
    code = int(found[2]) if found[2] else int(found[3][1:], 16) if found[3] else 0
    known = found[1] or (code <= sys.maxunicode and plain(chr(code)) == chr(code))
    return found[0].replace("#X", "#x") if known else f"&amp;{found[0][1:]}"
