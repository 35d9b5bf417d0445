"""Phase two: order the endpoints around each clique so that edges nest and arcs overlap.

This is the paper's lemma "Perturbing Endpoints". In the *auxiliary poset*, u < v says that u both
starts and ends before v. Two chains, a and b, pin each left and each right endpoint to its clique.
The two orders of a realizer are then those of the left and of the right endpoints.
"""

from collections.abc import Sequence

from .realizer import NoRealizer, realizer
from .relations import EDGE, IN, NONE, OUT, Matrix, Obstruction, Span

_NOT_TWO_DIMENSIONAL = "the auxiliary poset is not two-dimensional: "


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

    poset = []
    for row, (left, right) in zip(matrix, spans):
        vertices = bytes(
            IN if end < left else OUT if right < start else NONE if relation == EDGE else relation
            for relation, (start, end) in zip(row, spans)
        )
        poset.append(vertices + above(left + 1) + above(right + 1))
    for i in range(length):
        vertices = bytes(OUT if i <= left else NONE for left, _ in spans)
        poset.append(vertices + within_chain(i) + unrelated)
    for i in range(length):
        vertices = bytes(OUT if i <= right else NONE for _, right in spans)
        poset.append(vertices + unrelated + within_chain(i))
    return poset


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
    return Obstruction(
        _NOT_TWO_DIMENSIONAL + "no order of the endpoints makes every edge a containment and "
        "every arc an overlap; the conflict shows at {all}",
        *sorted(vertices),
    )
