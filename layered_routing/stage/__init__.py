"""The routing stage: a placed graph in, a drawing out. It alone calls the routers.

`routing` lists the steps, which hand on a `draft`: `buses`, `layers`, the `rest`, `labelling`,
`repair` (which asks `looks` what is untidy), and the `result` with its `complaints`. After an edit
`previous` takes the place of `layers`, by `matching` the edges, or for a mere drag `dragging`.
`layers` leaves nested graphs to `levels`, for which `legs` cuts the edges at the borders. `via`
checks the points that routes are pinned to.
"""

from .routing import route, route_graph

__all__ = ["route", "route_graph"]
