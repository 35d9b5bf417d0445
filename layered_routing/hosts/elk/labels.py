"""ELK's labels. An element may have several, which lie one above the other."""

from ...errors import located
from ...formats.host_json import Data, point_data, position, size
from ...geometry import Point
from ...geometry.text import edge_label_size
from ...model.graph import Label
from .options import keyword
from .tree import parts

_KINDS = {"CENTER": "label", "HEAD": "target_label", "TAIL": "source_label"}


def text_of(label: Data) -> str:
    return "" if label.get("text") is None else str(label["text"])


def read_label(label: Data, dx: float = 0, dy: float = 0) -> Label:
    with located("a label"):
        x, y = position(label)
        return Label(text_of(label), *size(label), x + dx, y + dy)


def edge_labels(edge: Data) -> dict[str, list[Data]]:
    """An edge's labels by their field in `Edge`. ELK ignores those with no text."""
    found: dict[str, list[Data]] = {}
    for label in filter(text_of, parts(edge, "labels")):
        placement = keyword(label, "edgeLabels.placement", tuple(_KINDS))
        found.setdefault(_KINDS.get(placement, "label"), []).append(label)
    return found


def stacked(labels: list[Data], flush: float = 0.5) -> tuple[Label, list[Point]]:
    """Labels one above the other as one label, and where each lies in it.

    They are `flush` left at 0, and right at 1.
    """
    sizes = [
        size(label) if all(size(label)) else edge_label_size(text_of(label)) for label in labels
    ]
    breadth = max(width for width, _ in sizes)
    corners: list[Point] = []
    y: float = 0
    for width, height in sizes:
        corners.append(((breadth - width) * flush, y))
        y += height
    return Label("\n".join(map(text_of, labels)), breadth, y), corners


def put_labels(labels: list[Data], x: float, y: float, flush: float = 0.5) -> None:
    """Stack the labels, with the corner of the stack at x and y."""
    for label, corner in zip(labels, stacked(labels, flush)[1]):
        label.update(point_data(corner, (x, y)))
