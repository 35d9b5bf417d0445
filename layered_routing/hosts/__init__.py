"""From the result of a Python layout library to a graph that `draw` takes.

Each function keeps the library's layers, its order within them, and the way that it found for each
long edge. None of the libraries is imported.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .fast_sugiyama import from_fast_sugiyama
    from .grandalf import from_grandalf
    from .igraph import from_igraph
else:

    def __getattr__(name: str) -> object:
        """Each is loaded on first use, since `layered-dot` passes through this package."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{name.removeprefix('from_')}"), name)


__all__ = ["from_fast_sugiyama", "from_grandalf", "from_igraph"]
