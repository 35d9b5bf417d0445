"""Choosing the buses that save the most ink.

A *star* is the part of a fan that no bus has taken yet. To cover the edges with stars is a set
cover problem, and we solve it greedily. A complete many-to-many group competes with the stars.
What a star saves depends only on its size and on the layers that it spans, never on where its
nodes lie, so like fans are drawn alike.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from ..model.anchors import arrows_of
from ..model.bus import SOURCE, TARGET, Bus
from ..model.checks import Graph
from ..model.outline import is_diamond
from ..model.sharing import is_one_way
from .ends import Fan, Layers, look, node_at, readable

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
    sharing: Iterable[int],
) -> Iterator[Bus]:
    """Buses with no edge in two, first on the sides that are `full`.

    The edges in `sharing` already share a port, so they keep their other end to themselves.
    """
    fans = readable(graph, fans, layers)
    edges, saving, taken = graph.edges, _Savings(graph, fans, layers), set(sharing)
    candidates = [
        _Candidate(fan.role, members, (fan.node, fan.side) in full)
        for fan, members in fans.items()
        if len(members) > 1
    ]
    if layers:
        candidates += _complete_groups(graph, fans, layers)
    # Savings only fall, so a candidate whose saving is still what it was is the best.
    queue = [(not c.urgent, -saving(c), c.role or 0, k) for k, c in enumerate(candidates)]
    heapify(queue)
    while queue:
        later, before, role, k = heappop(queue)
        whole = candidates[k]
        left = whole._replace(edges=[e for e in whole.edges if e not in taken])
        if (whole.role is None and left != whole) or not (now := saving(left)):
            continue
        if now < -before:
            heappush(queue, (later, -now, role, k))
            continue
        taken.update(left.edges)
        for role in (SOURCE, TARGET) if left.role is None else (left.role,):
            at_node = defaultdict(list)
            for e in left.edges:
                at_node[node_at(edges[e], role)].append(e)
            yield from (Bus(role, members) for members in at_node.values())


class _Savings:
    """What a candidate saves, in lines through a layer. Zero if it would make the picture worse."""

    def __init__(
        self, graph: Graph, fans: Mapping[Fan, Sequence[int]], layers: Layers | None
    ) -> None:
        self._graph = graph
        self._spans = [
            abs(layers.get(edge.source, 0) - layers.get(edge.target, 0)) if layers else 1
            for edge in graph.edges
        ]
        self._degree = Counter((node_at(e, role), role) for e in graph.edges for role in (0, 1))
        self._trees: dict[int, set[Hashable]] = defaultdict(set)
        """For each role, the looks of the fans that make a tree with trunks."""
        for fan, members in fans.items():
            if len(members) > 2 and self._are_children(fan.role, members):
                self._trees[fan.role].add(fan.look)

    def __call__(self, candidate: _Candidate) -> int:
        role, members, urgent = candidate
        if role is None:
            return (len(members) - 1) * (_TRACK + 1)
        edges, spans = [self._graph.edges[e] for e in members], [self._spans[e] for e in members]
        branches = len({node_at(edge, 1 - role) for edge in edges})
        if branches < 2:
            return 0
        if branches <= _TIPS and role == SOURCE and is_diamond(self._graph.nodes[edges[0].source]):
            return 0
        # Two branches have fewer corners if they leave by the flanks. Three branches to different
        # layers gain little if two are short, or if they have labels. Both kinds still get a trunk
        # in a tree whose other fans have one, so that the tree looks uniform.
        trees = self._trees.get(role, ())
        if branches == 2:
            poor = not (look(edges[0]) in trees and self._are_children(role, members))
        else:
            uneven = len(members) == 3 and len(set(spans)) > 1 and not trees
            poor = uneven and (spans.count(1) == 2 or any(edge.label for edge in edges))
        if poor and not urgent:
            return 0
        return sum(spans) - max(spans) + _TRACK * (len(spans) - len(set(spans)))

    def _are_children(self, role: int, members: Sequence[int]) -> bool:
        """Whether these edges lead to the next layer, and to nodes that have no others there."""
        far = (node_at(self._graph.edges[e], 1 - role) for e in members)
        return all(self._spans[e] == self._degree[n, 1 - role] == 1 for e, n in zip(members, far))


def _complete_groups(
    graph: Graph, fans: Mapping[Fan, Sequence[int]], layers: Layers
) -> Iterator[_Candidate]:
    """Nodes of a layer whose fans lead to the same fans of the next, leaves aside."""
    fan_of = {
        (e, fan.role): fan for fan, members in fans.items() if len(members) > 1 for e in members
    }
    twins: dict[frozenset[Fan], list[list[int]]] = defaultdict(list)
    for fan, members in fans.items():
        reached = {
            other: e
            for e in members
            if (other := fan_of.get((e, 1 - fan.role)))
            # An edge of such a group has no branch of its own for a label.
            if abs(layers[other.node] - layers[fan.node]) == 1 and not graph.edges[e].label
            if is_one_way(arrows_of(graph.edges[e]))
        }
        if len(reached) > 1 and not is_diamond(graph.nodes[fan.node]):
            twins[frozenset(reached)].append([*reached.values()])
    for rows in twins.values():
        if len(rows) > 1 and len(rows) * len(rows[0]) >= _LEAST_COMPLETE:
            yield _Candidate(None, [e for row in rows for e in row])
