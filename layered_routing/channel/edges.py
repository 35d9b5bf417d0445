"""A channel's edges, checked and snapped to columns."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, product
from typing import Any

from ..errors import LayeredRoutingError, located
from ..geometry import NOISE, merge_noise
from ..support.limits import MAX_EDGES
from ..support.values import MAX_COORDINATE, is_integer, items, number, pair, shown

EdgeLike = Sequence[float] | Mapping[str, Any]

# The two walls of a channel: the source layer and the target layer.
TOP, BOTTOM = 0, 1

# A port's column and wall.
WallPort = tuple[float, int]


@dataclass(frozen=True, eq=False, repr=False)
class Channel:
    """Edge ``e`` runs from column ``sources[e]`` at the top to column ``targets[e]`` at the bottom.

    The other fields arise in whole drawings. `u_turns` gives the wall of each edge that comes back
    to it, the arrows of the `upward` edges point at their `sources`, and `fences` are the sorted
    columns of cluster borders. Ports nearer than `crowding`, by default the clearance, are crowded.
    """

    ids: Sequence[Hashable]
    sources: Sequence[float]
    targets: Sequence[float]
    clearance: float = 0
    u_turns: Mapping[int, int] = field(default_factory=dict)
    upward: Set[int] = frozenset()
    fences: Sequence[float] = ()
    crowding: float | None = None

    def walls(self, e: int) -> tuple[int, int]:
        return self.u_turns.get(e, TOP), self.u_turns.get(e, BOTTOM)

    @cached_property
    def ports(self) -> Sequence[tuple[WallPort, WallPort]]:
        """Each edge's ports in the columns ``sources[e]`` and ``targets[e]``."""
        ports = [((s, TOP), (t, BOTTOM)) for s, t in zip(self.sources, self.targets)]
        for e, wall in self.u_turns.items():
            ports[e] = (self.sources[e], wall), (self.targets[e], wall)
        return ports

    @cached_property
    def arrows(self) -> Sequence[tuple[WallPort, WallPort]]:
        """Each edge's ports in the order of its arrow."""
        arrows = list(self.ports)
        for e in self.upward:
            arrows[e] = arrows[e][::-1]
        return arrows

    @cached_property
    def connections(self) -> frozenset[tuple[WallPort, WallPort]]:
        return frozenset(self.arrows)

    @cached_property
    def has_nets(self) -> bool:
        """Whether any edge is more than a plain way across with two ports of its own."""
        return bool(self.u_turns) or any(len(set(x)) < len(x) for x in (self.sources, self.targets))

    @cached_property
    def plain(self) -> Sequence[int]:
        """The edges that share no port. They alone are bound to cross each other at most once."""
        if not self.has_nets:
            return range(len(self.ids))
        users = Counter(chain.from_iterable(self.ports))
        return [
            e for e, (a, b) in enumerate(self.ports) if users[a] == users[b] == 1 and a[1] != b[1]
        ]

    @cached_property
    def straight(self) -> frozenset[float]:
        """The columns in which an edge runs from wall to wall."""
        return frozenset(s for s, t in zip(self.sources, self.targets) if s == t)

    def line(self, port: WallPort) -> WallPort:
        """A name for the ink in front of a port. A straight edge makes one line of two."""
        return (port[0], TOP) if port[0] in self.straight else port

    @property
    def too_near(self) -> float:
        """The greatest distance that still breaks the clearance."""
        return _short_of(self.clearance)

    def may_share(self, e: int, f: int) -> bool:
        """Whether two edges share a port, or each one's source leads to the other's target."""
        (s, t), (u, v), present = self.arrows[e], self.arrows[f], self.connections
        return s == v or t == u or ((s, v) in present and (u, t) in present)

    def is_complete(self, edges: Sequence[int]) -> bool:
        """Whether each source of these edges is connected to each of their targets."""
        sources, targets = ({self.arrows[e][end] for e in edges} for end in (0, 1))
        return all((s, t) in self.connections for s in sources for t in targets)

    def crowded(self, e: int, f: int) -> bool:
        """Whether two ports on one wall are so near that no routing keeps the edges apart."""
        near = _short_of(self.clearance if self.crowding is None else self.crowding)
        if e in self.u_turns or f in self.u_turns:
            pairs = product(self.ports[e], self.ports[f])
            return any(a[1] == b[1] and abs(a[0] - b[0]) <= near for a, b in pairs)
        sources, targets = self.sources, self.targets
        return abs(sources[e] - sources[f]) <= near or abs(targets[e] - targets[f]) <= near

    def part(self, edges: Sequence[int]) -> "Channel":
        """The channel of these edges alone, whose ids are their numbers here."""
        return replace(
            self,
            ids=edges,
            sources=[self.sources[e] for e in edges],
            targets=[self.targets[e] for e in edges],
            u_turns={i: self.u_turns[e] for i, e in enumerate(edges) if e in self.u_turns},
            upward={i for i, e in enumerate(edges) if e in self.upward},
        )


def _short_of(distance: float) -> float:
    """Just less than `distance`, allowing for float noise."""
    return max(distance - NOISE / 2, distance / 2)


def read_edges(edges: Iterable[EdgeLike], clearance: float = 0) -> Channel:
    """Check `edges` and give ports that differ only by float noise one column."""
    sources: list[float] = []
    targets: list[float] = []
    names: dict[int, Hashable] = {}
    for e, edge in enumerate(items(edges, "edges", MAX_EDGES)):
        if type(edge) in (tuple, list) and len(edge) == 2:
            source, target = edge
            if _ordinary(source) and _ordinary(target):
                sources.append(source)
                targets.append(target)
                continue
        with located(f"edge {e}"):
            if isinstance(edge, Mapping):
                for key in ("source", "target"):
                    if key not in edge:
                        raise LayeredRoutingError(f"no {key!r} among {shown(list(edge))}")
                source, target = edge["source"], edge["target"]
                if edge.get("id") is not None:
                    names[e] = edge["id"]
            else:
                source, target = pair(edge, "(source, target) or a mapping with those keys")
            sources.append(number(source, "source"))
            targets.append(number(target, "target"))
    if column := merge_noise(sources + targets):
        sources = [column.get(x, x) for x in sources]
        targets = [column.get(x, x) for x in targets]
    return Channel(_ids(names, len(sources)), sources, targets, clearance)


def _ordinary(x: Any) -> bool:
    return type(x) in (int, float) and -MAX_COORDINATE <= x <= MAX_COORDINATE


def _ids(names: dict[int, Hashable], count: int) -> Sequence[Hashable]:
    if not names:
        return range(count)
    owner: dict[Hashable, int] = {}
    for e in range(count):
        name = names.get(e, e)
        try:
            first = owner.setdefault(name, e)
        except TypeError:
            raise LayeredRoutingError(f"edge {e}: id {shown(name)} is not hashable") from None
        if first != e:
            raise LayeredRoutingError(f"edge {e}: duplicate id {shown(name)}, as on edge {first}")
    return list(owner)


def edges_from_matching(
    sources: Iterable[float | Sequence[float]],
    targets: Iterable[float | Sequence[float]],
    matching: Iterable[Sequence[int]] | Mapping[int, int],
) -> list[tuple[float, float]]:
    """The edges of the paper's own form: two layers of points and pairs of indices into them.

    A point is an x, or an ``(x, y)`` whose y is ignored.

    >>> edges_from_matching([0, 10], [(5, 1), (25, 1)], [(0, 1), (1, 0)])
    [(0, 25), (10, 5)]
    """
    source_x, target_x = _layer(sources, "source"), _layer(targets, "target")
    pairs = matching.items() if isinstance(matching, Mapping) else matching
    edges = []
    for e, match in enumerate(items(pairs, "matching", MAX_EDGES)):
        with located(f"matching pair {e}"):
            i, j = pair(match, "(source index, target index)")
            edges.append((source_x(i), target_x(j)))
    return edges


def _layer(points: Iterable[Any], side: str) -> Callable[[Any], float]:
    columns = []
    for i, point in enumerate(items(points, f"{side}s", MAX_EDGES)):
        with located(f"{side} point {i}"):
            x = pair(point, "x or (x, y)")[0] if isinstance(point, Iterable) else point
            columns.append(number(x, "x"))

    def column(i: Any) -> float:
        if not (is_integer(i) and 0 <= i < len(columns)):
            raise LayeredRoutingError(f"{shown(i)} is no index of the {len(columns)} {side} points")
        return columns[i]

    return column
