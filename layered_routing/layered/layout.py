"""The proper layered graph that the phases work on, in the routing frame.

A *row* is a layer of nodes, a band of edge labels, or the top or bottom border of some clusters.
Its *bodies* are vertices and the side borders of clusters, with a *corridor* between each two. An
edge is a *chain* of *pins*: a port, a dummy node in each row that it passes, and a port. From one
pin to the next runs a *segment*, through the *channel* between two rows.

Across the flow, bodies and pins are variables. A box is kept where the input had it, and the
`shift` of its variable says how far it has moved since. Along the flow, a row's `shift` does.
"""

from collections.abc import Container, Hashable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise
from math import inf
from operator import attrgetter
from typing import NamedTuple

from ..channel.wires import RoutedWires
from ..geometry import NOISE, Box, Frame, clamp
from ..model.anchors import Anchor, Arrow
from ..model.bus import SOURCE
from ..model.checks import Graph
from ..model.graph import Cluster, Edge, Label, Node
from ..model.hierarchy import ROOT
from ..model.layering import Layering
from ..model.settings import Settings
from .constraints import LEFT, RIGHT, Variable

DOWN, UP = 1, -1
FLANKS = {"left": LEFT, "right": RIGHT}
NO_ARROW = Arrow(0, 0)
IMPLIED = -2
"""The owner of a corridor that implied borders run through. No line may use it."""

# A corridor narrower than this between outside labels counts as closed.
_LEAST_CORRIDOR = 2


class RowKind(Enum):
    LAYER = auto()
    LABELS = auto()
    OPENING = auto()
    """The top borders of clusters."""
    CLOSING = auto()


class Vertex(Variable):
    """A node, at its centre. `extent` also covers its ports, outside labels and loops."""

    weight = 8.0
    row: "Row"
    corridors: "dict[int, Stretch]"
    """Those on its `LEFT` and its `RIGHT`."""

    def __init__(self, node: Node, box: Box, owner: int) -> None:
        super().__init__(box.center[0])
        self.node, self.box, self.extent, self.owner = node, box, box, owner
        self.solid = box
        """The box with the ports."""
        self.offset: float = 0
        """How far it was moved along the flow to centre it on a stated layer."""
        self.ports: dict[Hashable, tuple[str, Box]] = {}
        self.labels: list[Box] = []
        self.anchors: dict[Hashable, Anchor] = {}
        self.stretches: list[Stretch] = []
        """All those on its top and its bottom."""
        self.sides: dict[int, list[Stretch]] = {}
        """For `UP` and `DOWN`, the stretches of that side with free ports."""
        self.busy: set[int] = set()
        """The flanks, `LEFT` or `RIGHT`, that fixed ports, labels, loops or flat edges take."""

    def side(self, way: int) -> float:
        """Where its box now ends on the `LEFT` or the `RIGHT`."""
        return (self.box.left if way == LEFT else self.box.right) + (self.x - self.origin)

    def reach(self, way: int) -> float:
        return (self.extent.left if way == LEFT else self.extent.right) + (self.x - self.origin)


class Border(Variable):
    """The `LEFT` or `RIGHT` border of a cluster, in all its rows. A title may lie along it.

    Deep in a nest, it is no body of the rows in which it is *implied*; see `bordering`.
    """

    weight = 0.1

    def __init__(self, compound: "Compound", way: int, x: float) -> None:
        super().__init__(x)
        self.compound, self.way = compound, way
        self.thickness = compound.band("left" if way == LEFT else "right")
        self.overhang: float = 0
        """How far the cluster's loops stand out."""

    def reach(self, way: int) -> float:
        return self.x + way * (self.overhang if way == self.way else self.thickness)

    def owner_toward(self, way: int) -> int:
        """The cluster that lies on its `LEFT` or its `RIGHT`."""
        return self.compound.parent if way == self.way else self.compound.index


Body = Vertex | Border


@dataclass(eq=False, repr=False)
class Compound:
    """Cluster number `index`. Its title lies at `title_side`, within `title_band` of the border."""

    index: int
    cluster: Cluster
    parent: int
    padding: dict[str, float]
    title_side: str | None = None
    title_band: float = 0
    title_length: float = 0
    title_room: float = 0
    """The length that is kept free of lines for a title that lies along the flow."""
    borders: dict[int, Border] = field(init=False)
    caps: "dict[int, Row]" = field(default_factory=dict)
    """The rows of its top border, at `UP`, and of its bottom border, at `DOWN`."""

    def band(self, side: str) -> float:
        return self.title_band if side == self.title_side else 0


class Flank(NamedTuple):
    """An edge's way from a port on the `LEFT` or `RIGHT` side of a vertex to its pin."""

    vertex: Vertex
    way: int
    beyond: float
    """How far the port lies outside that side."""
    nesting: float
    """Of two pins beside one vertex, the one with less lies nearer."""
    port: Hashable = None
    """Its id, if other pins beside the vertex share it."""


class Pin(Variable):
    """Where edges pass a row or end in it. One without `links` only keeps room for a label."""

    __slots__ = (
        *("arrow", "block", "end_label", "flank", "level", "links", "reach", "stretch", "stroke"),
        *("stem", "stub", "tap_length"),
    )

    def __init__(self, stretch: "Stretch", x: float, level: float | None = None) -> None:
        Variable.__init__(self, x)
        self.stretch = stretch
        self.level = level
        """The y at which its edges end; None for a dummy node."""
        self.flank: Flank | None = None
        self.arrow = NO_ARROW
        self.stroke: float = 1
        """The width of its widest line."""
        self.stub: float = 0
        """How far its edges must run straight from a port, for arrowheads."""
        self.stem: float = 0
        """How far from a port its edges may first turn."""
        self.end_label: float = 0
        """How far they must run straight for their end labels."""
        self.tap_length: float = 0
        """What a label needs of a branch that leads from this port straight across to a trunk."""
        self.reach: tuple[float, float] = (0, 0)
        """The room that labels take to the left and to the right."""
        self.links: tuple[list[Pin], list[Pin]] = ([], [])
        """The pins that it is joined to through the channel above and the one below."""
        self.block: list[Pin] | None = None
        """The pins on one straight line with it."""

    def linked(self, way: int) -> "list[Pin]":
        return self.links[1] if way == DOWN else self.links[0]

    def reach_toward(self, way: int) -> float:
        return self.reach[0] if way == LEFT else self.reach[1]

    @property
    def free(self) -> bool:
        """Whether it is a port that may slide along the side of its vertex."""
        return not (self.stretch.fixed or self.stretch.is_corridor)

    @property
    def centre(self) -> Variable:
        """What must be in line for it to look centred: the vertex of a free port, else itself."""
        stretch = self.stretch
        return self if stretch.fixed or stretch.is_corridor else stretch.left or self


class Stretch:
    """Where pins may lie: from `low` to `high`, which follow the bodies `left` and `right`.

    It is a corridor, a part of a vertex's top or bottom side, or the play of a `fixed` port. Its
    `owner` is the innermost cluster around it.
    """

    __slots__ = (
        *("closed", "fixed", "high", "is_corridor", "least", "left", "low", "owner", "pins"),
        *("right", "row", "shift"),
    )

    def __init__(
        self, row: "Row", left: Body | None, right: Body | None, owner: int, low: float, high: float
    ) -> None:
        self.row, self.left, self.right, self.owner = row, left, right, owner
        self.low, self.high = low, high
        self.is_corridor = left is not right or left is None
        self.fixed = self.closed = False
        self.least: float = 0
        """The width that flat edges need."""
        self.pins: list[Pin] = []
        self.shift: float = 0
        """For a side, how far it has followed its vertex."""

    def clamp(self, x: float) -> float:
        return clamp(x, self.low, self.high)

    def fits(self, count: int, pitch: float) -> bool:
        return not self.closed and self.high - self.low >= pitch * (count + 1)

    def add(self, x: float, level: float | None = None) -> Pin:
        self.pins.append(pin := Pin(self, clamp(x, self.low, self.high), level))
        return pin

    def spread(self, pitch: float) -> list[float]:
        """Evenly spaced columns for the pins; `pitch` apart where the stretch has no end."""
        count, start = len(self.pins), self.low
        if self.high - start < inf:
            # Bodies may still overlap, and that must not reverse the order.
            pitch = max(self.high - start, NOISE) / (count + 1)
        elif self.high < inf:
            start = self.high - pitch * (count + 1)
        elif start == -inf:
            start = 0
        return [start + pitch * k for k in range(1, count + 1)]


@dataclass(eq=False, repr=False)
class Row:
    """What lies side by side between two channels."""

    kind: RowKind
    top: float = 0
    bottom: float = 0
    vertices: list[Vertex] = field(default_factory=list)
    capped: list[Compound] = field(default_factory=list)
    """The clusters that begin or end here."""
    bodies: list[Body] = field(default_factory=list)
    corridors: list[Stretch] = field(default_factory=list)
    sides: list[Stretch] = field(default_factory=list)
    number: float = 0
    """That of a layer."""
    index: int = 0
    """Its place among the rows. Channel k lies above row k."""
    shift: float = 0
    follows: int = 0
    """For a row with no nodes, `UP` or `DOWN`: the way in which its lines should run straight."""

    def divide(self, limits: Box | None) -> None:
        """Make the corridors between the bodies."""
        owner, self.corridors = ROOT, []
        for left, right in pairwise([None, *self.bodies, None]):
            if isinstance(left, Border):
                owner = left.owner_toward(RIGHT)
                if isinstance(right, Border) and right.owner_toward(LEFT) != owner:
                    owner = IMPLIED
            self.corridors.append(Stretch(self, left, right, owner, -inf, inf))
        for body, (before, after) in zip(self.bodies, pairwise(self.corridors)):
            if isinstance(body, Vertex):
                body.corridors = {LEFT: before, RIGHT: after}
        if limits:
            self.corridors[0].low, self.corridors[-1].high = limits.left, limits.right
        self.measure()

    def measure(self) -> None:
        """Bring the stretches up to date with the bodies."""
        for side in self.sides:
            if side.left and (moved := side.left.shift - side.shift):
                side.low, side.high, side.shift = (
                    side.low + moved,
                    side.high + moved,
                    side.left.shift,
                )
                for pin in side.pins:
                    pin.wish += moved
        low, high = -inf, inf
        for corridor, body in zip(self.corridors[1:], self.bodies):
            reach = body.reach(RIGHT)
            corridor.low = low = reach if reach > low else low
        for corridor, body in zip(self.corridors[-2::-1], reversed(self.bodies)):
            reach = body.reach(LEFT)
            corridor.high = high = reach if reach < high else high
        for corridor in self.corridors:
            corridor.closed = corridor.high - corridor.low < _LEAST_CORRIDOR
            if corridor.closed:
                # Side ports must still get out, if need be under a label.
                if isinstance(left := corridor.left, Vertex):
                    corridor.low = left.solid.right + left.shift
                if isinstance(right := corridor.right, Vertex):
                    corridor.high = right.solid.left + right.shift

    def stretches(self) -> list[Stretch]:
        """The corridors and the sides, from left to right."""
        return sorted(self.corridors + self.sides, key=attrgetter("low", "high"))

    def fences(self, way: int) -> list[Border]:
        """The borders that go on into the next row."""
        return [
            body
            for body in self.bodies
            if isinstance(body, Border) and body.compound.caps[way] is not self
        ]


Visit = tuple[Pin, int]
"""A pin, and the way in which an edge passes it: `DOWN` or `UP`."""


@dataclass(eq=False, repr=False, slots=True)
class Chain:
    """The pins of edge number `index`, from source to target. Two ways that differ are a U-turn."""

    index: int
    edge: Edge
    ports: tuple[Visit, Visit]
    """The first and the last visit of the whole edge, before any port moves to a flank."""
    visits: list[Visit]
    labelled: Pin | None = None
    net: frozenset[Pin] | None = None
    """If several sources lead to just the targets that its own does: those targets."""
    hub: int | None = None
    """If it is a branch, the role of the end at which it shares a trunk."""
    trunk: "Chain | None" = None
    """If it rides on an earlier chain. Its visits then stop where it meets that."""

    def end(self, role: int) -> Visit:
        return self.visits[0] if role == SOURCE else self.visits[-1]

    def beside_end(self, role: int) -> Visit:
        return self.visits[1] if role == SOURCE else self.visits[-2]

    def set_end(self, role: int, visit: Visit) -> None:
        self.visits[0 if role == SOURCE else -1] = visit


def channel_after(visit: Visit) -> int:
    """The channel that an edge enters after this visit."""
    pin, way = visit
    return pin.stretch.row.index + 1 if way == DOWN else pin.stretch.row.index


def channel_before(visit: Visit) -> int:
    pin, way = visit
    return pin.stretch.row.index if way == DOWN else pin.stretch.row.index + 1


def rows_passed(chain: Chain) -> tuple[range, int]:
    """The indices of the rows between a chain's ends, in its order, and the way that it goes."""
    start, end = channel_after(chain.visits[0]), channel_before(chain.visits[-1])
    if start < end:
        return range(start, end), DOWN
    return range(start - 1, end - 1, -1), UP


class Offset(NamedTuple):
    """An x that lies `distance` to the `LEFT` or `RIGHT` of a vertex's side, a pin or a border."""

    base: Vertex | Pin | Border
    way: int = RIGHT
    distance: float = 0

    @property
    def x(self) -> float:
        start = self.base.side(self.way) if isinstance(self.base, Vertex) else self.base.x
        return start + self.way * self.distance

    @property
    def owner(self) -> int:
        if isinstance(self.base, Border):
            return self.base.compound.parent
        return self.base.owner if isinstance(self.base, Vertex) else self.base.stretch.owner


class Line(NamedTuple):
    """A route within a layer, which needs no channel; and the centre of its label."""

    row: Row
    points: list[tuple[Offset, float]]
    label: tuple[Offset, float] | None = None


class Turns(NamedTuple):
    """A routed channel. Its wire k is the segment that leaves `starts[k]`."""

    starts: list[tuple[Chain, int]]
    routed: RoutedWires


class Layout:
    """The input, and below it what the phases add, in their order."""

    def __init__(
        self, graph: Graph, layering: Layering, settings: Settings, limits: Box | None
    ) -> None:
        self.graph, self.layering, self.settings = graph, layering, settings
        self.frame = Frame(settings.direction)
        self.limits = limits and self.frame.box_inward(limits)
        """What the routes must stay within."""
        self.aligning = (settings.align or layering.estimated) and not settings.keep_nodes
        """Whether the nodes may move across the flow."""
        self.pitch = max(settings.line_spacing or settings.track_spacing, settings.clearance or 0)
        self.edges = list(graph.edges)
        self.thick = any(edge.width > 1 for edge in self.edges)
        """Whether any stroke needs more room than a thin line."""

        self.vertices: dict[Hashable, Vertex] = {}
        self.layers: list[Row] = []
        self.rows: list[Row] = []
        self.compounds: list[Compound] = []
        self.pending: dict[int, Edge] = {}
        """The edges that the layers can take, and that have no line or chain yet."""
        self.cramped: Container[tuple[int, str]] = ()
        """The labels that are known to need room of their own, by their edges and their kinds."""
        self.lines: dict[int, Line] = {}
        self.spacers: list[Pin] = []
        """Pins that keep room for a label, and wait for their place among the others."""
        self.chains: list[Chain] = []
        self.dividers: list[Variable] = []
        """The lines between the lanes."""
        self.lane_of: dict[Variable, int] = {}
        self.channels: list[Turns] = []
        self.levels: list[list[float]] = []
        """For each channel, the y of its tracks."""
        self.boxes: list[Box] = []
        """Those of the clusters."""
        self.tight = False
        """What the caller should be warned of."""

    def set_rows(self, rows: list[Row]) -> None:
        self.rows = rows
        for index, row in enumerate(rows):
            row.index = index

    def dismantle(self) -> None:
        """Cut the cycles between the parts, so that they are freed without the cycle collector."""
        for row in self.rows:
            for stretch in row.corridors + row.sides:
                for pin in stretch.pins:
                    del pin.links, pin.lefts, pin.rights, pin.block
                del stretch.pins, stretch.left, stretch.right, stretch.row
            for body in row.bodies:
                body.lefts = body.rights = []
            row.vertices, row.bodies, row.capped = [], [], []

    def label_size(self, edge: Edge, kind: str = "label") -> tuple[float, float] | None:
        label = getattr(edge, kind)
        return self.frame.size_inward(label) if isinstance(label, Label) else None

    def filled(self) -> list[Stretch]:
        """The stretches that have pins."""
        return [each for row in self.rows for each in row.corridors + row.sides if each.pins]

    def segments(self) -> Iterator[tuple[Pin, Pin]]:
        """The segments that cross a channel, each once, with the upper pin first."""
        for stretch in self.filled():
            for pin in stretch.pins:
                for other in pin.links[1]:
                    if other.stretch.row is not stretch.row:
                        yield pin, other
