"""The one frame that we route in: layers are horizontal and the flow goes down."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..geometry import Point
from .model import Cluster, Label, Node, Port

_NORMALS = {"top": (0, -1), "bottom": (0, 1), "left": (-1, 0), "right": (1, 0)}
_SIDE_FACING: dict[Point, str] = {normal: side for side, normal in _NORMALS.items()}


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def center(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def meets(self, other: "Box") -> bool:
        """Whether the two share more than their borders."""
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def moved(self, dx: float, dy: float) -> "Box":
        return Box(self.left + dx, self.top + dy, self.right + dx, self.bottom + dy)


def box_of(item: Node | Port | Label | Cluster, parent: Node | None = None) -> Box:
    x, y = item.x or 0, item.y or 0
    box = Box(x, y, x + item.width, y + item.height)
    return box.moved(parent.x, parent.y) if parent else box


def extent_of(node: Node) -> Box:
    """The box around a node, its placed ports and its outside labels."""
    ports = [port for port in node.ports if port.x is not None]
    labels = [box_of(label, node) for label in node.outside_labels]
    return hull([box_of(node), *labels, *(box_of(port, node) for port in ports)])


def spanning(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points)
    return Box(min(xs), min(ys), max(xs), max(ys))


def hull(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


@dataclass(frozen=True)
class Frame:
    """Turns a drawing that flows in `direction` into the routing frame, and back."""

    direction: str

    @property
    def transposed(self) -> bool:
        return self.direction in ("right", "left")

    @property
    def sign(self) -> int:
        return 1 if self.direction in ("down", "right") else -1

    def inward(self, point: Point) -> Point:
        across, along = point[::-1] if self.transposed else point
        return across, self.sign * along

    def outward(self, point: Point) -> Point:
        across, along = point[0], self.sign * point[1] + 0  # adding 0 turns -0.0 into 0.0
        return (along, across) if self.transposed else (across, along)

    def box_inward(self, box: Box) -> Box:
        return spanning(map(self.inward, (box[:2], box[2:])))

    def box_outward(self, box: Box) -> Box:
        return spanning(map(self.outward, (box[:2], box[2:])))

    def side_inward(self, side: str) -> str:
        return _SIDE_FACING[self.inward(_NORMALS[side])]

    def size_inward(self, label: Label) -> Point:
        return (label.height, label.width) if self.transposed else (label.width, label.height)
