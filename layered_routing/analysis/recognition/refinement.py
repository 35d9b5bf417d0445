"""Ordered partition refinement, the engine of both phases.

A *pivot* is a row of a matrix. It splits a cell of the partition into the items that it marks and
the rest. Each cell remembers which pivots it has yet to meet, so no pivot is compared with an item
twice, which is what keeps recognition quadratic.

After Habib, McConnell, Paul and Viennot, "Lex-BFS and partition refinement" (2000).
"""

from collections.abc import Callable

from .relations import Matrix

Cell = list[int]
Pivot = tuple[bytes, bool]  # a row, and whether the items that it marks go first


def lex_bfs(matrix: Matrix) -> list[int]:
    """The vertices in the order of a lexicographic breadth-first search. O(n²)."""
    order: list[int] = []
    # Each cell comes with the number of visited vertices that it has met; the next cell is on top.
    cells = [(list(range(len(matrix))), 0)] if matrix else []
    while cells:
        cell, met = cells.pop()
        while len(cell) > 1 and met < len(order):
            parts = _split(cell, (matrix[order[met]], True))
            met += 1
            if parts:
                cell, later = parts
                cells.append((later, met))
        order.append(cell[0])
        if len(cell) > 1:
            cells.append((cell[1:], met))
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
        parts = None
        while pivots and not parts:
            parts = _split(cell, pivots.pop())
        first, second = parts or (cell[:1], cell[1:])
        for_first, for_second = pivots_between(first, second)
        halves = [
            (start, first, pivots + for_first),
            (start + len(first), second, pivots + for_second),
        ]
        # With the smaller half on top, only O(log n) lists of pivots are alive at a time.
        cells += halves if len(first) > len(second) else reversed(halves)
    return order


def _split(cell: Cell, pivot: Pivot) -> tuple[Cell, Cell] | None:
    row, marked_first = pivot
    marked = [item for item in cell if row[item]]
    if not 0 < len(marked) < len(cell):
        return None
    rest = [item for item in cell if not row[item]]
    return (marked, rest) if marked_first else (rest, marked)
