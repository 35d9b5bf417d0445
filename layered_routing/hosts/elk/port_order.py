"""Ordering the ports that ELK would be free to order, so that their edges do not cross.

While the nodes are placed, such ports all lie in the middle of their side, and have no say. Then
each takes its place by the *bearing* of its edges: the angle, clockwise from straight out of its
side, in which they head for the next layer. An edge that must first go round the node has a bearing
of more than a right angle, so its port ends up by the corner.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from math import atan2
from statistics import fmean
from typing import NamedTuple

from ...geometry import Frame, Point
from ...geometry.frame import NORMALS, OPPOSITE
from ...model.checks import Graph, checked_nodes
from ...model.graph import Node, Port
from ...model.layering import Layering
from ...model.outline import box_of
from .leaves import Leaf
from .ports import axis_of

# Each node is ordered by its neighbours' ports, so this many sweeps go down and up in turn.
_SWEEPS = 3
# For bearings, the next layer is this far away. Its true distance would not change their order.
_AHEAD = 100
# Along a flank, lanes lie further out by this share of the way that they have to go.
_FLARE = 0.1


class _Far(NamedTuple):
    """The other end of an edge, and the x of the nearest dummy node if it has any."""

    node: Hashable
    port: Hashable
    dummy: float | None


def with_ports_gathered(node: Node, leaf: Leaf) -> Node:
    """The node as placement is to see it."""

    def gathered(port: Port) -> Port:
        if axis_of(str(port.side)):
            return replace(port, y=(node.height - port.height) / 2)
        return replace(port, x=(node.width - port.width) / 2)

    return replace(node, ports=[gathered(p) if p.id in leaf.sides else p for p in node.ports])


def order_ports(
    leaves: Mapping[Hashable, Leaf],
    completed: Callable[[Node], Node],
    graph: Graph,
    layering: Layering,
) -> Graph:
    """The placed graph with the ports of those `leaves` in order, here and in the document.

    A leaf's node must be `completed` with the ports that its edges add.
    """
    names = [name for layer in layering.layers for name in layer if name in leaves]
    if not names:
        return graph
    nodes = dict(graph.nodes)
    bearings = _Bearings(replace(graph, nodes=nodes), layering)
    for sweep in range(_SWEEPS):
        for name in reversed(names) if sweep % 2 else names:
            leaf = leaves[name]
            sides = bearings.clockwise(name, leaf)
            if sweep == 0 or [*sides.items()] != [*leaf.sides.items()]:
                leaf.rearrange(sides)
                node = replace(completed(leaf.node()), x=nodes[name].x, y=nodes[name].y)
                nodes |= checked_nodes([node])
    return replace(graph, nodes=nodes)


class _Bearings:
    def __init__(self, graph: Graph, layering: Layering) -> None:
        self._graph = graph
        self._far: dict[tuple[Hashable, Hashable], list[_Far]] = defaultdict(list)
        self._ports: dict[Hashable, tuple[object, dict[Hashable, Port]]] = {}
        for e, edge in enumerate(graph.edges):
            first = last = None
            if way := layering.ways.get(e):
                xs = [dummy.x for dummy in way.dummies()]
                first, last = (xs[-1], xs[0]) if way.role else (xs[0], xs[-1])
            source, target = (edge.source, edge.source_port), (edge.target, edge.target_port)
            self._far[source].append(_Far(*target, first))
            self._far[target].append(_Far(*source, last))

    def clockwise(self, name: Hashable, leaf: Leaf) -> dict[Hashable, str]:
        """A node's loose ports with their sides. Those with no edge keep their places."""
        headings = {
            port: [self._heading(name, side, leaf.frame, far) for far in self._far[name, port]]
            for port, side in leaf.sides.items()
        }
        sides = dict(leaf.sides)
        # Only now is it known which edges run against the flow.
        for port in leaf.sideless:
            dx, dy = NORMALS[sides[port]]
            others = zip(self._far[name, port], headings[port])
            if sum(dx * x + dy * y for far, (x, y) in others if far.node != name) < 0:
                sides[port] = OPPOSITE[sides[port]]
        if sides != leaf.sides and not leaf.has_room_for(sides):
            sides = leaf.sides
        bearings = {
            port: fmean(_bearing(sides[port], heading) for heading in own)
            for port, own in headings.items()
            if own
        }
        in_order = sorted(bearings, key=bearings.__getitem__)
        waiting = {side: iter([p for p in in_order if sides[p] == side]) for side in NORMALS}
        ports = [next(waiting[side]) if port in bearings else port for port, side in sides.items()]
        return {port: sides[port] for port in ports}

    def _heading(self, name: Hashable, side: str, frame: Frame, far: _Far) -> Point:
        """The way that an edge takes from a side of a node, on the page."""
        other, port = self._graph.end(far.node), self._port(far)
        if far.node == name:
            # A loop keeps out of the other edges' way, at the corner next to its other end.
            return NORMALS[str(port.side) if port and port.side != side else OPPOSITE[side]]
        here, there = (frame.box_inward(box_of(each)) for each in (self._graph.nodes[name], other))
        ahead = 0
        if there.top >= here.bottom:
            ahead = 1
        elif there.bottom <= here.top:
            ahead = -1
        x = there.center[0]
        if far.dummy is not None:
            x = far.dummy
        elif port:
            x, y = frame.inward(box_of(port, other).center)
            outward = NORMALS[frame.side_inward(str(port.side))][0]
            x += outward * _FLARE * abs(y - (there.top if ahead > 0 else there.bottom))
        return frame.outward((x - here.center[0], ahead * _AHEAD))

    def _port(self, far: _Far) -> Port | None:
        """The port at an edge's other end, if it has a place."""
        owner = self._graph.end(far.node)
        if self._ports.get(far.node, (None,))[0] is not owner:
            self._ports[far.node] = owner, {port.id: port for port in owner.ports if port.side}
        return self._ports[far.node][1].get(far.port)


def _bearing(side: str, heading: Point) -> float:
    (out_x, out_y), (x, y) = NORMALS[side], heading
    return atan2(out_x * y - out_y * x, out_x * x + out_y * y)
