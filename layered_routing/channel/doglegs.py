"""Doglegs: the way out when shared columns order some trunks in a cycle.

Each half of a dogleg meets only one wall, and can lie nearest to it. Nothing has to precede a
half at the top, and nothing has to follow one at the bottom. So it lies on no cycle.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence

from ..tracks.cycles import SmallGraph, feedback_set
from .edges import Channel
from .jogs import jog_columns
from .nets import Nets
from .trunks import Trunks, lay_trunks

_FACING_PAIRS_AN_EDGE = 12

Loosening = Callable[[Channel, Trunks], Nets]


def with_doglegs(channel: Channel, whole: Trunks) -> Trunks:
    """Trunks that can all be given tracks: `whole` itself if it needs no dogleg."""
    if not whole.need_doglegs:
        return whole
    nets = whole.nets
    steps: list[Loosening] = []
    if channel.has_nets:
        # Where big nets face each other, single edges would take quadratic time.
        few = _facing_pairs(channel, whole) <= _FACING_PAIRS_AN_EDGE * len(channel.ids)
        steps = [_halves_apart, _edges_apart] if few else [_halves_apart]
    loose = _loosened(channel, whole, steps)
    hit = set(feedback_set(loose.spans, loose.cycles))
    nets = nets._replace(split={*nets.split, *(e for e, t in enumerate(loose.first) if t in hit)})
    jogs = jog_columns(channel, nets)
    # Each net goes back on its trunk, as far as that closes no cycle.
    return _loosened(channel, lay_trunks(channel, nets, jogs), steps)


def other_doglegs(channel: Channel, trunks: Trunks, e: int) -> Iterator[Trunks]:
    """`trunks` with the dogleg of the plain edge `e` moved to each plain edge that can take it."""
    nets = trunks.nets._replace(split=trunks.nets.split - {e})
    unsplit = lay_trunks(channel, nets)
    graph, trunk = SmallGraph(unsplit.spans), unsplit.first[e]
    # Every cycle now passes through `trunk`, and the new dogleg must lie on them all.
    cycle = graph.cycle_through(trunk, graph.everything)
    for f in channel.plain:
        other = unsplit.first[f]
        if f == e or other not in cycle:
            continue
        if not graph.cycle_through(trunk, graph.everything & ~(1 << other)):
            moved = nets._replace(split=nets.split | {f})
            yield lay_trunks(channel, moved, jog_columns(channel, moved))


def _loosened(channel: Channel, trunks: Trunks, steps: Sequence[Loosening]) -> Trunks:
    for step in steps:
        if trunks.cycles:
            trunks = lay_trunks(channel, step(channel, trunks), trunks.jogs)
    return trunks


def _facing_pairs(channel: Channel, trunks: Trunks) -> int:
    split = trunks.nets.split
    edges = [e for e, trunk in enumerate(trunks.first) if trunk in trunks.cyclic and e not in split]
    users = Counter(channel.sources[e] for e in edges)
    return sum(users[channel.targets[e]] for e in edges)


def _halves_apart(channel: Channel, trunks: Trunks) -> Nets:
    """Give the halves of doglegs on a cyclic trunk a trunk of their own."""
    hubs = list(trunks.nets.hubs[0]), list(trunks.nets.hubs[1])
    for e in trunks.nets.split:
        for names, half, wall in zip(hubs, (trunks.first, trunks.last), channel.walls(e)):
            if half[e] in trunks.cyclic:
                names[e] = "halves", names[e], wall
    return trunks.nets._replace(hubs=hubs)


def _edges_apart(channel: Channel, trunks: Trunks) -> Nets:
    """Take cyclic trunks apart, so that a dogleg bends one edge and not a net.

    Edges from several ports to the same several ports stay together, or they would form rings.
    """
    names = list(trunks.nets.trunk)
    alike: dict[frozenset[Hashable], list[int]] = defaultdict(list)
    for e, trunk in enumerate(trunks.first):
        if trunk in trunks.cyclic:
            alike[frozenset(hubs[e] for hubs in trunks.nets.hubs)].append(e)
    for hubs, edges in alike.items():
        many = all(len({channel.arrows[e][end] for e in edges}) > 1 for end in (0, 1))
        for e in edges:
            names[e] = names[e], hubs if many else channel.ports[e]
    return trunks.nets._replace(trunk=names)
