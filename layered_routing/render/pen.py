"""How one edge is painted."""

from collections.abc import Hashable
from typing import NamedTuple

from ..model.style import DOT_RIM


class Pen(NamedTuple):
    """How an edge is painted. Of edges with equal `looks`, only one paints the ink they share."""

    looks: Hashable
    width: float
    heads: tuple[float, float]
    """How far the line stops short of the source and of the target, for an arrowhead."""
    radius: float
    """Of its corners, where their arms are long enough."""
    sweeping: bool = False
    """Whether the curves may be wider than that."""

    @property
    def dot_radius(self) -> float:
        return self.width / 2 + DOT_RIM
