"""What the Python hosts have in common: each gives a layer and a place in it, in its own units."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from ..formats.parts import fitting_size
from ..geometry import NOISE, Frame, Point
from ..model.checks import checked_graph
from ..model.graph import DIRECTIONS, Edge, Node
from ..model.problem import LaidOut, Problem
from ..model.settings import Stated
from ..model.style import PITCH
from ..support.values import choice, length, pair

# Between layers, until the stage has given each gap its height.
_LAYER_GAP = 50


class HostSpot(NamedTuple):
    """Where the host put the centre of a node, or a bend."""

    layer: int
    across: float


@dataclass
class Component:
    """A part of a graph that the host laid out with an origin of its own."""

    nodes: dict[Hashable, HostSpot] = field(default_factory=dict)
    bends: dict[int, list[HostSpot]] = field(default_factory=dict)
    """For the index of a long edge, its dummy nodes from source to target."""


def distinct_names(names: Sequence[object]) -> list[Hashable]:
    """The names as ids if they tell the vertices apart, or else the vertices' numbers."""
    try:
        usable = len(set(names) - {None}) == len(names)
    except TypeError:
        usable = False
    return [name if usable else index for index, name in enumerate(names)]


def sized_nodes(
    labels: Mapping[Hashable, str],
    edges: Sequence[Edge],
    direction: str,
    node_size: tuple[float, float] | None,
) -> list[Node]:
    """Nodes for a host that knows only points. By default they hold their labels and ports."""
    out, into = Counter(edge.source for edge in edges), Counter(edge.target for edge in edges)
    stated = node_size and [
        length(side, "node_size") for side in pair(node_size, "node_size as (width, height)")
    ]
    nodes = []
    for name, label in labels.items():
        width, height = stated or fitting_size(label, "box", max(out[name], into[name]), direction)
        nodes.append(Node(name, 0, 0, width, height, label=label))
    return nodes


def in_layers(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    components: Iterable[Component],
    direction: str,
    node_gap: float = 20,
    layer_gap: float | None = None,
) -> Problem:
    """The components side by side, each stretched evenly until its nodes have room.

    `layer_gap` is the least distance between layers, if the host has one.
    """
    frame = Frame(choice(direction, "direction", DIRECTIONS))
    sizes = {node.id: [abs(n) for n in frame.inward((node.width, node.height))] for node in nodes}
    breadths = {name: size[0] for name, size in sizes.items()}
    spots: dict[Hashable, HostSpot] = {}
    bends: dict[int, list[HostSpot]] = {}
    right = None
    for part in components:
        taken = [(spot, breadths[name]) for name, spot in part.nodes.items()]
        taken += [(spot, 0) for chain in part.bends.values() for spot in chain]
        scale = _scale(taken, node_gap)
        sides = [spot.across * scale + k * width / 2 for spot, width in taken for k in (-1, 1)]
        offset = 0 if right is None else right + node_gap - min(sides, default=0)
        right = max(sides, default=0) + offset
        for name, (layer, across) in part.nodes.items():
            spots[name] = HostSpot(layer, across * scale + offset)
        for index, chain in part.bends.items():
            bends[index] = [HostSpot(layer, across * scale + offset) for layer, across in chain]

    heights: dict[int, float] = {spot.layer: 0 for chain in bends.values() for spot in chain}
    for name, spot in spots.items():
        heights[spot.layer] = max(heights.get(spot.layer, 0), sizes[name][1])
    lines, top = {}, 0.0
    for layer in sorted(heights):
        lines[layer] = top + heights[layer] / 2
        top += heights[layer] + (layer_gap or _LAYER_GAP)

    def point(spot: HostSpot) -> Point:
        return frame.outward((spot.across, lines[spot.layer]))

    def placed(node: Node) -> Node:
        x, y = point(spots[node.id])
        return replace(
            node, x=x - node.width / 2, y=y - node.height / 2, layer=spots[node.id].layer
        )

    routed = [replace(e, waypoints=[*map(point, bends.get(k, ()))]) for k, e in enumerate(edges)]
    graph = checked_graph(map(placed, nodes), routed)
    stated = Stated(direction=direction)
    if layer_gap is not None:
        stated["layer_spacing"] = layer_gap
    return Problem(graph, LaidOut(), stated)


def _scale(taken: Iterable[tuple[HostSpot, float]], node_gap: float) -> float:
    """The least factor, 1 or more, that parts all neighbours. A bend has the breadth 0."""
    layers = defaultdict(list)
    for spot, breadth in taken:
        layers[spot.layer].append((spot.across, breadth))
    factors = [
        ((first + second) / 2 + (node_gap if first and second else min(PITCH, node_gap))) / (b - a)
        for layer in layers.values()
        for (a, first), (b, second) in pairwise(sorted(layer))
        if b - a > NOISE
    ]
    return max([1, *(factor for factor in factors if factor > 1 + NOISE)])
