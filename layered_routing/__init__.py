"""Orthogonal edge routing for layered graph drawings."""

from .channel.edges import edges_from_matching
from .channel.explain import Explanation
from .channel.route import route_channel
from .channel.routing import Route, Routing
from .channel.verify import Fault, verify
from .errors import LayeredRoutingError, LayeredRoutingWarning
from .tracks import Spans, Staircase, color_intervals, staircase

__version__ = "0.1.0"

__all__ = [
    "Explanation",
    "Fault",
    "LayeredRoutingError",
    "LayeredRoutingWarning",
    "Route",
    "Routing",
    "Spans",
    "Staircase",
    "color_intervals",
    "edges_from_matching",
    "route_channel",
    "staircase",
    "verify",
]
