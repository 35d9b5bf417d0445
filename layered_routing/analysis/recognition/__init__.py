"""Recognition of directional interval graphs in O(n²), one connected component at a time.

1. `underlying` finds a consecutive arrangement of the maximal `cliques`; `mpq` builds the tree of
   all such arrangements; `rotation` picks one that agrees with the arcs.
2. `perturbation` builds the auxiliary poset, and orders the endpoints by its `realizer`.

`refinement` is the engine of both phases and `relations` their common vocabulary. A step that
finds the graph is not directional raises an `Obstruction`, which `answer` turns into a reason.
"""

from .answer import Recognition, recognize

__all__ = ["Recognition", "recognize"]
