"""A channel's edges, checked and snapped to columns."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any

from ..errors import LayeredRoutingError, located
from ..geometry import NOISE, merge_noise
from ..support.limits import MAX_EDGES
from ..support.values import MAX_COORDINATE, items, number, pair, shown

EdgeLike = Sequence[float] | Mapping[str, Any]

# The two walls of a channel: the source layer and the target layer.
TOP, BOTTOM = 0, 1


@dataclass(frozen=True)
class Channel:
    """Edge ``e`` runs from column ``sources[e]`` to column ``targets[e]``.

    In a whole drawing an edge may come back to the wall that it left; `u_turns` gives that wall.
    """

    ids: Sequence[Hashable]
    sources: Sequence[float]
    targets: Sequence[float]
    clearance: float = 0
    u_turns: Mapping[int, int] = field(default_factory=dict)

    @cached_property
    def ports(self) -> tuple[Sequence[Hashable], Sequence[Hashable]]:
        """Names for the source and the target ports: their columns, unless on the other wall."""
        if not self.u_turns:
            return self.sources, self.targets
        names: tuple[list[Hashable], list[Hashable]] = [*self.sources], [*self.targets]
        for e, wall in self.u_turns.items():
            names[1 - wall][e] = ("u-turn", names[1 - wall][e])
        return names

    @cached_property
    def connections(self) -> frozenset[tuple[float, float]]:
        return frozenset(zip(self.sources, self.targets))

    @cached_property
    def has_nets(self) -> bool:
        """Whether any edge is more than a plain way across with two ports of its own."""
        return bool(self.u_turns) or any(len(set(ports)) < len(ports) for ports in self.ports)

    @property
    def too_near(self) -> float:
        """The greatest distance that still breaks the clearance, allowing for float noise."""
        return max(self.clearance - NOISE / 2, self.clearance / 2)

    def may_share(self, e: int, f: int) -> bool:
        """Whether common ink would show only connections that exist; true at a shared port."""
        sources, targets, present = self.sources, self.targets, self.connections
        return (sources[e], targets[f]) in present and (sources[f], targets[e]) in present

    def is_complete(self, edges: Sequence[int]) -> bool:
        """Whether each source of these edges is connected to each of their targets."""
        sources, targets = ({ends[e] for e in edges} for ends in (self.sources, self.targets))
        return all((s, t) in self.connections for s in sources for t in targets)

    def crowded(self, e: int, f: int) -> bool:
        """Whether two ports on one layer are so near that no routing keeps the edges apart."""
        return any(abs(x[e] - x[f]) <= self.too_near for x in (self.sources, self.targets))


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
        if isinstance(i, bool) or not isinstance(i, Integral) or not 0 <= int(i) < len(columns):
            raise LayeredRoutingError(f"{shown(i)} is no index of the {len(columns)} {side} points")
        return columns[i]

    return column
