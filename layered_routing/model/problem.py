"""What readers and hosts hand to the pipeline."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..geometry import Point
from .checks import Graph
from .drawing import Drawing, EdgeName, EdgeRoute, Writer
from .fitting import Fitting
from .graph import GraphLooks
from .layering import Layering
from .pool import Pool
from .settings import Stated
from .wishes import Wishes

Settle = Callable[[Graph, Layering], Graph]


class Unplaced(NamedTuple):
    """The nodes have only sizes, and we place them."""

    wishes: Wishes = Wishes()
    fittings: Mapping[Hashable, Fitting] | None = None
    """One for each cluster, if each is to have layers of its own. None may have a node's id."""
    settle: Settle | None = None
    """What the host decides once the nodes are placed, such as the sides of its ports.

    With `fittings`, it is given each level in turn.
    """
    avoids_crowds: bool = False
    """Whether `settle` keeps the graph's `crowded` ends off their sides."""


class Sketched(NamedTuple):
    """The nodes lie at a caller's `centers`, whose scale may not fit them.

    After an edit, some may have none. `flow` is the direction in which those positions lie.
    """

    centers: Mapping[Hashable, Point]
    flow: str


class LaidOut:
    """The nodes lie where a host has put them."""


class InLayers(NamedTuple):
    """The caller has layered and ordered the nodes, together with dummy nodes of its own."""

    rows: Sequence[Sequence[Hashable]]
    ways: Mapping[int, Sequence[Hashable]]
    """The dummy nodes of each long edge, from source to target."""
    centres: Mapping[Hashable, float] | None
    """Across the flow, unless the spacing is left to us."""


class PartlyRouted(NamedTuple):
    """Nothing moves, and only the edges that have none of these `routes` get one."""

    routes: Mapping[int, EdgeRoute]


Origin = Unplaced | Sketched | LaidOut | InLayers | PartlyRouted
"""How much of the drawing the input brings."""


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A checked graph, ready for `draw`."""

    graph: Graph
    start: Origin
    stated: Stated = field(default_factory=Stated)
    """What the file states, or the host's users expect."""
    title: str | None = None
    looks: GraphLooks = field(default_factory=GraphLooks)
    writers: Mapping[str, Writer] = field(default_factory=dict)
    """For each of the host's formats, how to write a drawing of this graph back."""
    aliases: Mapping[EdgeName, int] = field(default_factory=dict)
    """Further names by which the host's users know some edges."""
    revise: "Callable[[Drawing], Problem | None] | None" = None
    """Given a first drawing, the problem to draw in its place, if the host has learnt from it."""
    finish: Callable[[Drawing], Drawing] | None = None
    """What the host does to the routed drawing."""
    scalable: Collection[Hashable] = ()
    """The nodes that may be enlarged, ports and all, before they are placed.

    Any other that `grows` and has no fixed port may be too.
    """
    pool: Pool | None = None
    """The lanes and stages to draw it in."""

    @property
    def direction(self) -> str:
        return self.stated.get("direction", "down")
