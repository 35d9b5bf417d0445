"""Moving placed nodes apart, so that their drawing fills a box. The nodes keep their sizes."""

from dataclasses import replace
from itertools import pairwise

from ..geometry import Box, Frame, hull
from ..model.drawing import Drawing, bounds
from ..model.layering import Dummy, Layering, Way
from ..model.outline import box_of, centered, resized
from ..model.settings import Stretch
from .positions import Placed


def stretched(placed: Placed, layering: Layering, drawing: Drawing, stretch: Stretch) -> Placed:
    """`drawing` is that of the graph as it was `placed`."""
    frame, whole = Frame(placed.settings.direction), bounds(drawing)
    factors = stretch.factors(whole.width, whole.height)
    across, along = factors[::-1] if frame.transposed else factors

    def widened(box: Box) -> Box:
        box = frame.box_inward(box)
        return frame.box_outward(box._replace(left=across * box.left, right=across * box.right))

    graph = replace(
        placed.graph,
        nodes={
            name: centered(n, widened(box_of(n)).center) for name, n in placed.graph.nodes.items()
        },
        clusters=[resized(each, widened(box_of(each))) for each in placed.graph.clusters],
    )
    # Along the flow the router decides where the layers lie, and needs only their spacing.
    spacing = max(_layer_spacing(drawing, layering, along, frame), placed.settings.layer_spacing)
    return Placed(
        graph,
        replace(placed.settings, layer_spacing=spacing),
        replace(
            layering,
            ways=_widened_ways(layering, across),
            dividers=[across * x for x in layering.dividers],
        ),
    )


def _widened_ways(layering: Layering, factor: float) -> dict[int, Way]:
    copies: dict[Dummy, Dummy] = {}
    for way in layering.ways.values():
        for dummy in way.dummies():
            if dummy in copies:
                break
            copies[dummy] = Dummy(dummy.layer, factor * dummy.x)
    for dummy, copy in copies.items():
        copy.onward = dummy.onward and copies[dummy.onward]
    return {e: way._replace(first=copies[way.first]) for e, way in layering.ways.items()}


def _layer_spacing(drawing: Drawing, layering: Layering, factor: float, frame: Frame) -> float:
    """The one that puts the first and the last layer further apart by a `factor`."""
    bands = [
        hull(frame.box_inward(box_of(drawing.nodes[name])) for name in layer)
        for layer in layering.layers
    ]
    spans = [b - a for a, b in pairwise(layering.numbers)]
    gaps = [lower.top - upper.bottom for upper, lower in pairwise(bands)]
    room = sum(gaps) + (factor - 1) * (bands[-1].center[1] - bands[0].center[1])
    # The gaps that are wider already keep their height, and the others share the rest.
    count = sum(spans)
    for gap, span in sorted(zip(gaps, spans), key=lambda pair: -pair[0] / pair[1]):
        if gap / span <= room / count:
            return room / count
        room, count = room - gap, count - span
    return 0
