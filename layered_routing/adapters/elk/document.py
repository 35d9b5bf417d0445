"""Finding things in an ELK document, which has several spellings for most of them."""

from collections.abc import Iterator

from ...geometry import Point
from ...pipeline.model import Label
from ...text import edge_label_size
from ..host_json import Data, has_position, member, members, point_data, position, size

_PREFIXES = ("org.eclipse.elk.", "eclipse.elk.", "elk.", "", "de.cau.cs.kieler.")


def option_places(element: Data, name: str) -> Iterator[tuple[Data, str]]:
    """Each set of options that holds the option `name`, with the key that it has there."""
    for options in (member(element, "layoutOptions"), member(element, "properties")):
        yield from ((options, prefix + name) for prefix in _PREFIXES if prefix + name in options)


def option(element: Data, name: str) -> str:
    """An option's value in capitals, or nothing."""
    values = (options[key] for options, key in option_places(element, name))
    return str(next(values, "")).strip().upper()


def listed_edges(root: Data) -> list[tuple[Data, Point]]:
    """The edges, which a child may list as well, each with the origin of its coordinates."""
    system = option(root, "json.edgeCoords")
    found = []
    for holder in (root, *members(root, "children")):
        origin: Point = 0, 0
        if system == "ROOT":
            origin = -position(root)[0], -position(root)[1]
        elif system == "PARENT" and holder is not root:
            origin = position(holder)
        found += [(edge, origin) for edge in members(holder, "edges")]
    return found


def rebase_shapes(root: Data, *, absolute: bool) -> None:
    """Where the document asks for absolute positions, change them to relative ones, or back."""

    def rebase(parent: Data) -> None:
        x, y = position(parent)
        for key in ("children", "ports", "labels"):
            for part in filter(has_position, members(parent, key)):
                if not absolute:
                    rebase(part)
                part.update(point_data(position(part), (x, y) if absolute else (-x, -y)))
                if absolute:
                    rebase(part)

    if option(root, "json.shapeCoords") == "ROOT":
        rebase(root)


def text_of(label: Data) -> str:
    return "" if label.get("text") is None else str(label["text"])


def stacked(labels: list[Data]) -> tuple[Label, list[Point]]:
    """Labels one above the other as one label, and where each lies in it."""
    sizes = [
        size(label) if all(size(label)) else edge_label_size(text_of(label)) for label in labels
    ]
    breadth = max(width for width, _ in sizes)
    corners: list[Point] = []
    y: float = 0
    for width, height in sizes:
        corners.append(((breadth - width) / 2, y))
        y += height
    return Label("\n".join(map(text_of, labels)), breadth, y), corners
