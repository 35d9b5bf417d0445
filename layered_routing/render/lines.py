"""The lines and arrowheads of the edges in our own pictures, and how they answer the pointer."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import compress, pairwise
from math import dist
from typing import Any

from ..geometry import Point
from ..geometry.curves import Curve
from ..model.drawing import Drawing, EdgeRoute, arrowheads
from ..model.style import ARROW_WIDTH
from .canvas import Surface, pixels
from .colors import valid
from .corners import usual_radius
from .ink import Brushwork, RoutePart
from .palette import ORANGE
from .pen import Pen

LINE_WIDTH, _BOLD_WIDTH = 1.25, 2.4
_LEAST_ARROW_WIDTH = 2.5
_RIM = 0.75
_DASHES: dict[str | None, tuple[float, float]] = {"dashed": (5, 3), "dotted": (1.5, 3)}


def hover_css(node_count: int) -> str:
    """Highlights the edge under the pointer, or the edges of the node under it.

    Nodes have numbered classes, since ids would clash between pictures and attributes are slow.
    The rules match only while something is hovered, so they cannot mislead a converter.
    """
    hovered = ".layered-routing .edges .edge:hover"
    at_hovered_node = [
        f".layered-routing .nodes:has(>.node-{n}:hover)+.edges>.at-{n}"
        for n in range(1, node_count + 1)
    ]
    rules = [f"{hovered} text {{ fill: {ORANGE} }}"]
    # A browser that does not know :has() drops each rule that uses it.
    for group in filter(None, ([hovered], at_hovered_node)):
        rules.append(",\n".join(group) + f" {{ color: {ORANGE}; stroke-width: {_BOLD_WIDTH} }}")
        rules.append(" .trace,\n".join(group) + " .trace { visibility: visible }")
    return "\n".join(["", *rules, ""])


class Lines:
    """Paints the edges of a drawing without their labels. Those in `last` lie over the others."""

    def __init__(self, drawing: Drawing, jumps: bool, corners: str, last: Iterable[int]) -> None:
        self._drawing, routes = drawing, drawing.routes
        narrowing = _narrowing([route for route in routes if route.style != "invis"])
        self._heads = [
            [*arrowheads(route, (narrowing.get(end, 0) for end in (route.source, route.target)))]
            for route in routes
        ]
        square = corners == "square"
        pens = [_pen(route, heads, square) for route, heads in zip(routes, self._heads)]
        self._ink = Brushwork(drawing, pens, jumps, dotted=square, last=last)
        self._alone = self._ink.alone()
        self.order = self._ink.order

    def paint_dots(self, surface: Surface, parent: Any) -> None:
        for point, k in self._ink.dots.items():
            color = own_color(self._drawing.routes[k])
            radius = self._ink.pens[k].dot_radius
            surface.dot(parent, point, radius, class_="junction", fill="currentColor", **color)

    def paint_casing(self, surface: Surface, parent: Any, k: int, color: str) -> None:
        """Paint a rim for an edge whose own colour would not show."""
        ink, look = self._ink, {"class_": "casing", "stroke": color}
        width = ink.pens[k].width
        line = [ink.curve(k, *stretch) for stretch in ink.painted[k]]
        pattern = dashes(self._drawing.routes[k].style, width)
        surface.path(parent, line, stroke_width=pixels(width + 2 * _RIM), **look, **pattern)
        for head in compress(self._heads[k], ink.heads[k]):
            surface.polygon(parent, head, fill=color, stroke_width=2 * _RIM, **look)

    def paint(self, surface: Surface, group: Any, k: int) -> None:
        """Paint an edge's ink, an area that senses the pointer, and the route to highlight."""
        ink, heads, alone = self._ink, self._heads[k], self._alone[k]
        width, whole, painted = ink.pens[k].width, ink.whole[k], ink.painted[k]

        def curves(stretches: Sequence[RoutePart]) -> list[Curve]:
            return [ink.curve(k, *stretch) for stretch in stretches]

        stroke: dict[str, Any] = {"stroke": "currentColor"}
        if width != LINE_WIDTH:
            stroke["stroke_width"] = pixels(width)
        # Shared ink belongs to no single edge, so pointing at it highlights none.
        common = {"pointer_events": "none"} if alone and alone != [whole] else {}
        for head in compress(heads, ink.heads[k]):
            surface.polygon(group, head, class_="arrowhead", fill="currentColor", **common)
        pattern = dashes(self._drawing.routes[k].style, width)
        line = curves(painted)
        surface.path(group, line, class_="line", **stroke, **pattern, **common)
        near = {"stroke_width": pixels(max(7, width)), "pointer_events": "stroke"}
        surface.path(
            group, line if alone == painted else curves(alone), class_="hover-area", **near
        )
        if painted != [whole]:
            trace = surface.group(group, class_="trace", visibility="hidden", pointer_events="none")
            surface.path(trace, curves([whole]), **stroke)
            for head in filter(None, heads):
                surface.polygon(trace, head, fill="currentColor")


def own_color(route: EdgeRoute) -> dict[str, str]:
    """The attribute for an edge's stated colour. Without one, it inherits the palette's."""
    color = valid(route.color)
    return {"color": color} if color else {}


def _pen(route: EdgeRoute, heads: Sequence[Sequence[Point]], square: bool) -> Pen:
    width = stroke_width(route.width, route.style, LINE_WIDTH)
    # The line stops inside the head, so that it does not blunt the tip.
    stops = 0.9 * _length(heads[0]), 0.9 * _length(heads[1])
    radius = 0 if square else usual_radius(width)
    return Pen((route.color, route.style, width), width, stops, radius, sweeping=not square)


def _length(arrowhead: Sequence[Point]) -> float:
    if not arrowhead:
        return 0
    tip, (x, y), (u, v) = arrowhead
    return dist(tip, ((x + u) / 2, (y + v) / 2))


def stroke_width(width: float, style: str | None, usual: float) -> float:
    if width != 1:
        return width
    return _BOLD_WIDTH if style == "bold" else usual


def dashes(style: str | None, width: float) -> dict[str, Any]:
    """The dash pattern of a style. It grows with a thick line, so as not to cut it into slivers."""
    if style not in _DASHES:
        return {}
    dash, gap = (pixels(length * max(1, width / 2)) for length in _DASHES[style])
    return {"stroke_dasharray": f"{dash} {gap}"}


def _narrowing(routes: Sequence[EdgeRoute]) -> dict[Hashable, float]:
    """At each node or cluster, by how much arrowheads narrow, so as not to run into each other."""
    tips: dict[Hashable, set[Point]] = defaultdict(set)
    for route in routes:
        if route.arrowheads[0].length:
            tips[route.source].add(route.points[0])
        if route.arrowheads[1].length:
            tips[route.target].add(route.points[-1])
    found = {}
    for end, points in tips.items():
        if len(points) == 1:
            continue
        neighbours = *pairwise(sorted(points)), *pairwise(sorted(points, key=lambda tip: tip[::-1]))
        room = min([ARROW_WIDTH, *(0.9 * dist(*pair) for pair in neighbours)])
        found[end] = ARROW_WIDTH - max(room, _LEAST_ARROW_WIDTH)
    return found
