"""Our picture of a drawing in each format. A painter is imported only when it is needed."""

from ..errors import import_extra
from ..model.drawing import Drawing
from .drawing import DrawingPanel, drawing_svg
from .options import PictureOptions


def exported(drawing: Drawing, format: str, options: PictureOptions) -> str | bytes:
    if format == "svg":
        return drawing_svg(drawing, options)
    if format == "drawio":
        from .drawio import drawio_file

        return drawio_file(drawing, options)
    import_extra("matplotlib", "plot", f"writing {format.upper()}")
    from . import plot

    palette = options.palette(drawing.looks.bgcolor)
    return plot.exported(DrawingPanel(drawing, options), format, options, palette)
