"""Moving placed nodes apart, so that their drawing fills a box. The nodes keep their sizes."""

from dataclasses import replace

from ..model.drawing import Drawing, bounds
from ..model.layering import Layering
from ..model.outline import box_of
from ..model.settings import Stretch


def stretched(layering: Layering, drawing: Drawing, stretch: Stretch) -> Layering:
    """The layering of a drawing, with each node anchored where the stretch takes it."""
    whole = bounds(drawing)
    x_factor, y_factor = stretch.factors(whole.width, whole.height)
    anchors = {}
    for name, node in drawing.nodes.items():
        x, y = box_of(node).center
        anchors[name] = x * x_factor, y * y_factor
    return replace(layering, anchors=anchors)
