"""What the first phases of a layered drawing hand to the router."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from .bus import Bus


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Layering:
    layers: Sequence[Sequence[Hashable]]
    buses: Sequence[Bus] | None = None
    grids: Sequence[Sequence[Hashable]] = ()
    numbered: bool = False
