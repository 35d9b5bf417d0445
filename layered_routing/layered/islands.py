"""Drawings made of islands: groups of components that each have layers of their own.

ELK, for one, lays components out separately and packs them, so that no gap runs across the whole.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from itertools import pairwise

from ..geometry import Box, Frame, bands, hull
from ..model.drawing import Drawing, bounds
from ..model.graph import Cluster, Edge, Node
from ..model.outline import extent_of

# The gap that ELK leaves between two layers of one component, at the least.
_USUAL_GAP = 19.5

Router = Callable[[list[Node], list[Edge], list[Cluster]], Drawing]


def looks_packed(nodes: list[Node], edges: list[Edge], frame: Frame) -> bool:
    """Whether layers taken across the whole drawing would run together, or nearly."""
    boxes = [frame.box_inward(extent_of(node)) for node in nodes]
    layers = bands(boxes)
    layer = {nodes[k].id: index for index, members in enumerate(layers) for k in members}
    areas = [hull(boxes[k] for k in members) for members in layers]
    narrow = any(b.top - a.bottom < _USUAL_GAP for a, b in pairwise(areas))
    return narrow or any(e.source != e.target and layer[e.source] == layer[e.target] for e in edges)


def route_islands(
    nodes: list[Node], edges: list[Edge], clusters: list[Cluster], route: Router
) -> Drawing:
    """Route each island alone. Islands that turn out to meet are joined and routed again."""
    groups = _Groups()
    for edge in edges:
        groups.join(edge.source, edge.target)
    for cluster in clusters:
        for member in cluster.members:
            groups.join(member, cluster.members[0])
    areas = [(node.id, extent_of(node)) for node in nodes]
    while groups.join_meeting(areas):
        pass

    while True:
        islands: dict[Hashable, tuple[list[Node], list[Edge], list[Cluster]]] = {}
        for node in nodes:
            islands.setdefault(groups.find(node.id), ([], [], []))[0].append(node)
        for edge in edges:
            islands[groups.find(edge.source)][1].append(edge)
        for cluster in clusters:
            islands[groups.find(cluster.members[0])][2].append(cluster)
        parts = {name: route(*island) for name, island in islands.items()}
        if not groups.join_meeting(
            [(name, bounds(part).grown(0.25)) for name, part in parts.items()]
        ):
            break

    drawings = list(parts.values())
    routes = {name: iter(part.routes) for name, part in parts.items()}
    fitted = {name: iter(part.clusters) for name, part in parts.items()}
    return replace(
        drawings[0],
        nodes={node.id: parts[groups.find(node.id)].nodes[node.id] for node in nodes},
        routes=tuple(next(routes[groups.find(edge.source)]) for edge in edges),
        clusters=tuple(next(fitted[groups.find(c.members[0])]) for c in clusters),
        layers=tuple(layer for part in drawings for layer in part.layers),
        tracks=sum(part.tracks for part in drawings),
        lower_bound=sum(part.lower_bound for part in drawings),
        doglegs=sum(part.doglegs for part in drawings),
    )


class _Groups:
    """Disjoint sets of node ids."""

    def __init__(self) -> None:
        self._parent: dict[Hashable, Hashable] = {}

    def find(self, name: Hashable) -> Hashable:
        path = []
        while name in self._parent:
            path.append(name)
            name = self._parent[name]
        self._parent.update(dict.fromkeys(path, name))
        return name

    def join(self, a: Hashable, b: Hashable) -> None:
        if (a := self.find(a)) != (b := self.find(b)):
            self._parent[a] = b

    def join_meeting(self, areas: Sequence[tuple[Hashable, Box]]) -> bool:
        """Join the groups whose areas' hulls meet, and say whether there were any."""
        hulls: dict[Hashable, Box] = {}
        for name, box in areas:
            group = self.find(name)
            hulls[group] = hull([box, hulls.get(group, box)])
        joined = False
        passing: list[Hashable] = []
        for group in sorted(hulls, key=hulls.__getitem__):
            passing = [other for other in passing if hulls[other].right > hulls[group].left]
            for other in passing:
                if hulls[other].meets(hulls[group]):
                    self.join(group, other)
                    joined = True
            passing.append(group)
        return joined
