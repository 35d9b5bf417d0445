"""Maximal cliques, and a consecutive arrangement of them.

A graph is an interval graph if and only if its maximal cliques can be ordered so that those of
each vertex are consecutive. Such a graph is chordal, so it has at most n maximal cliques, and one
lexicographic breadth-first search finds them all.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

from .refinement import Cell, Pivot, refine
from .relations import Matrix, Span


@dataclass(frozen=True)
class Clique:
    """A node of a clique tree. `shared` are the members that it has in common with its parent."""

    members: list[int]
    parent: int | None
    shared: list[int]


class NotChordal(Exception):
    """The search reached `vertex` after two of its neighbours that are not adjacent."""

    def __init__(self, vertex: int, neighbours: tuple[int, int]) -> None:
        super().__init__(vertex, neighbours)
        self.vertex = vertex
        self.neighbours = neighbours


def maximal_cliques(matrix: Matrix, order: Sequence[int]) -> list[Clique]:
    """The maximal cliques among `order`, a prefix of a Lex-BFS, as that search finds them."""
    cliques: list[Clique] = []
    home: dict[int, int] = {}  # for each vertex visited, the first clique that holds it
    for vertex in order:
        row = matrix[vertex]
        earlier = [other for other in home if row[other]]
        parent = None
        if earlier:
            latest = earlier[-1]
            for other in earlier[:-1]:
                if not matrix[latest][other]:
                    raise NotChordal(vertex, (other, latest))
            parent = home[latest]
        if parent is not None and len(earlier) == len(cliques[parent].members):
            cliques[parent].members.append(vertex)
            home[vertex] = parent
        else:
            home[vertex] = len(cliques)
            cliques.append(Clique([*earlier, vertex], parent, earlier))
    return cliques


def arrange(cliques: Sequence[Clique]) -> dict[int, Span] | None:
    """The span of each vertex in a consecutive arrangement, or None if there is no such thing.

    The clique that Lex-BFS finds last can always stand at an end. From then on, a vertex with
    cliques in two cells pulls them toward each other.
    """
    rows: dict[int, bytearray] = {}  # for each vertex, a mark on each of its cliques
    for number, clique in enumerate(cliques):
        for vertex in clique.members:
            if vertex not in rows:
                rows[vertex] = bytearray(len(cliques))
            rows[vertex][number] = True
    unused = {vertex: bytes(row) for vertex, row in rows.items()}

    def pivots_between(first: Cell, second: Cell) -> tuple[list[Pivot], list[Pivot]]:
        # The cliques of a vertex form a subtree, so it is in both halves only if a tree link is.
        torn = []
        for half, other in (first, set(second)), (second, set(first)):
            for number in half:
                if cliques[number].parent in other:
                    torn += [unused.pop(v) for v in cliques[number].shared if v in unused]
        return [(row, False) for row in torn], [(row, True) for row in torn]

    order = refine(list(reversed(range(len(cliques)))), pivots_between)
    place = {number: position for position, number in enumerate(order)}
    spans = {}
    for vertex, row in rows.items():
        places = [place[number] for number in compress(range(len(cliques)), row)]
        spans[vertex] = Span(min(places), max(places))
        if spans[vertex].width != len(places):
            return None
    return spans
