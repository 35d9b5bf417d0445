"""Nets: groups of edges that share one trunk.

A trunk connects all its sources to all its targets, so a net must be complete: a fan-out, a
fan-in, or a many-to-many group in which every source really reaches every target.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import count

from .edges import Channel

STRAIGHT = -1


def find_nets(channel: Channel) -> list[int]:
    """For each edge the number of its net, or `STRAIGHT` if it needs no trunk."""
    if not channel.has_nets:
        number = count()
        return [
            STRAIGHT if s == t else next(number) for s, t in zip(channel.sources, channel.targets)
        ]
    names: list[Hashable] = [None] * len(channel.ids)
    for index, group in enumerate(_connected_groups(channel)):
        for e, name in zip(group, _cover(channel, group)):
            names[e] = index, name
    return numbered(channel, names)


def numbered(channel: Channel, names: Iterable[Hashable]) -> list[int]:
    """Net numbers from 0 for edges that are grouped by name."""
    number: dict[Hashable, int] = {}
    return [
        STRAIGHT if source == target else number.setdefault(name, len(number))
        for name, source, target in zip(names, channel.sources, channel.targets)
    ]


def _connected_groups(channel: Channel) -> Iterator[list[int]]:
    sides = [(ports, _by_port(ports)) for ports in channel.ports]
    seen = [False] * len(channel.ids)
    for first in range(len(seen)):
        if seen[first]:
            continue
        seen[first] = True
        group = [first]
        for e in group:
            for ports, edges_at in sides:
                for f in edges_at.pop(ports[e], ()):
                    if not seen[f]:
                        seen[f] = True
                        group.append(f)
        yield group


def _by_port(ports: Sequence[Hashable]) -> dict[Hashable, list[int]]:
    edges_at = defaultdict(list)
    for e, x in enumerate(ports):
        edges_at[x].append(e)
    return dict(edges_at)


def _cover(channel: Channel, group: list[int]) -> Sequence[Hashable]:
    """A net name for each edge of a connected group: the best of three covers by complete nets."""
    if len(group) <= 2:
        return [0] * len(group)
    sources, targets = channel.ports
    ends = [(sources[e], targets[e]) for e in group]
    fan_out, fan_in = Counter(s for s, _ in ends), Counter(t for _, t in ends)
    stars = [("out", s) if fan_out[s] >= fan_in[t] else ("in", t) for s, t in ends]

    def cost(names: Sequence[Hashable]) -> tuple[bool, int, float]:
        nets = defaultdict(list)
        for name, e in zip(names, group):
            nets[name].append(e)
        widths = []
        for net in nets.values():
            spans = [(channel.sources[e], channel.targets[e]) for e in net]
            if columns := [x for span in spans if span[0] != span[1] for x in span]:
                widths.append(max(columns) - min(columns))
        misleading = names is not stars and not all(map(channel.is_complete, nets.values()))
        return misleading, len(widths), sum(widths)

    covers: list[Sequence[Hashable]] = [_twins(ends), _twins([(t, s) for s, t in ends]), stars]
    return min(covers, key=cost)


def _twins(ends: list[tuple[Hashable, Hashable]]) -> list[int]:
    """One name for all edges whose first ports lead to the same set of second ports."""
    reached = defaultdict(set)
    for near, far in ends:
        reached[near].add(far)
    names: dict[frozenset[Hashable], int] = {}
    name = {near: names.setdefault(frozenset(far), len(names)) for near, far in reached.items()}
    return [name[near] for near, _ in ends]
