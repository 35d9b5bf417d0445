"""What the pipeline hands to the routing stage."""

from typing import NamedTuple

from ..geometry import Point
from ..layered import Routed
from ..model.checks import Graph
from ..model.drawing import Drawing
from ..model.layering import Layering
from ..model.settings import Settings


class Placed(NamedTuple):
    """Its `settings` say whether the stage may still move the nodes."""

    graph: Graph
    settings: Settings
    layering: Layering | None = None
    start: Drawing | Routed | None = None
    """Where the first routes come from, if not from the layers."""
    given: tuple[Point, ...] = ()
    """The centres that the input gave, in the order of the nodes."""
    in_order: bool = False
    """After an edit, whether the old nodes all have their old layers and order."""
    otherwise: "Placed | None" = None
    """If the nodes have stayed where they were, what to try should that not do."""
    follows: Drawing | None = None
    """The previous drawing, under the graph's ids, if placement has kept to it."""
    stayed: bool = False
    """Whether the old nodes lie just where that has them."""
