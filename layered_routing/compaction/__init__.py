"""Closing up a finished drawing along the flow.

The layers give every row the height of its tallest node, and every gap that of its busiest spot.
Here nothing moves across the flow, and whatever overlaps across it keeps its order, so no crossing
and no bend comes or goes. The drawing is taken apart into `pieces`, the `skyline` finds those that
face each other, and `shifts` says how far each one moves, by a linear `program` that keeps their
`distances`.
"""

from .shifts import compacted

__all__ = ["compacted"]
