"""The curves at the corners of routes.

Every route is rounded along its own way, so a branch curves into its trunk in the direction that
it travels, like a railway switch. Routes that take the same turn get the same curve.
"""

from collections.abc import Hashable, Mapping, Sequence
from math import dist, inf

from ..geometry import NOISE, Point
from ..geometry.curves import HANDLE, toward
from ..model.style import CORNER_RADIUS

Reach = tuple[float, float]
"""How far a curve extends from its corner, backward and forward along the route."""

# A smaller curve cannot be seen, and rounding the coordinates would distort it.
_LEAST_RADIUS = 0.5
# The handles in the middle of an S-curve: too short to see, but they survive rounding to a tenth.
_JOG_HANDLE = 0.11


def usual_radius(width: float) -> float:
    """A thick line needs a wider curve to show which way it turns."""
    return max(CORNER_RADIUS, 2.5 * width)


def wanted_reaches(path: Sequence[Point], rooms: Sequence[Reach], radius: float) -> list[Reach]:
    """For each corner of a route, a quarter circle that fits the room on both sides of it.

    Two tiny circles would make a short jog wobble, so a jog becomes one long S-curve.

    >>> wanted_reaches([(0, 0), (0, 20), (4, 20), (4, 40)], [(20, 2), (2, 20)], 7)
    [(7, 2.0), (2.0, 7)]
    """
    found = []
    for before, corner, after, room in zip(path, path[1:], path[2:], rooms):
        size = min(radius, *room)
        turns = (before[0] == corner[0]) != (corner[0] == after[0])
        found.append((size, size) if turns and size >= _LEAST_RADIUS else (0.0, 0.0))
    for i, (a, b, c, d) in enumerate(zip(path, path[1:], path[2:], path[3:])):
        half, length = dist(b, c) / 2, min(radius, rooms[i][0], rooms[i + 1][1])
        is_clear = min(found[i][1], found[i + 1][0]) >= half - NOISE
        if is_clear and 2 * half <= length and _heading(a, b) == _heading(c, d):
            found[i : i + 2] = (length, half), (half, length)
    return found


def shared_reaches(
    paths: Sequence[Sequence[Point]], wanted: Mapping[int, Sequence[Reach]]
) -> dict[int, list[Reach]]:
    """The reaches of some routes, reduced so that all who take one turn follow one curve."""
    turns: dict[int, list[Hashable]] = {}
    least: dict[Hashable, float] = {}
    for k, reaches in wanted.items():
        path, turns[k] = paths[k], []
        for before, corner, after, reach in zip(path, path[1:], path[2:], reaches):
            arms = frozenset((_heading(corner, before), _heading(corner, after)))
            # A jog parts from the routes that go on along the track, and keeps its own shape.
            turn = corner, arms, min(reach) if reach[0] != reach[1] else None
            least[turn] = min(least.get(turn, inf), max(reach))
            turns[k].append(turn)
    return {
        k: [limited(reach, least[turn]) for reach, turn in zip(reaches, turns[k])]
        for k, reaches in wanted.items()
    }


def limited(reach: Reach, size: float) -> Reach:
    return min(reach[0], size), min(reach[1], size)


def bend(before: Point, corner: Point, after: Point, reach: Reach) -> tuple[Point, ...]:
    """The four points of the cubic curve at a corner. It starts and ends along the route."""
    back, ahead = reach
    first = toward(corner, before, back * HANDLE if back >= ahead else back - _JOG_HANDLE)
    second = toward(corner, after, ahead * HANDLE if ahead >= back else ahead - _JOG_HANDLE)
    return toward(corner, before, back), first, second, toward(corner, after, ahead)


def _heading(start: Point, goal: Point) -> tuple[bool, ...]:
    """Whether the way leads right, left, down and up."""
    (x, y), (u, v) = start, goal
    return u > x, u < x, v > y, v < y
