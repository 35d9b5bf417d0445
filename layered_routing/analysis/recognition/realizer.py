"""Realizers of two-dimensional posets.

A *realizer* is a pair of linear orders in both of which u comes before v exactly if u < v. By the
theorem of Dushnik and Miller there is one if and only if the incomparable pairs can be oriented
transitively: one order follows that orientation, and the other follows its reverse.
"""

from .refinement import Cell, Pivot, lex_bfs, refine
from .relations import IN, NONE, OUT, Matrix

_MARK_INCOMPARABLE = bytes(relation == NONE for relation in range(256))


class NoRealizer(Exception):
    """The attempt put the three elements of `triangle` each before the next, in a circle."""

    def __init__(self, triangle: tuple[int, int, int]) -> None:
        super().__init__(triangle)
        self.triangle = triangle


def realizer(poset: Matrix) -> tuple[list[int], list[int]]:
    """The place of each element in each order of a realizer. O(n²).

    `poset` need not be transitive: if both orders come out linear, that proves that it was.
    """
    # Transitivity leaves what is incomparable with a pivot on the side that is far from the pivot.
    before = [(row, True) for row in poset]
    after = [(row, False) for row in poset]

    def pivots_between(first: Cell, second: Cell) -> tuple[list[Pivot], list[Pivot]]:
        return [after[v] for v in second], [before[v] for v in first]

    # What Lex-BFS visits last is a source of some transitive orientation, in every module too.
    orientation = refine(lex_bfs(poset)[::-1], pivots_between)
    return _places(poset, orientation), _places(poset, orientation[::-1])


def _places(poset: Matrix, orientation: list[int]) -> list[int]:
    """Order the elements by `poset`, and its incomparable pairs as they come in `orientation`."""
    places = [0] * len(poset)
    holder: dict[int, int] = {}
    passed = 0  # one byte for each element, so that a row is intersected with it in one step
    for element in orientation:
        row = poset[element]
        incomparable = int.from_bytes(row.translate(_MARK_INCOMPARABLE), "little")
        place = places[element] = row.count(IN) + (incomparable & passed).bit_count()
        passed |= 1 << 8 * element
        # A tournament is a linear order exactly if no two elements have equally many before them.
        if holder.setdefault(place, element) != element:
            raise NoRealizer(_triangle(poset, orientation, holder[place], element))
    return places


def _triangle(poset: Matrix, orientation: list[int], u: int, v: int) -> tuple[int, int, int]:
    """A circle through `u` and `v`, which have equally many elements before them."""
    rank = {element: position for position, element in enumerate(orientation)}

    def before(x: int, y: int) -> bool:
        return poset[x][y] == OUT or (poset[x][y] == NONE and rank[x] < rank[y])

    if before(v, u):
        u, v = v, u
    return u, v, next(w for w in orientation if before(v, w) and before(w, u))
