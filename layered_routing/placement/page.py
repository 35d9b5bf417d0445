"""The shape that a drawing should have, and how well a size suits it."""

from typing import NamedTuple

from ..geometry import Frame
from ..model.checks import Graph
from ..model.settings import Packing, Settings
from ..model.style import PAGE

# A drawing whose shape is off by no more than this factor needs neither folding nor splitting.
NEAR_ENOUGH = 1.4
# A stated aspect counts as met if it is off by no more than this.
WORST_MISS = 1.7
# With fewer nodes, a fold would be all that there is to see.
LEAST_NODES = 4


class Target(NamedTuple):
    """A page in the routing frame. For a stated aspect, only its shape means anything."""

    width: float
    length: float

    @classmethod
    def of(cls, settings: Settings) -> "Target":
        width, height = (settings.aspect, 1) if settings.aspect else PAGE
        return cls(height, width) if Frame(settings.direction).transposed else cls(width, height)

    def scale(self, width: float, length: float) -> float:
        """The size of the text, once a drawing is fitted to the page."""
        return min(self.width / max(width, 1), self.length / max(length, 1))

    def excess(self, width: float, length: float) -> float:
        """How many times too wide a drawing is. One that is too long gets less than 1."""
        return max(width, 1) / max(length, 1) * self.length / self.width

    def miss(self, width: float, length: float) -> float:
        excess = self.excess(width, length)
        return max(excess, 1 / excess)

    def merit(self, width: float, length: float) -> float:
        """The scale, but less for a shape that is not near enough.

        >>> square = Target(100, 100)
        >>> square.merit(100, 90), round(square.merit(100, 50), 2)
        (1.0, 0.49)
        """
        return self.scale(width, length) * min(NEAR_ENOUGH / self.miss(width, length), 1) ** 2


def may_fold(graph: Graph, settings: Settings) -> bool:
    """Whether the drawing may be folded, and its layers split, to meet an aspect."""
    if not settings.folds or len(graph.nodes) < LEAST_NODES:
        return False
    in_array = isinstance(settings.packing, Packing) and settings.packing.array
    return not in_array and not any(edge.via for edge in graph.edges)
