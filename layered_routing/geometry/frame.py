"""The one frame that we route in: layers are horizontal and the flow goes down."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from .boxes import Box, spanning
from .paths import Point

NORMALS = {"top": (0, -1), "bottom": (0, 1), "left": (-1, 0), "right": (1, 0)}
OPPOSITE = {"top": "bottom", "bottom": "top", "left": "right", "right": "left"}
_SIDE_FACING: dict[Point, str] = {normal: side for side, normal in NORMALS.items()}


class Sized(Protocol):
    @property
    def width(self) -> float: ...
    @property
    def height(self) -> float: ...


class Frame(NamedTuple):
    """Turns a drawing that flows in `direction` into the routing frame, and back."""

    direction: str

    @property
    def transposed(self) -> bool:
        return self.direction in ("right", "left")

    @property
    def sign(self) -> int:
        return 1 if self.direction in ("down", "right") else -1

    def inward(self, point: Point) -> Point:
        if self.direction == "down":
            return point
        if self.direction == "right":
            return point[1], point[0]
        across, along = point[::-1] if self.transposed else point
        return across, self.sign * along

    def outward(self, point: Point) -> Point:
        if self.direction == "down":
            return point
        if self.direction == "right":
            return point[1] + 0, point[0]
        across, along = point[0], self.sign * point[1] + 0  # adding 0 turns -0.0 into 0.0
        return (along, across) if self.transposed else (across, along)

    def path_inward(self, points: Sequence[Point]) -> Sequence[Point]:
        return points if self.direction == "down" else [*map(self.inward, points)]

    def path_outward(self, points: Sequence[Point]) -> Sequence[Point]:
        return points if self.direction == "down" else [*map(self.outward, points)]

    def box_inward(self, box: Box) -> Box:
        if self.direction == "right":
            return Box(box.top, box.left, box.bottom, box.right)
        return box if self.direction == "down" else spanning(map(self.inward, (box[:2], box[2:])))

    def box_outward(self, box: Box) -> Box:
        return box if self.direction == "down" else spanning(map(self.outward, (box[:2], box[2:])))

    def side_inward(self, side: str) -> str:
        return _SIDE_FACING[self.inward(NORMALS[side])]

    def side_outward(self, side: str) -> str:
        return _SIDE_FACING[self.outward(NORMALS[side])]

    def size_inward(self, item: Sized) -> Point:
        return (item.height, item.width) if self.transposed else (item.width, item.height)
