"""How many dummy nodes a layered graph will have, which can be quadratic in its size."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping

from ..errors import LayeredRoutingError
from ..support.limits import MAX_DUMMY_NODES
from .checks import Graph


def check_dummy_count(
    graph: Graph, layers: Mapping[Hashable, int], waypoints: bool = False
) -> None:
    """Refuse a graph that would need too many, before any is made."""
    if graph.clusters:
        height = max(layers.values(), default=0) - min(layers.values(), default=0) + 1
        at_most = (len(graph.edges) + len(graph.clusters)) * height
    else:
        at_most = sum(abs(layers[edge.source] - layers[edge.target]) for edge in graph.edges)
    if at_most <= MAX_DUMMY_NODES:
        return
    if (count := dummy_count(graph, layers, waypoints)) > MAX_DUMMY_NODES:
        raise LayeredRoutingError(
            f"the edges and clusters pass so many layers that they need {count:,} dummy nodes, "
            f"more than the limit of {MAX_DUMMY_NODES:,}"
        )


def dummy_count(graph: Graph, layers: Mapping[Hashable, int], waypoints: bool = False) -> int:
    """One for each layer that an edge or a trunk passes, and for each layer of a cluster.

    If their `waypoints` are followed, edges that have some take no part in a trunk.
    """
    spans = [_span(layers[name] for name in held) for held in graph.hierarchy.nodes]
    layer_of = {name: spans[k].start for name, k in graph.hierarchy.index.items()} | dict(layers)
    ports = [
        ((edge.source, edge.source_port, "source"), (edge.target, edge.target_port, "target"))
        for edge in graph.edges
    ]
    users = Counter(port for ends in ports for port in ends if port[1] is not None)
    # The layers at which each line has an end. The edges of the busier port share its trunk.
    stops: dict[Hashable, list[int]] = defaultdict(list)
    for e, (edge, ends) in enumerate(zip(graph.edges, ports)):
        hub = max(ends, key=users.__getitem__)
        on_trunk = users[hub] > 1 and not (waypoints and edge.waypoints)
        stops[hub if on_trunk else e] += layer_of[edge.source], layer_of[edge.target]
    passed = sum(max(len(_span(line)) - 2, 0) for line in stops.values())
    return passed + sum(map(len, spans))


def _span(layers: Iterable[int]) -> range:
    distinct = set(layers)
    return range(min(distinct), max(distinct) + 1)
