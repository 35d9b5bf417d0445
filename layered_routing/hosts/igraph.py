"""igraph's ``layout_sugiyama``. Vertices are points, and y grows with the layers."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ..errors import LayeredRoutingError
from ..formats.additions import Additions
from ..formats.programs import igraph_attributes, igraph_record
from ..formats.record import GraphRecord
from ..model.graph import Edge
from ..model.problem import Problem
from ..support.values import number, shown
from .host_layers import Component, HostSpot, distinct_names, in_layers, sized_nodes


def from_igraph(
    graph: Any,
    layout: Any = None,
    *,
    direction: str = "down",
    node_size: tuple[float, float] | None = None,
) -> Problem:
    """An igraph graph with the result of its ``layout_sugiyama``.

    Without `layout`, that is run on each component alone; igraph 1.0 can crash on several at once.
    A node's id is the vertex's `name` if that tells all vertices apart, or else its index. An
    edge's key is its index. The labels and colours of vertices and edges are drawn.
    """
    if not hasattr(graph, "get_edgelist"):
        raise LayeredRoutingError(f"expected an igraph graph, not {shown(graph)}")
    stated = _attribute(graph.vs, "name")
    names = distinct_names(stated)
    labels = {
        name: str(next(text for text in (label, given, name) if text is not None))
        for name, given, label in zip(names, stated, _attribute(graph.vs, "label"))
    }
    edge = partial(Edge, directed=graph.is_directed())
    edges = [
        edge(names[e.source], names[e.target], key=e.index, label=label, **_colors(e, "color"))
        for e, label in zip(graph.es, _attribute(graph.es, "label"))
    ]
    if layout is None:
        tagged = graph.copy()
        tagged.vs["id"], tagged.es["key"] = names, range(len(edges))
        components = [
            _component(part, part.layout_sugiyama(), part.vs["id"], _attribute(part.es, "key"))
            for part in tagged.decompose("weak")
        ]
    else:
        components = [_component(graph, layout, names, range(len(edges)))]
    nodes = [
        replace(node, **_colors(vertex, "color", "fillcolor", "fontcolor"))
        for node, vertex in zip(sized_nodes(labels, edges, direction, node_size), graph.vs)
    ]
    return in_layers(nodes, edges, components, direction)


def read_igraph(graph: Any, added: Additions) -> tuple[GraphRecord, Additions]:
    """A graph that is given to `draw`. igraph's layouts list positions in the vertices' order."""
    names = distinct_names(_attribute(graph.vs, "name"))
    pos: Any = added.pos
    if hasattr(pos, "__len__") and not isinstance(pos, Mapping):
        added = replace(added, pos=dict(zip(names, pos)))
    return igraph_record(graph, names), added


def _colors(part: Any, *names: str) -> dict[str, Any]:
    stated = igraph_attributes(part)
    return {name: str(stated[name]) for name in names if stated.get(name)}


def _attribute(sequence: Any, name: str) -> list[Any]:
    return list(sequence[name]) if name in sequence.attributes() else [None] * len(sequence)


def _component(
    graph: Any, layout: Any, names: Sequence[Hashable], keys: Sequence[int]
) -> Component:
    routing = getattr(layout, "edge_routing", None)
    if routing is None or (len(layout), len(routing)) != (graph.vcount(), graph.ecount()):
        raise LayeredRoutingError(
            "the layout must be the result of this graph's layout_sugiyama(), from igraph 1.0 on"
        )
    points = [(number(x, "x"), number(y, "y")) for x, y, *_ in layout]
    layer_at = {y: index for index, y in enumerate(sorted({y for _, y in points}))}
    spots = [HostSpot(layer_at[y], x) for x, y in points]
    part = Component(dict(zip(names, spots)))
    for key, (source, target), route in zip(keys, graph.get_edgelist(), routing):
        chain = [HostSpot(layer_at.get(y, -1), x) for x, y in route]
        start, end = spots[source].layer, spots[target].layer
        step = 1 if start < end else -1
        # In a graph of several components, igraph 1.0 files bends under the wrong edges.
        if [spot.layer for spot in chain] == list(range(start + step, end, step)):
            part.bends[key] = chain
    return part
