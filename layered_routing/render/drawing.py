"""The picture of a whole drawing, described once for any `Surface`."""

from typing import Any

from ..geometry import Box, SpatialIndex, hull
from ..geometry.text import EDGE_FONT_SIZE, text_size, wrapped
from ..model.drawing import Drawing, EdgeRoute, bounds
from ..model.graph import Cluster, Label
from ..model.nesting import Nesting
from ..model.outline import box_of
from .canvas import INK, Canvas, Surface
from .colors import paint
from .lines import LINE_WIDTH, Lines, hover_css
from .nodes import NODE_FILL, NODE_STROKE, group_for, paint_cluster, paint_node, text_color
from .text import Typesetter

_MARGIN = 14
_EDGE_STROKE = "#4d5866"
# For the outermost clusters, and for deeper ones by their depth.
_OUTER_TINT, _EVEN_TINT, _ODD_TINT = "#f9f9f7", "#f2f2ee", "#eaeae5"
# A title wraps at the width of the drawing, but not at less than so many ems.
_TITLE_SIZE, _LEAST_TITLE_LINE = 17, 24


def drawing_svg(drawing: Drawing, jumps: bool = False, corners: str = "round") -> str:
    panel, css = DrawingPanel(drawing, jumps, corners), hover_css(len(drawing.nodes))
    canvas = Canvas(panel.area.width, panel.area.height, "drawing", origin=panel.area[:2], css=css)
    panel.paint(canvas, canvas.svg)
    return canvas.tostring()


class DrawingPanel:
    """Paints clusters from the outside in, then nodes, then edges."""

    def __init__(self, drawing: Drawing, jumps: bool = False, corners: str = "round") -> None:
        content = bounds(drawing)
        self._title_box = _title_box(drawing.title, content) if drawing.title else content
        self.area = hull([content, self._title_box]).grown(_MARGIN)
        self._drawing, routes = drawing, drawing.routes
        self._clusters = _tinted(drawing)
        self._filled = SpatialIndex(
            (k, box_of(cluster))
            for k, (cluster, fill) in enumerate(self._clusters)
            if fill != "none"
        )
        self._numbers = {name: n for n, name in enumerate(drawing.nodes, 1)}
        self._painted: set[Label] = set()
        # A label on common ink must cover the other edges of its net too.
        self._backings = [_on_the_line(route) for route in routes]
        labelled = (k for k, boxes in enumerate(self._backings) if boxes)
        self._lines = Lines(drawing, jumps, corners, last=labelled)

    def paint(self, surface: Surface, parent: Any) -> None:
        drawing, text = self._drawing, Typesetter(surface)
        self._painted.clear()
        if drawing.title:
            text.in_box(
                parent, drawing.title, self._title_box, _TITLE_SIZE, class_="heading", fill=INK
            )
        for cluster, fill in self._clusters:
            paint_cluster(surface, text, parent, cluster, fill)
        layer = surface.group(parent, class_="nodes", fill=NODE_FILL, color=NODE_STROKE)
        for name, node in drawing.nodes.items():
            paint_node(surface, text, layer, node, self._numbers[name])
        layer = surface.group(parent, class_="edges", color=_EDGE_STROKE, stroke_width=LINE_WIDTH)
        for k in self._lines.order:
            self._edge(surface, text, layer, k)
        self._lines.paint_dots(surface, layer)
        text.warn_of_tiny_text()

    def _edge(self, surface: Surface, text: Typesetter, parent: Any, k: int) -> None:
        route = self._drawing.routes[k]
        name = f"{route.source} {_arrow_sign(route)} {route.target}"
        ends = dict.fromkeys(self._numbers.get(end) for end in (route.source, route.target))
        classes = " ".join(["edge", *(f"at-{n}" for n in ends if n)])
        group = group_for(
            surface, parent, route, name, class_=classes, **paint("color", route.color)
        )
        self._lines.paint(surface, group, k)
        for box in self._backings[k]:
            surface.rect(group, box.grown(1), class_="backing", fill=self._ground(box))
        kinds = "label", "label end-label", "label end-label"
        for label, kind in zip((route.label, route.source_label, route.target_label), kinds):
            # Equal end labels at a shared port have one box, and are painted once.
            if label and label not in self._painted:
                self._painted.add(label)
                box, size = box_of(label), route.fontsize or EDGE_FONT_SIZE
                color = text_color(route, self._ground(box))
                text.in_box(group, label.text, box, size, class_=kind, **color)

    def _ground(self, box: Box) -> str:
        """The colour behind a box: that of the innermost filled cluster around it."""
        around = [k for k in self._filled.touching(box) if self._filled.boxes[k].holds(box)]
        if not around:
            return "white"
        _, fill = self._clusters[max(around)]
        return fill


def _arrow_sign(route: EdgeRoute) -> str:
    at_source, at_target = route.arrowheads
    if at_source.length:
        return "↔" if at_target.length else "←"
    return "→" if at_target.length else "–"


def _title_box(title: str, content: Box) -> Box:
    ems = max(content.width / _TITLE_SIZE, _LEAST_TITLE_LINE)
    width, height = text_size(wrapped(title, ems, cut_words=True), _TITLE_SIZE)
    x, bottom = content.center[0], content.top - _MARGIN
    return Box(x - width / 2, bottom - height, x + width / 2, bottom)


def _tinted(drawing: Drawing) -> list[tuple[Cluster, str]]:
    """The clusters, each before those that it holds, with its colour or the tint of its depth."""
    tree = Nesting(drawing.clusters, drawing.nodes)
    nested = sorted(set(tree.outside_in) - set(tree.overlapping), key=lambda k: (tree.depth[k], k))
    tints = {k: _tint(tree.depth[k]) for k in nested}
    tints |= dict.fromkeys(tree.overlapping, "none")
    for k, cluster in enumerate(drawing.clusters):
        if cluster.style == "invis":
            tints[k] = "none"
        elif paint("fill", cluster.fillcolor):
            tints[k] = str(cluster.fillcolor)
    return [(drawing.clusters[k], tint) for k, tint in tints.items()]


def _tint(depth: int) -> str:
    if depth == 1:
        return _OUTER_TINT
    return _ODD_TINT if depth % 2 else _EVEN_TINT


def _on_the_line(route: EdgeRoute) -> list[Box]:
    """The boxes of the labels that their own line would strike through."""
    boxes = [box_of(label) for label in route.labels if label.text.strip()]
    return [box for box in boxes if box.grown(-1).meets_path(route.points)]
