"""Orthogonal edge routing for layered graph drawings."""

from .channel.edges import edges_from_matching
from .channel.explain import Explanation
from .channel.route import route_channel
from .channel.routing import Route, Routing
from .channel.verify import Fault
from .comparison import Comparison, Score, compare
from .errors import LayeredRoutingError, LayeredRoutingWarning
from .graphs import draw
from .model.drawing import Drawing, EdgeRoute, Layer
from .model.graph import Cluster, Edge, Label, Node, Port
from .rules import verify
from .stage import route_graph
from .tracks import Spans, Staircase, color_intervals, staircase

__version__ = "0.2.0"

__all__ = [
    "Cluster",
    "Comparison",
    "Drawing",
    "Edge",
    "EdgeRoute",
    "Explanation",
    "Fault",
    "Label",
    "Layer",
    "LayeredRoutingError",
    "LayeredRoutingWarning",
    "Node",
    "Port",
    "Route",
    "Routing",
    "Score",
    "Spans",
    "Staircase",
    "color_intervals",
    "compare",
    "draw",
    "edges_from_matching",
    "route_channel",
    "route_graph",
    "staircase",
    "verify",
]
