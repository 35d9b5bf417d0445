"""Nodes in the routing frame, grouped into layers."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ..errors import LayeredRoutingError
from ..geometry import NOISE, Box, Frame, bands, hull
from ..model.graph import Node
from ..model.outline import box_of
from ..support.values import shown

# Even a point needs a side for its edges to meet.
_LEAST_SIZE = 1
# Fixed ports nearer than this would put their edges on one line.
_SAME_PLACE = 1
# The middle share of a side on which edges meet a shape squarely enough.
_USABLE = {"box": 1.0, "ellipse": 0.7, "diamond": 0.6}


class NoLayers(LayeredRoutingError):
    """The nodes do not lie in layers."""


class Anchor(NamedTuple):
    """Where edges meet a fixed port: `along` its side, on the line at `level`."""

    side: str
    along: float
    level: float
    play: float


@dataclass(eq=False)
class Site:
    """A node in the routing frame. `extent` also covers its ports, outside labels and loops."""

    node: Node
    box: Box
    extent: Box
    ports: dict[Hashable, tuple[str, Box]]
    labels: list[Box]
    anchors: dict[Hashable, Anchor]
    layer: int = 0
    position: int = 0
    offset: float = 0
    """How far the node was moved along the flow to centre it on a stated layer."""

    def usable(self, low: float, high: float) -> tuple[float, float]:
        """The part of the side from `low` to `high` that free ports may take."""
        shape = self.node.shape
        inset = (high - low) * (1 - _USABLE[shape if isinstance(shape, str) else "ellipse"]) / 2
        return low + inset, high - inset


def find_layers(
    nodes: Sequence[Node], used: Container[tuple[Hashable, Hashable]], frame: Frame, keep: bool
) -> list[list[Site]]:
    """The layers in the order of the flow, each from left to right. `used` holds (node, port)."""
    stated = bool(nodes) and all(node.layer is not None for node in nodes)
    offsets = [0.0] * len(nodes)
    if stated and not keep:
        lines = [frame.box_inward(box_of(node)).center[1] for node in nodes]
        first = min(range(len(nodes)), key=lambda k: nodes[k].layer or 0)
        offsets = [lines[first] - line for line in lines]
    sites = [_site(node, used, frame, offset) for node, offset in zip(nodes, offsets)]
    if stated:
        layers = _stated(sites)
    else:
        layers = [[sites[k] for k in band] for band in bands([site.extent for site in sites])]
    for index, layer in enumerate(layers):
        layer.sort(key=lambda site: site.box.left)
        for position, site in enumerate(layer):
            site.layer, site.position = index, position
        for a, b in pairwise(layer):
            if a.box.right > b.box.left + NOISE:
                raise NoLayers(_collision(a, b, stated))
    if stated and keep:
        for upper, lower in pairwise(layers):
            a, b = max(upper, key=lambda s: s.extent.bottom), min(lower, key=lambda s: s.extent.top)
            if a.extent.bottom >= b.extent.top:
                raise LayeredRoutingError(
                    f"the positions form no layers: no gap lies between {_both(a, b)}"
                )
    return layers


def _stated(sites: Iterable[Site]) -> list[list[Site]]:
    groups = defaultdict(list)
    for site in sites:
        groups[site.node.layer or 0].append(site)
    return [groups[layer] for layer in sorted(groups)]


def _both(a: Site, b: Site) -> str:
    return f"nodes {shown(a.node.id)} and {shown(b.node.id)}"


def _collision(a: Site, b: Site, stated: bool) -> str:
    if stated:
        return f"{_both(a, b)} overlap in layer {a.node.layer}"
    if a.box.meets(b.box):
        return f"the positions form no layers: {_both(a, b)} overlap"
    return (
        f"the positions form no layers: {_both(a, b)} lie one after the other in the flow, "
        "but no clear gap between them runs across the drawing"
    )


def _site(
    node: Node, used: Container[tuple[Hashable, Hashable]], frame: Frame, offset: float
) -> Site:
    def inward(box: Box) -> Box:
        return frame.box_inward(box).moved(0, offset)

    box = inward(box_of(node))
    if min(box.width, box.height) < _LEAST_SIZE:
        (x, y), half = box.center, _LEAST_SIZE / 2
        box = hull([box, Box(x - half, y - half, x + half, y + half)])
    ports = {
        port.id: (frame.side_inward(port.side), inward(box_of(port, node)))
        for port in node.ports
        if port.side
    }
    labels = [inward(box_of(label, node)) for label in node.outside_labels]
    extent = hull([box, *labels, *(area for _, area in ports.values())])

    by_side = defaultdict(list)
    for port in node.ports:
        if port.side and (node.id, port.id) in used:
            side, area = ports[port.id]
            axis = side in ("left", "right")
            breadth = area.height if axis else area.width
            play = min(port.play, max(breadth / 2, _SAME_PLACE))
            by_side[side].append(
                (Anchor(side, area.center[axis], getattr(area, side), play), breadth, port.id)
            )
    anchors: dict[Hashable, Anchor] = {}
    for side, wanted in by_side.items():
        limits = (extent.top, extent.bottom) if side in ("left", "right") else extent[::2]
        anchors |= _apart(sorted(wanted, key=lambda entry: entry[0].along), *limits)
    return Site(node, box, extent, ports, labels, anchors, offset=offset)


def _apart(
    ports: list[tuple[Anchor, float, Hashable]], low: float, high: float
) -> dict[Hashable, Anchor]:
    """Give each port of a side a line of its own. Ports that coincide share out their breadth."""
    groups: list[list[tuple[Anchor, float, Hashable]]] = []
    for port in ports:
        if not groups or port[0].along - groups[-1][0][0].along >= _SAME_PLACE:
            groups.append([])
        groups[-1].append(port)
    places = [group[0][0].along for group in groups]
    fences = [low, *((a + b) / 2 for a, b in pairwise(places)), high]
    anchors = {}
    for group, place, start, end in zip(groups, places, fences, fences[1:]):
        if len(group) == 1:
            anchor, _, name = group[0]
            anchors[name] = anchor._replace(
                play=min(anchor.play, (place - start) / 2, (end - place) / 2)
            )
            continue
        half = max(min(breadth for _, breadth, _ in group) / 2, _SAME_PLACE)
        start, end = max(start, place - half), min(end, place + half)
        for k, (anchor, _, name) in enumerate(group, 1):
            anchors[name] = anchor._replace(
                along=start + (end - start) * k / (len(group) + 1), play=0
            )
    return anchors
