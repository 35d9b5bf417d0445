"""Giving the nodes their positions: resume a previous drawing, or place, space, fit or keep."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..errors import LayeredRoutingError
from ..geometry import Point
from ..layered import Routed
from ..model.checks import Graph
from ..model.drawing import Drawing
from ..model.layering import Layering
from ..model.outline import box_of
from ..model.problem import InLayers, Problem, Sketched, Unplaced
from ..model.settings import Settings
from ..support.values import shown


class Placed(NamedTuple):
    """The input of the routing stage. Its `settings` say whether it may still move the nodes."""

    graph: Graph
    settings: Settings
    layering: Layering | None = None
    start: Drawing | Routed | None = None
    """Where the first routes come from, if not from the layers."""
    given: tuple[Point, ...] = ()
    """The centres that the input gave, in the order of the nodes."""


def position_nodes(problem: Problem, settings: Settings, previous: Drawing | None) -> Placed:
    graph, start = problem.graph, problem.start
    if not graph.nodes:
        return Placed(graph, settings)
    if isinstance(start, Unplaced):
        return _place(graph, start, settings, previous)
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


def _place(graph: Graph, start: Unplaced, settings: Settings, previous: Drawing | None) -> Placed:
    if start.fittings is not None:
        from .levels import place_levels

        routed = place_levels(graph, start.fittings, start.wishes, start.settle, settings)
        placed = Placed(routed.graph, replace(settings, keep_nodes=True), start=routed)
    else:
        from ..placement import place

        graph, layering = place(graph, start.wishes, settings)
        if start.settle:
            graph = start.settle(graph, layering)
        placed = Placed(graph, replace(settings, keep_nodes=False), layering)
    if start.wishes.lanes or start.wishes.stages:
        return placed  # the old positions may lie in other bands
    if previous and (resumed := _resume(placed.graph, {}, settings, previous)):
        return resumed
    return placed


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
