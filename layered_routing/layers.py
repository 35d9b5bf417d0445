"""The front door for a pipeline that has done all but the last phase."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from .channel.plan import Strategy
from .formats.own_layers import read_own_layers
from .formats.stored_drawing import previous_drawing
from .model.drawing import Drawing
from .model.settings import stated_by_caller
from .pipeline import solve


def route_layers(
    layers: Iterable[Mapping[Any, float] | Sequence[Hashable]],
    edges: Iterable[Sequence[Any]],
    *,
    node_size: tuple[float, float] | None = None,
    sizes: Mapping[Any, tuple[float, float]] | None = None,
    direction: str = "down",
    strategy: Strategy = "compact",
    clearance: float | None = None,
    track_spacing: float = 10,
    layer_spacing: float = 30,
    merge_ports: bool = False,
    keep_nodes: bool = False,
    follow_waypoints: bool = True,
    time_limit: float | None = None,
    sides: str = "flow",
    align: bool | None = None,
    separate_edges: bool = False,
    previous: Drawing | None = None,
    buses: bool = False,
) -> Drawing:
    """Route the edges of a graph that the caller has layered, ordered and given dummy nodes.

    Each of the `layers` maps the ids of its nodes and dummy nodes to their centres across the
    flow, which are kept exactly. Or each is a list of ids, whose order is kept while we space them.
    An edge is its source, its dummy nodes and its target, and perhaps a dict of attributes as in
    `draw`. It may run back, stay within a layer, or be a loop. The routes come in the order of the
    `edges`, and the dummy nodes are not among the drawing's nodes.

    A node has its entry in `sizes`, else the `node_size`, else the size that its id needs as a
    label. The other options mean what they do in `route_graph`, with the dummy nodes as waypoints.
    `align` is on for lists; with centres, it lets those move.

    >>> layers = [{"a": 0, "b": 120}, {"c": 20, "dummy": 110}, {"e": 40}]
    >>> drawing = route_layers(layers, [("a", "c"), ("b", "dummy", "e")], node_size=(60, 30))
    >>> [round(x) for x, _ in drawing.route("b", "e").points]
    [110, 110, 40, 40]
    """
    caller = stated_by_caller(
        direction=direction,
        node_size=node_size,
        buses=buses,
        merge_ports=merge_ports,
        separate_edges=separate_edges,
        keep_nodes=keep_nodes,
        align=align,
        follow_waypoints=follow_waypoints,
        sides=sides,
        strategy=strategy,
        clearance=clearance,
        time_limit=time_limit,
        layer_spacing=layer_spacing,
        track_spacing=track_spacing,
    )
    return solve(read_own_layers(layers, edges, sizes, caller), caller, previous_drawing(previous))
