"""Is the underlying graph an interval graph? Answered with a proof either way.

By the theorem of Lekkerkerker and Boland, a graph that is not has a *chordless cycle* of four or
more vertices, or an *asteroidal triple*: three vertices of which every two are joined by a path
that avoids the neighbours of the third.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import combinations, compress

from .cliques import NotChordal, arrange, maximal_cliques
from .refinement import lex_bfs
from .relations import Matrix, Obstruction, Span

_NOT_INTERVAL = "the underlying graph is not an interval graph: "


def clique_spans(matrix: Matrix) -> list[Span]:
    """The span of each vertex in some consecutive arrangement of the maximal cliques. O(n²)."""
    order = lex_bfs(matrix)
    try:
        spans = arrange(maximal_cliques(matrix, order))
    except NotChordal as failure:
        cycle = _chordless_cycle(matrix, failure.vertex, *failure.neighbours)
        raise Obstruction(_NOT_INTERVAL + "the cycle {all} has no chord", *cycle) from None
    if spans is None:
        raise Obstruction(
            _NOT_INTERVAL + "none of {0}, {1} and {2} can lie between the other two, as a path "
            "joins those two and avoids its neighbours (an asteroidal triple)",
            *_asteroidal_triple(matrix, order),
        )
    return [spans[vertex] for vertex in range(len(matrix))]


def _chordless_cycle(matrix: Matrix, apex: int, start: int, goal: int) -> list[int]:
    """`apex`, and a shortest path between two of its neighbours that avoids all the others."""
    previous = {start: apex}
    queue = [start]
    for vertex in queue:
        for other in compress(range(len(matrix)), matrix[vertex]):
            allowed = other == goal or not (other == apex or matrix[apex][other])
            if allowed and other not in previous:
                previous[other] = vertex
                queue.append(other)
    cycle = [goal]
    while cycle[-1] != apex:
        cycle.append(previous[cycle[-1]])
    return cycle


def _asteroidal_triple(matrix: Matrix, order: Sequence[int]) -> list[int]:
    """An asteroidal triple of a chordal graph that has one. O(n² log n).

    The first vertex of the Lex-BFS `order` that spoils the arrangement belongs to a triple, and
    the arrangement of the vertices before it makes paths among them quick to find.
    """

    def arranged(count: int) -> dict[int, Span] | None:
        return arrange(maximal_cliques(matrix, order[:count]))

    count = bisect_left(range(len(order)), True, key=lambda last: arranged(last + 1) is None)
    x, spans = order[count], arranged(count) or {}
    spans = dict(sorted(spans.items(), key=lambda item: item[1]))
    avoiding_x = _components_avoiding(x, matrix, spans)
    reached = {}  # for each y, a mark on the vertices that x reaches without coming near y
    for y in avoiding_x:
        component = _components_avoiding(y, matrix, spans)
        entered = {component[vertex] for vertex in component if matrix[x][vertex]}
        reached[y] = bytes(component.get(vertex) in entered for vertex in range(len(matrix)))
    return next(
        sorted((x, y, z))
        for y, z in combinations(avoiding_x, 2)
        if avoiding_x[y] == avoiding_x[z] and reached[y][z] and reached[z][y]
    )


def _components_avoiding(centre: int, matrix: Matrix, spans: Mapping[int, Span]) -> dict[int, int]:
    """Number the components left without `centre` and its neighbours. `spans` must be sorted."""
    component = {}
    count, reach = 0, -1
    for vertex, (left, right) in spans.items():
        if vertex != centre and not matrix[centre][vertex]:
            count += left > reach
            reach = max(reach, right)
            component[vertex] = count
    return component
