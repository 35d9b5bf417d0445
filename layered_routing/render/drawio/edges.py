"""Routes as edges that are attached to their nodes, and stay right-angled when those are moved."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from math import dist

from ...geometry import NOISE, Box, Point, clamp, spanning
from ...geometry.text import EDGE_FONT_SIZE, fitted
from ...model.anchors import arrow_for
from ...model.drawing import Drawing, EdgeRoute
from ...model.graph import Label
from ...model.outline import box_of
from ..canvas import pixels
from ..coloring import Coloring
from ..corners import usual_radius
from ..drawing import on_the_line
from ..lines import LINE_WIDTH, stroke_width
from ..options import PictureOptions
from ..text import room_in
from .cells import EdgeLabel, MxCell, MxModel, MxStyle
from .styles import font_style, marker_style, pen_style

# mxGraph takes a point this near to a side of a box to lie on that side.
_TOLERANCE = 1


def add_edges(
    model: MxModel,
    drawing: Drawing,
    cells: Mapping[Hashable, MxCell],
    colors: Coloring,
    options: PictureOptions,
    arrow_shapes: Sequence[tuple[str, str]],
) -> None:
    written: set[Label] = set()
    for k, route in enumerate(drawing.routes):
        if route.style == "invis":
            continue
        source, target = cells[route.source], cells[route.target]
        style = _course_style(route, options)
        style |= _end_style("exit", source.box, route.points[0])
        style |= _end_style("entry", target.box, route.points[-1])
        style |= pen_style(colors.line(route), route.width, route.style, LINE_WIDTH)
        style |= _arrow_style(route, arrow_shapes[k] if arrow_shapes else ("", ""))
        middle = None
        if route.label:
            middle, font = _label(route, route.label, colors)
            style |= font
        waypoints = _waypoints(route.points, source.box, target.box)
        edge = model.add_edge(source, target, waypoints, style, middle, route)
        for label in (route.source_label, route.target_label):
            # Equal end labels at a shared port have one box.
            if label and label not in written:
                written.add(label)
                placed, font = _label(route, label, colors)
                centered: MxStyle = {
                    "edgeLabel": None,
                    "align": "center",
                    "verticalAlign": "middle",
                }
                model.add_edge_label(edge, placed, centered | font)


def _course_style(route: EdgeRoute, options: PictureOptions) -> MxStyle:
    # A drawing from a file, or one made by hand, may have slanted segments.
    slanted = any(min(abs(x - u), abs(y - v)) > NOISE for (x, y), (u, v) in pairwise(route.points))
    style: MxStyle = {
        "edgeStyle": "none" if slanted else "orthogonalEdgeStyle",
        "jettySize": "auto",
    }
    if options.corners == "square":
        style["rounded"] = 0
    else:
        style |= {"rounded": 1, "arcSize": pixels(2 * usual_radius(route.width))}
    if options.jumps:
        style["jumpStyle"] = "arc"
    return style


def _end_style(end: str, box: Box, point: Point) -> MxStyle:
    """A fixed point of a cell: a share of its size, and an offset if a port stands out from it."""
    style: MxStyle = {}
    for axis, at, start, size in zip("XY", point, (box.left, box.top), (box.width, box.height)):
        share = clamp((at - start) / size, 0, 1) if size else 0
        style[f"{end}{axis}"] = f"{share:.6g}"
        style[f"{end}D{axis.lower()}"] = pixels(at - start - share * size)
    return style | {f"{end}Perimeter": 0}


def _arrow_style(route: EdgeRoute, shapes: tuple[str, str]) -> MxStyle:
    # draw.io adds the width of the line to a marker, and then strokes it.
    width = stroke_width(route.width, route.style, LINE_WIDTH)
    size = max(arrow_for(route.width).length - 2.5 * width, 3)
    style: MxStyle = {}
    for end, room, shape in zip(("start", "end"), route.arrowheads, shapes):
        style |= marker_style(end, shape, size) if room.length else {f"{end}Arrow": "none"}
    return style


def _waypoints(points: Sequence[Point], source: Box, target: Box) -> Sequence[Point]:
    """The corners. A straight edge needs a waypoint only if draw.io would take another way."""
    if len(points) > 2:
        return points[1:-1]
    start, end = points[0], points[-1]
    if _leaves(source, start, end) and _leaves(target, end, start):
        return ()
    return [spanning(points).center]


def _leaves(box: Box, start: Point, goal: Point) -> bool:
    """Whether a segment leads outward from a side of a box, and from none of its corners."""
    x, y = start
    if abs(goal[0] - x) > abs(goal[1] - y):
        side = box.right if goal[0] > x else box.left
        off, from_corner, depth = x - side, min(y - box.top, box.bottom - y), box.width
    else:
        side = box.bottom if goal[1] > y else box.top
        off, from_corner, depth = y - side, min(x - box.left, box.right - x), box.height
    return abs(off) < _TOLERANCE / 2 and min(from_corner, depth) > 2 * _TOLERANCE


def _label(route: EdgeRoute, label: Label, colors: Coloring) -> tuple[EdgeLabel, MxStyle]:
    """It hangs on the nearest point of its route, and so follows that when the route changes."""
    box, size = box_of(label), route.fontsize or EDGE_FONT_SIZE
    text, size = fitted(label.text, size, room_in(box.width, box.height))
    ground = colors.ground(box)
    look = colors.text(route, ground)
    if box in on_the_line(route):
        look = look._replace(backing=look.backing or ground)
    share, (x, y) = _nearest(route.points, box.center)
    offset = box.center[0] - x, box.center[1] - y
    return EdgeLabel(text, 2 * share - 1, offset), font_style(size, look)


def _nearest(path: Sequence[Point], goal: Point) -> tuple[float, Point]:
    """The point of a path that is nearest to a goal, after the share of the path before it."""
    nearest, before, length = path[0], 0.0, 0.0
    for start, end in pairwise(path):
        box = spanning((start, end))
        point = clamp(goal[0], box.left, box.right), clamp(goal[1], box.top, box.bottom)
        if dist(point, goal) < dist(nearest, goal):
            nearest, before = point, length + dist(start, point)
        length += dist(start, end)
    return (before / length if length else 0), nearest
