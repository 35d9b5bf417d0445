"""How far each piece moves.

The drawing, its clusters and its lines become as short as they can, but the nodes of a layer step
out of line only where that gains much. Some of the room saved goes to the lines that lack air.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from ..geometry import Box, Frame, clamp, hull
from ..model.checks import Graph
from ..model.drawing import EdgeRoute
from ..model.layering import Layering
from ..model.outline import box_of
from ..model.settings import Settings
from ..model.style import PAGE
from .distances import MARGIN, keep_distances, keep_layers_apart, level_groups, overlapping
from .pieces import ARROWHEAD, LINE, TEXT, Pieces, merged
from .program import Program
from .skyline import facing

# The price of a unit of length: of a line, of a cluster, and of the whole drawing. The last is
# halved where it is the width that limits the size of the text.
_LINE_PRICE, _CLUSTER_PRICE, _DRAWING_PRICE = 3, 8, 100
# That of a unit by which neighbours in a layer, or lines on one track, step out of line.
_NEAR_PRICE, _FAR_PRICE, _TRACK_PRICE = 12, 4, 1
# Nodes are near if no more than this lies between them. They keep in line or clearly leave it.
_NEAR, _LEAST_STEP = 100, 16
# A slip is put right at almost any price, in so many rounds.
_SLIP_PRICE, _ROUNDS = 5000, 5
# The price of a unit by which a node misses its anchor.
_ANCHOR_PRICE = 1000
# A line gets air beside whatever it runs along for this far, even if the drawing grows for it.
_ALONG, _AIR_PRICE = 30, 120
# From such a line to a node or a border: this share of the layer spacing, within these multiples
# of the track spacing.
_BERTH, _LEAST_BERTH, _MOST_BERTH = 0.55, 1.6, 2
# A part keeps so many part spacings from the one before it.
_BETWEEN_PARTS = 2


def compacted(
    graph: Graph, routes: Sequence[EdgeRoute], layering: Layering, settings: Settings
) -> tuple[Graph, list[EdgeRoute]] | None:
    """The graph and its routes once they are closed up; None if nothing would move."""
    frame = Frame(settings.direction)
    pieces = Pieces(graph, routes, frame)
    pairs = facing(pieces.boxes, MARGIN)
    ties = [*pieces.tied, *overlapping(pieces, pairs)]
    for names in level_groups(graph, layering, frame):
        ties += pairwise(pieces.nodes[name] for name in names)
    program = Program(pieces, ties)
    keep_distances(program, pairs, graph, settings, sparing=bool(layering.anchors))
    keep_layers_apart(program, graph, layering, settings)

    part_of = {name: k for k, names in enumerate(layering.parts) for name in names}
    parts = [part_of.get(name, 0) for name in pieces.owners]
    ways = {}
    for name, anchor in layering.anchors.items():
        center = box_of(graph.nodes[name]).center
        ways[pieces.nodes[name]] = frame.inward(anchor)[1] - frame.inward(center)[1]
    if ways:
        _hold_at_anchors(program, ways)
    else:
        _shorten(program, parts, pairs, layering)
    if settings.air > 1:
        _give_air(program, pairs, settings)
    neighbours = _keep_in_line(program, parts, layering)
    # Those whose anchors are out of line may stay so.
    level = [(a, b) for a, b in neighbours if a not in ways or ways[a] == ways.get(b, ways[a])]
    shifts = _without_slips(program, level)
    if ways:
        return pieces.moved(program.exactly(shifts, ways))
    # The first layer stays where it was.
    start = shifts[pieces.nodes[layering.layers[0][0]]]
    shifts = [shift - start for shift in shifts[: len(parts)]]
    return pieces.moved(shifts) if any(shifts) else None


def _without_slips(program: Program, neighbours: Sequence[tuple[int, int]]) -> list[int]:
    """The shifts. A small step between neighbours would look like a slip."""
    shifts = program.solve()
    for _ in range(_ROUNDS):
        slips = [(a, b) for a, b in neighbours if 0 < abs(shifts[a] - shifts[b]) < _LEAST_STEP]
        if not slips:
            break
        shifts = program.solve_again(slips, _SLIP_PRICE)
    return shifts


def _shorten(
    program: Program, parts: Sequence[int], pairs: Iterable[tuple[int, int]], layering: Layering
) -> None:
    """Each unconnected part has bounds of its own, which keep it clear of the others."""
    pieces, members = program.pieces, defaultdict(list)
    for piece, part in enumerate(parts):
        if pieces.kinds[piece] is not ARROWHEAD:
            members[part].append(piece)
    areas = [hull(pieces.boxes[piece] for piece in own) for own in members.values()]
    # A piece that keeps its distance from another of its part needs no bound on that side.
    preceded, followed = set(), set()
    for a, b in pairs:
        in_order = parts[a] == parts[b] and pieces.boxes[a].bottom <= pieces.boxes[b].top
        if in_order and ARROWHEAD not in (pieces.kinds[a], pieces.kinds[b]):
            followed.add(a)
            preceded.add(b)
    bounds = []
    for own, area in zip(members.values(), areas):
        firsts = [piece for piece in own if piece not in preceded]
        lasts = [piece for piece in own if piece not in followed]
        bounds.append(_bounds(program, firsts, lasts, area))
    whole, end = hull(areas), program.add_bound()
    for (top, bottom), area in zip(bounds, areas):
        program.allow(program.start, top, area.top - whole.top)
        program.allow(bottom, end, whole.bottom - area.bottom)
        program.pull(program.start, top, 1)
    for a, b in facing(areas, MARGIN):
        if (gap := areas[b].top - areas[a].bottom) > 0:
            program.allow(bounds[a][1], bounds[b][0], gap - _BETWEEN_PARTS * layering.part_spacing)
    is_wide = layering.page_width and whole.width > layering.page_width
    program.pull(program.start, end, _DRAWING_PRICE // 2 if is_wide else _DRAWING_PRICE)
    for upper, lower in pieces.borders:
        program.pull(upper, lower, _CLUSTER_PRICE)
    # A drawing that fits any page gains little from shorter lines, and looks better in rows.
    is_small = max(whole.width, whole.height) <= min(PAGE)
    for upper, lower in merged(pieces.uprights):
        program.pull(upper, lower, 1 if is_small else _LINE_PRICE)


def _bounds(
    program: Program, firsts: Iterable[int], lasts: Iterable[int], area: Box
) -> tuple[int, int]:
    """Two bounds that enclose a part as tightly as they can."""
    top, bottom, boxes = program.add_bound(), program.add_bound(), program.pieces.boxes
    for piece in firsts:
        program.allow(top, piece, boxes[piece].top - area.top)
    for piece in lasts:
        program.allow(piece, bottom, area.bottom - boxes[piece].bottom)
    program.pull(top, bottom, 2)
    return top, bottom


def _hold_at_anchors(program: Program, ways: Mapping[int, float]) -> None:
    """`ways` says how far some pieces lie from their anchors."""
    pieces = program.pieces
    for piece, way in ways.items():
        program.wish(program.start, piece, _ANCHOR_PRICE, way)
    for upper, lower in [*pieces.borders, *merged(pieces.uprights)]:
        program.pull(upper, lower, 1)


def _give_air(program: Program, pairs: Iterable[tuple[int, int]], settings: Settings) -> None:
    """Let each line keep clear of what it runs along."""
    boxes, kinds = program.pieces.boxes, program.pieces.kinds
    spacing = max(settings.track_spacing, settings.clearance or 0)
    berth = clamp(_BERTH * settings.layer_spacing, _LEAST_BERTH * spacing, _MOST_BERTH * spacing)
    for upper, lower in pairs:
        a, b, both = boxes[upper], boxes[lower], (kinds[upper], kinds[lower])
        if LINE not in both or TEXT in both or b.top <= a.bottom:
            continue
        if min(a.right, b.right) - max(a.left, b.left) < _ALONG:
            continue
        wanted = settings.air * spacing if both[0] is both[1] else berth
        program.wish(upper, lower, _AIR_PRICE, wanted - (b.top - a.bottom), at_least=True)


def _keep_in_line(
    program: Program, parts: Sequence[int], layering: Layering
) -> list[tuple[int, int]]:
    """Wish the layers and the tracks to stay whole. Returns the near neighbours in the layers."""
    pieces, near = program.pieces, []
    started: set[int] = set()
    for names in layering.layers:
        row = [pieces.nodes[name] for name in names]
        for left, right in pairwise(row):
            if parts[left] != parts[right]:
                # Unconnected parts begin side by side, and then each goes its own way.
                if started.isdisjoint((parts[left], parts[right])):
                    program.wish(left, right, _DRAWING_PRICE)
            elif pieces.boxes[right].left - pieces.boxes[left].right <= _NEAR:
                near.append((left, right))
                program.wish(left, right, _NEAR_PRICE)
            else:
                program.wish(left, right, _FAR_PRICE)
        started.update(parts[piece] for piece in row)
    lines = [piece for piece, kind in enumerate(pieces.kinds) if kind is LINE]
    for a, b in pairwise(lines):
        if pieces.boxes[a].top == pieces.boxes[b].top and parts[a] == parts[b]:
            program.wish(a, b, _TRACK_PRICE)
    return near
