"""Positions across the flow, as variables under separation constraints ``a.x + gap <= b.x``.

The positions always satisfy the constraints. A new one is met by pushing its two variables apart,
and with them whatever they run into; Dijkstra's search over the slacks finds those, so a change
costs only what it moves. This is the incremental method for difference constraints of Ramalingam,
Song, Joskowicz and Miller, "Solving Systems of Difference Constraints Incrementally" (1999).
"""

from collections.abc import Callable, Iterable, Mapping
from heapq import heappop, heappush
from math import inf

from ..geometry import NOISE, clamp

LEFT, RIGHT = -1, 1
_SLACK = NOISE / 64
# A push that would move more variables than this is not worth its time.
_MOST_MOVED = 120
# Mostly one side can make way by moving so few, and the other need not be searched to its end.
_FEW_MOVED = 40


class Variable:
    """A position `x` between `low` and `high`. It started at `origin` and is drawn to `wish`."""

    __slots__ = ("high", "lefts", "low", "origin", "rights", "wish", "x")
    weight = 1.0
    """How much it minds being away from its wish."""

    def __init__(self, x: float) -> None:
        self.x = self.origin = self.wish = x
        self.low, self.high = -inf, inf
        self.lefts: list[tuple[Variable, float]] = []
        self.rights: list[tuple[Variable, float]] = []

    @property
    def shift(self) -> float:
        return self.x - self.origin

    @property
    def is_held(self) -> bool:
        return self.low == self.high

    def hold(self) -> None:
        self.low = self.high = self.x


Constraint = tuple[Variable, Variable, float]


def separate(a: Variable, b: Variable, gap: float) -> None:
    """Add a constraint that the positions satisfy already."""
    a.rights.append((b, gap))
    b.lefts.append((a, gap))


def release(a: Variable, b: Variable, gap: float) -> None:
    a.rights.remove((b, gap))
    b.lefts.remove((a, gap))


def isolate(variable: Variable) -> None:
    """Drop all the constraints on a variable."""
    for other, gap in variable.rights[:]:
        release(variable, other, gap)
    for other, gap in variable.lefts[:]:
        release(other, variable, gap)


def in_line(a: Variable, b: Variable, offset: float = 0) -> list[Constraint]:
    """The constraints for ``a.x + offset == b.x``."""
    return [(a, b, offset), (b, a, -offset)]


Acceptance = Callable[[Mapping[Variable, float]], bool]
"""Says whether some variables may go to these new positions."""


def require(
    constraints: Iterable[Constraint],
    most_moved: int = _MOST_MOVED,
    accept: Acceptance | None = None,
) -> bool:
    """Add all of the constraints if the variables can move to meet them; else change nothing."""
    added: list[Constraint] = []
    before: dict[Variable, float] = {}
    for a, b, gap in constraints:
        if a.x + gap - b.x > _SLACK:
            moves = _moves(a, b, a.x + gap - b.x, most_moved)
            if moves is None or (accept and not accept(moves)):
                for constraint in added:
                    release(*constraint)
                for variable, x in before.items():
                    variable.x = x
                return False
            for variable, x in moves.items():
                before.setdefault(variable, variable.x)
                variable.x = x
        separate(a, b, gap)
        added.append((a, b, gap))
    return True


Pushed = dict[Variable, float]
"""Variables, each with how far the push goes before it moves too."""


def _moves(a: Variable, b: Variable, missing: float, most: int) -> dict[Variable, float] | None:
    """New positions with `a` and `b` further apart by `missing`, as near the wishes as can be."""
    # Most often a pin can make the whole way alone.
    x, y = a.x - missing, b.x + missing
    left, right = a.weight == 1 and _is_free(a, x), b.weight == 1 and _is_free(b, y)
    if left and right:
        left = abs(x - a.wish) - abs(a.x - a.wish) <= abs(y - b.wish) - abs(b.x - b.wish)
    if left or right:
        return {a: x} if left else {b: y}
    for limit in (_FEW_MOVED, most):
        leftward, left_room = push(a, LEFT, missing, b, limit)
        if left_room < 0:
            return None
        rightward, right_room = push(b, RIGHT, missing, a, limit)
        if right_room < 0:
            return None
        if left_room + right_room >= missing - _SLACK:
            break
        if limit == most or max(len(leftward), len(rightward)) <= limit:
            return None
    # The share that would be best if all of them moved from the start.
    pull = total = 0.0
    for variable, slack in leftward.items():
        pull += variable.weight * (variable.x + slack - variable.wish)
        total += variable.weight
    for variable, slack in rightward.items():
        pull += variable.weight * (variable.x + missing - slack - variable.wish)
        total += variable.weight
    share = clamp(pull / total, max(missing - right_room, 0), left_room)
    rest = missing - share
    moves = {each: each.x - share + slack for each, slack in leftward.items() if slack < share}
    for variable, slack in rightward.items():
        if slack < rest:
            if variable in moves:
                return None
            moves[variable] = x = variable.x + rest - slack
            # A search that a bound cut short may have missed that the two sets run into each other.
            for other, gap in variable.rights:
                if other in leftward and x + gap > moves.get(other, inf) + _SLACK:
                    return None
    return moves


def is_satisfied(variable: Variable) -> bool:
    """Whether all the constraints on a variable hold."""
    x = variable.x
    left = max([variable.low, *(other.x + gap for other, gap in variable.lefts)])
    right = min([variable.high, *(other.x - gap for other, gap in variable.rights)])
    return left - NOISE <= x <= right + NOISE


def _is_free(variable: Variable, x: float) -> bool:
    """Whether a variable can go to x without pushing any other."""
    if not variable.low <= x <= variable.high:
        return False
    if x > variable.x:
        for other, gap in variable.rights:
            if x + gap > other.x:
                return False
    else:
        for other, gap in variable.lefts:
            if other.x + gap > x:
                return False
    return True


def push(
    start: Variable, way: int, distance: float, other: Variable, most: int
) -> tuple[Pushed, float]:
    """What moves with `start`, and how much of `distance` it can go; -1 if `other` would move."""
    pushed: Pushed = {}
    queue = [(0.0, 0, start)]
    serial, rightward = 0, way == RIGHT
    while queue:
        slack, _, first = heappop(queue)
        if first in pushed:
            continue
        if pushed and slack >= distance - _SLACK:
            return pushed, distance
        # Whatever touches moves at once, and needs no place in the queue.
        pushed[first], touching, further = slack, [first], []
        for variable in touching:
            x = variable.x
            room = slack + (variable.high - x if rightward else x - variable.low)
            if room < distance:
                distance = max(room, 0)
                if room <= slack:
                    return pushed, distance
            for neighbour, gap in variable.rights if rightward else variable.lefts:
                if neighbour not in pushed:
                    free = (neighbour.x - x if rightward else x - neighbour.x) - gap
                    if free <= _SLACK:
                        pushed[neighbour] = slack
                        touching.append(neighbour)
                    elif slack + free < distance:
                        further.append((slack + free, neighbour))
            if other in pushed:
                return pushed, -1
            if len(pushed) > most:
                return pushed, slack
        for later, neighbour in further:
            if neighbour not in pushed:
                serial += 1
                heappush(queue, (later, serial, neighbour))
    return pushed, distance
