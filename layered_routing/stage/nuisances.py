"""Nuisances: lesser flaws that the repair loop removes where it can, and never warns of.

Except for a hook, each is the mild form of a fault, and borrows that fault's name and remedies.
"""

from collections.abc import Iterable, Iterator, Sequence

from ..model.anchors import arrows_of
from ..model.heads import hooked_ends
from ..model.labels import CLEARLY, letters
from ..model.obstacles import LABEL, LINE, Obstacles
from ..model.outline import box_of
from ..model.settings import Settings
from ..model.style import PITCH
from ..rules import Breach, Finding
from ..rules.breaches import ASTRAY, BLEMISHES, HOOK, PLAINLY, SLACK

# Labels are placed with `CLEARLY` to spare. One that has lost more than a unit of it is in doubt.
_PLAIN_ENOUGH = CLEARLY - 1


def is_nuisance(flaw: Finding) -> bool:
    return flaw.blemish and flaw.problem not in BLEMISHES


def ambiguous_labels(
    obstacles: Obstacles, edges: Iterable[int], settings: Settings
) -> Iterator[Finding]:
    """Labels of these edges whose letters lie about as near to another edge as to their own."""
    # Between a caller's nodes, more than the rules ask would cost detours.
    enough = _PLAIN_ENOUGH if settings.align else PLAINLY
    for e in edges:
        for kind, label in obstacles.labels(e).items():
            box = letters(label)
            own = min((box.distance(line.box) for line in obstacles.lines(e)), default=0)
            near = (other for other in obstacles.visible(box.grown(ASTRAY)) if other.kind == LINE)
            for line in near:
                is_stranger = kind == "label" and not obstacles.sharing.may_share(e, line.edge)
                if box.distance(line.box) < own + (enough if is_stranger else -SLACK):
                    yield Finding(Breach.LABEL_ASTRAY, (e,), (), box.center, blemish=True)
                    break


def with_labels_beside(obstacles: Obstacles, edges: Sequence[int]) -> list[int]:
    """The edges, and those whose labels lie close by them."""
    found = set(edges)
    if obstacles.has_labels:
        for line in (line for e in edges for line in obstacles.lines(e)):
            near = obstacles.visible(line.box.grown(PITCH))
            found.update(other.edge for other in near if other.kind == LABEL)
    return sorted(found)


def hooks(obstacles: Obstacles, edges: Iterable[int]) -> Iterator[Finding]:
    """The ends of these edges at which an arrowhead has no stem."""
    for e in edges:
        path = obstacles.paths[e]
        for role in hooked_ends(path, arrows_of(obstacles.graph.edges[e])):
            yield Finding(HOOK, (e,), (), path[-role], blemish=True)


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
