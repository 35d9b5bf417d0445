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
from .breaches import MISS, MOST_RIVALS, TOGETHER, Breach, Finding
from .parts import Parts, area_of
from .sweep import PLACE, Area, SweptLine, clumps, holds, point_at

# Lines that were meant to be `NEAR` apart may have been written with two decimals.
_NEARER = NEAR - 0.01
# The white that must show between two wide strokes.
_SEAM = 0.99


def misshapen(parts: Parts) -> Iterator[Finding]:
    """Routes that are missing, slanted, or end elsewhere than they should."""
    yield from (Breach.SLANTED.found((e,), (), at) for e, at in parts.slanted)
    nodes, ports = parts.nodes, _PortBoxes(parts)
    for e in parts.shown:
        route, path = parts.routes[e], parts.paths[e]
        if len(path) < 2:
            yield Breach.NO_ROUTE.found((e,), (), path[0] if path else None)
            continue
        for name, port, (x, y) in (
            (route.source, route.source_port, path[0]),
            (route.target, route.target_port, path[-1]),
        ):
            box = (port is not None and ports[name].get(port)) or nodes.get(name)
            if box:
                meets = box[0] - MISS <= x <= box[2] + MISS and box[1] - MISS <= y <= box[3] + MISS
            else:
                meets = _on_border(area_of(parts.owners[name]), (x, y))
            if not meets:
                yield Breach.MISSES_END.found((e,), (name,), (x, y))


class _PortBoxes(dict[Hashable, dict[Hashable, Area]]):
    """The boxes of each owner's placed ports, made when first asked for."""

    def __init__(self, parts: Parts) -> None:
        self._parts = parts

    def __missing__(self, name: Hashable) -> dict[Hashable, Area]:
        owner = self._parts.owners[name]
        placed = (port for port in owner.ports if port.x is not None)
        return self.setdefault(name, {port.id: area_of(port, owner.x, owner.y) for port in placed})


def _on_border(box: Area, point: Point) -> bool:
    return holds(box, (*point, *point), NEAR) and not holds(box, (*point, *point), -NEAR)


def crowded(parts: Parts) -> Iterator[Finding]:
    """Edges that may not share ink, but touch or seem to."""
    ink, reach = parts.ink, max(_NEARER, parts.widest + _SEAM)
    for axis in 0, 1:
        for clump in clumps(sorted(parts.lines[axis] + parts.tips[axis], key=PLACE), reach):
            if len({ink.bundle[line[3]] for line in clump}) == 1:
                continue
            for a, b in _rivals(clump, parts, reach):
                yield _found(Breach.TOO_CLOSE, a, b, axis)
            for collinear in clumps(sorted(clump), 0):
                for a, b in _rivals(collinear, parts, 0):
                    yield _found(Breach.TOUCH, a, b, axis)


def gaps(parts: Parts) -> Iterator[Finding]:
    """Edges that turn on one track with less than `NEAR` between their corners."""
    for axis, lines in enumerate(parts.lines):
        last = None
        for line in sorted(lines):
            at, low, high, e, _ = line
            if last and last[0] == at and 0 < low - last[2] < _NEARER:
                f, start, end = last[3], point_at(at, last[2], axis), point_at(at, low, axis)
                both_turn = start in parts.paths[f][1:-1] and end in parts.paths[e][1:-1]
                if both_turn and not parts.ink.may_share(e, f):
                    yield Breach.GAP.found((min(e, f), max(e, f)), (), end)
            if not last or last[0] != at or high > last[2]:
                last = line


def _rivals(
    clump: Sequence[SweptLine], parts: Parts, reach: float
) -> Iterator[tuple[SweptLine, SweptLine]]:
    """Lines that may not share ink, and are too close within `reach`, or with none on one line.

    Those still open are kept by bundle, so that a bus costs no more than a single line.
    """
    opened: dict[tuple[float, Hashable], list[tuple[float, SweptLine]]] = {}
    ink, routes, least = parts.ink, parts.routes, TOGETHER if reach else -inf

    def beside(
        line: SweptLine, closed: list[tuple[float, Hashable]]
    ) -> Iterator[tuple[SweptLine, SweptLine]]:
        at, low, high, e, _ = line
        friends = (ink.bundle[e], *ink.ends[e])
        for (place, bundle), others in opened.items():
            while others and others[0][0] < low:
                heappop(others)
            if not others:
                closed.append((place, bundle))
            elif bundle not in friends and (not reach or 0 < abs(at - place) <= reach):
                for end, other in others:
                    f = other[3]
                    near = max(_NEARER, (routes[e].width + routes[f].width) / 2 + _SEAM)
                    close = abs(at - place) <= near and min(end, high) - low > least
                    if close and not ink.may_share(e, f):
                        yield other, line

    for line in clump:
        if line[2] - line[1] > least:
            closed: list[tuple[float, Hashable]] = []
            yield from list(islice(beside(line, closed), MOST_RIVALS))
            for key in closed:
                del opened[key]
            heappush(opened.setdefault((line[0], ink.bundle[line[3]]), []), (line[2], line))


def _found(problem: Breach, a: SweptLine, b: SweptLine, axis: int) -> Finding:
    at = point_at((a[0] + b[0]) / 2, (b[1] + min(a[2], b[2])) / 2, axis)
    return problem.found((min(a[3], b[3]), max(a[3], b[3])), (), at)
