"""Phase one: rotate the MPQ-tree until its order of the cliques agrees with the arcs.

This is the paper's lemma "Rotating PQ-trees". Every choice made here is either forced by an arc or
makes no difference, so if the resulting order does not fit, none does.
"""

from collections.abc import Sequence

from ..graph import Adjacency
from .mpq import Node, mpq_tree
from .terms import Obstruction, Span

_NO_ORDER = "no order of the maximal cliques fits the arcs: "

_Pull = tuple[int, int]  # a vertex below some node, and the other end of one of its arcs


def rotate(graph: Adjacency, spans: Sequence[Span]) -> list[Span]:
    """Turn the `spans` of any consecutive arrangement into those of a directional one.

    O(n log n + m), as a span has no more cliques than its vertex has neighbours.
    """
    _check_edges(graph, spans)
    tree = mpq_tree(spans)
    leftward = _pulls(tree, [neighbours.successors for neighbours in graph], spans)
    rightward = _pulls(tree, [neighbours.predecessors for neighbours in graph], spans)
    for node in tree.walk():
        if node.kind == "Q":
            _rotate_q(node, graph, spans)
        elif node.children:
            _rotate_p(node, spans, leftward, rightward)

    frontier = tree.frontier()
    place = sorted(range(len(frontier)), key=frontier.__getitem__)
    moved = (place[left : right + 1] for left, right in spans)
    rotated = [Span(min(places), max(places)) for places in moved]
    _check_arcs(graph, rotated)
    return rotated


def _rotate_q(node: Node, graph: Adjacency, spans: Sequence[Span]) -> None:
    """Two vertices on overlapping segments are joined by an arc, which must point right."""
    starters = (v for v in node.vertices if spans[v].left == node.span.left)
    u = max((v for v in starters if spans[v] != node.span), key=spans.__getitem__)
    v = next(v for v in node.vertices if spans[u].overlaps(spans[v]))
    if v in graph[u].predecessors:
        node.children.reverse()


def _rotate_p(
    node: Node, spans: Sequence[Span], leftward: dict[Node, _Pull], rightward: dict[Node, _Pull]
) -> None:
    """A child with an arc to a vertex above `node` goes first, one with an arc from above last."""

    def pulled(pulls: dict[Node, _Pull]) -> list[Node]:
        # A neighbour is either inside the same child or above the node, and its width tells which.
        candidates = (child for child in node.children if child in pulls)
        return [child for child in candidates if spans[pulls[child][1]].width >= node.span.width]

    first, last = pulled(leftward), pulled(rightward)
    if len(first) > 1:
        raise Obstruction(
            _NO_ORDER + "{0} → {1} and {2} → {3} need each of {0} and {2} to be left of the other",
            *leftward[first[0]],
            *leftward[first[1]],
        )
    if len(last) > 1:
        raise Obstruction(
            _NO_ORDER + "{1} → {0} and {3} → {2} need each of {0} and {2} to be right of the other",
            *rightward[last[0]],
            *rightward[last[1]],
        )
    for child in first:
        node.children.remove(child)
        node.children.insert(0, child)
    for child in last:
        node.children.remove(child)
        node.children.append(child)


def _pulls(tree: Node, ends: Sequence[Sequence[int]], spans: Sequence[Span]) -> dict[Node, _Pull]:
    """For each subtree, that arc from one of its vertices u to ``ends[u]`` whose end is widest."""
    width = [span.width for span in spans]
    pulls: dict[Node, _Pull] = {}
    for node in reversed(list(tree.walk())):
        arcs = [pulls[child] for child in node.children if child in pulls]
        for u in node.vertices:
            if ends[u]:
                arcs.append((u, max(ends[u], key=width.__getitem__)))
        if arcs:
            pulls[node] = max(arcs, key=lambda arc: width[arc[1]])
    return pulls


def _check_edges(graph: Adjacency, spans: Sequence[Span]) -> None:
    """Spans that overlap do so in every rotation, and then only an arc can join them."""
    lefts, rights = [span.left for span in spans], [span.right for span in spans]
    for u, (left, right) in enumerate(spans):
        for v in graph[u].edges:
            if left < lefts[v] and right < rights[v]:
                raise Obstruction(
                    _NO_ORDER + "{0} and {1} need an arc but have an edge; neither can contain "
                    "the other, as {2} meets {0} but not {1}, and {3} meets {1} but not {0}",
                    u,
                    v,
                    _ending_at(spans[v].left - 1, spans),
                    _starting_at(right + 1, spans),
                )


def _check_arcs(graph: Adjacency, spans: Sequence[Span]) -> None:
    """The head of an arc may neither start nor end in an earlier clique than its tail."""
    for u, (left, right) in enumerate(spans):
        for v in graph[u].successors:
            if spans[v].left < left:
                raise Obstruction(
                    _NO_ORDER + "{0} → {1} needs {0} to start first, but the rest of the graph "
                    "puts {2}, a neighbour of {1}, to the left of {0}",
                    u,
                    v,
                    _ending_at(left - 1, spans),
                )
            if spans[v].right < right:
                raise Obstruction(
                    _NO_ORDER + "{0} → {1} needs {1} to end last, but the rest of the graph "
                    "puts {2}, a neighbour of {0}, to the right of {1}",
                    u,
                    v,
                    _starting_at(spans[v].right + 1, spans),
                )


# As the cliques are maximal, some vertex starts and some vertex ends in each of them.
def _starting_at(clique: int, spans: Sequence[Span]) -> int:
    return [span.left for span in spans].index(clique)


def _ending_at(clique: int, spans: Sequence[Span]) -> int:
    return [span.right for span in spans].index(clique)
