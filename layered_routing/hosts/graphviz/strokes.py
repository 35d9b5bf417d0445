"""An edge's `pos`: the splines that make Graphviz paint its line, its hops and its junctions' dots.

Graphviz paints every spline in full, and repeats an arrowhead at each spline after the one that
states it. For a picture, an edge gets only the stretch that it has to paint. In DOT, its first
spline is its whole route. Where painting that again would fill gaps between dashes, or darken a
translucent colour, a list of colours *veils* the part that others paint.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from math import ceil, cos, dist, pi, sin

from ...formats.dot_colors import veiled
from ...geometry import NOISE, Point, path_length
from ...geometry.curves import toward
from ...model.drawing import Drawing
from ...render.ink import Ink, Pen, Stretch
from .layout import Item
from .placement import Link
from .splines import STRIPE, pen_width, stripes, stroke_width

# Of the corners of an edge whose style is "rounded".
_RADIUS = 8
# The share of a line that is ink, in the renderer that leaves the widest gaps.
_COVERAGE = {"dashed": 1 / 2, "dotted": 1 / 7}
_LOOKS = ("color", "colorscheme", "style", "penwidth", "layer")


class Strokes:
    def __init__(
        self, drawing: Drawing, links: Sequence[Link], *, jumps: bool, picture: bool
    ) -> None:
        self._picture = picture
        self._items = [link.item for link in links]
        self._paths = [route.points for route in drawing.routes]
        backward = {path[::-1] for path in self._paths}
        self._veiled = [
            not picture and _needs_veil(item, opposed=path in backward)
            for item, path in zip(self._items, self._paths)
        ]
        self._shares = [_arrow_share(path, link) for path, link in zip(self._paths, links)]
        self._ink = ink = Ink(drawing, [*map(_pen, links, self._shares)], jumps)
        self._dots: dict[int, list[float]] = defaultdict(list)
        for turning in ink.dots.values():
            k, place = min(turning, key=lambda turn: self._dot_cost(*turn))
            self._dots[k].append(place)

    def attributes(self, k: int, written: Callable[[Point], str]) -> dict[str, str]:
        item, ink = self._items[k], self._ink
        found = {"color": item["color"]}
        if self._shares[k] < 1:
            found["arrowsize"] = f"{self._shares[k] * item.number('arrowsize', 1):.3g}"
        whole, (start, end), dots = ink.whole[k], self._shown(k), sorted(self._dots[k])
        heads = [bool(length) for length in ink.pens[k].heads]
        before: list[list[Point]] = []
        after: list[list[Point]] = []
        if self._picture and _can_be_cut(item):
            line, heads = self._chain(k, start, end), ink.heads[k]
            before = [self._dot(k, place) for place in dots]
        elif self._veiled[k]:
            dots = [place for place in dots if start - NOISE <= place <= end + NOISE]
            parts = [(whole[0], start), (start, *dots, end), (end, whole[1])]
            chains = [self._chain(k, *places) for places in parts]
            found["color"] = veiled(item["color"], *map(path_length, chains))
            line = [*chains[0], *chains[1][1:], *chains[2][1:]]
        else:
            line = self._chain(k, *whole)
            for place in dots:
                low, high = self._reach(k, place)
                after.append(self._chain(k, low, place, high))
        tips = zip("se", (self._paths[k][0], self._paths[k][-1]), heads)
        words = [f"{letter},{written(tip)} " for letter, tip, drawn in tips if drawn]
        splines = [" ".join(map(written, chain)) for chain in (*before, line, *after)]
        splines[len(before)] = "".join(words) + splines[len(before)]
        return found | {"pos": ";".join(splines)}

    def _shown(self, k: int) -> Stretch:
        """One stretch that holds all that an edge has to paint."""
        own, whole = self._ink.own.get(k), self._ink.whole[k]
        middle = sum(whole) / 2
        return whole if own is None else (own[0][0], own[-1][1]) if own else (middle, middle + 0.01)

    def _reach(self, k: int, place: float) -> Stretch:
        """The stretch around a dot from whose ends the repeated arrowheads fall on the first."""
        path, (start, end), (tail, head) = self._paths[k], self._ink.whole[k], self._ink.pens[k][2]
        first, last = dist(*path[:2]), end + head - dist(*path[-2:])
        margin = 2 * _radius(self._items[k])
        return (
            max(first - margin, start) if tail and place > first + NOISE else place,
            min(last + margin, end) if head and place < last - NOISE else place,
        )

    def _dot_cost(self, k: int, place: float) -> float:
        """Any edge that turns at a junction can paint its dot, but not all equally well."""
        if self._picture:
            return 0
        start, end = self._shown(k) if self._veiled[k] else self._reach(k, place)
        return max(start - place, place - end) if self._veiled[k] else end - start

    def _chain(self, k: int, *places: float) -> list[Point]:
        """The spline from the first place to the last, with a dot at each of the others."""
        radius, striped = _radius(self._items[k]), stripes(self._items[k]) > 1
        chain = self._ink.points(k, places[0], places[0])[:1]
        for number, (start, end) in enumerate(pairwise(places)):
            if number:
                chain += self._dot(k, start)[1:]
            for step in self._ink.curve(k, start, end, radius)[1:] if end - start > NOISE else ():
                chain += step if step[1:] else _straight(chain[-1], step[0], striped)
        # Where the arrowheads leave no line between them, Graphviz still needs a curve.
        return chain * 4 if len(chain) == 1 and places == self._ink.whole[k] else chain

    def _dot(self, k: int, place: float) -> list[Point]:
        """Graphviz fills no spline, so a dot is a rosette of loops through its centre."""
        item, pen = self._items[k], self._ink.pens[k]
        x, y = centre = self._ink.points(k, place, place)[0]
        chain = [centre]
        for (a, b), (c, d) in _loops(
            pen.dot_radius - pen.width / 2, pen_width(item), item["style"]
        ):
            chain += (x + a, y + b), (x + c, y + d), centre
        return chain


@lru_cache(maxsize=64)
def _loops(radius: float, width: float, style: str) -> list[list[Point]]:
    """The control points of enough loops to fill a disc around the origin with such a pen."""
    inked = min(share for name, share in {"": 1, **_COVERAGE}.items() if name in style)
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
    knots = [start, end]
    if striped and dist(start, end) > 3 * STRIPE:
        knots[1:1] = toward(start, end, STRIPE), toward(end, start, STRIPE)
    return [
        point
        for a, b in pairwise(knots)
        for point in (toward(a, b, dist(a, b) / 3), toward(b, a, dist(a, b) / 3), b)
    ]


def _pen(link: Link, share: float) -> Pen:
    item = link.item
    tail, head = (0 if item.invisible else share * arrow.length for arrow in link.spline.arrows)
    return Pen(tuple(item[name] for name in _LOOKS), stroke_width(item), (tail, head))


def _radius(item: Item) -> float:
    """Graphviz keeps stripes apart round a bend, but not round a sharp corner."""
    least = STRIPE * (stripes(item) + 1) / 2 if stripes(item) > 1 else 0
    return max(item.number("radius", _RADIUS if "rounded" in item["style"] else 0), least)


def _can_be_cut(item: Item) -> bool:
    """Not so an edge whose width or colour changes along its length."""
    return not (item.invisible or "tapered" in item["style"] or ";" in item["color"])


def _needs_veil(item: Item, opposed: bool) -> bool:
    """An edge that is `opposed` by one on the same route would run through that one's arrowhead."""
    broken = any(name in item["style"] for name in _COVERAGE)
    translucent = item["color"] and (item.color("_draw_", "c") or "")[7:] not in ("", "ff")
    return bool(broken or translucent or opposed) and _can_be_cut(item) and ":" not in item["color"]


def _arrow_share(path: Sequence[Point], link: Link) -> float:
    """How much of their size arrowheads can keep, if none is to reach around a corner."""
    arrows = [0 if link.item.invisible else arrow.length for arrow in link.spline.arrows]
    needs = [sum(arrows)] * 2 if len(path) == 2 else arrows
    rooms = dist(*path[:2]), dist(*path[-2:])
    return min([1, *(0.95 * room / need for room, need in zip(rooms, needs) if need > room)])
