"""The proportions of the named shapes, which sizing, routing and painting must agree on."""

from math import sqrt

from ..geometry import Point
from .graph import ROUND_SHAPES

# Between the two rings of a double circle.
RING_GAP = 4
# Between text and the outline beside it, at the least.
_TEXT_MARGIN = 3


def cap_height(height: float) -> float:
    """How far the ends of a cylinder bulge."""
    return min(7, height / 6)


def inset(shape: str, width: float, height: float) -> float:
    """How much a hexagon, a parallelogram or a note cuts off a corner of its box, along the top."""
    if shape == "note":
        return min(9, width / 3, height / 3)
    return min(0.32 * height, width / 4)


def corners_of(shape: str, w: float, h: float) -> list[Point]:
    """The corners of a shape of this size, relative to its box; none for a box or a curved one."""
    if shape == "diamond":
        return [(w / 2, 0), (w, h / 2), (w / 2, h), (0, h / 2)]
    cut = inset(shape, w, h)
    if shape == "hexagon":
        return [(cut, 0), (w - cut, 0), (w, h / 2), (w - cut, h), (cut, h), (0, h / 2)]
    if shape == "parallelogram":
        return [(cut, 0), (w, 0), (w - cut, h), (0, h)]
    if shape == "note":
        return [(0, 0), (w - cut, 0), (w, cut), (w, h), (0, h)]
    return []


def text_room(shape: str, width: float, height: float, text_height: float) -> float:
    """The width that a shape leaves for text of some height in its middle; 0 or less if none."""
    if shape == "doublecircle":
        width, height = width - 2 * RING_GAP, height - 2 * RING_GAP
    elif shape == "cylinder":
        height -= 2.5 * cap_height(height)
    if text_height > height or height <= 0:
        return 0
    share = text_height / height
    if shape in ROUND_SHAPES:
        return width * sqrt(1 - share**2)
    if shape == "diamond":
        return width * (1 - share)
    lost = {"hexagon": 2 * share, "parallelogram": 1 + share, "note": 1}.get(shape, 0)
    return width - lost * inset(shape, width, height) - 2 * _TEXT_MARGIN
