"""Saying so where the new routes lie closer than the file asks, and than ELK's did.

ELK made each gap as wide as its own tracks needed. With the nodes held, ours may need one more.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from ...errors import warn
from ...geometry import Frame, Point, SpatialIndex, spanning
from ...model.checks import Graph
from ...model.drawing import Drawing
from ...model.graph import Node
from ...model.outline import box_of
from ...model.sharing import Sharing
from ...support.values import shown
from .settings import SPACINGS, Spacing

# From a line and from a node, for lines along the flow and across it.
DISTANCES: tuple[Spacing, ...] = ("line_spacing", "line_margin", "track_spacing", "track_margin")
_SLACK = 0.5


def warn_of_narrowed(
    wanted: Mapping[Spacing, float], given: Graph, flows: Sequence[str], drawing: Drawing
) -> Drawing:
    """`wanted` has some of the `DISTANCES`, and `flows` the direction of each edge's level."""
    routes, sharing, reach = drawing.routes, Sharing(drawing.routes), max(wanted.values())

    def least(
        nodes: Iterable[Node], paths: Iterable[Sequence[Point]]
    ) -> dict[Spacing, tuple[float, int]]:
        """For each distance that is not kept, its least value and an edge that has it."""
        lines = [
            (e, spanning(segment))
            for e, path in enumerate(paths)
            if routes[e].source != routes[e].target
            for segment in pairwise(path[1:-1])
        ]
        every = [*lines, *((None, box_of(node)) for node in nodes)]
        index = SpatialIndex(enumerate(box for _, box in every))
        found: dict[Spacing, tuple[float, int]] = {}
        for e, line in lines:
            axis = int(line.width > line.height)
            across = axis != Frame(flows[e]).transposed
            for f, box in (every[k] for k in index.touching(line.grown(reach))):
                from_line, from_node = DISTANCES[2:] if across else DISTANCES[:2]
                field = from_node if f is None else from_line
                abreast = min(line[3 - axis], box[3 - axis]) - max(line[1 - axis], box[1 - axis])
                gap = max(box[axis] - line[axis + 2], line[axis] - box[axis + 2])
                near = abreast > _SLACK and _SLACK < gap < wanted.get(field, 0) - _SLACK
                if near and (f is None or not sharing.may_share(e, f)):
                    found[field] = min(found.get(field, (gap, e)), (gap, e))
        return found

    ours = least(drawing.nodes.values(), (route.points for route in routes))
    elks = least(given.nodes.values(), (edge.waypoints for edge in given.edges)) if ours else {}
    for field, (gap, e) in ours.items():
        if field not in elks or gap < elks[field][0] - _SLACK:
            warn(
                f"the ELK option {SPACINGS[field][0]} asks for {wanted[field]:g}, but the edge "
                f"from {shown(routes[e].source)} to {shown(routes[e].target)} has {gap:.1f}"
            )
    return drawing
