"""The outline of a node, so that edges end on what is drawn and not on the box around it."""

from collections.abc import Sequence

from ...geometry import Box, Frame, Point, corners, spanning
from .layout import Item
from .splines import flattened

_BY_NAME = dict.fromkeys(
    ["", "ellipse", "oval", "circle", "doublecircle", "Mcircle", "point", "egg"], "ellipse"
) | dict.fromkeys(["diamond", "Mdiamond"], "diamond")
# An outline is drawn this near to the node's box at least; anything smaller is ornament.
_LEAST_SHARE = 0.5
# These keep their proportions, have rings outside their stated size, or are nothing but a label.
_RIGID = {
    *("circle", "doublecircle", "Mcircle", "point", "square", "Msquare", "star"),
    *("doubleoctagon", "tripleoctagon", "plain", "plaintext", "none", "underline"),
    *("epsf", "custom"),
}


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


def can_grow(node: Item, frame: Frame) -> bool:
    """Whether nobody fixed the node's size across the flow, and Graphviz would draw it larger."""
    across = "height" if frame.transposed else "width"
    # A stated size that the label has outgrown was meant as a least size.
    stated = node.number(f"_{across}", 0) > node.number(across, 0) - 0.01
    rigid = node["shape"] in _RIGID or node.flag("regular") or node.number("peripheries", 1) != 1
    pictured = node["image"] or node["shapefile"] or node.invisible
    return not (stated or rigid or pictured or node.flag("fixedsize"))


def _area(points: Sequence[Point]) -> float:
    box = spanning(points)
    return box.width * box.height
