"""Which colour each part of a drawing gets: the one that its author states, or the palette's."""

from typing import NamedTuple

from ..geometry import Box, SpatialIndex, spanning
from ..model.drawing import Band, Drawing, EdgeRoute
from ..model.graph import Cluster, Node
from ..model.nesting import Nesting
from ..model.outline import box_of
from .colors import LINE_CONTRAST, contrast, opacity, over, valid
from .palette import LIGHT, Palette, backdrop, is_lost, legible

Colored = Node | Cluster | EdgeRoute

# The share of ink in every other band, in the headings, and in the lines between bands.
BAND_SHARE, _HEADING_SHARE, _RULE_SHARE = 0.04, 0.09, 0.22


class TextColors(NamedTuple):
    letters: str
    backing: str | None = None
    """What must be painted behind them, if they cannot be read on their ground."""


class Coloring:
    """Stated colours are kept. Ours adapt to them, so that all text can be read."""

    def __init__(self, drawing: Drawing, palette: Palette) -> None:
        self.palette, self._drawing = palette, drawing
        self._fontcolor = valid(drawing.looks.fontcolor)
        self.heading_fill = palette.shade(_HEADING_SHARE)
        # In a grid the stages are only ruled, since two shadings would make a plaid.
        bands = drawing.lanes or drawing.stages
        self._band_fills = {band.box: palette.shade(BAND_SHARE) for band in bands[1::2]}
        for band in bands:
            if stated := valid(band.fillcolor):
                self._band_fills[band.box] = stated
        self.cluster_fills = self._cluster_fills()
        """By their indices in the drawing, each before those that it holds."""
        areas = list(self._band_fills.items())
        areas += [(box_of(drawing.clusters[k]), fill) for k, fill in self.cluster_fills.items()]
        self._fills = [fill for _, fill in areas]
        self._areas = SpatialIndex(enumerate(box for box, _ in areas))

    def ground(self, box: Box) -> str:
        """The opaque colour behind a box."""
        color = self.palette.page
        for k in sorted(self._areas.touching(box)):
            if self._areas.boxes[k].holds(box):
                color = over(self._fills[k], color)
        return color

    def outline(self, owner: Node | Cluster) -> str:
        return valid(owner.color) or self.palette.outline

    def border(self, cluster: Cluster) -> str:
        return valid(cluster.color) or self.palette.border

    def band_fill(self, band: Band) -> str:
        return self._band_fills.get(band.box, "none")

    def rule(self, band: Band) -> str:
        return valid(band.color) or self.palette.shade(_RULE_SHARE)

    def line(self, route: EdgeRoute) -> str:
        return valid(route.color) or self.palette.edge

    def node_fill(self, node: Node) -> str:
        if stated := self._stated(node, node.fillcolor):
            return stated
        if node.shape == "point":
            return self.outline(node)
        usual = self.palette.node_fill
        if text := self._stated(node, node.fontcolor) or self._fontcolor:
            return backdrop(text, usual) or usual
        return usual

    def node_text(self, node: Node) -> TextColors:
        fill = self.node_fill(node)
        if opacity(fill) < 1:
            return self.text(node, over(fill, self.ground(box_of(node))))
        if stated := self._stated(node, node.fontcolor):
            return TextColors(stated)
        # The graph's default gives way to a fill on which it would be lost.
        if self._fontcolor and contrast(self._fontcolor, fill) >= LINE_CONTRAST:
            return TextColors(self._fontcolor)
        return TextColors(legible(self.palette.ink, fill))

    def title_text(self, cluster: Cluster, title: Box) -> TextColors:
        return self.text(cluster, self.ground(spanning([title.center])), self.palette.title)

    def text(self, owner: Colored | None, ground: str, usual: str | None = None) -> TextColors:
        """The colours of text that belongs to some part, or else to the whole graph."""
        stated = self._stated(owner, owner.fontcolor) if owner else None
        if letters := stated or self._fontcolor:
            return TextColors(letters, backdrop(letters, ground))
        return TextColors(legible(usual or self.palette.ink, ground))

    def lost_lines(self) -> list[int]:
        """The visible routes whose stated colour vanishes on a page that is not the usual one."""
        if self.palette.page == LIGHT.page:
            return []
        return [
            k
            for k, route in enumerate(self._drawing.routes)
            if route.style != "invis"
            and valid(route.color)
            and is_lost(self.line(route), self.ground(spanning(route.points)))
        ]

    def _stated(self, owner: Colored, color: str | None) -> str | None:
        if not isinstance(color, str):
            return None
        if color.lower() == "currentcolor":
            return self.line(owner) if isinstance(owner, EdgeRoute) else self.outline(owner)
        return valid(color)

    def _cluster_fills(self) -> dict[int, str]:
        """Each has its own colour, or else the tint of its depth."""
        clusters = self._drawing.clusters
        tree = Nesting(clusters, self._drawing.nodes)
        nested = set(tree.outside_in) - set(tree.overlapping)
        by_depth = sorted(nested, key=lambda k: (tree.depth[k], k))
        fills = {k: self._tint(tree.depth[k]) for k in by_depth}
        fills |= dict.fromkeys(tree.overlapping, "none")
        for k, cluster in enumerate(clusters):
            if cluster.style == "invis":
                fills[k] = "none"
            elif stated := self._stated(cluster, cluster.fillcolor):
                fills[k] = stated
        return fills

    def _tint(self, depth: int) -> str:
        outer, even, odd = self.palette.tints
        if depth == 1:
            return outer
        return odd if depth % 2 else even
