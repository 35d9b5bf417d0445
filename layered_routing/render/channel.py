"""The picture of one channel."""

from itertools import pairwise
from typing import Any

from ..channel.explain import Explanation
from ..channel.routing import Route, Routing
from ..geometry import Box, Point
from ..geometry.curves import rounded
from ..geometry.text import text_size
from ..model.drawing import Drawing
from .canvas import BLUE, FAINT, INK, MUTED, ORANGE, Canvas

_COLORS = {"left": ORANGE, "right": BLUE, "straight": MUTED}
CSS = ".layered-routing .edge:hover .route { stroke-width: 4 }"
_MARGIN = 28
_CAPTION_SIZE = 12
# Columns are drawn about this far apart, within these widths, whatever the input's units.
_COLUMN_PITCH = 30
_LEAST_WIDTH, _MOST_WIDTH = 320, 2400


def routing_svg(routing: Routing, guides: bool, why: Explanation | None) -> str:
    panel = ChannelPanel(routing, guides, why)
    caption = why.reason if why else summary(routing)
    width = max(panel.area.width, text_size(caption, _CAPTION_SIZE)[0] + 2 * _MARGIN + 16)
    canvas = Canvas(width, panel.area.height + 2 * _CAPTION_SIZE, "channel", css=CSS)
    panel.paint(canvas, canvas.svg)
    foot = _MARGIN + 8, panel.area.height + _CAPTION_SIZE
    canvas.text(canvas.svg, caption, foot, class_="caption", fill=INK, font_size=_CAPTION_SIZE)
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

    def paint(self, canvas: Canvas, parent: Any) -> None:
        self._layers(canvas, parent)
        why = self._why
        forcing = set(why.edges) if why else set()
        for route in sorted(self.routing.routes, key=lambda route: route.id in forcing):
            emphasis = "" if why is None else " forcing" if route.id in forcing else " dimmed"
            self._edge(canvas, parent, route, emphasis)
        for point in self.routing.junctions:
            canvas.dot(parent, self.at(point), 1.7 * self.stroke, class_="junction", fill=INK)
        self._ports(canvas, parent)

    def _layers(self, canvas: Canvas, parent: Any) -> None:
        for number, level in enumerate(self.routing.levels):
            y = self.at((0, level))[1]
            line = [(_MARGIN - 4, y), (_MARGIN + self.width + 20, y)]
            if number in (0, self.routing.tracks + 1):
                canvas.line(parent, line, class_="layer", stroke=FAINT, stroke_width=3)
            elif self._guides:
                guide = canvas.group(parent, class_="guide", fill=MUTED, font_size=9)
                canvas.line(guide, line, stroke=FAINT, stroke_dasharray="3 3")
                if self.pitch >= 10:
                    canvas.text(guide, number, (_MARGIN - 9, y + 3), text_anchor="end")

    def _edge(self, canvas: Canvas, parent: Any, route: Route, emphasis: str) -> None:
        where = "track " + " and ".join(map(str, route.tracks)) if route.tracks else "straight"
        group = canvas.group(
            parent,
            f"edge {route.id}: {route.source:g} → {route.target:g}, {where}",
            class_=f"edge {route.direction}{emphasis}",
            stroke=FAINT if emphasis == " dimmed" else _COLORS[route.direction],
            stroke_width=self.stroke,
        )
        # Nets keep square corners where they meet in a dot; a curve would leave the dot aside.
        radii = (0 if point in self._junctions else 5 for point in route.points[1:])
        canvas.path(group, [rounded([*map(self.at, route.points)], radii)], class_="route")

    def _ports(self, canvas: Canvas, parent: Any) -> None:
        routes, height = self.routing.routes, self.routing.height
        for side, level, fill, label_offset in (
            ("source", 0, INK, -9),
            ("target", height, "white", 17),
        ):
            layer = canvas.group(parent, class_=f"ports {side}", font_size=9, text_anchor="middle")
            columns = sorted({getattr(route, side) for route in routes})
            labels = [(f"{x:g}", *self.at((x, level))) for x in columns]
            free_from = 0.0
            for label, x, y in labels:
                style = {"fill": fill, "stroke": INK, "stroke_width": self.stroke * 0.7}
                canvas.dot(layer, (x, y), 1.6 * self.stroke, class_="port", **style)
                half = text_size(label, 9)[0] / 2 + 2
                if x - half >= free_from:
                    canvas.text(layer, label, (x, y + label_offset), fill=MUTED)
                    free_from = x + half
