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

from .relations import Span


@dataclass(eq=False)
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
    """The tree of the graph in whose consecutive arrangement vertex v has ``spans[v]``. O(n²)."""
    cliques = 1 + max(span.right for span in spans)
    nodes: dict[Span, Node] = {}

    def node_over(left: int, right: int) -> Node:
        span = Span(left, right)
        return nodes.setdefault(span, Node(span))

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


def _overlap_components(spans: Sequence[Span]) -> Iterator[list[int]]:
    unseen = {vertex: (left, right) for vertex, (left, right) in enumerate(spans)}
    while unseen:
        group = [unseen.popitem()[0]]
        for vertex in group:
            left, right = spans[vertex]
            found = [
                other
                for other, (start, end) in unseen.items()
                if left < start <= right < end or start < left <= end < right
            ]
            for other in found:
                del unseen[other]
            group += found
        yield group
