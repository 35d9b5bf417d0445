"""The clusters that a caller asks for: by their members, or by an attribute of the nodes."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence, Set
from contextlib import suppress
from functools import cache
from itertools import pairwise
from typing import Any

from ..errors import LayeredRoutingError, located
from ..model.graph import Cluster
from ..support.limits import MAX_EDGES, check_depth, check_node_count
from ..support.values import items, shown

Clusters = Mapping[Hashable, Any] | str
"""The members of each cluster by its name, or the name of an attribute."""
HAS_CLUSTERS = "this graph has clusters of its own, so no others can be added"


def listed_clusters(clusters: object) -> list[Cluster]:
    """Clusters with no boxes yet, each titled by its name."""
    if not isinstance(clusters, Mapping):
        raise LayeredRoutingError(
            "clusters must be a dict from a cluster's name to its members, or the name of an "
            f"attribute, not {shown(clusters)}"
        )
    check_node_count(len(clusters))
    found = []
    for name, given in clusters.items():
        with located(f"cluster {shown(name)}"):
            members = items(given, "members", MAX_EDGES)
        # A set has no order of its own, and the same input must give the same drawing.
        ordered = sorted(members, key=repr) if isinstance(given, Set) else members
        found.append(Cluster(name, 0, 0, 0, 0, ordered, str(name)))
    _check_related(found)
    return found


def _check_related(clusters: Sequence[Cluster]) -> None:
    """Of two clusters with a common member, one must list the other. The stage would guess."""
    holders: dict[Hashable, dict[Hashable, None]] = defaultdict(dict)
    for cluster in clusters:
        for member in cluster.members:
            with suppress(TypeError):  # no id, which the stage will say
                holders[member][cluster.id] = None

    @cache
    def around(name: Hashable) -> set[Hashable]:
        found: set[Hashable] = set()
        rim, levels = {name}, 0
        while rim:
            levels += 1
            check_depth(levels)
            found |= rim
            rim = {outer for inner in rim for outer in holders.get(inner, ())} - found
        return found

    names = {cluster.id for cluster in clusters}
    for member, own in holders.items():
        chain = sorted(own, key=lambda name: len(around(name))) if len(own) > 1 else []
        for outer, inner in pairwise(chain):
            if outer not in around(inner):
                raise LayeredRoutingError(
                    f"{'cluster' if member in names else 'node'} {shown(member)} is in the "
                    f"clusters {shown(outer)} and {shown(inner)}, neither of which holds the "
                    "other; to nest them, list one among the other's members"
                )


def clusters_by(attribute: str, values: Mapping[Any, Any]) -> list[Cluster]:
    """A cluster for each of the nodes' `values`. A list is a path, from the outermost cluster."""
    members: dict[tuple[Hashable, ...], list[Hashable]] = {}
    for node, value in values.items():
        steps = value if isinstance(value, list | tuple) else [value]
        path = tuple(step if isinstance(step, Hashable) else str(step) for step in steps)
        # NaN is what pandas has for a missing value.
        path = tuple(step for step in path if step is not None and str(step) not in ("", "nan"))
        check_depth(len(path))
        for depth in range(1, len(path) + 1):
            members.setdefault(path[:depth], []).append(node)
        check_node_count(len(values) + len(members))
    if values and not members:
        raise LayeredRoutingError(f"no node has the attribute {shown(attribute)} to cluster by")
    ids = {path: path[0] if len(path) == 1 else "/".join(map(str, path)) for path in members}
    return [
        Cluster(ids[path], 0, 0, 0, 0, held, str(path[-1]), parent=ids.get(path[:-1]))
        for path, held in members.items()
    ]


def stand_ins(clusters: Sequence[Cluster], nodes: Mapping[Hashable, object]) -> set[Hashable]:
    """The nodes that stand for a cluster, so that their edges end on it: those of its name.

    Numbers do not count, since nodes and clusters may each be numbered from 0. Nor does a node
    that the cluster of its name lists.
    """
    return {
        cluster.id
        for cluster in clusters
        if isinstance(cluster.id, str) and cluster.id in nodes
        if cluster.members and cluster.id not in cluster.members
    }
