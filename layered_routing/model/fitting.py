"""What a host asks of a cluster that has no size yet."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from ..geometry import Point
from .graph import Cluster, Label, Port


@dataclass(frozen=True, eq=False, repr=False)
class Fitting:
    """How a cluster is to be fitted around its members."""

    padding: Sequence[float] | None = None
    """Left, top, right and bottom, with the room for the title. By default ours."""
    least_size: Point = (0, 0)
    ports: Sequence[Port] = ()
    """Its ports. Unlike checked ones, they may have a side and no position."""
    ranks: Mapping[Hashable, float] = field(default_factory=dict)
    """The ports that keep an order on their side, from the left or the top."""
    port_labels: Mapping[Hashable, Label] = field(default_factory=dict)
    """These lie below their ports, or to the right of them."""
    finish: Callable[[Cluster], Cluster] = lambda cluster: cluster
    """Places the title and the labels of a cluster whose size and ports are known."""
