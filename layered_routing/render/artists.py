"""matplotlib artists whose line widths and font sizes are in data units, as they are in SVG."""

from functools import cache, lru_cache
from math import dist
from typing import Any

from matplotlib import font_manager, patheffects
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Transform

from ..geometry import Point
from ..geometry.text import text_size

# The SVG's fonts, and then the one that comes with matplotlib.
_FAMILIES = "Helvetica", "Arial", "Liberation Sans", "DejaVu Sans"
_SAMPLE = "The quick brown fox jumps over the lazy dog"
# Text of more pixels than this is drawn as outlines, so that zooming in needs no huge bitmaps.
_LARGEST_BITMAP = 100
# FreeType refuses sizes not far above this, at which no screen holds a letter.
_LARGEST_TEXT = 20_000


class Shapes(PathCollection):  # type: ignore[misc]
    """Paths in the order of painting. matplotlib scales their dashes with their widths."""

    def __init__(self, paths: list[Path], widths: list[float], **looks: Any) -> None:
        super().__init__(paths, linewidths=widths, joinstyle="round", capstyle="butt", **looks)
        # Only paths with no curve would snap to pixels, and so part from their neighbours.
        self.set_snap(False)
        self._widths = widths

    def draw(self, renderer: RendererBase) -> None:
        unit = _pixels_per_unit(self.get_transform()) / _pixels_per_point(renderer)
        self.set_linewidth([width * unit for width in self._widths])
        super().draw(renderer)


class Lettering(Text):  # type: ignore[misc]
    """One line of text, taken literally, around the middle of its baseline."""

    def __init__(self, ax: Axes, text: str, at: Point, size: float, color: Any) -> None:
        super().__init__(*at, text, color=color, usetex=False, parse_math=False)
        self.set_fontproperties(_font(text))
        self.set_horizontalalignment("center")
        self.set_transform(ax.transData)
        self.set_in_layout(False)
        self._size = size * _font_scale()
        self._reach = text_width(text, size) / 2 + size

    def draw(self, renderer: RendererBase) -> None:
        transform, view = self.get_transform(), self.get_clip_box()
        unit = _pixels_per_unit(transform)
        pixels = self._size * unit
        points = pixels / _pixels_per_point(renderer)
        at = transform.transform(self.get_position())
        seen = view is None or view.padded(self._reach * unit).contains(*at)
        # A page can be enlarged, but no pixel shows less than a letter.
        least = 1 if isinstance(renderer, RendererAgg) else 0
        if seen and self.get_visible() and least < pixels <= _LARGEST_TEXT:
            if points < 1:
                self._draw_outlines(renderer, at, pixels)
            else:
                self.set_fontsize(points)
                self.set_path_effects([patheffects.Normal()] if pixels > _LARGEST_BITMAP else [])
                super().draw(renderer)
        self.stale = False

    def _draw_outlines(self, renderer: RendererBase, at: Point, pixels: float) -> None:
        """matplotlib sets no text smaller than a point."""
        row = self.get_text()
        letters = Path(*text_to_path.get_text_path(_font(row), row))
        placing = Affine2D().scale(1 / text_to_path.FONT_SCALE).translate(-_ems(row) / 2, 0)
        pen = renderer.new_gc()
        pen.set_linewidth(0)
        pen.set_clip_rectangle(self.get_clip_box())
        placing.scale(pixels).rotate_deg(self.get_rotation()).translate(*at)
        renderer.draw_path(pen, letters, placing, self.get_color())
        pen.restore()


def text_width(row: str, size: float) -> float:
    """The width of a `Lettering`, in data units."""
    return _ems(row) * size * _font_scale()


def _pixels_per_unit(transform: Transform) -> float:
    origin, across, down = transform.transform([(0, 0), (1, 0), (0, 1)])
    return min(dist(origin, across), dist(origin, down))


def _pixels_per_point(renderer: RendererBase) -> float:
    return float(renderer.points_to_pixels(1))


@cache
def _font_scale() -> float:
    """Boxes are measured for Helvetica, so a wider font is set smaller throughout."""
    return min(1, text_size(_SAMPLE, 1)[0] / _ems(_SAMPLE))


@lru_cache(maxsize=4096)
def _ems(row: str) -> float:
    font = _font(row)
    width = text_to_path.get_text_width_height_descent(row, font, ismath=False)[0]
    return float(width / font.get_size_in_points())


def _font(row: str) -> FontProperties:
    """Our font, followed by those that have the letters which it lacks."""
    families = dict.fromkeys(filter(None, map(_family_with, "a" + row)))
    plain = dict.fromkeys(("style", "variant", "weight", "stretch"), "normal")
    return FontProperties(family=list(families), size=10, **plain)


@cache
def _family_with(letter: str) -> str | None:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    for family in (*_FAMILIES, *sorted(installed)):
        # Last Resort has a placeholder for every letter.
        if family in installed and "Last" not in family and ord(letter) in _letters(family):
            return family
    return None


@cache
def _letters(family: str) -> frozenset[int]:
    fonts = [font for font in font_manager.fontManager.ttflist if font.name == family]
    regular = min(fonts, key=lambda font: (font.style != "normal", font.weight != 400, font.fname))
    try:
        return frozenset(font_manager.get_font(regular.fname).get_charmap())
    except (OSError, RuntimeError):  # matplotlib's list may name a font that is gone
        return frozenset()
