"""The picture of a whole drawing, described once for any `Surface`."""

from typing import Any

from ..geometry import Box, hull
from ..geometry.text import EDGE_FONT_SIZE, text_size, wrapped
from ..model.drawing import Drawing, EdgeRoute, bounds
from ..model.graph import Label
from ..model.outline import box_of
from .bands import paint_bands
from .canvas import Canvas, Surface
from .coloring import Coloring
from .lines import LINE_WIDTH, Lines, hover_css, own_color
from .nodes import group_for, paint_cluster, paint_node
from .options import PictureOptions
from .palette import Palette
from .schemes import themed_svg
from .text import Typesetter

MARGIN = 14
# A title wraps at the width of the drawing, but not at less than so many ems.
_TITLE_SIZE, _LEAST_TITLE_LINE = 17, 24


def drawing_svg(drawing: Drawing, options: PictureOptions) -> str:
    panel, css = DrawingPanel(drawing, options), hover_css(len(drawing.nodes))

    def paint(options: PictureOptions) -> str:
        area, palette = panel.area, options.palette(drawing.looks.bgcolor)
        size = area.width, area.height
        canvas = Canvas(*size, "drawing", origin=area[:2], css=css, background=palette.background)
        panel.paint(canvas, canvas.svg, palette)
        return canvas.tostring()

    return themed_svg(paint, options)


class DrawingPanel:
    """Paints the bands, then clusters from the outside in, then nodes, then edges."""

    def __init__(self, drawing: Drawing, options: PictureOptions) -> None:
        content = bounds(drawing)
        self._heading_box = heading_box(drawing, content)
        self.area = hull([content, self._heading_box]).grown(MARGIN)
        self._drawing, routes = drawing, drawing.routes
        self._numbers = {name: n for n, name in enumerate(drawing.nodes, 1)}
        self._painted: set[Label] = set()
        # A label on common ink must cover the other edges of its net too.
        self._backings = [on_the_line(route) for route in routes]
        labelled = (k for k, boxes in enumerate(self._backings) if boxes)
        self._lines = Lines(drawing, bool(options.jumps), options.corners or "round", last=labelled)

    def paint(self, surface: Surface, parent: Any, palette: Palette) -> None:
        drawing, text = self._drawing, Typesetter(surface)
        colors = Coloring(drawing, palette)
        self._painted.clear()
        if drawing.title:
            size, look = heading_size(drawing), colors.text(None, palette.page)
            text.in_box(parent, drawing.title, self._heading_box, size, look, "heading")
        paint_bands(surface, text, parent, drawing, colors)
        for k, fill in colors.cluster_fills.items():
            paint_cluster(surface, text, parent, drawing.clusters[k], fill, colors)
        layer = surface.group(parent, class_="nodes", fill=palette.node_fill, color=palette.outline)
        for name, node in drawing.nodes.items():
            paint_node(surface, text, layer, node, self._numbers[name], colors)
        layer = surface.group(parent, class_="edges", color=palette.edge, stroke_width=LINE_WIDTH)
        for k in colors.lost_lines():
            self._lines.paint_casing(surface, layer, k, palette.ink)
        for k in self._lines.order:
            self._edge(surface, text, layer, k, colors)
        self._lines.paint_dots(surface, layer)
        text.warn_of_tiny_text()

    def _edge(
        self, surface: Surface, text: Typesetter, parent: Any, k: int, colors: Coloring
    ) -> None:
        route = self._drawing.routes[k]
        name = f"{route.source} {_arrow_sign(route)} {route.target}"
        ends = dict.fromkeys(self._numbers.get(end) for end in (route.source, route.target))
        classes = " ".join(["edge", *(f"at-{n}" for n in ends if n)])
        group = group_for(surface, parent, route, name, class_=classes, **own_color(route))
        self._lines.paint(surface, group, k)
        for box in self._backings[k]:
            surface.rect(group, box.grown(1), class_="backing", fill=colors.ground(box))
        kinds = "label", "label end-label", "label end-label"
        for label, kind in zip((route.label, route.source_label, route.target_label), kinds):
            # Equal end labels at a shared port have one box, and are painted once.
            if label and label not in self._painted:
                self._painted.add(label)
                box, size = box_of(label), route.fontsize or EDGE_FONT_SIZE
                look = colors.text(route, colors.ground(box))
                text.in_box(group, label.text, box, size, look, kind)


def _arrow_sign(route: EdgeRoute) -> str:
    at_source, at_target = route.arrowheads
    if at_source.length:
        return "↔" if at_target.length else "←"
    return "→" if at_target.length else "–"


def heading_size(drawing: Drawing) -> float:
    return max(_TITLE_SIZE, drawing.looks.fontsize or 0)


def heading_box(drawing: Drawing, content: Box) -> Box:
    """The box of the drawing's title, above its `content`; or that content, if it has none."""
    if not drawing.title:
        return content
    size = heading_size(drawing)
    ems = max(content.width / size, _LEAST_TITLE_LINE)
    width, height = text_size(wrapped(drawing.title, ems, cut_words=True), size)
    x, bottom = content.center[0], content.top - MARGIN
    return Box(x - width / 2, bottom - height, x + width / 2, bottom)


def on_the_line(route: EdgeRoute) -> list[Box]:
    """The boxes of the labels that their own line would strike through."""
    boxes = [box_of(label) for label in route.labels if label.text.strip()]
    return [box for box in boxes if box.grown(-1).meets_path(route.points)]
