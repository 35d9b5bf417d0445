"""An edge's `pos`: the splines that make Graphviz paint its line.

For programs, an edge is one spline, its whole route. Graphviz paints every spline in full, so
shared ink would look heavy and its dashes would fill up. For a picture, an edge therefore gets only
the stretches that it has to paint, and a further spline for each of its junction dots.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from math import ceil, cos, dist, pi, sin

from ...geometry import Point, spanning
from ...geometry.curves import toward
from ...model.drawing import Drawing
from ...model.outline import box_of
from ...render.corners import usual_radius
from ...render.ink import Brushwork, RoutePart
from ...render.pen import Pen
from .edges import DotEdge
from .graph import DotGraph
from .layout import Item
from .splines import STRIPE, pen_width, stripes

# The share of a line that is ink, in the renderer that leaves the widest gaps.
_COVERAGE = {"dashed": 1 / 2, "dotted": 1 / 7}
# About half the width of a border's stroke.
_INTO_A_CLUSTER = 0.6
_LOOKS = ("color", "colorscheme", "style", "penwidth")
# An edge that paints only part of its route carries the whole spline in its `class`, after this.
_WHOLE_ROUTE = "whole_route:"
_MARKED_EDGE = (
    rb'(?s)(class="edge[^"]*?) %b((?:[\d., -]|&#45;)+)(".*?)(<path [^>]*? d="|</g>)'
    % _WHOLE_ROUTE.encode()
)


def strokes(
    drawing: Drawing,
    dot: DotGraph,
    written: Callable[[Point], str],
    *,
    jumps: bool,
    square: bool,
    picture: bool,
) -> list[dict[str, str]]:
    """The attributes that give each edge its line. `written` formats a point."""
    found: list[dict[str, str]] = [{} for _ in drawing.routes]
    for members in _by_layer(dot):
        part = drawing
        if len(members) < len(drawing.routes):
            part = replace(drawing, routes=tuple(drawing.routes[k] for k in members))
        painter = _Painter(part, [dot.links[k] for k in members], written, jumps, square)
        for number, k in enumerate(members):
            found[k] = painter.attributes(number, picture)
    return found


def within_borders(drawing: Drawing) -> Drawing:
    """An edge that meets a cluster from inside stops at the border's ink, and so stays inside."""
    boxes = {own.id: box_of(own) for own in drawing.clusters if own.id not in drawing.nodes}
    routes = list(drawing.routes)
    for k, route in enumerate(routes if boxes else ()):
        points = list(route.points)
        for name, end, next_to_it in ((route.source, 0, 1), (route.target, -1, -2)):
            if name in boxes and dist(points[end], points[next_to_it]) > _INTO_A_CLUSTER:
                moved = toward(points[end], points[next_to_it], _INTO_A_CLUSTER)
                if boxes[name].holds(spanning([moved])):
                    points[end] = moved
                    routes[k] = replace(route, points=tuple(points))
    return replace(drawing, routes=tuple(routes))


def with_whole_routes(svg: bytes) -> bytes:
    """Graphviz's SVG with the whole route as each edge's first path, as other programs expect.

    Where the edge paints something else, that path is hidden, and the visible ones follow it.
    """

    def restored(found: re.Match[bytes]) -> bytes:
        classes, spline, between, path = found.groups()
        if path == b"</g>":  # a tapered edge is a polygon
            return classes + between + path
        first, _, rest = _upside_down(spline.replace(b"&#45;", b"-")).partition(b" ")
        whole = b'%bM%bC%b" visibility="hidden"/>\n' % (path, first, rest)
        return classes + between + whole + path

    return re.sub(_MARKED_EDGE, restored, svg)


def _upside_down(points: bytes) -> bytes:
    """The sign of each y is turned, since in SVG it grows downward.

    >>> _upside_down(b"1,2 3,-4 -5,0 6,0.5")
    b'1,-2 3,4 -5,0 6,-0.5'
    """
    turned = points.replace(b",", b",-").replace(b"--", b"")
    return re.sub(rb",-0(?![.\d])", b",0", turned)


def _by_layer(dot: DotGraph) -> list[list[int]]:
    """The edges in groups that Graphviz's `layers` show or hide together.

    An edge can leave its ink to, join or hop over only those that are sure to be drawn with it.
    """
    layout, groups = dot.layout, defaultdict(list)
    if not layout.graph["layers"]:
        return [list(range(len(dot.links)))]
    for k, link in enumerate(dot.links):
        layer = link.item["layer"] or frozenset(layout.nodes[end]["layer"] for end in link.ends)
        groups[layer].append(k)
    return [*groups.values()]


class _Painter:
    def __init__(
        self,
        drawing: Drawing,
        links: Sequence[DotEdge],
        written: Callable[[Point], str],
        jumps: bool,
        square: bool,
    ) -> None:
        self._written, self._items = written, [link.item for link in links]
        self._paths = [route.points for route in drawing.routes]
        self._shares = [*map(_arrow_share, self._paths, links)]
        pens = [_pen(link, share, square) for link, share in zip(links, self._shares)]
        self._ink = Brushwork(drawing, pens, jumps, dotted=square)
        self._dots: dict[int, list[Point]] = defaultdict(list)
        for point, k in self._ink.dots.items():
            self._dots[k].append(point)

    def attributes(self, k: int, picture: bool) -> dict[str, str]:
        item, ink = self._items[k], self._ink
        # The colour is restated, since DOT from an earlier release has a list in its place.
        found = {"color": item["color"]}
        if self._shares[k] < 1:
            found["arrowsize"] = f"{self._shares[k] * item.number('arrowsize', 1):.3g}"
        whole = self._spline(k, ink.whole[k])
        splines, heads = [whole], [bool(length) for length in ink.pens[k].heads]
        if picture and _can_be_cut(item):
            stretches, heads = self._stretches(k), ink.heads[k]
            if stretches != [ink.whole[k]] or self._dots[k]:
                splines = [self._dot(k, point) for point in self._dots[k]]
                splines += (self._spline(k, stretch) for stretch in stretches)
        # Graphviz also splits the path where a list of colours changes to the next one.
        if splines != [whole] or (picture and ";" in item["color"]):
            found["class"] = f"{item['class']} {_WHOLE_ROUTE}{whole}".lstrip()
        tips = zip("se", (self._paths[k][0], self._paths[k][-1]), heads)
        arrows = "".join(f"{letter},{self._written(tip)} " for letter, tip, drawn in tips if drawn)
        return found | {"pos": ";".join([*splines[:-1], arrows + splines[-1]])}

    def _stretches(self, k: int) -> list[RoutePart]:
        """What an edge paints in a picture, ending with the stretch that has the arrowheads.

        Graphviz repeats an arrowhead at each spline after the one that states it.
        """
        ink = self._ink
        stretches, first = ink.painted[k], ink.whole[k][0]
        tail, head = ink.heads[k]
        if not stretches:  # an edge with no spline at all would be routed anew
            return [(first, first)]
        if tail and head:
            stretches = [(stretches[0][0], stretches[-1][1])]
        # Two dots do not show a curve, so a dotted join is painted again with shifted dots.
        joins = ink.joins(k) if "dotted" in self._items[k]["style"] else []
        again = [(max(start - shift, first), end) for start, end in joins for shift in (2, 4)]
        return again + (stretches[::-1] if tail else stretches)

    def _spline(self, k: int, stretch: RoutePart) -> str:
        (start,), *steps = self._ink.curve(k, *stretch)
        chain, striped = [start], stripes(self._items[k]) > 1
        for step in steps:
            is_line = len(step) == 1
            chain += _straight(chain[-1], step[0], striped) if is_line else step
        return " ".join(map(self._written, chain))

    def _dot(self, k: int, centre: Point) -> str:
        """Graphviz fills no spline, so a dot is a rosette of loops through its centre."""
        item, pen = self._items[k], self._ink.pens[k]
        x, y = centre
        loops = _loops(pen.dot_radius - pen.width / 2, pen_width(item), item["style"])
        chain = [centre]
        for (a, b), (c, d) in loops:
            chain += (x + a, y + b), (x + c, y + d), centre
        return " ".join(map(self._written, chain))


@lru_cache(maxsize=64)
def _loops(radius: float, width: float, style: str) -> list[list[Point]]:
    """The control points of enough loops to fill a disc around the origin with such a pen."""
    inked = min((share for name, share in _COVERAGE.items() if name in style), default=1)
    rounds = ceil(radius / max(width, 0.5) / inked)
    # With this turn from one to the next, the loops spread evenly and join with no corner.
    count = 4 * rounds + 1
    turn = 2 * pi * (3 * rounds + 1) / count
    half = (turn - pi) / 2
    reach = radius / 0.75 / cos(half)
    angles = ((loop * turn - half, loop * turn + half) for loop in range(count))
    return [[(reach * cos(angle), reach * sin(angle)) for angle in pair] for pair in angles]


def _straight(start: Point, end: Point, striped: bool) -> list[Point]:
    """A line as curves. Stripes would bow along all of it, if the knots at its ends were alone."""
    length = dist(start, end)
    if striped and length > 3 * STRIPE:
        knots = start, toward(start, end, STRIPE), toward(end, start, STRIPE), end
        return [point for a, b in pairwise(knots) for point in _straight(a, b, False)]
    return [toward(start, end, length / 3), toward(end, start, length / 3), end]


def _pen(link: DotEdge, share: float, square: bool) -> Pen:
    item = link.item
    tail, head = _arrow_lengths(link)
    usual = 0 if square and "rounded" not in item["style"] else usual_radius(link.width)
    # Graphviz keeps stripes apart round a bend, but not round a sharp corner.
    count = stripes(item)
    least = STRIPE * (count + 1) / 2 if count > 1 else 0
    radius = max(item.number("radius", usual), least)
    looks, heads = tuple(item[name] for name in _LOOKS), (share * tail, share * head)
    return Pen(looks, link.width, heads, radius, sweeping=bool(usual) and not item["radius"])


def _can_be_cut(item: Item) -> bool:
    """An edge whose width or colour changes along its length must be painted whole."""
    return not (item.invisible or "tapered" in item["style"] or ";" in item["color"])


def _arrow_share(path: Sequence[Point], link: DotEdge) -> float:
    """How much of their size arrowheads can keep, if none is to reach around a corner."""
    tail, head = _arrow_lengths(link)
    if len(path) == 2:
        tail = head = tail + head
    share = 1.0
    for room, need in ((dist(*path[:2]), tail), (dist(*path[-2:]), head)):
        if need > room:
            share = min(share, 0.95 * room / need)
    return share


def _arrow_lengths(link: DotEdge) -> tuple[float, float]:
    tail, head = link.spline.arrows
    return (0, 0) if link.item.invisible else (tail.length, head.length)
