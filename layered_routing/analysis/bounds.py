"""What is known about the colours of a mixed graph before any search.

The *head* of a vertex is the most arcs on a path into it, and its *tail* the most on a path out of
it. With k colours, the vertex has a colour from head + 1 to k − tail, and the members of a clique
must all differ within these windows.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from ..support.bitsets import bits, mask_of
from ..tracks.bounds import schedule
from .graph import Adjacency, underlying
from .recognition.cliques import NotChordal, maximal_cliques
from .recognition.refinement import lex_bfs


@dataclass(frozen=True)
class Constraints:
    """A mixed graph as a solver wants it.

    The `cliques` cover all adjacent pairs, `arcs` are those that no longer path implies, and
    `chain` is a longest directed path.
    """

    cliques: Sequence[Sequence[int]]
    arcs: Sequence[tuple[int, int]]
    heads: Sequence[int]
    tails: Sequence[int]
    chain: Sequence[int]

    @classmethod
    def of(cls, graph: Adjacency) -> "Constraints":
        """From a `graph` whose vertices are in topological order."""
        heads, tails = [0] * len(graph), [0] * len(graph)
        for v, neighbours in enumerate(graph):
            heads[v] = max((heads[u] + 1 for u in neighbours.predecessors), default=0)
        arcs = []
        reach = [0] * len(graph)
        for u in reversed(range(len(graph))):
            for v in graph[u].successors:
                if not reach[u] >> v & 1:
                    arcs.append((u, v))
                    reach[u] |= reach[v] | 1 << v
                    tails[u] = max(tails[u], tails[v] + 1)
        chain = [tails.index(max(tails))]
        while successors := graph[chain[-1]].successors:
            chain.append(max(successors, key=tails.__getitem__))
        return cls(_clique_cover(graph), arcs, heads, tails, chain)

    def lower_bound(self) -> int:
        return max(schedule(clique, self.heads, self.tails) for clique in self.cliques)


def first_fit(graph: Adjacency, tails: Sequence[int]) -> list[int]:
    """A proper colouring: each vertex, longest tail first, takes the least colour that it can."""
    colors = [0] * len(graph)
    # Ties go by Lex-BFS, which is the best order for a chordal graph without arcs.
    for v in sorted(lex_bfs(underlying(graph)), key=lambda v: -tails[v]):
        floor = max((colors[u] for u in graph[v].predecessors), default=0)
        taken = {colors[u] for u in graph[v].all()}
        colors[v] = next(color for color in count(floor + 1) if color not in taken)
    return colors


def _clique_cover(graph: Adjacency) -> list[list[int]]:
    """Maximal cliques that hold every adjacent pair; in a chordal graph, all that there are."""
    try:
        return [clique.members for clique in maximal_cliques(underlying(graph))]
    except NotChordal:
        adjacent = [mask_of(neighbours.all()) for neighbours in graph]
    uncovered = adjacent.copy()
    cliques = []
    for start in sorted(range(len(graph)), key=lambda v: -adjacent[v].bit_count()):
        while uncovered[start]:
            clique, candidates = [start], adjacent[start]
            while candidates:
                clique.append(next(bits(candidates & uncovered[start] or candidates)))
                candidates &= adjacent[clique[-1]]
            members = mask_of(clique)
            for v in clique:
                uncovered[v] &= ~members
            cliques.append(clique)
    return cliques
