"""What must hold while the pieces move: their distances, and the nodes that stay level.

Pieces keep a usual distance, or the one that they have if that is less.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from math import inf

from ..geometry import NOISE, Frame
from ..model.checks import Graph
from ..model.layering import Layering
from ..model.outline import padding_of
from ..model.settings import Settings
from ..model.style import CLEARANCE, LINE_GAP, STUB
from .pieces import BOTTOM, LINE, TOP, Pieces
from .program import Program
from .skyline import facing

# Pieces that come this near across the flow keep their order along it.
MARGIN = LINE_GAP + 2
# From a cluster to a line or a text before or after it.
_OUTSIDE_A_CLUSTER = 18


def overlapping(pieces: Pieces, pairs: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """Such as a line and a label on it. Moved against each other, they might hide more."""
    boxes = pieces.boxes
    for upper, lower in pairs:
        a, b = boxes[upper], boxes[lower]
        if (
            a.bottom > b.top + NOISE
            and a.left < b.right + CLEARANCE
            and b.left < a.right + CLEARANCE
        ):
            yield upper, lower


def level_groups(graph: Graph, layering: Layering, frame: Frame) -> Iterator[Sequence[Hashable]]:
    """Siblings, the ends of a flat edge, the rows of a grid, and what the author has forced."""
    layer = layering.layer_of()
    groups: dict[Hashable, list[Hashable]] = defaultdict(list)
    for edge in graph.edges:
        if edge.source in layer and edge.target in layer:
            rise = layer[edge.target] - layer[edge.source]
            if rise == 0:
                yield edge.source, edge.target
            elif rise == 1:
                groups["children", edge.source].append(edge.target)
    for k, names in enumerate([*layering.grids, *layering.trees.values()]):
        for name in names:
            groups[k, layer[name]].append(name)
    for names in groups.values():
        # Siblings whose anchors are not level stay as they are.
        levels = {n: frame.inward(layering.anchors[n])[1] for n in names if n in layering.anchors}
        first = next(iter(levels.values()), 0)
        yield [name for name in names if abs(levels.get(name, first) - first) < 1]
    for names in layering.layers if layering.rigid else layering.level:
        by_layer = defaultdict(list)
        for name in names:
            by_layer[layer[name]].append(name)
        yield from by_layer.values()


def keep_distances(
    program: Program,
    pairs: Iterable[tuple[int, int]],
    graph: Graph,
    settings: Settings,
    sparing: bool,
) -> None:
    """If `sparing`, the distances have no reserve, so that nodes can reach their anchors."""
    pieces, frame = program.pieces, Frame(settings.direction)
    boxes, kinds = pieces.boxes, pieces.kinds
    stroke = max((edge.width for edge in graph.edges), default=1) - 1
    spacing = max(settings.track_spacing, settings.clearance or 0)
    between_lines = spacing + CLEARANCE + stroke
    from_a_line = max(settings.track_margin, spacing) + stroke + (0 if sparing else CLEARANCE)
    from_a_cluster = max(_OUTSIDE_A_CLUSTER, settings.track_margin if settings.firm_spacing else 0)
    paddings: dict[int, float] = {}
    for cluster, (top, bottom) in zip(graph.clusters, pieces.borders):
        padding = {frame.side_inward(side): room for side, room in padding_of(cluster).items()}
        paddings[top], paddings[bottom] = padding["top"], padding["bottom"]
        program.allow(top, bottom, boxes[bottom].top - boxes[top].top)

    for upper, lower in pairs:
        above, below, a, b = kinds[upper], kinds[lower], boxes[upper], boxes[lower]
        if a.bottom > b.top + NOISE:
            continue
        if above is TOP or below is BOTTOM:
            border = upper if above is TOP else lower
            program.keep(upper, lower, max(paddings[border], from_a_line))
        elif above is BOTTOM or below is TOP:
            program.keep(upper, lower, from_a_cluster)
        elif above is LINE and below is LINE:
            overlap = min(a.right, b.right) - max(a.left, b.left)
            # Lines that only end near each other must not come to look like one.
            is_plain = sparing and overlap > MARGIN
            program.keep(upper, lower, spacing + stroke if is_plain else between_lines)
        else:
            program.keep(upper, lower, from_a_line)
    for line in pieces.uprights:
        program.allow(line.upper, line.lower, line.bottom - line.top - line.arrows - between_lines)
    for piece, ends in pieces.floating.items():
        upper, lower = sorted(ends, key=lambda end: boxes[end].top)
        if upper != lower:
            program.keep(upper, piece, STUB)
            program.keep(piece, lower, STUB)


def keep_layers_apart(
    program: Program, graph: Graph, layering: Layering, settings: Settings
) -> None:
    """Nodes that face each other keep the layer spacing, and each edge keeps its direction."""
    pieces, spacing = program.pieces, settings.layer_spacing
    layer, nodes = layering.layer_of(), list(pieces.nodes.values())
    for upper, lower in facing([pieces.boxes[piece] for piece in nodes], MARGIN):
        if pieces.boxes[nodes[upper]].bottom <= pieces.boxes[nodes[lower]].top:
            program.keep(nodes[upper], nodes[lower], max(spacing, layering.part_spacing))
    if settings.cluster_gap > _OUTSIDE_A_CLUSTER:
        _keep_clusters_apart(program, settings.cluster_gap)
    number = {name: layering.numbers[k] for name, k in layer.items()}
    for edge in graph.edges:
        for a, b in ((edge.source, edge.target), (edge.target, edge.source)):
            upper, lower = pieces.ends(a)[1], pieces.ends(b)[0]
            if pieces.boxes[upper].bottom <= pieces.boxes[lower].top:
                program.keep(upper, lower, spacing * max(edge.minlen, 1))
                if edge.minlen > 1 and edge.minlen == number.get(b, 0) - number.get(a, inf):
                    program.allow(upper, lower, 0)  # the author has stated its length
    if layering.rigid:
        for above, below in pairwise(layering.layers):
            program.allow(pieces.nodes[above[0]], pieces.nodes[below[0]], 0)
    first, last = layering.layers[0][0], layering.layers[-1][0]
    for name, piece in pieces.nodes.items():
        if layering.keeps_first and layer[name] > 0:
            program.keep(pieces.nodes[first], piece, spacing)
        if layering.keeps_last and layer[name] < layer[last]:
            program.keep(piece, pieces.nodes[last], spacing)


def _keep_clusters_apart(program: Program, gap: float) -> None:
    """From each other and from the nodes outside them, whatever lines run between."""
    pieces = program.pieces
    solids = [*pieces.nodes.values(), *(border for both in pieces.borders for border in both)]
    for i, j in facing([pieces.boxes[piece] for piece in solids], MARGIN):
        upper, lower = solids[i], solids[j]
        above, below = pieces.kinds[upper], pieces.kinds[lower]
        is_inside = above is TOP or below is BOTTOM
        if not is_inside and (above is BOTTOM or below is TOP):
            program.keep(upper, lower, gap)
