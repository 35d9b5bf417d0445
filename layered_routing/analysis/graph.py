"""Mixed graphs.

A *mixed graph* has vertices, undirected *edges* and directed *arcs*, with at most one edge or arc
between two vertices. A colouring by positive integers is *proper* if the ends of each edge differ
and each arc goes from a smaller colour to a larger one.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from numbers import Integral
from typing import Any, Generic, NamedTuple, TypeVar

from ..errors import LayeredRoutingError
from ..support.bitsets import bits
from ..support.values import pair, shown
from . import documents

V = TypeVar("V", bound=Hashable)

_MOST_NAMED = 12  # vertices in one message, which has to stay a line that people read


class Neighbours(NamedTuple):
    """The neighbours of one vertex, as positions in ``graph.vertices``."""

    edges: Sequence[int]
    successors: Sequence[int]
    predecessors: Sequence[int]

    def all(self) -> list[int]:
        return [*self.edges, *self.successors, *self.predecessors]


Adjacency = Sequence[Neighbours]  # a mixed graph on the vertices 0 to n − 1


@dataclass(frozen=True, init=False, eq=False)
class MixedGraph(Generic[V]):
    """An immutable mixed graph over any hashable vertices, built in O(n + m).

    Loops, unknown or repeated vertices, and two relations on one pair are refused.

    >>> graph = MixedGraph(vertices="abc", edges=[("a", "b")], arcs=[("b", "c")])
    >>> graph.arcs
    (('b', 'c'),)
    """

    vertices: tuple[V, ...]
    edges: tuple[tuple[V, V], ...]
    arcs: tuple[tuple[V, V], ...]
    _neighbours: tuple[Neighbours, ...] = field(repr=False)

    def __init__(
        self,
        vertices: Iterable[V] = (),
        edges: Iterable[Iterable[V]] = (),
        arcs: Iterable[Iterable[V]] = (),
    ) -> None:
        index = _numbered(vertices)
        peers: list[list[int]] = [[] for _ in index]
        successors: list[list[int]] = [[] for _ in index]
        predecessors: list[list[int]] = [[] for _ in index]
        fields = {
            "vertices": tuple(index),
            "edges": _link(edges, "edges", index, peers, peers),
            "arcs": _link(arcs, "arcs", index, successors, predecessors),
            "_neighbours": tuple(map(Neighbours, peers, successors, predecessors)),
        }
        for name, value in fields.items():
            object.__setattr__(self, name, value)
        for vertex, neighbours in zip(self.vertices, self._neighbours):
            others = neighbours.all()
            if len(set(others)) < len(others):
                twice = self.vertices[Counter(others).most_common(1)[0][0]]
                raise LayeredRoutingError(
                    f"{shown(vertex)} and {shown(twice)} are joined more than once; "
                    "a pair can have one edge or one arc"
                )

    def __eq__(self, other: object) -> bool:
        """Equal graphs have the same vertices, edges and arcs, in whatever order."""
        if not isinstance(other, MixedGraph):
            return NotImplemented
        return self._as_sets() == other._as_sets()

    def __hash__(self) -> int:
        return hash(self._as_sets())

    def _as_sets(self) -> tuple[frozenset[Hashable], ...]:
        return frozenset(self.vertices), frozenset(map(frozenset, self.edges)), frozenset(self.arcs)

    def is_proper(self, coloring: Mapping[V, int]) -> bool:
        """Whether `coloring` gives every vertex a positive integer and is proper. O(n + m).

        >>> graph = MixedGraph("ab", arcs=[("a", "b")])
        >>> graph.is_proper({"a": 1, "b": 2}), graph.is_proper({"a": 2, "b": 1})
        (True, False)
        """
        if not isinstance(coloring, Mapping):
            raise LayeredRoutingError(f"expected {{vertex: colour}}, not {shown(coloring)}")
        return (
            all(is_color(coloring.get(vertex)) for vertex in self.vertices)
            and all(coloring[u] != coloring[v] for u, v in self.edges)
            and all(coloring[u] < coloring[v] for u, v in self.arcs)
        )

    def transitive_closure(self) -> "MixedGraph[V]":
        """The paper's G⁺, with an arc for every directed path, in place of any edge there.

        It has the same proper colourings. Costs one union of n-bit sets for each arc.

        >>> MixedGraph("abc", [("a", "c")], [("a", "b"), ("b", "c")]).transitive_closure().arcs
        (('a', 'b'), ('a', 'c'), ('b', 'c'))
        """
        reach = [0] * len(self.vertices)
        for u in reversed(topological_order(self)):
            for v in self._neighbours[u].successors:
                reach[u] |= reach[v] | 1 << v
        name = self.vertices
        arcs = [(name[u], name[v]) for u, mask in enumerate(reach) for v in bits(mask)]
        ordered = set(arcs)
        edges = [(u, v) for u, v in self.edges if (u, v) not in ordered and (v, u) not in ordered]
        return MixedGraph(name, edges, arcs)

    def to_networkx(self) -> Any:
        """A ``DiGraph`` with each arc one way and each edge both ways. O(n + m).

        >>> list(MixedGraph("abc", [("a", "b")], [("b", "c")]).to_networkx().edges)
        [('a', 'b'), ('b', 'a'), ('b', 'c')]
        """
        import networkx

        if any(vertex is None for vertex in self.vertices):
            raise LayeredRoutingError("networkx does not take None as a vertex")
        digraph = networkx.DiGraph()
        digraph.add_nodes_from((vertex, {}) for vertex in self.vertices)
        digraph.add_edges_from([*self.edges, *((v, u) for u, v in self.edges), *self.arcs])
        return digraph

    @staticmethod
    def from_networkx(graph: Any) -> "MixedGraph[Any]":
        """The inverse of `to_networkx`. An undirected graph gives edges only. O(n + m).

        >>> import networkx
        >>> graph = MixedGraph.from_networkx(networkx.DiGraph([(1, 2), (2, 1), (2, 3)]))
        >>> graph.edges, graph.arcs
        (((1, 2),), ((2, 3),))
        """
        if not hasattr(graph, "is_directed"):
            raise LayeredRoutingError(f"expected a networkx graph, not {shown(graph)}")
        if not graph.is_directed():
            return MixedGraph(graph.nodes, graph.edges())
        index = _numbered(graph.nodes)
        edges, arcs = [], []
        for u, v in graph.edges():
            if graph.number_of_edges(u, v) > 1 or not graph.has_edge(v, u):
                arcs.append((u, v))
            elif index[u] <= index[v]:
                edges.append((u, v))
        return MixedGraph(index, edges, arcs)

    def to_dict(self) -> dict[str, Any]:
        """The graph as JSON data. Vertices must be strings, numbers or tuples of them. O(n + m).

        >>> MixedGraph("ab", arcs=[("a", "b")]).to_dict()["arcs"]
        [['a', 'b']]
        """
        return documents.graph_document(self.vertices, self.edges, self.arcs)

    @staticmethod
    def from_dict(data: object) -> "MixedGraph[Any]":
        """The graph in JSON `data`: any object with vertices, edges and arcs. O(n + m).

        >>> MixedGraph.from_dict({"vertices": [1, 2], "arcs": [[1, 2]]})
        MixedGraph(vertices=(1, 2), edges=(), arcs=((1, 2),))
        """
        return MixedGraph(*documents.graph_parts(data))


class DirectedCycle(LayeredRoutingError):
    """The arcs form a cycle, so there is no proper colouring."""

    cycle: tuple[Any, ...]


def is_color(value: object) -> bool:
    return isinstance(value, Integral) and int(value) > 0


def neighbours_of(graph: MixedGraph[Any]) -> Adjacency:
    """The graph with its vertices numbered, which is how the algorithms read it."""
    if not isinstance(graph, MixedGraph):
        raise LayeredRoutingError(
            f"expected a MixedGraph, not {type(graph).__name__}; "
            "MixedGraph.from_networkx and MixedGraph.from_dict make one"
        )
    return graph._neighbours


def topological_order(graph: MixedGraph[Any]) -> list[int]:
    """The positions of the vertices, so ordered that every arc points forward. O(n + m)."""
    before = {v: neighbours.predecessors for v, neighbours in enumerate(neighbours_of(graph))}
    try:
        return list(TopologicalSorter(before).static_order())
    except CycleError as error:
        walk = tuple(graph.vertices[v] for v in error.args[1])
        refusal = DirectedCycle(f"the arcs form a directed cycle: {named(walk, ' → ')}")
        refusal.cycle = walk[:-1]
        raise refusal from None


def components(graph: MixedGraph[Any]) -> list[list[int]]:
    """The connected components of the underlying graph, each in breadth-first order.

    Numbered in that order, neighbours lie close in memory, which large graphs need to be fast.
    """
    neighbours = neighbours_of(graph)
    seen: set[int] = set()
    found = []
    for start in range(len(neighbours)):
        if start not in seen:
            seen.add(start)
            component = [start]
            for vertex in component:
                new = [other for other in neighbours[vertex].all() if other not in seen]
                seen.update(new)
                component += sorted(new)
            found.append(component)
    return found


def induced(graph: MixedGraph[Any], component: Sequence[int]) -> Adjacency:
    """A connected `component` on its own, with its vertices numbered in the order given.

    The lists are sorted, so that no result depends on the order of the edges and arcs.
    """
    neighbours = neighbours_of(graph)
    number = {vertex: position for position, vertex in enumerate(component)}.__getitem__
    return [
        Neighbours(*[sorted(map(number, others)) for others in neighbours[vertex]])
        for vertex in component
    ]


def underlying(graph: Adjacency) -> list[list[int]]:
    """All the neighbours of each vertex, in increasing order."""
    return [sorted(neighbours.all()) for neighbours in graph]


def named(vertices: Sequence[object], separator: str = ", ") -> str:
    """`vertices` for a message, with the middle of a long list left out."""
    if len(vertices) <= _MOST_NAMED:
        return separator.join(map(shown, vertices))
    start = map(shown, vertices[: _MOST_NAMED - 1])
    return separator.join([*start, f"({len(vertices) - _MOST_NAMED} more)", shown(vertices[-1])])


def listed(items: Iterable[Any], name: str) -> Iterable[tuple[int, Any]]:
    """`items` with their positions, or a refusal if they cannot be listed."""
    try:
        return enumerate(items)
    except TypeError:
        raise LayeredRoutingError(f"{name} must be a list, not {shown(items)}") from None


def _numbered(vertices: Iterable[V]) -> dict[V, int]:
    index: dict[V, int] = {}
    for position, vertex in listed(vertices, "vertices"):
        try:
            if index.setdefault(vertex, position) == position:
                continue
            fault = "is listed twice"
        except TypeError:
            fault = "is not hashable"
        raise LayeredRoutingError(f"vertices[{position}]: {shown(vertex)} {fault}")
    return index


def _link(
    pairs: Iterable[Iterable[V]],
    name: str,
    index: dict[V, int],
    forward: list[list[int]],
    backward: list[list[int]],
) -> tuple[tuple[V, V], ...]:
    """Check `pairs` and enter each into the lists of neighbours at both of its ends."""
    vertices = list(index)
    checked = []
    for position, ends in listed(pairs, name):
        try:
            if type(ends) in (tuple, list) and len(ends) == 2:  # most input, and quick to tell
                u, v = index[ends[0]], index[ends[1]]
            elif name == "edges" and isinstance(ends, Set) and len(ends) == 2:
                u, v = sorted(index[end] for end in ends)
            else:
                u, v = (index[end] for end in pair(ends, "a pair of vertices"))
            if u == v:
                raise LayeredRoutingError(f"{shown(vertices[u])} is joined to itself (a loop)")
        except KeyError as error:
            fault = f"{shown(error.args[0])} is an unknown vertex"
        except TypeError:
            fault = f"{shown(ends)} names an unknown vertex"
        except LayeredRoutingError as error:
            fault = str(error)
        else:
            forward[u].append(v)
            backward[v].append(u)
            checked.append((vertices[u], vertices[v]))
            continue
        raise LayeredRoutingError(f"{name}[{position}]: {fault}")
    return tuple(checked)
