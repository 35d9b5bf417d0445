"""Handing a drawing back to Graphviz: the author's graph, with every position filled in."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import lru_cache, partial
from itertools import count
from typing import TYPE_CHECKING

from ...errors import warn
from ...geometry import Box, Point
from ...model.drawing import Drawing, EdgeRoute, Writer, bounds
from ...model.graph import Cluster, Label, Node
from ...model.outline import box_of
from ...model.settings import Stretch
from ...model.style import CORNERS, POINTS_PER_INCH
from ...runtime.library import Graphviz
from ...support.values import shown
from .edges import DotEdge
from .fields import is_record
from .graph import DotGraph
from .jobs import Original, Positions, render
from .labels import KINDS, anchor, read_label
from .layout import Item, centered
from .shapes import rings_of
from .strokes import strokes, within_borders
from .wishes import read_stretch

# What Graphviz adds to the width and the height of a graph's label.
_LABEL_PADDING = 16, 8
# Around a picture, in inches.
_PAD = 4 / POINTS_PER_INCH

if TYPE_CHECKING:
    from ...render.options import PictureOptions


def writers(
    dot: DotGraph, graphviz: Graphviz, original: Callable[[], Original]
) -> dict[str, Writer]:
    write = partial(_write, dot, graphviz, original)
    painted = {format: partial(write, format) for format in ("svg", "png", "pdf", "dot")}
    return {**painted, "drawio": partial(_write_drawio, dot)}


def _write_drawio(dot: DotGraph, drawing: Drawing, options: "PictureOptions") -> str:
    from .looks import write_drawio

    return write_drawio(dot, drawing, options)


def _write(
    dot: DotGraph,
    graphviz: Graphviz,
    original: Callable[[], Original],
    format: str,
    drawing: Drawing,
    options: "PictureOptions",
) -> bytes:
    from ...render.schemes import themed_svg
    from .pictures import finished
    from .theming import themed

    positions = positions_of(drawing, dot, format != "dot", options.jumps, options.corners)

    def painted(positions: Positions) -> bytes:
        # Graphviz's own "dot" would round the positions and put its sizes in place of the author's.
        wanted = original(), positions, "canon" if format == "dot" else format
        return finished(graphviz.run(f"write {format.upper()}", render, *wanted), format)

    if format == "dot":
        if options.theme or options.background:
            warn("DOT keeps its author's colours; a theme and a background apply only to pictures")
        return painted(positions)
    page = _DotPage(drawing, dot)
    if format == "png" and options.scale:
        options.check_scale(page.whole)
        positions = positions._replace(graph={"dpi": str(options.scale * POINTS_PER_INCH)})

    def picture(options: "PictureOptions") -> bytes:
        return painted(themed(positions, drawing, dot, options, page.point))

    if format == "svg":
        return themed_svg(lambda options: picture(options).decode(), options).encode()
    return picture(options)


def positions_of(
    drawing: Drawing,
    dot: DotGraph,
    picture: bool = False,
    jumps: bool | None = None,
    corners: str | None = None,
) -> Positions:
    """Where everything in a drawing lies, as Graphviz's attributes.

    If they serve only a `picture`, edges leave out the shared ink that others paint.
    `jumps` and `corners` default to the graph's attributes.
    """
    graph, page = dot.layout.graph, _DotPage(drawing, dot)
    jumps = graph.flag("jumps") if jumps is None else jumps
    square = (corners or _stated_corners(graph)) == "square"
    inked = within_borders(drawing)
    lines = strokes(inked, dot, page.point, jumps=jumps, square=square, picture=picture)
    clusters = {cluster.id: cluster for cluster in drawing.clusters}
    subgraphs = {}
    for place, given in dot.clusters.items():
        item = dot.layout.subgraphs[place]
        subgraphs[int(item["_place"] or place)] = page.cluster(clusters[given.id], item)
    bands = ""
    if drawing.lanes or drawing.stages:
        from .bands import lane_items, painted_bands

        bands = painted_bands(drawing, dot, page.point)
        for place, lane, item in lane_items(drawing, dot):
            subgraphs[place] = page.cluster(lane, item)
            if picture and drawing.stages:
                subgraphs[place] |= {"style": "", "bgcolor": ""}
    nodes = [
        page.node(drawing.nodes[given.id], given, item)
        for given, item in zip(dot.graph.nodes.values(), dot.layout.nodes)
    ]
    edges = defaultdict(list)
    groups = _unstated_groups(drawing, dot)
    painted: set[Label | None] = set()
    for k, (link, route) in enumerate(zip(dot.links, drawing.routes)):
        attributes = lines[k] | page.labels(link, route) | groups[k]
        for kind, label in (("taillabel", route.source_label), ("headlabel", route.target_label)):
            # Equal end labels at a shared port have one box, and are painted once.
            if picture and label and label in painted:
                attributes[kind] = ""
            painted.add(label)
        edges[link.ends].append(attributes)
    overflows = any(not text.text for n in drawing.nodes.values() for text in n.outside_labels)
    least = page.box(page.body) if overflows or page.is_stretched or bands else ""
    return Positions(page.box(page.whole), subgraphs, nodes, edges, least, backings=bands)


def _stated_corners(graph: Item) -> str:
    corners = graph["corners"].strip().lower()
    if corners and corners not in CORNERS:
        warn(f"corners must be {' or '.join(CORNERS)}, not {shown(corners)}; they are drawn round")
    return corners


class _DotPage:
    """Graphviz's coordinates, in which y grows upward."""

    def __init__(self, drawing: Drawing, dot: DotGraph) -> None:
        self.body = bounds(drawing)
        """All but the graph's label."""
        stretch = None if dot.keep else read_stretch(dot.layout.graph)
        self.is_stretched = stretch is not None
        if stretch:
            # As in dot, what the nodes leave of the box is a margin.
            self.body = _filling(self.body, stretch, dot.layout.graph)
        self.whole = _with_graph_label(self.body, dot.layout.graph)
        top = dot.layout.graph.top
        kept = dot.keep and top is not None
        self._origin = (0, top or 0) if kept else (self.whole.left, self.whole.bottom)

    def node(self, node: Node, given: Node, item: Item) -> dict[str, str]:
        found = {"pos": self.point(box_of(node).center), "xlp": "", "rects": ""}
        if item["xlp"] and (read := read_label(item, "xlabel", {})):
            at = anchor(item, "xlabel", box_of(read), box_of(node.outside_labels[0], node))
            found["xlp"] = self.point(at)
        grown = node.width > given.width + 0.01 or node.height > given.height + 0.01
        if grown and not item.invisible:
            width, height = node.width - rings_of(item), node.height - rings_of(item)
            found["width"] = f"{width / POINTS_PER_INCH:.5f}"
            # Graphviz makes a record one point higher than it is told to.
            found["height"] = f"{(height - (1 if is_record(item) else 0)) / POINTS_PER_INCH:.5f}"
        return found

    def cluster(self, cluster: Cluster, item: Item) -> dict[str, str]:
        found = {"bb": self.box(box_of(cluster))}
        if cluster.title and (read := read_label(item, "label", {})):
            boxes = box_of(read), box_of(cluster.title, cluster)
            found["lp"] = self.point(anchor(item, "label", *boxes))
        return found

    def labels(self, link: DotEdge, route: EdgeRoute) -> dict[str, str]:
        found = {}
        # An invisible label needs a position too, or Graphviz would make room for it.
        boxes = dict.fromkeys(link.labels, self.whole)
        for kind, label in (("taillabel", route.source_label), ("headlabel", route.target_label)):
            if label:
                boxes[kind] = box_of(label)
        if route.label:
            left, top, right, _ = box_of(route.label)
            for kind, label in link.middle_labels.items():
                boxes[kind], top = Box(left, top, right, top + label.height), top + label.height
        for kind, box in boxes.items():
            at = anchor(link.item, kind, box_of(link.labels[kind]), box)
            found[KINDS[kind][0]] = self.point(at)
        return found

    def point(self, point: Point) -> str:
        return f"{_written(point[0] - self._origin[0])},{_written(self._origin[1] - point[1])}"

    def box(self, box: Box) -> str:
        return f"{self.point((box.left, box.bottom))},{self.point((box.right, box.top))}"


def _filling(body: Box, stretch: Stretch, graph: Item) -> Box:
    """A body so large that the picture, with its label and its padding, fills the box."""
    pad = graph.number("pad", _PAD) * POINTS_PER_INCH
    whole = _with_graph_label(body, graph).grown(pad)
    x, y = stretch.factors(whole.width, whole.height)
    return centered(body.center, x * whole.width - 2 * pad, body.height + (y - 1) * whole.height)


def _with_graph_label(body: Box, graph: Item) -> Box:
    """The room that Graphviz will add for the label, so that the page still begins at 0."""
    if not graph["label"]:
        return body
    width = graph.number("lwidth", 0) * POINTS_PER_INCH + _LABEL_PADDING[0]
    height = graph.number("lheight", 0) * POINTS_PER_INCH + _LABEL_PADDING[1]
    box = centered(body.center, max(body.width, width), body.height)
    if graph["labelloc"].startswith("t"):
        return box._replace(top=box.top - height)
    return box._replace(bottom=box.bottom + height)


@lru_cache(maxsize=4096)
def _written(value: float) -> str:
    return f"{round(value, 3) + 0:.12g}"


def _unstated_groups(drawing: Drawing, dot: DotGraph) -> list[dict[str, str]]:
    """For each edge, `samehead` and `sametail` where it shares a port and the DOT does not say."""
    sharing: dict[tuple[Hashable, Hashable], list[tuple[int, str]]] = defaultdict(list)
    for k, route in enumerate(drawing.routes):
        sharing[route.source, route.source_port].append((k, "tail"))
        sharing[route.target, route.target_port].append((k, "head"))
    found: list[dict[str, str]] = [{} for _ in drawing.routes]
    items = [link.item for link in dot.links]
    taken = {item[name] for item in items for name in ("samehead", "sametail")}
    names = (name for number in count(1) if (name := f"bus{number}") not in taken)
    for (_, port), ends in sharing.items():
        stated = {items[k][f"same{end}"] or items[k][f"{end}port"] for k, end in ends}
        if port is not None and len(ends) > 1 and (len(stated) > 1 or stated == {""}):
            name = next(names)
            for k, end in ends:
                found[k][f"same{end}"] = name
    return found
