"""What the layers make of a graph."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..model.checks import Graph
from ..model.drawing import EdgeRoute, Layer


@dataclass(eq=False, repr=False)
class Routed:
    """The graph with its nodes where they end up, and the routes of the edges that have one.

    The figures are sums over the channels, and `tight` says that held nodes crowd some tracks.
    """

    graph: Graph
    routes: dict[int, EdgeRoute] = field(default_factory=dict)
    layers: list[Layer] = field(default_factory=list)
    tracks: int = 0
    lower_bound: int = 0
    doglegs: int = 0
    tight: bool = False

    def count_in(self, parts: Iterable["Routed"]) -> None:
        for part in parts:
            self.layers += part.layers
            self.tracks += part.tracks
            self.lower_bound += part.lower_bound
            self.doglegs += part.doglegs
            self.tight |= part.tight
