"""Minimum proper colourings of mixed graphs.

The *chromatic number* is the fewest colours in a proper colouring. There is one if and only if
the arcs form no cycle. It is easy to find for directional interval graphs, and NP-hard in general.
"""

import time
from collections.abc import Mapping
from math import inf
from typing import Any

from ..errors import LayeredRoutingError
from ..support.values import length
from ..tracks.intervals import color_intervals
from .graph import MixedGraph, V, components, induced, topological_order
from .recognition.answer import represent
from .recognition.terms import Obstruction
from .search import minimum_coloring

DEFAULT_TIME_LIMIT = 60.0
# The search keeps an n-bit set for each vertex of a component that is not directional.
MAX_SEARCHED = 10_000


class TimeLimitExpired(LayeredRoutingError):
    """`color` ran out of time. Its best `coloring` is proper, but not known to be minimum.

    No proper colouring has fewer colours than `lower_bound`.
    """

    coloring: Mapping[Any, int]
    lower_bound: int


def color(graph: MixedGraph[V], *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> dict[V, int]:
    """A proper colouring with the fewest colours, as ``{vertex: colour from 1}``.

    A directional interval graph takes O((n + m) log n) and no solver. Any other graph needs the
    ``exact`` extra, and may take exponential time: after `time_limit` seconds of search,
    `TimeLimitExpired` is raised, so a colouring that is returned is always minimum.

    >>> color(MixedGraph("abc", edges=[("b", "c")], arcs=[("a", "b")]))
    {'a': 1, 'b': 2, 'c': 1}
    """
    seconds = inf if time_limit is None else length(time_limit, "time_limit", positive=True)
    rank = {vertex: position for position, vertex in enumerate(topological_order(graph))}

    colors: dict[int, int] = {}
    hard = []
    for component in components(graph):
        try:
            colors |= zip(component, color_intervals(represent(induced(graph, component))))
        except Obstruction:
            if len(component) > MAX_SEARCHED:
                raise LayeredRoutingError(
                    f"a connected component of {len(component):,} vertices is not directional; "
                    f"the limit for colouring it by search is {MAX_SEARCHED:,}"
                ) from None
            hard.append(sorted(component, key=rank.__getitem__))
    lower_bound = max(colors.values(), default=0)
    deadline = time.monotonic() + seconds
    for component in hard:
        found, lower_bound = minimum_coloring(induced(graph, component), lower_bound, deadline)
        colors |= zip(component, found)

    coloring = {vertex: colors[position] for position, vertex in enumerate(graph.vertices)}
    used = max(colors.values(), default=0)
    if used > lower_bound:
        expired = TimeLimitExpired(
            f"the time limit of {seconds:g} s expired: the best colouring found has {used} "
            f"colours and is not proved minimum; at least {lower_bound} are needed"
        )
        expired.coloring, expired.lower_bound = coloring, lower_bound
        raise expired
    return coloring
