"""Choosing the edges that share a trunk."""

from ..geometry import Frame
from ..model.checks import Graph
from ..model.drawing import Drawing
from ..model.nets import merged
from ..model.options import Options


def choose_buses(graph: Graph, options: Options, previous: Drawing | None) -> Graph:
    """The graph with a free port for each bus."""
    return merged(graph, Frame(options.direction)) if options.merge_ports else graph
