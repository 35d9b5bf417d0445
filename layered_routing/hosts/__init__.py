"""From the result of a Python layout library to a graph that `draw` takes.

Each function keeps the library's layers, its order within them, and the way that it found for each
long edge. None of the libraries is imported.
"""

from .fast_sugiyama import from_fast_sugiyama
from .grandalf import from_grandalf
from .igraph import from_igraph

__all__ = ["from_fast_sugiyama", "from_grandalf", "from_igraph"]
