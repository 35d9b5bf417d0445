"""The figure of a comparison: for each strategy a box plot, under a dot for each instance.

Each strategy has a row with its name, so the figure needs neither colour nor a legend.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import ceil, floor, log10
from statistics import fmean, quantiles
from typing import Any

from ..geometry import Box
from .canvas import Canvas

# One column of a paper is about 3.5 inches wide, and its captions are set in 8 points.
_WIDTH, _FONT_SIZE = 336, 10.5
_TOP, _ROW, _BOTTOM = 18, 38, 36
_RIGHT = _WIDTH - 92
_LONGEST_NAME = 22
# The pitch of the dots, and the most that a stack of them may rise.
_PITCH, _STACK = 3.0, 21.0


def chart_svg(excess: Mapping[str, Sequence[float]], instances: int) -> str:
    """`excess` has each strategy's percentages above the bound, on some of the `instances`."""
    axis = _TOP + _ROW * len(excess)
    canvas = Canvas(_WIDTH, axis + _BOTTOM, "chart")
    figure = canvas.group(canvas.svg, font_size=_FONT_SIZE)
    names = [n[: _LONGEST_NAME - 1] + "…" if n[_LONGEST_NAME:] else n for n in excess]
    left = 12 + max(canvas.text_width(name, _FONT_SIZE) for name in names)
    ticks = _ticks(max(max(values, default=0) for values in excess.values()))
    scale = (_RIGHT - left) / ticks[-1]

    def write(text: str, x: float, y: float, anchor: str = "end") -> None:
        canvas.text(figure, text, (x, y), text_anchor=anchor)

    for tick in ticks:
        x = left + tick * scale
        canvas.line(figure, [(x, _TOP - 2), (x, axis + 3)], stroke="#ccc", stroke_width=0.5)
        write(f"{tick:g}", x, axis + 14, "middle")
    canvas.line(figure, [(left, axis), (_RIGHT, axis)], stroke="black", stroke_width=0.7)
    shown = max(map(len, excess.values()))
    count = f"{shown:,}" if shown == instances else f"{shown:,} of {instances:,}"
    caption = f"Tracks above the lower bound (%), {count} instance{'s' * (instances != 1)}"
    write(caption, _WIDTH / 2, axis + 30, "middle")
    write("mean", _WIDTH - 52, _TOP - 6)
    write("at bound", _WIDTH - 2, _TOP - 6)
    for k, (name, values) in enumerate(zip(names, excess.values())):
        y = _TOP + _ROW * (k + 1) - 9
        write(name, left - 8, y - 3)
        if values:
            mean = fmean(values)
            write(f"{mean:.{2 if 0 < mean < 0.1 else 1}f}%", _WIDTH - 52, y - 3)
            write(f"{values.count(0):,}", _WIDTH - 2, y - 3)
            _distribution(canvas, figure, [left + value * scale for value in values], left, y)
        else:
            write("failed", _WIDTH - 2, y - 3)
    return canvas.tostring()


def _ticks(highest: float) -> list[float]:
    """From 0 to at least `highest`, in at most five round steps."""
    highest = highest or 1
    unit = 10.0 ** floor(log10(highest / 5))
    step = next(unit * factor for factor in (1, 2, 5, 10) if 5 * unit * factor >= highest)
    return [k * step for k in range(ceil(highest / step) + 1)]


def _distribution(canvas: Canvas, figure: Any, xs: list[float], left: float, y: float) -> None:
    """The range, the quartiles and the median along `y`, and the instances above them."""
    lower, median, upper = quantiles(xs, method="inclusive") if xs[1:] else xs * 3
    box = canvas.group(figure, class_="quartiles", stroke="black", stroke_width=0.7)
    canvas.line(box, [(min(xs), y), (max(xs), y)])
    canvas.rect(box, Box(lower, y - 3, upper, y + 3), fill="white")
    canvas.line(box, [(median, y - 3.3), (median, y + 3.3)], stroke_width=1.6)
    stacks = Counter(left + round((x - left) / _PITCH) * _PITCH for x in xs)
    # Where the dots do not fit, the stacks become the bars of a histogram.
    rise = min(_PITCH, _STACK / max(stacks.values()))
    dots = canvas.group(figure, class_="instances", fill="#555")
    for x, size in stacks.items():
        if rise < _PITCH:
            canvas.rect(dots, Box(x - 1.3, y - 5 - max(size * rise, 0.8), x + 1.3, y - 5))
        else:
            for k in range(size):
                canvas.dot(dots, (x, y - 6.5 - k * rise), 1.4)
