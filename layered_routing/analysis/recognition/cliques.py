"""Maximal cliques, and a consecutive arrangement of them.

A graph is an interval graph if and only if its maximal cliques can be ordered so that those of
each vertex are consecutive. Such a graph is chordal, so it has at most n maximal cliques, with
at most n + m members in all, and one lexicographic breadth-first search finds them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter

from .refinement import Partition, lex_bfs
from .terms import Span


@dataclass(frozen=True, slots=True)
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


def maximal_cliques(adjacent: Sequence[Sequence[int]]) -> list[Clique]:
    """The maximal cliques, in the order in which a Lex-BFS completes them. O(n + m)."""
    cliques: list[Clique] = []
    member_sets: list[set[int]] = []
    home = [0] * len(adjacent)  # for each vertex visited, the first clique that holds it
    visited_neighbours: list[list[int]] = [[] for _ in adjacent]
    for vertex in lex_bfs(adjacent):
        earlier = visited_neighbours[vertex].copy()
        for other in adjacent[vertex]:
            visited_neighbours[other].append(vertex)
        parent = None
        if earlier:
            # The home of the latest holds all that were adjacent to it when it was visited.
            latest = earlier[-1]
            parent = home[latest]
            if not member_sets[parent].issuperset(earlier):
                stranger = next(other for other in earlier if other not in member_sets[parent])
                raise NotChordal(vertex, (stranger, latest))
        if parent is not None and len(earlier) == len(member_sets[parent]):
            home[vertex] = parent
            cliques[parent].members.append(vertex)
            member_sets[parent].add(vertex)
        else:
            home[vertex] = len(cliques)
            cliques.append(Clique([*earlier, vertex], parent, earlier))
            member_sets.append({*earlier, vertex})
    return cliques


def arrange(cliques: Sequence[Clique]) -> dict[int, Span] | None:
    """The span of each vertex in a consecutive arrangement, or None if there is none. O(n + m).

    Of the cliques that are still free to be ordered, the one that Lex-BFS found last can stand at
    an end. From then on, a vertex with cliques in two cells pulls them toward each other.
    """
    # Numbered backward, so that the first clique of a cell is the one found last.
    last = len(cliques) - 1
    cliques_of = defaultdict(list)
    tree = _CliqueTree(len(cliques))
    for number, clique in enumerate(reversed(cliques)):
        for vertex in clique.members:
            cliques_of[vertex].append(number)
        if clique.parent is not None:
            tree.link(number, last - clique.parent, clique.shared)

    partition = Partition(len(cliques))
    unused = dict(cliques_of)
    for position in range(len(cliques)):
        pivots = list(tree.cut_around([partition.settle(position)], partition))
        while pivots:
            groups = partition.by_cell(unused.pop(pivots.pop(), ()))
            leftmost = min(groups, key=attrgetter("start"), default=None)
            for cell, marked in groups.items():
                if len(marked) < cell.size:
                    partition.split(cell, marked, to_front=cell is not leftmost)
                    pivots += tree.cut_around(marked, partition)

    place = [cell.start for cell in partition.cell_of]
    spans = {}
    for vertex, numbers in cliques_of.items():
        places = [place[number] for number in numbers]
        spans[vertex] = Span(min(places), max(places))
        if spans[vertex].width != len(places):
            return None
    return spans


class _CliqueTree:
    """The cliques of a vertex form a subtree, so they lie in two cells only if a link does."""

    def __init__(self, count: int) -> None:
        self._links: list[dict[int, list[int]]] = [{} for _ in range(count)]

    def link(self, one: int, other: int, shared: list[int]) -> None:
        self._links[one][other] = self._links[other][one] = shared

    def cut_around(self, moved: list[int], partition: Partition) -> Iterator[int]:
        """Remove the links that leave the cell of the `moved` cliques, and give their vertices.

        A link is removed only once, and fewer links stay than cliques were moved.
        """
        cell_of = partition.cell_of
        for clique in moved:
            kept = {}
            for other, shared in self._links[clique].items():
                if cell_of[other] is cell_of[clique]:
                    kept[other] = shared
                else:
                    del self._links[other][clique]
                    yield from shared
            self._links[clique] = kept
