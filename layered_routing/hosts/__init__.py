"""From the result of a Python layout library to a graph that `draw` takes.

Each function keeps the library's layers, its order within them, and the way that it found for each
long edge. None of the libraries is imported.
"""

from typing import TYPE_CHECKING

from ..support.lazy import lazy_names

if TYPE_CHECKING:
    from .fast_sugiyama import from_fast_sugiyama
    from .grandalf import from_grandalf
    from .igraph import from_igraph
else:
    __getattr__ = lazy_names(
        __name__,
        {
            "fast_sugiyama": ["from_fast_sugiyama"],
            "grandalf": ["from_grandalf"],
            "igraph": ["from_igraph"],
        },
    )

__all__ = ["from_fast_sugiyama", "from_grandalf", "from_igraph"]
