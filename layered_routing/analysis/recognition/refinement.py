"""Ordered partition refinement, and the lexicographic breadth-first search built on it.

A *pivot* marks some items, and splits each cell into those and the rest. That costs only as much
as there are marked items, however large the cells are.

After Habib, McConnell, Paul and Viennot, "Lex-BFS and partition refinement" (2000).
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass


@dataclass(eq=False, slots=True)
class Cell:
    """Items that will fill `size` positions from `start`, in an order not yet decided."""

    start: int
    size: int
    candidates: Iterator[int]  # its items, and those that have since moved to other cells


class Partition:
    """The items 0 to `count` − 1 in a row of cells, which is one cell at first."""

    def __init__(self, count: int) -> None:
        whole = Cell(0, count, iter(range(count)))
        self.cell_of = [whole] * count
        self._starting_at = [whole] * count

    def by_cell(self, items: Iterable[int]) -> dict[Cell, list[int]]:
        groups = defaultdict(list)
        cell_of = self.cell_of
        for item in items:
            groups[cell_of[item]].append(item)
        return groups

    def split(self, cell: Cell, marked: list[int], *, to_front: bool) -> None:
        """Move the `marked` items of `cell` to a new cell before or behind it. O(len(marked))."""
        if len(marked) == cell.size:
            return
        new = Cell(cell.start, len(marked), iter(marked))
        cell.size -= new.size
        if to_front:
            cell.start += new.size
        else:
            new.start += cell.size
        self._starting_at[cell.start] = cell
        self._starting_at[new.start] = new
        for item in marked:
            self.cell_of[item] = new

    def settle(self, position: int) -> int:
        """Give `position` to the first item of the cell that starts there. O(1), amortised."""
        cell = self._starting_at[position]
        item = next(cell.candidates)
        while self.cell_of[item] is not cell:
            item = next(cell.candidates)
        self.split(cell, [item], to_front=True)
        return item


def lex_bfs(adjacent: Sequence[Sequence[int]]) -> list[int]:
    """The vertices in the order of a lexicographic breadth-first search. O(n + m).

    Ties go by the order of the lists in `adjacent`.
    """
    partition = Partition(len(adjacent))
    waiting = [True] * len(adjacent)
    order = []
    for position in range(len(adjacent)):
        vertex = partition.settle(position)
        order.append(vertex)
        waiting[vertex] = False
        marked = [other for other in adjacent[vertex] if waiting[other]]
        for cell, items in partition.by_cell(marked).items():
            partition.split(cell, items, to_front=True)
    return order
