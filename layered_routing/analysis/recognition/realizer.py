"""Realizers of two-dimensional posets.

A *realizer* is a pair of linear orders in both of which u comes before v exactly if u < v. By the
theorem of Dushnik and Miller there is one if and only if the incomparable pairs can be oriented
transitively: one order follows that orientation, and the other follows its reverse.

A poset is a matrix here, which suits those of recognition: each is made for a clique of the graph.
"""

from collections.abc import Sequence
from itertools import compress
from operator import itemgetter, not_

from .refinement import lex_bfs

Poset = Sequence[bytes]  # ``poset[u][v]`` is one of these three:
INCOMPARABLE = 0
LESS = 1
GREATER = 2

_Pivot = tuple[bytes, bool]  # a row, and whether the elements comparable in it go first

_MARK_INCOMPARABLE = bytes(relation == INCOMPARABLE for relation in range(256))


class NoRealizer(Exception):
    """The attempt put the three elements of `triangle` each before the next, in a circle."""

    def __init__(self, triangle: tuple[int, int, int]) -> None:
        super().__init__(triangle)
        self.triangle = triangle


def realizer(poset: Poset) -> tuple[list[int], list[int]]:
    """The place of each element in each order of a realizer. O(n²).

    `poset` need not be transitive: if both orders come out linear, that proves that it was.
    """
    orientation = _orientation(poset)
    return _places(poset, orientation), _places(poset, orientation[::-1])


def _orientation(poset: Poset) -> list[int]:
    """An order of the elements that orients the incomparable pairs transitively, if any does.

    This is partition refinement with the elements as pivots. Each cell remembers which pivots it
    has yet to meet, so no pivot is compared with an element twice.
    """
    elements = list(range(len(poset)))
    # What Lex-BFS visits last is a source of some transitive orientation, in every module too.
    sources_first = lex_bfs([list(compress(elements, row)) for row in poset])[::-1]
    order = elements.copy()
    cells: list[tuple[int, list[int], list[_Pivot]]] = [(0, sources_first, [])]
    while cells:
        start, cell, pivots = cells.pop()
        if len(cell) == 1:
            order[start] = cell[0]
            continue
        first, second, unmet = _split(cell, pivots)
        # Transitivity leaves what is incomparable with a pivot on the side that is far from it.
        halves = [
            (start, first, unmet + [(poset[v], False) for v in second]),
            (start + len(first), second, unmet + [(poset[v], True) for v in first]),
        ]
        # With the smaller half on top, only O(log n) lists of pivots are alive at a time.
        cells += halves if len(first) > len(second) else reversed(halves)
    return order


def _split(cell: list[int], pivots: list[_Pivot]) -> tuple[list[int], list[int], list[_Pivot]]:
    """Halve `cell` by the first pivot that can, or else take off its first element.

    Returns the halves, and the pivots that they have not met.
    """
    marks_in = itemgetter(*cell)
    for met, (row, marked_first) in enumerate(pivots, 1):
        marks = marks_in(row)
        if 0 < marks.count(INCOMPARABLE) < len(cell):
            marked, rest = list(compress(cell, marks)), list(compress(cell, map(not_, marks)))
            if marked_first:
                return marked, rest, pivots[met:]
            return rest, marked, pivots[met:]
    return cell[:1], cell[1:], []


def _places(poset: Poset, orientation: list[int]) -> list[int]:
    """Order the elements by `poset`, and its incomparable pairs as they come in `orientation`."""
    places = [0] * len(poset)
    holder: dict[int, int] = {}
    passed = 0  # one byte for each element, so that a row is intersected with it in one step
    for element in orientation:
        row = poset[element]
        incomparable = int.from_bytes(row.translate(_MARK_INCOMPARABLE), "little")
        place = places[element] = row.count(GREATER) + (incomparable & passed).bit_count()
        passed |= 1 << 8 * element
        # A tournament is a linear order exactly if no two elements have equally many before them.
        if holder.setdefault(place, element) != element:
            raise NoRealizer(_triangle(poset, orientation, holder[place], element))
    return places


def _triangle(poset: Poset, orientation: list[int], u: int, v: int) -> tuple[int, int, int]:
    """A circle through `u` and `v`, which have equally many elements before them."""
    rank = {element: position for position, element in enumerate(orientation)}

    def before(x: int, y: int) -> bool:
        return poset[x][y] == LESS or (poset[x][y] == INCOMPARABLE and rank[x] < rank[y])

    if before(v, u):
        u, v = v, u
    return u, v, next(w for w in orientation if before(v, w) and before(w, u))
