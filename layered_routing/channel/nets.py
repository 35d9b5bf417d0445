"""Nets: which edges share a trunk, so that common ink shows no false path.

Edges that hang together by their ports form a *group*. In a complete group every source leads to
every target, so one trunk carries it all.

In any other group each port has a trunk of its own, its *hub*, and ports with the same partners
count as one. An edge runs along the hub of one of its ports. At its other port it must be the
farthest from the wall: the last to leave a source's line, or the first to join a target's. Then a
reader who strays onto it comes to a dead end, or none can stray onto it. Each port has one such
place, and a straight edge takes it at both ends. So the edges of a tree take that of the port away
from the root, and one more edge can take the root's. The rest go from hub to hub by a dogleg,
whose jog nobody can follow backward.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from heapq import heapify, heappop, heappush
from types import MappingProxyType
from typing import NamedTuple

from .edges import Channel, WallPort

# The roots of a tree that are tried, busiest first.
_ROOTS = 6

# The hubs at the two ends of some edges, which are all drawn alike.
Link = tuple[int, int]


class Nets(NamedTuple):
    """Names for the trunks: edge ``e`` runs along ``trunk[e]``, or if it is `split` along both of
    ``hubs[0][e]`` and ``hubs[1][e]``.

    The edges of incomplete groups have `levels` at their two ports. Along the line in front of a
    port, lower levels lie nearer the top.
    """

    group: Sequence[int]
    trunk: Sequence[Hashable]
    hubs: tuple[Sequence[Hashable], Sequence[Hashable]]
    split: Set[int] = frozenset()
    levels: Mapping[int, tuple[int, int]] = MappingProxyType({})

    def part(self, edges: Sequence[int]) -> "Nets":
        """The nets of `Channel.part`."""
        return Nets(
            [self.group[e] for e in edges],
            [self.trunk[e] for e in edges],
            ([self.hubs[0][e] for e in edges], [self.hubs[1][e] for e in edges]),
            {i for i, e in enumerate(edges) if e in self.split},
            {i: self.levels[e] for i, e in enumerate(edges) if e in self.levels},
        )


def find_nets(channel: Channel) -> Nets:
    count = len(channel.ids)
    own, other = range(count), range(count, 2 * count)
    if not channel.has_nets:
        return Nets(own, own, (own, other))
    group, trunk, hubs = list(own), list(own), (list(own), list(other))
    split: set[int] = set()
    levels = {}
    for edges in _groups(channel):
        name = edges[0]
        sources, targets = ({channel.arrows[e][end] for e in edges} for end in (0, 1))
        if len({channel.arrows[e] for e in edges}) == len(sources) * len(targets):
            source_hub, target_hub = name, name + count
            for e in edges:
                group[e] = name
                trunk[e] = target_hub if len(sources) > len(targets) else source_hub
                if e in channel.upward:
                    hubs[0][e], hubs[1][e] = target_hub, source_hub
                else:
                    hubs[0][e], hubs[1][e] = source_hub, target_hub
            continue
        graph = _HubGraph(channel, edges)
        carriers = graph.carriers()
        for link, members in graph.links.items():
            for e in members:
                a, b = channel.ports[e]
                near, far = graph.hub[a], graph.hub[b]
                group[e], hubs[0][e], hubs[1][e] = name, near, far
                trunk[e] = carriers.get(link, near)
                levels[e] = _level(a, trunk[e] == near), _level(b, trunk[e] == far)
                if link not in carriers and a[0] != b[0]:
                    split.add(e)
    return Nets(group, trunk, hubs, split, levels)


def _level(port: WallPort, on_own_hub: bool) -> int:
    """A port's own hub lies nearest its wall, and any other trunk beyond that."""
    wall = port[1]
    return wall if on_own_hub else 1 - wall


def _other_hub(link: Link, hub: int) -> int:
    return link[1] if link[0] == hub else link[0]


def _groups(channel: Channel) -> Iterator[list[int]]:
    """The groups, but for the plain edges."""
    seen = set(channel.plain)
    rest = [e for e in range(len(channel.ids)) if e not in seen]
    edges_at = defaultdict(list)
    for e in rest:
        for port in channel.ports[e]:
            edges_at[port].append(e)
    for first in rest:
        if first in seen:
            continue
        seen.add(first)
        group = [first]
        for e in group:
            for port in channel.ports[e]:
                for f in edges_at.pop(port, ()):
                    if f not in seen:
                        seen.add(f)
                        group.append(f)
        yield group


def _hub_names(channel: Channel, edges: Sequence[int]) -> dict[WallPort, int]:
    """One name for the ports on a wall that lead to the same ports, or come from the same."""
    ahead, behind = defaultdict(set), defaultdict(set)
    for e in edges:
        source, target = channel.arrows[e]
        ahead[source].add(target)
        behind[target].add(source)
    names: dict[Hashable, int] = {}
    hub = {}
    for e in edges:
        for end, port in enumerate(channel.ports[e]):
            if port not in hub:
                partners = frozenset(ahead[port]), frozenset(behind[port])
                kind = port if all(partners) else (port[1], partners)
                hub[port] = names.setdefault(kind, e + end * len(channel.ids))
    return hub


class _HubGraph:
    """An incomplete group as a graph of hubs."""

    def __init__(self, channel: Channel, edges: Sequence[int]) -> None:
        self.hub = hub = _hub_names(channel, edges)
        self.columns: dict[int, list[float]] = defaultdict(list)
        for (x, _), name in hub.items():
            self.columns[name].append(x)
        self.links: dict[Link, list[int]] = defaultdict(list)
        self.lengths: dict[Link, float] = {}
        for e in edges:
            a, b = channel.ports[e]
            link, length = (min(hub[a], hub[b]), max(hub[a], hub[b])), abs(a[0] - b[0])
            self.links[link].append(e)
            self.lengths[link] = min(length, self.lengths.get(link, length))
        self.links_at: dict[int, list[Link]] = defaultdict(list)
        for link in self.links:
            for name in link:
                self.links_at[name].append(link)

    def carriers(self) -> dict[Link, int]:
        """For as many links as can do without a dogleg, the hub that carries them."""
        if straight := [link for link, length in self.lengths.items() if not length]:
            return self._around(straight)
        busiest = sorted(self.links_at, key=lambda name: -len(self.links_at[name]))
        roots = busiest[:1] + [name for name in busiest[1:_ROOTS] if len(self.links_at[name]) > 1]
        if len(self.links) < len(self.links_at):
            return min((self._grown([root]) for root in roots), key=self._cost)
        tree = self._grown(roots[:1])
        spare = min((link for link in self.links if link not in tree), key=self._priority)
        rings = (self._grown([spare[end]], tree) | {spare: spare[1 - end]} for end in (0, 1))
        return min(rings, key=self._cost)

    def _around(self, straight: list[Link]) -> dict[Link, int]:
        """The trees that grow from straight edges. Each link with one needs its far end alone."""
        taken = Counter(name for link in straight for name in link)
        carriers = self._grown(taken)
        for link in straight:
            if able := [link[end] for end in (0, 1) if taken[link[1 - end]] == 1]:
                # Twins that two trunks meet close a ring.
                carriers[link] = max(
                    able,
                    key=lambda name: (len(self.columns[name]) - 1) * (len(self.links_at[name]) - 1),
                )
        return carriers

    def _priority(self, link: Link) -> tuple[int, float, Link]:
        """A dogleg is worst where it bends many edges, or has little room for its jog."""
        return -len(self.links[link]), self.lengths[link], link

    def _grown(
        self, roots: Iterable[int], among: Collection[Link] | None = None
    ) -> dict[Link, int]:
        """Prim's spanning forest, with each link on the hub nearer the root."""
        usable = self.links if among is None else among
        reached = set(roots)
        heap = [(self._priority(link), root) for root in reached for link in self.links_at[root]]
        heapify(heap)
        carriers = {}
        while heap:
            (*_, link), parent = heappop(heap)
            child = _other_hub(link, parent)
            if child not in reached and link in usable:
                reached.add(child)
                carriers[link] = parent
                for onward in self.links_at[child]:
                    heappush(heap, (self._priority(onward), child))
        return carriers

    def _cost(self, carriers: Mapping[Link, int]) -> tuple[int, float]:
        """The joints of ports and trunks, of which a ring has one too many; then their length."""
        joints: dict[int, list[float]] = {}
        for link, name in carriers.items():
            joints.setdefault(name, self.columns[name].copy())
            joints[name] += self.columns[_other_hub(link, name)]
        return sum(map(len, joints.values())), sum(max(xs) - min(xs) for xs in joints.values())
