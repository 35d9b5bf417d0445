"""The obstacles as a search meets them, and what a path among them costs."""

from collections.abc import Container, Hashable, Sequence
from math import inf
from typing import NamedTuple

from ..geometry import NOISE, Box, Point, hull, path_length
from ..model.anchors import arrows_of
from ..model.costs import BEND, CROSSING
from ..model.graph import Cluster, Node
from ..model.obstacles import (
    ARROWHEAD,
    BORDER,
    FIXTURE,
    LABEL,
    LINE,
    NODE,
    Obstacle,
    Obstacles,
    segments,
)
from ..model.outline import box_of
from ..model.settings import Settings
from ..model.style import NEAR
from .ends import Ends
from .search import Barrier


class Cost(NamedTuple):
    """What a path adds to the drawing. Crossings on common ink are there without it."""

    length: float
    ink: float
    """The length that no other edge shares."""
    bends: int
    crossed: tuple[int, ...]
    """For each crossing, the other edge."""
    at_heads: int
    """The crossings within an arrowhead."""

    @property
    def price(self) -> float:
        return self.length + BEND * self.bends + CROSSING * (len(self.crossed) + self.at_heads / 2)


class Standard(NamedTuple):
    """The distances that a search keeps, and the prices of not keeping them."""

    margin: float
    spacing: float
    squeeze: float | None = None
    """The distance from lines that will be nudged afterwards, if it is less."""
    trespass: float = inf
    """For ports, text, arrowheads, and borders that need not be crossed."""
    collision: float = inf
    """For nodes, and for running on another line."""
    stems: bool = False
    """Whether an end with an arrowhead runs straight for a whole `STEM`."""


class Scene:
    """The state that the searches of one drawing share."""

    def __init__(self, obstacles: Obstacles, settings: Settings) -> None:
        self.obstacles, self.settings = obstacles, settings
        self.graph, self.paths, self.sharing = obstacles.graph, obstacles.paths, obstacles.sharing
        self.ends = Ends(self.graph, settings, self.paths)
        self.yielding: Container[int] = ()
        """The edges that a search may squeeze past, since they will be nudged aside."""
        self.weight = 1.0
        """The weight of the heuristic with which the last search found a path."""
        self.steps = inf
        """The steps that searches may still take."""
        self.lightest = min((edge.weight for edge in self.graph.edges), default=1)
        self._gaps: dict[Hashable, float] = {}

    def barriers(
        self, e: int, window: Box, standard: Standard, backward: bool
    ) -> list[list[Barrier]]:
        """What lies in the window, as an edge meets it on each course, or its reverse does."""
        margin, spacing, squeeze, trespass, collision, _ = standard
        east: list[Barrier] = []
        west: list[Barrier] = []
        south: list[Barrier] = []
        north: list[Barrier] = []
        yielding = self.yielding if squeeze else ()
        obstacles, net_of = self.obstacles, self.sharing.net_of
        net, bulk, wide = net_of.get(e), obstacles.bulk(e), obstacles.widest > 1
        roomy = margin > 2 * NEAR
        arrow = max(end.arrow.width for end in self.ends[e]) / 2
        beside_arrow = max(arrow + (0.5 if roomy else -0.2), 1.5)
        reach = max(margin, spacing, beside_arrow) + obstacles.widest - 1
        for obstacle in obstacles.touching(window.grown(reach)):
            x0, y0, x1, y1 = obstacle.box
            kind, other = obstacle.kind, obstacle.edge
            if kind == LINE:
                if squeeze and other in yielding:
                    pad = squeeze - bulk
                else:
                    pad = spacing + obstacles.bulk(other) if wide else spacing
                ring = other == e or (net is not None and net_of.get(other) == net)
                toll = 2 * CROSSING if ring else CROSSING
                x, y = (toll, collision / 2) if obstacle.axis else (collision / 2, toll)
            elif kind == NODE:
                pad, x, y = margin, collision, collision
            elif (kind == ARROWHEAD and other == e) or (other in yielding and other != e):
                continue  # its arrowheads and its labels move with it
            elif kind == ARROWHEAD:
                pad, x, y = beside_arrow, trespass / 2, trespass / 2
            elif kind == BORDER:
                pad, x, y = max(margin * 0.75, min(margin, NEAR)), trespass, trespass
            else:
                # No line squeezes between a label and the line that it belongs to.
                pad = min(margin, 7) if kind == LABEL and other != e else margin / 4
                x = y = trespass
            pad += bulk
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
        starts_inside = self.ends.is_in(source, border.place)
        if starts_inside == self.ends.is_in(target, border.place):
            return 0
        outward = 1 if starts_inside else -1
        cluster = self.graph.clusters[border.place]
        first = border.box.left == cluster.x if border.axis else border.box.top == cluster.y
        return -outward if first else outward

    def is_solid(self, point: Point) -> bool:
        return any(other.kind <= FIXTURE for other in self.obstacles.touching(Box(*point, *point)))

    def gap_around(self, owner: Node | Cluster, most: float) -> float:
        """The distance from a node and its ports to the nearest other thing that stands still."""
        if owner.id not in self._gaps:
            ports = [box_of(port, owner) for port in owner.ports if port.side]
            left, top, right, bottom = extent = hull([box_of(owner), *ports])
            gaps = [most]
            for other in self.obstacles.touching(extent.grown(most)):
                if other.owner is not None and other.owner != owner.id:
                    x0, y0, x1, y1 = other.box
                    gaps.append(max(x0 - right, left - x1, y0 - bottom, top - y1))
            self._gaps[owner.id] = min(gap for gap in gaps if gap > 0)
        return self._gaps[owner.id]

    def cost(self, e: int, path: Sequence[Point]) -> Cost:
        """The cost of an edge on a path, wherever it now lies."""
        obstacles, crossed, ink = self.obstacles, {}, 0.0
        for (axis, box), ranges in zip(segments(path), obstacles.own_ink(e, path)):
            ink += sum(high - low for low, high in ranges)
            if not ranges:
                continue
            for other in obstacles.touching(box):
                if other.kind == LINE and other.axis != axis and other.edge != e:
                    across, at = other.box[axis], box[1 - axis]
                    through = other.box[1 - axis] < at < other.box[3 - axis]
                    if through and any(low < across < high for low, high in ranges):
                        crossed[(at, across) if axis else (across, at)] = other.edge
        at_heads = sum(
            any(
                abs(tip[0] - x) + abs(tip[1] - y) < arrow.length
                for f, way in ((e, path), (other, self.paths[other]))
                for tip, arrow in zip((way[0], way[-1]), arrows_of(self.graph.edges[f]))
            )
            for (x, y), other in crossed.items()
        )
        return Cost(path_length(path), ink, len(path) - 2, (*crossed.values(),), at_heads)

    def beside(self, e: int, near: float) -> set[int]:
        """The edges that run less than `near` beside this one, or whose arrowheads meet its own."""
        found, near = set(), near - NOISE + self.obstacles.widest - 1
        for part in self.obstacles.parts(e):
            reach = part.box.grown(near if part.kind == LINE else -0.25)
            for other in self.obstacles.touching(reach):
                parallel = part.kind == LINE and other.axis == part.axis
                if other.kind == part.kind and (parallel or part.kind == ARROWHEAD):
                    found.add(other.edge)
        return found - {e}
