"""Routing one channel, end to end."""

from collections.abc import Iterable

from ..errors import LayeredRoutingError
from ..geometry import NOISE
from ..values import length
from .edges import EdgeLike, read_edges
from .nets import STRAIGHT
from .plan import Strategy, plan_tracks, strategy_name
from .routing import Route, Routing

# Tracks any closer would be told apart by float noise alone.
_LEAST_SPACING = 1000 * NOISE


def route_channel(
    edges: Iterable[EdgeLike],
    strategy: Strategy = "compact",
    clearance: float = 0.0,
    *,
    track_spacing: float = 10,
    height: float | None = None,
    time_limit: float | None = None,
) -> Routing:
    """Route the edges between two layers with right angles, on few tracks.

    An edge is ``(source x, target x)``, or a mapping with ``source``, ``target`` and optionally
    ``id``. `strategy` is ``"compact"``, ``"greedy"``, ``"exact"`` or a function from `Spans` to
    tracks. `clearance` is the least distance between segments on one track or side by side.
    Tracks lie `track_spacing` apart, or evenly over a fixed `height`. `time_limit` gives
    ``"exact"`` so many seconds.

    >>> routing = route_channel([(0, 40), (10, 25), (60, 45)])
    >>> routing.tracks, routing.optimal
    (2, True)
    >>> routing.routes[0].points
    [(0, 0), (0, 10), (40, 10), (40, 30)]
    """
    name = strategy_name(strategy)
    spacing = length(track_spacing, "track_spacing", positive=True)
    if height is not None:
        height = length(height, "height", positive=True)
    channel = read_edges(edges, length(clearance, "clearance"))
    plan = plan_tracks(channel, strategy, time_limit)

    count = plan.height
    if height is None:
        height = (count + 1) * spacing
    else:
        spacing = height / (count + 1)
    if spacing < _LEAST_SPACING:
        raise LayeredRoutingError(
            f"{count} tracks in a height of {height:g} would lie under {_LEAST_SPACING:g} apart"
        )
    levels = (*(t * spacing for t in range(count + 1)), height)

    track, trunks = plan.track, plan.trunks
    alone = [(t,) for t in range(count + 1)]
    routes = []
    for edge, source, target, first, last in zip(
        channel.ids, channel.sources, channel.targets, trunks.first, trunks.last
    ):
        tracks: tuple[int, ...] = ()
        if first != STRAIGHT:
            tracks = alone[track[first]] if first == last else (track[first], track[last])
        routes.append(Route(edge, source, target, tracks, levels, trunks.jogs.get(first)))
    return Routing(name, channel.clearance, plan.lower_bound, levels, tuple(routes))
