"""Keeping the file's own route where a new one would break what the file states.

ELK made each gap as wide as its own tracks needed, and the root as large as its own routes. With
the nodes held, ours may need one more track, or find a way round the outside.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf
from typing import NamedTuple

from ...errors import warn
from ...geometry import NOISE, Frame, Point, SpatialIndex, corners, hull, spanning
from ...model.checks import Graph
from ...model.drawing import Drawing, EdgeRoute
from ...model.obstacles import inner_lines
from ...model.outline import box_of
from ...model.sharing import Sharing
from ...rules import findings
from ...support.values import shown
from .settings import DISTANCES, SPACINGS, Spacing

_SLACK = 0.5
# Each route that is put back may displace others. After this many rounds, all are put back.
_ROUNDS = 8


class Asked(NamedTuple):
    """For an edge: its level's direction and stated `DISTANCES`, and its label's corner."""

    direction: str
    distances: Mapping[Spacing, float]
    label: Point | None


class _Squeeze(NamedTuple):
    """An edge that lies too near to an `other`, or to a node."""

    gap: float
    edge: int
    other: int | None
    distance: Spacing


def keep_what_is_stated(
    given: Graph, asked: Sequence[Asked], usable: bool, drawing: Drawing
) -> Drawing:
    """With as many of the file's routes as that takes, if they are `usable`, or with a warning."""
    stays = all(box_of(drawing.nodes[name]) == box_of(node) for name, node in given.nodes.items())
    outside = {e for e, route in enumerate(drawing.routes) if stays and _is_outside(route)}
    if not (outside or any(_squeezes(drawing, asked))):
        return drawing
    theirs = _routes_in_file(given, asked, drawing)
    # What ELK itself could not keep is not asked of us.
    excused: dict[Spacing, float] = {}
    for squeeze in _squeezes(replace(_with_routes(drawing, theirs), nodes=given.nodes), asked):
        if squeeze.edge in theirs and (squeeze.other is None or squeeze.other in theirs):
            excused[squeeze.distance] = min(squeeze.gap, excused.get(squeeze.distance, inf))

    def breaches(own: Drawing) -> list[_Squeeze]:
        found = _squeezes(own, asked)
        return [each for each in found if each.gap < excused.get(each.distance, inf) - _SLACK]

    if theirs and usable and stays:
        strays = {e for e in outside if e in theirs and not _is_outside(theirs[e])}
        drawing = _put_back(drawing, theirs, strays, breaches)
    worst: dict[Spacing, _Squeeze] = {}
    for squeeze in sorted(breaches(drawing), key=lambda each: each.gap):
        worst.setdefault(squeeze.distance, squeeze)
    for gap, e, _, distance in worst.values():
        route = drawing.routes[e]
        warn(
            f"the ELK option {SPACINGS[distance][0]} asks for {asked[e].distances[distance]:g}, "
            f"but the edge from {shown(route.source)} to {shown(route.target)} has {gap:.1f}"
        )
    return drawing


def _put_back(
    drawing: Drawing,
    theirs: Mapping[int, EdgeRoute],
    culprits: set[int],
    breaches: Callable[[Drawing], list[_Squeeze]],
) -> Drawing:
    """With `theirs` for the `culprits` and all that they displace, unless that adds a flaw."""
    flaws, sharing = {flaw[:3] for flaw in findings(drawing)}, Sharing(drawing.routes)
    kept: set[int] = set()
    mixed, rounds = drawing, 0
    while True:
        new_flaws = [flaw for flaw in findings(mixed) if flaw[:3] not in flaws] if kept else []
        culprits.update(e for flaw in new_flaws for e in flaw.edges)
        for squeeze in breaches(mixed):
            culprits.update(e for e in (squeeze.edge, squeeze.other) if e is not None)
        more = {f for e in culprits for f in sharing.net(e) if f in theirs} - kept
        if not more:
            return drawing if new_flaws else mixed
        rounds += 1
        kept.update(more if rounds < _ROUNDS else theirs)
        mixed = _with_routes(drawing, {e: theirs[e] for e in kept})


def _is_outside(route: EdgeRoute) -> bool:
    """The root can grow to the right and downward, but starts at the origin."""
    box = hull([spanning(route.points), *map(box_of, route.labels)])
    return min(box.left, box.top) < -NOISE


def _routes_in_file(given: Graph, asked: Sequence[Asked], drawing: Drawing) -> dict[int, EdgeRoute]:
    """Those that are still attached to their nodes, and have right angles."""
    found = {}
    for e, (edge, route) in enumerate(zip(given.edges, drawing.routes)):
        slants = (min(abs(x - u), abs(y - v)) for (x, y), (u, v) in pairwise(edge.waypoints))
        if max(slants, default=inf) <= NOISE:
            label, corner = route.label, asked[e].label
            if label and corner:
                label = replace(label, x=corner[0], y=corner[1])
            found[e] = replace(route, points=_squared(edge.waypoints), label=label)
    return found


def _squared(points: Sequence[Point]) -> tuple[Point, ...]:
    """Without the rounding errors that would show as slants."""
    squared = [points[0]]
    for x, y in points[1:]:
        last_x, last_y = squared[-1]
        squared.append((last_x, y) if abs(x - last_x) < abs(y - last_y) else (x, last_y))
    return tuple(corners(squared))


def _with_routes(drawing: Drawing, routes: Mapping[int, EdgeRoute]) -> Drawing:
    """The tracks are counted anew. The bound was that of our own ends, so none is known now."""
    axis = 1 if Frame(drawing.direction).transposed else 0

    def tracks(own: Sequence[EdgeRoute]) -> int:
        return sum(line[0] == axis for line in set(inner_lines(*(route.points for route in own))))

    mixed = tuple(routes.get(e, route) for e, route in enumerate(drawing.routes))
    count = max(drawing.tracks + tracks(mixed) - tracks(drawing.routes), 0)
    return replace(drawing, routes=mixed, tracks=count, lower_bound=0)


def _squeezes(drawing: Drawing, asked: Sequence[Asked]) -> Iterator[_Squeeze]:
    lines = [
        (e, spanning(segment))
        for e, route in enumerate(drawing.routes)
        if route.source != route.target and asked[e].distances
        for segment in pairwise(route.points[1:-1])
    ]
    if not lines:
        return
    every = [*lines, *((None, box_of(node)) for node in drawing.nodes.values())]
    index, sharing = SpatialIndex(enumerate(box for _, box in every)), Sharing(drawing.routes)
    for e, line in lines:
        direction, wanted, _ = asked[e]
        axis = 1 if line.width > line.height else 0
        across = (axis == 1) != Frame(direction).transposed
        from_line, from_node = DISTANCES[2:] if across else DISTANCES[:2]
        for f, box in (every[k] for k in index.touching(line.grown(max(wanted.values())))):
            distance = from_node if f is None else from_line
            abreast = min(line[3 - axis], box[3 - axis]) - max(line[1 - axis], box[1 - axis])
            gap = max(box[axis] - line[axis + 2], line[axis] - box[axis + 2])
            near = abreast > _SLACK and _SLACK < gap < wanted.get(distance, 0) - _SLACK
            if near and (f is None or not sharing.may_share(e, f)):
                yield _Squeeze(gap, e, f, distance)
