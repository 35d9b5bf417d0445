"""Intervals as bars, with one row for each colour from the bottom up, as in the paper's figures.

Endpoints keep their order and are evenly spaced, since the order is all that the graph depends on.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from ..geometry import Box
from .canvas import Canvas
from .palette import BLUE, FAINT, GREEN, INK, MUTED, ORANGE, PURPLE, SKY, YELLOW

_MARGIN = 16
_AXIS_ROOM = 30
_LEGEND = 28
_ROW_HEIGHT = 22
_BAR = 16
_FONT_SIZE = 11
_LETTER = 6.4  # a generous width for one Latin letter
# Endpoints are spaced to fill this width, within these bounds.
_WIDTH, _STEP_WIDTHS = 800, (10, 48)
# Bars reach this far past their endpoints, so that two that touch are seen to intersect.
_LINE_OVERHANG = 2
_PAST_LABEL = 44  # how far into its head an arrow points


class Bar(NamedTuple):
    name: Hashable
    left: float
    right: float
    color: int
    style: str


class _BarStyle(NamedTuple):
    fill: str
    text: str
    caption: str = ""


_STYLES = {
    "interval": _BarStyle(BLUE, "white"),
    "step": _BarStyle(ORANGE, "white", "staircase"),
    "clique": _BarStyle(YELLOW, INK, "rest of the clique"),
    "other": _BarStyle(FAINT, INK, "other intervals"),
    "frame": _BarStyle(MUTED, "white", "frame"),
    "variable": _BarStyle(BLUE, "white", "variable"),
    "occurrence": _BarStyle(SKY, INK, "occurrence"),
    "blocker": _BarStyle(PURPLE, INK, "blocker"),
    "dummy": _BarStyle(FAINT, INK, "dummy"),
    "clause": _BarStyle(GREEN, "white", "clause"),
}


def render_intervals(
    bars: Sequence[Bar], *, arrows: Sequence[tuple[Bar, Bar]] = (), limit: int | None = None
) -> str:
    """The SVG. Each of `arrows` points up at its second bar; a line runs above colour `limit`."""
    present = {bar.style for bar in bars}
    legend = [style for name, style in _STYLES.items() if name in present and style.caption]
    ends = sorted({end for bar in bars for end in (bar.left, bar.right)})
    step = min(max(_WIDTH / max(len(ends) - 1, 1), _STEP_WIDTHS[0]), _STEP_WIDTHS[1])
    start = _MARGIN + _AXIS_ROOM
    x = {end: start + step * position for position, end in enumerate(ends)}
    colors = sorted({bar.color for bar in bars}, reverse=True)
    top = _MARGIN + (_LEGEND if legend else 0)
    y = {color: top + _ROW_HEIGHT * (row + 0.5) for row, color in enumerate(colors)}

    stop = max(x.values(), default=start) + _LINE_OVERHANG
    width = max(stop, start + sum(map(_legend_width, legend))) + _MARGIN
    canvas = Canvas(width, top + _ROW_HEIGHT * len(colors) + _MARGIN, "intervals")
    _draw_legend(canvas, legend, start - _LINE_OVERHANG)

    axis = canvas.group(canvas.svg, class_="colors", font_size=_FONT_SIZE, text_anchor="end")
    for color, level in y.items():
        canvas.line(axis, [(start - 6, level), (stop, level)], stroke=FAINT, stroke_width=0.5)
        canvas.text(axis, color, (start - 10, level + 4), fill=MUTED)
    if limit is not None:
        level = top + _ROW_HEIGHT * sum(color > limit for color in colors)
        line = canvas.group(canvas.svg, f"{limit} colours", class_="limit")
        canvas.line(line, [(_MARGIN, level), (stop, level)], stroke=ORANGE, stroke_dasharray="5 3")

    layer = canvas.group(canvas.svg, class_="bars", font_size=_FONT_SIZE)
    for bar in bars:
        style = _STYLES[bar.style]
        left, length = x[bar.left] - _LINE_OVERHANG, x[bar.right] - x[bar.left] + 2 * _LINE_OVERHANG
        box = Box(0, -_BAR / 2, length, _BAR / 2).moved(left, y[bar.color])
        tooltip = f"{bar.name}: [{bar.left}, {bar.right}], colour {bar.color}"
        group = canvas.group(layer, tooltip, class_=bar.style)
        canvas.rect(group, box, rx=3, fill=style.fill)
        if label := _fitted(str(bar.name), length - 5):
            canvas.text(group, label, (left + 3, y[bar.color] + 4), fill=style.text)

    layer = canvas.group(canvas.svg, class_="arcs")
    for tail, head in arrows:
        across = min(x[head.left] + _PAST_LABEL, x[head.right], x[tail.right]) - 3
        tip = y[head.color] + _BAR / 2 - 2
        canvas.dot(layer, (across, y[tail.color]), 2, fill=INK)
        canvas.line(layer, [(across, y[tail.color]), (across, tip + 5)], stroke=INK)
        canvas.polygon(
            layer, [(across, tip), (across - 3, tip + 6), (across + 3, tip + 6)], fill=INK
        )
    return canvas.tostring()


def _draw_legend(canvas: Canvas, legend: Sequence[_BarStyle], x: float) -> None:
    group = canvas.group(canvas.svg, class_="legend", font_size=_FONT_SIZE)
    for style in legend:
        canvas.rect(group, Box(x, _MARGIN, x + 12, _MARGIN + 12), rx=3, fill=style.fill)
        canvas.text(group, style.caption, (x + 17, _MARGIN + 10), fill=INK)
        x += _legend_width(style)


def _legend_width(style: _BarStyle) -> float:
    return 36 + _LETTER * len(style.caption)


def _fitted(label: str, room: float) -> str:
    """As much of `label` as fits; the tooltip has the rest."""
    letters = int(room / _LETTER)
    if len(label) <= letters:
        return label
    return label[: letters - 1] + "…" if letters > 3 else ""
