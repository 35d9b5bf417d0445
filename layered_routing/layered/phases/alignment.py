"""Moves the nodes across the flow, so that edges run straight. Only where they may move.

As in Brandes and Köpf (2001), segments are made vertical one at a time, the inner ones of long
edges first. Unlike there, the nodes start from where they were placed and stay near it, and the
drawing does not get much wider.

Needs the constraints. Leaves the vertices within a nudge of their places, and `block`s of pins.
"""

from bisect import bisect
from collections.abc import Iterable, Mapping
from enum import IntEnum
from itertools import pairwise
from math import inf
from operator import itemgetter

from ...geometry import clamp
from ..constraints import LEFT, RIGHT, Variable, in_line, release, require
from ..copies import copy_shapes, find_copies
from ..layout import DOWN, UP, Layout, Pin, Row, RowKind, Vertex
from ..trees import Fork, centre_forks, centre_parents, find_forks, hold_grids, hold_trees
from .straightening import PLAIN, is_inner, is_lone, line_up, segment_weights

# How far a node may move, and how much wider that may make the drawing on each side.
_FURTHEST, _OVERHANG = 700, 120
# The overhang that is left even where the drawing has reached the width that it should keep to.
_LEAST_OVERHANG = 15
# That where the width limits the size of the text on a page.
_TIGHT_OVERHANG = 45
# How far the later phases may still move it, to save a bend.
_NUDGE = 90
# How much longer all other lines may become, so that one runs straight.
_MOST_ADDED = 200


class _Rank(IntEnum):
    HEAVY = -1
    """Within a group, or heavier than most."""
    INNER = 0
    """Between two dummy nodes."""
    CHAIN = 1
    """Each end is the only one on its side, or fixed."""
    MIDDLE = 2
    """The middle edge of a fan."""
    BRANCH = 3
    OUTER = 4
    """The outermost of a fan, which has a flank to fall back on."""
    RETURN = 5
    """An end of a long back edge, which should rather go round than bend a chain."""


def align_nodes(layout: Layout) -> None:
    if not (layout.aligning and layout.settings.align and layout.vertices):
        return
    _bound(layout)
    # A lone edge meets the middle of its side or port, and the node moves with it.
    ties = {}
    for side in (side for row in layout.rows for side in row.sides if len(side.pins) == 1):
        if vertex := side.left:
            middle = (side.low + side.high) / 2
            if require(tie := in_line(vertex, side.pins[0], middle - vertex.x)):
                ties[side.pins[0]] = tie
    _follow_invisible_edges(layout)
    _hold_flat_pendants(layout)
    _hold_loose_nodes(layout)
    hold_grids(layout)

    forks, in_trees = find_forks(layout), hold_trees(layout)
    on_trunks = {
        pin for fork in forks + in_trees if len(fork.ports) == 1 for pin in fork.ports + fork.ends
    }
    in_forks = {pin for fork in forks + in_trees for pin in fork.ports + fork.partings}
    ranked, walls = _ranked(layout, in_forks), _Walls(layout)
    if copies := find_copies(layout):
        # One of each group is aligned first and by itself, and the others take its shape.
        models = {vertex for units in copies for vertex in units[0]}
        pins = {
            pin
            for chain in layout.chains
            if all(
                layout.vertices.get(end) in models for end in (chain.edge.source, chain.edge.target)
            )
            for pin, _ in chain.visits
        }
        inner = [(rank, a, b) for rank, a, b in ranked if a in pins and b in pins]
        _align(layout, models, inner, [f for f in forks if pins.issuperset(f.ends)], walls)
        _unbound(layout)
        copy_shapes(copies)
        _bound(layout)
    _align(layout, layout.vertices.values(), ranked, forks, walls)

    heavy = {pin for rank, a, b in ranked if rank == _Rank.HEAVY for pin in (a, b) if pin.block}
    for pin, tie in ties.items():
        if (
            (not _runs_straight(pin) or pin.stretch.fixed)
            and pin not in on_trunks
            and pin not in heavy
        ):
            for constraint in tie:
                release(*constraint)
    for vertex in layout.vertices.values():
        vertex.wish = vertex.x
        vertex.low, vertex.high = (
            max(vertex.low, vertex.x - _NUDGE),
            min(vertex.high, vertex.x + _NUDGE),
        )
    for row in layout.rows:
        row.measure()


def _runs_straight(port: Pin) -> bool:
    """Whether its line stays straight as far as another layer, and not only through a band."""
    return any(pin is not port and pin.stretch.row.vertices for pin in port.block or ())


def _align(
    layout: Layout,
    vertices: Iterable[Vertex],
    ranked: list[tuple[_Rank, Pin, Pin]],
    forks: list[Fork],
    walls: "_Walls",
) -> None:
    middle = bisect(ranked, _Rank.MIDDLE, key=itemgetter(0))
    for rank, a, b in ranked[:middle]:
        walls.line_up(a, b, rank)
    if forks:
        _unbound(layout)
        centre_forks(forks)
        _bound(layout)
    centre_parents(layout, {*vertices} - {fork.parent for fork in forks})
    for rank, a, b in ranked[middle:]:
        walls.line_up(a, b, rank)


def _follow_invisible_edges(layout: Layout) -> None:
    """An author puts neighbours in line with them. A longer one would only bend what is seen."""
    layer = {row: k for k, row in enumerate(row for row in layout.rows if row.vertices)}
    for edge in (edge for edge in layout.edges if edge.style == "invis"):
        u, v = layout.vertices.get(edge.source), layout.vertices.get(edge.target)
        if u and v and abs(layer[u.row] - layer[v.row]) == 1 and abs(u.x - v.x) < _NUDGE / 2:
            require(in_line(u, v))


def _hold_flat_pendants(layout: Layout) -> None:
    """A node that has only a flat edge stays as near to its neighbour as it is."""
    for e in layout.lines:
        edge = layout.edges[e]
        a, b = layout.vertices.get(edge.source), layout.vertices.get(edge.target)
        if a and b and a is not b and not (a.sides and b.sides):
            require(in_line(a, b, b.x - a.x))


def _hold_loose_nodes(layout: Layout) -> None:
    """A node that no line meets follows its neighbour, so that their cluster does not widen."""
    tree = layout.graph.hierarchy
    for row in layout.rows if layout.compounds else ():
        for a, b in pairwise(row.vertices):
            if any(
                other.stretches and not loose.stretches and other.owner in tree.around(loose.owner)
                for loose, other in ((a, b), (b, a))
            ):
                require([(b, a, a.x - b.x)])


def _ranked(layout: Layout, in_forks: set[Pin]) -> list[tuple[_Rank, Pin, Pin]]:
    """The segments in the order in which they are tried."""
    returning = _returning(layout) if layout.settings.sides == "all" else set()
    weights = segment_weights(layout)
    segments = [(weights.get(each, PLAIN), *each) for each in layout.segments()]
    stated = sorted(weight.stated for weight, _, _ in segments)
    median = stated[len(stated) // 2] if stated else 0
    # A few light edges do not make all others heavy, but only their rivals.
    light = [(a.centre, b.centre) for weight, a, b in segments if weight.stated > median]
    uppers, lowers = {a for a, _ in light}, {b for _, b in light}
    ranked, fans = [], _Fans(returning)
    for weight, a, b in segments:
        has_rival = light and (a.centre in uppers or b.centre in lowers)
        if weight.stated < median or (weight.stated == median and has_rival):
            rank = _Rank.HEAVY
        else:
            rank = _Rank.BRANCH if a in in_forks or b in in_forks else _rank(a, b, fans)
        ranked.append((rank, weight, abs(a.x - b.x), a, b))
    ranked.sort(key=itemgetter(0, 1, 2))
    return [(rank, a, b) for rank, _, _, a, b in ranked]


class _Walls:
    """The vertical segments of each channel. One that crosses them cannot be vertical too, which
    the constraints would also find out, but much later.
    """

    def __init__(self, layout: Layout) -> None:
        self._place = {pin: pin.x for stretch in layout.filled() for pin in stretch.pins}
        self._vertical: dict[Row, list[tuple[float, float]]] = {row: [] for row in layout.rows}
        self._is_short = layout.layering.estimated
        """Whether the lines across the flow start as short as they can be."""

    def line_up(self, a: Pin, b: Pin, rank: _Rank) -> None:
        if _out_of_reach(a, b):
            return
        others, ends = self._vertical[a.stretch.row], (self._place[a], self._place[b])
        at = bisect(others, ends)
        if (at and others[at - 1][1] >= ends[1]) or (at < len(others) and others[at][1] <= ends[1]):
            return
        # With no step around them, the labels of several bands would stand abreast.
        is_thrifty = self._is_short or RowKind.LABELS in (a.stretch.row.kind, b.stretch.row.kind)
        accept = _adds_little if is_thrifty and rank != _Rank.HEAVY else None
        # A lone port is tied to its node's middle already, and may let go if that saves the bends.
        is_tied = any(
            is_lone(port) and not other.stretch.row.vertices for port, other in ((a, b), (b, a))
        )
        if rank <= _Rank.MIDDLE and (a.free or b.free) and not is_tied:
            # Only a heavy edge's nodes are worth centring before we know that it can be straight.
            straight = [] if rank == _Rank.HEAVY else in_line(a, b)
            require(in_line(a.centre, b.centre) + straight, accept=accept)
        if line_up(a, b, accept=accept):
            others.insert(at, ends)


def _adds_little(moves: Mapping[Variable, float]) -> bool:
    """Whether the segments that these moves lengthen are worth the bends of one."""
    added = 0.0
    for pin, x in moves.items():
        if isinstance(pin, Pin):
            for other in pin.links[0] + pin.links[1]:
                change = abs(x - moves.get(other, other.x)) - abs(pin.x - other.x)
                # A segment whose ends both move is met twice.
                added += change / 2 if other in moves else change
    return added < _MOST_ADDED


def _out_of_reach(a: Pin, b: Pin) -> bool:
    """Whether the pins are on nodes that may not move far enough to overlap."""
    if a.stretch.is_corridor or b.stretch.is_corridor:
        return False
    widths = (a.stretch.high - a.stretch.low) + (b.stretch.high - b.stretch.low)
    return abs(a.centre.x - b.centre.x) > widths + 2 * _FURTHEST


def _unbound(layout: Layout) -> None:
    """Regular structure is worth however much width it takes, unless a shape was asked for."""
    if layout.layering.width:
        return
    for vertex in layout.vertices.values():
        vertex.low, vertex.high = -inf, inf


def _bound(layout: Layout) -> None:
    vertices = layout.vertices.values()
    pins = [pin.x for row in layout.rows for each in row.corridors for pin in each.pins]
    left = min([*pins, *(vertex.reach(LEFT) for vertex in vertices)])
    right = max([*pins, *(vertex.reach(RIGHT) for vertex in vertices)])
    spare = (layout.layering.width or inf) - (right - left)
    overhang = clamp(spare / 2, _LEAST_OVERHANG, _OVERHANG)
    if layout.layering.page_width:
        spare = layout.layering.page_width - (right - left)
        overhang = min(overhang, max(spare / 2, _TIGHT_OVERHANG))
    left, right = left - overhang, right + overhang
    for vertex in vertices:
        vertex.low = vertex.x - min(vertex.reach(LEFT) - left, _FURTHEST)
        vertex.high = vertex.x + min(right - vertex.reach(RIGHT), _FURTHEST)


def _returning(layout: Layout) -> set[Pin]:
    """The free ports of the edges that run back past a layer."""
    return {
        pin
        for chain in layout.chains
        if chain.visits[0][1] == chain.visits[-1][1] == UP
        if any(pin.stretch.row.vertices for pin, _ in chain.visits[1:-1])
        for pin, _ in (chain.visits[0], chain.visits[-1])
        if pin.free and pin in (pin.stretch.pins[0], pin.stretch.pins[-1])
        if len(pin.stretch.pins) > 1
    }


class _Fans:
    """Where the edges from one side of a node lead. All its free pins have the same answer."""

    def __init__(self, returning: set[Pin]) -> None:
        self.returning = returning
        self._known: dict[tuple[object, int], list[Variable]] = {}

    def of(self, pin: Pin, way: int) -> list[Variable]:
        """From left to right. Parallel edges count once."""
        key = pin.stretch if pin.free else pin, way
        if key not in self._known:
            if pin.free:
                pins = (each for each in pin.stretch.pins if each not in self.returning)
                fan = list(dict.fromkeys(each.linked(way)[0].centre for each in pins))
            else:
                fan = sorted((end.centre for end in pin.linked(way)), key=lambda end: end.x)
            self._known[key] = fan
        return self._known[key]


def _rank(a: Pin, b: Pin, known: _Fans) -> _Rank:
    if is_inner(a, b):
        return _Rank.INNER
    if a in known.returning or b in known.returning:
        return _Rank.RETURN
    below, above = known.of(a, DOWN), known.of(b, UP)
    if len(below) == len(above) == 1:
        return _Rank.CHAIN
    if _is_middle(b.centre, below) and _is_middle(a.centre, above):
        return _Rank.MIDDLE
    if _is_outermost(b.centre, below) or _is_outermost(a.centre, above):
        return _Rank.OUTER
    return _Rank.BRANCH


def _is_middle(end: Variable, fan: list[Variable]) -> bool:
    return len(fan) % 2 == 1 and fan[len(fan) // 2] is end


def _is_outermost(end: Variable, fan: list[Variable]) -> bool:
    return len(fan) > 1 and end in (fan[0], fan[-1])
