"""Meeting a stated aspect on the finished drawing, or saying why it is missed."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ..buses.ends import node_at
from ..errors import warn, without_warnings
from ..geometry import Frame
from ..model.checks import Graph
from ..model.drawing import Drawing, bounds
from ..model.outline import box_of
from ..model.settings import Settings
from ..model.wishes import Wishes
from ..placement.page import LEAST_NODES, NEAR_ENOUGH, WORST_MISS, Target, may_fold
from ..placement.parts import split
from ..support.values import shown
from .folding import folded, frames_of

# A drawing that misses by this much is placed again, but only so often.
_RETRY_MISS, _MOST_RETRIES = 1.55, 2


def with_aspect(
    drawing: Drawing,
    graph: Graph,
    wishes: Wishes,
    settings: Settings,
    draw: Callable[[Settings], Drawing],
) -> Drawing:
    """`draw` places and routes the graph again."""
    target = Target.of(settings)
    if may_fold(graph, settings):
        first = drawing
        if target.excess(*_size(first)) < 1 / NEAR_ENOUGH:
            drawing = folded(first, wishes, settings)
        if drawing is first:
            found = [first, *_aimed_again(first, settings, draw)]
            drawing = max(found, key=lambda each: target.merit(*_size(each)))
    if target.miss(*_size(drawing)) > WORST_MISS:
        _warn(drawing, settings, _cause(drawing, graph, wishes, settings))
    return drawing


def check_aspect_of_bands(drawing: Drawing, settings: Settings) -> None:
    if settings.folds and Target.of(settings).miss(*_size(drawing)) > WORST_MISS:
        kind = "stages" if drawing.stages else "lanes"
        _warn(drawing, settings, f"{kind} are straight, so it is neither folded nor split")


def _warn(drawing: Drawing, settings: Settings, cause: str) -> None:
    box = bounds(drawing)
    shape = max(box.width, 1) / max(box.height, 1)
    warn(f"the drawing's aspect is {shape:.2g}, not {settings.aspect:.3g}: {cause}")


def _aimed_again(
    drawing: Drawing, settings: Settings, draw: Callable[[Settings], Drawing]
) -> Iterator[Drawing]:
    """Placement only estimates the size. It now aims past the aspect, by as much as it missed."""
    target, size = Target.of(settings), _size(drawing)
    aim = target.width / target.length
    for _ in range(_MOST_RETRIES):
        if target.miss(*size) <= _RETRY_MISS:
            return
        aim /= target.excess(*size)
        aspect = 1 / aim if Frame(settings.direction).transposed else aim
        with without_warnings():
            drawing = draw(replace(settings, aspect=aspect))
        if _size(drawing) == size:
            return
        yield drawing
        size = _size(drawing)


def _size(drawing: Drawing) -> tuple[float, float]:
    return Frame(drawing.direction).size_inward(bounds(drawing))


def _cause(drawing: Drawing, graph: Graph, wishes: Wishes, settings: Settings) -> str:
    if any(edge.via for edge in graph.edges):
        return "edges with via points keep it from being reshaped"
    if len(graph.nodes) < LEAST_NODES:
        return "it has too few nodes to be reshaped"
    if not may_fold(graph, settings):
        return "its parts keep the array that was asked for"
    frame, (width, length) = Frame(drawing.direction), _size(drawing)
    too_long = Target.of(settings).excess(width, length) < 1
    frames = frames_of(drawing)
    clusters = [cluster for k, cluster in enumerate(drawing.clusters) if k not in frames]
    sizes = {name: frame.size_inward(box_of(node)) for name, node in drawing.nodes.items()}

    if too_long:
        for cluster in clusters:
            if frame.size_inward(cluster)[1] > length / 2:
                return f"a fold cannot cut the cluster {shown(cluster.id)}"
        name = max(sizes, key=lambda name: sizes[name][1])
        if sizes[name][1] > length / 2:
            return f"the node {shown(name)} alone takes most of its length"
        if wishes.first or wishes.last or wishes.leading or wishes.trailing:
            return "its forced first or last layer must stand out from a fold"
        return "it has too few places where a fold would cut only a few edges"

    name = max(sizes, key=lambda name: sizes[name][0])
    if sizes[name][0] > width / 2:
        return f"the node {shown(name)} alone takes most of its width"
    if settings.packing is False:
        return "packing is turned off"
    ordered = (
        [node_at(graph.edges[e], 1 - order.role) for e in order.edges]
        for order in wishes.edge_orders
    )
    for names in (*wishes.same_layer, wishes.first, wishes.last, *ordered):
        own = [name for name in names if name in sizes]
        if sum(sizes[name][0] + settings.node_spacing for name in own) > width / 2:
            return f"{shown(own[0])} and {len(own) - 1} more nodes must stay in one layer"
    for cluster in clusters:
        if cluster.direction and frame.size_inward(cluster)[0] > width / 2:
            return f"the cluster {shown(cluster.id)} has layers of its own, which are not split"
    is_forced = wishes.first or wishes.last or wishes.trailing
    if is_forced and len(split(graph, dict.fromkeys(graph.nodes, 0), Wishes(), False)) > 1:
        return "its forced first or last layer keeps its parts side by side"
    return "if its layers were split further, the edges between the rows would take the room saved"
