"""Deciding which edges share ink, before any node is ordered or any edge routed.

A *bus* is a set of like ends at one node that get a common free port; the routers draw whatever
shares a port as one trunk. `ends` says which ends are alike, `stars` chooses the buses that save
the most, `joining` makes those that are asked for or needed, and `strands` parts the edges that
share a port but must not share ink.
"""

from ..model.checks import Graph
from ..model.options import Options
from .ends import Bus, Layers, Marks, fans, with_ports
from .joining import at_full_nodes, forward_ends, full_sides
from .stars import choose
from .strands import Paths, rejoined, separated

__all__ = ["Bus", "Layers", "Marks", "rejoined", "with_buses", "with_ports"]


def with_buses(
    graph: Graph, options: Options, layers: Layers | None, old: Paths | None = None
) -> Graph:
    """The graph with a port for each bus. Edges that had an `old` path join no new one."""
    old = old or {}
    if options.separate_edges:
        return separated(graph, options, old)
    wanted = options.buses or (options.buses is None and layers)
    if wanted:
        graph = separated(graph, options, old)
    if options.merge_ports:
        graph = with_ports(graph, forward_ends(graph, options, layers))
    edges = [e for e in range(len(graph.edges)) if e not in old]
    if wanted:
        free = fans(graph, layers, edges)
        graph = with_ports(graph, choose(graph, free, layers, full_sides(graph, options, layers)))
    return with_ports(graph, at_full_nodes(graph, options, layers, edges))
