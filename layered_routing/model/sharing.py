"""Which edges may have common ink: the one rule, for the routers, the judge and the pictures."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from .graph import Cluster, Edge, Node
from .style import PITCH

if TYPE_CHECKING:
    from .drawing import EdgeRoute


def is_one_way(arrowheads: Sequence[tuple[float, float]]) -> bool:
    """Whether an edge has an arrowhead at exactly one end, which shows the way to read it."""
    (tail_length, _), (head_length, _) = arrowheads
    return bool(tail_length) != bool(head_length)


def is_dot(owner: Node | Cluster) -> bool:
    """Whether a node is too small for two lines on one side."""
    return max(owner.width, owner.height) < PITCH


class Sharing:
    """Edges may share ink at a common port, or if each source also reaches the other's target.

    Edges go by their index. A *net* is two or more edges that common ports connect.
    """

    def __init__(self, edges: "Sequence[Edge | EdgeRoute]") -> None:
        self.ends: list[tuple[Hashable, Hashable]] = [
            (
                2 * e if edge.source_port is None else (edge.source, edge.source_port),
                2 * e + 1 if edge.target_port is None else (edge.target, edge.target_port),
            )
            for e, edge in enumerate(edges)
        ]
        """The ports of each edge. An end with no port gets a number of its own."""
        at_port = defaultdict(list)
        for e, ends in enumerate(self.ends):
            for end in ends:
                if type(end) is tuple:
                    at_port[end].append(e)
        self.fans: dict[Hashable, list[int]] = {p: at for p, at in at_port.items() if len(at) > 1}
        """The edges at each port that has several."""
        self.any = bool(self.fans)

    @cached_property
    def connections(self) -> set[tuple[Hashable, Hashable]]:
        return set(self.ends)

    @cached_property
    def nets(self) -> list[list[int]]:
        found, waiting = [], dict(self.fans)
        for port in self.fans:
            net = waiting.pop(port, [])[:]
            for e in net:
                for end in self.ends[e]:
                    net += waiting.pop(end, ())
            if net:
                found.append(sorted(set(net)))
        return found

    @cached_property
    def net_of(self) -> dict[int, int]:
        return {e: net for net, edges in enumerate(self.nets) for e in edges}

    @cached_property
    def complete(self) -> set[int]:
        """The nets that connect each of their sources to each of their targets."""
        found = set()
        for net, edges in enumerate(self.nets):
            pairs = {self.ends[e] for e in edges}
            sources, targets = map(set, zip(*pairs))
            if len(pairs) == len(sources) * len(targets):
                found.add(net)
        return found

    def net(self, e: int) -> list[int]:
        """The edges of an edge's net, or that edge alone."""
        return self.nets[self.net_of[e]] if e in self.net_of else [e]

    def may_share(self, e: int, f: int) -> bool:
        (s, t), (u, v) = self.ends[e], self.ends[f]
        if s in (u, v) or t in (u, v):
            return True
        return self.any and (s, v) in self.connections and (u, t) in self.connections
