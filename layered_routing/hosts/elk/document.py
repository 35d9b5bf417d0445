"""Finding things in an ELK document, which has several spellings for most of them."""

from collections.abc import Iterator

from ...formats.host_json import Data, has_position, member, members, point_data, position, size
from ...geometry import Point
from ...geometry.text import edge_label_size
from ...model.graph import Label

_PREFIXES = ("org.eclipse.elk.", "eclipse.elk.", "elk.", "", "de.cau.cs.kieler.")
_ENDS = {"TAIL": "source", "HEAD": "target"}


def _option_places(element: Data, name: str) -> Iterator[tuple[Data, str]]:
    """Each set of options that holds the option `name`, with the key that it has there."""
    for options in (member(element, "layoutOptions"), member(element, "properties")):
        yield from ((options, prefix + name) for prefix in _PREFIXES if prefix + name in options)


def option(element: Data, name: str) -> str:
    """An option's value in capitals, or nothing."""
    values = (options[key] for options, key in _option_places(element, name))
    return str(next(values, "")).strip().upper()


def set_option(element: Data, name: str, value: str) -> None:
    places = list(_option_places(element, name))
    if not places:
        # ELK ignores `properties` once there are `layoutOptions`.
        older = element.get("properties") and element.get("layoutOptions") is None
        group = "properties" if older else "layoutOptions"
        element[group] = member(element, group)
        places = [(element[group], "elk." + name)]
    for options, key in places:
        options[key] = value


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


def edge_labels(edge: Data) -> dict[str, list[Data]]:
    """The labels at an edge's "source", "middle" and "target". ELK ignores those with no text."""
    found: dict[str, list[Data]] = {"source": [], "middle": [], "target": []}
    for label in filter(text_of, members(edge, "labels")):
        placement = option(label, "edgeLabels.placement") or option(edge, "edgeLabels.placement")
        found[_ENDS.get(placement, "middle")].append(label)
    return found


def center_labels(edge: Data) -> None:
    """Send the labels at the ends to the middle. Only ELK's layout makes room at the ends."""
    labels = edge_labels(edge)
    for label in labels["source"] + labels["target"]:
        set_option(label, "edgeLabels.placement", "CENTER")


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


def put_labels(labels: list[Data], x: float, y: float) -> None:
    """Stack the labels, with the corner of the stack at x and y."""
    for label, corner in zip(labels, stacked(labels)[1]):
        label.update(point_data(corner, (x, y)))
