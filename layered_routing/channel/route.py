"""Routing one channel, end to end."""

from collections.abc import Iterable, Iterator
from itertools import repeat

from ..errors import LayeredRoutingError
from ..geometry import NOISE
from ..support.values import length
from .edges import Channel, EdgeLike, read_edges
from .plan import Strategy, assign_tracks, strategy_name
from .reorder import whole_trunks
from .routing import Route, Routing
from .trunks import STRAIGHT, Plan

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
    plan = assign_tracks(channel, whole_trunks(channel), strategy, time_limit)
    levels = _levels(plan.height, spacing, height)
    routes = tuple(_routes(channel, plan, levels))
    return Routing(name, channel.clearance, plan.lower_bound, levels, routes)


def _levels(count: int, spacing: float, height: float | None) -> tuple[float, ...]:
    if height is None:
        height = (count + 1) * spacing
    else:
        spacing = height / (count + 1)
    if spacing < _LEAST_SPACING:
        raise LayeredRoutingError(
            f"{count} tracks in a height of {height:g} would lie under {_LEAST_SPACING:g} apart"
        )
    return (*(t * spacing for t in range(count + 1)), height)


def _routes(channel: Channel, plan: Plan, levels: tuple[float, ...]) -> Iterator[Route]:
    track, trunks = plan.track, plan.trunks
    # Edges on one track share their tuple, which counts when there are a million.
    alone = [(t,) for t in range(len(levels))]
    tracks: list[tuple[int, ...]] = []
    for first, last in zip(trunks.first, trunks.last):
        if first == STRAIGHT:
            tracks.append(())
        elif first == last:
            tracks.append(alone[track[first]])
        else:
            tracks.append((track[first], track[last]))
    jogs = map(trunks.jogs.get, range(len(channel.ids)))
    return map(Route, channel.ids, channel.sources, channel.targets, tracks, jogs, repeat(levels))
