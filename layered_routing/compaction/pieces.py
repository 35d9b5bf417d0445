"""A drawing as rigid pieces that can move along the flow, in the routing frame.

A piece is a node, an arrowhead, a label, a title, a line across the flow, or the top or bottom
border of a cluster. The lines along the flow stretch between them.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from ..geometry import NOISE, Box, Frame, Point, spanning
from ..model.checks import Graph
from ..model.copying import edited
from ..model.drawing import LABEL_KINDS, EdgeRoute, with_points
from ..model.graph import Cluster, Label
from ..model.heads import head_box
from ..model.outline import box_of, extent_of


class Kind(Enum):
    NODE = auto()
    ARROWHEAD = auto()
    TEXT = auto()
    LINE = auto()
    TOP = auto()
    BOTTOM = auto()


# To look a member up in its class is slow, and each pair of pieces asks for several.
NODE, ARROWHEAD, TEXT, LINE, TOP, BOTTOM = Kind


class Upright(NamedTuple):
    """A segment along the flow, from one piece down to another, and its arrowheads' length."""

    upper: int
    lower: int
    x: float
    top: float
    bottom: float
    arrows: float


class Pieces:
    """Pieces go by their number. Those that are `tied` must move alike."""

    def __init__(self, graph: Graph, routes: Sequence[EdgeRoute], frame: Frame) -> None:
        self._graph, self._routes, self._frame = graph, routes, frame
        self.boxes: list[Box] = []
        self.kinds: list[Kind] = []
        self.owners: list[Hashable] = []
        """For each piece, a node that it is, holds or leads to."""
        self.tied: list[tuple[int, int]] = []
        self._tied_pieces: dict[tuple[Box, int, Kind], int] = {}
        self.uprights: list[Upright] = []
        self.floating: dict[int, tuple[int, int]] = {}
        """The texts that lie along the flow, each with the two pieces that it stays between."""
        self.nodes = {
            name: self._add(NODE, name, frame.box_inward(extent_of(node)))
            for name, node in graph.nodes.items()
        }
        self.borders: list[tuple[int, int]] = []
        """The top and the bottom of each cluster."""
        self._titles: dict[int, int] = {}
        for k, cluster in enumerate(graph.clusters):
            self._add_cluster(k, cluster)

        self._paths = [frame.path_inward(route.points) for route in routes]
        self._levels: dict[tuple[int, float, float], int] = {}
        """The piece of each segment across the flow, by its edge, its y and its left end."""
        self._add_lines()
        self._carriers = [self._add_route(e, route) for e, route in enumerate(routes)]
        """For each route, the piece with which each of its points moves."""
        self._labels = {
            e: [
                (kind, self._add_label(e, kind, label))
                for kind in LABEL_KINDS
                if (label := getattr(route, kind))
            ]
            for e, route in enumerate(routes)
            if route.label or route.source_label or route.target_label
        }

    def moved(self, shifts: Sequence[float]) -> tuple[Graph, list[EdgeRoute]]:
        """The graph and the routes once each piece has moved by its shift."""
        frame = self._frame

        def shifted(item: Label, piece: int) -> Label:
            dx, dy = frame.outward((0, shifts[piece]))
            return edited(item, x=item.x + dx, y=item.y + dy)

        nodes = {}
        for name, node in self._graph.nodes.items():
            dx, dy = frame.outward((0, shifts[self.nodes[name]]))
            nodes[name] = edited(node, x=node.x + dx, y=node.y + dy)
        clusters = []
        for k, (cluster, (top, bottom)) in enumerate(zip(self._graph.clusters, self.borders)):
            box = self.boxes[top]._replace(bottom=self.boxes[bottom].bottom + shifts[bottom])
            box = frame.box_outward(box._replace(top=box.top + shifts[top]))
            title = cluster.title
            if title:
                title = shifted(title, self._titles[k])
                x, y = title.x + (cluster.x - box.left), title.y + (cluster.y - box.top)
                title = edited(title, x=x, y=y)
            x, y, width, height = box.left, box.top, box.width, box.height
            clusters.append(edited(cluster, x=x, y=y, width=width, height=height, title=title))
        routes = []
        for e, (route, path) in enumerate(zip(self._routes, self._paths)):
            points = [(x, y + shifts[piece]) for (x, y), piece in zip(path, self._carriers[e])]
            labels = {
                kind: shifted(getattr(route, kind), piece)
                for kind, piece in self._labels.get(e, ())
            }
            routes.append(with_points(route, frame.path_outward(points), **labels))
        return replace(self._graph, nodes=nodes, clusters=clusters), routes

    def ends(self, name: Hashable) -> tuple[int, int]:
        """The first and the last piece of a node or a cluster."""
        if name in self.nodes:
            return self.nodes[name], self.nodes[name]
        return self.borders[self._graph.hierarchy.index[name]]

    def _owner(self, e: int) -> Hashable:
        return self.owners[self.ends(self._routes[e].source)[0]]

    def _add(self, kind: Kind, owner: Hashable, box: Box, tied_to: int | None = None) -> int:
        if tied_to is not None:
            # The edges of a trunk end in one arrowhead. Heaped up, each would face all the others.
            known = self._tied_pieces.setdefault((box, tied_to, kind), len(self.boxes))
            if known < len(self.boxes):
                return known
            self.tied.append((tied_to, known))
        self.owners.append(owner)
        self.boxes.append(box)
        self.kinds.append(kind)
        return len(self.boxes) - 1

    def _add_cluster(self, k: int, cluster: Cluster) -> None:
        box = self._frame.box_inward(box_of(cluster))
        owner = self._graph.hierarchy.nodes[k][0]
        top = self._add(TOP, owner, box._replace(bottom=box.top))
        bottom = self._add(BOTTOM, owner, box._replace(top=box.bottom))
        self.borders.append((top, bottom))
        if not cluster.title:
            return
        title = self._frame.box_inward(box_of(cluster.title, cluster))
        before, after = title.top - box.top, box.bottom - title.bottom
        nearer = top if before <= after else bottom
        if not self._frame.transposed:
            self._titles[k] = self._add(TEXT, owner, title, nearer)
            return
        self._titles[k] = piece = self._add(TEXT, owner, title)
        self.floating[piece] = (top, bottom) if abs(before - after) < 2 else (nearer, nearer)

    def _add_lines(self) -> None:
        """Segments across the flow that overlap are one piece."""
        segments = sorted(
            (y, min(x, next_x), max(x, next_x), e)
            for e, path in enumerate(self._paths)
            if self._routes[e].style != "invis"
            for (x, y), (next_x, next_y) in pairwise(path)
            if y == next_y
        )
        line, piece = None, 0
        for y, left, right, e in segments:
            if not line or line.top != y or line.right < left:
                line = Box(left, y, right, y)
                piece = self._add(LINE, self._owner(e), line)
            elif line.right < right:
                line = self.boxes[piece] = Box(line.left, y, right, y)
            self._levels[e, y, left] = piece

    def _add_route(self, e: int, route: EdgeRoute) -> list[int]:
        path = self._paths[e]
        first, last = self._end(route.source, path[0]), self._end(route.target, path[-1])
        if route.style == "invis":
            # Nobody sees it, so it only has to keep its right angles.
            return [first if y == path[0][1] else last for _, y in path[:-1]] + [last]
        carriers = [first] + [last] * (len(path) - 1)
        for k, ((x, y), (next_x, next_y)) in enumerate(pairwise(path)):
            if y == next_y:
                carriers[k] = carriers[k + 1] = self._levels[e, y, min(x, next_x)]
        for role, name, end in ((0, route.source, first), (1, route.target, last)):
            carrier = carriers[0] if role == 0 else carriers[-1]
            if name in self.nodes and carrier != end:
                self.tied.append((end, carrier))
            if route.arrowheads[role].length:
                head = head_box(path, role, route.arrowheads[role])
                self._add(ARROWHEAD, self._owner(e), head, carrier)
        if route.source == route.target and route.source in self.nodes:
            self.tied += ((first, carrier) for carrier in carriers)
        for k, ((x, y), (_, next_y)) in enumerate(pairwise(path)):
            if y == next_y:
                continue
            arrows = route.arrowheads[0].length if k == 0 else 0
            arrows += route.arrowheads[1].length if k == len(path) - 2 else 0
            if y < next_y:
                self.uprights.append(Upright(carriers[k], carriers[k + 1], x, y, next_y, arrows))
            else:
                self.uprights.append(Upright(carriers[k + 1], carriers[k], x, next_y, y, arrows))
        return carriers

    def _end(self, name: Hashable, point: Point) -> int:
        if name in self.nodes:
            return self.nodes[name]
        return min(self.ends(name), key=lambda piece: abs(self.boxes[piece].top - point[1]))

    def _add_label(self, e: int, kind: str, label: Label) -> int:
        route, path, carriers = self._routes[e], self._paths[e], self._carriers[e]
        box = self._frame.box_inward(box_of(label))
        if route.style == "invis":
            return carriers[0]
        distances = [box.distance(spanning(segment)) for segment in pairwise(path)]
        # Beyond a corner, a label is as near to both segments, and goes with the rigid one.
        k = min(range(len(distances)), key=lambda k: (distances[k], carriers[k] != carriers[k + 1]))
        # An end label moves with its end, unless it has found room only beyond a corner.
        if (kind, k) in (("source_label", 0), ("target_label", len(path) - 2)):
            end = carriers[0 if kind == "source_label" else -1]
            return self._add(TEXT, self._owner(e), box, end)
        if carriers[k] == carriers[k + 1] or route.source == route.target:
            return self._add(TEXT, self._owner(e), box, carriers[k])
        piece = self._add(TEXT, self._owner(e), box)
        self.floating[piece] = carriers[k], carriers[k + 1]
        return piece


def merged(uprights: Sequence[Upright]) -> Iterator[tuple[int, int]]:
    """The first and the last piece of each unbroken line along the flow."""
    by_column = defaultdict(list)
    for upright in uprights:
        by_column[upright.x].append(upright)
    for column in by_column.values():
        column.sort(key=attrgetter("top"))
        first = last = column[0]
        for upright in column[1:]:
            if upright.top > last.bottom + NOISE:
                yield first.upper, last.lower
                first = last = upright
            elif upright.bottom > last.bottom:
                last = upright
        yield first.upper, last.lower
