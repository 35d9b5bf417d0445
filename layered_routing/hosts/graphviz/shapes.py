"""The outline of a node, so that edges end on what is drawn and not on the box around it."""

from collections.abc import Sequence

from ...geometry import Box, Point, corners, spanning
from .layout import Item
from .splines import flattened

_BY_NAME = dict.fromkeys(
    ["", "ellipse", "oval", "circle", "doublecircle", "Mcircle", "point", "egg"], "ellipse"
) | dict.fromkeys(["diamond", "Mdiamond"], "diamond")
# An outline is drawn this near to the node's box at least; anything smaller is ornament.
_LEAST_SHARE = 0.5


def shape_of(node: Item, box: Box) -> str | Sequence[Point]:
    """The largest figure that Graphviz drew for the node, or else what its shape's name says."""
    figures = [
        flattened(step.points()) if step["op"] in "bB" else step.points()
        for step in node.parts("_draw_")
        if step["op"] in ("p", "P", "b", "B") and step.listed("points")
    ]
    outline = max(figures, key=_area, default=None)
    if outline is None or _area(outline) < _LEAST_SHARE * box.width * box.height:
        return _BY_NAME.get(node["shape"], "box")
    bounds = spanning(outline)
    if all(x in bounds[::2] and y in bounds[1::2] for x, y in outline) and len(outline) > 3:
        return "box"
    return [(round(x - box.left, 2), round(y - box.top, 2)) for x, y in corners(outline)]


def _area(points: Sequence[Point]) -> float:
    box = spanning(points)
    return box.width * box.height
