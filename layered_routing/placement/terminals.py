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
from ..model.options import Options
from ..model.outline import box_of
from ..model.wishes import Order, Wishes
from .pipeline import place_graph
from .placed import PlacedGraph, Request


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
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    slots: Mapping[Terminal, Slot],
    options: Options,
) -> PlacedGraph:
    """The nodes and a terminal for each slot, placed; and the edges with waypoints."""
    frame, wishes = Frame(options.direction), options.wishes or Wishes()
    rows = [[name for name in slots if slots[name].side == side] for side in ("top", "bottom")]
    orders = list(wishes.orders)
    for row in rows:
        ranks = {name: rank for name in row if (rank := slots[name].rank) is not None}
        orders.append(Order("the order of the ports", sorted(ranks, key=ranks.__getitem__)))
    wishes = wishes._replace(first=rows[0] or wishes.first, last=rows[1] or wishes.last)
    terminals = [_terminal(name, slot, frame) for name, slot in slots.items()]
    graph = PlacedGraph([*nodes, *terminals], edges, options.direction)
    return place_graph(graph, Request(options=vars(options)), wishes._replace(orders=orders))


def _terminal(name: Terminal, slot: Slot, frame: Frame) -> Node:
    box = frame.box_outward(Box(-slot.before, 0, slot.after, 1))
    x, y = frame.outward((0, slot.side == "top"))
    port = Port(0, x - box.left, y - box.top, side=frame.side_outward(OPPOSITE[slot.side]))
    return Node(name, 0, 0, box.width, box.height, ports=[port])
