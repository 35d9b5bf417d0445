"""From a user's graph to its drawing: a reader, and then the pipeline."""

import os
from collections.abc import Hashable, Iterable, Mapping
from contextlib import nullcontext
from typing import Any

from .channel.plan import Strategy
from .errors import LayeredRoutingError, located, warn
from .files.source import Source
from .formats.additions import Additions
from .formats.grouping import Clusters
from .formats.stored_drawing import previous_drawing
from .loading import as_source, load_problem
from .model.drawing import Drawing
from .model.problem import Unplaced
from .model.settings import stated_by_caller
from .pipeline import solve
from .support.limits import MAX_EDGES
from .support.values import items, shown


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
    image_folders: Iterable[str | os.PathLike[str]] | None = None,
    lanes: Clusters | None = None,
    stages: Clusters | None = None,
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
    unconnected parts, wrapping fans of leaves, splitting wide layers and folding a long drawing.
    By default, only the first two are done, and only for a drawing that is too large for a page;
    False does none. `keep_order` keeps each layer in the written order, whatever crossings that
    costs. Each list in `same_layer` shares a layer, in its order.

    `lanes` are titled bands along the flow, and `stages` such bands across it. Each is given as
    `clusters` is. They come in the mapping's order; by an attribute, in the order of first
    appearance, or by value if all are numbers. The nodes in none share a last, untitled band.

    DOT in a file or a text may show only pictures that lie under the file's folder, the current
    folder or one of the `image_folders`.

    >>> import networkx as nx
    >>> graph = nx.DiGraph([("a", "b"), ("a", "c")])
    >>> drawing = draw(graph, pos={"a": (0, 0), "b": (-1, 1), "c": (1, 1)}, sides="flow")
    >>> drawing.tracks, len(drawing.route("a", "b").points)
    (1, 4)
    """
    caller = stated_by_caller(
        direction=direction,
        node_size=node_size,
        aspect=aspect,
        keep_order=keep_order,
        buses=buses,
        merge_ports=merge_ports,
        separate_edges=separate_edges,
        keep_nodes=keep_nodes,
        align=align,
        sides=sides,
        strategy=strategy,
        clearance=clearance,
        time_limit=time_limit,
        layer_spacing=layer_spacing,
        track_spacing=track_spacing,
    )
    if image_folders is not None:
        caller["image_folders"] = _checked_folders(image_folders)
    added = Additions(
        pos=pos,
        y_up=y_up,
        clusters=clusters,
        lanes=lanes,
        stages=stages,
        same_layer=_checked_lists(same_layer or ()),
        title=None if title is None else str(title),
        previous=previous_drawing(previous),
    )
    graph = as_source(graph, encoding)
    problem = load_problem(graph, caller, added)
    has_positions = not isinstance(problem.start, Unplaced)
    if has_positions and (aspect or keep_order or same_layer):
        warn("aspect, keep_order and same_layer are ignored, since the graph has its own positions")
    # The reader has taken the direction into account, and may have had to settle it.
    caller.pop("direction", None)
    with located(graph.name) if isinstance(graph, Source) else nullcontext():
        return solve(problem, caller, added.previous)


def _checked_lists(same_layer: object) -> list[list[Hashable]]:
    lists = enumerate(items(same_layer, "same_layer", MAX_EDGES))
    return [items(names, f"same_layer[{k}]", MAX_EDGES) for k, names in lists]


def _checked_folders(image_folders: object) -> tuple[str, ...]:
    folders = items(image_folders, "image_folders", MAX_EDGES)
    for folder in folders:
        if not (isinstance(folder, str | os.PathLike) and os.path.isdir(folder)):
            raise LayeredRoutingError(f"image_folders: {shown(folder)} is not a folder")
    return tuple(map(os.path.abspath, folders))
