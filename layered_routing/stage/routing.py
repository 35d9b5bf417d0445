"""The steps of the stage, in their order."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ..buses import rejoined
from ..channel.plan import Strategy
from ..errors import LayeredRoutingError
from ..layered import Routed
from ..model.checks import Graph, checked_graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.graph import Cluster, Edge, Node
from ..model.layering import Layering
from ..model.settings import Settings, Stated, resolve, stated_by_caller
from ..rules import findings, verdict
from ..support.memory import collector_paused
from ..support.progress import step
from ..support.values import shown
from .buses import with_bus_ports, without_dummy_points
from .closing import closed_up
from .complaints import complain
from .draft import Draft
from .gaps import part_gaps
from .layers import route_in_layers
from .own_lines import without_false_paths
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
    caller = stated_by_caller(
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
    if previous is not None and not isinstance(previous, Drawing):
        raise LayeredRoutingError(f"previous must be a Drawing, not {shown(previous)}")
    record = previous._record if previous else None
    graph = checked_graph(nodes, edges, clusters, record.given if record else None)
    with collector_paused():
        drawing = route(graph, resolve(Stated(), Stated(), caller), None, previous)
    complain(drawing)
    return drawing


def route(
    given: Graph,
    settings: Settings,
    layering: Layering | None = None,
    earlier: Drawing | Routed | None = None,
) -> Drawing:
    """`route_graph`, for input that has been checked. It is for the caller to `complain`.

    With no `layering`, the layers follow from the positions. The `earlier` routes are those of
    the drawing before an edit, or those for which placement has made room.
    """
    return without_false_paths(given, lambda graph: _route(graph, settings, layering, earlier))


def _route(
    given: Graph, settings: Settings, layering: Layering | None, earlier: Drawing | Routed | None
) -> Drawing:
    step("routing the layers")
    # Where placement has run again after an edit, its layers are routed like any others.
    previous = earlier if isinstance(earlier, Drawing) and layering and layering.anchors else None
    start = _start(given, settings, layering, None if previous else earlier)
    draft = start.draft
    step("routing around obstacles")
    draft.route_the_rest()
    step("placing labels")
    draft.place_labels()
    step("checking and repairing")
    flaws = repair(draft, *start.judge())
    draft = closed_up(draft, layering)
    if flaws and draft is not start.draft:
        flaws = findings(drawing_of(draft))  # they have moved
    part_gaps(draft, flaws)
    if previous:
        from .previous import with_old_routes

        draft, flaws = with_old_routes(draft, given, previous)
    ours = drawing_of(draft)
    drawing = rejoined(ours, given)
    # `verify` knows only the caller's ports, at which edges may lie closer.
    left = verdict(drawing, flaws if drawing is ours else findings(drawing))
    if layering and layering.binding:
        drawing = without_dummy_points(drawing, given)
    record = Record(given, settings, draft.graph, ours.routes, flaws, left)
    return start.finished(drawing)._recorded(record)


def complete(graph: Graph, routes: Mapping[int, EdgeRoute], settings: Settings) -> Drawing:
    """Route the remaining edges around the nodes and these `routes`, none of which moves."""
    draft = Draft(Routed(graph, dict(routes)), replace(settings, keep_nodes=True))
    draft.route_the_rest()
    draft.place_labels()
    return drawing_of(draft)


def _start(
    given: Graph, settings: Settings, layering: Layering | None, earlier: Drawing | Routed | None
) -> Start:
    """The first routes come from the previous drawing, or else from the layers."""
    if isinstance(earlier, Drawing):
        from .dragging import drag_since
        from .previous import Edit

        drag = None if layering or given.apart else drag_since(earlier, given, settings)
        return drag or Edit(given, settings, earlier, layering)
    graph = with_bus_ports(given, settings, layering, {})
    return Start(route_in_layers(graph, settings, layering, earlier), settings)
