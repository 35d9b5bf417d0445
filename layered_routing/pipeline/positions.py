"""Giving the nodes their positions: resume a previous drawing, or place, space, fit or keep."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

from ..errors import LayeredRoutingError
from ..geometry import Point
from ..model.checks import Graph
from ..model.drawing import Drawing
from ..model.outline import box_of
from ..model.problem import InLayers, Problem, Sketched, Unplaced
from ..model.settings import Settings
from ..support.values import shown
from .placed import Placed


def position_nodes(problem: Problem, settings: Settings, previous: Drawing | None) -> Placed:
    graph, start = problem.graph, problem.start
    if not graph.nodes:
        return Placed(graph, settings)
    if isinstance(start, Unplaced):
        if not previous:
            return _place(graph, start, settings)
        from .edits import place_again

        return place_again(graph, start, settings, previous, _place)
    if isinstance(start, InLayers):
        from ..placement.spacing import space

        graph, layering = space(graph, start, settings)
        return Placed(graph, settings, layering, previous)
    if isinstance(start, Sketched):
        centers = start.centers
    else:
        centers = {name: box_of(node).center for name, node in graph.nodes.items()}
    if previous and (resumed := _resume(graph, centers, settings, previous)):
        return resumed
    if isinstance(start, Sketched):
        return _fit(graph, start, settings)._replace(start=previous)
    return Placed(graph, settings, start=previous, given=tuple(centers.values()))


def _place(graph: Graph, start: Unplaced, settings: Settings) -> Placed:
    if start.fittings is not None:
        from .levels import place_levels

        return place_levels(graph, start.fittings, start.wishes, start.settle, settings)
    from ..placement import place

    graph, layering = place(graph, start.wishes, settings)
    if settings.most_width:
        layering = replace(layering, width=settings.most_width)
    if start.settle:
        graph = start.settle(graph, layering)
    return Placed(graph, replace(settings, keep_nodes=False), layering, in_order=layering.in_order)


def _fit(graph: Graph, start: Sketched, settings: Settings) -> Placed:
    from ..placement.fitting import fit

    for name in graph.nodes:
        if name not in start.centers:
            raise LayeredRoutingError(
                f"node {shown(name)} has no position, but node {shown(next(iter(start.centers)))} "
                "has one; give positions to all nodes or to none"
            )
    centers = tuple(start.centers.values())
    graph, keep_nodes = fit(graph, centers, start.flow, settings)
    return Placed(graph, replace(settings, keep_nodes=keep_nodes), given=centers)


def _resume(
    graph: Graph, centers: Mapping[Hashable, Point], settings: Settings, previous: Drawing
) -> Placed | None:
    from ..placement.resuming import resumed

    if not (found := resumed(graph, centers, previous, settings)):
        return None
    given = tuple(centers.values()) if len(centers) == len(graph.nodes) else ()
    held = replace(settings, keep_nodes=True, align=False)
    return Placed(found, held, start=previous, given=given)
