"""Placing a nested graph level by level, each with layers and a direction of its own.

This works from the inside out, as ELK does with separate children: once a cluster's content is
placed and routed, its size and its ports are fixed, and the level around it sees a node with fixed
ports.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import partial

from ..buses import separated, with_ports
from ..geometry import NOISE, Box, Frame, Point, spanning
from ..layered import Routed, route_components
from ..model.anchors import inner_level
from ..model.checks import Graph
from ..model.drawing import LABEL_KINDS, EdgeRoute, Layer
from ..model.fitting import Fitting
from ..model.graph import Cluster, Node, Port
from ..model.hierarchy import ROOT
from ..model.layering import Layering
from ..model.outline import Item, box_of, shifted
from ..model.problem import Settle
from ..model.settings import Settings
from ..model.terminal import Terminal
from ..model.wishes import Order, Wishes
from ..placement.border import enclose, slots_of
from ..placement.strips import flank_ports
from ..placement.terminals import Slot, place_with_terminals
from ..stage.legs import Child, Passage, legs_of
from ..stage.levels import Legs, by_level, joined, level_nodes, renumbered
from .placed import Placed


def place_levels(
    graph: Graph,
    fittings: Mapping[Hashable, Fitting],
    wishes: Wishes,
    settle: Settle | None,
    settings: Settings,
) -> Placed:
    """The graph with everything placed, and the routes for which that made room."""
    held = replace(settings, keep_nodes=True)
    tree, clusters = graph.hierarchy, list(graph.clusters)
    cut = legs_of(graph, share=not settings.separate_edges)
    legs, names = by_level(cut), tree.inside_out(graph.nodes)
    if settings.keep_order:
        written = Order("the written order", list(graph.nodes))
        wishes = wishes._replace(orders=(*wishes.orders, written))
    # A bus that only one level knows would be lost on the way out.
    settings = replace(settings, keep_nodes=False, keep_order=False, buses=settings.buses_anywhere)
    levels: dict[int, Routed] = {}
    in_order: list[bool] = []
    anchored: set[int] = set()

    def place(
        level: int,
        settings: Settings,
        nodes: list[Node],
        legs: Legs,
        slots: Mapping[Terminal, Slot],
    ) -> Routed:
        own, frame = _level_wishes(level, graph, wishes), Frame(settings.direction)
        if wishes.earlier:
            from .anchoring import level_memory

            earlier = level_memory(wishes.earlier, graph, level, nodes, legs, slots, frame)
            own = own._replace(earlier=earlier)
        placed, layering = place_with_terminals(nodes, [*legs.values()], slots, own, settings)
        in_order.append(layering.in_order)
        if settle:
            placed = settle(placed, layering)
        if not layering.anchors:
            return renumbered(_routed(placed, layering, settings), legs)
        from .anchoring import toward_anchors

        # A cluster has grown around its anchored nodes, so they stay if it does.
        anchors = dict(layering.anchors)
        for node in nodes:
            if isinstance(node.id, Child) and node.id in anchors and node.id.index in anchored:
                anchors[node.id] = box_of(node).center
        anchored.add(level)
        routed = _routed(placed, replace(layering, anchors=anchors), settings)
        return renumbered(_moved(routed, frame, toward_anchors(routed, anchors, frame)), legs)

    for k in reversed(tree.outside_in):
        flow = graph.flow_in(k, settings.direction)
        inner = replace(settings.within(clusters[k].id), direction=flow, folding=False)
        fitting, outer = fittings[clusters[k].id], tree.parent[k]
        frame = Frame(graph.flow_in(outer, settings.direction))
        ports = _border_ports(Child(k), fitting, legs[k], legs[outer], frame)
        cluster = replace(clusters[k], ports=ports, direction=flow)
        nodes = level_nodes(k, names[k], graph, clusters)
        levels[k], clusters[k] = _fill(
            cluster, fitting, nodes, legs[k], partial(place, k, inner), inner
        )
    nodes = level_nodes(ROOT, names[ROOT], graph, clusters)
    levels[ROOT] = place(ROOT, settings, nodes, legs[ROOT], {})

    placed = dict(levels[ROOT].graph.nodes)
    for k in tree.outside_in:
        corner, cluster = placed[Child(k)], clusters[k]
        shift = corner.x - cluster.x, corner.y - cluster.y
        levels[k] = _moved(levels[k], Frame(str(cluster.direction)), _by(*shift))
        placed |= levels[k].graph.nodes
        ports = [port for port in cluster.ports if not isinstance(port.id, Passage)]
        clusters[k] = replace(cluster, x=corner.x, y=corner.y, ports=ports)
    by_id = {name: _as_given(placed[name], node) for name, node in graph.nodes.items()}
    routed = joined(Graph(by_id, graph.edges, clusters, tree), cut, levels)
    return Placed(routed.graph, held, start=routed, in_order=all(in_order))


def _as_given(placed: Node, given: Node) -> Node:
    """Without the ports that its level added."""
    names = {port.id for port in given.ports}
    return replace(placed, ports=tuple(p for p in placed.ports if p.id in names), layer=None)


def _border_ports(
    child: Child, fitting: Fitting, inner: Legs, outer: Legs, frame: Frame
) -> list[Port]:
    """A cluster's ports and passages. Those with no side face the flow of the `outer` level."""
    ends = (end for leg in inner.values() for end in (leg.source, leg.target))
    met = dict.fromkeys(end.port for end in ends if isinstance(end, Terminal))
    outputs = {leg.target.port for leg in inner.values() if isinstance(leg.target, Terminal)}
    outputs |= {leg.source_port for leg in outer.values() if leg.source == child}
    return [
        replace(
            port, side=port.side or frame.side_outward("bottom" if port.id in outputs else "top")
        )
        for port in (*fitting.ports, *(Port(name) for name in met if isinstance(name, Passage)))
    ]


def _level_wishes(level: int, graph: Graph, wishes: Wishes) -> Wishes:
    """The wishes for one level, where a cluster stands in for all that it holds."""
    tree = graph.hierarchy

    def lifted(names: Iterable[Hashable]) -> list[Hashable]:
        found: dict[Hashable, None] = {}
        for name in names:
            left, entered = tree.path(level, tree.holder(name))
            if not left:
                found[Child(entered[0]) if entered else name] = None
        return list(found)

    def item(name: Hashable) -> Hashable:
        return Child(tree.index[name]) if name in tree.index else name

    def direct(names: Iterable[Hashable]) -> list[Hashable]:
        return [item(name) for name in names if tree.holder(name) == level]

    orders = [order._replace(nodes=lifted(order.nodes)) for order in wishes.orders]
    return wishes._replace(
        same_layer=[*map(lifted, wishes.same_layer)],
        first=direct(wishes.first),
        last=direct(wishes.last),
        leading=direct(wishes.leading),
        trailing=direct(wishes.trailing),
        lanes=[*filter(None, map(direct, wishes.lanes))],
        stages=[*filter(None, map(direct, wishes.stages))],
        alignment={item(name): end for name, end in wishes.alignment.items()},
        orders=orders,
        edge_orders=(),
    )


def _routed(level: Graph, layering: Layering, settings: Settings) -> Routed:
    """Routing a level moves its nodes to where the routes need them."""
    # A level has only parts of edges, which would pass for parallel ones if they were separated.
    if settings.separate_edges:
        level = separated(level, settings, {}, layering)
    level = with_ports(level, layering.buses or ())
    return route_components(level, settings, layering=layering)


def _fill(
    cluster: Cluster,
    fitting: Fitting,
    nodes: list[Node],
    legs: Legs,
    place: Callable[[list[Node], Legs, Mapping[Terminal, Slot]], Routed],
    settings: Settings,
) -> tuple[Routed, Cluster]:
    """A cluster's level, and the cluster around it. Legs to a port on a flank get only room."""
    frame = Frame(settings.direction)
    slots = slots_of(cluster, fitting, frame)
    flanks = {name: slot for name, slot in slots.items() if slot.side in ("left", "right")}
    facing = {name: slot for name, slot in slots.items() if name not in flanks}
    inner = {
        e: leg for e, leg in legs.items() if flanks.keys().isdisjoint((leg.source, leg.target))
    }
    level = place(nodes, inner, facing)
    spots: dict[Terminal, Point] = {}
    ink: list[Box] = []
    if flanks:
        placed = {node.id: level.graph.nodes[node.id] for node in nodes}
        spots, ink, shift = flank_ports(placed, [*legs.values()], flanks, settings)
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


def _by(dx: float, dy: float) -> Callable[[Point], Point]:
    return lambda _: (dx, dy)


def _moved(level: Routed, frame: Frame, shift: Callable[[Point], Point]) -> Routed:
    """The level with each point moved by its `shift`, and each box by that of its centre."""

    def point(at: Point) -> Point:
        dx, dy = shift(at)
        return at[0] + dx, at[1] + dy

    def box(item: Item) -> Item:
        return shifted(item, *shift(box_of(item).center))

    def route(own: EdgeRoute) -> EdgeRoute:
        labels = {kind: box(label) for kind in LABEL_KINDS if (label := getattr(own, kind))}
        return replace(own, points=tuple(map(point, own.points)), **labels)

    def layer(own: Layer) -> Layer:
        by = shift((own.start, own.start))[0 if frame.transposed else 1]
        return Layer(own.start + by, own.end + by, own.nodes)

    nodes = {name: box(node) for name, node in level.graph.nodes.items()}
    return replace(
        level,
        graph=replace(level.graph, nodes=nodes),
        routes={e: route(own) for e, own in level.routes.items()},
        layers=[*map(layer, level.layers)],
    )
