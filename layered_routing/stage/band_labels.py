"""Moving labels off the borders of lanes and stages, where the drawing could not open for them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ..geometry import Box, hull
from ..labels import LabelPlacer
from ..model.checks import Graph
from ..model.drawing import LABEL_KINDS, Drawing, EdgeRoute
from ..model.obstacles import Obstacles
from ..model.outline import box_of
from ..model.settings import Settings
from ..rules import findings_around


def with_labels_off_borders(drawing: Drawing, given: Graph, settings: Settings) -> Drawing:
    """`given` is what it was drawn from. A label stays if it has no other place as good."""
    borders = list(_borders(drawing))
    cut = [
        (e, kind)
        for e, route in enumerate(drawing.routes)
        for kind in LABEL_KINDS
        if (label := getattr(route, kind)) and _is_cut(box_of(label), borders)
    ]
    if not cut:
        return drawing
    # The edges of a bus have ports that only their routes know.
    edges = [
        replace(edge, source_port=route.source_port, target_port=route.target_port)
        for edge, route in zip(given.edges, drawing.routes)
    ]
    graph = Graph(drawing.nodes, edges, drawing.clusters, given.hierarchy)
    obstacles, routes = Obstacles(graph, dict(enumerate(drawing.routes))), list(drawing.routes)
    for border in borders:
        obstacles.keep_clear(border)
    pool = hull(band.body for band in drawing.lanes or drawing.stages)
    placer = LabelPlacer(obstacles, settings, pool)
    for e, kind in cut:
        before = len(findings_around(obstacles, drawing.direction, [e]))
        obstacles.put_label(e, kind, None)
        placer.place_all([(e, kind)])
        box = obstacles.labels(e)[kind]
        is_clear = pool.holds(box) and not _is_cut(box, borders)
        if is_clear and len(findings_around(obstacles, drawing.direction, [e])) <= before:
            routes[e] = _with_label_at(routes[e], kind, box)
            obstacles.commit()
        else:
            obstacles.undo()
    return replace(drawing, routes=tuple(routes))


def _borders(drawing: Drawing) -> Iterator[Box]:
    """The lines between neighbouring bands."""
    for bands in (drawing.lanes, drawing.stages):
        for first, second in pairwise(band.box for band in bands):
            common = Box(*map(max, first[:2], second[:2]), *map(min, first[2:], second[2:]))
            yield common.grown(0.01)


def _is_cut(label: Box, borders: Sequence[Box]) -> bool:
    return any(label.meets(border) for border in borders)


def _with_label_at(route: EdgeRoute, kind: str, box: Box) -> EdgeRoute:
    return replace(route, **{kind: replace(getattr(route, kind), x=box.left, y=box.top)})
