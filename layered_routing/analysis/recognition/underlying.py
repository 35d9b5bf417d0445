"""Is the underlying graph an interval graph? Answered with a proof either way.

By the theorem of Lekkerkerker and Boland, a graph that is not has a *chordless cycle* of four or
more vertices, or an *asteroidal triple*: three vertices of which every two are joined by a path
that avoids the neighbours of the third.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import accumulate

from ..graph import Adjacency, underlying
from .cliques import Clique, NotChordal, arrange, maximal_cliques
from .terms import Obstruction, Span

_NOT_INTERVAL = "the underlying graph is not an interval graph: "


def clique_spans(graph: Adjacency) -> list[Span]:
    """The span of each vertex in some consecutive arrangement of the maximal cliques."""
    adjacent = underlying(graph)
    try:
        cliques = maximal_cliques(adjacent)
    except NotChordal as failure:
        cycle = _chordless_cycle(adjacent, failure.vertex, *failure.neighbours)
        raise Obstruction(_NOT_INTERVAL + "the cycle {all} has no chord", *cycle) from None
    spans = arrange(cliques)
    if spans is None:
        raise Obstruction(
            _NOT_INTERVAL + "none of {0}, {1} and {2} can lie between the other two, as a path "
            "joins those two and avoids its neighbours (an asteroidal triple)",
            *_asteroidal_triple(adjacent, cliques),
        )
    return [spans[vertex] for vertex in range(len(graph))]


def _chordless_cycle(
    adjacent: Sequence[Sequence[int]], apex: int, start: int, goal: int
) -> list[int]:
    """`apex`, and a shortest path between two of its neighbours that avoids all the others."""
    avoided = {apex, *adjacent[apex]} - {goal}
    previous = {start: apex}
    queue = [start]
    for vertex in queue:
        for other in adjacent[vertex]:
            if other not in avoided and other not in previous:
                previous[other] = vertex
                queue.append(other)
    cycle = [goal]
    while cycle[-1] != apex:
        cycle.append(previous[cycle[-1]])
    return cycle


def _asteroidal_triple(adjacent: Sequence[Sequence[int]], cliques: Sequence[Clique]) -> list[int]:
    """An asteroidal triple of a chordal graph that has one. O((n + m) log n).

    Bisection finds the first clique that spoils the arrangement. Its first new vertex x belongs to
    a triple, and the cliques before it have an arrangement, in which the other two are y on the
    left and z on the right. So x needs a path to y that ends before z starts, and a path to z that
    starts after y ends; and y and z must be connected without the neighbours of x.
    """
    count = bisect_left(
        range(len(cliques)), True, key=lambda last: arrange(cliques[: last + 1]) is None
    )
    near_x = cliques[count].shared
    x = cliques[count].members[len(near_x)]
    spans = arrange(cliques[:count])
    assert spans is not None
    # The best paths from x: those that end as early as they can, and those that start as late.
    path_end = _bottlenecks(adjacent, near_x, {v: span.right for v, span in spans.items()})
    mirrored = _bottlenecks(adjacent, near_x, {v: -span.left for v, span in spans.items()})
    path_start = {v: -level for v, level in mirrored.items()}

    for component in _components(spans, without=set(near_x)):
        by_path_end = sorted(component, key=path_end.__getitem__)
        # For each prefix of that list, the vertex in it that ends first.
        first_to_end = list(accumulate(((spans[v].right, v) for v in by_path_end), min))
        for z in component:
            reachable = bisect_left(by_path_end, spans[z].left, key=path_end.__getitem__)
            if reachable:
                end, y = first_to_end[reachable - 1]
                if end < path_start[z]:
                    return sorted((x, y, z))
    raise AssertionError("a chordal graph with no arrangement has an asteroidal triple")


def _bottlenecks(
    adjacent: Sequence[Sequence[int]], sources: Sequence[int], weight: Mapping[int, int]
) -> dict[int, int]:
    """For each vertex with a `weight`, the least greatest weight on a path to it from `sources`."""
    heap = sorted((weight[source], source) for source in sources)
    level = {source: weight[source] for source in sources}
    while heap:
        reached, vertex = heappop(heap)
        for other in adjacent[vertex]:
            if other in weight and other not in level:
                level[other] = max(reached, weight[other])
                heappush(heap, (level[other], other))
    return level


def _components(spans: Mapping[int, Span], without: set[int]) -> Iterator[list[int]]:
    """The connected components of an interval graph `without` some of its vertices."""
    component: list[int] = []
    reach = -1
    for vertex in sorted(spans.keys() - without, key=lambda v: (spans[v], v)):
        if component and spans[vertex].left > reach:
            yield component
            component = []
        component.append(vertex)
        reach = max(reach, spans[vertex].right)
    yield component
