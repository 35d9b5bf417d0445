"""Painting lanes and stages, which lie under all else."""

from typing import Any

from ..geometry.text import FONT_SIZE, LINE_HEIGHT, lines, text_size
from ..model.drawing import Band, Drawing
from ..model.graph import Label
from ..model.outline import box_of
from .canvas import Surface
from .coloring import Coloring
from .text import Typesetter


def paint_bands(
    surface: Surface, text: Typesetter, parent: Any, drawing: Drawing, colors: Coloring
) -> None:
    for kind, bands in (("lane", drawing.lanes), ("stage", drawing.stages)):
        for band in bands:
            box = band.box
            group = surface.group(parent, class_=f"band {kind}", stroke_width=1)
            fill, rule = colors.band_fill(band), colors.rule(band)
            surface.rect(group, box, class_="border", fill=fill, stroke=rule)
            if band.heading:
                look = {"fill": colors.heading_fill, "stroke": rule}
                surface.rect(group, band.strip, class_="strip", **look)
            if title := band.title:
                text.in_box(
                    group,
                    title.text,
                    box_of(title).moved(band.x, band.y),
                    title_size(drawing, band, title),
                    colors.text(None, colors.heading_fill),
                    "title",
                    upward=reads_upward(band, title),
                )


def reads_upward(band: Band, title: Label) -> bool:
    """Whether the title of a flat band has a box that is turned to lie along its heading."""
    width, height = text_size(title.text, 1)
    return not band.upright and title.height > title.width and width > height


def title_size(drawing: Drawing, band: Band, title: Label) -> float:
    """The size of a node's text, or as much of it as the title's box was measured for."""
    depth = title.width if reads_upward(band, title) else title.height
    fitting = depth / (LINE_HEIGHT * len(lines(title.text)))
    return min(drawing.looks.fontsize or FONT_SIZE, fitting)
