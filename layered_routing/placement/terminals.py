"""The ports on a cluster's border, as nodes of the graph within it.

A *terminal* stands in for a port that faces the flow. It lies in a first or a last layer that holds
nothing else, like the external port dummies of ELK Layered.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..geometry import Box, Frame
from ..geometry.frame import OPPOSITE
from ..model.graph import Cluster, Edge, Node, Port
from ..model.outline import box_of
from .dot import place_with_dot


@dataclass(frozen=True)
class Terminal:
    """The id of a terminal. Its one port is 0."""

    port: Hashable


class Slot(NamedTuple):
    """A port's share of a side in the frame: so far before and after its middle.

    Ports with a `rank` lie in its order, from the left or the top of the drawing.
    """

    side: str
    before: float
    after: float
    rank: float | None


def terminal_at(cluster: Cluster, port: Port) -> Node:
    """The terminal of a port that has its place."""
    inward = replace(port, id=0, x=0, y=0, side=OPPOSITE[str(port.side)], anchor=None)
    corner = box_of(port, cluster)[:2]
    return Node(Terminal(port.id), *corner, port.width, port.height, ports=(inward,))


def place_with_terminals(
    nodes: Sequence[Node], edges: Sequence[Edge], slots: Mapping[Terminal, Slot], direction: str
) -> tuple[Sequence[Node], Sequence[Edge]]:
    """The nodes and a terminal for each slot, where dot puts them; and the edges with waypoints."""
    rows = [[name for name in slots if slots[name].side == side] for side in ("top", "bottom")]
    ranks: dict[Hashable, float] = {
        name: slot.rank for name, slot in slots.items() if slot.rank is not None
    }
    graph = place_with_dot(
        [*nodes, *(_terminal(name, slot, Frame(direction)) for name, slot in slots.items())],
        edges,
        direction,
        first=rows[0],
        last=rows[1],
        in_order=[sorted(filter(ranks.__contains__, row), key=ranks.__getitem__) for row in rows],
    )
    return graph.nodes, graph.edges


def _terminal(name: Terminal, slot: Slot, frame: Frame) -> Node:
    box = frame.box_outward(Box(-slot.before, 0, slot.after, 1))
    x, y = frame.outward((0, slot.side == "top"))
    port = Port(0, x - box.left, y - box.top, side=frame.side_outward(OPPOSITE[slot.side]))
    return Node(name, 0, 0, box.width, box.height, ports=[port])
