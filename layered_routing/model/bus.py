"""A bus: edges that we chose to draw with one trunk at a node that they have in common."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

SOURCE, TARGET = 0, 1
"""The two *roles* that the end of an edge can have."""

JOINED = "joined"
"""The name of a bus that exists only because its node has no room for separate ends."""


class Bus(NamedTuple):
    """Edges, by index, that share their `SOURCE` or their `TARGET` end.

    In the drawing they get a common port. Its id is `name`, with primes appended if the node
    already has such a port.
    """

    role: int
    edges: Sequence[int]
    name: Hashable = "bus"
