"""Lanes as the ordering sees them: outermost clusters that span all layers, in a forced order."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import pairwise

from ..geometry import Frame
from ..model.checks import Graph
from ..model.graph import Cluster
from ..model.hierarchy import Hierarchy
from ..model.layering import Layering
from ..model.outline import box_of
from ..support.values import MAX_COORDINATE

Lanes = Sequence[Sequence[Hashable]]


def as_clusters(graph: Graph, lanes: Lanes) -> Graph:
    """The graph with a cluster for each lane, after its own."""
    tree = graph.hierarchy
    members = [list(names) for names in lanes]
    lane_of = {name: k for k, names in enumerate(lanes) for name in names}
    for name, k in tree.index.items():
        members[lane_of[tree.nodes[k][0]]].append(name)
    # Of two clusters with the same nodes, the larger holds the other.
    added = [Cluster(object(), 0, 0, MAX_COORDINATE, MAX_COORDINATE, own) for own in members]
    clusters = [*graph.clusters, *added]
    return replace(graph, clusters=clusters, hierarchy=Hierarchy(clusters, graph.nodes))


def as_dividers(
    placed: Graph, layering: Layering, given: Graph, lanes: Lanes, frame: Frame
) -> tuple[Graph, Layering]:
    """The placed graph with only the `given` clusters. The router gets the lines between lanes."""
    count = len(given.clusters)
    boxes = [frame.box_inward(box_of(lane)) for lane in placed.clusters[count:]]
    dividers = [(left.right + right.left) / 2 for left, right in pairwise(boxes)]
    return (
        replace(placed, clusters=placed.clusters[:count], hierarchy=given.hierarchy),
        replace(layering, lanes=lanes, dividers=dividers),
    )
