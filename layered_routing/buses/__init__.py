"""Deciding which edges share ink, before any node is ordered or any edge routed.

A *bus* is a set of like ends at one node that get a common free port; the routers draw whatever
shares a port as one trunk. `ends` says which ends are alike and would read as one bus, and `groups`
which may share ink without misleading. `stars` chooses the buses that save the most, `joining`
makes those that are asked for or needed, and `strands` parts the edges that share a port but must
not share ink.
"""

from collections.abc import Container

from ..model.bus import Bus
from ..model.checks import Graph
from ..model.settings import Settings
from .ends import Layers, Marks, fans, readable, with_ports
from .groups import shared_ends
from .joining import at_full_nodes, forward_ends, full_sides
from .stars import choose
from .strands import rejoined, separated

__all__ = [
    "Bus",
    "Layers",
    "Marks",
    "choose_buses",
    "readable",
    "rejoined",
    "separated",
    "with_ports",
]


def choose_buses(
    graph: Graph, settings: Settings, layers: Layers | None, settled: Container[int] = ()
) -> tuple[Bus, ...]:
    """The buses of a graph. No end of an edge is in two, and the `settled` edges join none.

    Given `layers`, the choice depends on them and on the nodes' sizes, never on positions.
    """
    if settings.separate_edges:
        return ()
    buses: list[Bus] = []
    # Parallel edges cannot share both ends, so the later ones take further rounds.
    while settings.merge_ports and (merged := list(forward_ends(graph, settings, layers))):
        buses += merged
        graph = with_ports(graph, merged)
    edges = [e for e in range(len(graph.edges)) if e not in settled]
    full = full_sides(graph, settings, layers)
    stars: list[Bus] = []
    if settings.buses and (layers or settings.buses_anywhere):
        sharing = {e for e, _ in shared_ends(graph)}
        stars += choose(graph, fans(graph, layers, edges), layers, full, sharing)
    buses += stars
    if full:
        buses += at_full_nodes(with_ports(graph, stars), settings, layers, edges)
    return tuple(buses)
