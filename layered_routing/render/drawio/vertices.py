"""Lanes, clusters and nodes as vertices, each within the one that holds it.

A cell has one parent. So where there are lanes, the stages only lie behind them, and so does a
cluster that spans several lanes.
"""

from collections.abc import Hashable
from math import floor

from ...geometry import Box
from ...geometry.text import EDGE_FONT_SIZE, FONT_SIZE, fitted, text_size
from ...model.drawing import Band, Drawing, bounds
from ...model.graph import Cluster, Label, Node
from ...model.hierarchy import ROOT
from ...model.nesting import Nesting
from ...model.outline import box_of
from ..bands import title_size
from ..canvas import pixels
from ..coloring import BAND_SHARE, Coloring, TextColors
from ..colors import hex_code, opacity
from ..drawing import heading_box, heading_size
from ..nodes import (
    CLUSTER_RADIUS,
    OUTLINE_WIDTH,
    label_drop,
    label_of,
    label_room,
    marked_ports,
    title_of,
)
from ..text import room_in
from .cells import MxCell, MxModel, MxStyle
from .styles import fill_style, font_style, pen_style, rounded_style, shape_style, wrapping_text

_UNPAINTED: MxStyle = {"fillColor": "none", "strokeColor": "none"}
# draw.io sets text that is aligned at the top this much lower than its spacing says.
_TOP_SPACING = 5


class Vertices:
    def __init__(self, model: MxModel, drawing: Drawing, colors: Coloring) -> None:
        self._model, self._drawing, self._colors = model, drawing, colors
        self._tree = Nesting(drawing.clusters, drawing.nodes)
        self._bands = drawing.lanes or drawing.stages
        """Those that hold their nodes."""
        self._band_of = {name: k for k, band in enumerate(self._bands) for name in band.members}
        self._band_cells: list[MxCell] = []
        self._cluster_cells: dict[int, MxCell] = {}

    def add_all(self) -> dict[Hashable, MxCell]:
        """Returns the cell of each id on which an edge may end."""
        drawing, layer = self._drawing, self._model.layer
        if drawing.title:
            box, size = heading_box(drawing, bounds(drawing)), heading_size(drawing)
            colors = self._colors.text(None, self._colors.palette.page)
            self._add_text(layer, drawing.title, box, size, colors)
        clusters = self._colors.cluster_fills
        spanning = {k for k in clusters if len(self._bands_of(k)) > 1}
        for k in clusters:
            if k in spanning:
                self._add_cluster(k, self._cluster_cells.get(self._tree.parent[k], layer))
        if drawing.lanes:
            for stage in drawing.stages:
                self._add_band("stage", stage)
        kind = "lane" if drawing.lanes else "stage"
        self._band_cells = [self._add_band(kind, band) for band in self._bands]
        for k in clusters:
            if k not in spanning:
                band = next(iter(self._bands_of(k)), None)
                self._add_cluster(k, self._container(self._tree.parent[k], band, spanning))
        ends = {name: self._cluster_cells[k] for name, k in self._tree.index.items()}
        for name, node in drawing.nodes.items():
            parent = self._container(self._tree.holder(name), self._band_of.get(name), spanning)
            ends[name] = self._add_node(node, parent)
        return ends

    def _bands_of(self, cluster: int) -> set[int | None]:
        return {self._band_of.get(name) for name in self._tree.nodes[cluster]}

    def _container(self, cluster: int, band: int | None, spanning: set[int]) -> MxCell:
        """The parent of what lies directly in a cluster and in a band."""
        if band is not None and (cluster == ROOT or cluster in spanning):
            return self._band_cells[band]
        return self._cluster_cells.get(cluster, self._model.layer)

    def _add_band(self, kind: str, band: Band) -> MxCell:
        colors, box = self._colors, band.box
        style: MxStyle = {"swimlane": None, "shape": "swimlane", "startSize": pixels(band.heading)}
        style |= {"horizontal": 1 if band.upright else 0, "collapsible": 0, "fontStyle": 0}
        style |= fill_style(colors.heading_fill) | {"strokeColor": hex_code(colors.rule(band))}
        if (fill := colors.band_fill(band)) != "none":
            # Translucent, so that the stages behind it show.
            share = opacity(fill) / 2 if self._drawing.stages else opacity(fill)
            if not band.fillcolor:
                fill, share = colors.palette.ink, BAND_SHARE
            style["swimlaneFillColor"] = f"{hex_code(fill)}{round(255 * share):02x}"
        if not (title := band.title):
            return self._model.add_vertex(kind, self._model.layer, box, style)
        size = title_size(self._drawing, band, title)
        style |= font_style(size, colors.text(None, colors.heading_fill)) | {"whiteSpace": "wrap"}
        return self._model.add_vertex(kind, self._model.layer, box, style, title.text)

    def _add_cluster(self, k: int, parent: MxCell) -> None:
        cluster, colors = self._drawing.clusters[k], self._colors
        style = rounded_style(CLUSTER_RADIUS) | {"container": 1, "collapsible": 0}
        style["recursiveResize"] = 0  # its nodes keep their size when it is resized
        text = ""
        if cluster.style == "invis":
            style |= _UNPAINTED
        else:
            style |= fill_style(colors.cluster_fills[k])
            style |= pen_style(colors.border(cluster), cluster.penwidth, cluster.style, 1)
            if title := title_of(cluster):
                size = cluster.fontsize or EDGE_FONT_SIZE
                text, size = fitted(title.text, size, room_in(title.width, title.height))
                style |= font_style(size, colors.title_text(cluster, box_of(title, cluster)))
                style |= _title_place(cluster, title)
        if k in self._tree.overlapping:
            style["pointerEvents"] = 0  # or it would shield the nodes that it cannot hold
        cell = self._model.add_vertex("cluster", parent, box_of(cluster), style, text, cluster)
        self._cluster_cells[k] = cell
        self._add_ports_and_labels(cluster, cell)

    def _add_node(self, node: Node, parent: MxCell) -> MxCell:
        colors, style, text = self._colors, shape_style(node), ""
        if node.style == "invis":
            style |= _UNPAINTED
        else:
            style |= fill_style(colors.node_fill(node))
            style |= pen_style(colors.outline(node), node.penwidth, node.style, OUTLINE_WIDTH)
            size, room = node.fontsize or FONT_SIZE, label_room(node)
            text, font = wrapping_text(label_of(node) or "", size, room, colors.node_text(node))
            style |= font | _label_place(node, text)
        cell = self._model.add_vertex("node", parent, box_of(node), style, text, node)
        self._add_ports_and_labels(node, cell)
        return cell

    def _add_ports_and_labels(self, owner: Node | Cluster, cell: MxCell) -> None:
        if owner.style == "invis":
            return
        colors = self._colors
        for box in marked_ports(owner):
            style = fill_style(colors.outline(owner)) | {"strokeColor": "none"}
            self._model.add_vertex("port", cell, box, style)
        for label in owner.outside_labels:
            if label.text:
                box = box_of(label, owner)
                look = colors.text(None, colors.ground(box))
                self._add_text(cell, label.text, box, EDGE_FONT_SIZE, look)

    def _add_text(
        self, parent: MxCell, text: str, box: Box, size: float, colors: TextColors
    ) -> None:
        text, font = wrapping_text(text, size, room_in(box.width, box.height), colors)
        style: MxStyle = {"text": None, "align": "center", "verticalAlign": "middle"}
        self._model.add_vertex("text", parent, box, style | _UNPAINTED | font, text)


def _label_place(node: Node, text: str) -> MxStyle:
    """Margins that make a label wrap where ours does, and so stay within a pointed shape."""
    found: MxStyle = {}
    room = label_room(node)
    block, size = fitted(text, node.fontsize or FONT_SIZE, room)
    if block != text:
        margin = max(node.width - room(text_size(block, size)[1]), 0) / 2
        found |= {"spacingLeft": floor(margin), "spacingRight": floor(margin)}
    if drop := label_drop(node):
        found["spacingTop"] = pixels(2 * drop)
    return found


def _title_place(cluster: Cluster, title: Label) -> MxStyle:
    """A title keeps to the sides that it is nearest, also when its cluster is resized."""
    right, below = cluster.width - title.x - title.width, cluster.height - title.y - title.height
    found: MxStyle
    if abs(title.x - right) < 1:
        found = {"align": "center"}
    elif title.x < right:
        found = {"align": "left", "spacingLeft": pixels(title.x)}
    else:
        found = {"align": "right", "spacingRight": pixels(right)}
    if title.y <= below:
        return found | {"verticalAlign": "top", "spacingTop": pixels(title.y - _TOP_SPACING)}
    return found | {"verticalAlign": "bottom", "spacingBottom": pixels(below)}
