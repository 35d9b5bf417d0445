"""D2's objects: their boxes, the labels and icons around them, and the nodes that they become."""

from collections.abc import Container, Iterator
from typing import Any

from ...errors import LayeredRoutingError, located
from ...files.numbers import as_length
from ...formats.host_json import Data, member, members, point_data, position
from ...geometry import Box, Point, clamp, hull, spanning
from ...model.graph import Label, Node
from ...model.outline import on_outline
from ...support.limits import check_depth, check_node_count
from ...support.values import shown
from .outlines import insets, outline

# D2's pixels in one of our units. Its lines and its text are about twice the size of ours.
SCALE = 2
# The pixels that D2 leaves between a label or an icon and what it belongs to.
GAP = 5
# These draw their own text, and their size follows from it.
TEXTS = ("text", "code", "class", "sql_table")
_RIGID = (*TEXTS, "circle", "square", "person", "c4-person", "image", "sequence_diagram")
_PLAIN = {"diamond": "diamond", "oval": "ellipse", "circle": "ellipse"}
_ALIGNMENT = {"LEFT": 0, "TOP": 0, "CENTER": 0.5, "MIDDLE": 0.5, "RIGHT": 1, "BOTTOM": 1}


def stated(attributes: Data, name: str) -> Any:
    return member(attributes, name).get("value")


def text_size(attributes: Data) -> Point | None:
    size = member(attributes, "labelDimensions")
    if not stated(attributes, "label"):
        return None
    return as_length(size.get("width"), "width"), as_length(size.get("height"), "height")


def in_units(box: Box) -> tuple[float, float, float, float]:
    """A box of pixels as our x, y, width and height."""
    return box.left / SCALE, box.top / SCALE, box.width / SCALE, box.height / SCALE


def label_at(box: Box, owner: Box) -> Label:
    x, y, width, height = in_units(box.moved(-owner.left, -owner.top))
    return Label("", width, height, x, y)


class Shape:
    """One of D2's objects. All its measures are in pixels."""

    def __init__(self, data: Data) -> None:
        self.data, self.name = data, str(data.get("AbsID"))
        self.attributes = member(data, "attributes")
        self.kind = str(stated(self.attributes, "shape")).lower()
        self.direction = str(stated(self.attributes, "direction") or "").lower() or None
        self.parent: Shape | None = None
        self.children: list[Shape] = []
        box = member(data, "box")
        self.has_position = box.get("TopLeft") is not None
        x, y = position(member(box, "TopLeft"))
        width, height = (as_length(box.get(key), key) for key in ("Width", "Height"))
        self.box = Box(x, y, x + width, y + height)
        is_all_text = self.kind in TEXTS and not data.get("ChildrenArray")
        self.text = None if is_all_text else text_size(self.attributes)
        self.is_sized = any(stated(self.attributes, key) for key in ("width", "height"))
        self.is_grid = any(stated(self.attributes, key) for key in ("gridRows", "gridColumns"))
        style = member(self.attributes, "style")
        self._copy: Point = (0, 0)
        """Where the back of a 3D shape lies, or the second of a multiple one."""
        if stated(style, "3d") == "true":
            self._copy = 15, -7 if self.kind == "hexagon" else -15
        elif stated(style, "multiple") == "true":
            self._copy = 10, -10

    @property
    def is_sealed(self) -> bool:
        """Whether d2 has arranged its content, which then only moves as a whole."""
        special = self.is_grid or self.kind == "sequence_diagram"
        return special and all(child.has_position for child in self.children)

    @property
    def sequence_depth(self) -> int:
        """1 for an actor of a sequence diagram, 2 for its spans, and 0 outside such a diagram."""
        kinds = [around.kind for around in self.lineage()]
        return kinds.index("sequence_diagram", 1) if "sequence_diagram" in kinds[1:] else 0

    @property
    def flow(self) -> str:
        """The direction of the layers that it lies in."""
        return next(filter(None, (around.direction for around in self.lineage()[1:])), "down")

    @property
    def columns(self) -> list[str]:
        """The names of a table's rows."""
        listed = members(member(self.data, "sql_table"), "columns")
        return [str(member(column, "name").get("label")) for column in listed]

    @property
    def body(self) -> Box:
        return hull([self.box, self.box.moved(*self._copy)])

    def descendants(self) -> Iterator["Shape"]:
        """Each before those that it holds."""
        waiting = self.children[::-1]
        while waiting:
            shape = waiting.pop()
            yield shape
            waiting += reversed(shape.children)

    def lineage(self) -> list["Shape"]:
        """This shape and those around it, from the inside out."""
        found = [self]
        while parent := found[-1].parent:
            found.append(parent)
        return found

    def put(self, box: Box) -> None:
        self.box = box
        corner = point_data(box[:2])
        self.data["box"] = {"TopLeft": corner, "Width": box.width, "Height": box.height}

    def choose_positions(self, busy: Container[str]) -> None:
        """Put the label and the icon where D2's own engines do, unless the author has said.

        But a label does not go below a shape if that is one of the sides `busy` with edges.
        """
        beside = "OUTSIDE_RIGHT_MIDDLE" if "top" in busy else "OUTSIDE_TOP_CENTER"
        label, icon = "INSIDE_MIDDLE_CENTER", "INSIDE_MIDDLE_CENTER"
        has_icon = self.attributes.get("icon") and self.kind != "image"
        width, height = self.text or (0, 0)
        if self.children:
            label, icon = "INSIDE_TOP_CENTER", "INSIDE_TOP_LEFT"
        elif self.kind in TEXTS or self.attributes.get("language"):
            icon = "OUTSIDE_TOP_LEFT"
        elif self.kind in ("person", "image") or width > self.box.width or height > self.box.height:
            label = beside if "bottom" in busy else "OUTSIDE_BOTTOM_CENTER"
        elif has_icon and self.text:
            label = "INSIDE_TOP_CENTER"
            if not (self.has_position or self.is_sized or self.kind in _RIGID):
                self.box = self.box._replace(bottom=self.box.bottom + height + GAP)
        if self.text and not self.data.get("labelPosition"):
            self.data["labelPosition"] = label
        if self.attributes.get("icon") and not self.data.get("iconPosition"):
            self.data["iconPosition"] = icon

    def captions(self) -> list[tuple[str, Box]]:
        """The position and the box of the label and of the icon."""
        sizes = [(self.data["labelPosition"], self.text)] if self.text else []
        if self.attributes.get("icon") and self.kind != "image":
            side = clamp(min(self.box.width, self.box.height) / 2, 32, 64)
            sizes.append((self.data["iconPosition"], (side, side)))
        return [(where, self.caption_box(where, size)) for where, size in sizes]

    def caption_box(self, where: str, size: Point) -> Box:
        """The box of a label or an icon at a position such as "OUTSIDE_LEFT_TOP"."""
        place, side, along = where.split("_")
        axis = 0 if side in ("LEFT", "RIGHT") else 1
        area = self.body
        if place == "INSIDE":
            left, top, right, bottom = insets(self.kind, self.box.width, self.box.height)
            area = Box(*(a + b for a, b in zip(self.box, (left, top, -right, -bottom))))
        beyond = {"INSIDE": -GAP, "BORDER": size[axis] / 2, "OUTSIDE": size[axis] + GAP}[place]
        corner = [0.0, 0.0]
        for k, word, reach in ((axis, side, beyond), (1 - axis, along, -GAP)):
            low, high = area[k] - reach, area[k + 2] + reach - size[k]
            corner[k] = low + (high - low) * _ALIGNMENT[word]
        return Box(corner[0], corner[1], corner[0] + size[0], corner[1] + size[1])

    def node(self) -> Node:
        body = self.body
        corners = outline(self.kind, body.width, body.height)
        polygon = [(x / SCALE, y / SCALE) for x, y in corners]
        is_box = all(x in (0, body.width) and y in (0, body.height) for x, y in corners)
        outside = [label_at(box, body) for _, box in self.captions() if not body.holds(box)]
        return Node(
            self.name,
            *in_units(body),
            shape=_PLAIN.get(self.kind) or ("box" if is_box else polygon),
            outside_labels=outside,
            grows=not (self.kind in _RIGID or self.is_sized or self.is_grid),
        )

    def meet(self, end: Point, before: Point) -> Point:
        """`end`, moved along the segment from `before` onto the nearest outline."""
        corners, hits = outline(self.kind, self.box.width, self.box.height), []
        for box in (self.box, self.box.moved(*self._copy)):
            across = 0 if end[0] == before[0] else 1
            if box[across] <= end[across] <= box[across + 2]:
                drawn = Node(None, box.left, box.top, box.width, box.height, shape=corners)
                hits.append(on_outline(drawn, end, before))
        return min(hits, key=lambda hit: spanning([hit]).distance(spanning([before])), default=end)


def read_shapes(graph: Data) -> tuple[Shape, dict[str, Shape]]:
    """The root of the tree of shapes, and the others by name."""
    check_node_count(len(members(graph, "objects")))
    every = []
    for data in (member(graph, "root"), *members(graph, "objects")):
        with located(f"object {shown(data.get('AbsID'))}"):
            every.append(Shape(data))
    shapes = {shape.name: shape for shape in every[1:]}
    unclaimed = dict(shapes)
    for shape in every:
        for name in shape.data.get("ChildrenArray") or ():
            if name not in unclaimed:
                raise LayeredRoutingError(f"object {shown(name)} is missing, or has two parents")
            shape.children.append(unclaimed.pop(name))
            shapes[name].parent = shape
    if strays := shapes.keys() - {shape.name for shape in every[0].descendants()}:
        raise LayeredRoutingError(f"object {shown(min(strays))} does not lie within the root")
    # What grids and sequence diagrams hold never becomes a cluster, so no hierarchy would see it.
    depths = {every[0]: 0}
    for shape in (every[0], *every[0].descendants()):
        if shape.children:
            check_depth(depths[shape])
            depths |= dict.fromkeys(shape.children, depths[shape] + 1)
    return every[0], shapes
