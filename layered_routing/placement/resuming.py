"""After an edit, the nodes at the caller's positions or where they were.

A node with coordinates lies there. Positions that had to be scaled or moved for the previous
drawing go the same way again. A node with no position stays where it was, or if it is new, takes a
free place near its neighbours. So does one whose place we chose, if another has grown into it.
"""

from bisect import bisect
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, islice
from math import dist
from statistics import fmean

from ..geometry import NOISE, Frame, Point, SpatialIndex, hull
from ..model.checks import Graph
from ..model.drawing import Drawing
from ..model.graph import Cluster, Edge, Node
from ..model.hierarchy import Hierarchy
from ..model.nesting import Nesting
from ..model.outline import box_of, centered, extent_of, polygon, stretched
from ..model.settings import Settings
from ..model.sketch import is_unit_scale
from ..model.style import PITCH
from ..model.writing import stored_ids
from .enclosing import enclosed, unboxed
from .spreading import parted

# Around a new node, and the step by which it looks for a place.
_GAP = 30
# The free places that a new node tries in order to leave the clusters apart.
_TRIES = 60
# A node that has grown by no more than this needs no further room.
_ROUNDING = 0.5


def resumed(
    graph: Graph, centers: Mapping[Hashable, Point], previous: Drawing, settings: Settings
) -> Graph | None:
    """A graph, some of whose nodes lie at their `centers`; None if it must start anew."""
    previous = matched(previous, graph)
    old = previous.nodes
    if settings.direction != previous.direction or old.keys().isdisjoint(graph.nodes):
        return None
    nodes = as_large(graph, previous).nodes
    drawn = _drawn_centers([*nodes.values()], centers, previous, settings.keep_nodes)
    if drawn is None:
        return None
    placed: dict[Hashable, Node] = {}
    for name, node in nodes.items():
        before = box_of(old[name]).center if name in old else None
        if before and dist(drawn.get(name, before), before) <= NOISE:
            placed[name] = _in_place_of(old[name], node)
        elif name in drawn:
            placed[name] = replace(centered(node, drawn[name]), layer=None)

    frame, pinned = Frame(settings.direction), centers if drawn == centers else ()
    for name in [*_in_the_way(placed, old)]:
        if name not in pinned:
            placed.pop(name, None)
    in_place = len(pinned) == len(nodes)
    clusters = _as_before(graph, placed, previous, in_place)
    if not _add_new(placed, nodes, graph.edges, clusters, frame):
        return None
    ordered = [placed[name] for name in nodes]
    clusters, clash = enclosed(ordered, clusters, graph.hierarchy)
    if clash and not pinned:
        ordered = parted(ordered, clusters, graph.hierarchy, (PITCH, PITCH))
        placed = dict(zip(nodes, ordered))
        clusters = enclosed(
            ordered, _as_before(graph, placed, previous, in_place), graph.hierarchy
        )[0]
    edges = graph.edges if in_place else [replace(edge, waypoints=()) for edge in graph.edges]
    return replace(graph, nodes=dict(zip(nodes, ordered)), edges=edges, clusters=clusters)


def held(graph: Graph, previous: Drawing) -> Graph | None:
    """With every node where it was; None if one is new or has grown, or if clusters would clash."""
    nodes = {}
    for name, node in graph.nodes.items():
        was = previous.nodes.get(name)
        if not was or _has_outgrown(placed := _in_place_of(was, node), was):
            return None
        nodes[name] = placed
    clusters = _as_before(graph, nodes, previous, in_place=False)
    clusters, clash = enclosed([*nodes.values()], clusters, graph.hierarchy)
    edges = [replace(edge, waypoints=()) for edge in graph.edges]
    return None if clash else replace(graph, nodes=nodes, edges=edges, clusters=clusters)


def _in_place_of(was: Node, node: Node) -> Node:
    dx, dy = (was.width - node.width) / 2, (was.height - node.height) / 2
    return replace(node, x=was.x + dx, y=was.y + dy, layer=None)


def _has_outgrown(node: Node, was: Node) -> bool:
    now, before = extent_of(node), extent_of(was)
    return max(now.width - before.width, now.height - before.height) > _ROUNDING


def _in_the_way(
    placed: Mapping[Hashable, Node], old: Mapping[Hashable, Node]
) -> Iterator[Hashable]:
    """The nodes that one which has grown now comes too near."""
    grown = [name for name in placed if name in old and _has_outgrown(placed[name], old[name])]
    if grown:
        index = SpatialIndex((name, extent_of(node)) for name, node in placed.items())
        for name in grown:
            yield from (n for n in index.touching(index.boxes[name].grown(PITCH)) if n != name)


def matched(previous: Drawing, graph: Graph) -> Drawing:
    """The previous nodes and clusters under the graph's ids, of which JSON may have made text."""
    ids = [*graph.nodes, *(cluster.id for cluster in graph.clusters)]
    known = set(ids)
    names: dict[Hashable, Hashable] = {
        text: name for name, text in zip(ids, stored_ids(ids)) if text not in known
    }
    if names.keys().isdisjoint([*previous.nodes, *(cluster.id for cluster in previous.clusters)]):
        return previous

    def named(name: Hashable) -> Hashable:
        return names.get(name, name)

    return replace(
        previous,
        nodes={named(n): replace(node, id=named(n)) for n, node in previous.nodes.items()},
        clusters=tuple(
            replace(c, id=named(c.id), parent=named(c.parent), members=[*map(named, c.members)])
            for c in previous.clusters
        ),
        layers=tuple(replace(own, nodes=(*map(named, own.nodes),)) for own in previous.layers),
        lanes=tuple(replace(own, members=(*map(named, own.members),)) for own in previous.lanes),
    )


def as_large(graph: Graph, previous: Drawing) -> Graph:
    """A node that grew for its edges does not shrink again."""
    nodes = {name: _as_large(node, previous.nodes.get(name)) for name, node in graph.nodes.items()}
    return replace(graph, nodes=nodes)


def _as_large(node: Node, was: Node | None) -> Node:
    if not (was and node.grows and (was.width > node.width or was.height > node.height)):
        return node
    large = stretched(node, max(node.width, was.width), max(node.height, was.height))
    alike = (
        was.shape == node.shape or polygon(was) == polygon(replace(large, x=was.x, y=was.y)) != []
    )
    return large if alike and was.label == node.label else node


def _drawn_centers(
    nodes: Sequence[Node], centers: Mapping[Hashable, Point], previous: Drawing, keep: bool
) -> Mapping[Hashable, Point] | None:
    """Where the caller's `centers` lie in the previous drawing; None if nothing tells."""
    if not centers:
        return centers
    given = dict(zip(previous.nodes, previous._given))
    drawn = {name: box_of(node).center for name, node in previous.nodes.items()}

    def agreeing(other: Mapping[Hashable, Point]) -> int:
        return sum(dist(at, other[name]) <= NOISE for name, at in centers.items() if name in other)

    unit = is_unit_scale([centered(node, centers[node.id]) for node in nodes if node.id in centers])
    as_given, as_drawn = agreeing(given), agreeing(drawn)
    if not unit and (keep or as_given <= as_drawn):
        return centers
    if not given:
        return centers if as_drawn else None
    if unit and not is_unit_scale([centered(previous.nodes[n], at) for n, at in given.items()]):
        return None
    follow = _mapping([(given[name], drawn[name]) for name in given])
    return {n: drawn[n] if given.get(n) == at else follow(at) for n, at in centers.items()}


def _mapping(pairs: Sequence[tuple[Point, Point]]) -> Callable[[Point], Point]:
    """A map that takes each first point to its second, axis by axis, and is linear between."""
    given, drawn = (list(zip(*points)) for points in zip(*pairs))

    def link(source: int, target: int) -> float:
        a, b = fmean(given[source]), fmean(drawn[target])
        return abs(sum((u - a) * (v - b) for u, v in zip(given[source], drawn[target])))

    turned = int(link(0, 1) + link(1, 0) > link(0, 0) + link(1, 1))
    knots: list[list[Point]] = [
        sorted(dict(zip(given[axis ^ turned], drawn[axis])).items()) for axis in (0, 1)
    ]
    slopes = [
        (row[-1][1] - row[0][1]) / span if (span := row[-1][0] - row[0][0]) > NOISE else 0
        for row in knots
    ]

    def along(axis: int, at: float) -> float:
        row = knots[axis]
        k = bisect(row, at, key=lambda knot: knot[0])
        start, value = row[max(k - 1, 0)]
        slope = slopes[axis] or abs(slopes[1 - axis]) or 1
        if 0 < k < len(row):
            slope = (row[k][1] - value) / (row[k][0] - start)
        return round(value + slope * (at - start), 2)

    return lambda point: (along(0, point[turned]), along(1, point[1 - turned]))


def _as_before(
    graph: Graph, placed: Mapping[Hashable, Node], previous: Drawing, in_place: bool
) -> list[Cluster]:
    """Each cluster with the box that it states, or that it had if nothing in it has changed."""
    old = {cluster.id: cluster for cluster in previous.clusters}
    before = Nesting(previous.clusters, previous.nodes)
    held = {cluster.id: names for cluster, names in zip(previous.clusters, before.nodes)}
    found = []
    for cluster, names in zip(graph.clusters, graph.hierarchy.nodes):
        was = old.get(cluster.id)
        if in_place and cluster.width:
            found.append(cluster)
        elif (
            was
            and was.label == cluster.label
            and set(names) == set(held[was.id])
            and all(n in placed and box_of(placed[n]) == box_of(previous.nodes[n]) for n in names)
        ):
            box = {name: getattr(was, name) for name in ("x", "y", "width", "height", "title")}
            # A port that we placed on the border lies where it did, too.
            before_at = {} if in_place else {port.id: port for port in was.ports if port.side}
            ports = [before_at.get(port.id, port) if port.side else port for port in cluster.ports]
            found.append(replace(cluster, ports=ports, **box))
        else:
            found.append(unboxed(cluster))
    return found


def _add_new(
    placed: dict[Hashable, Node],
    nodes: Mapping[Hashable, Node],
    edges: Sequence[Edge],
    clusters: Sequence[Cluster],
    frame: Frame,
) -> bool:
    """Put the other nodes after their predecessors or before their successors, if there is room."""
    if len(placed) == len(nodes):
        return True
    neighbours: dict[Hashable, list[tuple[Hashable, int]]] = defaultdict(list)
    for edge in edges:
        neighbours[edge.target].append((edge.source, 1))
        neighbours[edge.source].append((edge.target, -1))
    tree = Hierarchy(clusters, nodes)
    taken = SpatialIndex((name, extent_of(node)) for name, node in placed.items())

    def wish(node: Node) -> Point:
        """In the routing frame."""
        mates = next(
            (
                found
                for k in tree.around(tree.holder(node.id))
                if (found := {name for name in tree.nodes[k] if name in placed})
            ),
            placed.keys(),
        )
        near = [(name, sign) for name, sign in neighbours[node.id] if name in mates]
        breadth, depth = frame.size_inward(node)
        if not near:
            area = frame.box_inward(hull(taken.boxes[name] for name in mates))
            return area.right + _GAP + breadth / 2, area.top + depth / 2
        sign = max(sign for _, sign in near)
        boxes = [frame.box_inward(taken.boxes[name]) for name, way in near if way == sign]
        area = hull(boxes)
        reach = 2 * _GAP + depth / 2
        return area.center[0], area.bottom + reach if sign > 0 else area.top - reach

    def parts_clusters(node: Node) -> bool:
        present = {**placed, node.id: node}
        held = [
            replace(cluster, members=inside, parent=None)
            for cluster, names in zip(clusters, tree.nodes)
            if (inside := [name for name in names if name in present])
        ]
        return enclosed([*present.values()], held, Hierarchy(held, present))[1] is None

    for name in _outward(nodes, placed, neighbours):
        places = (centered(nodes[name], frame.outward(at)) for at in _around(wish(nodes[name])))
        free = (node for node in places if not taken.touching(extent_of(node).grown(_GAP - 1)))
        node = next((n for n in islice(free, _TRIES) if not clusters or parts_clusters(n)), None)
        if node is None:
            return False
        placed[name] = replace(node, layer=None)
        taken.add(name, extent_of(node))
    return True


def _outward(
    nodes: Mapping[Hashable, Node],
    placed: Mapping[Hashable, Node],
    neighbours: Mapping[Hashable, list[tuple[Hashable, int]]],
) -> Iterator[Hashable]:
    """The nodes that are not placed, breadth first from those that are."""
    seen, queue, rest = set(placed), deque(placed), iter(nodes)
    while len(seen) < len(nodes):
        fresh = [name for name, _ in neighbours[queue.popleft()]] if queue else [next(rest)]
        for name in fresh:
            if name in nodes and name not in seen:
                seen.add(name)
                queue.append(name)
                yield name


def _around(center: Point) -> Iterator[Point]:
    """Points ever further out. A step along the flow counts as four across it."""
    for ring in count():
        for along in range(ring // 4 + 1):
            across = ring - 4 * along
            for dx, dy in dict.fromkeys((i * across, j * along) for j in (1, -1) for i in (1, -1)):
                yield center[0] + dx * _GAP, center[1] + dy * _GAP
