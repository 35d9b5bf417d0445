"""From edges to tracks: make the doglegs, run a strategy, and check a caller's own tracks."""

import time
from collections.abc import Callable, Iterable
from itertools import islice
from math import inf

from ..errors import LayeredRoutingError
from ..support.values import choice, is_integer, items, length, shown
from ..tracks.bounds import overlap
from ..tracks.compact import SEARCH_STEPS, compact
from ..tracks.exact import exact
from ..tracks.frontier import Frontier
from ..tracks.greedy import greedy
from ..tracks.spans import Assignment, Spans, depths, events, gapless
from .crossings import order_nets
from .doglegs import other_doglegs, with_doglegs
from .edges import Channel
from .trunks import Plan, Trunks, group_trunks

Strategy = str | Callable[[Spans], Iterable[int]]
STRATEGIES = ("greedy", "compact", "exact")

# Other doglegs are tried for as long as the spans of all tries together stay under this.
_SPANS_TO_RETRY = 100
# In a drawing, a search that can only raise the bound gets fewer steps.
_STEPS_FOR_A_BOUND = 2000


def strategy_name(strategy: Strategy) -> str:
    if callable(strategy):
        return str(getattr(strategy, "__name__", type(strategy).__name__))
    return choice(strategy, "strategy", STRATEGIES)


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
    deadline = inf if time_limit is None else time.monotonic() + length(time_limit, "time_limit")
    trunks = with_doglegs(channel, whole)
    if trunks is whole:
        return Plan(whole, *_bounded_tracks(channel, whole, strategy, deadline, hasty))

    # Other doglegs might do better, so only what holds for all of them counts.
    bound = overlap(group_trunks(channel, whole.nets).spans).tracks
    first_try = "compact" if strategy == "exact" else strategy
    plan = Plan(trunks, _tracks(channel, trunks, first_try, deadline, hasty), bound)
    if first_try == "compact":
        plan = _with_doglegs_moved(channel, plan, hasty)
    if strategy == "exact":
        # Imported here, as most processes never need it and start-up time counts.
        from .exact import exact_doglegs

        return exact_doglegs(channel, whole, plan, deadline)
    return plan


def _with_doglegs_moved(channel: Channel, plan: Plan, hasty: bool) -> Plan:
    """Move one dogleg after another to a different edge of its cycles, if that saves a track."""
    tries = _SPANS_TO_RETRY // len(plan.track)
    for e in sorted(plan.trunks.nets.split & set(channel.plain)):
        if not tries or plan.height == plan.lower_bound:
            break
        for trunks in islice(other_doglegs(channel, plan.trunks, e), tries):
            tries -= 1
            track = _tracks(channel, trunks, "compact", inf, hasty)
            if max(track) < plan.height:
                plan = Plan(trunks, track, plan.lower_bound)
    return plan


def _tracks(
    channel: Channel, trunks: Trunks, strategy: Strategy, deadline: float, hasty: bool
) -> list[int]:
    """Where the bound is of no use. To prove one often takes longer than to find the tracks."""
    if strategy == "compact":
        return compact(order_nets(channel, trunks), hasty).track
    return _bounded_tracks(channel, trunks, strategy, deadline, hasty).track


def _bounded_tracks(
    channel: Channel, trunks: Trunks, strategy: Strategy, deadline: float, hasty: bool
) -> Assignment:
    """Our strategies grant the wishes for few crossings, but their bounds do not rely on them."""
    required = trunks.spans
    if callable(strategy):
        track = _checked(strategy(required), channel, trunks, strategy_name(strategy))
        return Assignment(gapless(track), compact(required, hasty).lower_bound)
    wished = order_nets(channel, trunks)
    if strategy == "greedy":
        return greedy(wished)
    if wished is required:
        return compact(required, hasty) if strategy == "compact" else exact(required, deadline)
    tidy = compact(wished, hasty)
    if tidy.height == max(depths(required)):
        return Assignment(tidy.track, tidy.height)
    if strategy == "exact":
        fewest = exact(required, deadline)
        return (
            fewest if fewest.height < tidy.height else tidy._replace(lower_bound=fewest.lower_bound)
        )
    steps = _STEPS_FOR_A_BOUND if hasty else SEARCH_STEPS
    return tidy._replace(lower_bound=compact(required, hasty, steps).lower_bound)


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
    for v, opens in events(spans):
        if not opens:
            del occupant[track[v]]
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
