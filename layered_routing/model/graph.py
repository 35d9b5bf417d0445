"""What goes into the routing stage. A box is given by its top-left corner; y grows downward."""

from collections.abc import Hashable, Sequence
from dataclasses import KW_ONLY, dataclass

from ..geometry import Point

DIRECTIONS = ("down", "up", "right", "left")
SIDES = ("top", "bottom", "left", "right")
SHAPES = ("box", "ellipse", "diamond")


@dataclass(frozen=True)
class Label:
    """Text and the room it takes. A node's label is placed relative to the node's corner."""

    text: str
    width: float
    height: float
    x: float = 0
    y: float = 0


@dataclass(frozen=True)
class Port:
    """A place where edges meet a node. Edges that name the same port may share ink.

    With `x` and `y`, relative to the node's corner, the port is fixed. Edges meet the middle of
    its outer side, or up to `play` off the middle if that straightens them. `side` is "top",
    "bottom", "left" or "right", by default the nearest. Ports with only a `side` are spread along
    it in order, and the stage places those with neither.
    """

    id: Hashable
    x: float | None = None
    y: float | None = None
    width: float = 0
    height: float = 0
    _: KW_ONLY
    side: str | None = None
    play: float = 0


@dataclass(frozen=True)
class Node:
    """A placed node. Layers follow from the positions unless every node states its `layer`.

    `shape` is "box", "ellipse", "diamond", or the corners of a polygon relative to the node's
    corner. Edges keep clear of `outside_labels`.
    """

    id: Hashable
    x: float
    y: float
    width: float
    height: float
    _: KW_ONLY
    layer: float | None = None
    label: str | None = None
    shape: str | Sequence[Point] = "box"
    ports: Sequence[Port] = ()
    outside_labels: Sequence[Label] = ()
    color: str | None = None
    fillcolor: str | None = None
    fontcolor: str | None = None


@dataclass(frozen=True)
class Edge:
    """An edge between two nodes, given by their ids. `key` tells parallel edges apart.

    `waypoints` sketch a way from source to target. They decide between which nodes the edge
    passes each layer; without them the stage finds a corridor. `style` may be "dashed",
    "dotted", "bold" or "invis". A host that draws its own arrowheads gives their lengths at the
    source and at the target in `arrows`, and room is left for them.
    """

    source: Hashable
    target: Hashable
    _: KW_ONLY
    key: Hashable = None
    source_port: Hashable = None
    target_port: Hashable = None
    waypoints: Sequence[Point] = ()
    label: str | Label | None = None
    directed: bool = True
    arrows: tuple[float, float] | None = None
    color: str | None = None
    style: str | None = None


@dataclass(frozen=True)
class Cluster:
    """A box around some nodes. It grows and shrinks with their layers and keeps its padding."""

    id: Hashable
    x: float
    y: float
    width: float
    height: float
    members: Sequence[Hashable]
    label: str | None = None
