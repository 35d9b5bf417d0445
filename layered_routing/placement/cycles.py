"""Breaking cycles, so that the flow starts at the sources.

A depth-first search follows the edges in their written order, and those that lead back to a vertex
on its path are reversed. In a flowchart or a state machine, these are the edges that close a loop.
"""

from collections.abc import Iterable, Sequence

_NEW, _ON_PATH, _DONE = range(3)


def back_edges(count: int, edges: Sequence[tuple[int, int]], starts: Iterable[int]) -> set[int]:
    """The edges to reverse, by index. The search begins at `starts`, and then at the sources.

    >>> back_edges(3, [(2, 1), (1, 0), (0, 1)], ())
    {2}
    """
    leaving: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for e, (tail, head) in enumerate(edges):
        leaving[tail].append((e, head))
    entered = {head for _, head in edges}
    sources = [*starts, *(v for v in range(count) if v not in entered)]
    back, roots = _search(leaving, [*sources, *range(count)])
    # A cycle that no source reaches may itself lie downstream of one that was found later.
    late = [root for root in roots if root in entered]
    if len(late) > 1:
        back, _ = _search(leaving, [*sources, *reversed(late)])
    return back


def _search(leaving: list[list[tuple[int, int]]], starts: list[int]) -> tuple[set[int], list[int]]:
    """The back edges, and the roots of the search trees."""
    state, back, roots = [_NEW] * len(leaving), set(), []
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
                state[path.pop()[0]] = _DONE
    return back, roots
