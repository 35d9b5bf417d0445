"""Parting the edges at one port that must not share ink, and restoring the port afterwards.

A *strand* is a port that stands in for part of another. Those of a fixed port lie side by side.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import copysign, dist, inf
from typing import NamedTuple, TypeVar

from ..geometry import NOISE, Box, Frame, Point, clamp, hull, spanning
from ..model.anchors import Anchor, anchors_of, arrows_of, breadth, usable
from ..model.bus import SOURCE, TARGET
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.graph import Cluster, Edge, Node, Port
from ..model.layering import Layering
from ..model.outline import box_of, on_outline
from ..model.settings import Settings
from ..model.style import PITCH
from .ends import at_port, node_at, port_at
from .groups import PORT_OVERHANG, EdgeEnd, ends_by_port, groups_at_ports

Owner = TypeVar("Owner", Node, Cluster)
Paths = Mapping[int, Sequence[Point]]
"""The routes that edges had before an edit."""
Passings = Callable[[int], Sequence[Point]]
"""Points that an edge is known to pass."""


class Strand(NamedTuple):
    """The id of a share of a port."""

    port: Hashable
    number: int


def separated(
    graph: Graph, settings: Settings, old: Paths, layering: Layering | None, *, by_line: bool = True
) -> Graph:
    """Give a strand to each group of ends at a port, or with `separate_edges` to each end."""
    if settings.separate_edges:
        users = ends_by_port(graph, invisible=True)
        parts = {port: [[end] for end in ends] for port, ends in users.items()}
    else:
        parts = groups_at_ports(graph, by_line=by_line)
    nodes, clusters, edges = dict(graph.nodes), list(graph.clusters), list(graph.edges)
    passings = partial(_passings, graph, layering, Frame(settings.direction))
    for (name, port), groups in parts.items():
        if len(groups) < 2:
            continue
        owner = graph.end(name)
        strands = _strands(owner, port, groups, settings.track_spacing, graph, old, passings)
        for group, strand in strands:
            for e, role in group:
                edges[e] = at_port(edges[e], role, strand.id if strand.side or group[1:] else None)
        added = [strand for _, strand in strands]
        if name in nodes:
            nodes[name] = replace(nodes[name], ports=(*nodes[name].ports, *added))
        else:
            k = graph.hierarchy.index[name]
            clusters[k] = replace(clusters[k], ports=(*clusters[k].ports, *added))
    return replace(graph, nodes=nodes, edges=edges, clusters=clusters)


def rejoined(drawing: Drawing, given: Graph) -> Drawing:
    """A drawing of the `separated` graph, with the ports that the caller knows."""
    owners: list[Node | Cluster] = [*drawing.nodes.values(), *drawing.clusters]
    parted = {(o.id, p.id.port) for o in owners for p in o.ports if isinstance(p.id, Strand)}
    if not parted:
        return drawing
    routes: list[EdgeRoute] = []
    met = defaultdict(list)
    for route, edge in zip(drawing.routes, given.edges):
        if (end := (edge.source, edge.source_port)) in parted:
            route = replace(route, source_port=edge.source_port)
            met[end].append(route.points[0])
        if (end := (edge.target, edge.target_port)) in parted:
            route = replace(route, target_port=edge.target_port)
            met[end].append(route.points[-1])
        routes.append(route)

    def restored(owner: Owner) -> Owner:
        """A port that is a mere point is widened to where its edges meet it."""
        ports = []
        for port in (port for port in owner.ports if not isinstance(port.id, Strand)):
            size = port.height if port.side in ("left", "right") else port.width
            if (owner.id, port.id) in met and not (port.side and size):
                box = spanning(met[owner.id, port.id]).moved(-owner.x, -owner.y)
                port = replace(port, x=box.left, y=box.top, width=box.width, height=box.height)
            elif (owner.id, port.id) in met and isinstance(owner, Cluster):
                # Its strands have moved apart if the cluster has grown.
                ends = spanning(met[owner.id, port.id]).moved(-owner.x, -owner.y)
                if not box_of(port).grown(PORT_OVERHANG / 2 + NOISE).holds(ends):
                    box = hull([box_of(port), ends])
                    port = replace(port, x=box.left, y=box.top, width=box.width, height=box.height)
            ports.append(port)
        return replace(owner, ports=tuple(ports)) if len(ports) < len(owner.ports) else owner

    nodes = {name: restored(node) for name, node in drawing.nodes.items()}
    clusters = tuple(map(restored, drawing.clusters))
    return replace(drawing, nodes=nodes, routes=tuple(routes), clusters=clusters)


def _strands(
    owner: Node | Cluster,
    name: Hashable,
    groups: list[list[EdgeEnd]],
    spacing: float,
    graph: Graph,
    old: Paths,
    passings: Passings,
) -> list[tuple[list[EdgeEnd], Port]]:
    """Each group with its strand."""
    anchor = anchors_of(owner, {(owner.id, name)}).get(name)
    if anchor is None:
        return [(group, Port(Strand(name, k))) for k, group in enumerate(groups)]
    port = next(port for port in owner.ports if port.id == name)
    axis = 1 if anchor.side in ("left", "right") else 0
    size, count = (port.width, port.height)[axis], len(groups)
    ends = [(graph.edges[e], role) for group in groups for e, role in group]
    widest = max(breadth(arrows_of(edge)[role], edge.width) for edge, role in ends)
    # Strands lie as far apart as other lines, so that they can run on straight, or at least an
    # arrowhead apart. They stay on their port; one that is only a point is widened for them.
    usual = spacing + max(edge.width for edge, _ in ends) - 1
    pitch = min(
        max((size or (owner.width, owner.height)[axis] / 2) / count, PITCH, widest),
        max(usual, widest),
        (size + PORT_OVERHANG) / (count - 1) if size else inf,
    )
    box, middle = box_of(owner), anchor.along
    if size:
        # An anchor near one end of its port avoids what lies before the middle. So do the strands.
        middle = box_of(port, owner).center[axis]
        pitch = max(pitch, 2 * abs(anchor.along - middle) / (count - 1))
    elif box[axis] <= middle <= box[axis + 2]:
        half = min(pitch * (count - 1), box[axis + 2] - box[axis]) / 2
        # Beyond the usable part, a line would only graze a round outline.
        low, high = usable(owner, box[axis], box[axis + 2])
        low, high = min(low, middle), max(high, middle)
        if high - low < 2 * half:
            low, high = box[axis], box[axis + 2]
        middle = clamp(middle, low + half, high - half)
    on_rim = not (port.width or port.height) and _is_on_outline(owner, anchor)

    strands = []
    for k, group in enumerate(_in_order(groups, owner, anchor, graph, old, passings)):
        along = middle + pitch * (k - (count - 1) / 2)
        strand = replace(port, id=Strand(name, k), anchor=None, play=0)
        x, y = (anchor.level, along) if axis else (along, anchor.level)
        if isinstance(owner, Node) and on_rim:
            x, y = on_outline(owner, (x, y), (x + 1, y) if axis else (x, y + 1))
            strand = replace(strand, x=x - owner.x, y=y - owner.y)
        elif axis:
            strand = replace(strand, y=y - owner.y, height=0)
        else:
            strand = replace(strand, x=x - owner.x, width=0)
        strands.append((group, strand))
    return strands


def _is_on_outline(owner: Node | Cluster, anchor: Anchor) -> bool:
    axis = 1 if anchor.side in ("left", "right") else 0
    x, y = (anchor.level, anchor.along) if axis else (anchor.along, anchor.level)
    before = (x + 1, y) if axis else (x, y + 1)
    return (
        isinstance(owner, Node) and dist((x, y), on_outline(owner, (x, y), before)) <= PORT_OVERHANG
    )


def _in_order(
    groups: list[list[EdgeEnd]],
    owner: Node | Cluster,
    anchor: Anchor,
    graph: Graph,
    old: Paths,
    passings: Passings,
) -> list[list[EdgeEnd]]:
    """The groups along a fixed port: in their previous order, else by where their edges lead."""
    axis = 1 if anchor.side in ("left", "right") else 0
    middle = box_of(owner).center[1 - axis]

    def toward(group: list[EdgeEnd]) -> tuple[float, float, int]:
        far = hull(_far_end(graph.edges[e], role, graph) for e, role in group).center
        turn = 0.0
        if (far[1 - axis] - middle) * (anchor.level - middle) < 0:
            # It turns back, so it lies outermost on the side where it passes its node.
            if way := [point for e, _ in group for point in passings(e)]:
                passing = min(way, key=lambda point: abs(point[1 - axis] - middle))
                turn = copysign(1, passing[axis] - anchor.along)
            else:
                turn = _hand_around_both(graph.edges[group[0][0]], axis, graph)
                turn = turn or copysign(1, far[axis] - anchor.along)
        return turn, far[axis], group[0][0]

    def before(group: list[EdgeEnd]) -> float:
        return next(
            (old[e][0 if role == SOURCE else -1][axis] for e, role in group if old.get(e)), inf
        )

    return sorted(groups, key=lambda group: (before(group), toward(group)))


def _hand_around_both(edge: Edge, axis: int, graph: Graph) -> float:
    """The side, 1 or -1, on which an edge passes both its nodes; 0 if it need not.

    That is so if its ports face away from each other, and there is no way between the nodes.
    """
    source, target = box_of(graph.end(edge.source)), box_of(graph.end(edge.target))
    if source[axis + 2] < target[axis] or target[axis + 2] < source[axis]:
        return 0
    onward = target.center[1 - axis] - source.center[1 - axis]
    start, end = _far_end(edge, TARGET, graph).center, _far_end(edge, SOURCE, graph).center
    leaves_backward = (start[1 - axis] - source.center[1 - axis]) * onward < 0
    enters_from_behind = (end[1 - axis] - target.center[1 - axis]) * onward > 0
    if leaves_backward and enters_from_behind:
        return copysign(1, start[axis] - end[axis])
    return 0


def _passings(graph: Graph, layering: Layering | None, frame: Frame, e: int) -> Sequence[Point]:
    if not (layering and e in layering.ways):
        return graph.edges[e].waypoints
    points = []
    for dummy in layering.ways[e].dummies():
        for name in layering.layers[dummy.layer][:1]:
            _, y = frame.inward(box_of(graph.nodes[name]).center)
            points.append(frame.outward((dummy.x, y)))
    return points


def _far_end(edge: Edge, role: int, graph: Graph) -> Box:
    owner, name = graph.end(node_at(edge, 1 - role)), port_at(edge, 1 - role)
    fixed = [box_of(port, owner) for port in owner.ports if port.id == name and port.side]
    return fixed[0] if fixed else box_of(owner)
