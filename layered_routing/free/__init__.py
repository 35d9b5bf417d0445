"""Routes around obstacles, with the nodes held still.

`router` is the driver. It takes one edge at a time: `finder` sets up a `search` through the
`scene`, between gates on its `ends` or on its `nets`. That fixes the order of the lines. Then the
`runs` that share one of the `corridors` get their tracks, and `spread` gives them their distances.
Last come the `labels`, for which `lettering` makes room.

`improvement` reroutes single edges of any drawing, and `stable` those that an edit concerns.
"""

from typing import TYPE_CHECKING

from ..support.lazy import lazy_names

if TYPE_CHECKING:
    from .improvement import improve
    from .router import route_free, routed
    from .stable import reroute
else:
    __getattr__ = lazy_names(
        __name__,
        {"improvement": ["improve"], "router": ["route_free", "routed"], "stable": ["reroute"]},
    )

__all__ = ["improve", "reroute", "route_free", "routed"]
