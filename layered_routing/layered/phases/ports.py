"""Gives each edge its first and its last pin. Edges at one port get the same pin.

A port on a node's left or right side gets a dummy node in the corridor beside it, as the north and
south ports do in Schulze, Spönemann and von Hanxleden, "Drawing Layered Graphs with Port
Constraints" (2014).

Needs the corridors. Leaves a chain of two pins for each pending edge, and the stretches of the
vertices' sides. An edge gets no chain if it must meet a cluster at a port, or at its left or right
border because the other end lies beside it.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable
from itertools import accumulate
from math import copysign

from ...model.anchors import Arrow, arrows_of, stems_of, usable
from ...model.bus import SOURCE, TARGET
from ...model.drawing import LABEL_KINDS
from ...model.graph import Edge
from ...model.outline import is_diamond
from ...model.style import ARROW, CLEARANCE
from ..constraints import LEFT, RIGHT
from ..layout import (
    DOWN,
    FLANKS,
    NO_ARROW,
    UP,
    Chain,
    Compound,
    Flank,
    Layout,
    Pin,
    RowKind,
    Stretch,
    Vertex,
    Visit,
    channel_after,
    channel_before,
)

_WAY_OUT = {"top": UP, "bottom": DOWN}
# A stretch of a side that is shorter than this takes no free port while another one is longer.
_LEAST_STRETCH = 6
# Not even a line fits a corridor narrower than this.
_SHUT = 0.5

Endpoint = Vertex | Compound


def add_ports(layout: Layout) -> None:
    ports = _Ports(layout)
    for e, edge in layout.pending.items():
        if visits := ports.ends(edge):
            for (pin, _), arrow in zip(visits, arrows_of(edge)):
                if arrow != pin.arrow:
                    pin.arrow = (
                        arrow if pin.arrow is NO_ARROW else Arrow(*map(max, pin.arrow, arrow))
                    )
                    pin.stub = max(pin.stub, arrow.length + ARROW)
            if not layout.settings.firm_spacing:
                for (pin, _), stem in zip(visits, stems_of(edge)):
                    pin.stem = max(pin.stem, stem)
            layout.chains.append(Chain(e, edge, (visits[0], visits[1]), visits))
    layout.pending = {}
    ports.centre_buses()
    if ports.any_named:
        _find_complete_nets(layout.chains)
        _find_hubs(layout)


def _find_hubs(layout: Layout) -> None:
    """A branch shares one port, or else has the company of other long edges at only one."""
    is_layer = (row.kind is RowKind.LAYER for row in layout.rows)
    layers_above = list(accumulate(is_layer, initial=0))
    long = [
        chain
        for chain in layout.chains
        if layers_above[channel_after(chain.ports[SOURCE])]
        != layers_above[channel_before(chain.ports[TARGET])]
    ]
    for chains in (layout.chains, long):
        users = Counter(pin for chain in chains for pin, _ in chain.ports)
        for chain in chains:
            shared = [role for role in (SOURCE, TARGET) if users[chain.ports[role][0]] > 1]
            if len(shared) == 1 and not chain.net:
                chain.hub = shared[0]


def _find_complete_nets(chains: list[Chain]) -> None:
    """Many-to-many nets must keep to one trunk, or they would form rings."""
    reached: dict[Pin, set[Pin]] = defaultdict(set)
    for chain in chains:
        reached[chain.visits[0][0]].add(chain.visits[-1][0])
    targets = {source: frozenset(own) for source, own in reached.items() if len(own) > 1}
    sources = Counter(targets.values())
    for chain in chains:
        if (net := targets.get(chain.visits[0][0])) and sources[net] > 1:
            chain.net = net


def _beside_fixed_edges(layout: Layout) -> dict[tuple[Vertex, Vertex], tuple[float, float]]:
    """For two vertices joined by an edge between fixed ports, the x's that free ends aim for.

    Both lie on the same side of that edge, so that the edges do not cross: on the outside of the
    fan at the vertex with more edges.
    """
    degree = Counter(name for edge in layout.edges for name in (edge.source, edge.target))
    aims = {}
    for edge in layout.pending.values():
        if edge.source_port is None or edge.target_port is None:
            continue
        a, b = layout.vertices.get(edge.source), layout.vertices.get(edge.target)
        if not (a and b and a.row is not b.row):
            continue
        start, end = a.anchors.get(edge.source_port), b.anchors.get(edge.target_port)
        if start and end and start.side in _WAY_OUT and end.side in _WAY_OUT:
            hub, leaf = (a, b) if degree[edge.source] >= degree[edge.target] else (b, a)
            aside = copysign(max(start.play, end.play) + 1, leaf.x - hub.x)
            aims[a, b] = start.along + aside, end.along + aside
            aims[b, a] = aims[a, b][::-1]
    return aims


class _Ports:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._flank_pins: dict[tuple[Vertex, Hashable, int], Pin] = {}
        self._named: dict[tuple[Vertex, Hashable], Visit] = {}
        self._aims = _beside_fixed_edges(layout)

    @property
    def any_named(self) -> bool:
        return bool(self._named or self._flank_pins)

    def ends(self, edge: Edge) -> list[Visit] | None:
        source, target = self._end(edge.source), self._end(edge.target)
        if isinstance(source, Vertex) and isinstance(target, Vertex):
            out, back = self._ways(source, edge.source_port), self._ways(target, edge.target_port)
            if source.row is not target.row:
                ahead = DOWN if source.row.index < target.row.index else UP
                out, back = out or ahead, back or -ahead
            else:
                # Nothing else uses the room above the first layer.
                usual = out or back or (UP if source.row.index == 0 else DOWN)
                out, back = out or usual, back or usual
            if self._is_shut(source, edge.source_port) or self._is_shut(target, edge.target_port):
                return None
            to_target, to_source = self._aims.get((source, target), (target.x, source.x))
            first = self._pin(source, edge.source_port, out, to_target)
            return [(first, out), (self._pin(target, edge.target_port, back, to_source), -back)]
        return self._cluster_ends(edge, source, target)

    def centre_buses(self) -> None:
        """A bus belongs in the middle of its side, and so does the one edge at a diamond's tip."""
        shared = {pin for pin, _ in self._named.values()}
        for vertex in self._layout.vertices.values():
            diamond = is_diamond(vertex.node)
            if diamond or shared:
                for side, *others in vertex.sides.values():
                    if not others and len(side.pins) == 1:
                        if diamond:
                            fix_in_middle(side, vertex, 0)
                        elif side.pins[0] in shared:
                            fix_in_middle(side, vertex, CLEARANCE)

    def _end(self, name: Hashable) -> Endpoint:
        layout = self._layout
        return layout.vertices.get(name) or layout.compounds[layout.graph.hierarchy.index[name]]

    def _cluster_ends(self, edge: Edge, source: Endpoint, target: Endpoint) -> list[Visit] | None:
        """An edge meets a cluster's top or bottom border, from the outside or from the inside."""
        (top, bottom), (next_top, next_bottom) = _span(source), _span(target)
        regions = self._layout.graph.hierarchy.regions(edge.source, edge.target)
        ends = (source, edge.source_port, regions[0]), (target, edge.target_port, regions[1])
        inside = [isinstance(end, Compound) and end.index == region for end, _, region in ends]
        if any(isinstance(end, Compound) and port is not None for end, port, _ in ends):
            return None
        if any(inside) or bottom < next_top:
            ways = DOWN, UP
        elif next_bottom < top:
            ways = UP, DOWN
        else:
            self._make_way(edge, source, target)
            return None
        if any(isinstance(end, Vertex) and self._is_shut(end, port) for end, port, _ in ends):
            return None
        visits: list[Visit] = []
        for (end, port, _), other, within, out in zip(ends, (target, source), inside, ways):
            toward = _centre(other)
            if isinstance(end, Vertex):
                out = self._ways(end, port) or out
                pin = self._pin(end, port, out, toward)
            else:
                cap = end.caps[-out if within else out]
                pin = cap.corridors[cap.bodies.index(end.borders[LEFT]) + 1].add(toward, 0)
            visits.append((pin, -out if visits else out))
        return visits

    def _make_way(self, edge: Edge, source: Endpoint, target: Endpoint) -> None:
        """Keep room between two ends side by side, for a line that joins their facing sides."""
        layout, gap = self._layout, self._layout.settings.label_gap
        left, right = sorted((source, target), key=_centre)
        sizes = filter(None, (layout.label_size(edge, kind) for kind in LABEL_KINDS))
        length = sum(size[0] + 2 * gap for size in sizes)
        length += sum(arrow.length for arrow in arrows_of(edge)) + 2 * ARROW
        owners = (end.owner if isinstance(end, Vertex) else end.parent for end in (left, right))
        leaving, _ = layout.graph.hierarchy.path(*owners)
        (top, bottom), (next_top, next_bottom) = _span(left), _span(right)
        for row in layout.rows[max(top, next_top) : min(bottom, next_bottom) + 1]:
            first = row.bodies.index(left if isinstance(left, Vertex) else left.borders[RIGHT])
            home = next(each for each in row.corridors[first + 1 :] if each.owner not in leaving)
            home.least = max(home.least, length)

    def _ways(self, vertex: Vertex, port: Hashable) -> int | None:
        """The way out of a port that has no choice."""
        if port is None:
            return None
        if port in vertex.anchors:
            return _WAY_OUT.get(vertex.anchors[port].side)
        return self._named[vertex, port][1] if (vertex, port) in self._named else None

    def _is_shut(self, vertex: Vertex, port: Hashable) -> bool:
        """Whether the next node leaves no room for the edges of a port."""
        if port not in vertex.anchors or vertex.anchors[port].side not in FLANKS:
            return False
        corridor = vertex.corridors[FLANKS[vertex.anchors[port].side]]
        return corridor.high - corridor.low < _SHUT and not self._layout.aligning

    def _pin(self, vertex: Vertex, port: Hashable, way: int, toward: float) -> Pin:
        if port is not None and (vertex, port) in self._named:
            return self._named[vertex, port][0]
        anchor = vertex.anchors.get(port)
        if anchor is None:
            side = _nearest(vertex.sides.get(way) or _add_sides(vertex, way), toward)
            pin = side.add(toward, vertex.box.bottom if way == DOWN else vertex.box.top)
        elif anchor.side in _WAY_OUT:
            side = _add_side(vertex, anchor.along - anchor.play, anchor.along + anchor.play)
            side.fixed = True
            pin = side.add(anchor.along, anchor.level)
        else:
            return self._flank_pin(vertex, port, way)
        if port is not None:
            self._named[vertex, port] = pin, way
        return pin

    def _flank_pin(self, vertex: Vertex, port: Hashable, way: int) -> Pin:
        if (vertex, port, way) not in self._flank_pins:
            side, along, level, _ = vertex.anchors[port]
            out = FLANKS[side]
            pin = vertex.corridors[out].add(level + 2 * ARROW * out, along)
            pin.flank = Flank(vertex, out, out * (level - vertex.side(out)), -way * along)
            self._flank_pins[vertex, port, way] = pin
        return self._flank_pins[vertex, port, way]


def fix_in_middle(side: Stretch, vertex: Vertex, play: float) -> None:
    middle = side.clamp(vertex.x)
    if room := min(middle - side.low, side.high - middle) / 2:
        play = min(play, room)
        side.low, side.high, side.fixed = middle - play, middle + play, True


def _nearest(sides: list[Stretch], x: float) -> Stretch:
    return min(sides, key=lambda side: abs(side.clamp(x) - x)) if len(sides) > 1 else sides[0]


def _span(end: Endpoint) -> tuple[int, int]:
    if isinstance(end, Vertex):
        return end.row.index, end.row.index
    return end.caps[UP].index, end.caps[DOWN].index


def _centre(end: Endpoint) -> float:
    return end.x if isinstance(end, Vertex) else sum(b.x for b in end.borders.values()) / 2


def _add_side(vertex: Vertex, low: float, high: float) -> Stretch:
    side = Stretch(vertex.row, vertex, vertex, vertex.owner, low, high)
    vertex.row.sides.append(side)
    vertex.stretches.append(side)
    return side


def _add_sides(vertex: Vertex, way: int) -> list[Stretch]:
    """The parts of the top or bottom side that fixed ports and labels leave free."""
    side, box = "bottom" if way == DOWN else "top", vertex.box
    free = [ends := usable(vertex.node, box.left, box.right)]
    if vertex.ports or vertex.labels:
        anchors = vertex.anchors.values()
        ports = [(area.left, area.right) for own, area in vertex.ports.values() if own == side]
        lines = [(a.along - a.play, a.along + a.play) for a in anchors if a.side == side]
        labels = [
            (label.left, label.right)
            for label in vertex.labels
            if (label.bottom > box.bottom if way == DOWN else label.top < box.top)
        ]
        free = (
            _free(*ends, lines + ports + labels, _LEAST_STRETCH)
            or _free(*ends, lines + ports, _LEAST_STRETCH)
            or _free(*ends, lines, _LEAST_STRETCH)
            or _free(box.left, box.right, lines, 0)
        )
    vertex.sides[way] = [_add_side(vertex, low, high) for low, high in free]
    return vertex.sides[way]


def _free(
    low: float, high: float, taken: list[tuple[float, float]], least: float
) -> list[tuple[float, float]]:
    """The stretches between `low` and `high`, longer than `least`, that nothing has taken."""
    free = []
    for start, end in [*sorted(taken), (high, high)]:
        if min(start, high) - low > least:
            free.append((low, min(start, high)))
        low = max(low, end)
    return free
