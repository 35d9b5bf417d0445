"""Directional interval graphs.

A mixed graph is a *directional interval graph* if its vertices can be given intervals so that an
edge means containment, an arc u → v means that u overlaps v from the left, and the rest are apart.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic

from ...errors import LayeredRoutingError
from ...support.memory import collector_paused
from ...support.values import shown
from .. import documents
from ..frozen import FrozenDict
from ..graph import (
    Adjacency,
    DirectedCycle,
    MixedGraph,
    V,
    components,
    induced,
    named,
    topological_order,
)
from ..intersection import count_intersections
from ..picture import intervals_svg
from .perturbation import perturb
from .rotation import rotate
from .terms import Obstruction
from .underlying import clique_spans


@dataclass(frozen=True)
class Recognition(Generic[V]):
    """The answer of `recognize`: true with `intervals`, or false with a `reason`.

    `witnesses` are the vertices that the reason is about:

    - If the arcs form a directed cycle, that cycle.
    - If the underlying graph is no interval graph, a chordless cycle or an asteroidal triple.
    - If no order of the maximal cliques fits the arcs, two arcs in conflict, or one relation and
      the neighbours that contradict it.
    - If the auxiliary poset is not two-dimensional, a path u → v → w with an edge from u to w.
      Failing that, up to three vertices whose endpoints found no order, which alone prove nothing.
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


@collector_paused()
def recognize(graph: MixedGraph[V]) -> Recognition[V]:
    """Decide whether `graph` is a directional interval graph, in O((n + m) log n) time.

    That includes the witnesses of a no, and the memory is O(n + m). A yes has intervals on the
    endpoints 0 to 2n − 1, each used once.

    >>> dict(recognize(MixedGraph("abc", edges=[("b", "c")], arcs=[("a", "b")])).intervals)
    {'a': (0, 2), 'b': (1, 5), 'c': (3, 4)}
    >>> recognize(MixedGraph("abc", arcs=[("a", "b"), ("b", "c"), ("c", "a")])).reason
    "the arcs form a directed cycle: 'a' → 'b' → 'c' → 'a'"
    """
    intervals: dict[int, tuple[int, int]] = {}
    for component in components(graph):
        try:
            found = represent(induced(graph, component))
        except Obstruction as obstruction:
            return _refusal(graph, obstruction, component)
        offset = 2 * len(intervals)
        for vertex, (left, right) in zip(component, found):
            intervals[vertex] = offset + left, offset + right
    by_vertex = {vertex: intervals[position] for position, vertex in enumerate(graph.vertices)}
    return Recognition(graph, FrozenDict(by_vertex))


def underlying_intervals(graph: MixedGraph[V]) -> dict[V, tuple[int, int]]:
    """Intervals that represent the underlying graph, whatever the arcs say. O((n + m) log n)."""
    intervals = {}
    offset = 0
    for component in components(graph):
        vertices = [graph.vertices[position] for position in component]
        try:
            spans = clique_spans(induced(graph, component))
        except Obstruction as obstruction:
            raise LayeredRoutingError(_explained(obstruction, vertices)[0]) from None
        for vertex, (left, right) in zip(vertices, spans):
            intervals[vertex] = offset + 2 * left, offset + 2 * right + 1
        offset += 2 * (max(right for _, right in spans) + 1)
    return intervals


def represent(graph: Adjacency) -> list[tuple[int, int]]:
    """Both phases, on a connected `graph`."""
    if len(graph) == 1:
        return [(0, 1)]
    intervals = perturb(graph, rotate(graph, clique_spans(graph)))
    assert _represents(intervals, graph), "linear orders of the endpoints are a representation"
    return intervals


def _refusal(
    graph: MixedGraph[V], obstruction: Obstruction, component: Sequence[int]
) -> Recognition[V]:
    """A no. If the arcs form a cycle anywhere, that is the plainest reason."""
    try:
        topological_order(graph)
    except DirectedCycle as error:
        return Recognition(graph, reason=str(error), witnesses=error.cycle)
    reason, witnesses = _explained(obstruction, [graph.vertices[v] for v in component])
    return Recognition(graph, reason=reason, witnesses=witnesses)


def _explained(obstruction: Obstruction, vertices: Sequence[V]) -> tuple[str, tuple[V, ...]]:
    witnesses = [vertices[v] for v in obstruction.vertices]
    reason = obstruction.sentence.format(*map(shown, witnesses), all=named(witnesses))
    return reason, tuple(dict.fromkeys(witnesses))


def _represents(intervals: Sequence[tuple[int, int]], graph: Adjacency) -> bool:
    """Whether every edge and arc is right, and no other pair intersects. O(n log n + m)."""
    lefts, rights = zip(*intervals)
    adjacent = 0
    for (left, right), (edges, successors, _) in zip(intervals, graph):
        later = [v for v in edges if left < lefts[v]]
        if not all(rights[v] < right for v in later):
            return False
        if not all(left < lefts[v] < right < rights[v] for v in successors):
            return False
        adjacent += len(later) + len(successors)
    return count_intersections(intervals) == adjacent
