"""What goes into the routing stage. A box is given by its top-left corner; y grows downward."""

from collections.abc import Hashable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from ..geometry import Point
from .records import ValueObject

DIRECTIONS = ("down", "up", "right", "left")
SIDES = ("top", "bottom", "left", "right")
ROUND_SHAPES = ("ellipse", "circle", "doublecircle", "point")
SHAPES = ("box", "diamond", *ROUND_SHAPES, "cylinder", "hexagon", "parallelogram", "note")
LINE_STYLES = ("invis", "dashed", "dotted", "bold")
LABEL_SIDES = ("left", "on", "right")
# The optional texts that say how an edge looks, and those for a node or a cluster.
EDGE_LOOKS = ("color", "fontcolor", "style", "href", "tooltip")
BOX_LOOKS = (*EDGE_LOOKS, "fillcolor")


@dataclass(frozen=True, eq=False, repr=False)
class Label(ValueObject):
    """Text and the room it takes. A node's label is placed relative to the node's corner.

    An edge's label is `shared` if it also names the edges with the same key that share its ink, as
    that of a hyperedge does.
    """

    text: str
    width: float
    height: float
    x: float = 0
    y: float = 0
    _: KW_ONLY
    shared: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Port(ValueObject):
    """A place where edges meet a node. Edges that name the same port may share ink.

    With `x` and `y`, relative to the node's corner, the port is fixed. Edges meet the middle of
    its outer side, or up to `play` off the middle if that straightens them; or exactly its
    `anchor`, a point relative to the port's corner. `side` is "top", "bottom", "left" or "right",
    by default the nearest. Ports with only a `side` are spread along it in order, and the stage
    places those with neither.
    """

    id: Hashable
    x: float | None = None
    y: float | None = None
    width: float = 0
    height: float = 0
    _: KW_ONLY
    side: str | None = None
    play: float = 0
    anchor: Point | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Node(ValueObject):
    """A placed node. Layers follow from the positions unless every node states its `layer`.

    `shape` is "box", "ellipse", "diamond", "circle", "doublecircle", "point", "cylinder",
    "hexagon", "parallelogram" or "note", each of which fills the node's box; or it is the corners
    of a polygon relative to the node's corner. The `label` wraps to fit the shape, and shrinks
    below its `fontsize` only if it must. Edges keep clear of `outside_labels`.

    With `align`, a node that `grows` is enlarged until its edges fit, and the nodes of a `group`
    are put in one column. The outline is `penwidth` wide, and has a `style` as an `Edge` does;
    "invis" hides the whole node. In SVG the node links to `href` and shows its `tooltip`. A link
    that would run a script is left out, with a warning.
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
    grows: bool = False
    group: Hashable = None
    style: str | None = None
    penwidth: float = 1
    fontsize: float | None = None
    href: str | None = None
    tooltip: str | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Edge(ValueObject):
    """An edge between two nodes or clusters, given by their ids. `key` tells parallel edges apart.

    `waypoints` sketch a way from source to target. They decide between which nodes the edge
    passes each layer; without them the stage finds a corridor. `style` may be "dashed",
    "dotted", "bold" or "invis". A host that draws its own arrowheads gives their lengths at the
    source and at the target in `arrows`, and their `arrow_widths`, and room is left for them.
    Otherwise a `directed` edge has one at its target, and `source_arrow` puts one at its source.

    `label_side` asks for the label "left" of the line (above it, where it runs horizontally),
    "on" it or "right" of it. `source_label` and `target_label` go beside the two ends. If there is
    room, their middles lie at `end_label_offset`: so far along the edge from its end, and so far to
    the left, looking that way. Where a node has no room, edges that look alike may be joined;
    different `marks` keep them apart.

    The route passes the points of `via`, in order. Edges with more `weight` are straightened
    first. `width` is that of the whole stroke, with all its stripes.

    Placement puts the target at least `minlen` layers after the source; 0 lets them share a layer.
    An edge with ``constraint=False`` has no say in the layers. Routing ignores both.
    `fontcolor` and `fontsize` apply to the labels. `href` and `tooltip` are as on a `Node`.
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
    arrow_widths: tuple[float, float] | None = None
    source_arrow: bool = False
    label_side: str | None = None
    source_label: str | Label | None = None
    target_label: str | Label | None = None
    marks: Hashable = None
    via: Sequence[Point] = ()
    weight: float = 1
    width: float = 1
    end_label_offset: Point | None = None
    minlen: int = 1
    constraint: bool = True
    fontcolor: str | None = None
    fontsize: float | None = None
    href: str | None = None
    tooltip: str | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Cluster(ValueObject):
    """A box around some nodes and clusters. Where they move, it follows and keeps its padding.

    `members` names its children, and may name what lies deeper too. A cluster whose nodes all
    belong to another lies within that one. An id that a node has as well means the node.

    `title` is the box of the `label`, relative to the cluster's corner like its `ports`; by
    default it lies in the top left corner. Edges keep clear of it, and unless the nodes are kept
    it may slide along the border. Further text that they avoid goes in `outside_labels`. A cluster
    with a `direction` has layers of its own. In a drawing, `parent` is the id of the cluster around
    this one. `padding` is the room from the left, top, right and bottom border to the members, that
    for the title included. Its colours and the fields after them are as on a `Node`.
    """

    id: Hashable
    x: float
    y: float
    width: float
    height: float
    members: Sequence[Hashable]
    label: str | None = None
    _: KW_ONLY
    title: Label | None = None
    ports: Sequence[Port] = ()
    direction: str | None = None
    parent: Hashable = None
    outside_labels: Sequence[Label] = ()
    color: str | None = None
    fillcolor: str | None = None
    fontcolor: str | None = None
    style: str | None = None
    penwidth: float = 1
    fontsize: float | None = None
    href: str | None = None
    tooltip: str | None = None
    padding: tuple[float, float, float, float] | None = None


@dataclass(frozen=True, eq=False, repr=False)
class GraphLooks(ValueObject):
    """What a graph as a whole states: its background, and the defaults for its text."""

    bgcolor: str | None = None
    fontcolor: str | None = None
    fontsize: float | None = None


def frame_looks(node: Node) -> dict[str, Any]:
    """The fields by which a cluster looks like this node."""
    return {name: getattr(node, name) for name in (*BOX_LOOKS, "penwidth", "fontsize")}
