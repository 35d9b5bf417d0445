"""The picture of a whole drawing, described once for any `Surface`."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise
from math import dist
from typing import Any

from ..geometry import Box, Point, spanning
from ..geometry.text import EDGE_FONT_SIZE, FONT_SIZE, LINE_HEIGHT, edge_label_size, lines
from ..model.drawing import Drawing, EdgeRoute, arrowheads, bounds
from ..model.graph import Cluster, Label, Node
from ..model.nesting import Nesting
from ..model.outline import box_of, polygon
from ..model.style import ARROW_WIDTH, TITLE_INSET
from .canvas import INK, ORANGE, Canvas, Surface, pixels
from .colors import is_dark, paint

_MARGIN = 14
_NODE_FILL, _NODE_STROKE, _EDGE_STROKE = "#eef4fb", "#41607f", "#4d5866"
# Paler than the edges, so that a border is not taken for one.
_BORDER, _TITLE = "#b3b8bd", "#56606d"
# For the outermost clusters; deeper ones take the last two by turns.
_TINTS = "#f9f9f7", "#f2f2ee", "#eaeae5"
_CORNER_RADIUS = 5
_LEAST_ARROW_WIDTH = 2.5
# A larger port within a node is a field of a record or a table. A mark there would hide the text.
_LARGEST_PORT = 16
_STYLES: dict[str | None, dict[str, Any]] = {
    "dashed": {"stroke_dasharray": "5 3"},
    "dotted": {"stroke_dasharray": "1.5 3"},
    "bold": {"stroke_width": 2.4},
}
CSS = f"""
.layered-routing .edges .edge:hover {{ color: {ORANGE}; stroke-width: 2.4 }}
.layered-routing .edges .edge:hover text {{ fill: {ORANGE} }}
"""


def drawing_svg(drawing: Drawing) -> str:
    panel = DrawingPanel(drawing)
    canvas = Canvas(panel.area.width, panel.area.height, "drawing", origin=panel.area[:2], css=CSS)
    panel.paint(canvas, canvas.svg)
    return canvas.tostring()


class DrawingPanel:
    """Paints clusters from the outside in, then nodes, then edges."""

    def __init__(self, drawing: Drawing) -> None:
        self.area = bounds(drawing).grown(_MARGIN)
        self._drawing = drawing
        self._clusters = _tinted(drawing)
        self._routes = [route for route in drawing.routes if route.style != "invis"]
        self._arrow_widths = _arrow_widths(self._routes)

    def paint(self, surface: Surface, parent: Any) -> None:
        drawing = self._drawing
        for cluster, tint in self._clusters:
            _cluster(surface, parent, cluster, tint)
        layer = surface.group(parent, class_="nodes", fill=_NODE_FILL, color=_NODE_STROKE)
        for node in drawing.nodes.values():
            _node(surface, layer, node)
        layer = surface.group(parent, class_="edges", color=_EDGE_STROKE, stroke_width=1.25)
        # A label on common ink must cover the other edges of its net too.
        for route in sorted(self._routes, key=lambda route: bool(_on_the_line(route))):
            self._edge(surface, layer, route)
        for point, (first, *_) in drawing.junctions.items():
            color = paint("color", drawing.routes[first].color)
            surface.dot(layer, point, 2.6, class_="junction", fill="currentColor", **color)

    def _edge(self, surface: Surface, parent: Any, route: EdgeRoute) -> None:
        back, forth = (bool(room.length) for room in route.arrowheads)
        sign = "–→←↔"[forth + 2 * back]
        tooltip = f"{route.source} {sign} {route.target}"
        group = surface.group(parent, tooltip, class_="edge", **paint("color", route.color))
        path = list(route.points)
        widths = (self._arrow_widths.get(end, 0) for end in (route.source, route.target))
        for end, head in zip((0, -1), arrowheads(route, widths)):
            if head:
                surface.polygon(group, head, class_="arrowhead", fill="currentColor")
                # The line stops inside the head, so that it does not blunt the tip.
                x, y = ((2 * tip + 3 * (one + other)) / 8 for tip, one, other in zip(*head))
                path[end] = x, y
        look = {"class_": "line", "stroke": "currentColor"} | _STYLES.get(str(route.style), {})
        surface.line(group, path, _CORNER_RADIUS, self._drawing.junctions, **look)
        surface.line(group, path, class_="hover-area", stroke_width=7, pointer_events="stroke")
        for box in _on_the_line(route):
            tints = [tint for cluster, tint in self._clusters if box_of(cluster).holds(box)]
            ground = next((tint for tint in tints[::-1] if tint != "none"), "white")
            _rect(surface, group, box.grown(1), class_="backing", fill=ground)
        kinds = "label", "label end-label", "label end-label"
        for label, kind in zip((route.label, route.source_label, route.target_label), kinds):
            if label:
                _text(surface, group, label.text, box_of(label), class_=kind, fill=INK)


def _tinted(drawing: Drawing) -> list[tuple[Cluster, str]]:
    """The clusters, each before those that it holds, with the tint of its depth."""
    tree = Nesting(drawing.clusters, drawing.nodes)
    nested = sorted(set(tree.outside_in) - set(tree.overlapping), key=lambda k: (tree.depth[k], k))
    tints = {k: _TINTS[0 if tree.depth[k] == 1 else 1 + tree.depth[k] % 2] for k in nested}
    tints |= dict.fromkeys(tree.overlapping, "none")
    return [(drawing.clusters[k], tint) for k, tint in tints.items()]


def _cluster(surface: Surface, parent: Any, cluster: Cluster, tint: str) -> None:
    group = surface.group(parent, cluster.id, class_="cluster", color=_NODE_STROKE)
    _rect(surface, group, box_of(cluster), class_="border", rx=6, fill=tint, stroke=_BORDER)
    _ports_and_labels(surface, group, cluster)
    title = cluster.title
    if title is None and cluster.label:
        title = Label(cluster.label, *edge_label_size(cluster.label), *TITLE_INSET)
    if title and (text := title.text or cluster.label):
        _text(surface, group, text, box_of(title, cluster), class_="title", fill=_TITLE)


def _node(surface: Surface, parent: Any, node: Node) -> None:
    colors = paint("color", node.color) | paint("fill", node.fillcolor)
    group = surface.group(parent, node.id, class_="node", **colors)
    box = box_of(node)
    outline: dict[str, Any] = {"class_": "shape", "stroke": "currentColor", "stroke_width": 1.2}
    if corners := polygon(node):
        surface.polygon(group, corners, stroke_linejoin="round", **outline)
    elif node.shape == "ellipse":
        surface.ellipse(group, box, **outline)
    else:
        _rect(surface, group, box, rx=3, **outline)
    ink = {"fill": "white" if is_dark(node.fillcolor) else INK} | paint("fill", node.fontcolor)
    text = node.label
    if text is None and not node.outside_labels:
        text = str(node.id)
    if text:
        inner = Box(box.left + 3, box.top, box.right - 3, box.bottom)
        _text(surface, group, text, inner, FONT_SIZE, class_="label", **ink)
    _ports_and_labels(surface, group, node)


def _ports_and_labels(surface: Surface, parent: Any, owner: Node | Cluster) -> None:
    for port in owner.ports:
        box = box_of(port, owner)
        is_field = max(box.width, box.height) > _LARGEST_PORT and box_of(owner).grown(1).holds(box)
        if port.width and port.height and port.x is not None and not is_field:
            _rect(surface, parent, box, class_="port", fill="currentColor")
    for label in owner.outside_labels:
        _text(surface, parent, label.text, box_of(label, owner), class_="label", fill=INK)


def _rect(surface: Surface, parent: Any, box: Box, **look: object) -> None:
    surface.rect(parent, box.left, box.top, box.width, box.height, **look)


def _text(
    surface: Surface, parent: Any, text: str, box: Box, size: float = EDGE_FONT_SIZE, **look: object
) -> None:
    """Text centred in a box, made smaller if it would not fit."""
    rows = lines(text)
    width, height = surface.text_width(text, size), size * LINE_HEIGHT * len(rows)
    size *= max(min(1, box.width / (width or 1), box.height / height), 0.25)
    x, y = box.center
    for k, row in enumerate(rows):
        # Not every renderer honours dominant-baseline, so the baseline is placed here.
        baseline = y + size * (LINE_HEIGHT * (k - (len(rows) - 1) / 2) + 0.35)
        surface.text(
            parent, row, (x, baseline), font_size=pixels(size), text_anchor="middle", **look
        )


def _on_the_line(route: EdgeRoute) -> list[Box]:
    """The boxes of the labels that their own line would strike through."""
    boxes = [box_of(label) for label in route.labels if label.text.strip()]
    return [
        box
        for box in boxes
        if any(box.grown(-1).meets(spanning(segment)) for segment in pairwise(route.points))
    ]


def _arrow_widths(routes: Sequence[EdgeRoute]) -> dict[Hashable, float]:
    """At each node or cluster, arrowheads narrow if they would otherwise run into each other."""
    tips: dict[Hashable, set[Point]] = defaultdict(set)
    for route in routes:
        if route.arrowheads[0].length:
            tips[route.source].add(route.points[0])
        if route.arrowheads[1].length:
            tips[route.target].add(route.points[-1])
    widths = {}
    for end, own in tips.items():
        neighbours = *pairwise(sorted(own)), *pairwise(sorted(own, key=lambda tip: tip[::-1]))
        room = min([ARROW_WIDTH, *(0.9 * dist(*pair) for pair in neighbours)])
        widths[end] = max(room, _LEAST_ARROW_WIDTH)
    return widths
