"""Positions for a caller's own layers: it has ranked and ordered them, and may have spaced them."""

from collections.abc import Hashable
from dataclasses import replace

from ..geometry import Frame
from ..model.bus import SOURCE
from ..model.checks import Graph
from ..model.layering import Dummy, Layering, Way
from ..model.outline import box_of, centered
from ..model.problem import InLayers
from ..model.settings import Settings
from .estimate import estimate
from .parts import Link, Part
from .precedence import Precedence
from .room import Room
from .skeleton import Skeleton
from .sweeps import Ordering


def space(graph: Graph, given: InLayers, settings: Settings) -> tuple[Graph, Layering]:
    """The graph with positions, and the layering that its edges must keep to."""
    frame = Frame(settings.direction)
    numbers = [number for number, row in enumerate(given.rows) if row]
    rows = [given.rows[number] for number in numbers]
    layer_of = {name: k for k, row in enumerate(rows) for name in row}
    xs = given.centres or _centres(graph, given, layer_of, settings)

    layers = [[name for name in row if name in graph.nodes] for row in rows]
    nodes, top = dict(graph.nodes), 0.0
    for names, number, following in zip(layers, numbers, [*numbers[1:], 0]):
        height = max((frame.size_inward(nodes[name])[1] for name in names), default=0)
        for name in names:
            nodes[name] = centered(nodes[name], frame.outward((xs[name], top + height / 2)))
        top += height + settings.layer_spacing * (following - number)
    ways = {}
    for e, dummy_nodes in given.ways.items():
        first = None
        for name in reversed(dummy_nodes):
            first = Dummy(layer_of[name], xs[name], first)
        if first:
            ways[e] = Way(first, SOURCE)
    layering = Layering(
        layers=layers,
        numbers=numbers,
        ways=ways,
        binding=settings.follow_waypoints,
        rigid=True,
        estimated=given.centres is None,
        node_spacing=settings.node_spacing,
    )
    return replace(graph, nodes=nodes), layering


def _centres(
    graph: Graph, given: InLayers, layer_of: dict[Hashable, int], settings: Settings
) -> dict[Hashable, float]:
    """Those of the nodes and the dummy nodes, as the built-in placement estimates them."""
    frame = Frame(settings.direction)
    room, ends = Room(graph, frame), ((edge.source, edge.target) for edge in graph.edges)
    links = [Link(e, source, target) for e, (source, target) in enumerate(ends) if source != target]
    part = Part(list(graph.nodes), links, [], [])
    skeleton = Skeleton(graph, part, layer_of, room, trunks=False)
    vertex = dict(skeleton.number)
    for e, dummy_nodes in given.ways.items():
        in_layer = {skeleton.layer[point]: point for point in skeleton.points(e)}
        vertex.update((name, in_layer[layer_of[name]]) for name in dummy_nodes)
    ordering = Ordering(skeleton, Precedence(skeleton, part, False))
    ordering.restore([[vertex[name] for name in row] for row in given.rows if row])
    x = estimate(ordering, settings.node_spacing).x
    start = min(at - width / 2 for at, width in zip(x, skeleton.width))
    centres: dict[Hashable, float] = {name: x[v] - start for name, v in vertex.items()}
    for name, node in graph.nodes.items():
        # A loop makes a node's extent lopsided.
        centres[name] += frame.inward(box_of(node).center)[0] - room.extents[name].center[0]
    return centres
