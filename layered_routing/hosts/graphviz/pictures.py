"""Graphviz's pictures, made well-formed and the same each time."""

import re

from ...render.canvas import plain

# Graphviz numbers gradients and the links in HTML labels with counters that it never resets.
_COUNTED = re.compile(
    r'(?:(?<=Gradient id=")|(?<=fill="url\(#))([^"]*?[lr]_)(\d+)(?=\)?")'
    r'|(?<=<g id=")(a_[^"]*_)(\d+)(?=">)'
)
# Graphviz lets through whatever looks like an entity in a name or a link.
_NO_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#(?:9|1[03]|3[2-9]|[4-9]\d|[1-9]\d\d\d?));)")
_PDF_DATE = re.compile(rb"/CreationDate \(D:[^)]*\)")


def finished(picture: bytes, format: str) -> bytes:
    if format == "pdf":
        # Blanks keep the offsets of what follows.
        return _PDF_DATE.sub(lambda date: b" " * len(date[0]), picture)
    if format != "svg":
        return picture
    numbers: dict[str, int] = {}

    def renumbered(name: re.Match[str]) -> str:
        return f"{name[1] or name[3]}{numbers.setdefault(name[0], len(numbers))}"

    text = plain(picture.decode("utf-8", "replace"))
    return _NO_ENTITY.sub("&amp;", _COUNTED.sub(renumbered, text)).encode()
