"""Routing a nested graph level by level, each with layers and a direction of its own.

`route_levels` takes a graph that is placed, and `place_levels` one that is not. That works from the
inside out, as ELK does with separate children: once a cluster's content is placed and routed, its
size and its ports are fixed, and the level around it sees a node with fixed ports.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from ..geometry import NOISE, Box, Frame, Point, corners, merge_noise, spanning
from ..layered import NoLayers, Routed, route_components
from ..model.anchors import inner_level
from ..model.checks import Graph, checked_graph
from ..model.drawing import LABEL_KINDS, EdgeRoute, Layer, route_of
from ..model.fitting import Fitting
from ..model.graph import Cluster, Edge, Label, Node, Port
from ..model.hierarchy import ROOT, Hierarchy
from ..model.options import Options
from ..model.outline import box_of
from ..model.wishes import Order, Wishes
from ..placement.border import enclose, slots_of
from ..placement.strips import flank_ports
from ..placement.terminals import Slot, Terminal, place_with_terminals, terminal_at
from .buses import with_bus_ports
from .legs import Child, Leg, Passage, along_waypoints, legs_of

Placed = TypeVar("Placed", Node, Label)
Legs = dict[int, Edge]
"""The legs in one level, each by the number of its edge."""


def route_levels(graph: Graph, options: Options) -> Routed:
    """The routes of the edges that the layers of their levels can take. No node moves.

    An edge that crosses a border does so where its waypoints do. If it need not follow them, it is
    left out, since the free router finds a way with fewer bends.
    """
    cut, clusters = legs_of(graph, share=not options.separate_edges), list(graph.clusters)
    passages: dict[int, dict[Hashable, Port]] = defaultdict(dict)
    for e in (e for e, own in enumerate(cut) if len(own) > 1):
        edge = graph.edges[e]
        cut[e], found = (
            along_waypoints(edge, cut[e], graph) if options.follow_waypoints else ([], [])
        )
        for k, port in found:
            passages[k].setdefault(port.id, port)
    for k, added in passages.items():
        clusters[k] = replace(clusters[k], ports=(*clusters[k].ports, *added.values()))
    legs = _by_level(cut)
    levels = {}
    for k, names in sorted(graph.hierarchy.inside_out(graph.nodes).items()):
        own = replace(options, direction=graph.flow_in(k, options.direction))
        terminals = _held_terminals(clusters[k], legs[k], own) if k != ROOT else []
        named = {node.id: node for node in (*_nodes(k, names, graph, clusters), *terminals)}
        edges = {e: leg for e, leg in legs[k].items() if {leg.source, leg.target} <= named.keys()}
        limits = None if k == ROOT else box_of(graph.clusters[k])
        level = Graph(named, [*edges.values()], (), Hierarchy((), named), joined=graph.joined)
        levels[k] = _renumbered(route_components(level, own, limits), edges)
    return _joined(graph, cut, levels)


def place_levels(graph: Graph, options: Options) -> Routed:
    """The graph with everything placed, and the routes for which that made room."""
    tree, clusters, fittings = graph.hierarchy, list(graph.clusters), options.fittings or {}
    cut = legs_of(graph, share=not options.separate_edges)
    legs, names = _by_level(cut), tree.inside_out(graph.nodes)
    # A bus that only one level knows would be lost on the way out.
    options = replace(options, keep_nodes=False, buses=bool(options.buses))
    levels = {}
    for k in reversed(tree.outside_in):
        flow, wishes = graph.flow_in(k, options.direction), _level_wishes(k, graph, options.wishes)
        inner = replace(options, direction=flow, wishes=wishes)
        fitting, outer = fittings[clusters[k].id], tree.parent[k]
        frame = Frame(graph.flow_in(outer, options.direction))
        ports = _border_ports(Child(k), fitting, legs[k], legs[outer], frame)
        cluster = replace(clusters[k], ports=ports, direction=flow)
        nodes = _nodes(k, names[k], graph, clusters)
        levels[k], clusters[k] = _fill(cluster, fitting, nodes, legs[k], inner)
    options = replace(options, wishes=_level_wishes(ROOT, graph, options.wishes))
    levels[ROOT] = _place(_nodes(ROOT, names[ROOT], graph, clusters), legs[ROOT], {}, options)

    placed = dict(levels[ROOT].graph.nodes)
    for k in tree.outside_in:
        corner, cluster = placed[Child(k)], clusters[k]
        shift = corner.x - cluster.x, corner.y - cluster.y
        levels[k] = _moved(levels[k], Frame(str(cluster.direction)), _by(*shift))
        placed |= levels[k].graph.nodes
        ports = [port for port in cluster.ports if not isinstance(port.id, Passage)]
        clusters[k] = replace(cluster, x=corner.x, y=corner.y, ports=ports)
    by_id = {n: replace(placed[n], ports=node.ports, layer=None) for n, node in graph.nodes.items()}
    return _joined(Graph(by_id, graph.edges, clusters, tree), cut, levels)


def _by_level(cut: Sequence[Sequence[Leg]]) -> dict[int, Legs]:
    found: dict[int, Legs] = defaultdict(dict)
    for e, legs in enumerate(cut):
        for level, edge in legs:
            found[level][e] = edge
    return found


def _nodes(
    level: int, names: list[Hashable], graph: Graph, clusters: Sequence[Cluster]
) -> list[Node]:
    """The nodes that lie directly in a level, and one for each cluster that does."""
    nodes = [graph.nodes[name] for name in names]
    for k in graph.hierarchy.children[level]:
        own = clusters[k]
        labels = [label for label in (own.title, *own.outside_labels) if label]
        box = own.x, own.y, own.width, own.height
        nodes.append(Node(Child(k), *box, ports=own.ports, outside_labels=labels))
    return nodes


def _held_terminals(cluster: Cluster, legs: Legs, options: Options) -> list[Node]:
    """For the fixed ports in use that face the flow. On a flank, one would lie in no layer."""
    frame = Frame(options.direction)
    used = {end for leg in legs.values() for end in (leg.source, leg.target)}
    return [
        terminal_at(cluster, port)
        for port in cluster.ports
        if port.side and Terminal(port.id) in used
        if frame.side_inward(port.side) in ("top", "bottom")
    ]


def _border_ports(
    child: Child, fitting: Fitting, inner: Legs, outer: Legs, frame: Frame
) -> list[Port]:
    """A cluster's ports and passages. Those with no side face the flow of the `outer` level."""
    ends = (end for leg in inner.values() for end in (leg.source, leg.target))
    met = dict.fromkeys(end.port for end in ends if isinstance(end, Terminal))
    outputs = {leg.target.port for leg in inner.values() if isinstance(leg.target, Terminal)}
    outputs |= {leg.source_port for leg in outer.values() if leg.source == child}
    sides = "top", "bottom"
    return [
        replace(port, side=port.side or frame.side_outward(sides[port.id in outputs]))
        for port in (*fitting.ports, *(Port(name) for name in met if isinstance(name, Passage)))
    ]


def _level_wishes(level: int, graph: Graph, wishes: Wishes | None) -> Wishes:
    """The wishes for one level, where a cluster stands in for all that it holds."""
    tree, wishes = graph.hierarchy, wishes or Wishes()

    def lifted(names: Iterable[Hashable]) -> list[Hashable]:
        found: dict[Hashable, None] = {}
        for name in names:
            left, entered = tree.path(level, tree.holder(name))
            if not left:
                found[Child(entered[0]) if entered else name] = None
        return list(found)

    def direct(names: Iterable[Hashable]) -> list[Hashable]:
        return [name for name in names if tree.holder(name) == level]

    orders = [order._replace(nodes=lifted(order.nodes)) for order in wishes.orders]
    if wishes.keep_order:
        orders.append(Order("the written order", lifted(graph.nodes)))
    return wishes._replace(
        keep_order=False,
        same_layer=[*map(lifted, wishes.same_layer)],
        first=direct(wishes.first),
        last=direct(wishes.last),
        orders=orders,
        edge_orders=(),
    )


def _place(
    nodes: list[Node], legs: Legs, slots: Mapping[Terminal, Slot], options: Options
) -> Routed:
    """Place a level and route it, which moves the nodes to where the routes need them."""
    placed = place_with_terminals(nodes, [*legs.values()], slots, options)
    level = checked_graph(placed.nodes, placed.edges, buses=placed.buses)
    options = replace(options, grids=placed.defaults.get("grids", ()))
    routed = Routed(level)
    with suppress(NoLayers):
        routed = route_components(with_bus_ports(level, options, None), options)
    return _renumbered(routed, legs)


def _fill(
    cluster: Cluster, fitting: Fitting, nodes: list[Node], legs: Legs, options: Options
) -> tuple[Routed, Cluster]:
    """A cluster's level, and the cluster around it. Legs to a port on a flank get only room."""
    frame = Frame(options.direction)
    slots = slots_of(cluster, fitting, frame)
    flanks = {name: slot for name, slot in slots.items() if slot.side in ("left", "right")}
    facing = {name: slot for name, slot in slots.items() if name not in flanks}
    inner = {
        e: leg for e, leg in legs.items() if flanks.keys().isdisjoint((leg.source, leg.target))
    }
    level = _place(nodes, inner, facing, options)
    spots: dict[Terminal, Point] = {}
    ink: list[Box] = []
    if flanks:
        placed = {node.id: level.graph.nodes[node.id] for node in nodes}
        spots, ink, shift = flank_ports(placed, [*legs.values()], flanks, options)
        level = _moved(level, frame, shift)
    for name in facing:
        terminal = level.graph.nodes[name]
        spots[name] = box_of(terminal.ports[0], terminal).center
        ink.append(box_of(terminal))
    for route in level.routes.values():
        ink += spanning(route.points), *map(box_of, route.labels)
    content = [level.graph.nodes[node.id] for node in nodes]
    cluster = enclose(cluster, fitting, content, ink, spots)
    reaching = {e: _to_ports(route, cluster, frame) for e, route in level.routes.items()}
    return replace(level, routes={e: own for e, own in reaching.items() if own}), cluster


def _to_ports(route: EdgeRoute, cluster: Cluster, frame: Frame) -> EdgeRoute | None:
    """A leg carried on from its terminals to their ports; None if one of them is out of line."""
    points, across = list(route.points), int(frame.transposed)
    for k, end in ((0, route.source), (-1, route.target)):
        if isinstance(end, Terminal):
            port = next(port for port in cluster.ports if port.id == end.port)
            if abs(box_of(port, cluster).center[across] - points[k][across]) > NOISE:
                return None
            along = inner_level(cluster, port.id)
            points[k] = (along, points[k][1]) if across else (points[k][0], along)
    return replace(route, points=tuple(points))


def _renumbered(routed: Routed, legs: Legs) -> Routed:
    """With the routes by the numbers of their edges, except those at ports that the level added."""
    routes = {
        e: route
        for k, (e, leg) in enumerate(legs.items())
        if (route := routed.routes.get(k))
        if (route.source_port, route.target_port) == (leg.source_port, leg.target_port)
    }
    return replace(routed, routes=routes)


def _by(dx: float, dy: float) -> Callable[[Point], Point]:
    return lambda _: (dx, dy)


def _moved(level: Routed, frame: Frame, shift: Callable[[Point], Point]) -> Routed:
    """The level with each point moved by its `shift`, and each box by that of its centre."""

    def point(at: Point) -> Point:
        dx, dy = shift(at)
        return at[0] + dx, at[1] + dy

    def box(item: Placed) -> Placed:
        dx, dy = shift(box_of(item).center)
        return replace(item, x=item.x + dx, y=item.y + dy)

    def route(own: EdgeRoute) -> EdgeRoute:
        labels = {kind: box(label) for kind in LABEL_KINDS if (label := getattr(own, kind))}
        return replace(own, points=tuple(map(point, own.points)), **labels)

    def layer(own: Layer) -> Layer:
        by = shift((own.start, own.start))[not frame.transposed]
        return Layer(own.start + by, own.end + by, own.nodes)

    nodes = {name: box(node) for name, node in level.graph.nodes.items()}
    return replace(
        level,
        graph=replace(level.graph, nodes=nodes),
        routes={e: route(own) for e, own in level.routes.items()},
        layers=[*map(layer, level.layers)],
    )


def _joined(graph: Graph, cut: Sequence[Sequence[Leg]], levels: Mapping[int, Routed]) -> Routed:
    """The whole graph, with a route for each edge whose legs all have one."""
    whole = Routed(graph)
    whole.count_in(levels.values())
    named = ((own, tuple(filter(graph.nodes.__contains__, own.nodes))) for own in whole.layers)
    whole.layers = [replace(layer, nodes=nodes) for layer, nodes in named if nodes]
    # Each level has rounding errors of its own, which would show as slants where legs meet.
    every = [p for level in levels.values() for own in level.routes.values() for p in own.points]
    xs, ys = (merge_noise(point[axis] for point in every) for axis in (0, 1))
    for e, legs in enumerate(cut):
        if legs and all(e in levels[k].routes for k, _ in legs):
            parts = {k: levels[k].routes[e] for k, _ in legs}
            labels = {
                kind: box_of(label)
                for k, part in parts.items()
                for kind in LABEL_KINDS
                if (label := getattr(part, kind)) and _is_clear(box_of(label), k, graph)
            }
            points = ((xs.get(x, x), ys.get(y, y)) for own in parts.values() for x, y in own.points)
            whole.routes[e] = route_of(graph.edges[e], corners(points), labels)
    return whole


def _is_clear(label: Box, level: int, graph: Graph) -> bool:
    """A level knows nothing of its own cluster's text."""
    if level == ROOT:
        return True
    cluster = graph.clusters[level]
    texts = [box_of(text, cluster) for text in (cluster.title, *cluster.outside_labels) if text]
    return box_of(cluster).holds(label) and not any(map(label.meets, texts))
