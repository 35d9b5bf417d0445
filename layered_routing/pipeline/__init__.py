"""The one way from a problem to its drawing. Every command and front door goes through it.

`steps` lists the steps, and `defaults` settles the settings. `positions` gives the nodes their
places, by whichever means the input calls for, and `levels` does so for clusters that have layers
of their own. `stretching` moves them apart to fill a box. `room` enlarges the nodes that are too
small for their edges, and `bands` draws lanes and stages around the finished drawing.

`aspect` gives that drawing a stated shape, by `folding` it at its `cuts` into `columns`.
`cluster_folds` does so within a cluster, if need be after `clearing` its sides. `misses` says why
a shape is not met.

After an edit, `edits` runs the placement again with a `memory` of the previous drawing, and
`staying` says whether nothing need move. `unfolding` first takes back a fold, and `anchoring` holds
the levels of a nested graph in place.
"""

from .steps import solve

__all__ = ["solve"]
