"""The exact strategy where doglegs are needed: first the fewest doglegs, then the fewest tracks.

In each section of the channel, the solver chooses which plain edges to split, and where. The
doglegs of nets stay as they are, so a section with a net that is split or lies on a cycle may be
improved, but proves nothing.
"""

import time
from collections.abc import Sequence
from typing import NamedTuple

from ..tracks.exact import exact, fewest_to_split
from ..tracks.spans import depths, gapless
from .dogleg_model import DoglegProblem, lowest_routing
from .edges import Channel
from .nets import Nets
from .sections import sections
from .trunks import EdgeTracks, Plan, Trunks, lay_trunks

# The model relates each edge that may be split to every trunk, and each trunk to those that it
# intersects. Past this many pairs of either kind the solver gets nowhere, and the doglegs stay.
_MAX_PAIRS_WITH_DOGLEGS = 10_000
_MAX_INTERSECTING_PAIRS = 200_000


class _Solution(NamedTuple):
    """The ways of a section's edges, and a bound for its routings with the fewest doglegs."""

    ways: list[EdgeTracks]
    lower_bound: int = 0


def exact_doglegs(channel: Channel, whole: Trunks, start: Plan, deadline: float) -> Plan:
    """A plan with no more doglegs and no more tracks than `start`, and the best bound found."""
    first, bound = start.ways(), start.lower_bound
    best = first.copy()
    tangled_nets = {
        e for e, trunk in enumerate(whole.first) if e in whole.nets.split or trunk in whole.cyclic
    }.difference(channel.plain)
    parts = list(sections(channel, start.trunks.jogs))
    parts.sort(key=lambda part: _height([first[e] for e in part[0]]), reverse=True)
    for edges, section in parts:
        known = [first[e] for e in edges]
        if _height(known) <= bound and _doglegs(known) <= 1:
            continue
        found = _solve(section, start.trunks.nets.part(edges), known, bound, start.height, deadline)
        for e, way in zip(edges, found.ways):
            best[e] = way
        if tangled_nets.isdisjoint(edges):
            bound = max(bound, found.lower_bound)

    # The solver does not care for crossings, so its work is kept only where the channel gains.
    height = _height(best)
    for edges, _ in parts:
        known = [first[e] for e in edges]
        if _height(known) <= height and _doglegs(known) == _doglegs([best[e] for e in edges]):
            for e in edges:
                best[e] = first[e]
    return _plan(channel, start.trunks.nets, best, bound)


def _solve(
    section: Channel, nets: Nets, known: list[EdgeTracks], enough: int, most: int, deadline: float
) -> _Solution:
    """The best ways on `most` tracks or fewer. There is no use in going below `enough`."""
    plain = set(section.plain)
    jogs = _jogs(known)
    trunks = _trunks(section, nets, {e: x for e, x in jogs.items() if e not in plain})
    splittable = {trunks.first[e]: e for e in section.plain if trunks.first[e] in trunks.cyclic}
    if (
        not splittable
        or len(splittable) * len(trunks.spans) > _MAX_PAIRS_WITH_DOGLEGS
        or sum(depths(trunks.spans)) > 2 * _MAX_INTERSECTING_PAIRS
    ):
        return _with_given_doglegs(section, nets, known, enough, deadline)

    doglegs, height = len(jogs) - len(trunks.jogs), _height(known)
    fewest, cycles = fewest_to_split(trunks.spans, splittable, doglegs, _halfway(deadline))
    problem = DoglegProblem(section, trunks, splittable, cycles)
    if fewest is not None and fewest < doglegs:
        ways, bound = lowest_routing(problem, fewest, range(enough, most + 1), _halfway(deadline))
        if ways:
            return _Solution(ways, bound)
    ways, bound = lowest_routing(problem, doglegs, range(enough, height), deadline)
    return _Solution(ways or known, bound if fewest == doglegs else 0)


def _with_given_doglegs(
    section: Channel, nets: Nets, known: list[EdgeTracks], enough: int, deadline: float
) -> _Solution:
    if _height(known) <= enough:
        return _Solution(known)
    trunks = _trunks(section, nets, _jogs(known))
    plan = Plan(trunks, *exact(trunks.spans, deadline))
    return _Solution(min(known, plan.ways(), key=_height), 0 if trunks.jogs else plan.lower_bound)


def _halfway(deadline: float) -> float:
    """For a step that may fail, and must leave time for the next."""
    return (time.monotonic() + deadline) / 2


def _height(ways: Sequence[EdgeTracks]) -> int:
    return max(way.lower for way in ways)


def _jogs(ways: Sequence[EdgeTracks]) -> dict[int, float]:
    return {e: way.jog for e, way in enumerate(ways) if way.jog is not None}


def _doglegs(ways: Sequence[EdgeTracks]) -> int:
    return len(_jogs(ways))


def _trunks(channel: Channel, nets: Nets, jogs: dict[int, float]) -> Trunks:
    return lay_trunks(channel, nets._replace(split=set(jogs)), jogs)


def _plan(channel: Channel, nets: Nets, ways: Sequence[EdgeTracks], bound: int) -> Plan:
    trunks = _trunks(channel, nets, _jogs(ways))
    track_of = {}
    for first, last, way in zip(trunks.first, trunks.last, ways):
        track_of[first], track_of[last] = way.upper, way.lower
    track = gapless([track_of[v] for v in range(len(trunks.spans))])
    # A jog that was squeezed in between fences may beat all that keep the clearance.
    return Plan(trunks, track, min(bound, max(track)))
