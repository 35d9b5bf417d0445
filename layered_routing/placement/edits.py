"""After an edit: whether the old layers may stay, and an order in which only the new is free."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf
from statistics import fmean, median

from ..geometry import Box, Frame, Point, hull
from ..model.checks import Graph
from ..model.layering import Layering
from ..model.wishes import Earlier, Wishes
from .ordering import sort_by
from .precedence import Precedence
from .ranking import variables
from .skeleton import ABOVE, BELOW, Skeleton
from .sweeps import Ordering

# Added to a node's x, this gives a key that nothing else comes before.
_NEXT_TO = 0.001


def layers_may_stay(graph: Graph, wishes: Wishes, old: Mapping[Hashable, int]) -> bool:
    """Whether the `old` layers agree with all that is wished."""
    variable, _ = variables(graph, wishes)
    layer: dict[int, int] = {}
    for name, number in old.items():
        if layer.setdefault(variable[name], number) != number:
            return False

    def layers_of(names: Sequence[Hashable]) -> set[int]:
        return {layer[variable[name]] for name in names if variable[name] in layer}

    for sign, alone, shared in (
        (1, wishes.first, wishes.leading),
        (-1, wishes.last, wishes.trailing),
    ):
        if wishes.layers:
            # A host that ranks the nodes itself decides who else may lie there.
            alone, shared = (), [*alone, *shared]
        apart = {variable[name] for name in alone}
        end = min((sign * number for v, number in layer.items() if v not in apart), default=inf)
        if any(sign * number >= end for number in layers_of(alone)):
            return False
        if any(sign * number > end for number in layers_of(shared)):
            return False
    stages = [found for names in wishes.stages if (found := layers_of(names))]
    return all(max(one) < min(following) for one, following in pairwise(stages))


def with_anchors(layering: Layering, earlier: Earlier, frame: Frame) -> Layering:
    """With the old centres, unless a forced order has overruled the old one."""
    centers = {name: box.center for name, box in earlier.boxes.items()}
    for names in layering.layers:
        xs = [frame.inward(centers[name])[0] for name in names if name in centers]
        if xs != sorted(xs):
            return layering
    in_order = centers.keys() == earlier.layers.keys()
    return replace(layering, anchors=centers if earlier.anchored else {}, in_order=in_order)


def order_as_before(
    skeleton: Skeleton, precedence: Precedence, earlier: Earlier, frame: Frame, spacing: float
) -> Ordering:
    """The old nodes and lines in their old order, and each new one by its neighbours."""
    ordering = Ordering(skeleton, precedence)
    boxes = {
        v: frame.box_inward(earlier.boxes[name])
        for v, name in enumerate(skeleton.names)
        if name in earlier.boxes
    }
    old = {v: box.center[0] for v, box in boxes.items()}
    old.update(_old_points(skeleton, earlier.lines, boxes, frame))
    keys = _with_new_vertices(ordering, old, boxes, spacing)
    sort_by(ordering, keys, _cluster_keys(skeleton, keys, boxes))
    # What is forced comes before what was. Each cluster follows its borders in the layer above.
    for index, layer in enumerate(ordering.layers):
        borders = (v for v in layer if skeleton.side[v])
        above = {v: ordering.place[u] for v in borders for u, _, _ in ordering.near[ABOVE][v]}
        ordering.set_layer(index, ordering.sorted(layer, above))
    ordering.fixed.update(old)
    ordering.sift()
    return ordering


def _old_points(
    skeleton: Skeleton, lines: Mapping[int, Sequence[Point]], boxes: Mapping[int, Box], frame: Frame
) -> dict[int, float]:
    """The x at which the old lines passed the layers of the old nodes."""
    by_layer = defaultdict(list)
    for v, box in boxes.items():
        by_layer[skeleton.layer[v]].append(box)
    bands = {layer: hull(own) for layer, own in by_layer.items()}
    found: dict[int, float] = {}
    for e, course in skeleton.courses.items():
        if e not in lines or not all(v in boxes for v in course.ends):
            continue
        segments = pairwise(map(frame.inward, lines[e]))
        uprights = [(x, *sorted((y, next_y))) for (x, y), (_, next_y) in segments if y != next_y]
        for point in skeleton.points(e):
            if point in found:
                break  # the rest is a trunk that we know
            if uprights and (band := bands.get(skeleton.layer[point])):
                overlaps = ((min(end, band.bottom) - max(y, band.top), x) for x, y, end in uprights)
                overlap, x = max(overlaps)
                if overlap > 0:  # or else the edge has grown to pass this layer
                    found[point] = x
    return found


def _with_new_vertices(
    ordering: Ordering, old: Mapping[int, float], boxes: Mapping[int, Box], spacing: float
) -> list[float]:
    """A key for each vertex, outward from the `old` ones. What they do not reach comes last."""
    skeleton, keys = ordering.skeleton, dict(old)
    around = [[u for u, _, _ in up + down] for up, down in zip(*ordering.near)]
    gaps = _gaps(skeleton, boxes)
    waiting = deque(old)
    while waiting:
        for v in around[waiting.popleft()]:
            if v in keys:
                continue
            waiting.append(v)
            keys[v] = fmean(keys[u] for u in around[v] if u in keys)
            if v < len(skeleton.names) and (siblings := {*_siblings(ordering, v)} & boxes.keys()):
                room = skeleton.width[v] + 2 * spacing
                keys[v] = _beside(sorted(siblings, key=keys.__getitem__), keys, gaps, room)
    end = max(keys.values(), default=0) + 1
    return [keys.get(v, end + v) for v in range(len(around))]


def _siblings(ordering: Ordering, v: int) -> Iterator[int]:
    """The children of a node's parents in its cluster. Without parents, its fellow parents."""
    way = ABOVE if ordering.near[ABOVE][v] else BELOW
    holder = ordering.skeleton.holder
    for parent, _, _ in ordering.near[way][v]:
        yield from (u for u, _, _ in ordering.near[1 - way][parent] if holder[u] == holder[v])


def _gaps(skeleton: Skeleton, boxes: Mapping[int, Box]) -> dict[tuple[int, int], float]:
    """The room between the old nodes of each layer, to the left (-1) and right (1) of each."""
    found = {}
    for a, b in pairwise(sorted(boxes, key=lambda v: (skeleton.layer[v], boxes[v].left))):
        if skeleton.layer[a] == skeleton.layer[b]:
            found[a, 1] = found[b, -1] = boxes[b].left - boxes[a].right
    return found


def _beside(
    siblings: Sequence[int],
    keys: Mapping[int, float],
    gaps: Mapping[tuple[int, int], float],
    room: float,
) -> float:
    """A key next to one of the `siblings`: in a hole among them, or else where there is `room`."""
    first, last = siblings[0], siblings[-1]
    places = [*((v, 1) for v in siblings), (first, -1)]
    v, way = next((place for place in places if gaps.get(place, inf) >= room), (last, 1))
    return keys[v] + way * _NEXT_TO


def _cluster_keys(
    skeleton: Skeleton, keys: Sequence[float], boxes: Mapping[int, Box]
) -> dict[int, float]:
    """A cluster stands among its old nodes, if it has any."""
    found = {}
    for k in skeleton.spans:
        members = [skeleton.number[name] for name in skeleton.tree.nodes[k]]
        found[k] = median(keys[v] for v in [v for v in members if v in boxes] or members)
    return found
