"""Recognition of directional interval graphs in O((n + m) log n) time and O(n + m) memory.

Each connected component goes through the paper's two lemmas:

1. `underlying` finds a consecutive arrangement of the maximal `cliques`; `mpq` builds the tree of
   all such arrangements; `rotation` picks one that agrees with the arcs.
2. `perturbation` orders the endpoints at each clique. Only vertices with the same first and last
   clique need the auxiliary poset and its `realizer`.

`refinement` is the engine of the searches, and `terms` has what the steps share. A step that finds
the graph is not directional raises an `Obstruction`, which `answer` turns into a reason.
"""

from .answer import Recognition, recognize

__all__ = ["Recognition", "recognize"]
