"""The routing stage: a placed graph in, a drawing out. It alone calls the routers.

`routing` lists the steps, which work on a `draft`: its `start`, the remaining routes, the labels,
`repair` (which asks `looks` what is untidy), and the `result` with its `complaints`. A new drawing
starts with `buses` and `layers`. An edit starts from the `previous` drawing, by `matching` the
edges or, if nodes have only moved, by `dragging`. `layers` leaves nested graphs to `levels`, for
which `legs` cuts the edges at the borders. `via` checks the points that routes are pinned to.
`gaps` parts lines that would read as one. If common ink misleads, `own_lines` repeats the steps.
`band_labels` comes last, once the pipeline has drawn lanes or stages.
"""

from .complaints import complain, crowded_ports, faults_left, hooks_left, roughness, severity
from .routing import complete, route, route_graph

__all__ = [
    "complain",
    "complete",
    "crowded_ports",
    "faults_left",
    "hooks_left",
    "roughness",
    "route",
    "route_graph",
    "severity",
]
