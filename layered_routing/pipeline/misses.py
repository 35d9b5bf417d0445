"""The warning for a drawing that misses its stated aspect, with the cause."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import accumulate

from ..buses.ends import node_at
from ..errors import warn
from ..geometry import Box, Frame, hull
from ..model.checks import Graph
from ..model.drawing import Drawing, bounds
from ..model.hierarchy import Hierarchy
from ..model.outline import box_of
from ..model.settings import Settings
from ..model.wishes import Wishes
from ..placement.page import LEAST_NODES, WORST_MISS, Target, may_fold
from ..placement.parts import split
from ..placement.shelves import pieces_of
from ..support.disjoint import DisjointSets
from ..support.values import shown
from .cluster_folds import stands_alone
from .folding import frames_of
from .unfolding import folded_clusters, unfolded

# The causes that remain if nothing in particular stands in the way.
_EDIT = "it keeps the layers and the order of the previous drawing"
_NO_FOLD = "a further fold would take about as much room as it saves"
_NO_SPLIT = "if its layers were split further, the edges between the rows would take the room saved"


def check_aspect(
    drawing: Drawing, graph: Graph, wishes: Wishes, settings: Settings, is_edit: bool
) -> None:
    box, target = bounds(drawing), Target.of(settings)
    width, length = Frame(drawing.direction).size_inward(box)
    if target.miss(width, length) <= WORST_MISS:
        return
    cause: str | None
    if any(edge.via for edge in graph.edges):
        cause = "edges with via points keep it from being reshaped"
    elif len(graph.nodes) < LEAST_NODES:
        cause = "it has too few nodes to be reshaped"
    elif not may_fold(graph, settings):
        cause = "its parts keep the array that was asked for"
    elif target.excess(width, length) < 1:
        cause = _why_long(drawing, wishes, length) or (_EDIT if is_edit else _NO_FOLD)
    else:
        cause = _why_wide(drawing, graph, wishes, settings, width)
        cause = cause or (_EDIT if is_edit else _NO_SPLIT)
    shape = max(box.width, 1) / max(box.height, 1)
    warn(f"the drawing's aspect is {shape:.2g}, not {settings.aspect:.3g}: {cause}")


def _why_long(drawing: Drawing, wishes: Wishes, length: float) -> str | None:
    if drawing.lanes or drawing.stages:
        return f"{'stages' if drawing.stages else 'lanes'} are straight, so it is not folded"
    boxes, frame = _boxes(drawing), Frame(drawing.direction)
    name = max(boxes, key=lambda name: boxes[name].height)
    if boxes[name].height > length / 2:
        return f"the node {shown(name)} alone takes most of its length"
    tree, frames = Hierarchy(drawing.clusters, drawing.nodes), frames_of(drawing)
    straight, inside = unfolded(drawing), folded_clusters(drawing)
    for k, cluster in enumerate(drawing.clusters):
        if k not in frames and frame.size_inward(cluster)[1] > length / 2:
            if cluster.ports or cluster.direction not in (None, drawing.direction):
                return f"the long cluster {shown(cluster.id)} has ports or a direction of its own"
            if not (inside or stands_alone(straight, tree, k)):
                return (
                    f"what lies beside the cluster {shown(cluster.id)} keeps it from being folded"
                )
    if wishes.first or wishes.last or wishes.leading or wishes.trailing:
        return "its forced first or last layer must stand out from a fold"
    return None


def _why_wide(
    drawing: Drawing, graph: Graph, wishes: Wishes, settings: Settings, width: float
) -> str | None:
    boxes, frame = _boxes(drawing), Frame(drawing.direction)
    name = max(boxes, key=lambda name: boxes[name].width)
    if boxes[name].width > width / 2:
        return f"the node {shown(name)} alone takes most of its width"
    if settings.packing is False:
        return "packing is turned off"
    ends = [boxes[n] for n in (*wishes.first, *wishes.last, *wishes.trailing) if n in boxes]
    is_tied_by_ends = 0 < _fullest(ends) < width / 2
    if is_tied_by_ends and len(split(graph, dict.fromkeys(graph.nodes, 0), Wishes(), False)) > 1:
        return "its forced first or last layer keeps its parts side by side"
    if forced := _forced_row(drawing, graph, wishes, width / 2):
        return f"{shown(forced[0])} and {len(forced) - 1} more nodes must stay in one layer"
    for cluster in drawing.clusters:
        if cluster.direction and frame.size_inward(cluster)[0] > width / 2:
            return f"the cluster {shown(cluster.id)} has layers of its own, which are not split"
    if len(drawing.lanes) > 1:
        return "its lanes stand side by side"
    labels = [frame.box_inward(box_of(label)) for route in drawing.routes for label in route.labels]
    if _fullest(labels) > _fullest([*boxes.values()]):
        return "the labels of its edges take more of its width than the nodes"
    return None


def _boxes(drawing: Drawing) -> dict[Hashable, Box]:
    frame = Frame(drawing.direction)
    return {name: frame.box_inward(box_of(node)) for name, node in drawing.nodes.items()}


def _forced_row(drawing: Drawing, graph: Graph, wishes: Wishes, least: float) -> list[Hashable]:
    """Nodes that must share a layer or have edges within it, and take the `least` width."""
    boxes, joined = _boxes(drawing), DisjointSets[Hashable]()
    layer = {name: k for k, own in enumerate(drawing.layers) for name in own.nodes}
    ends = ((edge.source, edge.target) for edge in graph.edges)
    flat = [(a, b) for a, b in ends if a in layer and layer[a] == layer.get(b)]
    for names in (*_forced_sets(graph, wishes), *flat):
        for name in names:
            joined.join(name, names[0])
    for names in pieces_of(boxes, joined):
        if len(names) > 1 and hull(boxes[name] for name in names).width > least:
            return names
    return []


def _forced_sets(graph: Graph, wishes: Wishes) -> Iterator[Sequence[Hashable]]:
    yield from (*wishes.same_layer, wishes.first, wishes.last)
    for order in wishes.edge_orders:
        yield [node_at(graph.edges[e], 1 - order.role) for e in order.edges]


def _fullest(boxes: Sequence[Box]) -> float:
    """The most width that the boxes take on one line across the flow."""
    events = [(box.top, box.width) for box in boxes] + [(box.bottom, -box.width) for box in boxes]
    return max(accumulate(change for _, change in sorted(events)), default=0)
