"""Where the nodes go. Nothing here routes.

For a graph with no positions, `steps` lists those of a layered drawing:

1. `cycles` (with `feedback`) and `ranking` give each node a layer, and `gathering` keeps the
   members of each cluster together.
2. The buses and the `main_chain` are chosen, and `parts` finds the unconnected parts.
3. Each part gets an `arrangement`. Its `skeleton` is ordered (`precedence`, `ordering` with
   `sweeps`, then `reinsertion` and `written`) and gets an `estimate` of its x (`room`, `blocks`).
4. `shaping` fits the whole to a `page`, by `packing` the parts, putting those in a cluster on
   `shelves`, `wrapping` fans of leaves, and `splitting` wide layers.
5. `assembly` makes the `Layering` for the router, which assigns the true coordinates.

`stages` adds its constraints to the ranking, and `lanes` adds clusters to the ordering. After an
edit, `edits` takes the place of the ordering, and `appending` that of the shaping.

`spacing` takes a caller's own layers. `fitting` takes a caller's positions, with `spreading` where
they do not fit, and `resuming` those of the previous drawing. `enclosing` gives their clusters
boxes. Where the pipeline places a nested graph level by level, `terminals` and `strips` find the
places of the ports, and `border` the box.
"""

from .steps import place

__all__ = ["place"]
