"""Ordered partition refinement, the engine of both phases.

A *pivot* is a row of a matrix. It splits a cell of the partition into the items that it marks and
the rest. Each cell remembers which pivots it has yet to meet, so no pivot is compared with an item
twice, which is what keeps recognition quadratic.

After Habib, McConnell, Paul and Viennot, "Lex-BFS and partition refinement" (2000).
"""

from collections.abc import Callable, Sequence
from itertools import compress, islice
from operator import itemgetter, not_

from .relations import Matrix

Cell = list[int]
Pivot = tuple[bytes, bool]  # a row, and whether the items that it marks go first


def lex_bfs(matrix: Matrix) -> list[int]:
    """The vertices in the order of a lexicographic breadth-first search. O(n²)."""
    order: list[int] = []
    pivots: list[Pivot] = []  # the rows of the visited vertices
    # Each cell comes with the number of pivots that it has met, and the next cell is on top.
    cells = [(list(range(len(matrix))), 0)] if matrix else []
    while cells:
        cell, met = cells.pop()
        if len(cell) > 1:
            first, second, met = _split(cell, pivots, met)
            cells += [(second, met), (first, met)]
        else:
            order.append(cell[0])
            pivots.append((matrix[cell[0]], True))
    return order


def refine(
    items: Cell, pivots_between: Callable[[Cell, Cell], tuple[list[Pivot], list[Pivot]]]
) -> list[int]:
    """Split `items` until every cell is a single item, and return them in the order reached.

    When a cell falls into two, `pivots_between` names the new pivots for each half. A cell that no
    pivot splits is free to be ordered on its own, and the member that is earliest in `items` leads.
    """
    order = list(items)
    cells: list[tuple[int, Cell, list[Pivot]]] = [(0, items, [])] if items else []
    while cells:
        start, cell, pivots = cells.pop()
        if len(cell) == 1:
            order[start] = cell[0]
            continue
        first, second, met = _split(cell, pivots, 0)
        for_first, for_second = pivots_between(first, second)
        halves = [
            (start, first, pivots[met:] + for_first),
            (start + len(first), second, pivots[met:] + for_second),
        ]
        # With the smaller half on top, only O(log n) lists of pivots are alive at a time.
        cells += halves if len(first) > len(second) else reversed(halves)
    return order


def _split(cell: Cell, pivots: Sequence[Pivot], met: int) -> tuple[Cell, Cell, int]:
    """Halve `cell` by the next pivot that can, or else take off its first item.

    Starts after the `met` pivots that the cell has met, and returns how many those are now.
    """
    marks_in, size = itemgetter(*cell), len(cell)
    for row, marked_first in islice(pivots, met, None):
        met += 1
        marks = marks_in(row)
        if 0 < marks.count(0) < size:
            marked, rest = list(compress(cell, marks)), list(compress(cell, map(not_, marks)))
            return (marked, rest, met) if marked_first else (rest, marked, met)
    return cell[:1], cell[1:], met
