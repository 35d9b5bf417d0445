"""Directional interval graphs.

A mixed graph is a *directional interval graph* if its vertices can be given intervals so that an
edge means containment, an arc u → v means that u overlaps v from the left, and the rest are apart.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic

from ...errors import LayeredRoutingError
from ...support.values import shown
from .. import documents
from ..frozen import FrozenDict
from ..graph import (
    DirectedCycle,
    MixedGraph,
    Neighbours,
    V,
    components,
    named,
    neighbours_of,
    topological_order,
)
from ..intersection import count_intersections
from ..picture import intervals_svg
from .perturbation import perturb
from .relations import EDGE, IN, NONE, OUT, Matrix, Obstruction, related
from .rotation import rotate
from .underlying import clique_spans

# The auxiliary poset of a connected component takes up to 9n² bytes, which is 900 MB here.
MAX_COMPONENT = 10_000


@dataclass(frozen=True)
class Recognition(Generic[V]):
    """The answer of `recognize`: true with `intervals`, or false with a `reason`.

    `witnesses` are the vertices that the reason is about:

    - If the arcs form a directed cycle, that cycle.
    - If the underlying graph is no interval graph, a chordless cycle or an asteroidal triple.
    - If no order of the maximal cliques fits the arcs, two arcs in conflict, or one relation and
      the neighbours that contradict it.
    - If the auxiliary poset is not two-dimensional, a path u → v → w with an edge from u to w.
      Failing that, up to three vertices at which the realizer failed, which alone prove nothing.
    """

    graph: MixedGraph[V] = field(repr=False)
    intervals: Mapping[V, tuple[int, int]] | None = None
    reason: str | None = None
    witnesses: tuple[V, ...] = ()

    def __bool__(self) -> bool:
        return self.intervals is not None

    def to_dict(self) -> dict[str, Any]:
        """The answer and its graph as JSON data. O(n + m).

        >>> recognize(MixedGraph("a")).to_dict()["intervals"]
        [{'vertex': 'a', 'left': 0, 'right': 1}]
        """
        if self.intervals is None:
            witnesses = [documents.encode(vertex) for vertex in self.witnesses]
            answer = {"reason": self.reason, "witnesses": witnesses}
        else:
            answer = {"intervals": documents.interval_records(self.intervals)}
        return documents.about(
            self.graph.to_dict(), "recognition", directional=bool(self), **answer
        )

    def to_svg(self, *, staircase: bool = False) -> str:
        """The intervals, one row for each of the fewest colours; see `intervals_svg`. O(n log n).

        >>> recognize(MixedGraph("ab", arcs=[("a", "b")])).to_svg(staircase=True)[:4]
        '<svg'
        """
        if self.intervals is None:
            raise LayeredRoutingError(f"there are no intervals to draw: {self.reason}")
        return intervals_svg(self.intervals, staircase=staircase)


def recognize(graph: MixedGraph[V]) -> Recognition[V]:
    """Decide whether `graph` is a directional interval graph, in O(n²) time and space.

    A yes has intervals on the endpoints 0 to 2n − 1, each used once.

    >>> dict(recognize(MixedGraph("abc", edges=[("b", "c")], arcs=[("a", "b")])).intervals)
    {'a': (0, 2), 'b': (1, 5), 'c': (3, 4)}
    >>> recognize(MixedGraph("abc", arcs=[("a", "b"), ("b", "c"), ("c", "a")])).reason
    "the arcs form a directed cycle: 'a' → 'b' → 'c' → 'a'"
    """
    try:
        topological_order(graph)
    except DirectedCycle as error:
        return Recognition(graph, reason=str(error), witnesses=error.cycle)

    intervals: dict[int, tuple[int, int]] = {}
    for component in components(graph):
        try:
            found = represent(neighbours_of(graph), component)
        except Obstruction as obstruction:
            reason, witnesses = _explained(obstruction, [graph.vertices[v] for v in component])
            return Recognition(graph, reason=reason, witnesses=witnesses)
        offset = 2 * len(intervals)
        for vertex, (left, right) in zip(component, found):
            intervals[vertex] = offset + left, offset + right
    by_vertex = {vertex: intervals[position] for position, vertex in enumerate(graph.vertices)}
    return Recognition(graph, FrozenDict(by_vertex))


def underlying_intervals(graph: MixedGraph[V]) -> dict[V, tuple[int, int]]:
    """Intervals that represent the underlying graph, whatever the arcs say. O(n²)."""
    intervals = {}
    offset = 0
    for component in components(graph):
        vertices = [graph.vertices[position] for position in component]
        try:
            spans = clique_spans(relation_matrix(neighbours_of(graph), component))
        except Obstruction as obstruction:
            raise LayeredRoutingError(_explained(obstruction, vertices)[0]) from None
        for vertex, (left, right) in zip(vertices, spans):
            intervals[vertex] = offset + 2 * left, offset + 2 * right + 1
        offset += 2 * (max(right for _, right in spans) + 1)
    return intervals


def represent(neighbours: Sequence[Neighbours], component: Sequence[int]) -> list[tuple[int, int]]:
    """Both phases, on a connected `component` that has no directed cycle."""
    if len(component) == 1:
        return [(0, 1)]
    matrix = relation_matrix(neighbours, component)
    intervals = perturb(matrix, rotate(matrix, clique_spans(matrix)))
    assert _represents(intervals, matrix), "a realizer of the auxiliary poset is a representation"
    return intervals


def relation_matrix(neighbours: Sequence[Neighbours], component: Sequence[int]) -> Matrix:
    """The relations within `component`, whose vertices are numbered anew from 0."""
    if len(component) > MAX_COMPONENT:
        raise LayeredRoutingError(
            f"the graph has a connected component of {len(component):,} vertices; "
            f"the limit is {MAX_COMPONENT:,}"
        )
    number = {vertex: position for position, vertex in enumerate(component)}
    matrix = []
    for vertex in component:
        row = bytearray(len(component))
        for relation, others in zip((EDGE, OUT, IN), neighbours[vertex]):
            for other in others:
                row[number[other]] = relation
        matrix.append(bytes(row))
    return matrix


def _explained(obstruction: Obstruction, vertices: Sequence[V]) -> tuple[str, tuple[V, ...]]:
    witnesses = [vertices[v] for v in obstruction.vertices]
    reason = obstruction.sentence.format(*map(shown, witnesses), all=named(witnesses))
    return reason, tuple(dict.fromkeys(witnesses))


def _represents(intervals: Sequence[tuple[int, int]], matrix: Matrix) -> bool:
    """Whether every edge and arc is right, and no other pair intersects."""
    for (left, right), row in zip(intervals, matrix):
        nested = (intervals[v] for v in related(row, EDGE))
        ahead = (intervals[v] for v in related(row, OUT))
        if not all((left < start) != (right < end) for start, end in nested):
            return False
        if not all(left < start < right < end for start, end in ahead):
            return False
    adjacent = sum(len(row) - row.count(NONE) for row in matrix) // 2
    return count_intersections(intervals) == adjacent
