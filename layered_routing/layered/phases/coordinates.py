"""Assigns the coordinates across the flow, where placement has only estimated them.

The lines across the flow become as short as they can be, by the network simplex of Gansner,
Koutsofios, North and Vo (1993). Its variables are the bodies and the dummy nodes, with the room
that labels and ports really take. A trunk pays for its span only once.

Needs the constraints. Leaves positions that satisfy them, and that alignment only has to polish.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import pairwise
from math import ceil, floor, inf

from ...geometry import NOISE
from ...support.simplex import REQUIRED, Arc, minimise, satisfy
from ..constraints import LEFT, RIGHT, Variable, in_line, require
from ..layout import DOWN, UP, Body, Border, Layout, Pin, Row, Stretch
from .lanes import columns
from .straightening import PLAIN, is_inner, is_lone, segment_weights

# The price of a unit of length across the flow: of a segment, of a flat edge, of a cluster's width,
# and of a step within a group or a departure from the shape of a tree.
_PRICE, _FLAT_PRICE, _CLUSTER_PRICE, _SHAPE_PRICE = 8, 12, 4, 400
# That of exceeding a stated width, for which several long edges will rather bend; and of any width
# that makes the text smaller on a page.
_WIDTH_PRICE, _PAGE_PRICE = 1500, 300
# So many times the price for a step in a long edge, in a trunk, and between the links of a chain.
# A trunk gives way sooner than an edge, since its step shortens all its branches.
_STIFF_EDGE, _STIFF_TRUNK, _STIFF_CHAIN = 30, 5, 10
# Aligning may take some of the air between long lines, so they start with this much more.
_MORE_AIR = 2
# How near to the corner of its node a port is expected to slide.
_CORNER = 5
_HEAVIEST = 100
# The price of a unit by which a node misses its anchor, and of air that gives way to it.
_ANCHOR_PRICE, _AIR_PRICE = 2000, 100
# The program is in whole units, and so may keep a node this far from an anchor that it could reach.
_ROUNDING = 8
_STEPS, _STEPS_PER_ARC = 500_000, 24


def assign_coordinates(layout: Layout) -> None:
    if not (layout.aligning and layout.layering.estimated):
        return
    program = _Program(layout)
    _shorten_segments(program, layout)
    _shorten_the_rest(program, layout)
    _gather_loose_nodes(program, layout)
    if not layout.layering.anchors:
        _keep_shapes(program, layout)
    if layout.settings.air > 1:
        _air_long_lines(program, layout)
    if layout.layering.anchors:
        _hold_at_anchors(program, layout)
    elif len(layout.layering.parts) > 1:
        _keep_packing(program, layout)
    if layout.layering.width:
        _keep_narrow(program, layout.layering.width, _WIDTH_PRICE)
    elif layout.layering.page_width and not layout.layering.anchors:
        _keep_narrow(program, layout.layering.page_width, _PAGE_PRICE)
    if layout.dividers:
        _line_up_in_lanes(program, layout)
    program.solve()
    if layout.layering.anchors:
        _tie_to_anchors(layout)
    for row in layout.rows:
        row.measure()


class _Program:
    """The linear program. A port is no variable of it, but keeps its place on its vertex."""

    def __init__(self, layout: Layout) -> None:
        self._places: dict[Variable, tuple[int, float]] = {}
        """The number of each one's variable, and how far it lies from that."""
        self._x: list[int] = []
        self._required: dict[tuple[int, int], int] = {}
        self._spans: dict[tuple[int, int], int] = defaultdict(int)
        self._wishes: dict[tuple[int, int, int], int] = defaultdict(int)
        self.origin: Variable | None = None
        """What stays at 0, if anything must."""
        self._limits: list[Arc] = []
        self._play: dict[Pin, tuple[float, float]] = {}
        self.rows = [list(_items(row)) for row in layout.rows]
        own: dict[Variable, None] = dict.fromkeys(item for items in self.rows for item in items)
        own.update(dict.fromkeys(layout.dividers))
        for variable in own:
            self.add(variable)
        for side in (side for row in layout.rows for side in row.sides):
            if vertex := side.left:
                for pin in side.pins:
                    self._places[pin] = self._places[vertex][0], pin.x - vertex.x
                if len(side.pins) > 1:
                    self._play.update(_play(side, layout.pitch))
        self._lane = {self._places[item][0]: k for item, k in layout.lane_of.items()}
        for variable in own:
            for other, gap in variable.rights:
                if other in own:
                    self.require(variable, other, gap)

    def add(self, variable: Variable) -> None:
        self._places[variable] = len(self._x), 0
        self._x.append(round(variable.x))

    def require(self, a: Variable, b: Variable, gap: float) -> None:
        pair, length = (self._places[a][0], self._places[b][0]), ceil(gap - NOISE / 100)
        self._required[pair] = max(self._required.get(pair, length), length)

    def pull(self, left: Variable, right: Variable, price: int) -> None:
        """Let each unit between two things in one row cost."""
        pair = self._places[left][0], self._places[right][0]
        if pair[0] != pair[1]:
            self._required.setdefault(pair, 0)
            self._spans[pair] += price

    def wish(self, a: Variable, b: Variable, price: int, distance: float = 0) -> None:
        """Draw `b` to a place so far to the right of `a`."""
        (tail, tail_offset), (head, head_offset) = self._places[a], self._places[b]
        self._wishes[tail, head, round(distance + tail_offset - head_offset)] += price

    def limit(self, a: Variable, b: Variable, distance: float, price: int) -> None:
        """Let each unit cost by which `b` lies further than that to the right of `a`."""
        self._limits.append(Arc(self._places[a][0], self._places[b][0], ceil(distance), price, 0))

    def straighten(self, a: Pin, b: Pin, price: int) -> None:
        """Draw two pins into line, as far as sliding along their sides cannot do that."""
        (a_left, a_right), (b_left, b_right) = self._play.get(a, (0, 0)), self._play.get(b, (0, 0))
        if a_left + a_right + b_left + b_right < 2:
            self.wish(a, b, price)
            return
        (tail, tail_offset), (head, head_offset) = self._places[a], self._places[b]
        in_line = tail_offset - head_offset
        self._limits.append(Arc(tail, head, floor(in_line + a_right + b_left), price, 0))
        self._limits.append(Arc(tail, head, ceil(in_line - a_left - b_right), 0, price))
        self.wish(a, b, 1)

    def solve(self) -> None:
        arcs = [Arc(*pair, gap, self._spans.get(pair, 0)) for pair, gap in self._required.items()]
        arcs += (Arc(*wish, price, price) for wish, price in self._wishes.items())
        arcs += self._limits
        if self._lane:
            arcs = [*map(self._slack_between_lanes, arcs)]
        satisfy(self._x, arcs)
        minimise(self._x, arcs, _STEPS + _STEPS_PER_ARC * len(arcs))
        start = self._x[self._places[self.origin][0]] if self.origin else 0
        for variable, (number, offset) in self._places.items():
            variable.x = self._x[number] - start + offset
            if not isinstance(variable, Pin) or variable.stretch.is_corridor:
                variable.wish = variable.x

    def _slack_between_lanes(self, arc: Arc) -> Arc:
        """A line to another lane cannot be straight, and should not pull its node to the border."""
        if arc.tail in self._lane and self._lane.get(arc.head) not in (None, self._lane[arc.tail]):
            too_short = arc.too_short if arc.too_short == REQUIRED else min(arc.too_short, 1)
            return Arc(arc.tail, arc.head, arc.length, min(arc.too_long, 1), too_short)
        return arc


def _play(side: Stretch, pitch: float) -> Iterator[tuple[Pin, tuple[float, float]]]:
    """How far each port could slide to the left and to the right, if the others made way."""
    for k, pin in enumerate(side.pins):
        low = side.low + _CORNER + k * pitch
        high = side.high - _CORNER - (len(side.pins) - 1 - k) * pitch
        yield pin, (max(pin.x - low, 0), max(high - pin.x, 0))


def _items(row: Row) -> Iterator[Body | Pin]:
    """The bodies and the dummy nodes of a row, from left to right."""
    yield from row.corridors[0].pins
    for body, corridor in zip(row.bodies, row.corridors[1:]):
        yield body
        yield from corridor.pins


def _shorten_segments(program: _Program, layout: Layout) -> None:
    weights = segment_weights(layout)

    def price(upper: Pin, lower: Pin) -> int:
        weight = -weights.get((upper, lower), PLAIN).stated
        return _SHAPE_PRICE if weight == inf else max(round(_PRICE * min(weight, _HEAVIEST)), 1)

    trunks: dict[tuple[Pin, int], list[tuple[Pin, Pin]]] = defaultdict(list)
    for upper, lower in layout.segments():
        below, above = len(upper.linked(DOWN)), len(lower.linked(UP))
        if below == above == 1:
            stiffness = 1
            if is_inner(upper, lower):
                stiffness = _STIFF_EDGE
            elif is_lone(upper) and is_lone(lower):
                stiffness = _STIFF_CHAIN
            program.straighten(upper, lower, stiffness * price(upper, lower))
        else:
            trunks[(upper, DOWN) if below >= above else (lower, UP)].append((upper, lower))
    for (hub, way), segments in trunks.items():
        # The span of a trunk is half the sum of the distances among its hub and outermost ends.
        segments.sort(key=lambda ends: (ends[0].x, ends[1].x))
        first, last = (ends[1] if way == DOWN else ends[0] for ends in (segments[0], segments[-1]))
        program.wish(hub, first, _PRICE // 2)
        program.wish(hub, last, _PRICE // 2)
        program.pull(first, last, _PRICE // 2)
        program.wish(*segments[len(segments) // 2], 1)
        least = min(price(*ends) for ends in segments)
        for upper, lower in segments:
            extra = price(upper, lower) - least
            if is_inner(upper, lower):
                extra += (_STIFF_TRUNK - 1) * least
            if extra:
                program.wish(upper, lower, extra)


def _shorten_the_rest(program: _Program, layout: Layout) -> None:
    """Clusters, the ways to flanks, and the edges that are flat or invisible."""
    for compound in layout.compounds:
        program.pull(compound.borders[LEFT], compound.borders[RIGHT], _CLUSTER_PRICE)
    for pin in (pin for row in layout.rows for each in row.corridors for pin in each.pins):
        if pin.flank and pin.flank.way == RIGHT:
            program.pull(pin.flank.vertex, pin, _PRICE)
        elif pin.flank:
            program.pull(pin, pin.flank.vertex, _PRICE)
    for edge in layout.edges:
        a, b = layout.vertices.get(edge.source), layout.vertices.get(edge.target)
        if a and b and a.row is b.row:
            left, right = (a, b) if a.x < b.x else (b, a)
            program.pull(left, right, _FLAT_PRICE)
            if edge.minlen > 1 and a is not b:
                gap = edge.minlen * layout.layering.node_spacing
                program.require(left, right, _reach(left, RIGHT) + gap + _reach(right, LEFT))
        elif a and b and edge.style == "invis":
            grouped = a.node.group is not None and a.node.group == b.node.group
            price = max(round(_PRICE * min(edge.weight, _HEAVIEST)), 1)
            program.wish(a, b, _SHAPE_PRICE if grouped else price)


def _gather_loose_nodes(program: _Program, layout: Layout) -> None:
    """A node with no edges keeps to what stands before it, or else to what stands after."""
    joined = {name for edge in layout.edges for name in (edge.source, edge.target)}
    loose = {vertex for name, vertex in layout.vertices.items() if name not in joined}
    for items in program.rows if loose else ():
        for a, b in pairwise(items):
            if b in loose or (a in loose and a is items[0]):
                program.pull(a, b, 1)


def _air_long_lines(program: _Program, layout: Layout) -> None:
    """Lines that pass a layer get more room than they need, which makes them easier to follow."""
    gap = layout.settings.air * layout.pitch + _MORE_AIR
    for row, items in zip(layout.rows, program.rows):
        for a, b in pairwise(items) if row.vertices else ():
            passing = [isinstance(item, Pin) and all(item.links) for item in (a, b)]
            if any(passing) and not any(isinstance(item, Border) for item in (a, b)):
                distance = _reach(a, RIGHT) + gap + _reach(b, LEFT)
                if layout.layering.anchors:
                    program.limit(b, a, -distance, _AIR_PRICE)
                else:
                    program.require(a, b, distance)


def _keep_shapes(program: _Program, layout: Layout) -> None:
    """Those that placement has given to trees and to wrapped fans."""
    pairs = [pair for grid in layout.layering.grids for pair in pairwise(grid)]
    pairs += ((parent, child) for parent, own in layout.layering.trees.items() for child in own)
    for first, second in pairs:
        a, b = layout.vertices[first], layout.vertices[second]
        program.wish(a, b, _SHAPE_PRICE, b.origin - a.origin)


def _keep_narrow(program: _Program, width: float, price: int) -> None:
    """Wide layers would otherwise form a staircase, which has shorter lines."""
    rows = [items for items in program.rows if items]
    left = Variable(min(items[0].x - _reach(items[0], LEFT) for items in rows))
    right = Variable(max(items[-1].x + _reach(items[-1], RIGHT) for items in rows))
    program.add(left)
    program.add(right)
    for items in rows:
        program.require(left, items[0], _reach(items[0], LEFT))
        program.require(items[-1], right, _reach(items[-1], RIGHT))
    program.limit(left, right, width, price)


def _keep_packing(program: _Program, layout: Layout) -> None:
    """The unconnected parts keep their distance, and their rows begin at a common margin."""
    layering = layout.layering
    part_of: dict[Hashable, int] = {
        name: k for k, names in enumerate(layering.parts) for name in names
    }
    for name, k in layout.graph.hierarchy.index.items():
        part_of[name] = part_of[layout.graph.hierarchy.nodes[k][0]]
    parts: dict[Variable, int] = {v: part_of[name] for name, v in layout.vertices.items()}
    for chain in layout.chains:
        parts.update((pin, part_of[chain.edge.source]) for pin, _ in chain.visits)
    for compound, names in zip(layout.compounds, layout.graph.hierarchy.nodes):
        parts.update(dict.fromkeys(compound.borders.values(), part_of[names[0]]))

    margin = Variable(min(items[0].x - _reach(items[0], LEFT) for items in program.rows if items))
    program.add(margin)
    for items in filter(None, program.rows):
        program.require(margin, items[0], _reach(items[0], LEFT))
        for a, b in pairwise(items):
            if a in parts and b in parts and parts[a] != parts[b]:
                program.require(a, b, _reach(a, RIGHT) + layering.part_spacing + _reach(b, LEFT))
    for part in layering.parts:
        vertex = layout.vertices[part[0]]
        if layering.in_columns:
            program.wish(margin, vertex, _PRICE, vertex.origin - margin.x)
        else:
            program.pull(margin, vertex, 1)


def _hold_at_anchors(program: _Program, layout: Layout) -> None:
    program.add(origin := Variable(0))
    for name, anchor in layout.layering.anchors.items():
        program.wish(origin, layout.vertices[name], _ANCHOR_PRICE, layout.frame.inward(anchor)[0])
    program.origin = origin


def _tie_to_anchors(layout: Layout) -> None:
    """No later phase moves a node that has an anchor."""
    origin, others = Variable(0), []
    origin.hold()
    for name, anchor in layout.layering.anchors.items():
        vertex, x = layout.vertices[name], layout.frame.inward(anchor)[0]
        if abs(vertex.x - x) > _ROUNDING or not require(in_line(origin, vertex, x)):
            others.append(vertex)
    for vertex in others:
        require(in_line(origin, vertex, vertex.x))


def _line_up_in_lanes(program: _Program, layout: Layout) -> None:
    """A lane is narrow, and its nodes gather around its column."""
    for left, right in pairwise(layout.dividers):
        program.pull(left, right, _CLUSTER_PRICE)
    for names, column in zip(layout.layering.lanes, map(set, columns(layout))):
        program.add(middle := Variable(layout.vertices[names[0]].x))
        for vertex in map(layout.vertices.__getitem__, names):
            program.wish(middle, vertex, _PRICE if vertex in column else 1)


def _reach(item: Body | Pin, way: int) -> float:
    return item.reach_toward(way) if isinstance(item, Pin) else way * (item.reach(way) - item.x)
