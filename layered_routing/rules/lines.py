"""The rules of a route itself, and of the distance between two.

Lines that meet at right angles need no look: either they cross, or one of them ends there, and
then its next segment or its tip lies along the other.
"""

from collections.abc import Hashable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import islice
from math import inf

from ..geometry import Point
from ..model.style import NEAR
from .nets import Nets
from .problems import MISS, MOST_RIVALS, TOGETHER, Finding, Problem
from .scene import Scene, area_of
from .sweep import Area, Line, clumps, holds, point_at

# Lines that were meant to be `NEAR` apart may have been written with two decimals.
_NEARER = NEAR - 0.01


def misshapen(scene: Scene) -> Iterator[Finding]:
    """Routes that are missing, slanted, or end elsewhere than they should."""
    yield from (Problem.SLANTED.found((e,), (), at) for e, at in scene.slanted)
    nodes, ports = scene.nodes, _Ports(scene)
    for e in scene.shown:
        route, path = scene.routes[e], scene.paths[e]
        if len(path) < 2:
            yield Problem.NO_ROUTE.found((e,), (), path[0] if path else None)
            continue
        for name, port, (x, y) in (
            (route.source, route.source_port, path[0]),
            (route.target, route.target_port, path[-1]),
        ):
            box = (port is not None and ports[name].get(port)) or nodes.get(name)
            if box:
                meets = box[0] - MISS <= x <= box[2] + MISS and box[1] - MISS <= y <= box[3] + MISS
            else:
                meets = _on_border(area_of(scene.clusters[name]), (x, y))
            if not meets:
                yield Problem.MISSES_END.found((e,), (name,), (x, y))


class _Ports(dict[Hashable, dict[Hashable, Area]]):
    """The boxes of each owner's placed ports, made when first asked for."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene

    def __missing__(self, name: Hashable) -> dict[Hashable, Area]:
        owner = self._scene.drawing.nodes.get(name) or self._scene.clusters[name]
        placed = (port for port in owner.ports if port.x is not None)
        return self.setdefault(name, {port.id: area_of(port, owner.x, owner.y) for port in placed})


def _on_border(box: Area, point: Point) -> bool:
    return holds(box, (*point, *point), NEAR) and not holds(box, (*point, *point), -NEAR)


def crowded(scene: Scene) -> Iterator[Finding]:
    """Edges that may not share ink, but touch or seem to."""
    nets = scene.nets
    for axis in 0, 1:
        for clump in clumps(sorted(scene.lines[axis] + scene.tips[axis]), _NEARER):
            if len({nets.bundle[line[3]] for line in clump}) == 1:
                continue
            for a, b in _rivals(clump, nets, apart=True):
                yield _found(Problem.TOO_CLOSE, a, b, axis)
            for collinear in clumps(sorted(clump), 0):
                for a, b in _rivals(collinear, nets, apart=False):
                    yield _found(Problem.TOUCH, a, b, axis)


def _rivals(clump: Sequence[Line], nets: Nets, apart: bool) -> Iterator[tuple[Line, Line]]:
    """Lines that may not share ink, and that are `apart` but too close, or else on one line.

    Those still open are kept by bundle, so that a bus costs no more than a single line.
    """
    opened: dict[tuple[float, Hashable], list[tuple[float, Line]]] = {}
    least = TOGETHER if apart else -inf

    def beside(line: Line, closed: list[tuple[float, Hashable]]) -> Iterator[tuple[Line, Line]]:
        at, low, high, e, _ = line
        friends = (nets.bundle[e], *nets.ends[e])
        for (place, bundle), others in opened.items():
            while others and others[0][0] < low:
                heappop(others)
            if not others:
                closed.append((place, bundle))
            elif bundle not in friends and (not apart or 0 < abs(at - place) <= _NEARER):
                for end, other in others:
                    if min(end, high) - low > least and not nets.may_share(e, other[3]):
                        yield other, line

    for line in clump:
        if line[2] - line[1] > least:
            closed: list[tuple[float, Hashable]] = []
            yield from list(islice(beside(line, closed), MOST_RIVALS))
            for key in closed:
                del opened[key]
            heappush(opened.setdefault((line[0], nets.bundle[line[3]]), []), (line[2], line))


def _found(problem: Problem, a: Line, b: Line, axis: int) -> Finding:
    at = point_at((a[0] + b[0]) / 2, (b[1] + min(a[2], b[2])) / 2, axis)
    return problem.found((min(a[3], b[3]), max(a[3], b[3])), (), at)
