"""Deriving the layers from the positions. Ranking is the business of whoever placed the nodes."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from itertools import pairwise

from ..errors import LayeredRoutingError
from ..geometry import NOISE, Box, Frame, bands, clamp, hull
from ..model.checks import Graph
from ..model.layering import Layering
from ..model.outline import box_of, extent_of
from ..model.settings import Settings
from ..support.values import shown

# The share of the nodes that line up in layers that somebody meant.
_IN_LINE = 0.95
# The range of what we take for the distance that neighbours in a layer were given.
_LEAST_NODE_SPACING, _MOST_NODE_SPACING = 12, 72


class NoLayers(Exception):
    """The nodes do not lie in layers."""


def layering_of(graph: Graph, settings: Settings) -> Layering:
    """The layers that the nodes state, or else those that they lie in. Raises `NoLayers`."""
    nodes, frame, keep = list(graph.nodes.values()), Frame(settings.direction), settings.keep_nodes
    boxes = [frame.box_inward(box_of(node)) for node in nodes]
    extents = [
        frame.box_inward(extent_of(node)) if node.ports or node.outside_labels else box
        for node, box in zip(nodes, boxes)
    ]
    stated = states_layers(graph)
    numbers: list[float] = []
    if stated:
        by_number = defaultdict(list)
        for k, node in enumerate(nodes):
            by_number[node.layer or 0].append(k)
        numbers = sorted(by_number)
        layers = [by_number[number] for number in numbers]
    else:
        layers = bands(extents)
    gaps = []
    for layer in layers:
        layer.sort(key=lambda k: boxes[k].left)
        for a, b in pairwise(layer):
            gaps.append(boxes[b].left - boxes[a].right)
            if gaps[-1] < -NOISE:
                if keep or not stated:
                    raise NoLayers
                if not settings.align:
                    names = f"nodes {shown(nodes[a].id)} and {shown(nodes[b].id)}"
                    raise LayeredRoutingError(f"{names} overlap in layer {nodes[a].layer}")
    if keep:
        areas = [hull(extents[k] for k in layer) for layer in layers]
        # Channels serve ragged layers worse than the free router, unless a host made room for them.
        hosted = stated or any(edge.waypoints for edge in graph.edges)
        ragged = not hosted and _is_ragged([[boxes[k] for k in layer] for layer in layers])
        if ragged or any(upper.bottom >= lower.top for upper, lower in pairwise(areas)):
            raise NoLayers
    named = [[nodes[k].id for k in layer] for layer in layers]
    if settings.empty_layers and not stated:
        numbers = _numbers_by_minlen(named, graph)
    return Layering(
        layers=named,
        numbers=numbers if settings.empty_layers else (),
        node_spacing=clamp(min(gaps, default=0), _LEAST_NODE_SPACING, _MOST_NODE_SPACING),
        centred=stated and not keep,
    )


def _numbers_by_minlen(layers: list[list[Hashable]], graph: Graph) -> list[float]:
    """Positions do not show the layers that a host left empty, but the edges' `minlen` does."""
    layer_of = {name: k for k, names in enumerate(layers) for name in names}
    arriving = defaultdict(list)
    for edge in graph.edges:
        if edge.source in layer_of and edge.target in layer_of:
            upper, lower = sorted((layer_of[edge.source], layer_of[edge.target]))
            if upper < lower:
                arriving[lower].append((upper, edge.minlen))
    numbers: list[float] = [0]
    for k in range(1, len(layers)):
        numbers.append(max([numbers[-1] + 1, *(numbers[j] + least for j, least in arriving[k])]))
    return numbers


def states_layers(graph: Graph) -> bool:
    return all(node.layer is not None for node in graph.nodes.values())


def _is_ragged(layers: list[list[Box]]) -> bool:
    """Whether many nodes line up with their layer neither by an end nor by the middle."""
    in_line = 0
    for layer in layers:
        lines = zip(*((box.top, box.center[1], box.bottom) for box in layer))
        in_line += max(max(Counter(map(round, ys)).values()) for ys in lines)
    return in_line < _IN_LINE * sum(map(len, layers))
