"""Judging a routing by its coordinates alone."""

from bisect import bisect_right
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..errors import LayeredRoutingError, located
from ..geometry import NOISE, Point, Run, corners, merge_noise, runs
from ..support.limits import MAX_EDGES
from ..support.ordered import sorted_list
from ..support.values import items, length, number, pair, shown
from .edges import Channel, read_edges
from .false_paths import false_paths
from .reorder import whole_trunks
from .routing import Routing

Found = Iterator[tuple[str, Sequence[int]]]

_TOO_CLOSE = "closer than the clearance"


@dataclass(frozen=True, repr=False)
class Fault:
    """A broken rule, with the ids of the edges that break it.

    A `blemish` leaves the drawing valid but harder to read. `nodes` are the ids of the nodes or
    clusters concerned, and `at` is the place.
    """

    problem: str
    edges: tuple[Hashable, ...]
    blemish: bool = False
    nodes: tuple[Hashable, ...] = ()
    at: Point | None = None

    def __str__(self) -> str:
        problem = self.problem
        if self.at is not None:
            problem += f" at ({self.at[0]:g}, {self.at[1]:g})"
        if self.blemish:
            problem += " (a blemish)"
        edges, nodes = (", ".join(map(shown, ids)) for ids in (self.edges, self.nodes))
        return ": ".join(filter(None, [problem, "; ".join(filter(None, [edges, nodes]))]))

    def __repr__(self) -> str:
        given = (item for item in vars(self).items() if item[1] or item[0] == "edges")
        return f"Fault({', '.join(f'{name}={value!r}' for name, value in given)})"


def verify(routing: Routing | Mapping[str, Any]) -> list[Fault]:
    """The faults of a routing, or of JSON data like that of `Routing.to_dict`. Empty if valid.

    >>> verify({"edges": [
    ...     {"source": 0, "target": 20, "points": [[0, 0], [0, 10], [20, 10], [20, 20]]},
    ...     {"source": 10, "target": 30, "points": [[10, 0], [10, 10], [30, 10], [30, 20]]}]})
    [Fault(problem='common ink shows a connection that the input lacks', edges=(0, 1))]
    """
    data = routing.to_dict() if isinstance(routing, Routing) else routing
    channel, paths = _read(data)
    found = list(_shapes(channel, paths))
    if not found:
        flat, upright = runs(paths)
        found += _on_tracks(channel, flat)
        found += _across(channel, upright)
        if channel.has_nets and all(problem == _TOO_CLOSE for problem, _ in found):
            found += (
                ("common ink shows a false path", edges)
                for edges in false_paths(channel, paths, flat, upright)
            )
        found += _double_crossings(channel, paths)
        found += _needless_doglegs(channel, paths)
        used = len({run.at for run in flat})
        if data.get("tracks", used) != used:
            found.append((f"the routes use {used} tracks, not {shown(data['tracks'])}", ()))
    faults = (Fault(problem, tuple(channel.ids[e] for e in edges)) for problem, edges in found)
    return list(dict.fromkeys(faults))


def _read(data: Any) -> tuple[Channel, list[list[Point]]]:
    if not isinstance(data, Mapping) or "edges" not in data:
        raise LayeredRoutingError(f"expected a routing with 'edges', not {shown(data)}")
    edges = list(items(data["edges"], "edges", MAX_EDGES))
    channel = read_edges(edges, length(data.get("clearance", 0), "clearance"))
    paths = []
    for e, edge in enumerate(edges):
        with located(f"edge {e}"):
            listed = edge.get("points") if isinstance(edge, Mapping) else None
            points = [pair(point, "(x, y)") for point in items(listed, "points", MAX_EDGES)]
            paths.append([(number(x, "x"), number(y, "y")) for x, y in points])
    column = merge_noise([x for path in paths for x, _ in path])
    level = merge_noise([y for path in paths for _, y in path])
    return channel, [corners((column.get(x, x), level.get(y, y)) for x, y in p) for p in paths]


def _shapes(channel: Channel, paths: list[list[Point]]) -> Found:
    top = min((path[0][1] for path in paths if path), default=0)
    bottom = max((path[-1][1] for path in paths if path), default=0)
    for e, (source, target, path) in enumerate(zip(channel.sources, channel.targets, paths)):
        ports = source, top, target, bottom
        if len(path) < 2 or any(abs(a - b) > NOISE for a, b in zip(ports, path[0] + path[-1])):
            yield "route does not join its ports", [e]
        elif any(p[0] != q[0] and p[1] != q[1] for p, q in pairwise(path)):
            yield "slanted segment", [e]
        elif any(p[1] > q[1] for p, q in pairwise(path)):
            yield "route turns back", [e]
        elif any(not top < y < bottom for _, y in path[1:-1]):
            yield "track on a layer", [e]
        elif len(path) not in ((2,) if source == target else (4, 6)):
            yield "needless bends", [e]


def _on_tracks(channel: Channel, flat: list[Run]) -> Found:
    for run in flat:
        edges = sorted({piece.edge for piece in run.pieces})
        if not channel.is_complete(edges):
            yield "common ink shows a connection that the input lacks", edges
    for a, b in pairwise(flat):
        near = a.at == b.at and b.low - a.high < channel.clearance - NOISE
        if near and not channel.is_complete([piece.edge for piece in a.pieces + b.pieces]):
            yield _TOO_CLOSE, sorted((a.pieces[-1].edge, b.pieces[0].edge))


def _across(channel: Channel, upright: list[Run]) -> Found:
    """Every bend ends a vertical piece, so any touch off the tracks shows between two of these."""
    columns = [run.at for run in upright]
    for i, run in enumerate(upright):
        last = bisect_right(columns, run.at + channel.clearance - NOISE)
        for other in [run, *upright[i + 1 : last]]:
            edges = [piece.edge for piece in run.pieces + other.pieces]
            if any(len({x[e] for e in edges}) == 1 for x in (channel.sources, channel.targets)):
                continue
            for a, b in ((a, b) for a in run.pieces for b in other.pieces):
                common = min(a.high, b.high) - max(a.low, b.low)
                if common < 0 or channel.may_share(a.edge, b.edge):
                    continue
                if other is run:
                    yield "edges overlap or touch", sorted((a.edge, b.edge))
                elif common > 0 and not channel.crowded(a.edge, b.edge):
                    yield _TOO_CLOSE, sorted((a.edge, b.edge))


def _double_crossings(channel: Channel, paths: list[list[Point]]) -> Found:
    """Two plain edges cross twice when the one behind turns first. Each edge reports one rival."""
    for way in (1, -1):
        going = sorted(
            (way * paths[e][0][0], way * paths[e][-1][0], paths[e][1][1], e)
            for e in channel.plain
            if len(paths[e]) == 4 and way * (paths[e][-1][0] - paths[e][0][0]) > 0
        )
        behind = sorted_list(len(going))
        for start, end, level, e in going:
            for _, other_level, other in behind.irange((start + NOISE,), (end,)):
                if other_level < level:
                    yield "edges cross twice", sorted((other, e))
                    break
            behind.add((end, level, e))


def _needless_doglegs(channel: Channel, paths: list[list[Point]]) -> Found:
    """Doglegs in a group that can do without, whatever the other groups do."""
    doglegs = [e for e, path in enumerate(paths) if len(path) == 6]
    if doglegs:
        trunks = whole_trunks(channel)
        group, split = trunks.nets.group, trunks.nets.split
        forced = {group[e] for e, t in enumerate(trunks.first) if e in split or t in trunks.cyclic}
        yield from (("needless dogleg", [e]) for e in doglegs if group[e] not in forced)
