"""The *skeleton* of one part: a proper layered graph on numbered vertices.

It has a vertex for each node, a *point* wherever a line passes a layer, and a left and a right
*border* for each cluster in its layers. A *segment* joins two vertices of adjacent layers.
Edges that share a port share their points, as a trunk that each leaves in the layer before its
other end. So the order and the spacing are made for the ink that will be drawn.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..buses import Layers
from ..model.bordering import bordered_rows
from ..model.bus import SOURCE, TARGET
from ..model.checks import Graph
from ..model.graph import Edge
from ..model.hierarchy import ROOT
from .parts import Link, Part
from .room import Room

ABOVE, BELOW = 0, 1
"""The two sides of a vertex, as indices."""


class Contact(NamedTuple):
    """Where a segment meets a vertex: `offset` from its middle, or its place `along` a flank."""

    vertex: int
    offset: float = 0
    along: float = 0


class Segment(NamedTuple):
    upper: Contact
    lower: Contact
    weight: float
    """0 for the segments of ghosts."""
    visible: bool

    def end(self, way: int) -> Contact:
        return self.lower if way == BELOW else self.upper


class Course(NamedTuple):
    """An edge's two vertices by role, and the vertex next to each.

    Its points follow each other in `Skeleton.onward`, from the end that has the role `own`.
    """

    ends: tuple[int, int]
    beside: tuple[int, int]
    own: int


class Skeleton:
    """The nodes come first among the vertices, in their written order."""

    def __init__(
        self, graph: Graph, part: Part, layers: Layers, room: Room, trunks: bool = True
    ) -> None:
        """Without `trunks`, each edge has points of its own."""
        self.tree, self.names, self.room = graph.hierarchy, part.nodes, room
        self.number = {name: v for v, name in enumerate(part.nodes)}
        self.top = min(layers[name] for name in part.nodes)
        """The layer of the whole graph that is layer 0 here."""
        self.layer = [layers[name] - self.top for name in part.nodes]
        self.height = max(self.layer) + 1
        self.holder = [self.tree.holder(name) for name in part.nodes]
        self.width = [room.widths[name] for name in part.nodes]
        self.side = [0] * len(part.nodes)
        """-1 for a left border, 1 for a right one, and else 0. A border's holder is its cluster."""
        self.nets: dict[tuple[int, Hashable], list[Segment]] = defaultdict(list)
        """The segments below each layer, grouped by the trunk that they share."""
        self.flat: list[tuple[int, int, Edge]] = []
        """The edges within a layer."""
        self.labelled: list[tuple[int, int, float]] = []
        """The upper and the lower end of each other edge with a label, and its width."""
        self.courses: dict[int, Course] = {}
        self.onward: dict[int, int] = {}
        """For each point, the next vertex toward its hub. A lone edge has its source for that."""
        self.grids: list[list[Hashable]] = []
        """The leaves of each wrapped fan."""
        self.rows: list[list[int]] = []
        """The rows of wrapped fans, each of which stays together."""
        self.is_split = False
        """Whether wide layers were split. The rows then lie behind each other, for least width."""
        self.ghosts: set[int] = set()
        """Points that bear on the order but take no room."""
        self.spans: dict[int, range] = {}
        self.first_node: dict[int, int] = {}
        self.borders: dict[int, list[tuple[int, int]]] = {}
        """For each cluster, its left and its right border in each layer that needs them."""
        self._lanes = part.lanes
        self._filled: dict[int, set[int]] = defaultdict(set)
        """The layers in which each lane has a node."""
        if graph.clusters:
            self._add_borders(part.links)

        self._points: dict[Hashable, int] = {}
        self._known: dict[Hashable, int] = {}
        self._by_the_hub: dict[int, int] = {}
        """For each point, the last one on its way."""
        self._onward_segment: dict[int, tuple[list[Segment], int]] = {}
        self._boardings: list[tuple[float, int]] = []
        """The weight of each edge that joins a trunk, and the point at which it does."""
        ports = (port for link in part.links for port in _ports(graph.edges[link.edge]))
        self._users = Counter(port for port in ports if trunks and port[1] is not None)
        for link in part.links:
            self._add_edge(link, graph.edges[link.edge])
        self._weigh_trunks()

    def points(self, e: int) -> Iterator[int]:
        """Those of an edge, from its own end."""
        course = self.courses[e]
        v = course.beside[course.own]
        while v in self.onward:
            yield v
            v = self.onward[v]

    def add_point(self, layer: int, holder: int, width: float = 0, side: int = 0) -> int:
        self.layer.append(layer)
        self.holder.append(holder)
        self.width.append(width)
        self.side.append(side)
        return len(self.layer) - 1

    def add_segment(self, net: Hashable, segment: Segment) -> tuple[list[Segment], int]:
        """Returns where it is kept. Of two with the same ends, the heavier stays."""
        segments = self.nets[self.layer[segment.upper.vertex], net]
        at = self._known.setdefault((net, segment.upper, segment.lower), len(segments))
        if at == len(segments):
            segments.append(segment)
        elif segment.weight > segments[at].weight:
            segments[at] = segment
        return segments, at

    def add_ghosts(self, source: int, target: int) -> None:
        """Ghosts above and below a flat edge draw its ends together, and count its crossings."""
        holders = self._holders(self.names[source], self.names[target], from_source=True)
        for way in (-1, 1):
            layer = self.layer[source] + way
            if 0 <= layer < self.height:
                ghost = self.add_point(layer, self._first_at(layer, holders))
                self.ghosts.add(ghost)
                for end in (source, target):
                    upper, lower = (
                        (Contact(end), Contact(ghost))
                        if way > 0
                        else (Contact(ghost), Contact(end))
                    )
                    self.add_segment((ghost, end), Segment(upper, lower, 0, visible=False))

    @cached_property
    def sides(self) -> tuple[list[list[Segment]], list[list[Segment]]]:
        """The segments `ABOVE` and `BELOW` each vertex, once all are there, but for the ghosts'."""
        above: list[list[Segment]] = [[] for _ in self.layer]
        below: list[list[Segment]] = [[] for _ in self.layer]
        for segments in self.nets.values():
            for segment in segments:
                if segment.weight:
                    below[segment.upper.vertex].append(segment)
                    above[segment.lower.vertex].append(segment)
        return above, below

    def border_segments(self) -> Iterator[tuple[int, int]]:
        """Each border with the next one of its line. Layers lie between them if it is implied."""
        for borders in self.borders.values():
            for above, below in pairwise(borders):
                yield from zip(above, below)

    def has_trunks(self) -> bool:
        return any(len(segments) > 2 for segments in self.nets.values())

    def is_point(self, v: int) -> bool:
        return v >= len(self.names) and not self.side[v]

    def _add_borders(self, links: Sequence[Link]) -> None:
        tree, held = self.tree, defaultdict(list)
        for v, (holder, layer) in enumerate(zip(self.holder, self.layer)):
            held[holder].append(layer)
            for k in tree.around(holder):
                if k in self.first_node:
                    break
                self.first_node[k] = v
        for k in self._lanes:
            self._filled[k] = {self.layer[self.number[name]] for name in tree.nodes[k]}
            held[k] += 0, self.height - 1
        for k in sorted(self.first_node, key=tree.depth.__getitem__, reverse=True):
            held[tree.parent[k]] += min(held[k]), max(held[k])
        self.spans = {k: range(min(held[k]), max(held[k]) + 1) for k in self.first_node}
        layers = dict(zip(self.names, self.layer))
        edges = ((link.source, link.target) for link in links)
        for k, own in bordered_rows(tree, self.spans, layers, edges).items():
            self.borders[k] = [
                (self.add_point(layer, k, side=-1), self.add_point(layer, k, side=1))
                for layer in own
            ]

    def _add_edge(self, link: Link, edge: Edge) -> None:
        source, target = self.number[link.source], self.number[link.target]
        if self.layer[source] == self.layer[target]:
            self.courses[link.edge] = Course((source, target), (target, source), SOURCE)
            self.flat.append((source, target, edge))
            return
        if edge.label:
            first, last = sorted((source, target), key=self.layer.__getitem__)
            self.labelled.append((first, last, self.room.label_size(edge)[0]))
        ports = _ports(edge)
        hub = TARGET if self._users[ports[TARGET]] > self._users[ports[SOURCE]] else SOURCE
        net = ports[hub] if self._users[ports[hub]] > 1 else link.edge
        ends = (
            Contact(source, *self.room.end(link.source, edge.source_port)),
            Contact(target, *self.room.end(link.target, edge.target_port)),
        )
        own, far = ends[1 - hub], ends[hub]
        points, meeting = self._own_points(link, net, hub, own.vertex, far.vertex)
        # From the edge's own end to its hub, or to the trunk that leads there.
        stops = [own, *map(Contact, points), far if meeting is None else Contact(meeting)]
        weight, steps = edge.weight or 1, list(pairwise(stops))
        downward = self.layer[own.vertex] < self.layer[far.vertex]
        for a, b in steps if downward else reversed(steps):
            upper, lower = (a, b) if downward else (b, a)
            kept = self.add_segment(net, Segment(upper, lower, weight, edge.style != "invis"))
            if a is not own:
                self.onward[a.vertex], self._onward_segment[a.vertex] = b.vertex, kept
        by_hub = stops[-2].vertex
        if meeting is not None:
            by_hub = self._by_the_hub[meeting]
            self._boardings.append((weight, meeting))
        self._by_the_hub.update(dict.fromkeys(points, by_hub))
        beside = (by_hub, stops[1].vertex) if hub == SOURCE else (stops[1].vertex, by_hub)
        self.courses[link.edge] = Course((source, target), beside, 1 - hub)

    def _own_points(
        self, link: Link, net: Hashable, hub: int, start: int, end: int
    ) -> tuple[list[int], int | None]:
        """New points from `start` toward `end`, and the point of a trunk at which they stop."""
        first, last = self.layer[start], self.layer[end]
        if abs(last - first) == 1:
            return [], None
        from_source = hub == SOURCE
        if self._lanes and net == link.edge:
            # A lone line takes the lane in which it has fewer nodes to pass.
            from_source = self._in_the_way(end, start) <= self._in_the_way(start, end)
        holders = self._holders(link.source, link.target, from_source)
        keys, meeting = [], None
        step = 1 if first < last else -1
        for layer in range(first + step, last, step):
            key = net, self._first_at(layer, holders), layer
            if (meeting := self._points.get(key)) is not None:
                break
            keys.append(key)
        # Like the nodes, the points are numbered in the order in which they were written.
        for key in keys if hub == TARGET else reversed(keys):
            self._points[key] = self.add_point(key[2], key[1])
        return [self._points[key] for key in keys], meeting

    def _in_the_way(self, v: int, other: int) -> int:
        """In how many layers between two nodes the lane of the first has a node."""
        *_, lane = self.tree.around(self.holder[v])
        first, last = sorted((self.layer[v], self.layer[other]))
        return len(self._filled[lane].intersection(range(first + 1, last)))

    def _weigh_trunks(self) -> None:
        """A trunk weighs as much as the heaviest edge on it."""
        for weight, point in sorted(self._boardings, reverse=True):
            while point in self.onward:
                segments, at = self._onward_segment[point]
                if segments[at].weight >= weight:
                    break
                segments[at], point = segments[at]._replace(weight=weight), self.onward[point]

    def _first_at(self, layer: int, holders: Sequence[int]) -> int:
        return next((k for k in holders if layer in self.spans[k]), ROOT)

    def _holders(self, source: Hashable, target: Hashable, from_source: bool) -> Sequence[int]:
        """A line stays in the clusters of its ends for as long as it can, first in its hub's."""
        if not self.spans:
            return ()
        left, entered = self.tree.borders(source, target)
        common = self.tree.parent[left[-1]] if left else self.tree.holder(source)
        sides = [*left, *reversed(entered)] if from_source else [*reversed(entered), *left]
        return [*sides, *self.tree.around(common)]


def _ports(edge: Edge) -> tuple[tuple[Hashable, Hashable, int], tuple[Hashable, Hashable, int]]:
    return (edge.source, edge.source_port, SOURCE), (edge.target, edge.target_port, TARGET)
