"""Sections: the parts of a channel that are too far apart to affect each other.

A jog may lie outside its span, but k jogs never need more than k clearances beyond the last port.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from .edges import Channel
from .jogs import jog_distance


class _Section(NamedTuple):
    low: float
    high: float
    doglegs: int
    edges: list[int]


def sections(channel: Channel, jogs: Mapping[int, float]) -> Iterator[tuple[list[int], Channel]]:
    """The edges of each section and their own channel, for a routing with these `jogs`."""
    singles = [_Section(x, x, 0, []) for x in channel.fences]
    for e, ports in enumerate(zip(channel.sources, channel.targets)):
        if e in jogs:
            singles.append(_Section(min(*ports, jogs[e]), max(*ports, jogs[e]), 1, [e]))
        else:
            singles.append(_Section(min(ports), max(ports), 0, [e]))

    apart = jog_distance(channel)
    stack: list[_Section] = []
    for new in sorted(singles):
        while stack and new.low - stack[-1].high < (stack[-1].doglegs + new.doglegs + 1) * apart:
            old = stack.pop()
            old.edges.extend(new.edges)
            new = _Section(old.low, max(old.high, new.high), old.doglegs + new.doglegs, old.edges)
        stack.append(new)

    for low, high, _, edges in stack:
        if edges:
            edges.sort()
            fences = [x for x in channel.fences if low <= x <= high]
            yield edges, replace(channel.part(edges), fences=fences)
