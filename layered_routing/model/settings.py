"""The settings of a drawing. `route_graph` and `draw` explain those that a caller can state.

A file and a caller each state some of them, and `resolve` makes the one value that all steps read.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import NamedTuple, TypedDict, cast

from ..channel.plan import Strategy, strategy_name
from ..support.values import choice, length, pair
from .graph import DIRECTIONS
from .records import ValueObject
from .style import LABEL_GAP, STUB

SIDE_RULES = ("flow", "all")

Size = tuple[float, float]


class Packing(NamedTuple):
    """An explicit request to pack the unconnected parts, even if they would fit the page."""

    margin: float | None = None
    array: bool = False
    """Whether the parts form a grid. The other fields apply only then."""
    per_line: int | None = None
    """The number of parts in a row of the page, or `by_columns` in a column."""
    by_columns: bool = False
    keys: Mapping[Hashable, float] = MappingProxyType({})
    """A part is sorted by the least key of its nodes, and then by the written order."""
    largest_first: bool = False
    """Whether the parts are sorted by their sizes instead."""
    alignment: tuple[float, float] = (0.5, 0.5)
    """The share of a cell's spare room that lies to the left of its part, and above it."""


class Stretch(NamedTuple):
    """A request to move the nodes apart until the drawing fills a box of this size."""

    width: float
    height: float
    uniform: bool = False

    def factors(self, width: float, height: float) -> tuple[float, float]:
        """For a drawing's two sides. One that is too large only gains the shape of the box.

        >>> Stretch(60, 60).factors(20, 30), Stretch(60, 60).factors(30, 120)
        ((3.0, 2.0), (4.0, 1.0))
        """
        x, y = self.width / max(width, 1), self.height / max(height, 1)
        if self.uniform:
            return max(min(x, y), 1), max(min(x, y), 1)
        reduction = min(x, y, 1)
        return x / reduction, y / reduction


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Settings(ValueObject):
    """The defaults are those of `route_graph`."""

    direction: str = "down"
    node_size: Size | None = None
    """For nodes that state none."""
    image_folders: tuple[str, ...] = ()
    """Where DOT may read pictures, besides the current folder. The paths are absolute."""

    # Placement.
    aspect: float | bool | None = None
    """The width / height to aim for. None aims to fit a page, and False never reshapes."""
    folding: bool = True
    """Whether the drawing may be folded, and its layers split, to meet a stated `aspect`."""
    keep_order: bool = False
    order_by_edges: bool = False
    """Whether the written order of the edges settles ties, and not that of the nodes."""
    node_spacing: float = 16
    """The least distance between neighbours in a layer."""
    part_spacing: float | None = None
    """That between unconnected parts, if it is more. By default half as much again."""
    packing: Packing | bool = True
    """False leaves the parts in one row, and True packs them when `aspect` calls for it."""
    stretch: Stretch | None = None
    most_width: float | None = None
    """Across the flow. To keep within that, edges are bent, but no node changes its layer."""

    # Common ink.
    buses: bool = False
    buses_anywhere: bool = False
    """Whether there are `buses` even among nodes that do not lie in layers."""
    merge_ports: bool = False
    separate_edges: bool = False

    # What the routers may change.
    keep_nodes: bool = False
    align: bool = False
    placed_earlier: bool = False
    """Whether the nodes are held where we placed them before an edit."""
    follow_waypoints: bool = True
    sides: str = "flow"

    # The channels.
    strategy: Strategy = "compact"
    clearance: float | None = None
    time_limit: float | None = None

    # Distances.
    layer_spacing: float = 30
    cluster_gap: float = 18
    """From a cluster to the node or cluster before or after it."""
    track_spacing: float = 10
    line_spacing: float | None = None
    """Between lines that run along the flow; by default the track spacing."""
    air: float = 1
    """So many times the usual distance for lines that run side by side for long."""
    track_margin: float = STUB
    """From a layer to the nearest track."""
    line_margin: float = STUB
    """From a node to a line that passes it along the flow."""
    firm_spacing: bool = False
    """Whether these distances come before long stems at arrowheads, and before saving a track."""
    label_gap: float = LABEL_GAP
    """From a line to its label."""
    empty_layers: bool = False
    """Whether a layer that the nodes' `layer` or an edge's `minlen` skips still takes room."""
    equal_layers: bool = False
    """Whether the middles of the layers lie equally far apart."""

    by_cluster: "Mapping[Hashable, Stated]" = field(default_factory=dict)
    """What differs in the layers of a cluster that has its own."""

    @property
    def folds(self) -> bool:
        """Whether there is an aspect to meet by all means. It comes before a box to fill."""
        return bool(self.aspect) and self.folding

    @property
    def wants_stems(self) -> bool:
        """Whether the distances are ours to choose, so that no arrowhead need lack a stem."""
        return (self.align or self.placed_earlier) and not self.firm_spacing

    def within(self, cluster: Hashable) -> "Settings":
        """The settings for what lies directly in a cluster."""
        return replace(self, **self.by_cluster.get(cluster, {}))


class Stated(TypedDict, total=False):
    """Those of the `Settings` that a file or a caller states."""

    direction: str
    node_size: Size
    image_folders: tuple[str, ...]
    aspect: float | bool
    folding: bool
    keep_order: bool
    order_by_edges: bool
    node_spacing: float
    part_spacing: float
    packing: Packing | bool
    stretch: Stretch
    most_width: float
    buses: bool
    merge_ports: bool
    separate_edges: bool
    keep_nodes: bool
    align: bool
    follow_waypoints: bool
    sides: str
    strategy: Strategy
    clearance: float
    time_limit: float
    layer_spacing: float
    cluster_gap: float
    track_spacing: float
    line_spacing: float
    air: float
    track_margin: float
    line_margin: float
    firm_spacing: bool
    label_gap: float
    empty_layers: bool
    equal_layers: bool
    by_cluster: "Mapping[Hashable, Stated]"


def resolve(defaults: Stated, file: Stated, caller: Stated) -> Settings:
    """The caller overrules the file, and both overrule the defaults."""
    stated = file | caller
    if "by_cluster" in file:
        stated["by_cluster"] = {
            name: cast(Stated, {key: value for key, value in own.items() if key not in caller})
            for name, own in file["by_cluster"].items()
        }
    # Buses are hard to follow between scattered nodes, so there somebody must have asked for them.
    return Settings(**(defaults | stated), buses_anywhere=stated.get("buses", False))


def stated_by_caller(
    *,
    direction: str | None = None,
    node_size: Size | None = None,
    aspect: float | bool | None = None,
    keep_order: bool | None = None,
    buses: bool | None = None,
    merge_ports: bool | None = None,
    separate_edges: bool | None = None,
    keep_nodes: bool | None = None,
    align: bool | None = None,
    follow_waypoints: bool | None = None,
    sides: str | None = None,
    strategy: Strategy = "compact",
    clearance: float | None = None,
    time_limit: float | None = None,
    layer_spacing: float | None = None,
    track_spacing: float | None = None,
) -> Stated:
    """A caller's arguments, checked. None states nothing."""
    strategy_name(strategy)
    stated = Stated(strategy=strategy)
    if direction is not None:
        stated["direction"] = choice(direction, "direction", DIRECTIONS)
    if node_size is not None:
        stated["node_size"] = checked_size(node_size, "node_size")
    if aspect is False:
        stated["aspect"] = False
    elif aspect is not None and aspect is not True:
        stated["aspect"] = length(aspect, "aspect", positive=True)
        stated["folding"] = True
    if keep_order is not None:
        stated["keep_order"] = bool(keep_order)
    if buses is not None:
        stated["buses"] = bool(buses)
    if merge_ports is not None:
        stated["merge_ports"] = bool(merge_ports)
    if separate_edges is not None:
        stated["separate_edges"] = bool(separate_edges)
    if keep_nodes is not None:
        stated["keep_nodes"] = bool(keep_nodes)
    if align is not None:
        stated["align"] = bool(align)
    if follow_waypoints is not None:
        stated["follow_waypoints"] = bool(follow_waypoints)
    if sides is not None:
        stated["sides"] = choice(sides, "sides", SIDE_RULES)
    if clearance is not None:
        stated["clearance"] = length(clearance, "clearance")
    if time_limit is not None:
        stated["time_limit"] = length(time_limit, "time_limit")
    if layer_spacing is not None:
        stated["layer_spacing"] = length(layer_spacing, "layer_spacing")
    if track_spacing is not None:
        stated["track_spacing"] = length(track_spacing, "track_spacing", positive=True)
    return stated


def checked_size(size: Size, name: str) -> Size:
    width, height = pair(size, f"{name} as (width, height)")
    return length(width, "the node width"), length(height, "the node height")


def may_share_ink(caller: Stated) -> bool | None:
    """Whether a caller wants buses; None if that is left to the file."""
    if caller.get("separate_edges"):
        return False
    return caller.get("buses")
