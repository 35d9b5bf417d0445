"""Checking the `via` points, to which the caller pins a route."""

from collections.abc import Sequence
from itertools import pairwise

from ..geometry import Box, Point, SpatialIndex, spanning
from ..model.checks import Graph
from ..model.outline import box_of

# Stored coordinates may have been rounded.
_MISS = 0.01


def missed_via(via: Sequence[Point], path: Sequence[Point]) -> list[Point]:
    """The points that a path does not pass, or not in their order."""
    missed, rest = [], list(path)
    for point in via:
        met = (spanning(ends).grown(_MISS).holds(Box(*point, *point)) for ends in pairwise(rest))
        k = next((k for k, on_it in enumerate(met) if on_it), None)
        if k is None:
            missed.append(point)
        else:
            rest[: k + 1] = [point]
    return missed


def covers_via(moved: Graph, given: Graph) -> bool:
    """Whether nodes have moved onto a point that was free."""
    spots = [Box(*point, *point) for edge in given.edges for point in edge.via]
    if not spots:
        return False
    now, before = (SpatialIndex(enumerate(map(box_of, g.nodes.values()))) for g in (moved, given))
    return any(now.touching(spot) and not before.touching(spot) for spot in spots)
