"""All the rules at once: for the routers, which mend what is found, and for users."""

from collections.abc import Hashable, Mapping
from itertools import chain
from typing import Any

from ..channel.routing import Routing
from ..channel.verify import Fault
from ..channel.verify import verify as verify_routing
from ..errors import LayeredRoutingError
from ..files import stored_kind
from ..geometry import Frame
from ..model.document import drawing_from
from ..model.drawing import Drawing, EdgeRoute
from ..support.memory import collector_paused
from ..support.values import shown
from . import lines, solids
from .clusters import Clusters
from .problems import Finding
from .scene import Scene


def findings(drawing: Drawing) -> list[Finding]:
    """A drawing's faults and then its blemishes, each once for the same edges and nodes."""
    with collector_paused(len(drawing.routes)):
        scene = Scene(drawing)
        distinct: dict[Hashable, Finding] = {}
        for finding in chain(
            lines.misshapen(scene),
            lines.crowded(scene),
            scene.nets.false_paths(0 if Frame(drawing.direction).transposed else 1),
            scene.nets.rings(),
            solids.overlapping(scene),
            solids.lines_at_nodes(scene),
            solids.lines_at_labels(scene),
            solids.stray_labels(scene),
            solids.crowded_heads(scene),
            Clusters(scene).findings() if drawing.clusters else (),
        ):
            distinct.setdefault(finding[:3], finding)
    return sorted(distinct.values(), key=lambda finding: finding.blemish)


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
        return faults_of(drawing_from(routing))
    return verify_routing(routing)


def faults_of(drawing: Drawing) -> list[Fault]:
    return [as_fault(finding, drawing) for finding in findings(drawing)]


def as_fault(finding: Finding, drawing: Drawing) -> Fault:
    """With the edges named, so that it prints as a message."""
    edges = tuple(_name(drawing.routes[e]) for e in finding.edges)
    return Fault(finding.problem, edges, finding.blemish, finding.nodes, finding.at)


def _name(route: EdgeRoute) -> Hashable:
    return (route.source, route.target, route.key)[: 2 if route.key is None else 3]
