"""A drawing in the making: all that takes room in it, in one spatial index.

The label placer, the free router and the judge of repairs all work on this. The index is filled
only around the places that they ask about, so a local change costs little in a large drawing. The
segments of a net that lie on one line are one entry, so a trunk is indexed once.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from ..geometry import Box, Point, SpatialIndex, hull, spanning
from .anchors import arrows_of
from .checks import Graph
from .drawing import LABEL_KINDS, EdgeRoute, route_of
from .graph import Cluster, Label, Node, Port
from .heads import head_box
from .ink import pieces
from .outline import box_of, extent_of
from .sharing import Sharing

NODE, FIXTURE, LABEL, LINE, ARROWHEAD, TITLE, BORDER = range(7)
"""The kinds of obstacle. A fixture is a port, or a label of a node or a cluster."""

Labels = Mapping[str, Box]
"""The boxes of an edge's labels, by kind as in `LABEL_KINDS`."""
Track = tuple[int, float]
"""A line: the axis along which it runs, and its other coordinate."""
Area = tuple[float, float, float, float]

# The index is filled this far around a query: further each time, so that there are few fillings.
_AHEAD, _FURTHER = 30, 1.2


class Obstacle:
    __slots__ = "axis", "box", "edge", "kind", "owner", "place"

    def __init__(
        self, kind: int, box: Box, owner: Hashable, edge: int = -1, axis: int = 0, place: int = -1
    ) -> None:
        self.kind, self.box, self.edge = kind, box, edge
        self.owner = owner
        """The id of the node or the cluster that it is a part of, if any."""
        self.axis = axis
        """The axis along which a line, an arrowhead or a border runs."""
        self.place = place
        """An index: of a line or an arrowhead in its path, or of a border's cluster."""


class CommonInk(Obstacle):
    """A piece of a line that several edges share. Its `edge` is one of them."""

    __slots__ = ()


class _Rail:
    """The `lines` of one net on one track. Its `box` has room for all that it has had."""

    __slots__ = "_ink", "axis", "box", "lines"

    def __init__(self, axis: int, box: Box) -> None:
        self.axis, self.box = axis, box
        self.lines: dict[Obstacle, None] = {}
        self._ink: list[Obstacle] | None = None

    def add(self, line: Obstacle) -> None:
        self.lines[line] = None
        self._ink = None

    def remove(self, line: Obstacle) -> None:
        del self.lines[line]
        self._ink = None

    def lines_within(self, low: float, high: float) -> list[Obstacle]:
        axis = self.axis
        return [line for line in self.lines if line.box[axis] <= high and low <= line.box[axis + 2]]

    def ink_within(self, low: float, high: float) -> list[Obstacle]:
        """Pieces that do not overlap: lines of one edge, and `CommonInk`."""
        if len(self.lines) < 2:
            return self.lines_within(low, high)
        if self._ink is None:
            self._ink = self._merged()
        axis = self.axis
        first = bisect_left(self._ink, low, key=lambda piece: piece.box[axis + 2])
        return self._ink[first : bisect_right(self._ink, high, key=lambda piece: piece.box[axis])]

    def _merged(self) -> list[Obstacle]:
        axis, at = self.axis, self.box[1 - self.axis]
        found: list[Obstacle] = []
        spans = ((line.box[axis], line.box[axis + 2], line.edge) for line in self.lines)
        for low, high, edges in pieces(spans):
            kind = CommonInk if len(edges) > 1 else Obstacle
            if kind is CommonInk and found:
                last = found[-1]
                if isinstance(last, CommonInk) and last.box[axis + 2] == low:
                    low = found.pop().box[axis]
            box = Box(at, low, at, high) if axis else Box(low, at, high, at)
            found.append(kind(LINE, box, None, edges[0], axis))
        return found


class Obstacles:
    """The `paths` of the edges, empty where there is none yet, and their labels.

    Changes since the last `commit` can be taken back with `undo`.
    """

    def __init__(self, graph: Graph, routes: Mapping[int, EdgeRoute]) -> None:
        self.graph = graph
        self.paths: list[Sequence[Point]] = [()] * len(graph.edges)
        for e, route in routes.items():
            self.paths[e] = route.points
        self.changed: dict[int, tuple[Sequence[Point], Labels, EdgeRoute | None]] = {}
        """What each edge had at the last `commit`, if it has changed since."""
        self._routes = dict(routes)
        self._labels: dict[int, Labels] = {}
        self._placed: dict[int, list[Obstacle]] = {}
        self._filled: list[Box] = []
        self._rails: dict[tuple[int, Track], _Rail] = {}
        self._whole_nets: set[int] = set()
        """Those whose edges are all in the index."""

    @cached_property
    def sharing(self) -> Sharing:
        return Sharing(self.graph.edges)

    @cached_property
    def widest(self) -> float:
        """The width of the widest stroke."""
        return max((edge.width for edge in self.graph.edges), default=1)

    @cached_property
    def has_labels(self) -> bool:
        """Whether any edge has a label in its middle."""
        return any(edge.label for edge in self.graph.edges)

    @cached_property
    def node_order(self) -> dict[Hashable, int]:
        return {name: k for k, name in enumerate(self.graph.nodes)}

    @cached_property
    def bounds(self) -> Box:
        """The box around the drawing. It grows with each `commit`."""
        return hull([area for area, _ in self._unindexed] or [Box(0, 0, 0, 0)])  # type: ignore[misc]

    def route(self, e: int) -> EdgeRoute:
        if e not in self._routes:
            self._routes[e] = route_of(self.graph.edges[e], self.paths[e], self.labels(e))
        return self._routes[e]

    def labels(self, e: int) -> Labels:
        if (route := self._routes.get(e)) is None:
            return self._labels.get(e, {})
        return {kind: box_of(label) for kind in LABEL_KINDS if (label := getattr(route, kind))}

    def put(self, e: int, path: Sequence[Point], labels: Labels | None = None) -> None:
        """Lay an edge on a path, or with an empty one take it out."""
        index = self._index
        if e not in self.changed:
            self.changed[e] = self.paths[e], self.labels(e), self._routes.get(e)
        self._routes.pop(e, None)
        parts = self._placed.get(e, [])
        # If only the labels change, the lines stay in the index.
        kept = [part for part in parts if part.kind != LABEL] if path is self.paths[e] else []
        for obstacle in parts[len(kept) :]:
            key = self._rail_key(obstacle)
            if key is None:
                index.remove(obstacle)
            elif len(self._rails[key].lines) > 1:
                self._rails[key].remove(obstacle)
            else:
                index.remove(self._rails.pop(key))
        self.paths[e], self._labels[e] = path, labels or {}
        self._index_edge(e, kept)

    def put_label(self, e: int, kind: str, box: Box | None) -> None:
        labels = {**self.labels(e), kind: box}
        self.put(e, self.paths[e], {kind: box for kind, box in labels.items() if box})

    def keep_clear(self, box: Box) -> None:
        """Add something that the graph does not know of."""
        self._add([Obstacle(FIXTURE, box, None)])

    def commit(self) -> None:
        if paths := [self.paths[e] for e in self.changed if self.paths[e]]:
            self.bounds = hull([self.bounds, *map(spanning, paths)])
        self.changed = {}

    def undo(self) -> None:
        for e, (path, labels, route) in self.changed.items():
            self.put(e, path, labels)
            if route:
                self._routes[e] = route
        self.changed = {}

    def parts(self, e: int) -> list[Obstacle]:
        """An edge's lines in their order, and then its arrowheads and its labels."""
        if e not in self._placed:
            self._index_edge(e, [])
        return self._placed[e]

    def lines(self, e: int) -> list[Obstacle]:
        return self.parts(e)[: max(len(self.paths[e]) - 1, 0)]

    def own_ink(self, e: int, path: Sequence[Point]) -> list[list[Point]]:
        """For each segment of a path, the ranges along it that no other edge of the net shares."""
        net, found = self.sharing.net_of.get(e), []
        if net is not None and net not in self._whole_nets:
            self._whole_nets.add(net)
            for other in self.sharing.nets[net]:
                self.parts(other)
        for axis, box in segments(path):
            low, high = box[axis], box[axis + 2]
            rail = None if net is None else self._rails.get((net, (axis, box[1 - axis])))
            common = [
                (piece.box[axis], piece.box[axis + 2])
                for piece in (rail.ink_within(low, high) if rail else ())
                if piece.edge != e or isinstance(piece, CommonInk)
            ]
            found.append([(a, b) for a, b in gaps(low, high, common) if a < b])
        return found

    def bulk(self, e: int) -> float:
        """How much further than a thin line an edge's stroke reaches to each side."""
        return max(self.graph.edges[e].width - 1, 0) / 2

    def touching(self, box: Box) -> list[Obstacle]:
        """What shares a point with a box, with a line for each edge of a trunk."""
        return self._query(box, _Rail.lines_within)

    def visible(self, box: Box) -> list[Obstacle]:
        """As `touching`, but a trunk comes once, as `CommonInk`, and its branches as pieces."""
        return self._query(box, _Rail.ink_within)

    def _query(
        self, box: Box, within: Callable[[_Rail, float, float], list[Obstacle]]
    ) -> list[Obstacle]:
        index = self._index
        if self._unindexed and not any(filled.holds(box) for filled in self._filled):
            self._fill(box.grown(_AHEAD * _FURTHER ** len(self._filled)))
        found: list[Obstacle] = []
        for item in index.touching(box):
            if isinstance(item, _Rail):
                found += within(item, box[item.axis], box[item.axis + 2])
            else:
                found.append(item)
        return found

    @cached_property
    def _index(self) -> SpatialIndex[Obstacle | _Rail]:
        return SpatialIndex((), self.bounds, max(len(self.graph.nodes), len(self.paths)))

    @cached_property
    def _unindexed(self) -> list[tuple[Area, Node | int | Obstacle]]:
        """Nodes, edges and the parts of clusters, each with its bounding box."""
        found: list[tuple[Area, Node | int | Obstacle]] = [
            (part.box, part) for k, own in enumerate(self.graph.clusters) for part in _frame(k, own)
        ]
        for node in self.graph.nodes.values():
            bare = node.x, node.y, node.x + node.width, node.y + node.height
            found.append((extent_of(node) if node.ports or node.outside_labels else bare, node))
        return found + [(route._extent, e) for e, route in self._routes.items()]

    def _fill(self, box: Box) -> None:
        self._filled.insert(0, box)
        left, top, right, bottom = box.grown(_AHEAD / 2)  # arrowheads stick out of their route
        rest = []
        for entry in self._unindexed:
            (x0, y0, x1, y1), item = entry
            if x0 > right or left > x1 or y0 > bottom or top > y1:
                rest.append(entry)
            elif isinstance(item, int):
                self.parts(item)
            elif isinstance(item, Node):
                self._add([Obstacle(NODE, box_of(item), item.id), *_fixtures(item)])
            else:
                self._add([item])
        self._unindexed = rest

    def _index_edge(self, e: int, indexed: list[Obstacle]) -> None:
        path, edge, parts = self.paths[e], self.graph.edges[e], []
        if edge.style != "invis" and not indexed:
            for k, (axis, box) in enumerate(segments(path)):
                parts.append(Obstacle(LINE, box, None, e, axis, k))
            for end, line, arrow in zip((0, 1), parts[:1] + parts[-1:], arrows_of(edge)):
                if arrow.length:
                    box = head_box(path, end, arrow)
                    parts.append(Obstacle(ARROWHEAD, box, None, e, line.axis, line.place))
        if edge.style != "invis" and (edge.label or edge.source_label or edge.target_label):
            parts += [Obstacle(LABEL, box, None, e) for box in self.labels(e).values()]
        self._placed[e] = indexed + parts
        self._add(parts)

    def _add(self, obstacles: Iterable[Obstacle]) -> None:
        index = self._index
        for obstacle in obstacles:
            key, box = self._rail_key(obstacle), obstacle.box
            if key is None:
                index.add(obstacle, box)
                continue
            rail = self._rails.get(key)
            if rail is None:
                rail = self._rails[key] = _Rail(obstacle.axis, box)
                index.add(rail, box)
            elif not rail.box.holds(box):
                rail.box = hull([rail.box, box])
                index.add(rail, rail.box)
            rail.add(obstacle)

    def _rail_key(self, obstacle: Obstacle) -> tuple[int, Track] | None:
        """The net and the track of a line, if it is in a net."""
        if obstacle.kind != LINE or obstacle.edge not in self.sharing.net_of:
            return None
        track = obstacle.axis, obstacle.box[1 - obstacle.axis]
        return self.sharing.net_of[obstacle.edge], track


def segments(path: Sequence[Point]) -> Iterator[tuple[int, Box]]:
    """The axis and the box of each segment."""
    for (x0, y0), (x1, y1) in pairwise(path):
        if x0 + y0 > x1 + y1:
            x0, y0, x1, y1 = x1, y1, x0, y0
        yield int(y1 - y0 > x1 - x0), Box(x0, y0, x1, y1)


def inner_lines(*paths: Sequence[Point]) -> list[Track]:
    """The lines of the paths' segments, except for the first and the last of each."""
    inner = (ends for path in paths for ends in pairwise(path[1:-1]))
    return [(1, round(x, 6)) if x == u else (0, round(y, 6)) for (x, y), (u, _) in inner]


def gaps(low: float, high: float, taken: Iterable[Point]) -> list[Point]:
    """What is left of a closed range without some open ones."""
    left = []
    for start, end in sorted(taken):
        if low <= min(start, high):
            left.append((low, min(start, high)))
        low = max(low, end)
    if low <= high:
        left.append((low, high))
    return left


def _fixtures(owner: Node | Cluster) -> list[Obstacle]:
    parts: list[Label | Port] = [*owner.outside_labels, *(p for p in owner.ports if p.side)]
    return [Obstacle(FIXTURE, box_of(part, owner), owner.id) for part in parts]


def _frame(k: int, cluster: Cluster) -> Iterator[Obstacle]:
    left, top, right, bottom = box_of(cluster)
    for x, y in ((left, top), (right, bottom)):
        yield Obstacle(BORDER, Box(x, top, x, bottom), cluster.id, -1, 1, k)
        yield Obstacle(BORDER, Box(left, y, right, y), cluster.id, -1, 0, k)
    yield from _fixtures(cluster)
    if cluster.title:
        yield Obstacle(TITLE, box_of(cluster.title, cluster), None)
