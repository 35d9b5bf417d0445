"""What the first phases of a layered drawing hand to the router.

Placement makes a layering, `route_layers` takes one from its caller, and `route_graph` derives one
from the positions. Across the flow, the nodes lie where the graph has them.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..geometry import Point
from .bus import Bus


@dataclass(eq=False, repr=False, slots=True)
class Dummy:
    """Where a long edge passes a layer, at `x` across the flow. The edges of a trunk share it."""

    layer: int
    x: float
    onward: "Dummy | None" = None


class Way(NamedTuple):
    """The dummy nodes of an edge, from the end that has this `role`: on a trunk, its own end."""

    first: Dummy
    role: int

    def dummies(self) -> Iterator[Dummy]:
        dummy: Dummy | None = self.first
        while dummy:
            yield dummy
            dummy = dummy.onward


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Layering:
    """The layers, and whatever else has been settled about the shape of the drawing."""

    layers: Sequence[Sequence[Hashable]]
    """The nodes of each layer, in their order. One that only long edges pass has none."""
    numbers: Sequence[float] = ()
    """Those of the layers, if any are skipped. Each skipped number takes a layer spacing."""
    ways: Mapping[int, Way] = field(default_factory=dict)
    """By the index of a long edge. Any other follows its waypoints, or the router finds a way."""
    binding: bool = False
    """Whether the edges must keep to their ways even where a shortcut would look better."""
    estimated: bool = False
    """Whether the positions across the flow are only an estimate, for the router to replace."""
    node_spacing: float = 0
    """What neighbours in a layer keep between them if they are moved."""
    centred: bool = False
    """Whether the nodes of each layer have yet to be centred on one line."""
    buses: Sequence[Bus] | None = None
    """Those for which the nodes were ordered. With None the stage chooses them."""
    grids: Sequence[Sequence[Hashable]] = ()
    """The leaves of each fan that is wrapped into rows."""
    trees: Mapping[Hashable, Sequence[Hashable]] = field(default_factory=dict)
    """The parents that lie over the middle of their children, with those children."""
    parts: Sequence[Sequence[Hashable]] = ()
    """The nodes of each unconnected part."""
    part_spacing: float = 0
    width: float | None = None
    """What the drawing should not exceed, if nodes were moved to later layers to make it narrow."""
    page_width: float | None = None
    """Any width beyond this makes the text smaller, once the drawing is fitted to a page."""
    in_columns: bool = False
    """Whether the parts form a grid, and so must not close up."""
    level: Sequence[Sequence[Hashable]] = ()
    """Nodes that must stay level with each other when the drawing is closed up along the flow."""
    keeps_first: bool = False
    """Whether no other node may then come into line with the first layer."""
    keeps_last: bool = False
    rigid: bool = False
    """Whether all layers must stay whole, so that the drawing is not closed up at all."""
    anchors: Mapping[Hashable, Point] = field(default_factory=dict)
    """The centres that some nodes should have, as far as there is room."""
    in_order: bool = False
    """After an edit, whether the old nodes all have their old layers and order."""
    lanes: Sequence[Sequence[Hashable]] = ()
    """The nodes of each lane."""
    dividers: Sequence[float] = ()
    """Where each lane meets the next, across the flow."""

    def layer_of(self) -> dict[Hashable, int]:
        return {name: k for k, layer in enumerate(self.layers) for name in layer}
