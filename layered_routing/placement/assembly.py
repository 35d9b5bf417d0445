"""From the arranged parts, each at its spot, to one graph with positions and its layering."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from ..geometry import Box, Frame, hull
from ..model.checks import Graph
from ..model.copying import edited
from ..model.graph import Cluster, Node
from ..model.hierarchy import ROOT
from ..model.layering import Dummy, Layering, Way
from ..model.outline import box_of, padded, padding_of, resized
from ..model.settings import Packing, Settings
from .arrangement import Arrangement
from .packing import Spot, part_spacing
from .page import Target
from .room import Room
from .shaping import Page

# About this share of the estimated length is left once the drawing is closed up.
_CLOSED_UP = 0.85
# Straight lines and labels seldom make a drawing more than so many times as wide as estimated.
_MOST_WIDENED = 2


def assemble(
    graph: Graph,
    page: Page,
    skipped: Mapping[int, int],
    alignment: Mapping[Hashable, int],
    settings: Settings,
) -> tuple[Graph, Layering]:
    """`skipped` has the empty layers before each of the graph's own, and `alignment` is a wish."""
    parts, spots = page.parts, page.spots
    room, frame = parts[0].skeleton.room, Frame(settings.direction)
    xs: dict[Hashable, float] = {}
    by_layer: dict[int, list[Hashable]] = defaultdict(list)
    sides: dict[int, tuple[float, float]] = {}
    empty_before: dict[int, float] = defaultdict(float)
    for index, (part, spot) in enumerate(zip(parts, spots)):
        skeleton = part.skeleton
        for name, x, layer in zip(skeleton.names, part.x, skeleton.layer):
            xs[name] = x + spot.x
            by_layer[layer + spot.layer].append(name)
        for k, ((left, right), *_) in skeleton.borders.items():
            sides[k] = part.x[left] + spot.x, part.x[right] + spot.x
        if skipped:
            empty = [skipped.get(skeleton.top + layer, 0) for layer in range(skeleton.height)]
            if index in page.shelved:
                empty = _empty_layers(graph, part)
            for at, count in enumerate(empty[1:], spot.layer + 1):
                empty_before[at] = max(empty_before[at], count)
    if isinstance(settings.packing, Packing) and settings.layer_spacing:
        # Where one part follows another, empty layers make up the margin between them.
        margin = (settings.packing.margin or 0) / settings.layer_spacing - 1
        ends = {spot.layer + part.skeleton.height for part, spot in zip(parts, spots)}
        for at in ends.intersection(spot.layer for spot in spots):
            empty_before[at] = max(empty_before[at], margin)

    filled = sorted(by_layer)
    layers = [sorted(by_layer[layer], key=xs.__getitem__) for layer in filled]
    passed = list(accumulate(1 + empty_before[layer] for layer in range(filled[-1] + 1)))
    extents = _extents(graph, layers, xs, room, alignment, settings)
    nodes = {
        name: _moved(node, room.extents[name], extents[name], frame)
        for name, node in graph.nodes.items()
    }
    layering = Layering(
        layers=layers,
        numbers=[passed[layer] for layer in filled],
        ways=_ways(graph, parts, spots, {layer: k for k, layer in enumerate(filled)}),
        estimated=True,
        node_spacing=settings.node_spacing,
        grids=[grid for part in parts for grid in part.skeleton.grids],
        trees={parent: own for part in parts for parent, own in part.trees().items()},
        parts=[part.skeleton.names for part in parts],
        part_spacing=part_spacing(settings),
        width=page.limit,
        page_width=_page_width(page, settings),
        in_columns=isinstance(settings.packing, Packing) and settings.packing.array,
    )
    edges = [replace(edge, waypoints=()) if edge.waypoints else edge for edge in graph.edges]
    clusters = _clusters(graph, extents, sides, room, frame)
    return replace(graph, nodes=nodes, edges=edges, clusters=clusters), layering


def _page_width(page: Page, settings: Settings) -> float | None:
    """None if the drawing will hardly become so wide."""
    target = Target.of(settings)
    width = max(target.width, _CLOSED_UP * page.length * target.width / target.length)
    return width if _MOST_WIDENED * page.width > width else None


def _empty_layers(graph: Graph, part: Arrangement) -> list[int]:
    """How many must come before each layer of a part, for its edges to have their `minlen`."""
    skeleton = part.skeleton
    empty = [0] * skeleton.height
    for e, course in skeleton.courses.items():
        first, last = sorted(skeleton.layer[v] for v in course.ends)
        if graph.edges[e].constraint and first < last:
            length = last - first + sum(empty[first + 1 : last + 1])
            empty[last] += max(graph.edges[e].minlen - length, 0)
    return empty


def _extents(
    graph: Graph,
    layers: Sequence[Sequence[Hashable]],
    xs: Mapping[Hashable, float],
    room: Room,
    alignment: Mapping[Hashable, int],
    settings: Settings,
) -> dict[Hashable, Box]:
    """Where each node's extent lies in the routing frame. The nodes of a layer share a middle."""
    frame = Frame(settings.direction)
    # The router gives each gap its true height. This one only has to keep the layers apart.
    borders = max((padding["top"] + padding["bottom"] for padding in room.paddings), default=0)
    gap = settings.layer_spacing + borders * max(graph.hierarchy.depth.values())
    found, y = {}, 0.0
    for names in layers:
        boxes = []
        for name in names:
            extent, middle = room.extents[name], frame.inward(box_of(graph.nodes[name]).center)[1]
            boxes.append(extent.moved(xs[name] - extent.center[0], -middle))
        band = hull(boxes)
        line = round(y - band.top)
        for name, box in zip(names, boxes):
            dy: float = line
            if (end := alignment.get(name, 0)) < 0:
                dy += band.top - box.top
            elif end > 0:
                dy += band.bottom - box.bottom
            found[name] = box.moved(0, dy)
        y = line + band.bottom + gap
    return found


def _moved(node: Node, old: Box, new: Box, frame: Frame) -> Node:
    dx, dy = frame.outward((new.left - old.left, new.top - old.top))
    return edited(node, x=node.x + dx, y=node.y + dy, layer=None)


def _ways(
    graph: Graph, parts: Sequence[Arrangement], spots: Sequence[Spot], index: Mapping[int, int]
) -> dict[int, Way]:
    """`index` numbers the layers that have nodes. In the others, no dummy node is needed."""
    ways = {}
    for part, spot in zip(parts, spots):
        skeleton = part.skeleton
        dummies: dict[int, Dummy | None] = {}
        for e, course in skeleton.courses.items():
            fresh, following = [], None
            for point in skeleton.points(e):
                if point in dummies:
                    following = dummies[point]
                    break
                fresh.append(point)
            for point in reversed(fresh):
                if (layer := skeleton.layer[point] + spot.layer) in index:
                    following = Dummy(index[layer], part.x[point] + spot.x, following)
                dummies[point] = following
            # A node only stood in for an end on a cluster, so such an edge needs another way.
            edge = graph.edges[e]
            if following and edge.source in graph.nodes and edge.target in graph.nodes:
                ways[e] = Way(following, course.own)
    return ways


def _clusters(
    graph: Graph,
    extents: Mapping[Hashable, Box],
    sides: Mapping[int, tuple[float, float]],
    room: Room,
    frame: Frame,
) -> list[Cluster]:
    """Each between its `sides`, and with the padding stated that it has been given room for."""
    tree, clusters = graph.hierarchy, list(graph.clusters)
    boxes: dict[int, Box] = {}
    for k, names in tree.inside_out(extents).items():
        if k == ROOT:
            break
        content = hull([*(extents[name] for name in names), *(boxes[c] for c in tree.children[k])])
        left, right = sides[k]
        boxes[k] = padded(content, room.paddings[k])._replace(left=left, right=right)
        box, cluster, padding = frame.box_outward(boxes[k]), clusters[k], padding_of(clusters[k])
        if not cluster.width:
            cluster = replace(cluster, width=box.width, height=box.height)
        stated = padding["left"], padding["top"], padding["right"], padding["bottom"]
        clusters[k] = replace(resized(cluster, box), direction=None, padding=stated)
    return clusters
