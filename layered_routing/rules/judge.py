"""All the rules at once: for a whole drawing, or around the edges and the nodes that changed."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from itertools import chain

from ..geometry import Frame, hull
from ..model.drawing import Drawing
from ..model.graph import Cluster
from ..model.hierarchy import Hierarchy
from ..model.nesting import Nesting
from ..model.obstacles import LABEL, LINE, Obstacle, Obstacles
from ..model.outline import box_of
from ..model.style import NEAR
from ..support.memory import collector_paused
from . import lines, solids
from .breaches import ASTRAY, PLAINLY, Breach, Finding
from .clusters import ClusterRules
from .nets import misleading_nets
from .owners import unowned_labels
from .parts import Parts


def findings(drawing: Drawing, *, cautious: bool = True) -> list[Finding]:
    """The faults and then the blemishes of a drawing's routes, each once for its edges and nodes.

    The routers are `cautious`: they also avoid what would mislead a reader who takes the flow from
    the drawing's direction, although the ports face sideways.
    """
    with collector_paused():
        parts = Parts(drawing.routes, drawing.nodes, drawing.clusters)
        tree = Nesting(drawing.clusters, drawing.nodes)
        return _judged(parts, drawing.clusters, tree, drawing.direction, cautious)


def verdict(
    drawing: Drawing, known: Sequence[Finding] | None = None, *, foreign: bool = False
) -> list[Finding]:
    """All that `verify` reports. The drawing's `findings` may be `known` already."""
    # The routers keep corners that far apart anyway, so only a drawing from elsewhere is checked.
    gaps = lines.gaps(Parts(drawing.routes, {}, ())) if known is None else ()
    if known is None or any(finding.problem == Breach.FALSE_PATH for finding in known):
        known = findings(drawing, cautious=False)
    found = [*known, *gaps, *misleading_nets(drawing, foreign=foreign)]
    if drawing.lanes or drawing.stages:
        from .bands import band_findings

        found += band_findings(drawing)
    return _distinct(found)


def findings_around(
    obstacles: Obstacles, direction: str, edges: Collection[int], nodes: Collection[Hashable] = ()
) -> list[Finding]:
    """Those of the `findings` that name one of these nodes, or an edge of these edges' nets.

    Only their neighbours are looked at.
    """
    graph, sharing = obstacles.graph, obstacles.sharing
    subjects = {f for e in edges for f in sharing.net(e)}
    near, names = set(subjects), dict.fromkeys(nodes)
    reach = NEAR + obstacles.widest
    for name in nodes:
        for other in obstacles.touching(box_of(graph.nodes[name]).grown(reach)):
            near.add(other.edge)
            names[other.owner] = None
    for part in _once(part for e in sorted(subjects) for part in obstacles.parts(e)):
        box, across = part.box.grown(reach), 1 - part.axis
        for other in obstacles.touching(box):
            through = other.box[across] < box[across] and box[across + 2] < other.box[across + 2]
            if not (through and part.kind == other.kind == LINE):  # a plain crossing is no flaw
                near.add(other.edge)
                names[other.owner] = None
        if obstacles.has_labels and part.kind in (LINE, LABEL):
            # A line can cast doubt on a label from as far as the label's own edge may be.
            wanted = LINE if part.kind == LABEL else LABEL
            around = obstacles.touching(part.box.grown(ASTRAY + PLAINLY))
            near.update(other.edge for other in around if other.kind == wanted)
    listed = sorted(near - {-1})
    routes = [obstacles.route(e) for e in listed]
    names |= dict.fromkeys(name for route in routes for name in (route.source, route.target))
    order = obstacles.node_order
    shown = {
        name: graph.nodes[name] for name in sorted(order.keys() & names, key=order.__getitem__)
    }
    found = _judged(
        Parts(routes, shown, graph.clusters), graph.clusters, graph.hierarchy, direction
    )
    found = [flaw._replace(edges=tuple(listed[k] for k in flaw.edges)) for flaw in found]
    return [flaw for flaw in found if flaw.names(subjects, nodes)]


def _once(parts: Iterable[Obstacle]) -> Iterator[Obstacle]:
    """With the lines that overlap joined, so that the way along a trunk is searched once."""
    alike = defaultdict(list)
    for part in parts:
        alike[part.kind, part.axis, part.box[1 - part.axis], part.box[3 - part.axis]].append(part)
    for (kind, axis, *_), group in alike.items():
        boxes = sorted(part.box for part in group)
        whole = boxes[0]
        for box in boxes[1:]:
            if box[axis] < whole[axis + 2]:
                whole = hull([whole, box])
            else:
                yield Obstacle(kind, whole, None, axis=axis)
                whole = box
        yield Obstacle(kind, whole, None, axis=axis)


def _judged(
    parts: Parts,
    clusters: Sequence[Cluster],
    tree: Hierarchy,
    direction: str,
    cautious: bool = True,
) -> list[Finding]:
    found = chain(
        lines.misshapen(parts),
        lines.crowded(parts),
        parts.ink.false_paths(0 if Frame(direction).transposed else 1, cautious=cautious),
        parts.ink.rings(),
        solids.overlapping(parts),
        solids.lines_at_nodes(parts),
        solids.lines_at_labels(parts),
        unowned_labels(parts),
        solids.crowded_heads(parts),
        ClusterRules(parts, clusters, tree).findings() if clusters else (),
    )
    return _distinct(found)


def _distinct(found: Iterable[Finding]) -> list[Finding]:
    distinct: dict[Hashable, Finding] = {}
    for finding in found:
        distinct.setdefault(finding[:3], finding)
    return sorted(distinct.values(), key=lambda finding: finding.blemish)
