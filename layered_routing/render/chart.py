"""The figure of a comparison: a performance profile, with a key that has the main figures.

A strategy's line gives the share of the inputs on which it lies at most so far above the bound.
The lines differ in their dashes too, so the figure can be printed without colour.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import ceil, floor, log10
from statistics import fmean
from typing import Any

from ..geometry import Box, Point
from ..model.style import POINTS_PER_INCH
from .canvas import Canvas, Surface
from .palette import BLUE, GREEN, LIGHT, ORANGE, PURPLE, SKY, YELLOW, Palette

# One column of a paper is 3.5 inches wide, and its captions are set in about 8 points.
_WIDTH, _FONT_SIZE, _UNITS_PER_INCH = 336, 10.5, 96
_PNG_DPI = 300
_PLOT = Box(28, 22, _WIDTH - 12, 142)
# Zero lies this far inside the plot, so that the axis does not hide a line that rises there.
_INSET = 5
_KEY_TOP, _KEY_ROW = _PLOT.bottom + 50, 14
_NAME_LEFT, _NAME_WIDTH, _MEAN_RIGHT = _PLOT.left + 34, 150, _PLOT.right - 56
# The two counts have no common factor, so 30 strategies all look different.
_COLORS = BLUE, ORANGE, GREEN, PURPLE, YELLOW, SKY
_DASHES = None, "6 2.5", "1.5 2", "7 2 1.5 2", "3.5 3.5"


class Chart:
    """`excess` has each strategy's percentages above the bound, on some of so many `inputs`."""

    def __init__(self, excess: Mapping[str, Sequence[float]], inputs: int) -> None:
        self._excess, self._inputs = excess, inputs
        self._ticks = _ticks(max(max(values, default=0) for values in excess.values()))
        self.area = Box(0, 0, _WIDTH, _KEY_TOP + _KEY_ROW * len(excess) + 6)

    def to_svg(self) -> str:
        canvas = Canvas(self.area.width, self.area.height, "chart")
        self.paint(canvas, canvas.svg, LIGHT)
        return canvas.tostring()

    def export(self, format: str) -> bytes:
        """As PNG or PDF, at the size of the SVG."""
        from matplotlib import rc_context

        from .plot import picture

        dpi = _PNG_DPI if format == "png" else POINTS_PER_INCH
        # TrueType, since many publishers refuse the Type 3 fonts that matplotlib prefers.
        with rc_context({"pdf.fonttype": 42}):
            return picture(self, format, dpi / _UNITS_PER_INCH, dpi, LIGHT)

    def paint(self, surface: Surface, parent: Any, palette: Palette) -> None:
        """A chart is for print, and has its own colours."""
        figure = surface.group(parent, font_size=_FONT_SIZE)
        self._axes(surface, surface.group(figure, class_="axes"))
        surface.text(figure, "mean", (_MEAN_RIGHT, _KEY_TOP), text_anchor="end")
        surface.text(figure, "at bound", (_PLOT.right, _KEY_TOP), text_anchor="end")
        for k, (name, values) in enumerate(self._excess.items()):
            group = surface.group(figure, name, class_="strategy")
            y = _KEY_TOP + _KEY_ROW * (k + 1)
            surface.text(group, _shortened(surface, name), (_NAME_LEFT, y))
            if not values:
                surface.text(group, "failed", (_PLOT.right, y), text_anchor="end")
                continue
            _line(surface, group, self._profile(values), class_="profile", **_pen(k))
            sample = (_PLOT.left, y - 3.5), (_NAME_LEFT - 6, y - 3.5)
            _line(surface, group, sample, class_="sample", **_pen(k))
            surface.text(group, _percent(fmean(values)), (_MEAN_RIGHT, y), text_anchor="end")
            surface.text(group, f"{values.count(0):,}", (_PLOT.right, y), text_anchor="end")

    def _axes(self, surface: Surface, group: Any) -> None:
        left, top, right, bottom = _PLOT
        grid = {"stroke": "#ddd", "stroke_width": 0.5}
        for tick in self._ticks:
            x, _ = self._at(tick, 0)
            _line(surface, group, [(x, top), (x, bottom + 3)], **grid)
            surface.text(group, f"{tick:g}", (x, bottom + 14), text_anchor="middle")
        for share in range(0, 101, 25):
            _, y = self._at(0, share)
            _line(surface, group, [(left - 3, y), (right, y)], **grid)
            surface.text(group, share, (left - 5, y + 3.5), text_anchor="end")
        frame = (left, top), (left, bottom), (right, bottom)
        _line(surface, group, frame, stroke="black", stroke_width=0.7)
        shown = max(map(len, self._excess.values()))
        count = f"{shown:,}" if shown == self._inputs else f"{shown:,} of {self._inputs:,}"
        noun = "input" if self._inputs == 1 else "inputs"
        surface.text(group, f"Cumulative share of {count} {noun} (%)", (4, top - 9))
        caption = "Tracks above the best lower bound of any strategy (%)"
        surface.text(group, caption, ((left + right) / 2, bottom + 29), text_anchor="middle")

    def _profile(self, values: Sequence[float]) -> list[Point]:
        """The steps of the cumulative distribution, from the axis up and to the right edge."""
        points, reached = [], 0
        for value, count in sorted(Counter(values).items()):
            points.append(self._at(value, 100 * reached / len(values)))
            reached += count
            points.append(self._at(value, 100 * reached / len(values)))
        return [*points, self._at(self._ticks[-1], 100)]

    def _at(self, excess: float, share: float) -> Point:
        x = _PLOT.left + _INSET + (_PLOT.width - _INSET) * excess / self._ticks[-1]
        return x, _PLOT.bottom - _PLOT.height * share / 100


def _ticks(highest: float) -> list[float]:
    """From 0 to at least `highest`, in at most seven round steps."""
    highest = highest or 1
    unit = 10.0 ** floor(log10(highest / 7))
    step = next(unit * factor for factor in (1, 2, 5, 10) if 7 * unit * factor >= highest)
    return [k * step for k in range(ceil(highest / step) + 1)]


def _pen(k: int) -> dict[str, object]:
    pen: dict[str, object] = {"stroke": _COLORS[k % len(_COLORS)], "stroke_width": 1.4}
    if dashes := _DASHES[k % len(_DASHES)]:
        pen["stroke_dasharray"] = dashes
    return pen


def _line(surface: Surface, parent: Any, points: Sequence[Point], **look: object) -> None:
    surface.path(parent, [[(point,) for point in points]], **look)


def _percent(mean: float) -> str:
    """Only a strategy that is always at the bound may show a zero."""
    if 0 < mean < 0.01:
        return "<0.01%"
    return f"{mean:.2f}%" if 0 < mean < 0.1 else f"{mean:.1f}%"


def _shortened(surface: Surface, name: str) -> str:
    """As much of a name as fits the key. Its end stays, since variants often differ only there."""
    name = " ".join(name.split())
    short, kept = name, min(len(name) // 2, 30)
    while surface.text_width(short, _FONT_SIZE) > _NAME_WIDTH and kept > 1:
        kept -= 1
        short = f"{name[:kept]}…{name[-kept:]}"
    return short
