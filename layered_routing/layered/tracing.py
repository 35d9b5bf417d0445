"""Writing a finished layout out: from pins and tracks to coordinates in the caller's frame."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from math import inf

from ..geometry import Box, Point, clamp
from ..model.bus import SOURCE, TARGET
from ..model.checks import Graph
from ..model.copying import edited
from ..model.drawing import EdgeRoute, Layer, route_of
from ..model.graph import Node
from ..model.layering import Dummy
from ..model.outline import on_outline, resized, stretched
from .constraints import LEFT, RIGHT
from .layout import UP, Chain, Layout, Line, Offset, Pin, RowKind, Vertex
from .routed import Routed


def trace(layout: Layout) -> Routed:
    nodes = {name: _node(vertex, layout) for name, vertex in layout.vertices.items()}
    clusters = [*map(resized, layout.graph.clusters, map(layout.frame.box_outward, layout.boxes))]
    shaped = {name: node for name, node in nodes.items() if node.shape != "box"}
    if layout.layering.binding:
        _pin_to_dummies(layout)
    routes = {}
    for chain, points in _paths(layout):
        label = _label(chain, layout)
        if bracket := _bracket(chain, layout):
            points, label = bracket, None
        routes[chain.index] = _route(chain.index, points, label, shaped, layout)
    for e, line in layout.lines.items():
        points = [(offset.x, y + line.row.shift) for offset, y in line.points]
        routes[e] = _route(e, points, _line_label(e, line, layout), shaped, layout)

    layers = []
    for row in (row for row in layout.rows if row.vertices):
        low, high = sorted(layout.frame.sign * (y + row.shift) for y in (row.top, row.bottom))
        layers.append(Layer(low, high, tuple(vertex.node.id for vertex in row.vertices)))
    channels = [channel.routed for channel in layout.channels]
    return Routed(
        Graph(nodes, layout.edges, clusters, layout.graph.hierarchy, divided=layout.graph.divided),
        routes,
        layers,
        sum(channel.tracks for channel in channels),
        sum(channel.lower_bound for channel in channels),
        sum(channel.doglegs for channel in channels),
        layout.tight,
    )


def _paths(layout: Layout) -> Iterator[tuple[Chain, list[Point]]]:
    """The corners of each chain's whole edge. A rider takes those of its trunk up to the hub."""
    # The channels come from the top down, and a chain may pass them in any order.
    turns: dict[Chain, list[tuple[int, list[Point]]]] = {chain: [] for chain in layout.chains}
    for (starts, routed), levels in zip(layout.channels, layout.levels):
        for (chain, at), own in zip(starts, routed.turns):
            if own:
                turns[chain].append((at, [(x, levels[track - 1]) for x, track in own]))
    trunks = {chain.trunk for chain in layout.chains if chain.trunk}
    place = {trunk: {pin: k for k, (pin, _) in enumerate(trunk.visits)} for trunk in trunks}
    # What comes before a chain's first visit, and after its last.
    heads: dict[Chain, list[Point]] = {}
    tails: dict[Chain, list[Point]] = {}
    for chain, own_turns in turns.items():
        own_turns.sort()
        first, last, trunk = chain.visits[0][0], chain.visits[-1][0], chain.trunk
        if trunk and chain.hub == SOURCE:
            shared = (p for at, bend in turns[trunk] if at < place[trunk][first] for p in bend)
            heads[chain] = [*heads[trunk], *shared]
        else:
            heads[chain] = _end(first, layout)
        if trunk and chain.hub == TARGET:
            shared = (p for at, bend in turns[trunk] if at >= place[trunk][last] for p in bend)
            tails[chain] = [*shared, *tails[trunk]]
        else:
            tails[chain] = _end(last, layout)[::-1]
        points = heads[chain][:]
        for _, bend in own_turns:
            points += bend
        yield chain, points + tails[chain]


def _bracket(chain: Chain, layout: Layout) -> list[Point] | None:
    """A loop between two ports on one flank need not go on to the channel in order to turn."""
    if chain.edge.source != chain.edge.target or (chain.index, "label") in layout.cramped:
        return None
    first, last = chain.visits[0][0], chain.visits[-1][0]
    if not (first.flank and last.flank) or first is last or first.flank.way != last.flank.way:
        return None
    start, end = _end(first, layout)[0], _end(last, layout)[0]
    x = max(first.x, last.x) if first.flank.way == RIGHT else min(first.x, last.x)
    return [start, (x, start[1]), (x, end[1]), end]


def _pin_to_dummies(layout: Layout) -> None:
    """Give the edges `via` points at their dummy nodes, so that no repair takes them elsewhere."""
    for chain in layout.chains:
        if way := layout.layering.ways.get(chain.index):
            rows = {layout.layers[dummy.layer] for dummy in way.dummies()}
            via = tuple(
                layout.frame.outward((pin.x, (row.top + row.bottom) / 2 + row.shift))
                for pin, _ in chain.visits[1:-1]
                if (row := pin.stretch.row) in rows
            )
            layout.edges[chain.index] = replace(layout.edges[chain.index], via=via)
    # An invisible edge has no chain, and is routed later.
    for e, way in layout.layering.ways.items():
        if layout.edges[e].style == "invis":
            via = tuple(_free_spot(dummy, layout) for dummy in way.dummies())
            layout.edges[e] = replace(layout.edges[e], via=via)


def _free_spot(dummy: Dummy, layout: Layout) -> Point:
    """Where a dummy node that has no pin lies, once the nodes on its two sides have moved."""
    row = layout.layers[dummy.layer]
    before = sum(vertex.box.center[0] < dummy.x for vertex in row.vertices)
    low = row.vertices[before - 1].reach(RIGHT) if before else -inf
    high = row.vertices[before].reach(LEFT) if before < len(row.vertices) else inf
    x = dummy.x
    if layout.aligning:
        margin = min(layout.settings.line_margin, (high - low) / 2)
        x = clamp(x, low + margin, high - margin)
    return layout.frame.outward((x, (row.top + row.bottom) / 2 + row.shift))


def _node(vertex: Vertex, layout: Layout) -> Node:
    node, frame = vertex.node, layout.frame
    growth = vertex.box.width - frame.size_inward(node)[0]
    if growth > 1:
        size = frame.outward((vertex.box.width, frame.sign * frame.size_inward(node)[1]))
        node = stretched(node, *size)
    dx, dy = frame.outward((vertex.shift, vertex.offset + vertex.row.shift))
    return edited(node, x=node.x + dx if dx else node.x, y=node.y + dy) if dx or dy else node


def _end(pin: Pin, layout: Layout) -> list[Point]:
    """The first points of an edge that starts at this pin."""
    row = pin.stretch.row
    if row.capped:
        box = layout.boxes[pin.stretch.owner]
        at_top = layout.compounds[pin.stretch.owner].caps[UP] is row
        return [(pin.x, box.top if at_top else box.bottom)]
    y = (pin.level or 0) + row.shift
    return [(Offset(*pin.flank[:3]).x, y), (pin.x, y)] if pin.flank else [(pin.x, y)]


def _label(chain: Chain, layout: Layout) -> Box | None:
    pin = chain.labelled
    if (
        pin is None
        or pin.stretch.row.kind is not RowKind.LABELS
        or not (size := layout.label_size(chain.edge))
    ):
        return None  # in a layer, the label placer finds the best place along the edge
    row, pins = pin.stretch.row, pin.stretch.pins
    at = pins.index(pin)
    low = pins[at - 1].x + pins[at - 1].reach[1] if at else pin.stretch.low
    high = pins[at + 1].x - pins[at + 1].reach[0] if pin is not pins[-1] else pin.stretch.high
    if pin.x - pin.reach[0] < low or pin.x + pin.reach[1] > high:
        return None  # borders that could not give way have squeezed it
    if not pin.reach[0]:
        left = pin.x + layout.settings.label_gap
    elif not pin.reach[1]:
        left = pin.x - layout.settings.label_gap - size[0]
    else:
        left = pin.x - size[0] / 2
    top = row.shift + (row.bottom - size[1]) / 2
    return Box(left, top, left + size[0], top + size[1])


def _line_label(e: int, line: Line, layout: Layout) -> Box | None:
    if not line.label or not (size := layout.label_size(layout.edges[e])):
        return None
    left, top = line.label[0].x - size[0] / 2, line.label[1] + line.row.shift - size[1] / 2
    return Box(left, top, left + size[0], top + size[1])


def _route(
    e: int, points: list[Point], label: Box | None, shaped: dict[Hashable, Node], layout: Layout
) -> EdgeRoute:
    edge, frame = layout.edges[e], layout.frame
    if frame.direction != "down":
        points = [*map(frame.outward, points)]
    if shaped:
        ends = (0, 1, edge.source, edge.source_port), (-1, -2, edge.target, edge.target_port)
        for end, before, name, port in ends:
            if (node := shaped.get(name)) and port not in layout.vertices[name].ports:
                points[end] = on_outline(node, points[end], points[before])
    return route_of(edge, points, label and {"label": frame.box_outward(label)})
