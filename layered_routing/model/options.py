"""The caller's wishes, as the routers take them. `route_graph` explains each."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

from ..channel.plan import Strategy, strategy_name
from ..support.values import choice, length
from .fitting import Fitting
from .graph import DIRECTIONS
from .style import LABEL_GAP, STUB
from .wishes import Wishes

SIDE_RULES = ("flow", "all")


@dataclass(frozen=True, kw_only=True)
class Options:
    direction: str = "down"
    strategy: Strategy = "compact"
    clearance: float | None = None
    track_spacing: float = 10
    layer_spacing: float = 30
    merge_ports: bool = False
    keep_nodes: bool = False
    follow_waypoints: bool = True
    time_limit: float | None = None
    sides: str = "flow"
    align: bool = False
    separate_edges: bool = False
    buses: bool | None = False
    """None makes them only where the nodes lie in layers."""
    # Only a host's file sets the rest.
    lane_spacing: float | None = None
    """Between lines that run along the flow; by default the track spacing."""
    track_margin: float = STUB
    """From a layer to the nearest track."""
    lane_margin: float = STUB
    """From a node to a line that passes it along the flow."""
    label_gap: float = LABEL_GAP
    """From a line to its label."""
    empty_layers: bool = False
    """Whether a number that no node states as its `layer` still takes a layer spacing."""
    equal_layers: bool = False
    """Whether the middles of the layers lie equally far apart."""
    grids: Sequence[Sequence[Hashable]] = ()
    """The leaves of each fan that placement has wrapped into rows."""
    fittings: Mapping[Hashable, Fitting] | None = None
    """One for each cluster, if the graph has no positions and is to be placed level by level."""
    wishes: Wishes | None = None
    """What is asked of the placement of those levels."""

    def __post_init__(self) -> None:
        choice(self.direction, "direction", DIRECTIONS)
        choice(self.sides, "sides", SIDE_RULES)
        strategy_name(self.strategy)
        for name in ("clearance", "track_spacing", "layer_spacing", "time_limit"):
            if (value := getattr(self, name)) is not None or name.endswith("spacing"):
                checked = length(value, name, positive=name == "track_spacing")
                object.__setattr__(self, name, checked)
