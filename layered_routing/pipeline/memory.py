"""What placement should remember of the drawing before an edit."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import inf

from ..geometry import Box, Frame
from ..model.checks import Graph
from ..model.drawing import Drawing, is_folded
from ..model.hierarchy import ROOT
from ..model.nesting import Nesting
from ..model.outline import box_of
from ..model.settings import Settings
from ..model.terminal import Terminal
from ..model.wishes import Earlier, Wishes
from ..stage.matching import paired_routes


def remembered(previous: Drawing, graph: Graph, wishes: Wishes, settings: Settings) -> Earlier:
    """The `previous` drawing has the graph's ids."""
    frame = Frame(settings.direction)
    boxes = {name: box_of(node) for name, node in previous.nodes.items() if name in graph.nodes}
    layers = {
        name: k for k, layer in enumerate(previous.layers) for name in layer.nodes if name in boxes
    }
    folded = is_folded(previous)
    nested = any(cluster.direction for cluster in previous.clusters)
    if nested or len(layers) < len(boxes) or (folded and not settings.folds):
        layers, folded = layers_of(boxes, frame), False
    old_lanes = _old_lanes(previous, wishes.lanes)
    in_order = all(a < b for a, b in pairwise(k for k in old_lanes if k is not None))
    fits_lanes = not wishes.lanes or (bool(previous.lanes) and in_order)
    for name in {*_rehomed(previous, graph), *_in_other_lanes(previous, wishes.lanes, old_lanes)}:
        boxes.pop(name, None)
    lines = {e: route.points for e, route in paired_routes(graph, previous).items()}
    return Earlier(layers, boxes, lines, anchored=fits_lanes and not folded)


def borders_in(previous: Drawing) -> dict[Hashable, Box]:
    """The box of each cluster by its id, and that of each fixed port by the id and its terminal."""
    found: dict[Hashable, Box] = {cluster.id: box_of(cluster) for cluster in previous.clusters}
    for cluster in previous.clusters:
        for port in (port for port in cluster.ports if port.side and port.x is not None):
            found[cluster.id, Terminal(port.id)] = box_of(port, cluster)
    return found


def layers_of(boxes: Mapping[Hashable, Box], frame: Frame) -> dict[Hashable, int]:
    """For boxes that state no layers: each takes as many as one line across the flow can meet."""
    found, number, end = {}, -1, -inf
    inward = {name: frame.box_inward(box) for name, box in boxes.items()}
    for name, box in sorted(inward.items(), key=lambda entry: entry[1].top):
        if box.top > end:
            number, end = number + 1, box.bottom
        found[name], end = number, min(end, box.bottom)
    return found


def _rehomed(previous: Drawing, graph: Graph) -> Iterator[Hashable]:
    """The nodes that have moved into or out of a cluster which was there and still is."""
    before, now = Nesting(previous.clusters, previous.nodes), graph.hierarchy
    lasting = {cluster.id for cluster in previous.clusters} & now.index.keys()
    old_ids, new_ids = ([cluster.id for cluster in each.clusters] for each in (previous, graph))
    for name in previous.nodes.keys() & graph.nodes.keys():
        old = {old_ids[k] for k in before.around(before.holder(name)) if k != ROOT}
        new = {new_ids[k] for k in now.around(now.holder(name)) if k != ROOT}
        if not lasting.isdisjoint(old ^ new):
            yield name


def _old_lanes(previous: Drawing, lanes: Sequence[Sequence[Hashable]]) -> list[int | None]:
    """For each lane, the previous one that had most of its nodes."""
    lane_of = {name: k for k, lane in enumerate(previous.lanes) for name in lane.members}
    counts = (Counter(lane_of[name] for name in names if name in lane_of) for names in lanes)
    return [max(count, key=count.__getitem__, default=None) for count in counts]


def _in_other_lanes(
    previous: Drawing, lanes: Sequence[Sequence[Hashable]], old_lanes: Sequence[int | None]
) -> Iterator[Hashable]:
    for names, k in zip(lanes, old_lanes):
        if k is not None:
            yield from set(names).difference(previous.lanes[k].members)
