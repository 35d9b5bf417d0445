"""The routing stage: a placed graph in, a drawing out.

`routing` gives what lies in layers to the `layered` router, and what is left to the `free` one.
`mending` has the `rules` judge the result, and the free router mend blemishes and shorten detours.
"""

from .routing import route, route_graph

__all__ = ["route", "route_graph"]
