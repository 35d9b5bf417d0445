"""The steps of the stage, in their order."""

import warnings
from collections.abc import Iterable

from ..channel.plan import Strategy
from ..errors import LayeredRoutingError, LayeredRoutingWarning
from ..layered import Routed
from ..model.checks import Graph, checked_graph
from ..model.drawing import Drawing
from ..model.graph import Cluster, Edge, Node
from ..model.options import Options
from ..rules import findings
from ..support.memory import collector_paused
from ..support.progress import step
from ..support.values import shown
from .buses import as_given, with_bus_ports
from .complaints import complaints
from .layers import place_nested, route_in_layers
from .repair import repair
from .result import drawing_of
from .start import Record, Start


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
    buses: bool = False,
) -> Drawing:
    """Route all edges of a placed graph with right angles.

    Where the nodes lie in layers, each gap becomes as high as its tracks and labels need, and at
    least `layer_spacing`. With `align`, nodes also move across the flow, keeping their order, so
    that edges run straight. With `keep_nodes`, or where there are no layers, nothing moves, and a
    blemish that cannot be avoided gets a warning. Given the `previous` drawing, only the routes
    that an edit concerns change.

    `sides` is "flow", or "all" to let free ends use the left and right sides too. `merge_ports`
    draws each node's edges as a bus, and `separate_edges` gives each a line of its own. Without
    `follow_waypoints`, an edge leaves its waypoints where that saves crossings. `strategy`,
    `clearance` and `time_limit` apply to every channel, as in `route_channel`; by default lines
    keep a few units apart.

    >>> nodes = [Node("a", 0, 0, 60, 30), Node("b", 100, 200, 60, 30)]
    >>> drawing = route_graph(nodes, [Edge("a", "b")])
    >>> drawing.tracks, drawing.nodes["b"].y
    (1, 60.0)
    >>> drawing.route("a", "b").points
    ((30.0, 30.0), (30.0, 41.0), (130.0, 41.0), (130.0, 60.0))
    >>> route_graph(nodes, [Edge("a", "b")], sides="all").route("a", "b").points
    ((60.0, 15.0), (130.0, 15.0), (130.0, 60.0))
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
        buses=buses,
    )
    record = getattr(previous, "_record", None)
    return route(checked_graph(nodes, edges, clusters, record and record.given), options, previous)


def route(graph: Graph, options: Options, previous: Drawing | None = None) -> Drawing:
    """`route_graph`, for input that has been vetted."""
    if previous is not None and not isinstance(previous, Drawing):
        raise LayeredRoutingError(f"previous must be a Drawing, not {shown(previous)}")
    with collector_paused():
        drawing, said = _steps(graph, options, previous)
    for complaint in said:
        warnings.warn(complaint, LayeredRoutingWarning, stacklevel=3)
    return drawing


def _steps(graph: Graph, options: Options, previous: Drawing | None) -> tuple[Drawing, list[str]]:
    step("routing the layers")
    placed = place_nested(graph, options)
    given = placed.graph if placed else graph
    start = _start(given, options, previous, placed)
    draft = start.draft
    step("routing around obstacles")
    draft.route_the_rest()
    step("placing labels")
    draft.place_labels()
    step("checking and repairing")
    flaws = repair(draft, *start.judge())
    ours = drawing_of(draft)
    drawing = as_given(ours, given)
    # `verify` knows only the caller's ports, at which edges may lie closer.
    said = [*complaints(drawing, given, flaws if drawing is ours else findings(drawing))]
    record = Record(given, options, draft.graph, ours.routes, flaws)
    return start.finished(drawing)._recorded(record), said


def _start(
    given: Graph, options: Options, previous: Drawing | None, placed: Routed | None
) -> Start:
    """The first routes come from the previous drawing, or else from the layers."""
    if previous:
        from .dragging import drag_since
        from .previous import Edit

        return drag_since(previous, given, options) or Edit(given, options, previous)
    return Start(route_in_layers(with_bus_ports(given, options, None), options, placed), options)
