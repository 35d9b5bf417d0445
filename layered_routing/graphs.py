"""From a user's graph to its drawing: an adapter, then the routing stage."""

import os
from collections.abc import Hashable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import replace
from math import dist
from typing import Any

from .channel.plan import Strategy, strategy_name
from .errors import LayeredRoutingError, located, warn
from .files.source import Source
from .formats.additions import Additions
from .formats.grouping import Clusters
from .geometry import NOISE
from .loading import as_source, load_graph
from .model.checks import checked_graph
from .model.drawing import Drawing
from .model.graph import DIRECTIONS
from .model.options import Options
from .model.outline import box_of
from .placement.placed import PlacedGraph, Request
from .stage import route
from .support.limits import MAX_EDGES
from .support.values import choice, items, length, pair, shown


def draw(
    graph: Any,
    direction: str | None = None,
    strategy: Strategy = "compact",
    *,
    pos: Mapping[Hashable, Any] | None = None,
    y_up: bool = False,
    node_size: tuple[float, float] | None = None,
    clusters: Clusters | None = None,
    clearance: float | None = None,
    track_spacing: float | None = None,
    layer_spacing: float | None = None,
    merge_ports: bool | None = None,
    keep_nodes: bool | None = None,
    time_limit: float | None = None,
    sides: str | None = None,
    align: bool | None = None,
    separate_edges: bool | None = None,
    previous: Drawing | Mapping[str, Any] | str | os.PathLike[str] | None = None,
    encoding: str | None = None,
    buses: bool | None = None,
    title: str | None = None,
    aspect: float | bool | None = None,
    keep_order: bool | None = None,
    same_layer: Iterable[Iterable[Hashable]] | None = None,
) -> Drawing:
    """Draw a graph with right-angled edges. The graph is not changed.

    `graph` is a graph of networkx, igraph, graphviz, pydot or pygraphviz, a list of edges, DOT
    text, a host's parsed JSON, or the path of a file in some `encoding`. One with no positions, in
    `pos` or its own, is placed here. Positions are centres, of any scale; `y_up` says
    that their y grows upward, as in `graphviz_layout` and matplotlib. `direction` is by default
    the graph's own, else "down". `node_size` is for nodes that state none; by default they fit
    their labels. `title` heads the picture; by default it is the graph's "title" or "label".

    `clusters` maps each cluster's name to its members, which are nodes or clusters; or it names
    the attribute whose values group the nodes. `previous` is the drawing before an edit, or its
    JSON as data or as a file. The other options mean what they do in `route_graph`, and those
    left at None are the file's to say. `buses` are on where the nodes lie in layers, except for
    ELK's graphs and stored drawings.

    Three options steer the placement. `aspect` is the width / height to aim for, by packing
    unconnected parts and wrapping fans of leaves; False does neither, and by default that is done
    only for a drawing that is too large for a page. `keep_order` keeps each layer in the written
    order, whatever crossings that costs. Each list in `same_layer` shares a layer, in its order.

    >>> import networkx as nx
    >>> graph = nx.DiGraph([("a", "b"), ("a", "c")])
    >>> drawing = draw(graph, pos={"a": (0, 0), "b": (-1, 1), "c": (1, 1)}, sides="flow")
    >>> drawing.tracks, len(drawing.route("a", "b").points)
    (1, 4)
    """
    strategy_name(strategy)
    given = {
        "clearance": clearance,
        "track_spacing": track_spacing,
        "layer_spacing": layer_spacing,
        "merge_ports": merge_ports,
        "keep_nodes": keep_nodes,
        "time_limit": time_limit,
        "sides": sides,
        "align": align,
        "separate_edges": separate_edges,
        "buses": buses,
    }
    stated: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    request = checked_request(direction, node_size, keep_nodes, bool(merge_ports))
    request = replace(
        request,
        options=stated,
        aspect=_checked_aspect(aspect),
        keep_order=keep_order,
        same_layer=_checked_lists(same_layer or ()),
    )
    before = _drawing(previous)
    graph = as_source(graph, encoding)
    title = None if title is None else str(title)
    placed = load_graph(graph, request, Additions(pos, y_up, clusters, before), title)
    if (aspect or keep_order or same_layer) and not (placed.defaults.get("align") or before):
        warn("aspect, keep_order and same_layer are ignored, since the graph has its own positions")
    wishes = {"sides": "all", "buses": None, **placed.defaults, **stated}
    if placed.keep_nodes is not None:
        wishes["keep_nodes"] = placed.keep_nodes
    with located(graph.name) if isinstance(graph, Source) else nullcontext():
        drawing = route(
            checked_graph(placed.nodes, placed.edges, placed.clusters, buses=placed.buses),
            Options(direction=placed.direction, strategy=strategy, **wishes),
            before,
        )
    return _finished(drawing, placed, placed.title if title is None else title)


def place(graph: Any, request: Request) -> PlacedGraph:
    return load_graph(as_source(graph), request, Additions())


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


def _checked_aspect(aspect: object) -> float | bool | None:
    if aspect is None or aspect is True:
        return None
    return aspect is not False and length(aspect, "aspect", positive=True)


def _checked_lists(same_layer: object) -> list[list[Hashable]]:
    lists = enumerate(items(same_layer, "same_layer", MAX_EDGES))
    return [items(names, f"same_layer[{k}]", MAX_EDGES) for k, names in lists]


def _drawing(previous: object) -> Drawing | None:
    if previous is None or isinstance(previous, Drawing):
        return previous
    if not isinstance(previous, Mapping | str | os.PathLike):
        raise LayeredRoutingError(
            f"previous must be a Drawing, its JSON data or a path, not {shown(previous)}"
        )
    from .formats.stored_drawing import load_drawing

    with located("previous"):
        return load_drawing(previous)


def _finished(drawing: Drawing, placed: PlacedGraph, title: str | None) -> Drawing:
    """With what the stage need not know: the host's part, and the caller's own positions."""
    record = drawing._record
    if placed.finish:
        drawing = placed.finish(drawing)
    given = placed.given
    centers = (box_of(node).center for node in drawing.nodes.values())
    if all(dist(*both) <= NOISE for both in zip(given, centers)):
        given = ()
    drawing = replace(
        drawing,
        _host_writers=placed.writers,
        _aliases=placed.aliases,
        _given=given,
        title=title or None,
    )
    return drawing._recorded(record)
