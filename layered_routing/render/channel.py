"""The picture of one channel."""

from itertools import pairwise
from typing import Any

from ..channel.explain import Explanation
from ..channel.routing import Route, Routing
from ..errors import import_extra
from ..geometry import Box, Point
from ..geometry.curves import rounded
from ..geometry.text import text_size
from ..model.drawing import Drawing
from .canvas import Canvas, Surface
from .options import PictureOptions
from .palette import Palette
from .schemes import themed_svg

CSS = ".layered-routing .edge:hover .route { stroke-width: 4 }"
_MARGIN = 28
_CAPTION_SIZE = 12
# Columns are drawn about this far apart, within these widths, whatever the input's units.
_COLUMN_PITCH = 30
_LEAST_WIDTH, _MOST_WIDTH = 320, 2400


def routing_picture(
    routing: Routing, format: str, options: PictureOptions, guides: bool, why: Explanation | None
) -> bytes:
    """As SVG, PNG or PDF."""
    panel = _Captioned(ChannelPanel(routing, guides, why), why.reason if why else summary(routing))
    if format == "svg":
        return themed_svg(panel.to_svg, options).encode()
    import_extra("matplotlib", "plot", f"writing {format.upper()}")
    from .plot import exported

    return exported(panel, format, options, options.palette())


class _Captioned:
    def __init__(self, panel: "ChannelPanel", caption: str) -> None:
        self._panel, self._caption = panel, caption
        width = max(panel.area.width, text_size(caption, _CAPTION_SIZE)[0] + 2 * _MARGIN + 16)
        self.area = Box(0, 0, width, panel.area.height + 2 * _CAPTION_SIZE)

    def paint(self, surface: Surface, parent: Any, palette: Palette) -> None:
        self._panel.paint(surface, parent, palette)
        foot = _MARGIN + 8, self._panel.area.height + _CAPTION_SIZE
        look = {"fill": palette.ink, "font_size": _CAPTION_SIZE}
        surface.text(parent, self._caption, foot, class_="caption", **look)

    def to_svg(self, options: PictureOptions) -> str:
        size, palette = (self.area.width, self.area.height), options.palette()
        canvas = Canvas(*size, "channel", css=CSS, background=palette.background)
        self.paint(canvas, canvas.svg, palette)
        return canvas.tostring()


def summary(result: Routing | Drawing) -> str:
    noun = "track" if result.tracks == 1 else "tracks"
    count = f"{result.strategy}: {result.tracks} {noun}"
    if result.optimal:
        return f"{count}, optimal"
    return f"{count}, lower bound {result.lower_bound}" if result.lower_bound else count


class ChannelPanel:
    """One routing, scaled to pixels."""

    def __init__(self, routing: Routing, guides: bool, why: Explanation | None = None) -> None:
        self._guides, self._why = guides, why
        self.routing = routing
        self._junctions = set(routing.junctions)
        self.columns = sorted({x for route in routing.routes for x, _ in route.points}) or [0]
        gaps = sorted(b - a for a, b in pairwise(self.columns))
        extent = self.columns[-1] - self.columns[0]
        wanted = extent / gaps[len(gaps) // 3] * _COLUMN_PITCH if gaps else 0
        self.width = min(max(wanted, _LEAST_WIDTH), _MOST_WIDTH)
        self.scale = self.width / extent if extent else 0
        self.pitch = min(22.0, max(3.0, 900 / (routing.tracks + 1)))
        self.height = max(self.pitch * (routing.tracks + 1), 44)
        self.area = Box(0, 0, self.width + 2 * _MARGIN + 16, self.height + 2 * _MARGIN)
        room = min(self.pitch, self.width / len(self.columns))
        self.stroke = round(min(2.0, max(0.6, room / 4)), 1)

    def at(self, point: Point) -> Point:
        x = (point[0] - self.columns[0]) * self.scale if self.scale else self.width / 2
        return _MARGIN + 8 + x, _MARGIN + point[1] / self.routing.height * self.height

    def paint(self, surface: Surface, parent: Any, palette: Palette) -> None:
        self._layers(surface, parent, palette)
        forcing = set(self._why.edges) if self._why else set()
        colors = {"left": palette.leftward, "right": palette.rightward, "straight": palette.muted}
        for route in sorted(self.routing.routes, key=lambda route: route.id in forcing):
            if self._why is None:
                self._edge(surface, parent, route, "", colors[route.direction])
            elif route.id in forcing:
                self._edge(surface, parent, route, " forcing", colors[route.direction])
            else:
                self._edge(surface, parent, route, " dimmed", palette.faint)
        radius = 1.7 * self.stroke
        for point in self.routing.junctions:
            surface.dot(parent, self.at(point), radius, class_="junction", fill=palette.ink)
        self._ports(surface, parent, palette)

    def _layers(self, surface: Surface, parent: Any, palette: Palette) -> None:
        for number, level in enumerate(self.routing.levels):
            y = self.at((0, level))[1]
            line = [(_MARGIN - 4, y), (_MARGIN + self.width + 20, y)]
            if number in (0, self.routing.tracks + 1):
                surface.line(parent, line, class_="layer", stroke=palette.faint, stroke_width=3)
            elif self._guides:
                guide = surface.group(parent, class_="guide", fill=palette.muted, font_size=9)
                surface.line(guide, line, stroke=palette.faint, stroke_dasharray="3 3")
                if self.pitch >= 10:
                    surface.text(guide, number, (_MARGIN - 9, y + 3), text_anchor="end")

    def _edge(self, surface: Surface, parent: Any, route: Route, emphasis: str, color: str) -> None:
        where = "track " + " and ".join(map(str, route.tracks)) if route.tracks else "straight"
        group = surface.group(
            parent,
            f"edge {route.id}: {route.source:g} → {route.target:g}, {where}",
            class_=f"edge {route.direction}{emphasis}",
            stroke=color,
            stroke_width=self.stroke,
        )
        # Nets keep square corners where they meet in a dot; a curve would leave the dot aside.
        radii = (0 if point in self._junctions else 5 for point in route.points[1:])
        surface.path(group, [rounded([*map(self.at, route.points)], radii)], class_="route")

    def _ports(self, surface: Surface, parent: Any, palette: Palette) -> None:
        routes, height = self.routing.routes, self.routing.height
        for side, level, fill, label_offset in (
            ("source", 0, palette.ink, -9),
            ("target", height, palette.page, 17),
        ):
            layer = surface.group(parent, class_=f"ports {side}", font_size=9, text_anchor="middle")
            columns = sorted({getattr(route, side) for route in routes})
            labels = [(f"{x:g}", *self.at((x, level))) for x in columns]
            free_from = 0.0
            for label, x, y in labels:
                style = {"fill": fill, "stroke": palette.ink, "stroke_width": self.stroke * 0.7}
                surface.dot(layer, (x, y), 1.6 * self.stroke, class_="port", **style)
                half = text_size(label, 9)[0] / 2 + 2
                if x - half >= free_from:
                    surface.text(layer, label, (x, y + label_offset), fill=palette.muted)
                    free_from = x + half
