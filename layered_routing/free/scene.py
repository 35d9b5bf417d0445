"""All that a route must mind: nodes, labels, clusters, and the other routes as they now lie."""

from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from ..geometry import NOISE, Box, Point, SpatialIndex, hull, path_length
from ..model.anchors import arrows_of
from ..model.checks import Graph
from ..model.drawing import EdgeRoute
from ..model.graph import Cluster, Label, Node
from ..model.heads import head_box
from ..model.options import Options
from ..model.outline import box_of
from ..model.style import NEAR
from .ends import Ends
from .search import BEND, Barrier

CROSSING = 250
NODE, TRIM, BORDER, LINE, ARROWHEAD = range(5)
"""The kinds of obstacle. Trim is what a line may pass closely: ports, labels and titles."""


class Obstacle:
    __slots__ = "axis", "box", "kind", "number", "owner", "place"

    def __init__(
        self,
        kind: int,
        box: Box,
        owner: Hashable = None,
        number: int = -1,
        axis: int = 0,
        place: int = -1,
    ) -> None:
        self.kind, self.box = kind, box
        self.owner = owner
        """The id of a node or a cluster, if it is or has this."""
        self.number = number
        """The index of the edge or of the cluster that it belongs to."""
        self.axis = axis
        """The axis along which a line, an arrowhead or a border runs."""
        self.place = place
        """The index in its path of the segment that a line is, or that an arrowhead lies on."""


class Standard(NamedTuple):
    """The distances that a search keeps, and the prices of not keeping them."""

    margin: float
    spacing: float
    squeeze: float | None = None
    """The distance from lines that will be spread afterwards, if it is less."""
    trespass: float = inf
    """For trim, arrowheads, and borders that need not be crossed."""
    collision: float = inf
    """For nodes, and for running on another line."""


class Scene:
    """The `paths` of the edges, empty where there is none yet. `given` routes are not movable."""

    def __init__(self, graph: Graph, options: Options, given: Mapping[int, EdgeRoute]) -> None:
        self.graph, self.options = graph, options
        self.paths: list[Sequence[Point]] = [()] * len(graph.edges)
        self.ends = Ends(graph, options, self.paths)
        self.movable = {e for e in range(len(graph.edges)) if e not in given}
        self.yielding: Container[int] = self.movable
        """The edges that a search may squeeze past, since they will slide aside."""
        self.greed = 1.0
        """That of the last search which found a way."""
        self.steps = 0
        """The beams that searches may still take, where they are free to give up."""
        self._placed: dict[int, list[Obstacle]] = {}
        self._gaps: dict[Hashable, float] = {}
        nodes = [Obstacle(NODE, box_of(node), name) for name, node in graph.nodes.items()]
        area = hull([*(node.box for node in nodes), *map(box_of, graph.clusters)])
        self.index = SpatialIndex(((node, node.box) for node in nodes), area)
        for obstacle in _trim_and_borders(graph):
            self.index.add(obstacle, obstacle.box)
        for e, route in given.items():
            self.put(e, route.points, route.labels)

    def allow(self, steps: int, for_each_edge: int) -> None:
        """Renew the budget."""
        self.steps = steps + for_each_edge * len(self.paths)

    def put(self, e: int, path: Sequence[Point], labels: Sequence[Label] = ()) -> None:
        """Lay an edge on a path, or with an empty one take it out."""
        for obstacle in self._placed.pop(e, ()):
            self.index.remove(obstacle)
        self.paths[e], edge = path, self.graph.edges[e]
        if edge.style == "invis":
            return
        placed = [
            Obstacle(LINE, box, None, e, axis, k) for k, (axis, box) in enumerate(segments(path))
        ]
        for k, line, arrow in zip((0, 1), placed[:1] + placed[-1:], arrows_of(edge)):
            if arrow.length:
                box = head_box(path, k, arrow)
                placed.append(Obstacle(ARROWHEAD, box, None, e, line.axis, line.place))
        placed += [Obstacle(TRIM, box_of(label), None, e) for label in labels]
        for obstacle in placed:
            self.index.add(obstacle, obstacle.box)
        self._placed[e] = placed

    def lines(self, e: int) -> list[Obstacle]:
        """The visible segments of an edge."""
        return self._placed.get(e, [])[: max(len(self.paths[e]) - 1, 0)]

    def labelled(self, e: int) -> bool:
        edge = self.graph.edges[e]
        return bool(edge.label or edge.source_label or edge.target_label)

    def barriers(
        self, e: int, window: Box, standard: Standard, backward: bool
    ) -> list[list[Barrier]]:
        """What lies in the window, as an edge meets it on each course, or its reverse does."""
        margin, spacing, squeeze, trespass, collision = standard
        east: list[Barrier] = []
        west: list[Barrier] = []
        south: list[Barrier] = []
        north: list[Barrier] = []
        movable = self.yielding if squeeze else ()
        nets, net = self.ends.net, self.ends.net.get(e)
        roomy = margin > 2 * NEAR
        arrow = max(end.arrow.width for end in self.ends[e]) / 2
        beside_arrow = max(arrow + (0.5 if roomy else -0.2), 1.5)
        for obstacle in self.index.touching(window.grown(max(margin, spacing, beside_arrow))):
            x0, y0, x1, y1 = obstacle.box
            kind = obstacle.kind
            if kind == LINE:
                pad = squeeze if squeeze and obstacle.number in movable else spacing
                ring = net is not None and nets.get(obstacle.number) == net
                toll = 2 * CROSSING if ring else CROSSING
                x, y = (toll, collision / 2) if obstacle.axis else (collision / 2, toll)
            elif kind == NODE:
                pad, x, y = margin, collision, collision
            elif kind == TRIM:
                # Where there is room, a label stays nearer its own line than any other.
                pad = min(margin, 7) if roomy and obstacle.number not in (e, -1) else margin / 4
                x = y = trespass
            elif kind == ARROWHEAD:
                if obstacle.number in movable:
                    continue
                pad, x, y = beside_arrow, trespass / 2, trespass / 2
            else:
                pad, x, y = max(margin * 0.75, min(margin, NEAR)), trespass, trespass
            back_x, back_y = x, y
            if kind == BORDER and (way := self._way_through(e, obstacle)):
                way = -way if backward else way
                if obstacle.axis:
                    x, back_x = (0, x) if way > 0 else (x, 0)
                else:
                    y, back_y = (0, y) if way > 0 else (y, 0)
            left, top, right, bottom = x0 - pad, y0 - pad, x1 + pad, y1 + pad
            east.append((left, top, bottom, right, x, x0, x1, None))
            west.append((-right, top, bottom, -left, back_x, -x1, -x0, None))
            south.append((top, left, right, bottom, y, y0, y1, None))
            north.append((-bottom, left, right, -top, back_y, -y1, -y0, None))
        return [east, west, south, north]

    def _way_through(self, e: int, border: Obstacle) -> int:
        """The sign of the one direction in which an edge may cross a border, or 0."""
        source, target = self.ends[e]
        outward = self.ends.is_in(source, border.number) - self.ends.is_in(target, border.number)
        cluster = self.graph.clusters[border.number]
        first = border.box.left == cluster.x if border.axis else border.box.top == cluster.y
        return -outward if first else outward

    def gap_around(self, owner: Node | Cluster, most: float) -> float:
        """The distance from a node and its ports to the nearest other thing that stands still."""
        if owner.id not in self._gaps:
            ports = [box_of(port, owner) for port in owner.ports if port.side]
            left, top, right, bottom = own = hull([box_of(owner), *ports])
            gaps = [most]
            for other in self.index.touching(own.grown(most)):
                if other.owner is not None and other.owner != owner.id:
                    x0, y0, x1, y1 = other.box
                    gaps.append(max(x0 - right, left - x1, y0 - bottom, top - y1))
            self._gaps[owner.id] = min(gap for gap in gaps if gap > 0)
        return self._gaps[owner.id]

    def crossings(self, e: int, path: Sequence[Point]) -> dict[Point, int]:
        """Where other edges would cross this path, and for each point one of them."""
        found = {}
        for axis, box in segments(path):
            for other in self.index.touching(box):
                if other.kind == LINE and other.axis != axis and other.number != e:
                    across, at = other.box[axis], box[1 - axis]
                    through = other.box[1 - axis] < at < other.box[3 - axis]
                    if through and box[axis] < across < box[axis + 2]:
                        found[(at, across) if axis else (across, at)] = other.number
        return found

    def price(self, e: int, path: Sequence[Point]) -> float:
        return path_length(path) + BEND * (len(path) - 2) + CROSSING * len(self.crossings(e, path))

    def too_close(self, e: int, near: float = NEAR) -> set[int]:
        """The edges that run too close to this one, or whose arrowheads lie on its own."""
        found = set()
        for own in self._placed.get(e, ()):
            reach = own.box.grown(near - NOISE if own.kind == LINE else -0.25)
            for other in self.index.touching(reach) if own.kind != TRIM else ():
                if other.kind == own.kind and (own.kind == ARROWHEAD or other.axis == own.axis):
                    found.add(other.number)
        return {f for f in found if f != e and not self.ends.meet(e, f)}


def segments(path: Sequence[Point]) -> Iterator[tuple[int, Box]]:
    """The axis and the box of each segment."""
    for (x0, y0), (x1, y1) in pairwise(path):
        if x0 + y0 > x1 + y1:
            x0, y0, x1, y1 = x1, y1, x0, y0
        yield int(y1 - y0 > x1 - x0), Box(x0, y0, x1, y1)


def _trim_and_borders(graph: Graph) -> Iterator[Obstacle]:
    for name, node in graph.nodes.items():
        yield from (Obstacle(TRIM, box_of(label, node), name) for label in node.outside_labels)
        yield from (Obstacle(TRIM, box_of(port, node), name) for port in node.ports if port.side)
    for k, cluster in enumerate(graph.clusters):
        left, top, right, bottom = box_of(cluster)
        for x, y in ((left, top), (right, bottom)):
            yield Obstacle(BORDER, Box(x, top, x, bottom), cluster.id, k, 1)
            yield Obstacle(BORDER, Box(left, y, right, y), cluster.id, k, 0)
        for port in cluster.ports:
            if port.side:
                yield Obstacle(TRIM, box_of(port, cluster), cluster.id)
        for label in cluster.outside_labels:
            yield Obstacle(TRIM, box_of(label, cluster))
        if cluster.title:
            yield Obstacle(TRIM, box_of(cluster.title, cluster))
