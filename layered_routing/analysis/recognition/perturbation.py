"""Phase two: order the endpoints around each clique so that edges nest and arcs overlap.

This is the paper's lemma "Perturbing Endpoints", without its poset of quadratic size. *Twins* are
vertices with the same span. Of two that start in one clique and are not twins, their edge or arc
says which starts first, and likewise for the right ends. So only twins need the *auxiliary poset*,
in which u < v says that u both starts and ends before v. Its two chains, a and b, pin the left and
the right endpoints between those of the other vertices. docs/analysis.md has the proof.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ..graph import Adjacency
from .realizer import GREATER, INCOMPARABLE, LESS, NoRealizer, Poset, realizer
from .terms import Obstruction, Span

_NOT_TWO_DIMENSIONAL = "the auxiliary poset is not two-dimensional: "


def perturb(graph: Adjacency, spans: Sequence[Span]) -> list[tuple[int, int]]:
    """Intervals on the endpoints 0 to 2n − 1 that keep the `spans` and have the arcs. O(n + m).

    The spans must fit the edges and arcs, as those from `rotate` do.
    """
    first_cliques, last_cliques = [span.left for span in spans], [span.right for span in spans]
    lefts = _Ends(graph, first_cliques, last_cliques)
    rights = _Ends(graph, last_cliques, first_cliques)
    classes = defaultdict(list)
    for vertex, span in enumerate(spans):
        classes[span].append(vertex)
    for twins in classes.values():
        if len(twins) > 1:
            _rank_twins(graph, twins, lefts, rights)

    # At each clique the intervals that start there open, and then those that end there close.
    opening, closing = Counter(first_cliques), Counter(last_cliques)
    first_left, first_right = [], []
    taken = 0
    for clique in range(len(opening)):
        first_left.append(taken)
        first_right.append(taken + opening[clique])
        taken += opening[clique] + closing[clique]
    return list(zip(lefts.positions(first_left), rights.positions(first_right)))


class _Ends:
    """The order of all left ends, or of all right ends.

    The end of vertex v lies at ``clique[v]``, and its other end at ``far_clique[v]``. Before it at
    that clique come the ends of ``count[v]`` vertices that are not its twins, and of ``rank[v]``
    that are.
    """

    def __init__(self, graph: Adjacency, clique: list[int], far_clique: list[int]) -> None:
        self.graph = graph
        self.clique = clique
        self.far_clique = far_clique
        self.count = [len(self._forced_before(v)) for v in range(len(graph))]
        self.rank = [0] * len(graph)

    def positions(self, first: Sequence[int]) -> list[int]:
        """Where each end lies, if those at clique c follow each other from ``first[c]``."""
        found = [
            first[c] + count + rank for c, count, rank in zip(self.clique, self.count, self.rank)
        ]
        # A tournament is a linear order exactly if no two elements have equally many before them.
        holder: dict[int, int] = {}
        for vertex, position in enumerate(found):
            if holder.setdefault(position, vertex) != vertex:
                raise _obstruction(self.graph, self._triangle(holder[position], vertex))
        return found

    def _forced_before(self, v: int) -> list[int]:
        """The vertices, other than its twins, whose ends come before that of `v` at its clique.

        An arc keeps the order of the far ends, and an edge reverses it.
        """
        clique, far_clique = self.clique, self.far_clique
        here, far = clique[v], far_clique[v]
        edges, _, predecessors = self.graph[v]
        tails = [u for u in predecessors if clique[u] == here and far_clique[u] < far]
        return tails + [u for u in edges if clique[u] == here and far_clique[u] > far]

    def _before(self, v: int) -> set[int]:
        span = self.clique[v], self.far_clique[v]
        twins = (u for u in self.graph[v].all() if (self.clique[u], self.far_clique[u]) == span)
        return {*self._forced_before(v), *(u for u in twins if self.rank[u] < self.rank[v])}

    def _triangle(self, u: int, v: int) -> list[int]:
        """A circle through `u` and `v`, which have equally many ends before theirs."""
        if v in self._before(u):
            u, v = v, u
        return [u, v, min(self._before(u) - self._before(v))]


def _rank_twins(graph: Adjacency, twins: list[int], lefts: _Ends, rights: _Ends) -> None:
    """Order the ends of k `twins` among themselves, in O(k²) and one look at their arcs."""
    poset = auxiliary_poset(graph, twins, _gaps(twins, lefts), _gaps(twins, rights))
    try:
        left_order, right_order = realizer(poset)
    except NoRealizer as failure:
        suspects = [twins[element] for element in failure.triangle if element < len(twins)]
        raise _obstruction(graph, suspects or twins[:3]) from None
    first_a, last_b = len(twins), len(poset) - 1
    if left_order[first_a] < left_order[last_b]:
        left_order, right_order = right_order, left_order
    for ends, order in (lefts, left_order), (rights, right_order):
        for rank, element in enumerate(sorted(range(len(twins)), key=order.__getitem__)):
            ends.rank[twins[element]] = rank


def _gaps(twins: list[int], ends: _Ends) -> list[int]:
    """Number the gaps between other vertices' ends that `twins` use, and say which each has."""
    counts = [ends.count[v] for v in twins]
    number = {count: gap for gap, count in enumerate(sorted(set(counts)))}
    return [number[count] for count in counts]


def auxiliary_poset(
    graph: Adjacency, twins: list[int], left_gaps: list[int], right_gaps: list[int]
) -> Poset:
    """The paper's D, with gaps in place of cliques: the `twins`, then chain a, then chain b.

    Element i of a chain lies just before gap i, and one more lies behind the last gap.
    """
    element = {vertex: position for position, vertex in enumerate(twins)}
    first_a = len(twins)
    first_b = first_a + max(left_gaps) + 2
    size = first_b + max(right_gaps) + 2

    rows = [bytearray([INCOMPARABLE]) * size for _ in range(size)]

    def put_below(u: int, greater: Iterable[int]) -> None:
        row = rows[u]
        for v in greater:
            row[v] = LESS
            rows[v][u] = GREATER

    for u, vertex in enumerate(twins):
        put_below(u, [element[v] for v in graph[vertex].successors if v in element])
    for start, stop, gaps in (first_a, first_b, left_gaps), (first_b, size, right_gaps):
        for i in range(stop - start):
            put_below(start + i, range(start + i + 1, stop))
            put_below(start + i, [v for v, gap in enumerate(gaps) if gap >= i])
    return [bytes(row) for row in rows]


def _obstruction(graph: Adjacency, suspects: list[int]) -> Obstruction:
    """The best reason that can be found around `suspects`, of which there are at most three."""
    for suspect in suspects:
        path = next(_intransitive_paths(graph, suspect), None)
        if path:
            return Obstruction(
                _NOT_TWO_DIMENSIONAL + "it is not even transitive, as {0} → {1} → {2} has "
                "{0} start and end before {2}, but an edge joins those two",
                *path,
            )
    return Obstruction(
        _NOT_TWO_DIMENSIONAL + "no order of the endpoints makes every edge a containment and "
        "every arc an overlap; the conflict shows at {all}",
        *sorted(suspects),
    )


def _intransitive_paths(graph: Adjacency, vertex: int) -> Iterator[tuple[int, int, int]]:
    """The paths u → v → w through `vertex` that have an edge from u to w. O(n + m)."""
    edges, successors, predecessors = graph[vertex]
    peers, heads = set(edges), set(successors)
    for v in successors:
        yield from ((vertex, v, w) for w in graph[v].successors if w in peers)
    for u in predecessors:
        yield from ((u, vertex, w) for w in graph[u].edges if w in heads)
    for v in predecessors:
        yield from ((u, v, vertex) for u in graph[v].predecessors if u in peers)
