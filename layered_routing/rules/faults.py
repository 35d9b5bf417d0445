"""The findings as users get them: `verify`."""

from collections.abc import Hashable, Mapping
from typing import Any

from ..channel.routing import Routing
from ..channel.verify import Fault
from ..channel.verify import verify as verify_routing
from ..errors import LayeredRoutingError
from ..files.stored import stored_kind
from ..model.document import drawing_from
from ..model.drawing import Drawing, EdgeRoute
from ..support.values import shown
from .breaches import Finding
from .judge import verdict


def verify(routing: Routing | Drawing | Mapping[str, Any]) -> list[Fault]:
    """What is wrong with a routing or a drawing, or with JSON data like that of their `to_dict`.

    Only the coordinates count, so the data may come from any program. A drawing is valid if each
    fault is a mere `blemish`, and legible if there is none. Its edges are named as in networkx:
    (source, target), with the key if there is one. Invisible edges are not judged.

    >>> nodes = [{"id": name, "x": 0, "y": y, "width": 60, "height": 30}
    ...          for name, y in [("a", 0), ("b", 60), ("c", 120)]]
    >>> edges = [{"source": "a", "target": "c", "points": [[30, 30], [30, 120]]}]
    >>> print(*verify({"nodes": nodes, "edges": edges}))
    edge through a node at (30, 75): ('a', 'c'); 'b'
    """
    if isinstance(routing, Drawing):
        return faults_of(routing)
    if not isinstance(routing, Routing | Mapping):
        raise LayeredRoutingError(
            f"expected a routing, a drawing, or the JSON data of either, not {shown(routing)}"
        )
    if isinstance(routing, Mapping) and ("nodes" in routing or stored_kind(routing) == "drawing"):
        return faults_of(drawing_from(routing), foreign=not stored_kind(routing))
    return verify_routing(routing)


def faults_of(drawing: Drawing, *, foreign: bool = False) -> list[Fault]:
    return [as_fault(finding, drawing) for finding in verdict(drawing, foreign=foreign)]


def as_fault(finding: Finding, drawing: Drawing) -> Fault:
    """With the edges named, so that it prints as a message."""
    edges = tuple(_name(drawing.routes[e]) for e in finding.edges)
    return Fault(finding.problem, edges, finding.blemish, finding.nodes, finding.at)


def _name(route: EdgeRoute) -> Hashable:
    return (route.source, route.target, route.key)[: 2 if route.key is None else 3]
