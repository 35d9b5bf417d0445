"""Random channels to try a strategy on."""

from random import Random

from ..errors import LayeredRoutingError
from ..support.limits import MAX_EDGES, check_edge_count
from ..support.values import choice, is_integer, shown

_KINDS = ("uniform", "local", "shared_columns")
_PORT_SPACING = 20.0
# In a local channel, an edge moves by fewer than this many ports.
_REACH = 20


def random_channel(
    edges: int, kind: str = "uniform", seed: int | None = None
) -> list[tuple[float, float]]:
    """A channel of so many `edges`, each with ports of its own, for `route_channel` or `compare`.

    A "uniform" channel joins the ports by a random permutation, and needs tracks in proportion to
    its size. In a "local" one every edge is short. In both, the targets lie halfway between the
    sources. "shared_columns" is uniform with the targets under the sources, which may take
    doglegs. The same `seed` gives the same channel.

    >>> random_channel(3, seed=1)
    [(0.0, 10.0), (40.0, 30.0), (20.0, 50.0)]
    """
    if not is_integer(edges) or edges < 0:
        raise LayeredRoutingError(f"edges must be a whole number from 0, not {shown(edges)}")
    if not (seed is None or is_integer(seed)):
        raise LayeredRoutingError(f"seed must be a whole number, not {shown(seed)}")
    check_edge_count(edges, MAX_EDGES)
    random = Random(None if seed is None else int(seed))
    if choice(kind, "kind", _KINDS) == "local":
        targets = sorted(range(edges), key=lambda port: port + random.uniform(0, _REACH))
    else:
        targets = random.sample(range(edges), edges)
    offset = 0 if kind == "shared_columns" else 0.5
    channel = [(_PORT_SPACING * k, _PORT_SPACING * (t + offset)) for k, t in enumerate(targets)]
    # A strategy must not profit from input that is sorted already.
    Random(0).shuffle(channel)
    return channel
