"""The step that turns a draft into a drawing."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from ..channel.plan import strategy_name
from ..geometry import Point, spanning
from ..model.drawing import Drawing, EdgeRoute
from ..model.graph import Cluster, Node
from ..model.obstacles import inner_lines
from ..model.outline import box_of
from .draft import Draft

Owner = TypeVar("Owner", Node, Cluster)


def drawing_of(draft: Draft) -> Drawing:
    """With no layers, the `tracks` are all inner lines, and no bound is known."""
    if draft.drawing:
        return draft.drawing
    graph, routed = draft.graph, draft.routed
    routes = tuple(map(draft.obstacles.route, range(len(graph.edges))))
    tracks = routed.tracks + max(draft.opened, 0)
    if not routed.layers:
        paths = (r.points for r in routes if len(r.points) > 3 and r.style != "invis")
        tracks = len(set(inner_lines(*paths)))
    met = _port_points(routes)
    draft.drawing = Drawing(
        direction=draft.settings.direction,
        strategy=strategy_name(draft.settings.strategy),
        nodes={**graph.nodes}
        | {n.id: _with_ports_placed(n, met) for n in graph.nodes.values() if n.ports},
        routes=routes,
        layers=tuple(routed.layers),
        clusters=tuple(_with_ports_placed(cluster, met) for cluster in graph.clusters),
        tracks=tracks,
        lower_bound=routed.lower_bound,
        doglegs=routed.doglegs,
    )
    return draft.drawing


def _port_points(routes: Sequence[EdgeRoute]) -> dict[tuple[Hashable, Hashable], list[Point]]:
    """Where the routes meet each port."""
    met: dict[tuple[Hashable, Hashable], list[Point]] = {}
    for route in routes:
        if route.source_port is not None:
            met.setdefault((route.source, route.source_port), []).append(route.points[0])
        if route.target_port is not None:
            met.setdefault((route.target, route.target_port), []).append(route.points[-1])
    return met


def _with_ports_placed(owner: Owner, met: Mapping[tuple[Hashable, Hashable], list[Point]]) -> Owner:
    """A node or a cluster with each free port where its edges meet it."""
    if all(port.side for port in owner.ports):
        return owner
    ports = list(owner.ports)
    for k, port in enumerate(ports):
        if not port.side:
            box = spanning(met.get((owner.id, port.id), [box_of(owner).center]))
            x, y = box.left - owner.x, box.top - owner.y
            ports[k] = replace(port, x=x, y=y, width=box.width, height=box.height)
    return replace(owner, ports=tuple(ports))
