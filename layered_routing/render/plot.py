"""Our pictures on matplotlib Axes, and through them as PNG or PDF."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from itertools import repeat
from math import ceil, sqrt
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.path import Path

from ..errors import LayeredRoutingError
from ..geometry import Box, Point, clamp
from ..geometry.curves import Curve, rounded
from ..geometry.text import lines
from ..model.drawing import Drawing
from ..model.style import POINTS_PER_INCH
from ..support.values import shown
from .artists import Lettering, Shapes, text_width
from .canvas import Panel, plain
from .colors import rgba
from .drawing import DrawingPanel
from .options import PictureOptions
from .palette import LIGHT, Palette

Look = dict[str, Any]

_WINDOW_INCHES = 3, 12
# By default a PNG has two pixels to the unit, as long as that keeps it within these bounds.
_PIXELS_PER_UNIT, _MOST_PIXELS, _LONGEST_SIDE = 2, 32_000_000, 16_000
_TRANSPARENT = 0, 0, 0, 0
# From a text's anchor to its middle, as a share of its width.
_TO_MIDDLE = {"start": 0.5, "middle": 0, "end": -0.5}
_ROOT_LOOK = {"fill": (0, 0, 0, 1), "stroke": _TRANSPARENT, "stroke_width": 1}


def plot(drawing: Drawing, ax: Axes | None, options: PictureOptions) -> Axes:
    panel, palette = DrawingPanel(drawing, options), options.palette(drawing.looks.bgcolor)
    if ax is None:
        from matplotlib import pyplot

        inches = [side / POINTS_PER_INCH for side in (panel.area.width, panel.area.height)]
        shrink = min(1, _WINDOW_INCHES[1] / max(inches))
        width, height = (clamp(side * shrink, *_WINDOW_INCHES) for side in inches)
        ax = pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()
        ax.figure.set_facecolor(rgba(palette.background))
        ax.margins(0)
    elif not isinstance(ax, Axes):
        raise LayeredRoutingError(f"ax must be matplotlib Axes, not {shown(ax)}")
    elif options.background or palette != LIGHT:
        # The figure is the caller's, so only these Axes get the background.
        look = {"facecolor": rgba(palette.background), "linewidth": 0, "zorder": 0}
        ax.add_artist(Rectangle((0, 0), 1, 1, transform=ax.transAxes, **look))
    _paint(panel, ax, palette)
    ax.update_datalim([panel.area[:2], panel.area[2:]])
    ax.autoscale_view()
    ax.yaxis.set_inverted(True)
    ax.set_aspect("equal")
    return ax


def exported(panel: Panel, format: str, options: PictureOptions, palette: Palette) -> bytes:
    """A PNG, or a PDF with a point to the unit."""
    area, scale = panel.area, 1.0
    if format == "png":
        options.check_scale(area)
        by_area = sqrt(_MOST_PIXELS / (area.width * area.height))
        usual = min(_PIXELS_PER_UNIT, by_area, _LONGEST_SIDE / max(area.width, area.height))
        scale = options.scale or usual
    return picture(panel, format, scale, POINTS_PER_INCH, palette)


def picture(panel: Panel, format: str, scale: float, dpi: float, palette: Palette) -> bytes:
    """A PNG or a PDF, with `scale` dots to the unit and `dpi` dots to the inch.

    It goes past pyplot and `savefig`, and so past the caller's settings.
    """
    area = panel.area
    width, height = ceil(area.width * scale), ceil(area.height * scale)
    inches = (width + 1e-6) / dpi, (height + 1e-6) / dpi
    figure = Figure(inches, dpi, facecolor=rgba(palette.background), frameon=True, layout="none")
    ax = figure.add_axes((0, 0, 1, 1))
    _paint(panel, ax, palette)
    ax.set(xlim=(area.left, area.left + width / scale), ylim=(area.top + height / scale, area.top))
    file = BytesIO()
    if format == "png":
        FigureCanvasAgg(figure).print_png(file, metadata={"Software": None})
    else:
        from matplotlib.backends.backend_pdf import FigureCanvasPdf

        unstamped = dict.fromkeys(["CreationDate", "Creator", "Producer"])
        FigureCanvasPdf(figure).print_pdf(file, metadata=unstamped)
    return file.getvalue()


def _paint(panel: Panel, ax: Axes, palette: Palette) -> None:
    surface = _Plot(ax)
    panel.paint(surface, _ROOT_LOOK, palette)
    surface.finish()
    ax.set_axis_off()


class _Plot:
    """A `Surface` on Axes. A group is its look. One collection of all shapes is quick to draw."""

    def __init__(self, ax: Axes) -> None:
        self._ax = ax
        self._shapes: list[tuple[Path, Look]] = []

    def group(self, parent: Look, tooltip: object = None, **attributes: Any) -> Look:
        look = parent | attributes
        for name in ("color", "fill", "stroke"):
            if name in attributes:
                color = attributes[name]
                look[name] = look["color"] if color == "currentColor" else rgba(color)
        return look

    def link(self, parent: Look, href: str) -> Look:
        return parent | {"href": href}

    def turned(self, parent: Look, about: Point) -> Look:
        return parent | {"turned_about": about}

    def rect(self, parent: Look, box: Box, **attributes: Any) -> None:
        (left, top, right, bottom), start = box, (box.center[0], box.top)
        ring = [start, (right, top), (right, bottom), (left, bottom), (left, top), start]
        outline = rounded(ring, repeat(attributes.get("rx", 0)))
        self._add(parent, _path(outline, closed=True), attributes)

    def dot(self, parent: Look, at: Point, radius: float, **attributes: Any) -> None:
        self.ellipse(parent, Box(*at, *at).grown(radius), **attributes)

    def ellipse(self, parent: Look, box: Box, **attributes: Any) -> None:
        circle = Path.unit_circle()
        vertices = circle.vertices * (box.width / 2, box.height / 2) + box.center
        self._add(parent, Path(vertices, circle.codes), attributes)

    def path(self, parent: Look, curves: Iterable[Curve], **attributes: Any) -> None:
        if "stroke" in attributes or parent["stroke"] != _TRANSPARENT:
            for curve in curves:
                self._add(parent, _path(curve), {"fill": "none"} | attributes)

    def line(self, parent: Look, points: Sequence[Point], **attributes: Any) -> None:
        self.path(parent, [[(point,) for point in points]], **attributes)

    def polygon(self, parent: Look, points: Sequence[Point], **attributes: Any) -> None:
        self._add(parent, _path([(point,) for point in points], closed=True), attributes)

    def text(self, parent: Look, text: object, at: Point, **attributes: Any) -> None:
        look = self.group(parent, **attributes)
        if row := _printed(text):
            size = look["font_size"]
            shift = _TO_MIDDLE[look.get("text_anchor", "start")] * text_width(row, size)
            middle = _placed(look, (at[0] + shift, at[1]))
            lettering = Lettering(self._ax, row, middle, size, look["fill"])
            if "turned_about" in look:
                lettering.set(rotation=90, rotation_mode="anchor")
            lettering.set_url(look.get("href"))
            self._ax.add_artist(lettering)

    def text_width(self, text: str, size: float) -> float:
        return max(text_width(_printed(row), size) for row in lines(text))

    def finish(self) -> None:
        if not self._shapes:
            return
        paths, looks = zip(*self._shapes)
        shapes = Shapes(
            list(paths),
            [look["stroke_width"] for look in looks],
            facecolors=[look["fill"] for look in looks],
            edgecolors=[look["stroke"] for look in looks],
            linestyles=[_dashes(look) for look in looks],
        )
        self._ax.add_collection(shapes, autolim=False)

    def _add(self, parent: Look, path: Path, attributes: Look) -> None:
        if "turned_about" in parent:
            path = Path([_placed(parent, point) for point in path.vertices], path.codes)
        if parent.get("visibility") != "hidden":
            self._shapes.append((path, self.group(parent, **attributes)))


def _placed(look: Look, point: Point) -> Point:
    """Where a point of a group lies in the picture."""
    if "turned_about" not in look:
        return point
    x, y = look["turned_about"]
    return x + (point[1] - y), y - (point[0] - x)


def _path(curve: Curve, closed: bool = False) -> Path:
    vertices = [point for step in curve for point in step]
    codes = [Path.MOVETO]
    for step in curve[1:]:
        codes += [Path.LINETO] if len(step) == 1 else [Path.CURVE4] * 3
    if closed:
        vertices.append(vertices[0])
        codes.append(Path.CLOSEPOLY)
    return Path(vertices, codes)


def _dashes(look: Look) -> Any:
    lengths = [
        float(n) / (look["stroke_width"] or 1) for n in look.get("stroke_dasharray", "").split()
    ]
    return (0, tuple(lengths)) if lengths else "solid"


def _printed(text: object) -> str:
    """With its white space collapsed, as in SVG."""
    return " ".join(plain(text).split())
