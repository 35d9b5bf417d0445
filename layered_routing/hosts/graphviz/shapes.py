"""The outline of a node, so that edges end on what is drawn and not on the box around it."""

from collections.abc import Sequence
from math import cos, sin, tau

from ...files.numbers import as_length
from ...geometry import Box, Frame, Point, corners, hull, spanning
from ...support.values import pair
from .labels import ink
from .layout import Item
from .splines import flattened

_BY_NAME = dict.fromkeys(
    ["", "ellipse", "oval", "circle", "doublecircle", "Mcircle", "point", "egg"], "ellipse"
) | dict.fromkeys(["diamond", "Mdiamond"], "diamond")
# An outline is drawn this near to the node's box at least; anything smaller is ornament.
_LEAST_SHARE = 0.5
# A rectangle this near to the node's box is that box.
_SLACK = 1
# Of the polygon that stands for an ellipse within a larger box.
_CORNERS = 32
_TEXT_MARGIN = 2
# Between the rings of a node that has several.
_RING_GAP = 4
_REGULAR = {"circle", "doublecircle", "Mcircle", "point", "square", "Msquare"}
# These keep their proportions, have rings outside their stated size, or are nothing but a label.
_RIGID = {
    *_REGULAR,
    *("star", "doubleoctagon", "tripleoctagon", "plain", "plaintext", "none", "underline"),
    *("epsf", "custom"),
}


def shape_of(node: Item, box: Box) -> str | Sequence[Point]:
    """The largest figure that Graphviz drew for the node, or else what its label shows.

    If the layout has no drawing operations, it is what the shape's name says.
    """
    steps = node.parts("_draw_")
    outline = max(filter(None, (_figure(step, node) for step in steps)), key=_area, default=None)
    small = outline and _area(outline) < _LEAST_SHARE * box.width * box.height
    if small and node["fixedsize"] != "shape":
        outline = None
    clear = node.number("penwidth", 1) == 0 or (node.color("_draw_", "c") or "")[7:] == "00"
    bare = not any(step.has("points") or step.has("rect") for step in steps)
    if bare or (clear and "filled" not in node["style"]):
        outline = _label_outline(node, box) or outline
    if outline is None:
        return _BY_NAME.get(node["shape"], "box")
    bounds = spanning(outline)
    square = len(outline) > 3 and all(x in bounds[::2] and y in bounds[1::2] for x, y in outline)
    if square and bounds.grown(_SLACK).holds(box):
        return "box"
    return [(round(x - box.left, 2), round(y - box.top, 2)) for x, y in corners(outline)]


def _figure(step: Item, node: Item) -> list[Point]:
    if step["op"] in ("e", "E") and node["fixedsize"] == "shape":
        (x, y), radii = step.point(step.listed("rect")[:2], "rect"), step.listed("rect")[2:]
        across, along = (as_length(radius, "rect") for radius in pair(radii, "two radii in rect"))
        turns = (tau * k / _CORNERS for k in range(_CORNERS))
        return [(x + across * cos(turn), y + along * sin(turn)) for turn in turns]
    if step["op"] in ("b", "B"):
        return flattened(step.points())
    return step.points() if step["op"] in ("p", "P") else []


def _label_outline(node: Item, box: Box) -> list[Point] | None:
    """The rectangle around the tables, images and text of a node that has no border."""
    steps = node.parts("_ldraw_")
    # What lies outside the box is the xlabel.
    inked = [(area, text) for area, text in ink(steps) if box.holds(Box(*area.center * 2))]
    solid = [area for area, text in inked if not text]
    for image in filter(None, node["_images"].split(";")):
        *corner, width, height = image.split()
        x, y = node.point(corner, "_images")
        solid.append(Box(x, y - as_length(height, "height"), x + as_length(width, "width"), y))
    if not solid or (not node["_images"] and {} in node.listed("_draw_") + node.listed("_ldraw_")):
        return None  # text keeps its margin, and JSON from elsewhere does not say where images are
    whole = hull(solid)
    loose = [area for area, _ in inked if not whole.holds(Box(*area.center * 2))]
    whole = hull([whole, *(area.grown(_TEXT_MARGIN) for area in loose)])
    left, top, right, bottom = *map(max, whole[:2], box[:2]), *map(min, whole[2:], box[2:])
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def overflow_of(node: Item) -> Box | None:
    """The box of a node's text, if that reaches beyond the node, as it may at a fixed size."""
    if not node.flag("fixedsize") or node.invisible:
        return None
    box = node.node_box()
    # An xlabel is drawn with the label, but far from the node.
    lines = [
        area
        for area, _ in ink(node.parts("_ldraw_"))
        if area.left < box.right < area.right + box.width
    ]
    return hull(lines) if lines and not box.grown(_TEXT_MARGIN).holds(hull(lines)) else None


def can_grow(node: Item, frame: Frame) -> bool:
    """Whether nobody fixed the node's size across the flow, and Graphviz would draw it larger."""
    rigid = node["shape"] in _RIGID or node.flag("regular") or node.number("peripheries", 1) != 1
    return not (rigid or _is_fixed(node, "height" if frame.transposed else "width"))


def can_scale(node: Item) -> bool:
    """Whether it is a circle, a square or a point whose size nobody fixed."""
    return node["shape"] in _REGULAR and not (_is_fixed(node, "width") or _is_fixed(node, "height"))


def rings_of(node: Item) -> float:
    """What Graphviz adds to the stated width and height of a circle or a square, for its rings."""
    peripheries = int(node.number("peripheries", 2 if node["shape"] == "doublecircle" else 1))
    return 2 * _RING_GAP * max(peripheries - 1, 0)


def _is_fixed(node: Item, dimension: str) -> bool:
    # A stated size that the label has outgrown was meant as a least size.
    stated = node.number(f"_{dimension}", 0) > node.number(dimension, 0) - 0.01
    pictured = node["image"] or node["shapefile"] or node.invisible
    return bool(stated or pictured or node.flag("fixedsize") or node["fixedsize"] == "shape")


def _area(points: Sequence[Point]) -> float:
    box = spanning(points)
    return box.width * box.height
