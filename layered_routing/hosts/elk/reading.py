"""From an ELK document to a placed graph."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from copy import deepcopy
from dataclasses import replace
from functools import partial
from typing import Any

from ...errors import LayeredRoutingError, located
from ...formats.host_json import Data, is_laid_out, json_id, member, members, position
from ...geometry import Frame, Point
from ...model.graph import Edge, Node, Port
from ...model.outline import box_of
from ...placement.dot import place_with_dot
from ...placement.placed import PlacedGraph, Request
from ...support.limits import check_edge_count
from ...support.values import choice, shown
from .document import (
    center_labels,
    edge_labels,
    listed_edges,
    option,
    rebase_shapes,
    set_option,
    stacked,
)
from .shapes import arrange_node, read_label, read_node
from .writing import write_elk

End = tuple[Hashable, Hashable]

# In the order of ELK's enumeration, by whose numbers it also takes them.
_DIRECTIONS = ("UNDEFINED", "RIGHT", "LEFT", "DOWN", "UP")


def is_elk(document: Any) -> bool:
    return isinstance(document, dict) and "children" in document and "nodes" not in document


def read_elk(document: Data, request: Request) -> PlacedGraph:
    """The graph as ELK laid it out. Without positions, or in another direction, dot places it."""
    root = deepcopy(document)
    rebase_shapes(root, absolute=False)
    children = _children(root)
    listed = listed_edges(root)
    check_edge_count(len(listed))
    ends = _Ends(children)
    edges = []
    for index, (edge, origin) in enumerate(listed):
        with located(f"edge {shown(edge.get('id', index))}"):
            edges.append(_edge(edge, origin, ends))

    stated = _stated_direction(root)
    nodes = _nodes(children)
    # Editors save a graph that was never laid out with every node at the origin.
    laid_out = is_laid_out(children) and (len(nodes) < 2 or any(n.x or n.y for n in nodes.values()))
    own = _flow(nodes, edges, stated) if laid_out else stated or "right"
    direction = request.direction or own
    laid_out &= direction == own or bool(request.keep_nodes)
    if not laid_out:
        _arrange(children, edges, direction, request)
        nodes = _nodes(children)
    for index, (edge, origin) in enumerate(listed):
        with located(f"edge {shown(edge.get('id', index))}"):
            if not (laid_out and edges[index].waypoints):
                center_labels(edge)
            edges[index] = _labelled(edges[index], index, edge_labels(edge), origin, nodes)

    if direction != own:
        set_option(root, "direction", direction.upper())
    writers = {"elk": partial(write_elk, root, nodes)}
    if laid_out:
        # ELK's routes are only a start: the stage often finds ways with fewer crossings.
        return PlacedGraph(
            [*nodes.values()],
            edges,
            direction,
            defaults={"keep_nodes": True, "follow_waypoints": False, "sides": "flow"},
            writers=writers,
        )
    return replace(place_with_dot([*nodes.values()], edges, direction), writers=writers)


def _children(root: Data) -> dict[Hashable, Data]:
    found: dict[Hashable, Data] = {}
    for index, child in enumerate(members(root, "children")):
        with located(f"children[{index}]"):
            name = json_id(child.get("id"))
            if name in found:
                raise LayeredRoutingError(f"duplicate node id {shown(name)}")
        with located(f"node {shown(name)}"):
            if members(child, "children"):
                raise LayeredRoutingError(
                    "has children of its own, and nested graphs are not supported; "
                    "route each level as a graph of its own"
                )
            ports = Counter(
                json_id(port.get("id"), "a port's id") for port in members(child, "ports")
            )
            for port in (port for port, count in ports.items() if count > 1):
                raise LayeredRoutingError(f"duplicate port id {shown(port)}")
        found[name] = child
    return found


def _nodes(children: dict[Hashable, Data]) -> dict[Hashable, Node]:
    nodes = {}
    for name, child in children.items():
        with located(f"node {shown(name)}"):
            nodes[name] = read_node(child)
    return nodes


def _arrange(
    children: dict[Hashable, Data], edges: Sequence[Edge], direction: str, request: Request
) -> None:
    ends: dict[Hashable, Counter[str]] = defaultdict(Counter)
    outputs = defaultdict(set)
    for edge in edges:
        outputs[edge.source].add(edge.source_port)
        ends[edge.source]["out"] += edge.source_port is None and not request.merge_ports
        ends[edge.target]["in"] += edge.target_port is None and not request.merge_ports
    for name, child in children.items():
        with located(f"node {shown(name)}"):
            arrange_node(child, ends[name], outputs[name], direction, request.node_size)


class _Ends:
    """Looks up the node and the port that an edge names. 7 also finds "7", and the reverse."""

    def __init__(self, children: dict[Hashable, Data]) -> None:
        self._nodes = {str(name): name for name in children} | {name: name for name in children}
        self._ports: dict[str, dict[Hashable, Hashable]] = defaultdict(dict)
        for name, child in children.items():
            for port in members(child, "ports"):
                self._ports[str(port["id"])][name] = port["id"]

    def of(self, edge: Data, end: str) -> End:
        """`end` is "source" or "target"."""
        if end + "s" not in edge:
            return self._named(edge.get(end), edge.get(end + "Port"), end)
        names = edge[end + "s"]
        if not isinstance(names, list) or not names:
            raise LayeredRoutingError(f'"{end}s" must be a list of one id, not {shown(names)}')
        if len(names) > 1:
            raise LayeredRoutingError(
                f"has {len(names)} {end}s, and hyperedges are not supported; "
                "write one edge for each pair, and let them share a port"
            )
        return self._named(names[0], None, end)

    def _named(self, name: Any, port: Any, end: str) -> End:
        node = self._nodes.get(json_id(name, f"the {end}"), self._nodes.get(str(name)))
        if node is None:
            owners = self._ports.get(str(name), {}) if port is None else {}
            if len(owners) > 1:
                raise LayeredRoutingError(f"the {end} {shown(name)} is a port of several nodes")
            if not owners:
                raise LayeredRoutingError(f"the {end} is the unknown node or port {shown(name)}")
            return next(iter(owners.items()))
        if port is not None and node not in self._ports.get(str(port), {}):
            raise LayeredRoutingError(f"node {shown(node)} has no port {shown(port)}")
        return node, None if port is None else self._ports[str(port)][node]


def _edge(edge: Data, origin: Point, ends: _Ends) -> Edge:
    (source, source_port), (target, target_port) = ends.of(edge, "source"), ends.of(edge, "target")
    bends = [
        position(point)
        for part in members(edge, "sections") or [edge]
        for point in (
            member(part, "startPoint") or member(part, "sourcePoint"),
            *members(part, "bendPoints"),
            member(part, "endPoint") or member(part, "targetPoint"),
        )
        if point
    ]
    return Edge(
        source,
        target,
        key=None if edge.get("id") is None else json_id(edge["id"]),
        source_port=source_port,
        target_port=target_port,
        waypoints=[(x + origin[0], y + origin[1]) for x, y in bends],
    )


def _labelled(
    edge: Edge,
    index: int,
    labels: dict[str, list[Data]],
    origin: Point,
    nodes: dict[Hashable, Node],
) -> Edge:
    """The edge with its label. Labels at an end go to the node there, and pin that end."""
    ports = {"source": edge.source_port, "target": edge.target_port}
    for end, name, at in (("source", edge.source, 0), ("target", edge.target, -1)):
        if not labels[end]:
            continue
        node = nodes[name]
        own = [read_label(label, origin[0] - node.x, origin[1] - node.y) for label in labels[end]]
        node = replace(node, outside_labels=[*node.outside_labels, *own])
        if ports[end] is None:
            ports[end], (x, y) = (end, index), edge.waypoints[at]
            node = replace(node, ports=[*node.ports, Port(ports[end], x - node.x, y - node.y)])
        nodes[name] = node
    label = stacked(labels["middle"])[0] if labels["middle"] else None
    return replace(edge, source_port=ports["source"], target_port=ports["target"], label=label)


def _stated_direction(root: Data) -> str | None:
    stated = option(root, "direction") or "UNDEFINED"
    stated = {str(k): name for k, name in enumerate(_DIRECTIONS)}.get(stated, stated)
    return None if choice(stated, "direction", _DIRECTIONS) == "UNDEFINED" else stated.lower()


def _flow(nodes: dict[Hashable, Node], edges: Sequence[Edge], stated: str | None) -> str:
    """The direction of a layout. One that was passed to `layout` leaves no trace in the options.

    Layers part the ends of the edges, which gives the axis. Then what is stated counts, and then
    the way that most edges run.
    """

    def evidence(direction: str) -> tuple[int, bool, int]:
        boxes = {name: Frame(direction).box_inward(box_of(node)) for name, node in nodes.items()}
        forward = sum(boxes[edge.source].bottom < boxes[edge.target].top for edge in edges)
        backward = sum(boxes[edge.target].bottom < boxes[edge.source].top for edge in edges)
        return forward + backward, direction == stated, forward

    return max(("right", "down", "left", "up"), key=evidence)
