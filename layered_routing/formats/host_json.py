"""What JSON formats with a layout have in common: lists of objects, points, and a canvas."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ..errors import LayeredRoutingError
from ..files.numbers import as_length, as_number
from ..geometry import Point
from ..model.drawing import Drawing, bounds
from ..model.graph import Node
from ..model.outline import box_of
from ..support.values import shown

Data = dict[str, Any]
_NESTING = dict, list


def copied(value: Any) -> Any:
    """A copy of a document's objects and lists. `deepcopy` takes five times as long."""
    if isinstance(value, dict):
        return {
            key: copied(own) if isinstance(own, _NESTING) else own for key, own in value.items()
        }
    return [*map(copied, value)] if isinstance(value, list) else value


def member(parent: Data, key: str) -> Data:
    """The object under `key`; an empty one if there is none."""
    found = parent.get(key)
    if found is not None and not isinstance(found, dict):
        raise LayeredRoutingError(f'"{key}" must be an object, not {shown(found)}')
    return found or {}


def members(parent: Data, key: str) -> list[Data]:
    """The list of objects under `key`; an empty one if there is none."""
    found = parent.get(key)
    if found is not None and not isinstance(found, list):
        raise LayeredRoutingError(f'"{key}" must be a list, not {shown(found)}')
    for index, item in enumerate(found or ()):
        if not isinstance(item, dict):
            raise LayeredRoutingError(f"{key}[{index}] must be an object, not {shown(item)}")
    return found or []


def has_position(element: Data) -> bool:
    return element.get("x") is not None or element.get("y") is not None


def position(element: Data) -> Point:
    x, y = element.get("x"), element.get("y")
    return 0 if x is None else as_number(x, "x"), 0 if y is None else as_number(y, "y")


def size(element: Data, default: tuple[float, float] = (0, 0)) -> tuple[float, float]:
    width, height = element.get("width"), element.get("height")
    return (
        default[0] if width is None else as_length(width, "width"),
        default[1] if height is None else as_length(height, "height"),
    )


def point_data(point: Point, shift: Point = (0, 0)) -> Data:
    return {"x": point[0] + shift[0], "y": point[1] + shift[1]}


def is_laid_out(nodes: Mapping[Hashable, Data]) -> bool:
    """Whether the nodes have positions. It takes all of them or none."""
    placed = [name for name, node in nodes.items() if has_position(node)]
    unplaced = [name for name, node in nodes.items() if not has_position(node)]
    if placed and unplaced:
        raise LayeredRoutingError(
            f"node {shown(unplaced[0])} has no position, but node {shown(placed[0])} has one; "
            "lay the graph out first, or give positions to no node"
        )
    return not unplaced


def fit_canvas(
    drawing: Drawing,
    before: Iterable[Node] | None,
    canvas: Point,
    margins: Sequence[float],
    held: bool,
) -> tuple[Point, Point]:
    """The shift that puts a drawing on the host's canvas, which starts at 0, and the new size.

    `margins` are left, top, right and bottom. If the nodes are where they were `before`, the canvas
    changes only if the routes leave it, and nodes that are `held` never shift. None means that we
    placed them.
    """
    whole = bounds(drawing)
    boxes = [(box_of(node), box_of(drawing.nodes[node.id])) for node in before or ()]
    moved = [before is None or any(old[k] != new[k] for old, new in boxes) for k in (0, 1)]

    def fit(axis: int) -> tuple[float, float]:
        low, high = whole[axis], whole[axis + 2]
        if any(moved):
            shifts = moved[axis] or low < 0 or not canvas[axis]
        else:
            shifts = low < 0 and not held
        shift = margins[axis] - low if shifts else 0
        still_fits = not moved[axis] and high + shift <= canvas[axis]
        return shift, canvas[axis] if still_fits else high + shift + margins[axis + 2]

    (dx, width), (dy, height) = fit(0), fit(1)
    return (dx, dy), (width, height)
