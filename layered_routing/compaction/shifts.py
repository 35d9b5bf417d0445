"""How far each piece moves: a linear program, which the network simplex solves.

Pieces keep a usual distance, or the one that they have if that is less. The drawing, its clusters
and its lines become as short as they can, but the nodes of a layer step out of line only where that
gains much. Siblings never do.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import ceil, floor, inf

from ..geometry import NOISE, Frame
from ..model.checks import Graph
from ..model.drawing import EdgeRoute
from ..model.layering import Layering
from ..model.outline import box_of, padding_of
from ..model.settings import Settings
from ..model.style import CLEARANCE, LINE_GAP, STUB
from ..support.disjoint import DisjointSets
from ..support.simplex import REQUIRED, Arc, minimise
from .pieces import Kind, Pieces, merged
from .skyline import facing

# Pieces that come this near across the flow keep their order along it.
_MARGIN = LINE_GAP + 2
# Between a cluster and what lies before or after it.
_OUTSIDE_A_CLUSTER = 18
# The price of a unit of length: of a line, of a cluster, and of the whole drawing.
_LINE_PRICE, _CLUSTER_PRICE, _DRAWING_PRICE = 2, 8, 40
# That of a unit by which neighbours in a layer, or lines on one track, step out of line.
_NEAR_PRICE, _FAR_PRICE, _TRACK_PRICE = 8, 3, 1
# Nodes are near if no more than this lies between them. They keep in line or clearly leave it.
_NEAR, _LEAST_STEP = 100, 16
# That of a unit by which a node misses its anchor, or long lines lie too close.
_ANCHOR_PRICE, _AIR_PRICE = 1000, 60
# Lines that run side by side for longer than this get more air.
_LONG = 150
# A slip is put right at almost any price, in so many rounds.
_SLIP_PRICE, _ROUNDS = 5000, 5
_STEPS, _STEPS_PER_ARC = 50_000, 30


def compacted(
    graph: Graph, routes: Sequence[EdgeRoute], layering: Layering, settings: Settings
) -> tuple[Graph, list[EdgeRoute]] | None:
    """The graph and its routes once they are closed up; None if nothing would move."""
    frame = Frame(settings.direction)
    pieces = Pieces(graph, routes, frame)
    pairs = list(facing(pieces.boxes, _MARGIN))
    ties = [*pieces.tied, *_overlapping(pieces, pairs)]
    for names in _level_groups(graph, layering, frame):
        ties += pairwise(pieces.nodes[name] for name in names)
    ways = {
        pieces.nodes[name]: frame.inward(anchor)[1]
        - frame.inward(box_of(graph.nodes[name]).center)[1]
        for name, anchor in layering.anchors.items()
    }
    program = _Program(pieces, ties)
    _keep_distances(program, pairs, graph, settings, sparing=bool(ways))
    _keep_layers_apart(program, graph, layering, settings)
    if ways:
        _hold_at_anchors(program, ways)
    else:
        _shorten(program)
    neighbours = _keep_in_line(program, layering)
    # Those whose anchors are out of line already may stay so.
    neighbours = [
        (a, b) for a, b in neighbours if ways.get(a) == ways.get(b) or not (a in ways and b in ways)
    ]
    shifts = program.solve()
    for _ in range(_ROUNDS):
        slips = [(a, b) for a, b in neighbours if 0 < abs(shifts[a] - shifts[b]) < _LEAST_STEP]
        if not slips:
            break
        for a, b in slips:
            program.wish(a, b, _SLIP_PRICE)
        shifts = program.solve()
    if ways:
        return pieces.moved(program.exactly(shifts, ways))
    # The first layer stays where it was.
    start = shifts[pieces.nodes[layering.layers[0][0]]]
    shifts = [shift - start for shift in shifts]
    return pieces.moved(shifts) if any(shifts) else None


class _Program:
    """A variable is the shift of some pieces that are tied. Two more bound the drawing."""

    def __init__(self, pieces: Pieces, ties: Iterable[tuple[int, int]]) -> None:
        self.pieces = pieces
        groups = DisjointSets[int]()
        for a, b in ties:
            groups.join(a, b)
        self.start, self.end = len(pieces.boxes), len(pieces.boxes) + 1
        numbers: dict[int, int] = {}
        self._variable = [
            numbers.setdefault(groups.find(piece), len(numbers)) for piece in range(self.end + 1)
        ]
        self._x = [0] * len(numbers)
        self._slack: dict[tuple[int, int], int] = {}
        self._pulls: dict[tuple[int, int], int] = defaultdict(int)
        self._wishes: dict[tuple[int, int, int, bool], int] = defaultdict(int)

    def allow(self, upper: int, lower: int, slack: float) -> None:
        """Let two pieces come so much nearer, if that is more than nothing."""
        pair = self._variable[upper], self._variable[lower]
        if pair[0] != pair[1]:
            units = floor(slack + NOISE) if slack > 0 else 0
            if units < self._slack.get(pair, units + 1):
                self._slack[pair] = units

    def keep(self, upper: int, lower: int, distance: float) -> None:
        boxes = self.pieces.boxes
        self.allow(upper, lower, boxes[lower].top - boxes[upper].bottom - distance)

    def pull(self, upper: int, lower: int, price: int) -> None:
        """Let each unit between two pieces cost."""
        self._pulls[self._variable[upper], self._variable[lower]] += price

    def wish(self, a: int, b: int, price: int, by: float = 0, at_least: bool = False) -> None:
        """Have `b` move further than `a` by exactly so much, or `at_least`."""
        if self._variable[a] != self._variable[b]:
            self._wishes[self._variable[a], self._variable[b], ceil(by - 0.5), at_least] += price

    def solve(self) -> list[int]:
        """The shift of each piece, as seen from the `start`."""
        pulls = dict(self._pulls)
        arcs = [Arc(*pair, -slack, pulls.pop(pair, 0)) for pair, slack in self._slack.items()]
        # Other arcs keep these pairs in order, so their own limit is never reached.
        arcs += (Arc(a, b, -(10**9), price) for (a, b), price in pulls.items() if a != b)
        for (a, b, by, at_least), price in self._wishes.items():
            arcs.append(Arc(a, b, by, 0 if at_least else price, price))
        minimise(self._x, arcs, _STEPS + _STEPS_PER_ARC * len(arcs))
        x = self._with_texts_centred(arcs) if self.pieces.floating else self._x
        origin = x[self._variable[self.start]]
        return [x[variable] - origin for variable in self._variable]

    def exactly(self, shifts: Sequence[int], ways: Mapping[int, float]) -> list[float]:
        """The shifts, with the exact way for each piece that only rounding keeps from it."""
        exact = {self._variable[k]: way for k, way in ways.items() if abs(shifts[k] - way) < 1}
        return [exact.get(variable, shift) for variable, shift in zip(self._variable, shifts)]

    def _with_texts_centred(self, arcs: Sequence[Arc]) -> list[int]:
        """A text along the flow keeps its place between its two pieces, as far as it can."""
        x, variable = self._x[:], self._variable
        sizes: dict[int, int] = defaultdict(int)
        for own in variable:
            sizes[own] += 1
        around = defaultdict(list)
        for arc in arcs:
            if arc.too_short == REQUIRED:
                around[arc.tail].append(arc)
                around[arc.head].append(arc)
        for piece, (a, b) in self.pieces.floating.items():
            if sizes[v := variable[piece]] == 1:
                x[v] = (x[variable[a]] + x[variable[b]]) // 2
                for tail, head, length, _, _ in around[v]:
                    x[v] = max(x[v], x[tail] + length) if head == v else min(x[v], x[head] - length)
        return x


def _overlapping(pieces: Pieces, pairs: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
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


def _level_groups(graph: Graph, layering: Layering, frame: Frame) -> Iterator[Sequence[Hashable]]:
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


def _keep_distances(
    program: _Program,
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
    paddings: dict[int, float] = {}
    for cluster, (top, bottom) in zip(graph.clusters, pieces.borders):
        padding = {frame.side_inward(side): room for side, room in padding_of(cluster).items()}
        paddings[top], paddings[bottom] = padding["top"], padding["bottom"]
        program.allow(top, bottom, boxes[bottom].top - boxes[top].top)

    for upper, lower in pairs:
        above, below, a, b = kinds[upper], kinds[lower], boxes[upper], boxes[lower]
        if a.bottom > b.top + NOISE:
            continue
        if above is Kind.TOP or below is Kind.BOTTOM:
            border = upper if above is Kind.TOP else lower
            program.keep(upper, lower, max(paddings[border], from_a_line))
        elif above is Kind.BOTTOM or below is Kind.TOP:
            program.keep(upper, lower, _OUTSIDE_A_CLUSTER)
        elif above is Kind.LINE and below is Kind.LINE:
            overlap = min(a.right, b.right) - max(a.left, b.left)
            # Lines that only end near each other must not come to look like one.
            is_plain = sparing and overlap > _MARGIN
            program.keep(upper, lower, spacing + stroke if is_plain else between_lines)
            lacking = settings.air * spacing - (b.top - a.top)
            if lacking > 0 and overlap > _LONG:
                program.wish(upper, lower, _AIR_PRICE, lacking, at_least=True)
        else:
            program.keep(upper, lower, from_a_line)
    for line in pieces.uprights:
        program.allow(line.upper, line.lower, line.bottom - line.top - line.arrows - between_lines)
    for piece, ends in pieces.floating.items():
        upper, lower = sorted(ends, key=lambda end: boxes[end].top)
        if upper != lower:
            program.keep(upper, piece, STUB)
            program.keep(piece, lower, STUB)


def _keep_layers_apart(
    program: _Program, graph: Graph, layering: Layering, settings: Settings
) -> None:
    """Nodes that face each other keep the layer spacing, and each edge keeps its direction."""
    pieces, spacing = program.pieces, settings.layer_spacing
    layer, nodes = layering.layer_of(), list(pieces.nodes.values())
    for upper, lower in facing([pieces.boxes[piece] for piece in nodes], _MARGIN):
        if pieces.boxes[nodes[upper]].bottom <= pieces.boxes[nodes[lower]].top:
            program.keep(nodes[upper], nodes[lower], max(spacing, layering.part_spacing))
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


def _shorten(program: _Program) -> None:
    pieces = program.pieces
    top, bottom = min(box.top for box in pieces.boxes), max(box.bottom for box in pieces.boxes)
    for piece, (kind, box) in enumerate(zip(pieces.kinds, pieces.boxes)):
        if kind is not Kind.ARROWHEAD:
            program.allow(program.start, piece, box.top - top)
            program.allow(piece, program.end, bottom - box.bottom)
    program.pull(program.start, program.end, _DRAWING_PRICE)
    for upper, lower in pieces.borders:
        program.pull(upper, lower, _CLUSTER_PRICE)
    for upper, lower in merged(pieces.uprights):
        program.pull(upper, lower, _LINE_PRICE)


def _hold_at_anchors(program: _Program, ways: Mapping[int, float]) -> None:
    """`ways` says how far some pieces lie from their anchors."""
    pieces = program.pieces
    for piece, way in ways.items():
        program.wish(program.start, piece, _ANCHOR_PRICE, way)
    for upper, lower in [*pieces.borders, *merged(pieces.uprights)]:
        program.pull(upper, lower, 1)


def _keep_in_line(program: _Program, layering: Layering) -> list[tuple[int, int]]:
    """Wish the layers and the tracks to stay whole. Returns the near neighbours in the layers."""
    pieces, near = program.pieces, []
    part_of = {name: k for k, names in enumerate(layering.parts) for name in names}
    started: set[int | None] = set()
    for names in layering.layers:
        for a, b in pairwise(names):
            # Unconnected parts begin side by side, and then each goes its own way.
            if part_of.get(a) != part_of.get(b) and started & {part_of.get(a), part_of.get(b)}:
                continue
            left, right = pieces.nodes[a], pieces.nodes[b]
            if pieces.boxes[right].left - pieces.boxes[left].right <= _NEAR:
                near.append((left, right))
                program.wish(left, right, _NEAR_PRICE)
            else:
                program.wish(left, right, _FAR_PRICE)
        started.update(part_of.get(name) for name in names)
    lines = [piece for piece, kind in enumerate(pieces.kinds) if kind is Kind.LINE]
    for a, b in pairwise(lines):
        if pieces.boxes[a].top == pieces.boxes[b].top:
            program.wish(a, b, _TRACK_PRICE)
    return near
