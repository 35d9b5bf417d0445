"""Placing a graph with Graphviz's dot, which ranks its nodes here and then does their `ordering`.

It is told nothing of labels: the stage opens the room they need.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

from ..geometry import Frame
from ..model.checks import Graph, checked_graph
from ..model.graph import Cluster, Edge, Node
from ..model.outline import extent_of
from ..model.style import PADDING
from ..runtime.cgraph import Context, library
from ..runtime.library import Graphviz
from .enclosing import enclosed, unboxed
from .ordering import cluster_lines, ordered
from .placed import PlacedGraph

_NODE_GAP = 16
_RANK_GAP = 60
# An edge that ends on a cluster is shown to dot as one to each of so many of its nodes.
_STAND_INS = 3


def place_with_dot(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    direction: str,
    clusters: Sequence[Cluster] = (),
    *,
    buses: bool = False,
    first: Collection[Hashable] = (),
    last: Collection[Hashable] = (),
    in_order: Iterable[Sequence[Hashable]] = (),
) -> PlacedGraph:
    """The nodes and clusters with new positions, and the edges with waypoints.

    The nodes in `first` get the first layer to themselves, and those in `last` the last. Each
    row of `in_order` names some of either, which then lie in that order.
    """
    graph = checked_graph(nodes, edges, clusters)
    if not graph.nodes:
        return PlacedGraph((), (), direction)
    frame, graphviz = Frame(direction), Graphviz(purpose="placing a graph that has no positions")
    pairs = [*_stand_ins(graph), *(pair for row in in_order for pair in pairwise(row))]
    ties = [Edge(*pair, style="invis") for pair in pairs]
    number = {name: k for k, name in enumerate(graph.nodes)}
    lines = [
        'digraph { phase=1; node [shape=point, label=""];',
        *map(str, number.values()),
        *cluster_lines(graph, [*map(graph.hierarchy.holder, number)], frame),
        *(
            f"{{ rank={rank}; {' '.join(str(number[name]) for name in names)} }}"
            for rank, names in (("source", first), ("sink", last))
            if names
        ),
        *(
            f"{number[edge.source]} -> {number[edge.target]};"
            for edge in (*graph.edges, *ties)
            if edge.source in number and edge.target in number
        ),
        "}",
    ]
    ranks = graphviz.run("place the graph", _ranks, "\n".join(lines))
    layer = {rank: k for k, rank in enumerate(sorted(set(ranks)))}
    layers = {name: layer[rank] for name, rank in zip(graph.nodes, ranks)}
    graph = replace(graph, nodes=_stacked(graph, layers, frame))
    placed, routed = ordered(
        graph, layers, frame, graphviz, node_gap=_NODE_GAP, buses=buses, ties=ties
    )
    boxed, _ = enclosed(placed, [replace(unboxed(own), direction=None) for own in graph.clusters])
    return PlacedGraph(placed, routed, direction, boxed, defaults={"align": True})


def _ranks(context: Context, text: str) -> list[int]:
    """The rank of each node. This runs where Graphviz does."""
    context.lay_out(graph := context.read(text))
    ranks = [int(node["rank"]) for node in graph.nodes]
    library().gvFreeLayout(context.handle, graph.handle)
    graph.close()
    return ranks


def _stacked(graph: Graph, layers: dict[Hashable, int], frame: Frame) -> dict[Hashable, Node]:
    """The nodes, each centred on the line of its layer, and in no order across the flow."""
    extents = {name: frame.box_inward(extent_of(node)) for name, node in graph.nodes.items()}
    heights: dict[int, float] = defaultdict(float)
    for name, box in extents.items():
        heights[layers[name]] = max(heights[layers[name]], box.height)
    title = max((own.title.y + own.title.height for own in graph.clusters if own.title), default=0)
    gap = _RANK_GAP + max(graph.hierarchy.depth.values()) * (2 * PADDING + title)
    lines, y = {}, 0.0
    for layer, height in sorted(heights.items()):
        lines[layer], y = round(y + height / 2), y + height + gap
    nodes = {}
    for name, node in graph.nodes.items():
        x, y = extents[name].center
        dx, dy = frame.outward((-x, lines[layers[name]] - y))
        nodes[name] = replace(node, x=node.x + dx, y=node.y + dy, layer=None)
    return nodes


def _stand_ins(graph: Graph) -> Iterator[tuple[Hashable, Hashable]]:
    """An edge between clusters goes from the last nodes of one to the first of the other."""
    tree = graph.hierarchy
    for edge in graph.edges if graph.clusters else ():
        ends = edge.source, edge.target
        held = [tree.nodes[tree.index[end]] if end in tree.index else [end] for end in ends]
        if not tree.index.keys().isdisjoint(ends) and set(held[0]).isdisjoint(held[1]):
            yield from product(*(_outermost(own, graph, way) for own, way in zip(held, (1, -1))))


def _outermost(names: list[Hashable], graph: Graph, way: int) -> list[Hashable]:
    """Some nodes from which no edge leads on among `names`: forward for 1, backward for -1."""
    inside = set(names)
    ends = ((edge.source, edge.target)[::way] for edge in graph.edges)
    leading_on = {a for a, b in ends if a != b and b in inside}
    return ([name for name in names if name not in leading_on] or names[::-way])[:_STAND_INS]
