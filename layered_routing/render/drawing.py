"""The picture of a whole drawing, described once for any `Surface`."""

from typing import Any

from ..geometry import Box
from ..geometry.text import EDGE_FONT_SIZE, FONT_SIZE, LINE_HEIGHT, edge_label_size, lines
from ..model.drawing import Drawing, EdgeRoute, bounds
from ..model.graph import Cluster, Label, Node
from ..model.nesting import Nesting
from ..model.outline import box_of, polygon
from ..model.style import TITLE_INSET
from .canvas import INK, Canvas, Surface, pixels
from .colors import is_dark, paint
from .lines import LINE_WIDTH, Lines, dashes, hover_css, stroke_width

_MARGIN = 14
_NODE_FILL, _NODE_STROKE, _EDGE_STROKE = "#eef4fb", "#41607f", "#4d5866"
# Paler than the edges, so that a border is not taken for one.
_BORDER, _TITLE = "#b3b8bd", "#56606d"
# For the outermost clusters; deeper ones take the last two by turns.
_TINTS = "#f9f9f7", "#f2f2ee", "#eaeae5"
# A larger port within a node is a field of a record or a table. A mark there would hide the text.
_LARGEST_PORT = 16
_OUTLINE_WIDTH = 1.2


def drawing_svg(drawing: Drawing, jumps: bool = False, corners: str = "round") -> str:
    panel, css = DrawingPanel(drawing, jumps, corners), hover_css(len(drawing.nodes))
    canvas = Canvas(panel.area.width, panel.area.height, "drawing", origin=panel.area[:2], css=css)
    panel.paint(canvas, canvas.svg)
    return canvas.tostring()


class DrawingPanel:
    """Paints clusters from the outside in, then nodes, then edges."""

    def __init__(self, drawing: Drawing, jumps: bool = False, corners: str = "round") -> None:
        self.area = bounds(drawing).grown(_MARGIN)
        self._drawing, routes = drawing, drawing.routes
        self._clusters = _tinted(drawing)
        self._numbers = {name: n for n, name in enumerate(drawing.nodes, 1)}
        # A label on common ink must cover the other edges of its net too.
        labelled = (k for k, route in enumerate(routes) if _on_the_line(route))
        self._lines = Lines(drawing, jumps, corners, last=labelled)

    def paint(self, surface: Surface, parent: Any) -> None:
        drawing = self._drawing
        for cluster, tint in self._clusters:
            _cluster(surface, parent, cluster, tint)
        layer = surface.group(parent, class_="nodes", fill=_NODE_FILL, color=_NODE_STROKE)
        for name, node in drawing.nodes.items():
            _node(surface, layer, node, self._numbers[name])
        layer = surface.group(parent, class_="edges", color=_EDGE_STROKE, stroke_width=LINE_WIDTH)
        for k in self._lines.order:
            self._edge(surface, layer, k)
        self._lines.paint_dots(surface, layer)

    def _edge(self, surface: Surface, parent: Any, k: int) -> None:
        route = self._drawing.routes[k]
        back, forth = (bool(room.length) for room in route.arrowheads)
        tooltip = f"{route.source} {'–→←↔'[forth + 2 * back]} {route.target}"
        ends = dict.fromkeys(self._numbers.get(end) for end in (route.source, route.target))
        classes = " ".join(["edge", *(f"at-{n}" for n in ends if n)])
        group = surface.group(parent, tooltip, class_=classes, **paint("color", route.color))
        self._lines.paint(surface, group, k)
        for box in _on_the_line(route):
            tints = [tint for cluster, tint in self._clusters if box_of(cluster).holds(box)]
            ground = next((tint for tint in tints[::-1] if tint != "none"), "white")
            surface.rect(group, box.grown(1), class_="backing", fill=ground)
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
    surface.rect(group, box_of(cluster), class_="border", rx=6, fill=tint, stroke=_BORDER)
    _ports_and_labels(surface, group, cluster)
    title = cluster.title
    if title is None and cluster.label:
        title = Label(cluster.label, *edge_label_size(cluster.label), *TITLE_INSET)
    if title and (text := title.text or cluster.label):
        _text(surface, group, text, box_of(title, cluster), class_="title", fill=_TITLE)


def _node(surface: Surface, parent: Any, node: Node, number: int) -> None:
    colors = paint("color", node.color) | paint("fill", node.fillcolor)
    hidden = node.style == "invis"
    group = surface.group(
        parent, None if hidden else node.id, class_=f"node node-{number}", **colors
    )
    if hidden:
        return
    width = pixels(stroke_width(node.penwidth, node.style, _OUTLINE_WIDTH))
    box = box_of(node)
    outline: dict[str, Any] = {"class_": "shape", "stroke": "currentColor", "stroke_width": width}
    outline |= dashes(node.style, width)
    if corners := polygon(node):
        surface.polygon(group, corners, stroke_linejoin="round", **outline)
    elif node.shape == "ellipse":
        surface.ellipse(group, box, **outline)
    else:
        surface.rect(group, box, rx=3, **outline)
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
            surface.rect(parent, box, class_="port", fill="currentColor")
    for label in owner.outside_labels:
        _text(surface, parent, label.text, box_of(label, owner), class_="label", fill=INK)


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
    return [box for box in boxes if box.grown(-1).meets_path(route.points)]
