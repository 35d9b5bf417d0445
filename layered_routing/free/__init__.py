"""Routes around obstacles, with the nodes held still. The `router` is the one way in.

It takes one edge at a time: a `finder` sets up a `search` through the `scene`, between gates on the
edge's `ends`, or `branching` off common ink. That fixes the order of the lines. Then the `runs`
that share one of the `corridors` get their tracks, and `nudging` gives them their distances.
Its proposals to the repair loop, and the `label_remedies`, are made of a few `moves`.
"""

from .router import Router

__all__ = ["Router"]
