"""igraph's ``layout_sugiyama``. Vertices are points, and y grows with the layers."""

from collections.abc import Sequence
from typing import Any

from ..errors import LayeredRoutingError
from ..pipeline.model import Edge
from ..values import number, shown
from .host_layers import Component, Spot, distinct_names, in_layers, sized_nodes
from .placed import PlacedGraph


def from_igraph(
    graph: Any,
    layout: Any,
    *,
    direction: str = "down",
    node_size: tuple[float, float] | None = None,
) -> PlacedGraph:
    """An igraph graph with the result of its ``layout_sugiyama``.

    A node's id is the vertex's `name` if that tells all vertices apart, or else its index. An
    edge's key is its index. The `label` attributes of vertices and edges are drawn.
    """
    if not hasattr(graph, "get_edgelist"):
        raise LayeredRoutingError(f"expected an igraph graph, not {shown(graph)}")
    routing = getattr(layout, "edge_routing", None)
    if routing is None or (len(layout), len(routing)) != (graph.vcount(), graph.ecount()):
        raise LayeredRoutingError(
            "the layout must be the result of this graph's layout_sugiyama(), from igraph 1.0 on"
        )
    stated = _attribute(graph.vs, "name")
    names = distinct_names(stated)
    labels = {
        name: str(next(text for text in (label, own, name) if text is not None))
        for name, own, label in zip(names, stated, _attribute(graph.vs, "label"))
    }
    pairs = graph.get_edgelist()
    edges = [
        Edge(names[source], names[target], key=key, label=label, directed=graph.is_directed())
        for key, ((source, target), label) in enumerate(zip(pairs, _attribute(graph.es, "label")))
    ]

    points = [(number(x, "x"), number(y, "y")) for x, y, *_ in layout]
    layer_at = {y: index for index, y in enumerate(sorted({y for _, y in points}))}
    spots = [Spot(layer_at[y], x) for x, y in points]
    part = Component(dict(zip(names, spots)))
    for index, ((source, target), route) in enumerate(zip(pairs, routing)):
        chain = [Spot(layer_at.get(y, -1), x) for x, y in route]
        if _passes_each_layer(chain, spots[source].layer, spots[target].layer):
            part.bends[index] = chain
    return in_layers(sized_nodes(labels, edges, direction, node_size), edges, [part], direction)


def _attribute(sequence: Any, name: str) -> list[Any]:
    return list(sequence[name]) if name in sequence.attributes() else [None] * len(sequence)


def _passes_each_layer(chain: Sequence[Spot], start: int, end: int) -> bool:
    """In a graph of several components, igraph 1.0 files some bends under the wrong edges."""
    step = 1 if start < end else -1
    return [spot.layer for spot in chain] == list(range(start + step, end, step))
