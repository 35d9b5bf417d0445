"""Graphviz's pictures, made well-formed and the same each time."""

import re
import sys

from ...render.canvas import plain

# An edge that paints only part of its route carries the whole spline after this, in its `class`.
ROUTE_MARK = "whole_route:"
_MARKED_EDGE = re.compile(
    rb'(class="edge[^"]*?) %b([^"]*)(".*?)(<path [^>]*? d="|</g>)' % ROUTE_MARK.encode(), re.S
)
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
    if format != "svg":
        return picture
    numbers: dict[str, int] = {}

    def renumbered(name: re.Match[str]) -> str:
        return f"{name[1] or name[3]}{numbers.setdefault(name[0], len(numbers))}"

    text = plain(with_whole_routes(picture).decode("utf-8", "replace"))
    return _AMPERSAND.sub(_well_formed, _COUNTED.sub(renumbered, text)).encode()


def with_whole_routes(svg: bytes) -> bytes:
    """Give each edge a first path that is its whole route, as programs that read SVG expect.

    Where other edges paint part of the route, that path is hidden, and the visible ones follow it.
    """

    def restored(found: re.Match[bytes]) -> bytes:
        classes, spline, between, path = found.groups()
        if path == b"</g>":  # a tapered edge is a polygon
            return classes + between + path
        points = (word.split(b",") for word in spline.replace(b"&#45;", b"-").split())
        first, *rest = (b"%.8g,%.8g" % (float(x), 0 - float(y)) for x, y in points)
        whole = b'%bM%bC%b" visibility="hidden"/>' % (path, first, b" ".join(rest))
        return classes + between + whole + b"\n" + path

    return _MARKED_EDGE.sub(restored, svg)


def _well_formed(found: re.Match[str]) -> str:
    """An entity that XML knows, or else the same text with its ampersand escaped."""
    code = int(found[2]) if found[2] else int(found[3][1:], 16) if found[3] else 0
    known = found[1] or (code <= sys.maxunicode and plain(chr(code)) == chr(code))
    return found[0].replace("#X", "#x") if known else f"&amp;{found[0][1:]}"
