"""The ends of edges: where on its node or cluster each may lie, and which share a port."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..geometry import Box, Point
from ..model.anchors import Anchor, Arrow, anchors_of, arrows_of, inner_level
from ..model.bus import SOURCE, TARGET
from ..model.checks import Graph
from ..model.costs import BEND
from ..model.graph import Cluster, Node
from ..model.obstacles import gaps
from ..model.outline import bare_length, box_of, is_diamond, is_rectangle, polygon
from ..model.settings import Settings
from ..model.style import CLEARANCE, LOOP_REACH
from .search import AXIS, COURSES, EAST, NORTH, REVERSE, SIGN, SOUTH, WEST, Gate

_OUT_OF = {"right": EAST, "left": WEST, "bottom": SOUTH, "top": NORTH}
_SIDE_AHEAD = {course: side for side, course in _OUT_OF.items()}
# A free end keeps this far from the corners of a box.
_CORNER_INSET = 5
# The middle share of a side on which ends cannot meet those of the next, by the kind of outline.
_POINTED, _ROUND = 0.42, 0.56
# Prices: for each end that a side already has, for crowding it, and for missing a diamond's tip.
_COMPANY, _CROWDED, _OVERFULL, _OFF_TIP = 4, 55, 1500, 2.4 * BEND

OwnedPort = tuple[Hashable, Hashable]


class End(NamedTuple):
    edge: int
    role: int
    """`SOURCE` or `TARGET`."""
    owner: Node | Cluster
    box: Box
    port: OwnedPort | None
    anchor: Anchor | None
    inside: bool
    """Whether the edge meets a cluster from within."""
    arrow: Arrow
    loop: bool

    @property
    def tipped(self) -> bool:
        return not self.anchor and isinstance(self.owner, Node) and is_diamond(self.owner)

    def side(self, course: int) -> str:
        """The side of its owner that it leaves on this course."""
        return _SIDE_AHEAD[REVERSE[course] if self.inside else course]

    def span(self, course: int) -> tuple[float, float]:
        """Where the end may lie on the side that it leaves on this course."""
        if self.anchor:
            return self.anchor.along - self.anchor.play, self.anchor.along + self.anchor.play
        return free_span(self.owner, course)

    def fixed_ports(self, course: int) -> Iterator[tuple[float, float]]:
        """The parts of that side which fixed ports take."""
        across, facing = 1 - AXIS[course], self.side(course)
        for port in self.owner.ports:
            if port.side == facing:
                box = box_of(port, self.owner)
                yield box[across], box[across + 2]


def free_span(owner: Node | Cluster, course: int) -> tuple[float, float]:
    """The part of a side that free ends may take."""
    low, size = (owner.x, owner.width) if AXIS[course] else (owner.y, owner.height)
    bare = bare_length(owner, size) if isinstance(owner, Node) else 0
    low, size = low + bare, size - 2 * bare
    inset = min(_CORNER_INSET, size / 8)
    if isinstance(owner, Node) and not is_rectangle(owner):
        pointed = is_diamond(owner) or len(polygon(owner)) == 3
        inset = size * (1 - (_POINTED if pointed else _ROUND)) / 2
    return low + inset, low + size - inset


class Ends:
    """The two ends of each edge, by its index. `paths` tells where the edges now lie."""

    def __init__(self, graph: Graph, settings: Settings, paths: Sequence[Sequence[Point]]) -> None:
        self._graph, self._settings, self._paths = graph, settings, paths
        self._known: dict[int, tuple[End, End]] = {}
        self._anchors: dict[Hashable, dict[Hashable, Anchor]] = {}
        self.at_owner: dict[Hashable, list[tuple[int, int]]] = defaultdict(list)
        self.at_port: dict[OwnedPort, list[tuple[int, int]]] = {}
        for e, edge in enumerate(graph.edges):
            self.at_owner[edge.source].append((e, SOURCE))
            self.at_owner[edge.target].append((e, TARGET))
            if edge.source_port is not None:
                self.at_port.setdefault((edge.source, edge.source_port), []).append((e, SOURCE))
            if edge.target_port is not None:
                self.at_port.setdefault((edge.target, edge.target_port), []).append((e, TARGET))

    def __getitem__(self, e: int) -> tuple[End, End]:
        if e not in self._known:
            self._known[e] = self._end(e, SOURCE), self._end(e, TARGET)
        return self._known[e]

    def opposite(self, end: End) -> End:
        source, target = self[end.edge]
        return target if end.role == SOURCE else source

    def ports(self, e: int) -> tuple[OwnedPort, OwnedPort]:
        edge = self._graph.edges[e]
        return (edge.source, edge.source_port), (edge.target, edge.target_port)

    def is_in(self, end: End, cluster: int) -> bool:
        """Whether an end lies in a cluster. A node that was dragged out of its own does not."""
        box = box_of(self._graph.clusters[cluster])
        if isinstance(end.owner, Node):
            x, y = end.box.center
            return box.left < x < box.right and box.top < y < box.bottom
        tree = self._graph.hierarchy
        index = tree.index[end.owner.id]
        return end.inside if cluster == index else cluster in tree.around(index)

    def outward(self, e: int, role: int) -> Sequence[Point]:
        """The path of an edge, starting from one of its ends."""
        return self._paths[e][::-1] if role == TARGET else self._paths[e]

    def company(self, end: End) -> Iterator[tuple[End, int, float]]:
        """The visible ends on the same owner, one a port, each with its course and its place."""
        ports = set()
        for e, role in self.at_owner[end.owner.id]:
            path = self._paths[e]
            if len(path) > 1 and self._graph.edges[e].style != "invis":
                other = self[e][role]
                if other.inside == end.inside and other.port not in ports:
                    if other.port:
                        ports.add(other.port)
                    point, onward = (path[-1], path[-2]) if role == TARGET else path[:2]
                    course = course_of(point, onward)
                    yield other, course, point[1 - AXIS[course]]

    def gates(self, end: End, margin: float, stub: float, only: int | None = None) -> list[Gate]:
        """The gates of an end on its owner; of a free one on all sides, or `only` one course."""
        stub = max(stub, LOOP_REACH * margin / 8 if end.loop else 0)

        def gate(course: int, level: float | None, span: Point, price: float) -> Gate:
            sign, (low, high) = SIGN[course], span
            side = sign * getattr(end.box, end.side(course))
            level = side if level is None else sign * level
            rim = max(level, side)
            turn = max(level + stub, rim + margin)
            return Gate(course, low, high, (low + high) / 2, level, rim, turn, price)

        if end.anchor:
            outward = _OUT_OF[end.anchor.side]
            course = REVERSE[outward] if end.inside else outward
            found = gate(course, end.anchor.level, end.span(course), 0)
            return [found._replace(pivot=end.anchor.along, fixed=True)]
        counts, loads = [0] * 4, [self._breadth(end)] * 4
        for other, course, _ in self.company(end):
            counts[course] += 1
            loads[course] += self._breadth(other)
        gates, spans, tipped = [], (end.span(EAST), end.span(SOUTH)), end.tipped
        for course in COURSES if only is None else (only,):
            low, high = span = spans[AXIS[course]]
            room = high - low
            price: float = _COMPANY * counts[course]
            if end.loop:
                price += course / 4  # among equal sides, loops prefer the right one
            if counts[course] and loads[course] > room + CLEARANCE:
                price += _OVERFULL
            elif (excess := counts[course] - room // (0.8 * self._settings.track_spacing)) > 0:
                price += _CROWDED * excess
            if tipped:
                tip = (low + high) / 2
                gates.append(gate(course, None, (tip, tip), price))
                price += _OFF_TIP
            gates.append(gate(course, None, span, price))
        if end.owner.ports or isinstance(end.owner, Cluster) or end.owner.id in self._graph.divided:
            clear = min(margin, CLEARANCE)
            return [
                part for gate in gates for part in _without(gate, self._taken(end, gate), clear)
            ]
        return gates

    def _breadth(self, end: End) -> float:
        return max(end.arrow.width, CLEARANCE + self._graph.edges[end.edge].width - 1)

    def _taken(self, end: End, gate: Gate) -> Iterator[tuple[float, float]]:
        """The parts of a side with a fixed port, a divider, or an edge from across a border."""
        yield from end.fixed_ports(gate.course)
        along = int(self._settings.direction in ("down", "up"))
        if end.owner.id in self._graph.divided and AXIS[gate.course] != along:
            middle = end.box.center[along]
            yield middle - CLEARANCE, middle + CLEARANCE
        if isinstance(end.owner, Cluster):
            beyond = self.company(end._replace(inside=not end.inside))
            yield from ((at, at) for _, course, at in beyond if course == REVERSE[gate.course])

    def _end(self, e: int, role: int) -> End:
        graph, edge = self._graph, self._graph.edges[e]
        name, port = self.ports(e)[role]
        owner, inside = graph.end(name), False
        if isinstance(owner, Cluster):
            region = graph.hierarchy.regions(edge.source, edge.target)[role]
            inside = region == graph.hierarchy.index[name]
        anchor = None
        if port is not None:
            if name not in self._anchors:
                self._anchors[name] = anchors_of(owner, self.at_port)
            anchor = self._anchors[name].get(port)
        if anchor and inside and isinstance(owner, Cluster):
            anchor = anchor._replace(level=inner_level(owner, port))
        key = None if port is None else (name, port)
        arrow, loop = arrows_of(edge)[role], edge.source == edge.target
        return End(e, role, owner, box_of(owner), key, anchor, inside, arrow, loop)


def _without(gate: Gate, taken: Iterable[Point], clear: float) -> list[Gate]:
    left = gaps(gate.low, gate.high, ((start - clear, stop + clear) for start, stop in taken))
    return [gate._replace(low=low, high=high) for low, high in left]


def course_of(start: Point, end: Point) -> int:
    dx, dy = end[0] - start[0], end[1] - start[1]
    if abs(dx) > abs(dy):
        return WEST if dx < 0 else EAST
    return NORTH if dy < 0 else SOUTH
