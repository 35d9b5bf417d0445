"""A *terminal* stands in for a port on a cluster's border, as a node of the graph within it."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

from ..geometry.frame import OPPOSITE
from .graph import Cluster, Node, Port
from .outline import box_of


@dataclass(frozen=True)
class Terminal:
    """The id of a terminal. Its one port is 0."""

    port: Hashable


def terminal_at(cluster: Cluster, port: Port) -> Node:
    """The terminal of a port that has its place."""
    inward = replace(port, id=0, x=0, y=0, side=OPPOSITE[str(port.side)], anchor=None)
    corner = box_of(port, cluster)[:2]
    return Node(Terminal(port.id), *corner, port.width, port.height, ports=(inward,))
