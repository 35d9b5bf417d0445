"""The ports on a cluster's border, as nodes of the graph within it.

The terminal of a port that faces the flow lies in a first or a last layer that holds nothing else,
like the external port dummies of ELK Layered.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..geometry import Box, Frame
from ..geometry.frame import OPPOSITE
from ..model.checks import Graph
from ..model.graph import Edge, Node, Port
from ..model.hierarchy import Hierarchy
from ..model.layering import Layering
from ..model.settings import Settings
from ..model.terminal import Terminal
from ..model.wishes import Order, Wishes
from .steps import place


class Slot(NamedTuple):
    """A port's share of a side in the frame: so far before and after its middle.

    Ports with a `rank` lie in its order, from the left or the top of the drawing.
    """

    side: str
    before: float
    after: float
    rank: float | None


def place_with_terminals(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    slots: Mapping[Terminal, Slot],
    wishes: Wishes,
    settings: Settings,
) -> tuple[Graph, Layering]:
    """The nodes and a terminal for each slot, placed."""
    frame = Frame(settings.direction)
    rows = [[name for name in slots if slots[name].side == side] for side in ("top", "bottom")]
    orders = list(wishes.orders)
    for row in rows:
        ranks = {name: rank for name in row if (rank := slots[name].rank) is not None}
        orders.append(Order("the order of the ports", sorted(ranks, key=ranks.__getitem__)))
    # The nodes that wanted an end to themselves come next to the terminals.
    if rows[0]:
        wishes = wishes._replace(first=rows[0], leading=[*wishes.first, *wishes.leading])
    if rows[1]:
        wishes = wishes._replace(last=rows[1], trailing=[*wishes.last, *wishes.trailing])
    terminals = [_terminal(name, slot, frame) for name, slot in slots.items()]
    named = {node.id: node for node in (*nodes, *terminals)}
    graph = Graph(named, edges, (), Hierarchy((), named))
    return place(graph, wishes._replace(orders=orders), settings)


def _terminal(name: Terminal, slot: Slot, frame: Frame) -> Node:
    box = frame.box_outward(Box(-slot.before, 0, slot.after, 1))
    x, y = frame.outward((0, 1 if slot.side == "top" else 0))
    port = Port(0, x - box.left, y - box.top, side=frame.side_outward(OPPOSITE[slot.side]))
    return Node(name, 0, 0, box.width, box.height, ports=(port,))
