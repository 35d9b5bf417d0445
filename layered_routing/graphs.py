"""From a user's graph to its drawing: an adapter, then the routing stage."""

import os
from collections.abc import Hashable, Mapping
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

from .channel.plan import Strategy, strategy_name
from .errors import located
from .files import Source, read_source
from .model.checks import checked_graph
from .model.drawing import Drawing
from .model.graph import DIRECTIONS
from .model.options import Options
from .placement.placed import PlacedGraph, Request
from .stage import route
from .support.values import choice, length, pair


def draw(
    graph: Any,
    direction: str | None = None,
    strategy: Strategy = "compact",
    *,
    pos: Mapping[Hashable, Any] | None = None,
    node_size: tuple[float, float] | None = None,
    clearance: float | None = None,
    track_spacing: float | None = None,
    layer_spacing: float | None = None,
    merge_ports: bool | None = None,
    keep_nodes: bool | None = None,
    time_limit: float | None = None,
    sides: str | None = None,
    align: bool | None = None,
    separate_edges: bool | None = None,
    previous: Drawing | None = None,
    encoding: str | None = None,
) -> Drawing:
    """Draw a graph with right-angled edges. The graph is not changed.

    `graph` is a networkx graph, the path of a graph file, or a host's graph or parsed JSON. One
    with no positions, in `pos` or its own, is placed by Graphviz's dot. `direction` is by default
    the graph's own, else "down". `node_size` is for nodes that state none; by default they fit
    their labels. The other options mean what they do in `route_graph`.

    >>> import networkx as nx
    >>> graph = nx.DiGraph([("a", "b"), ("a", "c")])
    >>> drawing = draw(graph, pos={"a": (0, 0), "b": (-1, 1), "c": (1, 1)})
    >>> drawing.tracks, len(drawing.route("a", "b").points)
    (1, 4)
    """
    strategy_name(strategy)
    request = checked_request(direction, node_size, keep_nodes, bool(merge_ports))
    if isinstance(graph, str | os.PathLike):
        graph = read_source(graph, encoding)
    placed = place(graph, request, pos)
    stated = {
        "clearance": clearance,
        "track_spacing": track_spacing,
        "layer_spacing": layer_spacing,
        "merge_ports": merge_ports,
        "keep_nodes": keep_nodes,
        "time_limit": time_limit,
        "sides": sides,
        "align": align,
        "separate_edges": separate_edges,
    }
    wishes: dict[str, Any] = {"sides": "all", **placed.defaults}
    wishes |= {name: value for name, value in stated.items() if value is not None}
    with located(graph.name) if isinstance(graph, Source) else nullcontext():
        options = Options(direction=placed.direction, strategy=strategy, **wishes)
        drawing = route(
            checked_graph(placed.nodes, placed.edges, placed.clusters), options, previous
        )
    return replace(drawing, _host_writers=placed.writers)


def place(graph: Any, request: Request, pos: Mapping[Hashable, Any] | None = None) -> PlacedGraph:
    # Loaded on first use: a program that routes only channels should not pay for every adapter.
    from .loading import load_graph

    return load_graph(graph, request, pos)


def checked_request(
    direction: str | None,
    node_size: tuple[float, float] | None,
    keep_nodes: bool | None = None,
    merge_ports: bool = False,
) -> Request:
    if direction is not None:
        choice(direction, "direction", DIRECTIONS)
    if node_size is not None:
        width, height = pair(node_size, "node_size as (width, height)")
        node_size = length(width, "the node width"), length(height, "the node height")
    return Request(direction, node_size, keep_nodes, merge_ports)
