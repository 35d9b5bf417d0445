"""The routing stage: a placed graph in, a drawing out."""

from collections.abc import Iterable

from .channel.plan import Strategy
from .layered.driver import route_layers
from .model.checks import Graph, checked_graph
from .model.drawing import Drawing
from .model.graph import Cluster, Edge, Node
from .model.options import Options
from .support.memory import collector_paused


def route_graph(
    nodes: Iterable[Node],
    edges: Iterable[Edge],
    *,
    clusters: Iterable[Cluster] = (),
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
    align: bool = False,
    separate_edges: bool = False,
    previous: Drawing | None = None,
) -> Drawing:
    """Route all edges of a graph whose nodes are placed in layers.

    Nodes never move across the flow. Along it, each gap becomes as high as its tracks and labels
    need, and at least `layer_spacing`; with `keep_nodes` nothing moves, and a gap that is too
    tight gets a warning. `merge_ports` draws each node's edges as a bus. Without
    `follow_waypoints`, an edge leaves its waypoints where that saves crossings. `strategy`,
    `clearance` and `time_limit` apply to every channel, as in `route_channel`; by default lines
    keep a few units apart wherever that needs no dogleg.

    >>> drawing = route_graph(
    ...     [Node("a", 0, 0, 60, 30), Node("b", 100, 200, 60, 30)], [Edge("a", "b")]
    ... )
    >>> drawing.tracks, drawing.nodes["b"].y
    (1, 60.0)
    >>> drawing.route("a", "b").points
    ((30.0, 30.0), (30.0, 42.0), (130.0, 42.0), (130.0, 60.0))
    """
    options = Options(
        direction=direction,
        strategy=strategy,
        clearance=clearance,
        track_spacing=track_spacing,
        layer_spacing=layer_spacing,
        merge_ports=merge_ports,
        keep_nodes=keep_nodes,
        follow_waypoints=follow_waypoints,
        time_limit=time_limit,
        sides=sides,
        align=align,
        separate_edges=separate_edges,
    )
    return route(checked_graph(nodes, edges, clusters), options, previous)


def route(graph: Graph, options: Options, previous: Drawing | None = None) -> Drawing:
    with collector_paused(len(graph.edges)):
        return route_layers(graph, options)
