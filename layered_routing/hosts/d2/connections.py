"""D2's edges: the room that their arrowheads and labels need, and their routes."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from math import dist

from ...errors import LayeredRoutingError
from ...formats.host_json import Data, member, members, point_data, position
from ...geometry import Box, Frame, Point, clamp, corners, path_length, spanning
from ...geometry.curves import toward
from ...model.drawing import EdgeRoute
from ...model.graph import Edge, Label
from ...model.outline import box_of
from ...support.values import shown
from .shapes import GAP, SCALE, Shape, stated, text_size

# Of a connection's icon, with its distance from the label.
_ICON_WIDTH = 40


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
        self._style = member(self._attributes, "style")
        self._stroke = float(stated(self._style, "strokeWidth") or 2)
        self._text = text_size(self._attributes)
        if self._text and self._attributes.get("icon"):
            self._text = self._text[0] + 2 * _ICON_WIDTH, max(self._text[1], _ICON_WIDTH)
        self.is_visible = float(stated(self._style, "opacity") or 1) > 0

    def edge(self, source: Shape, target: Shape, direction: str) -> Edge:
        """The edge between the shapes that stand for its ends."""
        (tail, tail_width, tail_look), (head, head_width, head_look) = (
            self._arrowhead(end, Frame(direction)) for end in ("src", "dst")
        )
        look = [stated(self._style, key) for key in ("stroke", "strokeDash", "animated", "opacity")]
        # D2 paints common ink once for each edge, which fills in dashes and darkens faint lines.
        alone = any(value not in (None, "0", "false") for value in look[1:3])
        alone = alone or look[3] not in (None, "1")
        label = None
        if self._text:  # with a piece of line before and after it
            width, height = self._text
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
            width=self._stroke / SCALE,
            style=None if self.is_visible else "invis",
            marks=self.index if alone else (look[0], tail_look, head_look),
        )

    def _arrowhead(self, end: str, frame: Frame) -> tuple[float, float, str]:
        """Its length, width and look. D2 fixes an end label beside it, so that counts as well."""
        head = member(self.data, f"{end}Arrowhead")
        shape, filled = stated(head, "shape"), stated(member(head, "style"), "filled")
        length = width = 0.0
        if self.data.get(f"{end}_arrow"):
            plain = shape in (None, "", "triangle", "arrow") and filled != "false"
            width = (4 if plain else 10) + 4.5 * max(self._stroke, 2)
            length = width + 2 * GAP  # with room for D2's round corner
        if text := text_size(head):
            length = max(length, max(text) + 2 * GAP)
            width = max(width, 2 * GAP) + 2 * (text[frame.transposed] + GAP)
        return length, width, f"{shape} {filled} {stated(head, 'label')}"

    def put(self, points: list[Point]) -> None:
        self.points = points
        self.data["route"] = [point_data(point) for point in points]

    def take(self, route: EdgeRoute) -> None:
        """Follow a route, in whole pixels as D2's boxes are, from outline to outline."""
        points = corners((round(x * SCALE), round(y * SCALE)) for x, y in route.points)
        points = list(points) if len(points) > 1 else [points[0]] * 2
        for shape, end, before in zip(self.ends, (0, -1), (1, -2)):
            points[end] = shape.meet(points[end], points[before])
        self.put(points)
        if route.label:
            x, y = box_of(route.label).center
            self._put_label((x * SCALE, y * SCALE))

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
        side = "MIDDLE" if distance < GAP else "BOTTOM" if right > 0 else "TOP"
        self.data.update(labelPosition=f"UNLOCKED_{side}", labelPercentage=along / (passed or 1))

    def label_box(self) -> Box | None:
        """Where D2 will draw the label."""
        if not (self._text and self.points):
            return None
        side = {"UNLOCKED_TOP": -1, "UNLOCKED_BOTTOM": 1}.get(self.data.get("labelPosition", ""), 0)
        left = (self.data.get("labelPercentage") or 0.5) * path_length(self.points)
        for p, q in pairwise(self.points):
            if left <= dist(p, q):
                break
            left -= dist(p, q)
        (x, y), (dx, dy) = toward(p, q, left), toward((0, 0), (q[0] - p[0], q[1] - p[1]), side)
        half_width, half_height = self._text[0] / 2, self._text[1] / 2
        box = Box(x - half_width, y - half_height, x + half_width, y + half_height)
        return box.moved(-dy * (half_width + GAP), dx * (half_height + GAP))


def read_connections(graph: Data, shapes: Mapping[str, Shape]) -> list[Connection]:
    found = [Connection(k, data, shapes) for k, data in enumerate(members(graph, "edges"))]
    for table in (shape for shape in shapes.values() if shape.kind == "sql_table"):
        loops = [connection for connection in found if connection.ends == (table, table)]
        if loops and len(rows := _rows_of_loops(table)) == len(loops):
            for loop, ends in zip(loops, rows):
                loop.rows = ends
    return found


def _rows_of_loops(table: Shape) -> list[tuple[int | None, int | None]]:
    """d2 omits the rows of an edge within one table, but lists each mention of the table."""
    columns = members(member(table.data, "sql_table"), "columns")
    rows = {column["name"]["label"]: k for k, column in enumerate(columns)}
    mentions = defaultdict(list)
    for mention in members(table.data, "references"):
        if (edge := mention["map_key_edge_index"]) >= 0:
            line = mention["key"]["range"].rpartition("-")[2].partition(":")[0]
            (last,) = mention["key"]["path"][-1].values()
            mentions[line, edge].append(rows.get(last["value"][0].get("string")))
    return [(ends[0], ends[1]) for ends in mentions.values() if len(ends) == 2]
