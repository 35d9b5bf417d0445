"""Which edges of a drawing may have common ink."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

from .graph import Edge

if TYPE_CHECKING:
    from .drawing import EdgeRoute


class Sharing:
    """Edges may share ink at a common port, or if each source also reaches the other's target."""

    def __init__(self, edges: "Sequence[Edge | EdgeRoute]") -> None:
        def end(node: Hashable, port: Hashable, unique: int) -> Hashable:
            return unique if port is None else (node, port)

        self._ends = [
            (end(edge.source, edge.source_port, e), end(edge.target, edge.target_port, ~e))
            for e, edge in enumerate(edges)
        ]
        self._present = set(self._ends)
        self.any = len({end for ends in self._ends for end in ends}) < 2 * len(edges)

    def may_share(self, e: int, f: int) -> bool:
        (s, t), (u, v) = self._ends[e], self._ends[f]
        return s in (u, v) or t in (u, v) or ((s, v) in self._present and (u, t) in self._present)

    def is_complete(self, edges: Sequence[int]) -> bool:
        """Whether each source of these edges is connected to each of their targets."""
        sources, targets = ({self._ends[e][side] for e in edges} for side in (0, 1))
        return all((s, t) in self._present for s in sources for t in targets)
