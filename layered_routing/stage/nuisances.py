"""Nuisances: lesser flaws that the repair loop removes where it can, and never warns of.

Each is the mild form of a fault, and borrows that fault's name and remedies.
"""

from collections.abc import Iterable, Iterator

from ..model.obstacles import LINE, Obstacles
from ..model.outline import box_of
from ..rules import Breach, Finding
from ..rules.breaches import ASTRAY, BLEMISHES, SLACK


def is_nuisance(flaw: Finding) -> bool:
    return flaw.blemish and flaw.problem not in BLEMISHES


def ambiguous_labels(obstacles: Obstacles, edges: Iterable[int]) -> Iterator[Finding]:
    """Labels of these edges that lie nearer to another edge than to their own."""
    for e in edges:
        for box in obstacles.labels(e).values():
            near = [other for other in obstacles.visible(box.grown(ASTRAY)) if other.kind == LINE]
            own = min((box.distance(line.box) for line in obstacles.lines(e)), default=0)
            if any(box.distance(line.box) < own - SLACK for line in near):
                yield Finding(Breach.LABEL_ASTRAY, (e,), (), box.center, blemish=True)
                break


def crossed_captions(obstacles: Obstacles, edges: Iterable[int]) -> Iterator[Finding]:
    """Those of the edges that run through a label outside a node at which they have a free end."""
    graph = obstacles.graph
    for e in edges:
        edge = graph.edges[e]
        for name, port in (edge.source, edge.source_port), (edge.target, edge.target_port):
            node = graph.nodes.get(name)
            if not (node and node.outside_labels) or edge.style == "invis":
                continue
            if any(fixed.id == port and fixed.side for fixed in node.ports):
                continue
            for label in node.outside_labels:
                box = box_of(label, node).grown(-SLACK)
                if box.meets_path(obstacles.paths[e]):
                    yield Finding(Breach.THROUGH_NODE, (e,), (name,), box.center, blemish=True)
