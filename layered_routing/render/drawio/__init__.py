"""A drawing as a draw.io file, in which a person can go on editing it.

The file is an mxGraph model: a tree of *cells*, each a vertex or an edge, with a style and with
coordinates relative to its parent. `cells` writes that XML, `styles` has draw.io's words for our
looks, `vertices` decides what holds what, and `edges` attaches the routes.
"""

from collections.abc import Sequence

from ...model.drawing import Drawing
from ..coloring import Coloring
from ..options import PictureOptions
from ..palette import warn_of_lost_line
from .cells import MxModel
from .edges import add_edges
from .vertices import Vertices


def drawio_file(
    drawing: Drawing, options: PictureOptions, arrow_shapes: Sequence[tuple[str, str]] = ()
) -> str:
    """`arrow_shapes` has DOT's names for the two arrowheads of each route, if they are not ours."""
    colors = Coloring(drawing, options.palette(drawing.looks.bgcolor))
    adaptive = options.theme in (None, "auto")
    model = MxModel(drawing.title or "Drawing", colors.palette, adaptive)
    ends = Vertices(model, drawing, colors).add_all()
    add_edges(model, drawing, ends, colors, options, arrow_shapes)
    if lost := colors.lost_lines():
        warn_of_lost_line(colors.line(drawing.routes[lost[0]]))
    return model.tostring()
