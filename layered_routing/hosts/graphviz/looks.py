"""The colours and shapes that Graphviz would paint, for the files that we paint ourselves."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...formats.dot_colors import css_colors
from ...formats.dot_text import line_style, plain_text
from ...geometry import Box, spanning
from ...model.drawing import Drawing
from ...model.graph import Cluster, GraphLooks, Node
from ...render.colors import valid
from ...render.options import PictureOptions
from .graph import DotGraph
from .labels import label_text
from .layout import Item

_COLORS = ("color", "fillcolor", "fontcolor", "labelfontcolor", "bgcolor", "pencolor")
_DOT_FONT_SIZE = 14
_USUAL_FILL = "#d3d3d3"
# The shapes that we have too. Any other is known by the outline that Graphviz drew.
_SHAPES = {
    name: name for name in ("circle", "doublecircle", "point", "diamond", "cylinder", "note")
}
_SHAPES |= dict.fromkeys(["box", "rect", "rectangle", "square", "Mrecord"], "box")
_BARE_SHAPES = ("plain", "plaintext", "none")


class DotColors:
    """The colours that the parts of a graph state, as in CSS."""

    def __init__(self, dot: DotGraph) -> None:
        layout = dot.layout
        items = layout.graph, *layout.subgraphs, *layout.nodes, *layout.edges
        stated = ((item[name], item["colorscheme"]) for item in items for name in _COLORS)
        self._css = css_colors(dict.fromkeys(color for color in stated if color[0]))

    def first(self, item: Item, *attributes: str) -> str | None:
        """The colour of the first of these attributes that an item states."""
        for attribute in attributes:
            if item[attribute]:
                return valid(self._css[item[attribute], item["colorscheme"]])
        return None

    def node_fill(self, item: Item) -> str | None:
        if item["shape"] == "point":
            return self.first(item, "fillcolor", "color")
        if is_filled(item):
            return self.first(item, "fillcolor", "color") or _USUAL_FILL
        return None

    def cluster_fill(self, item: Item) -> str | None:
        if is_filled(item):
            return self.first(item, "fillcolor", "color", "bgcolor") or _USUAL_FILL
        return self.first(item, "bgcolor")


def is_filled(item: Item) -> bool:
    return any(word in item["style"] for word in ("filled", "radial", "striped", "wedged"))


def cluster_items(drawing: Drawing, dot: DotGraph) -> Iterator[tuple[int, Cluster, Item]]:
    """Each cluster of a drawing, before those within it, with its place among the subgraphs."""
    by_id = {cluster.id: cluster for cluster in drawing.clusters}
    for place, given in dot.clusters.items():
        item = dot.layout.subgraphs[place]
        yield int(item["_place"] or place), by_id[given.id], item


def write_drawio(dot: DotGraph, drawing: Drawing, options: PictureOptions) -> str:
    from ...render.drawio import drawio_file

    graph = dot.layout.graph
    if options.jumps is None:
        options = replace(options, jumps=graph.flag("jumps"))
    if options.corners is None and graph["corners"].strip().lower() == "square":
        options = replace(options, corners="square")
    arrows = [(link.item["arrowtail"], link.item["arrowhead"]) for link in dot.links]
    return drawio_file(_dressed(drawing, dot), options, arrows)


def _dressed(drawing: Drawing, dot: DotGraph) -> Drawing:
    """The drawing with the looks that routing had no need of."""
    colors, graph = DotColors(dot), dot.layout.graph

    def text_looks(item: Item) -> dict[str, Any]:
        names = {"G": graph.name, "N": item.name}
        return {
            "fontcolor": colors.first(item, "fontcolor"),
            "fontsize": item.number("fontsize", _DOT_FONT_SIZE) or _DOT_FONT_SIZE,
            "href": plain_text(item["href"] or item["URL"], names) or None,
            "tooltip": plain_text(item["tooltip"], names) or None,
        }

    nodes = {}
    for name, item in zip(dot.graph.nodes, dot.layout.nodes):
        node, fill = drawing.nodes[name], colors.node_fill(item)
        color = colors.first(item, "color")
        is_table = "<table" in item["label"].lower()
        if item["shape"] in _BARE_SHAPES and not is_table:
            color, fill = "none", fill or "none"
        shape = _SHAPES.get(item["shape"], node.shape) if _fills_its_box(node) else node.shape
        nodes[name] = replace(node, shape=shape, color=color, fillcolor=fill, **text_looks(item))
    clusters = [
        replace(
            cluster,
            color=colors.first(item, "pencolor", "color"),
            fillcolor=colors.cluster_fill(item),
            style=line_style(item["style"]),
            penwidth=item.number("penwidth", 1),
            **text_looks(item),
        )
        for _, cluster, item in cluster_items(drawing, dot)
    ]
    authored = {lane.id: dot.layout.subgraphs[place] for place, lane in dot.lanes.items()}
    lanes = list(drawing.lanes)
    for k, lane in enumerate(lanes):
        if lane.id in authored:
            item = authored[lane.id]
            color, fill = colors.first(item, "pencolor", "color"), colors.cluster_fill(item)
            lanes[k] = replace(lane, color=color, fillcolor=fill)
    routes = [
        replace(route, color=colors.first(link.item, "color"), **text_looks(link.item))
        for route, link in zip(drawing.routes, dot.links)
    ]
    title = label_text(graph, "label", {"G": graph.name}) if graph["label"] else None
    return replace(
        drawing,
        nodes=nodes,
        clusters=tuple(clusters),
        lanes=tuple(lanes),
        routes=tuple(routes),
        title=drawing.title or title,
        looks=GraphLooks(bgcolor=colors.first(graph, "bgcolor")),
    )


def _fills_its_box(node: Node) -> bool:
    if isinstance(node.shape, str):
        return True
    return spanning(node.shape).grown(2).holds(Box(0, 0, node.width, node.height))
