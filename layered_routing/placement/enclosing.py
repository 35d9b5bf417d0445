"""The boxes of clusters, around nodes that are placed."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from ..geometry import NOISE, SpatialIndex, hull
from ..model.graph import Cluster, Node
from ..model.hierarchy import ROOT, Hierarchy
from ..model.outline import box_around, box_of, extent_of
from ..model.style import CLEARANCE, PADDING

# Where nodes lie too close for the usual padding, a tighter box beats one that takes in a stranger.
_PADDINGS = PADDING, (PADDING + CLEARANCE) / 2, CLEARANCE


def enclosed(
    nodes: Sequence[Node], clusters: Sequence[Cluster], tree: Hierarchy
) -> tuple[list[Cluster], tuple[Hashable, Hashable] | None]:
    """Vetted clusters with their boxes, and if a box meets what it does not hold, the two ids.

    A cluster whose box holds its members already keeps it.
    """
    if not clusters:
        return [], None
    attempts = []
    for padding in _PADDINGS:
        attempts.append(_enclosed(nodes, clusters, tree, padding))
        if attempts[-1][1] is None:
            return attempts[-1]
    return attempts[0][0], attempts[-1][1]


def _enclosed(
    nodes: Sequence[Node], clusters: Sequence[Cluster], tree: Hierarchy, padding: float
) -> tuple[list[Cluster], tuple[Hashable, Hashable] | None]:
    extents = {node.id: extent_of(node) for node in nodes}
    boxed, clash = list(clusters), None
    for k, names in tree.inside_out(extents).items():
        inner = [(boxed[child].id, box_of(boxed[child])) for child in tree.children[k]]
        parts = inner + [(name, extents[name]) for name in names]
        if inner and not clash:
            index = SpatialIndex(enumerate(box for _, box in parts))
            clashes = (
                (name, parts[other][0])
                for own, (name, box) in enumerate(inner)
                for other in index.touching(box.grown(-NOISE))
                if other != own
            )
            clash = next(clashes, None)
        if k == ROOT:
            break
        content = hull(box for _, box in parts)
        if not box_of(boxed[k]).grown(NOISE).holds(content):
            box = box_around(content, boxed[k], padding)
            boxed[k] = replace(boxed[k], x=box.left, y=box.top, width=box.width, height=box.height)
    return boxed, clash


def unboxed(cluster: Cluster) -> Cluster:
    """A cluster that `enclosed` will give a new box."""
    return replace(cluster, x=0, y=0, width=0, height=0)
