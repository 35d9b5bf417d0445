"""The MPQ-tree of an interval graph.

Its leaves are the maximal cliques. Permuting the children of P-nodes and reversing those of
Q-nodes gives every consecutive arrangement and nothing else. Each vertex is assigned to the lowest
node that has all of the vertex's cliques below it.

The tree is read off one arrangement. Vertices whose spans overlap hold each other in place, so
each connected group of them is a Q-node, with a child for every stretch between two of their ends.
What is left is free to move, and hangs from P-nodes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from .terms import Span


@dataclass(eq=False, slots=True)
class Node:
    """A node of the tree. `span` gives its leaves as numbered in the original arrangement."""

    span: Span
    kind: Literal["P", "Q"] = "P"
    vertices: list[int] = field(default_factory=list)
    children: list["Node"] = field(default_factory=list)

    def walk(self) -> Iterator["Node"]:
        """This node and all below it: parents first, then from left to right."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack += reversed(node.children)

    def frontier(self) -> list[int]:
        """The cliques from left to right."""
        return [node.span.left for node in self.walk() if not node.children]


def mpq_tree(spans: Sequence[Span]) -> Node:
    """The tree of the graph in whose arrangement vertex v has ``spans[v]``. O(n log n)."""
    cliques = 1 + max(span.right for span in spans)
    nodes: dict[Span, Node] = {}

    def node_over(left: int, right: int) -> Node:
        span = Span(left, right)
        if span not in nodes:
            nodes[span] = Node(span)
        return nodes[span]

    root = node_over(0, cliques - 1)
    for clique in range(cliques):
        node_over(clique, clique)
    for group in _overlap_components(spans):
        cuts = sorted({spans[v].left for v in group} | {spans[v].right + 1 for v in group})
        node = node_over(cuts[0], cuts[-1] - 1)
        node.vertices += group
        if len(group) > 1:
            node.kind = "Q"
            for start, stop in pairwise(cuts):
                node_over(start, stop - 1)

    # No two of these spans overlap, so containment alone makes them a tree.
    ancestors = [root]
    for span in sorted(nodes, key=lambda span: (span.left, -span.right))[1:]:
        while ancestors[-1].span.right < span.right:
            ancestors.pop()
        ancestors[-1].children.append(nodes[span])
        ancestors.append(nodes[span])
    return root


@dataclass(slots=True)
class _Group:
    """Vertices that overlaps connect, from position `first` in the sweep's list of members."""

    first: int
    still_open: int


def _overlap_components(spans: Sequence[Span]) -> Iterator[list[int]]:
    """The groups of vertices that overlapping spans connect, in one sweep from left to right."""
    by_start = sorted(range(len(spans)), key=lambda v: (spans[v].left, -spans[v].right))
    # Of the spans that end in one clique, the last to open closes first, so that they nest.
    by_end = sorted(range(len(spans)), key=lambda v: (spans[v].right, -spans[v].left, -v))
    opened = 0
    groups: list[_Group] = []  # those that have an open span, from the outermost in
    members: list[int] = []  # of these groups, one group after the other
    position = [0] * len(spans)  # in `members`
    for closing in by_end:
        while opened < len(spans) and spans[by_start[opened]].left <= spans[closing].right:
            vertex = by_start[opened]
            opened += 1
            position[vertex] = len(members)
            groups.append(_Group(first=len(members), still_open=1))
            members.append(vertex)
        # The closing span overlaps all that opened after it and are still open.
        while groups[-1].first > position[closing]:
            inner = groups.pop()
            groups[-1].still_open += inner.still_open
        groups[-1].still_open -= 1
        if groups[-1].still_open == 0:
            first = groups.pop().first
            yield members[first:]
            del members[first:]
