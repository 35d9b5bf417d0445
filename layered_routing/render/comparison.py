"""Routings and drawings side by side."""

from collections.abc import Sequence

from ..channel.routing import Routing
from ..geometry.text import text_size
from ..model.drawing import Drawing
from .canvas import Canvas
from .channel import CSS as CHANNEL_CSS
from .channel import ChannelPanel, summary
from .drawing import DrawingPanel
from .lines import hover_css
from .options import PictureOptions
from .palette import INK, LIGHT

_TITLE_SIZE = 13
_TITLE_HEIGHT = 26
_INDENT = 14


def comparison_svg(rows: Sequence[Sequence[tuple[str, Routing | Drawing]]]) -> str:
    placed = []
    top = width = 0.0
    for row in rows:
        left = height = 0.0
        for name, result in row:
            panel = (
                ChannelPanel(result, guides=True)
                if isinstance(result, Routing)
                else DrawingPanel(result, PictureOptions())
            )
            title = f"{name} · {summary(result)}"
            placed.append((panel, title, left, top + _TITLE_HEIGHT))
            left += max(panel.area.width, text_size(title, _TITLE_SIZE)[0] + 2 * _INDENT)
            height = max(height, panel.area.height + _TITLE_HEIGHT)
        width, top = max(width, left), top + height
    sizes = [len(own.nodes) for row in rows for _, own in row if isinstance(own, Drawing)]
    css = CHANNEL_CSS + hover_css(max(sizes, default=0))
    canvas = Canvas(width or 1, top or 1, "comparison", css=css)
    for panel, title, x, y in placed:
        at = x + _INDENT, y - 4
        canvas.text(canvas.svg, title, at, class_="caption", fill=INK, font_size=_TITLE_SIZE)
        shift = f"translate({x - panel.area.left:.0f},{y - panel.area.top:.0f})"
        panel.paint(canvas, canvas.group(canvas.svg, transform=shift), LIGHT)
    return canvas.tostring()
