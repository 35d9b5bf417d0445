"""From edges to tracks: make the doglegs, run a strategy, and check a caller's own tracks."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..errors import LayeredRoutingError
from ..support.values import choice, is_integer, items, length, shown
from ..tracks.bounds import overlap
from ..tracks.compact import compact
from ..tracks.exact import exact
from ..tracks.frontier import Frontier
from ..tracks.greedy import greedy
from ..tracks.spans import Assignment, Spans, depths, events, gapless
from .crossings import order_nets
from .doglegs import with_doglegs
from .edges import Channel
from .trunks import Trunks, group_trunks

Strategy = str | Callable[[Spans], Iterable[int]]
STRATEGIES = ("greedy", "compact", "exact")


def strategy_name(strategy: Strategy) -> str:
    if callable(strategy):
        return str(getattr(strategy, "__name__", type(strategy).__name__))
    return choice(strategy, "strategy", STRATEGIES)


class Plan(NamedTuple):
    """A channel's trunks on their tracks."""

    trunks: Trunks
    track: list[int]
    lower_bound: int

    @property
    def height(self) -> int:
        return max(self.track, default=0)


def assign_tracks(
    channel: Channel,
    whole: Trunks,
    strategy: Strategy,
    time_limit: float | None,
    hasty: bool = False,
) -> Plan:
    """Make the doglegs that the `whole` trunks need, and let `strategy` put them on tracks.

    `hasty` is passed on to `compact`.
    """
    if time_limit is not None:
        time_limit = length(time_limit, "time_limit")
    trunks = with_doglegs(channel, whole)
    if callable(strategy):
        track = _checked(strategy(trunks.spans), channel, trunks, strategy_name(strategy))
        track, bound = gapless(track), compact(trunks.spans, hasty).lower_bound
    else:
        wished = order_nets(channel, trunks)
        track, bound = _built_in(strategy, trunks.spans, wished, time_limit, hasty)
    if trunks is not whole:
        # Other doglegs might do better, so only what holds for all of them counts.
        bound = overlap(group_trunks(channel, whole.nets).spans).tracks
    return Plan(trunks, track, bound)


def _built_in(
    name: str, required: Spans, wished: Spans, time_limit: float | None, hasty: bool
) -> Assignment:
    """Tracks that grant the wishes for few crossings, with a bound that does not rely on them."""
    if name == "greedy":
        return greedy(wished)
    if wished is required:
        return compact(required, hasty) if name == "compact" else exact(required, time_limit)
    tidy = compact(wished, hasty)
    if tidy.height == max(depths(required)):
        return Assignment(tidy.track, tidy.height)
    fewest = compact(required, hasty) if name == "compact" else exact(required, time_limit)
    if name == "exact" and fewest.height < tidy.height:
        return fewest
    return Assignment(tidy.track, fewest.lower_bound)


def _checked(answer: Iterable[int], channel: Channel, trunks: Trunks, name: str) -> list[int]:
    spans = trunks.spans

    def refusal(problem: str, *culprits: int) -> LayeredRoutingError:
        owners = [(trunks.first if v in trunks.first else trunks.last).index(v) for v in culprits]
        named = [f"span {v} (edge {shown(channel.ids[e])})" for v, e in zip(culprits, owners)]
        return LayeredRoutingError(f"strategy {name}: " + problem.format(*named))

    track = list(items(answer, f"the result of strategy {name}", len(spans)))
    if len(track) != len(spans):
        raise refusal(f"returned {len(track)} tracks for {len(spans)} spans")
    for v, t in enumerate(track):
        if not is_integer(t) or t < 1:
            raise refusal("the track of {} is not a whole number from 1", v)

    occupant: dict[int, int] = {}
    for v in events(spans):
        if v < 0:
            del occupant[track[~v]]
        elif occupant.setdefault(track[v], v) != v:
            raise refusal(f"{{}} and {{}} intersect on track {track[v]}", occupant[track[v]], v)

    # Ordered spans intersect, so by now their tracks differ and ties cannot hide a fault.
    frontier = Frontier(spans)
    ready = set(frontier.first)
    for v in sorted(range(len(spans)), key=track.__getitem__):
        if v not in ready:
            u = next(u for u, w in spans.orders() if w == v and track[u] > track[v])
            raise refusal("{} must lie on a lower track than {}", u, v)
        ready.update(frontier.place([v]))
    return track
