"""The paper's proof that the greedy colouring is optimal (Theorem 1): a clique of that size."""

from collections.abc import Iterable
from dataclasses import dataclass

from .intervals import directional, sweep
from .spans import Events, events


@dataclass(frozen=True)
class Staircase:
    """Why a colouring is optimal. `steps` and `clique` are indices into the intervals.

    `steps` is a chain of arcs. `clique` has one interval of each colour, in order of colour; any
    two of them intersect or are joined by a chain of arcs, so they can never share a colour.
    """

    colors: tuple[int, ...]
    steps: tuple[int, ...]
    clique: tuple[int, ...]


def staircase(intervals: Iterable[tuple[float, float]]) -> Staircase:
    """The greedy colouring with the clique of Theorem 1, in O(n log n).

    >>> staircase([(0, 4), (3, 7), (6, 9), (1, 2)]).clique
    (0, 1, 2)
    """
    spans = directional(intervals)
    return climb(events(spans), len(spans))


def climb(ends: Events, count: int) -> Staircase:
    """Walk down from an interval of the top colour, collecting one interval of each colour."""
    color = sweep(ends, count)
    left: dict[int, int] = {}
    right: dict[int, int] = {}
    holders: list[list[int]] = [[] for _ in range(max(color, default=0))]
    for position, (v, opens) in enumerate(ends):
        if opens:
            left[v] = position
            holders[color[v] - 1].append(v)
        else:
            right[v] = position
    steps = [holders[-1][0]] if holders else []
    clique = steps.copy()
    for row in reversed(holders[:-1]):
        # Greedy passed this colour over, so its holder here contains the step or is the next step.
        step = steps[-1]
        v = next(u for u in row if right[u] > left[step])
        clique.append(v)
        if right[v] < right[step]:
            steps.append(v)
    return Staircase(tuple(color), tuple(reversed(steps)), tuple(reversed(clique)))
