"""Deciding which edges share ink, before any node is ordered or any edge routed.

A *bus* is a set of like ends at one node that get a common free port; the routers draw whatever
shares a port as one trunk. `ends` says which ends are alike, `stars` chooses the buses that save
the most, `joining` makes those that are asked for or needed, and `strands` parts the edges that
share a port but must not share ink.
"""

from collections.abc import Iterable

from ..model.checks import Graph
from ..model.options import Options
from .ends import Bus, Layers, Marks, fans, with_ports
from .joining import at_full_nodes, forward_ends, full_sides
from .stars import choose
from .strands import rejoined, separated

__all__ = ["Bus", "Layers", "Marks", "rejoined", "with_buses", "with_ports"]


def with_buses(
    graph: Graph, options: Options, layers: Layers | None, among: Iterable[int] | None = None
) -> Graph:
    """The graph with a port for each bus. New ones are chosen `among` these edges, or all."""
    if options.separate_edges:
        return separated(graph, options)
    wanted = options.buses or (options.buses is None and layers)
    if wanted:
        graph = separated(graph, options)
    if options.merge_ports:
        graph = with_ports(graph, forward_ends(graph, options, layers))
    edges = range(len(graph.edges)) if among is None else list(among)
    if wanted:
        free = fans(graph, layers, edges)
        graph = with_ports(graph, choose(graph, free, layers, full_sides(graph, options, layers)))
    return with_ports(graph, at_full_nodes(graph, options, layers, edges))
