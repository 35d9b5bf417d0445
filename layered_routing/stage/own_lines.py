"""The last resort against common ink that misleads: routing again, with some ends on their own."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from ..buses.ends import node_at, port_at
from ..buses.groups import EdgeEnd
from ..geometry import Box
from ..model.bus import SOURCE, TARGET
from ..model.checks import Graph
from ..model.drawing import Drawing
from ..model.sharing import Sharing
from ..model.style import NEAR
from ..rules import Breach, Finding
from .complaints import faults_left, severity

_MISLEADING = Breach.FALSE_PATH, Breach.MIXED_ARROWS, Breach.NO_DIRECTION, Breach.RING
# So many rounds part only the ends at fault, and so many more part their whole nets.
_GENTLE_ROUNDS, _THOROUGH_ROUNDS = 2, 3


def without_false_paths(given: Graph, route: Callable[[Graph], Drawing]) -> Drawing:
    """The best drawing that `route` makes of a graph, with as few ends `apart` as it takes."""
    best = drawing = route(given)
    for number in range(_GENTLE_ROUNDS + _THOROUGH_ROUNDS):
        flaws = [flaw for flaw in faults_left(drawing) if flaw.problem in _MISLEADING]
        if not flaws:
            break
        sharing, ends = Sharing(drawing.routes), set[EdgeEnd]()
        if number < _GENTLE_ROUNDS:
            ends = {end for flaw in flaws for end in _culprits(flaw, sharing, drawing, given)}
            ends -= given.apart
        if not ends:
            faults = [flaw for flaw in flaws if not flaw.blemish]
            ends = set(_ends_of_nets(faults, sharing)) - given.apart
        if not ends:
            break
        given = replace(given, apart=given.apart | ends)
        drawing = route(given)
        best = min(best, drawing, key=severity)
    return best


def _culprits(flaw: Finding, sharing: Sharing, drawing: Drawing, given: Graph) -> Iterator[EdgeEnd]:
    """The ends without which a flaw could not be."""
    first, last = flaw.edges[0], flaw.edges[-1]
    if flaw.problem == Breach.MIXED_ARROWS:
        for role in (SOURCE, TARGET):
            if sharing.ends[first][role] == sharing.ends[last][role]:
                yield last, role
    elif flaw.problem == Breach.RING and flaw.at:
        spot = Box(*flaw.at, *flaw.at).grown(NEAR)
        closing = [e for e in flaw.edges if spot.meets_path(drawing.routes[e].points)]
        yield from product(closing[-1:], (SOURCE, TARGET))
    else:
        for e in _bridges(first, last, sharing):
            yield e, _easier_end(e, sharing, given)


def _bridges(first: int, last: int, sharing: Sharing) -> list[int]:
    """A reader gets from one fan to another only along an edge that belongs to both.

    That is one between the fans of the two edges themselves, or else any that leads on from them.
    """
    near_first, near_last = (
        {f for port in sharing.ends[e] for f in sharing.fans.get(port, ())} for e in (first, last)
    )
    bridges = {
        e for e in near_first | near_last if all(end in sharing.fans for end in sharing.ends[e])
    }
    return sorted(bridges & near_first & near_last or bridges)


def _easier_end(e: int, sharing: Sharing, given: Graph) -> int:
    """The role of an edge's end at a free port, or else of that in the smaller fan."""
    edge = given.edges[e]

    def trouble(role: int) -> tuple[bool, int]:
        ports = given.end(node_at(edge, role)).ports
        is_fixed = any(port.side and port.id == port_at(edge, role) for port in ports)
        return is_fixed, len(sharing.fans[sharing.ends[e][role]])

    return min((SOURCE, TARGET), key=trouble)


def _ends_of_nets(flaws: Sequence[Finding], sharing: Sharing) -> Iterator[EdgeEnd]:
    for net in {sharing.net_of[flaw.edges[0]] for flaw in flaws}:
        yield from product(sharing.nets[net], (SOURCE, TARGET))
