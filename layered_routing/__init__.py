"""Orthogonal edge routing for layered graph drawings.

Each name is loaded when it is first used, so that a command pays only for what it runs.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .channel.edges import edges_from_matching
    from .channel.explain import Explanation
    from .channel.route import route_channel
    from .channel.routing import Route, Routing
    from .channel.verify import Fault
    from .comparison import Comparison, Score, Summary, compare, random_channel
    from .errors import LayeredRoutingError, LayeredRoutingWarning
    from .graphs import draw
    from .layers import route_layers
    from .model.drawing import Band, Drawing, EdgeRoute, Layer
    from .model.graph import Cluster, Edge, Label, Node, Port
    from .rules.faults import verify
    from .stage import route_graph
    from .tracks.intervals import color_intervals
    from .tracks.spans import Spans
    from .tracks.staircase import Staircase, staircase

__version__ = "0.5.0"

__all__ = [
    "Band",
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
    "Summary",
    "color_intervals",
    "compare",
    "draw",
    "edges_from_matching",
    "random_channel",
    "route_channel",
    "route_graph",
    "route_layers",
    "staircase",
    "verify",
]

_HOMES = {
    "channel.edges": ("edges_from_matching",),
    "channel.explain": ("Explanation",),
    "channel.route": ("route_channel",),
    "channel.routing": ("Route", "Routing"),
    "channel.verify": ("Fault",),
    "comparison": ("Comparison", "Score", "Summary", "compare", "random_channel"),
    "errors": ("LayeredRoutingError", "LayeredRoutingWarning"),
    "graphs": ("draw",),
    "layers": ("route_layers",),
    "model.drawing": ("Band", "Drawing", "EdgeRoute", "Layer"),
    "model.graph": ("Cluster", "Edge", "Label", "Node", "Port"),
    "rules.faults": ("verify",),
    "stage": ("route_graph",),
    "tracks.intervals": ("color_intervals",),
    "tracks.staircase": ("Staircase", "staircase"),
    "tracks.spans": ("Spans",),
}

if not TYPE_CHECKING:  # which would take any misspelt name for one of these

    def __getattr__(name: str) -> object:
        from importlib import import_module
        from importlib.util import find_spec

        home = next((module for module, names in _HOMES.items() if name in names), None)
        path = f"{__name__}.{home or name}"
        if not (home or (name.isidentifier() and name[0] != "_" and find_spec(path))):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = import_module(path)
        globals()[name] = getattr(module, name) if home else module
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
