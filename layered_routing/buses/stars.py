"""Choosing the buses that save the most ink.

A *star* is the part of a fan that no bus has taken yet. To cover the edges with stars is a set
cover problem, and we solve it greedily. A complete many-to-many group competes with the stars.
What a star saves depends only on its size and on the layers that it spans, never on where its
nodes lie, so like fans are drawn alike.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from ..model.checks import Graph
from ..model.outline import is_diamond
from .ends import SOURCE, TARGET, Bus, Fan, Layers, look, node_at, port_at

# Two branches leave by a node's flanks with fewer corners than a trunk has.
_LEAST_BRANCHES = 3
# A line across the flow is as much ink as one through so many layers.
_TRACK = 2
# A decision has three tips for its branches.
_TIPS = 3
# A smaller complete group is as clear with a line for each edge.
_LEAST_COMPLETE = 6


class _Candidate(NamedTuple):
    """The edges of a star at their `role`, or with no role, those of a complete group."""

    role: int | None
    edges: Sequence[int]
    urgent: bool = False


def choose(
    graph: Graph,
    fans: Mapping[Fan, Sequence[int]],
    layers: Layers | None,
    full: Container[tuple[Hashable, str]],
) -> Iterator[Bus]:
    """Buses with no edge in two, first on the sides that are `full`."""
    edges = graph.edges
    users = Counter((node_at(e, role), port_at(e, role)) for e in edges for role in (0, 1))
    # An edge that shares a port already must keep its other end to itself.
    taken = {
        k
        for k, edge in enumerate(edges)
        for role in (SOURCE, TARGET)
        if port_at(edge, role) is not None and users[node_at(edge, role), port_at(edge, role)] > 1
    }

    def span(e: int) -> int:
        ends = edges[e].source, edges[e].target
        a, b = (layers.get(end, 0) for end in ends) if layers else (0, 1)
        return abs(a - b)

    degree = Counter((node_at(edge, role), role) for edge in edges for role in (SOURCE, TARGET))

    def are_children(role: int, own: Sequence[int]) -> bool:
        return all(span(e) == degree[node_at(edges[e], 1 - role), 1 - role] == 1 for e in own)

    trees = {
        (fan.role, fan.look)
        for fan, own in fans.items()
        if len(own) >= _LEAST_BRANCHES and are_children(fan.role, own)
    }

    def is_in_tree(role: int, own: Sequence[int]) -> bool:
        """Where some parents have a trunk to their children, those with only two get one too."""
        return bool(own) and (role, look(edges[own[0]], role)) in trees and are_children(role, own)

    def saving(candidate: _Candidate) -> int:
        """In lines through a layer. Zero for a bus that would make the picture worse."""
        role, own = candidate.role, candidate.edges
        if role is None:
            return (len(own) - 1) * (_TRACK + 1) if taken.isdisjoint(own) else 0
        branches = len({node_at(edges[e], 1 - role) for e in own})
        if branches < (2 if candidate.urgent or is_in_tree(role, own) else _LEAST_BRANCHES):
            return 0
        hub, spans = graph.nodes[node_at(edges[own[0]], role)], [*map(span, own)]
        if branches <= _TIPS and role == SOURCE and is_diamond(hub):
            return 0
        return sum(spans) - max(spans) + _TRACK * (len(spans) - len(set(spans)))

    candidates = [
        _Candidate(fan.role, own, (fan.node, fan.side) in full)
        for fan, own in fans.items()
        if len(own) > 1
    ]
    candidates += _complete_groups(graph, fans, layers) if layers else ()
    # Savings only fall, so a candidate whose saving is still what it was is the best.
    queue = [(not c.urgent, -saving(c), c.role or 0, k) for k, c in enumerate(candidates)]
    heapify(queue)
    while queue:
        later, before, role, k = heappop(queue)
        candidate = candidates[k]
        if candidate.role is not None:
            candidate = candidate._replace(edges=[e for e in candidate.edges if e not in taken])
        if not (now := saving(candidate)):
            continue
        if now < -before:
            heappush(queue, (later, -now, role, k))
            continue
        taken.update(candidate.edges)
        for role in (SOURCE, TARGET) if candidate.role is None else (candidate.role,):
            at_node = defaultdict(list)
            for e in candidate.edges:
                at_node[node_at(edges[e], role)].append(e)
            yield from (Bus(role, own) for own in at_node.values())


def _complete_groups(
    graph: Graph, fans: Mapping[Fan, Sequence[int]], layers: Layers
) -> Iterator[_Candidate]:
    """Nodes of a layer whose fans lead to the same fans of the next, leaves aside."""
    fan_of = {(e, fan.role): fan for fan, own in fans.items() if len(own) > 1 for e in own}
    twins: dict[frozenset[Fan], list[list[int]]] = defaultdict(list)
    for fan, own in fans.items():
        reached = {
            other: e
            for e in own
            if (other := fan_of.get((e, 1 - fan.role)))
            # An edge of such a group has no branch of its own for a label.
            if abs(layers[other.node] - layers[fan.node]) == 1 and not graph.edges[e].label
        }
        if len(reached) > 1 and not is_diamond(graph.nodes[fan.node]):
            twins[frozenset(reached)].append([*reached.values()])
    for rows in twins.values():
        if len(rows) > 1 and len(rows) * len(rows[0]) >= _LEAST_COMPLETE:
            yield _Candidate(None, [e for row in rows for e in row])
