"""Breaking cycles, so that the flow starts at the sources and few edges run against it.

A depth-first search follows the edges in their written order, and those that lead back to a vertex
on its path are reversed. In a flowchart or a state machine, these are the edges that close a loop.
Where a strong component has several, `feedback` looks for fewer.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

_NEW, _ON_PATH, _DONE = range(3)


class _Search(NamedTuple):
    back: set[int]
    roots: list[int]
    order: list[int]
    """The vertices, in an order in which only the `back` edges lead to an earlier one."""


def back_edges(
    count: int,
    edges: Sequence[tuple[int, int]],
    starts: Iterable[int],
    weights: Sequence[int] = (),
) -> set[int]:
    """The edges to reverse, by index. The search begins at `starts`, and then at the sources.

    >>> back_edges(3, [(2, 1), (1, 0), (0, 1)], ())
    {2}
    >>> back_edges(3, [(2, 1), (1, 0), (0, 1)], (), weights=[1, 1, 5])
    {1}
    """
    leaving: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for e, (tail, head) in enumerate(edges):
        leaving[tail].append((e, head))
    entered = {head for _, head in edges}
    sources = [*starts, *(v for v in range(count) if v not in entered)]
    search = _search(leaving, [*sources, *range(count)])
    # A cycle that no source reaches may itself lie downstream of one that was found later.
    late = [root for root in search.roots if root in entered]
    if len(late) > 1:
        search = _search(leaving, [*sources, *reversed(late)])
    if not search.back:
        return search.back

    weights = weights or [1] * len(edges)
    back = search.back
    for order, inner, entries in _strong_components(edges, search.order):
        if sum(weights[e] for e in inner if e in back) > min(weights[e] for e in inner):
            from .feedback import better_order

            arcs = [(*edges[e], weights[e]) for e in inner]
            place = {v: k for k, v in enumerate(better_order(order, arcs, entries))}
            back.difference_update(inner)
            back.update(e for e in inner if place[edges[e][0]] > place[edges[e][1]])
    return back


def _search(leaving: list[list[tuple[int, int]]], starts: list[int]) -> _Search:
    state, back, roots, finished = [_NEW] * len(leaving), set(), [], []
    for root in starts:
        if state[root] != _NEW:
            continue
        roots.append(root)
        state[root], path = _ON_PATH, [(root, iter(leaving[root]))]
        while path:
            for e, head in path[-1][1]:
                if state[head] == _ON_PATH:
                    back.add(e)
                elif state[head] == _NEW:
                    state[head] = _ON_PATH
                    path.append((head, iter(leaving[head])))
                    break
            else:
                finished.append(path.pop()[0])
                state[finished[-1]] = _DONE
    return _Search(back, roots, finished[::-1])


def _strong_components(
    edges: Sequence[tuple[int, int]], order: list[int]
) -> Iterator[tuple[list[int], list[int], set[int]]]:
    """Those with a cycle, by Kosaraju's method, given the `order` of a search.

    Each comes as its vertices in that order, its edges, and the vertices at which the flow enters.
    """
    tails: list[list[int]] = [[] for _ in order]
    for tail, head in edges:
        tails[head].append(tail)
    first: dict[int, int] = {}
    members = defaultdict(list)
    for v in order:
        if v not in first:
            first[v], waiting = v, [v]
            while waiting:
                for tail in tails[waiting.pop()]:
                    if tail not in first:
                        first[tail] = v
                        waiting.append(tail)
        members[first[v]].append(v)
    inner, entries = defaultdict(list), defaultdict(set)
    for e, (tail, head) in enumerate(edges):
        if first[tail] == first[head]:
            inner[first[head]].append(e)
        else:
            entries[first[head]].add(head)
    for v, own in inner.items():
        yield members[v], own, entries[v] | {v}
