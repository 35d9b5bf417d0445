"""A theme or a background for a picture that Graphviz paints.

What the author states is kept. Graphviz's own default, black, gives way wherever it would be lost
on the new page. Stated text that would be lost there gets something behind it.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from ...errors import warn
from ...geometry import Box, Point, spanning
from ...model.drawing import Drawing, EdgeRoute
from ...model.graph import Cluster, Node
from ...model.outline import box_of
from ...render.coloring import Coloring
from ...render.colors import LINE_CONTRAST, hex_code, is_dark, opacity, over, rgba
from ...render.options import PictureOptions
from ...render.palette import DARK, backdrop, is_lost, legible, warn_of_lost_line
from .bands import lane_items, painted_bands
from .graph import DotGraph
from .jobs import Positions
from .labels import is_html
from .layout import Item
from .looks import DotColors, cluster_items, is_filled

# The colours in an HTML label were chosen for a light page and for black text.
_HTML_COLOR = re.compile(r"<[^<>]*\b(?:bgcolor|color)\s*=", re.I)


def themed(
    positions: Positions,
    drawing: Drawing,
    dot: DotGraph,
    options: PictureOptions,
    written: Callable[[Point], str],
) -> Positions:
    """`positions` with the colours that `options` ask for. `written` formats a point."""
    if options.theme != "dark" and options.background is None:
        return positions
    colors, graph = DotColors(dot), dot.layout.graph
    bgcolor = colors.first(graph, "bgcolor")
    palette = options.palette(bgcolor)
    if options.theme == "dark" and not options.background and not is_dark(palette.page):
        warn("the graph states a light bgcolor, which the dark theme keeps; give a background")
        return positions
    clusters = [*lane_items(drawing, dot), *cluster_items(drawing, dot)]
    filled = (replace(c, fillcolor=colors.cluster_fill(item) or "none") for _, c, item in clusters)
    grounds = Coloring(replace(drawing, clusters=tuple(filled)), palette)
    painter = _Recoloring(colors, grounds)

    subgraphs = dict(positions.subgraphs)
    for place, cluster, item in clusters:
        subgraphs[place] = {**subgraphs[place], **painter.cluster(cluster, item)}
    nodes = [
        {**placed, **painter.node(drawing.nodes[name], item)}
        for placed, name, item in zip(positions.nodes, dot.graph.nodes, dot.layout.nodes)
    ]
    waiting = {ends: iter(placed) for ends, placed in positions.edges.items()}
    edges: dict[tuple[int, int], list[Mapping[str, str]]] = {ends: [] for ends in waiting}
    for link, route in zip(dot.links, drawing.routes):
        edges[link.ends].append({**next(waiting[link.ends]), **painter.edge(route, link.item)})
    if painter.lost_line:
        warn_of_lost_line(painter.lost_line)

    # Graphviz alone knows where the graph's label will lie, so that one gets no backing.
    fontcolor = colors.first(graph, "fontcolor") or "black"
    whole = {**(positions.graph or {}), "bgcolor": _dot_color(palette.background)}
    if backdrop(fontcolor, palette.page):
        whole["fontcolor"] = hex_code(palette.ink)
    backings = "".join(_filled(box, color, written) for box, color in painter.backings)
    if drawing.lanes or drawing.stages:
        bands = painted_bands(drawing, dot, written, whole.get("fontcolor"))
        backings = bands + backings
    return positions._replace(
        subgraphs=subgraphs, nodes=nodes, edges=edges, graph=whole, backings=backings
    )


class _Recoloring:
    """Gives the attributes to change on each part, and collects what else those parts need."""

    def __init__(self, colors: DotColors, grounds: Coloring) -> None:
        self._colors, self._grounds = colors, grounds
        self.backings: list[tuple[Box, str]] = []
        self.lost_line: str | None = None
        """The stated colour of some edge that can hardly be seen."""

    def cluster(self, cluster: Cluster, item: Item) -> dict[str, str]:
        found: dict[str, str] = {}
        if self._is_usual(item, "pencolor" if item["pencolor"] else "color"):
            found |= _line("pencolor", self._grounds.ground(box_of(cluster).grown(1)))
        if cluster.title:
            found |= self._label(item, box_of(cluster.title, cluster))
        return found

    def node(self, node: Node, item: Item) -> dict[str, str]:
        found: dict[str, str] = {}
        ground = self._grounds.ground(box_of(node))
        fill = self._colors.node_fill(item)
        inside = over(fill or "none", ground)
        text = self._colors.first(item, "fontcolor")
        if _has_own_colors(item):
            text = text or "black"
        if not text:
            found["fontcolor"] = _ink(inside)
        elif not is_filled(item) and (backing := backdrop(text, inside)):
            found |= {"style": f"{item['style']},filled".lstrip(","), "fillcolor": backing}
        # A table's border lies on its backing, and has the colour of the node's outline.
        if self._is_usual(item, "color") and "style" not in found:
            found |= _line("color", ground)
            if fill and not item["fillcolor"]:  # or Graphviz would fill it with that colour
                found["fillcolor"] = fill
        # An xlabel has the colour of the node's text, but lies on other ground.
        letters = found.get("fontcolor", text or "black")
        for label in node.outside_labels:
            if label.text:
                self._back(letters, box_of(label, node))
        return found

    def edge(self, route: EdgeRoute, item: Item) -> dict[str, str]:
        if item.invisible:
            return {}
        found: dict[str, str] = {}
        ground = self._grounds.ground(spanning(route.points))
        if self._is_usual(item, "color"):
            found |= _line("color", ground)
        elif (color := self._colors.first(item, "color")) and is_lost(color, ground):
            self.lost_line = color
        if route.label:
            found |= self._label(item, box_of(route.label))
        if ends := [box_of(label) for label in (route.source_label, route.target_label) if label]:
            letters = self._colors.first(item, "labelfontcolor", "fontcolor")
            if not letters:
                ground = self._grounds.ground(ends[0])
                letters = found["labelfontcolor"] = _ink(ground)
            for box in ends:
                self._back(letters, box)
        return found

    def _is_usual(self, item: Item, pen: str) -> bool:
        """Many tools write black on every line, and mean no more than the default by it."""
        color = self._colors.first(item, pen)
        is_black = bool(color and rgba(color) == rgba("black") and ":" not in item[pen])
        return is_black or not item[pen]

    def _label(self, item: Item, box: Box) -> dict[str, str]:
        letters = self._colors.first(item, "fontcolor")
        if letters or _has_own_colors(item):
            self._back(letters or "black", box)
            return {}
        return {"fontcolor": _ink(self._grounds.ground(box))}

    def _back(self, letters: str, box: Box) -> None:
        """Backings lie under the clusters. On a filled one, the colours are the author's choice."""
        if color := backdrop(letters, self._grounds.ground(box)):
            self.backings.append((box, color))


def _has_own_colors(item: Item) -> bool:
    return is_html(item, "label") and bool(_HTML_COLOR.search(item["label"]))


def _line(attribute: str, ground: str) -> dict[str, str]:
    if not is_dark(ground):
        return {}
    return {attribute: hex_code(legible(DARK.edge, ground, LINE_CONTRAST))}


def _ink(ground: str) -> str:
    return hex_code(legible(DARK.ink, ground)) if is_dark(ground) else "#000000"


def _dot_color(color: str) -> str:
    """Several names mean another colour to Graphviz than in CSS."""
    alpha = opacity(color)
    if alpha == 0:
        return "transparent"
    return hex_code(color) if alpha == 1 else f"{hex_code(color)}{round(255 * alpha):02x}"


def _filled(box: Box, color: str, written: Callable[[Point], str]) -> str:
    """A rectangle in the language of xdot."""
    left, top, right, bottom = box
    corners = " ".join(map(written, ((left, top), (right, top), (right, bottom), (left, bottom))))
    return f" c 7 -{color} C 7 -{color} P 4 {corners.replace(',', ' ')}"
