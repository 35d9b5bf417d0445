"""Parting the edges at one port that must not share ink, and restoring the port afterwards.

A *strand* is a port that stands in for part of another. Those of a fixed port lie side by side.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from math import copysign, inf
from typing import NamedTuple, TypeVar

from ..geometry import Box, Point, hull, spanning
from ..model.anchors import Anchor, anchors_of, arrows_of, breadth
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.graph import Cluster, Edge, Node, Port
from ..model.options import Options
from ..model.outline import box_of, on_outline
from ..model.style import PITCH
from .ends import at_port, look, node_at, port_at

Owner = TypeVar("Owner", Node, Cluster)
End = tuple[int, int]
"""An edge and a role."""
Paths = Mapping[int, Sequence[Point]]
"""The routes that edges had before an edit."""

# How much wider than their port its edges may lie: a stroke on each side.
_OVERHANG = 2


class Strand(NamedTuple):
    """The id of a share of a port."""

    port: Hashable
    number: int


def sharing_a_strand(graph: Graph) -> set[int]:
    """The edges that have common ink at one of their ports, even after `separated`."""
    groups = (group for at_port in _groups(graph, False).values() for group in at_port)
    return {e for group in groups if len(group) > 1 for e, _ in group}


def _groups(graph: Graph, singly: bool) -> dict[tuple[Hashable, Hashable], list[list[End]]]:
    """For each (node, port), its ends in the groups that get a strand each."""
    users: dict[tuple[Hashable, Hashable], list[End]] = defaultdict(list)
    for e, edge in enumerate(graph.edges):
        for role, port in enumerate((edge.source_port, edge.target_port)):
            if port is not None and (edge.style != "invis" or singly):
                users[node_at(edge, role), port].append((e, role))
    if singly:
        return {port: [[end] for end in ends] for port, ends in users.items()}
    found = {}
    for (name, port), ends in users.items():
        groups, owner = _by_look(ends, graph.edges), graph.end(name)
        # Lines side by side would miss a node as small as a point.
        fits = max(owner.width, owner.height) >= PITCH * (len(groups) - 1)
        found[name, port] = groups if fits else [ends]
    return found


def separated(graph: Graph, options: Options, old: Paths) -> Graph:
    """Give a strand to each look at a port, or with `separate_edges` to each edge."""
    nodes, clusters, edges = dict(graph.nodes), list(graph.clusters), list(graph.edges)
    for (name, port), groups in _groups(graph, options.separate_edges).items():
        if len(groups) < 2:
            continue
        owner = graph.end(name)
        strands = _strands(owner, port, groups, options.track_spacing, graph, old)
        for own, strand in strands:
            for e, role in own:
                edges[e] = at_port(edges[e], role, strand.id if strand.side or own[1:] else None)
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
            ports.append(port)
        return replace(owner, ports=tuple(ports)) if len(ports) < len(owner.ports) else owner

    nodes = {name: restored(node) for name, node in drawing.nodes.items()}
    clusters = tuple(map(restored, drawing.clusters))
    return replace(drawing, nodes=nodes, routes=tuple(routes), clusters=clusters)


def _by_look(ends: list[End], edges: Sequence[Edge]) -> list[list[End]]:
    """Edges in and out differ in their marks, but whoever gave them one port meant that."""
    if len(ends) < 2:
        return [ends]
    groups = defaultdict(list)
    marks: dict[tuple[Hashable, int], dict[Hashable, int]] = defaultdict(dict)
    for e, role in ends:
        line, mark = look(edges[e], role)
        known = marks[line, role]
        groups[line, known.setdefault(mark, len(known))].append((e, role))
    return [*groups.values()]


def _strands(
    owner: Node | Cluster,
    name: Hashable,
    groups: list[list[End]],
    spacing: float,
    graph: Graph,
    old: Paths,
) -> list[tuple[list[End], Port]]:
    """Each group with its strand."""
    anchor = anchors_of(owner, {(owner.id, name)}).get(name)
    if anchor is None:
        return [(own, Port(Strand(name, k))) for k, own in enumerate(groups)]
    port = next(port for port in owner.ports if port.id == name)
    axis = anchor.side in ("left", "right")
    size, count = (port.width, port.height)[axis], len(groups)
    ends = [(graph.edges[e], role) for own in groups for e, role in own]
    widest = max(breadth(arrows_of(edge)[role], edge.width) for edge, role in ends)
    # As far apart as lanes are, so that they can run on straight; else an arrowhead apart, but on
    # the port. One that is a mere point is widened for them.
    lanes = spacing + max(edge.width for edge, _ in ends) - 1
    pitch = min(
        max((size or (owner.width, owner.height)[axis] / 2) / count, PITCH, widest),
        max(lanes, widest),
        (size + _OVERHANG) / (count - 1) if size else inf,
    )

    strands = []
    for k, own in enumerate(_in_order(groups, owner, anchor, graph, old)):
        along = anchor.along + pitch * (k - (count - 1) / 2)
        strand = replace(port, id=Strand(name, k), anchor=None, play=0)
        x, y = (anchor.level, along) if axis else (along, anchor.level)
        if isinstance(owner, Node) and not (port.width or port.height):
            x, y = on_outline(owner, (x, y), (x + 1, y) if axis else (x, y + 1))
            strand = replace(strand, x=x - owner.x, y=y - owner.y)
        elif axis:
            strand = replace(strand, y=y - owner.y, height=0)
        else:
            strand = replace(strand, x=x - owner.x, width=0)
        strands.append((own, strand))
    return strands


def _in_order(
    groups: list[list[End]], owner: Node | Cluster, anchor: Anchor, graph: Graph, old: Paths
) -> list[list[End]]:
    """Along a fixed port: in the order that they had, or else of where their edges lead."""
    axis = anchor.side in ("left", "right")
    middle = box_of(owner).center[1 - axis]

    def toward(own: list[End]) -> tuple[float, float, int]:
        far = hull(_far_end(graph.edges[e], role, graph) for e, role in own).center
        turn = 0.0
        if (far[1 - axis] - middle) * (anchor.level - middle) < 0:
            # It turns back, so it lies outermost on the side where it passes its node.
            way = [point for e, _ in own for point in graph.edges[e].waypoints] or [far]
            passing = min(way, key=lambda point: abs(point[1 - axis] - middle))
            turn = copysign(1, passing[axis] - anchor.along)
        return turn, far[axis], own[0][0]

    def before(own: list[End]) -> float:
        return next((old[e][-role][axis] for e, role in own if old.get(e)), inf)

    return sorted(groups, key=lambda own: (before(own), toward(own)))


def _far_end(edge: Edge, role: int, graph: Graph) -> Box:
    owner, name = graph.end(node_at(edge, 1 - role)), port_at(edge, 1 - role)
    fixed = [box_of(port, owner) for port in owner.ports if port.id == name and port.side]
    return fixed[0] if fixed else box_of(owner)
