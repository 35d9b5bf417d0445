"""The routing stage: a placed graph in, a drawing out. It alone calls the routers.

`routing` lists the steps: `buses`, `layers` (or after an edit `previous`, with its `matching`, or `dragging`), the
`rest`, `labelling`, `repair` (which asks `looks` what is untidy), and the `result` with its
`complaints`. They hand on a `draft`. `via` checks the points that routes are pinned to. `layers`
leaves nested graphs to `levels`, for which `legs` cuts the edges at the borders.
"""

from .routing import route, route_graph

__all__ = ["route", "route_graph"]
