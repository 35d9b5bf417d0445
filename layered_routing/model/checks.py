"""Vetting the stage's input, and filling in what follows from it."""

from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ..errors import LayeredRoutingError, located, warn
from ..geometry import Point
from ..geometry.text import edge_label_size
from ..support.limits import MAX_EDGES, check_edge_count, check_node_count
from ..support.values import choice, items, length, number, pair, shown
from .copying import edited
from .drawing import EdgeRoute
from .fields import checked_constraint, checked_fontsize, checked_minlen, runs_script
from .graph import DIRECTIONS, LABEL_SIDES, SHAPES, SIDES, Cluster, Edge, Label, Node, Port
from .hierarchy import ROOT, Hierarchy
from .outline import on_outline
from .style import TITLE_INSET

Listed = TypeVar("Listed")
Linked = TypeVar("Linked", Node, Cluster, Edge, EdgeRoute)
Boxed = TypeVar("Boxed", Node, Port, Label, Cluster)


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """Input that has been vetted: what the routers take."""

    nodes: Mapping[Hashable, Node]
    edges: Sequence[Edge]
    clusters: Sequence[Cluster]
    hierarchy: Hierarchy
    joined: frozenset[tuple[Hashable, Hashable]] = frozenset()
    """The (node, port) pairs where edges were joined only for lack of room."""
    apart: frozenset[tuple[int, int]] = frozenset()
    """The ends, each an edge's index and a role, that must have a line of their own."""
    divided: frozenset[Hashable] = frozenset()
    """The nodes with a line across their middle, which an edge from a flank should not continue."""

    def end(self, name: Hashable) -> Node | Cluster:
        """The node or the cluster that an edge's source or target names."""
        return self.nodes[name] if name in self.nodes else self.clusters[self.hierarchy.index[name]]

    def flow_in(self, cluster: int, direction: str) -> str:
        """A cluster's direction: its own, else that around it, else that of the drawing."""
        stated = (self.clusters[k].direction for k in self.hierarchy.around(cluster))
        return next(filter(None, stated), direction)


def checked_graph(
    nodes: Iterable[Node],
    edges: Iterable[Edge],
    clusters: Iterable[Cluster] = (),
    earlier: Graph | None = None,
) -> Graph:
    """Objects that an `earlier` graph holds too are not checked again."""
    nodes, clusters = items(nodes, "nodes", MAX_EDGES), items(clusters, "clusters", MAX_EDGES)
    check_node_count(len(nodes) + len(clusters))
    edges = items(edges, "edges", MAX_EDGES)
    check_edge_count(len(edges))
    vetted = {*map(id, earlier.nodes.values()), *map(id, earlier.edges)} if earlier else ()
    by_id = checked_nodes(nodes, vetted)
    filled, hierarchy = _checked_clusters(clusters, by_id)
    ends = {name: filled[k] for name, k in hierarchy.index.items()} | by_id
    return Graph(by_id, checked_edges(edges, ends, vetted), filled, hierarchy)


def with_clusters(graph: Graph, clusters: Iterable[Cluster]) -> Graph:
    """A graph that had no clusters, with these."""
    checked, hierarchy = _checked_clusters(clusters, graph.nodes)
    return replace(graph, clusters=checked, hierarchy=hierarchy)


def checked_nodes(nodes: Iterable[Node], vetted: Container[int] = ()) -> dict[Hashable, Node]:
    """The nodes by id. Each port then has a side and a position, or neither."""
    found: dict[Hashable, Node] = {}
    for node in _all_of(Node, nodes, "nodes"):
        try:
            if _hashable(node.id) in found:
                raise LayeredRoutingError("duplicate id")
            found[node.id] = node if id(node) in vetted else _checked_node(node)
        except LayeredRoutingError:
            # Only now, since spelling an id out takes longer than all the checks.
            with located(f"node {shown(node.id)}"):
                raise
    return found


def _checked_node(node: Node) -> Node:
    node = checked_looks(_boxed(node))
    if node.layer is not None:
        number(node.layer, "layer")
    _hashable(node.group)
    if (penwidth := length(node.penwidth, "penwidth")) is not node.penwidth:
        node = edited(node, penwidth=penwidth)
    if isinstance(node.shape, str):
        choice(node.shape, "shape", SHAPES)
    elif not _is_vetted(node.shape):
        node = edited(node, shape=_points(node.shape, "shape"))
    if node.ports == () and node.outside_labels == () and isinstance(node.label, str | None):
        return node
    return edited(
        node,
        label=None if node.label is None else str(node.label),
        ports=_ports(node),
        outside_labels=tuple(map(_boxed, _all_of(Label, node.outside_labels, "labels"))),
    )


def checked_looks(item: Linked) -> Linked:
    if item.fontsize is not None:
        item = edited(item, fontsize=checked_fontsize(item.fontsize))
    if item.href is not None and runs_script(item.href):
        name = item.id if isinstance(item, Node | Cluster) else (item.source, item.target)
        warn(f"{shown(name)}: the link {shown(item.href)} could run a script, so it is left out")
        item = edited(item, href=None)
    return item


def checked_edges(
    edges: Iterable[Edge], nodes: Mapping[Hashable, Node | Cluster], vetted: Container[int] = ()
) -> list[Edge]:
    """The edges, each label now a `Label`."""
    ports = {name: {port.id for port in node.ports} for name, node in nodes.items() if node.ports}
    found = []
    for index, edge in enumerate(_all_of(Edge, edges, "edges")):
        try:
            for node, port in ((edge.source, edge.source_port), (edge.target, edge.target_port)):
                if _hashable(node) not in nodes:
                    raise LayeredRoutingError(f"unknown node {shown(node)}")
                if port is not None and _hashable(port) not in ports.get(node, ()):
                    raise LayeredRoutingError(f"node {shown(node)} has no port {shown(port)}")
            found.append(edge if id(edge) in vetted else _checked_edge(edge))
        except LayeredRoutingError:
            with located(f"edge {index}"):
                raise
    return found


def _checked_edge(edge: Edge) -> Edge:
    _hashable((edge.key, edge.marks) if edge.marks else edge.key)
    edge = checked_looks(edge)
    if not _is_vetted(edge.waypoints):
        edge = edited(edge, waypoints=_points(edge.waypoints, "waypoints"))
    if not _is_vetted(edge.via):
        edge = edited(edge, via=_points(edge.via, "via"))
    width, weight = length(edge.width, "width"), _weight(edge.weight)
    if width is not edge.width or weight is not edge.weight:
        edge = edited(edge, width=width, weight=weight)
    if type(edge.minlen) is not int or edge.minlen != 1:
        edge = edited(edge, minlen=checked_minlen(edge.minlen))
    if type(edge.constraint) is not bool:
        edge = edited(edge, constraint=checked_constraint(edge.constraint))
    lengths, widths = _arrows(edge.arrows, "arrows"), _arrows(edge.arrow_widths, "arrow_widths")
    if lengths is not edge.arrows or widths is not edge.arrow_widths:
        edge = edited(edge, arrows=lengths, arrow_widths=widths)
    if edge.end_label_offset is not None:
        (offset,) = _points([edge.end_label_offset], "end_label_offset")
        edge = edited(edge, end_label_offset=offset)
    if edge.label_side is not None:
        choice(edge.label_side, "label_side", LABEL_SIDES)
    if edge.source_label is not None or edge.target_label is not None:
        first, last = (_label(end, edge.fontsize) for end in (edge.source_label, edge.target_label))
        edge = edited(edge, source_label=first, target_label=last)
    if edge.label is not None and (label := _label(edge.label, edge.fontsize)) is not edge.label:
        edge = edited(edge, label=label)
    return edge


def _arrows(sizes: Point | None, name: str) -> Point | None:
    """The same pair if it needs no conversion, since copying an edge is slow."""
    if sizes is None:
        return None
    tail, head = pair(sizes, f"{name} as two lengths")
    checked = length(tail, "an arrow"), length(head, "an arrow")
    return sizes if type(sizes) is tuple and checked[0] is tail and checked[1] is head else checked


def _weight(value: object) -> float:
    """Hosts give the name many meanings, so what cannot be a weight is ignored."""
    try:
        return length(value, "weight", positive=True)
    except LayeredRoutingError:
        return 1


def _checked_clusters(
    clusters: Iterable[Cluster], nodes: Mapping[Hashable, Node]
) -> tuple[list[Cluster], Hierarchy]:
    """The clusters that hold a node, each with its `parent`, and with a `title` if labelled."""
    found = []
    for cluster in _all_of(Cluster, clusters, "clusters"):
        with located(f"cluster {shown(cluster.id)}"):
            members = tuple(map(_hashable, items(cluster.members, "members", MAX_EDGES)))
            _hashable((cluster.id, cluster.parent))
            if cluster.direction is not None:
                choice(cluster.direction, "direction", DIRECTIONS)
            penwidth = length(cluster.penwidth, "penwidth")
            labels = tuple(map(_boxed, _all_of(Label, cluster.outside_labels, "labels")))
            cluster = replace(
                checked_looks(_boxed(cluster)), outside_labels=labels, penwidth=penwidth
            )
            found.append(
                replace(cluster, members=members, ports=_ports(cluster), title=_title(cluster))
            )
    hierarchy = Hierarchy(found, nodes)
    if not all(hierarchy.nodes):
        empty = {name for name, k in hierarchy.index.items() if not hierarchy.nodes[k]}
        found = [
            replace(cluster, members=tuple(m for m in cluster.members if m not in empty))
            for cluster, held in zip(found, hierarchy.nodes)
            if held
        ]
        hierarchy = Hierarchy(found, nodes)
    parents = [None if k == ROOT else found[k].id for k in hierarchy.parent]
    return [replace(each, parent=parent) for each, parent in zip(found, parents)], hierarchy


def _title(cluster: Cluster) -> Label | None:
    if cluster.title is not None:
        return _boxed(_all_of(Label, [cluster.title], "title")[0])
    title = _label(cluster.label, cluster.fontsize)
    return title and replace(title, x=TITLE_INSET[0], y=TITLE_INSET[1])


def _all_of(kind: type[Listed], given: Iterable[Listed], name: str) -> list[Listed]:
    listed = items(given, name, MAX_EDGES)
    for index, item in enumerate(listed):
        if not isinstance(item, kind):
            raise LayeredRoutingError(
                f"{name}[{index}]: expected {kind.__name__}, not {shown(item)}"
            )
    return listed


def _hashable(name: Hashable) -> Hashable:
    try:
        hash(name)
    except TypeError:
        raise LayeredRoutingError(f"{shown(name)} is not hashable, as an id must be") from None
    return name


def _boxed(item: Boxed) -> Boxed:
    x, y = number(item.x, "x"), number(item.y, "y")
    width, height = length(item.width, "width"), length(item.height, "height")
    if x is item.x and y is item.y and width is item.width and height is item.height:
        return item
    return edited(item, x=x, y=y, width=width, height=height)


def _is_vetted(points: object) -> bool:
    """Whether `_points` would return just this, as it does when a graph is vetted again."""
    return type(points) is tuple and (
        not points
        or all(
            type(p) is tuple
            and len(p) == 2
            and number(p[0], "x") is p[0]
            and number(p[1], "y") is p[1]
            for p in points
        )
    )


def _points(points: Iterable[Point], name: str) -> tuple[Point, ...]:
    pairs = (pair(point, f"(x, y) in {name}") for point in items(points, name, MAX_EDGES))
    return tuple((number(x, f"x in {name}"), number(y, f"y in {name}")) for x, y in pairs)


def _label(label: str | Label | None, fontsize: float | None) -> Label | None:
    if isinstance(label, Label):
        return _boxed(label)
    text = "" if label is None else str(label)
    return Label(text, *edge_label_size(text, fontsize)) if text.strip() else None


def _ports(node: Node | Cluster) -> tuple[Port, ...]:
    found: dict[Hashable, Port] = {}
    unplaced: dict[str, list[Port]] = {side: [] for side in SIDES}
    for port in _all_of(Port, node.ports, "ports"):
        with located(f"port {shown(port.id)}"):
            if port.id is None or _hashable(port.id) in found:
                raise LayeredRoutingError("needs an id of its own")
            side = None if port.side is None else choice(port.side, "side", SIDES)
            if (play := length(port.play, "play")) is not port.play:
                port = edited(port, play=play)
            if port.anchor is not None:
                port = edited(port, anchor=_points([port.anchor], "anchor")[0])
            if port.x is not None or port.y is not None:
                port = _boxed(port)
                port = port if side else edited(port, side=_nearest_side(node, port))
            elif side:
                unplaced[side].append(_boxed(edited(port, x=0, y=0)))
            found[port.id] = port
    for side, ports in unplaced.items():
        for k, port in enumerate(ports, 1):
            size, share = (node.width, node.height), k / (len(ports) + 1)
            placed = on_side(port, side, size, (share * size[0], share * size[1]))
            found[port.id] = _on_shape(placed, node)
    return tuple(found.values())


def _on_shape(port: Port, owner: Node | Cluster) -> Port:
    """A port of no size, moved from its side of the box in to the outline."""
    if isinstance(owner, Cluster) or owner.shape == "box" or port.width or port.height:
        return port
    x, y = port.x or 0, port.y or 0
    before = (x + 1, y) if port.side in ("left", "right") else (x, y + 1)
    x, y = on_outline(replace(owner, x=0, y=0), (x, y), before)
    return edited(port, x=x, y=y)


def on_side(port: Port, side: str, size: Point, middle: Point) -> Port:
    """The port outside one side of a box of this `size`, with its middle in line with a point."""
    x = {"left": -port.width, "right": size[0]}.get(side, middle[0] - port.width / 2)
    y = {"top": -port.height, "bottom": size[1]}.get(side, middle[1] - port.height / 2)
    return edited(port, x=x, y=y)


def _nearest_side(node: Node | Cluster, port: Port) -> str:
    x, y = (port.x or 0) + port.width / 2, (port.y or 0) + port.height / 2
    distance = {"top": y, "bottom": node.height - y, "left": x, "right": node.width - x}
    return min(SIDES, key=distance.__getitem__)
