"""The picture of a whole drawing."""

import re
from collections import defaultdict
from collections.abc import Container, Hashable
from itertools import pairwise
from math import dist
from typing import Any

from ..geometry import Box, Point
from ..geometry.text import EDGE_FONT_SIZE, FONT_SIZE, LINE_HEIGHT, lines, text_size
from ..model.drawing import Drawing, EdgeRoute, bounds
from ..model.graph import Cluster, Node
from ..model.outline import box_of, polygon
from ..model.style import ARROW
from .canvas import INK, MUTED, ORANGE, Canvas, pixels

_MARGIN = 14
_NODE_FILL, _NODE_STROKE, _EDGE_STROKE = "#eef4fb", "#41607f", "#4d5866"
_CORNER_RADIUS = 5
_ARROW_WIDTH = 6.4
_STYLES: dict[str | None, dict[str, object]] = {
    "dashed": {"stroke_dasharray": "5 3"},
    "dotted": {"stroke_dasharray": "1.5 3"},
    "bold": {"stroke_width": 2.4},
}
CSS = f"""
.layered-routing .edges .edge:hover {{ color: {ORANGE}; stroke-width: 2.4 }}
.layered-routing .edges .edge:hover text {{ fill: {ORANGE} }}
"""
# Anything else, such as url(...), is not passed on.
_COLOR = re.compile(r"#[0-9a-f]{3,8}|[a-z]{3,24}|(rgb|hsl)a?\([0-9.,%/ ]{5,40}\)", re.IGNORECASE)
_DARK_NAMES = re.compile(r"black|navy|blue|indigo|maroon|purple|green|teal|brown|midnightblue")


def drawing_svg(drawing: Drawing) -> str:
    panel = DrawingPanel(drawing)
    canvas = Canvas(panel.area.width, panel.area.height, "drawing", origin=panel.area[:2], css=CSS)
    panel.paint(canvas, canvas.svg)
    return canvas.tostring()


class DrawingPanel:
    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self.area = bounds(drawing).grown(_MARGIN)

    def paint(self, canvas: Canvas, parent: Any) -> None:
        drawing = self._drawing
        for cluster in drawing.clusters:
            _cluster(canvas, parent, cluster)
        layer = canvas.group(parent, class_="nodes", fill=_NODE_FILL, color=_NODE_STROKE)
        for node in drawing.nodes.values():
            _node(canvas, layer, node)
        layer = canvas.group(parent, class_="edges", color=_EDGE_STROKE, stroke_width=1.25)
        widths = _arrow_widths(drawing.routes)
        for route in drawing.routes:
            if route.style != "invis":
                _edge(canvas, layer, route, widths[route.target], drawing.junctions)
        for point, (first, *_) in drawing.junctions.items():
            paint = _color("color", drawing.routes[first].color)
            canvas.dot(layer, point, 2.6, class_="junction", fill="currentColor", **paint)


def _cluster(canvas: Canvas, parent: Any, cluster: Cluster) -> None:
    group = canvas.group(parent, class_="cluster")
    x, y = cluster.x, cluster.y
    canvas.rect(group, x, y, cluster.width, cluster.height, rx=6, fill="none", stroke=MUTED)
    if cluster.label:
        corner = x + 6, y + EDGE_FONT_SIZE + 2
        canvas.text(group, cluster.label, corner, fill=MUTED, font_size=EDGE_FONT_SIZE)


def _color(attribute: str, color: object) -> dict[str, Any]:
    return {attribute: color} if isinstance(color, str) and _COLOR.fullmatch(color) else {}


def _is_dark(color: object) -> bool:
    text = str(color).lower()
    if re.fullmatch(r"#([0-9a-f]{3}){1,2}", text):
        digits = text[1:] if len(text) == 7 else "".join(2 * digit for digit in text[1:])
        red, green, blue = bytes.fromhex(digits)
        return 0.3 * red + 0.59 * green + 0.11 * blue < 120
    return bool(_DARK_NAMES.fullmatch(text.removeprefix("dark")))


def _node(canvas: Canvas, parent: Any, node: Node) -> None:
    paint = _color("color", node.color) | _color("fill", node.fillcolor)
    group = canvas.group(parent, node.id, class_="node", **paint)
    box = box_of(node)
    outline: dict[str, Any] = {"class_": "shape", "stroke": "currentColor", "stroke_width": 1.2}
    if corners := polygon(node):
        canvas.polygon(group, corners, stroke_linejoin="round", **outline)
    elif node.shape == "ellipse":
        radii = pixels(node.width / 2), pixels(node.height / 2)
        group.add(canvas.svg.ellipse(tuple(map(pixels, box.center)), radii, **outline))
    else:
        canvas.rect(group, node.x, node.y, node.width, node.height, rx=3, **outline)
    for port in node.ports:
        if port.width and port.height:
            corner = box_of(port, node)[:2]
            canvas.rect(group, *corner, port.width, port.height, class_="port", fill="currentColor")

    ink = {"fill": "white" if _is_dark(node.fillcolor) else INK} | _color("fill", node.fontcolor)
    text = node.label
    if text is None and not node.outside_labels:
        text = str(node.id)
    if text:
        inner = Box(box.left + 3, box.top, box.right - 3, box.bottom)
        _text(canvas, group, text, inner, FONT_SIZE, **ink)
    for label in node.outside_labels:
        _text(canvas, group, label.text, box_of(label, node), EDGE_FONT_SIZE, fill=INK)


def _text(canvas: Canvas, parent: Any, text: str, box: Box, size: float, **style: object) -> None:
    """Text centred in a box, made smaller if it would not fit."""
    width, height = text_size(text, size)
    size *= max(min(1, box.width / (width or 1), box.height / height), 0.25)
    rows = lines(text)
    x, y = box.center
    for k, row in enumerate(rows):
        # Not every renderer honours dominant-baseline, so the baseline is placed here.
        baseline = y + size * (LINE_HEIGHT * (k - (len(rows) - 1) / 2) + 0.35)
        look = {"class_": "label", "font_size": pixels(size), "text_anchor": "middle"}
        canvas.text(parent, row, (x, baseline), **look, **style)


def _arrow_widths(routes: tuple[EdgeRoute, ...]) -> dict[Hashable, float]:
    """Arrowheads narrow where they would otherwise run into each other."""
    tips = defaultdict(set)
    for route in routes:
        tips[route.target].add(route.points[-1])
    return {
        node: max(min([_ARROW_WIDTH, *(0.9 * dist(*pair) for pair in pairwise(sorted(own)))]), 2.5)
        for node, own in tips.items()
    }


def _edge(
    canvas: Canvas, parent: Any, route: EdgeRoute, arrow_width: float, dots: Container[Point]
) -> None:
    tooltip = f"{route.source} {'→' if route.directed else '–'} {route.target}"
    group = canvas.group(parent, tooltip, class_="edge", **_color("color", route.color))
    *points, tip = route.points
    end = tip
    if route.directed and (reach := dist(points[-1], tip)):
        length = min(ARROW, reach * 0.9)
        dx, dy = (tip[0] - points[-1][0]) / reach, (tip[1] - points[-1][1]) / reach
        x, y, half = tip[0] - dx * length, tip[1] - dy * length, arrow_width / 2
        barbs = [(x - dy * half, y + dx * half), (x + dy * half, y - dx * half)]
        canvas.polygon(group, [tip, *barbs], class_="arrowhead", fill="currentColor")
        # The line stops inside the head, so that it does not blunt the tip.
        end = x + dx * length / 4, y + dy * length / 4
    style = _STYLES.get(str(route.style), {})
    path = [*points, end]
    canvas.line(group, path, _CORNER_RADIUS, dots, class_="line", stroke="currentColor", **style)
    canvas.line(group, path, class_="hover-area", stroke_width=7, pointer_events="stroke")
    if route.label:
        _text(canvas, group, route.label.text, box_of(route.label), EDGE_FONT_SIZE, fill=INK)
