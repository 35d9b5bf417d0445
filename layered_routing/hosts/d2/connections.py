"""D2's edges: the room that their arrowheads and labels need, and their routes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import dist

from ...errors import LayeredRoutingError
from ...formats.host_json import Data, member, members, point_data, position
from ...geometry import Box, Frame, Point, clamp, corners, hull, path_length, spanning
from ...geometry.curves import toward
from ...model.bus import SOURCE, TARGET
from ...model.drawing import EdgeRoute
from ...model.graph import Edge, Label
from ...model.outline import box_of
from ...support.values import shown
from .self_keys import ends_by_line, rows_of_loops
from .shapes import GAP, SCALE, Shape, stated, text_size

# The size of a connection's icon, and that with its distance from the label.
_ICON_SIZE, _ICON_WIDTH = 32, 40
_CORNER_RADIUS = 10
# From an arrowhead to its label.
_BESIDE_A_HEAD = 2


class Connection:
    """One of D2's edges. All its measures are in pixels."""

    def __init__(self, index: int, data: Data, shapes: Mapping[str, Shape]) -> None:
        self.index, self.data, self._attributes = index, data, member(data, "attributes")
        self.points = [position(point) for point in members(data, "route")]
        # A lifeline ends at no object, and d2 cannot read that back.
        if self.points and data.get("Dst") not in shapes:
            data["Dst"] = data.get("Src")
        for name in (data.get("Src"), data.get("Dst")):
            if name not in shapes:
                raise LayeredRoutingError(f"an edge names the unknown object {shown(name)}")
        self.ends = shapes[data["Src"]], shapes[data["Dst"]]
        self.rows = data.get("srcTableColumnIndex"), data.get("dstTableColumnIndex")
        self._heads = member(data, "srcArrowhead"), member(data, "dstArrowhead")
        self._style = member(self._attributes, "style")
        self._stroke = float(stated(self._style, "strokeWidth") or 2)
        self._text = text_size(self._attributes)
        self._has_icon = bool(self._attributes.get("icon"))
        self._room: Point | None = None
        """The middle of the place that the router found for the label."""
        self._via: tuple[Point, ...] = ()
        self.is_visible = float(stated(self._style, "opacity") or 1) > 0

    def edge(self, source: Shape, target: Shape, direction: str) -> Edge:
        """The edge between the shapes that stand for its ends."""
        (tail, tail_width, tail_look), (head, head_width, head_look) = (
            self._arrowhead(role, Frame(direction)) for role in (SOURCE, TARGET)
        )
        if self._may_be_reversed:
            tail = head = max(tail, head)
            tail_width = head_width = max(tail_width, head_width)
        look = [stated(self._style, key) for key in ("stroke", "strokeDash", "animated", "opacity")]
        # D2 paints common ink once for each edge, which fills in dashes and darkens faint lines.
        alone = any(value not in (None, "0", "false") for value in look[1:3])
        alone = alone or look[3] not in (None, "1")
        label = None
        if self._text or self._has_icon:  # with a piece of line before and after it
            width, height = self._text or (0, 0)
            if self._has_icon:  # D2 centres only the text
                width, height = width + 2 * _ICON_WIDTH, max(height, _ICON_WIDTH)
            more = (4 * GAP, 0) if Frame(direction).transposed else (GAP, 2 * GAP)
            label = Label("", (width + more[0]) / SCALE, (height + more[1]) / SCALE)
        return Edge(
            source.name,
            target.name,
            label=label,
            label_side=None if source is target else "on",
            directed=bool(self.data.get("dst_arrow")),
            source_arrow=bool(self.data.get("src_arrow")),
            arrows=(tail / SCALE, head / SCALE),
            arrow_widths=(tail_width / SCALE, head_width / SCALE),
            via=tuple((x / SCALE, y / SCALE) for x, y in self._via),
            width=self._stroke / SCALE,
            style=None if self.is_visible else "invis",
            marks=self.index if alone else (look[0], tail_look, head_look),
        )

    def _arrowhead(self, role: int, frame: Frame) -> tuple[float, float, str]:
        """Its length, width and look. D2 fixes an end label beside it, so that counts as well."""
        head = self._heads[role]
        shape, filled = stated(head, "shape"), stated(member(head, "style"), "filled")
        width = self._head_width(role)
        length = width + 2 * GAP if width else 0  # with room for D2's round corner
        if text := text_size(head):
            length = max(length, max(text) + 2 * GAP)
            across = text[1] if frame.transposed else max(text)  # the end may lie on a flank
            width = max(width, 2 * GAP) + 2 * (across + GAP)
        return length, width, f"{shape} {filled} {stated(head, 'label')}"

    def _head_width(self, role: int) -> float:
        head = self._heads[role]
        if not self.data.get(("src_arrow", "dst_arrow")[role]):
            return 0
        plain = stated(head, "shape") in (None, "", "triangle", "arrow")
        plain = plain and stated(member(head, "style"), "filled") != "false"
        return (4 if plain else 10) + 4.5 * max(self._stroke, 2)

    @property
    def has_end_label(self) -> bool:
        return any(map(text_size, self._heads))

    def reach(self, role: int, axis: int) -> tuple[float, float]:
        """The room that an end takes along an axis: to the left of its course, and to the right.

        D2 puts both end labels on the left hand.
        """
        half = max(self._head_width(role), self._stroke + GAP) / 2
        if self.ends[0] is self.ends[1]:
            half = max(half, _CORNER_RADIUS)  # the corners of a flatter loop would bulge
        if text := text_size(self._heads[role]):
            return self._end_label_gap(role) + text[axis], half
        return half, half

    def _end_label_gap(self, role: int) -> float:
        # Where the target has no arrowhead, D2 makes way for that of the source.
        head = self._head_width(role) or self._head_width(SOURCE)
        return max(self._stroke / 2 + GAP, head / 2 + _BESIDE_A_HEAD)

    def end_label_boxes(self) -> Iterator[Box]:
        """Where D2 will draw them."""
        for role, head in enumerate(self._heads):
            if (text := text_size(head)) and len(self.points) > 1:
                end, corner = self.points[:2] if role == SOURCE else self.points[:-3:-1]
                dx, dy = toward((0, 0), (corner[0] - end[0], corner[1] - end[1]), 1)
                along, across = text if dx else text[::-1]
                ahead, left = along / 2 + GAP, across / 2 + self._end_label_gap(role)
                if role == TARGET:
                    left = -left
                x, y = end[0] + ahead * dx + left * dy, end[1] + ahead * dy - left * dx
                yield Box(x - text[0] / 2, y - text[1] / 2, x + text[0] / 2, y + text[1] / 2)

    def put(self, points: list[Point]) -> None:
        self.points = points
        self.data["route"] = [point_data(point) for point in points]

    def take(self, route: EdgeRoute) -> None:
        """Follow a route, in whole pixels as D2's boxes are, from outline to outline."""
        points = corners((round(x * SCALE), round(y * SCALE)) for x, y in route.points)
        points = list(points) if len(points) > 1 else [points[0]] * 2
        if self._has_end_labels_inside(points):
            points.reverse()
        for shape, end, before in zip(self.ends, (0, -1), (1, -2)):
            points[end] = shape.meet(points[end], points[before])
        self.put(points)
        if route.label:
            x, y = box_of(route.label).center
            self._room = self._via[0] if self._via else (round(x * SCALE), round(y * SCALE))
            self._put_label(self._room)
            self._put_icon()

    @property
    def _may_be_reversed(self) -> bool:
        is_free_loop = self.ends[0] is self.ends[1] and self.rows == (None, None)
        return is_free_loop and self.has_end_label

    def _has_end_labels_inside(self, points: Sequence[Point]) -> bool:
        """Whether a loop should run the other way round. D2 puts end labels on its left hand."""
        if not self._may_be_reversed:
            return False
        return sum(p[0] * q[1] - q[0] * p[1] for p, q in pairwise([*points, points[0]])) < 0

    def go_to_label(self) -> None:
        """Drop the route, so that the next one passes the place where the label has room."""
        if self._room:
            self._via = (self._room,)
            self.put([])

    def _put_icon(self) -> None:
        """D2 draws an icon before the label, or with no label at the middle of the route."""
        if self._text or not self._has_icon:
            return
        off_middle = abs(self.data["labelPercentage"] - 0.5) * path_length(self.points)
        if off_middle > _ICON_SIZE / 2 or self._via:  # a blank label then takes the icon along
            self._text = 0, 0
            self._attributes.update(label={"value": " "}, labelDimensions={"width": 0, "height": 0})

    def _put_label(self, center: Point) -> None:
        """D2 takes a share of the route's length, and a side as seen along the route."""
        places, passed = [], 0.0
        for p, q in pairwise(self.points):
            box, length = spanning([p, q]), dist(p, q)
            foot = clamp(center[0], box.left, box.right), clamp(center[1], box.top, box.bottom)
            right = (q[0] - p[0]) * (center[1] - p[1]) - (q[1] - p[1]) * (center[0] - p[0])
            places.append((dist(center, foot), passed + clamp(dist(p, foot), 1, length - 1), right))
            passed += length
        distance, along, right = min(places)
        side = "BOTTOM" if right > 0 else "TOP"
        if distance < GAP:
            side = "MIDDLE"
        if self._text and side != "MIDDLE" and self._has_bulging_tip():
            width, height = self._text  # D2 centres the text in this box
            self._attributes["labelDimensions"] = {"width": width + 2 * GAP, "height": height}
        self.data.update(labelPosition=f"UNLOCKED_{side}", labelPercentage=along / (passed or 1))

    def _has_bulging_tip(self) -> bool:
        """Whether it is a loop so flat that D2's two round corners reach out toward its label."""
        if self.ends[0] is not self.ends[1] or len(self.points) != 4:
            return False
        _, (x, y), (u, v), _ = self.points
        return x == u and abs(y - v) < 2 * _CORNER_RADIUS

    def label_box(self) -> Box | None:
        """Where D2 will draw the label and the icon."""
        if not (self.points and (self._text or self._has_icon)):
            return None
        if not self._text:
            return spanning([self._point_at(0.5)[0]]).grown(_ICON_SIZE / 2)
        side = {"UNLOCKED_TOP": -1, "UNLOCKED_BOTTOM": 1}.get(self.data.get("labelPosition", ""), 0)
        (x, y), (ahead_x, ahead_y) = self._point_at(self.data.get("labelPercentage") or 0.5)
        half_width, half_height = self._text[0] / 2, self._text[1] / 2
        box = Box(x - half_width, y - half_height, x + half_width, y + half_height)
        box = box.moved(-side * ahead_y * (half_width + GAP), side * ahead_x * (half_height + GAP))
        if not self._has_icon:
            return box
        icon = box.left - _ICON_WIDTH + _ICON_SIZE / 2, box.center[1]
        return hull([box, spanning([icon]).grown(_ICON_SIZE / 2)])

    def _point_at(self, share: float) -> tuple[Point, Point]:
        """The point at a share of the route's length, and a unit step onward from there."""
        left = share * path_length(self.points)
        for p, q in pairwise(self.points):
            if left <= dist(p, q):
                break
            left -= dist(p, q)
        return toward(p, q, left), toward((0, 0), (q[0] - p[0], q[1] - p[1]), 1)


def read_connections(graph: Data, shapes: Mapping[str, Shape]) -> list[Connection]:
    found = [Connection(k, data, shapes) for k, data in enumerate(members(graph, "edges"))]
    loops = defaultdict(list)
    for connection in found:
        source, target = connection.ends
        if source is target and source.kind == "sql_table":
            loops[source].append(connection)
    lines = ends_by_line(shapes.values()) if loops else {}
    for table, own in loops.items():
        told = rows_of_loops(table, [loop.data for loop in own], lines)
        for loop, rows in zip(own, told or ()):
            loop.rows = rows
    return found
