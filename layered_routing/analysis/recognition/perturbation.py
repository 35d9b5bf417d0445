"""Phase two: order the endpoints around each clique so that edges nest and arcs overlap.

This is the paper's lemma "Perturbing Endpoints". In the *auxiliary poset*, u < v says that u both
starts and ends before v. Two chains, a and b, pin each left and each right endpoint to its clique.
The two orders of a realizer are then those of the left and of the right endpoints.
"""

from collections.abc import Sequence

from .realizer import NoRealizer, realizer
from .relations import EDGE, IN, NONE, OUT, Matrix, Obstruction, Span

_NOT_TWO_DIMENSIONAL = "the auxiliary poset is not two-dimensional: "
_ARCS_ONLY = bytes.maketrans(bytes([EDGE]), bytes([NONE]))
_COMPLEMENT = bytes.maketrans(bytes([NONE, IN]), bytes([OUT, NONE]))


def perturb(matrix: Matrix, spans: Sequence[Span]) -> list[tuple[int, int]]:
    """Intervals on the endpoints 0 to 2n − 1 that keep the `spans` and have the arcs. O(n²)."""
    count = len(spans)
    poset = auxiliary_poset(matrix, spans)
    try:
        lefts, rights = realizer(poset)
    except NoRealizer as failure:
        raise _obstruction(matrix, [v for v in failure.triangle if v < count]) from None
    first_a, last_b = count, len(poset) - 1
    if lefts[first_a] < lefts[last_b]:
        lefts, rights = rights, lefts

    # At each clique the intervals that start there open, and then those that end there close.
    endpoints = [(span.left, 0, lefts[v], v) for v, span in enumerate(spans)]
    endpoints += [(span.right, 1, rights[v], v) for v, span in enumerate(spans)]
    x = {(v, side): position for position, (_, side, _, v) in enumerate(sorted(endpoints))}
    return [(x[v, 0], x[v, 1]) for v in range(count)]


def auxiliary_poset(matrix: Matrix, spans: Sequence[Span]) -> Matrix:
    """The paper's D for k cliques: the vertices, then a₀ to aₖ, then b₀ to bₖ."""
    length = 2 + max(span.right for span in spans)
    unrelated = bytes(length)

    def above(count: int) -> bytes:
        return bytes([IN]) * count + bytes(length - count)

    def within_chain(i: int) -> bytes:
        return bytes([IN]) * i + bytes([NONE]) + bytes([OUT]) * (length - i - 1)

    lefts, rights = [span.left for span in spans], [span.right for span in spans]
    ended_before = [bytes([IN if right < i else NONE for right in rights]) for i in range(length)]
    starting_from = [bytes([OUT if left >= i else NONE for left in lefts]) for i in range(length)]
    ending_from = [row.translate(_COMPLEMENT) for row in ended_before]

    poset = []
    for row, (left, right) in zip(matrix, spans):
        vertices = _overlay(row.translate(_ARCS_ONLY), ended_before[left], starting_from[right + 1])
        poset.append(vertices + above(left + 1) + above(right + 1))
    poset += [starting_from[i] + within_chain(i) + unrelated for i in range(length)]
    poset += [ending_from[i] + unrelated + within_chain(i) for i in range(length)]
    return poset


def _overlay(*rows: bytes) -> bytes:
    """One row with the entries of all `rows`, no two of which have one in the same place."""
    return sum(map(int.from_bytes, rows)).to_bytes(len(rows[0]))


def _obstruction(matrix: Matrix, vertices: list[int]) -> Obstruction:
    if len(vertices) == 3:
        for turn in range(3):
            u, v, w = vertices[turn:] + vertices[:turn]
            if (matrix[u][v], matrix[v][w], matrix[u][w]) == (OUT, OUT, EDGE):
                return Obstruction(
                    _NOT_TWO_DIMENSIONAL + "it is not even transitive, as {0} → {1} → {2} has "
                    "{0} start and end before {2}, but an edge joins those two",
                    u,
                    v,
                    w,
                )
    sentence = "no order of the endpoints makes every edge a containment and every arc an overlap"
    place = "; the conflict shows at {all}" if vertices else ""
    return Obstruction(_NOT_TWO_DIMENSIONAL + sentence + place, *sorted(vertices))
