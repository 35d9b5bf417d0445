"""Placing D2's shapes in layers, and routing the edges between them."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...files.numbers import as_length
from ...geometry import Box, hull, spanning
from ...model.checks import checked_graph
from ...model.drawing import Drawing
from ...model.fitting import Fitting
from ...model.graph import SIDES, Cluster, Edge, Label, Node
from ...model.options import Options
from ...model.outline import box_of
from ...model.wishes import Wishes
from ...placement.pipeline import place_graph
from ...placement.placed import PlacedGraph, Request, placed_by_levels
from ...stage import route
from ...support.values import choice, length
from .connections import Connection
from .outlines import insets
from .ports import with_ports
from .shapes import GAP, SCALE, Shape, stated


class Settings(NamedTuple):
    options: Options
    wishes: Wishes
    padding: float
    """In pixels."""


def read_flags(flags: dict[str, str], direction: str) -> Settings:
    def amount(name: str, positive: bool = False) -> float:
        flag = f"--layered-{name}"
        return length(as_length(flags[name], flag), flag, positive=positive)

    options = Options(
        direction=direction,
        sides="all",
        buses=choice(flags["buses"], "--layered-buses", ("on", "off")) == "on",
        layer_spacing=amount("layer-spacing") / SCALE,
        track_spacing=amount("edge-spacing", positive=True) / SCALE,
        label_gap=GAP / SCALE,
    )
    named = {"auto": None, "off": False}
    aspect = named[flags["aspect"]] if flags["aspect"] in named else amount("aspect", positive=True)
    wishes = Wishes(aspect=aspect, node_gap=amount("node-spacing") / SCALE)
    return Settings(options, wishes, amount("padding"))


def place(root: Shape, connections: Sequence[Connection], settings: Settings) -> None:
    """Give all shapes their boxes. Edges into sealed shapes get room, but no route."""
    # d2 has put these beside the rest, as titles and legends.
    near = [s for s in root.children if s.has_position and s.attributes.get("near_key")]
    tops = [shape for shape in root.children if shape not in near]
    if root.is_sealed or not tops:
        return
    shapes = [shape for top in tops for shape in _open_tree(top)]
    stand_in = {inner: s for s in shapes if s.is_sealed for inner in s.descendants()}
    stand_in |= {shape: shape for shape in shapes}
    options = settings.options
    edges = {}
    for connection in connections:
        source, target = map(stand_in.get, connection.ends)
        if source and target and (source is not target or connection.ends == (source, target)):
            edges[connection] = connection.edge(source, target, options.direction)

    before, old = _bounds(tops, connections), {shape: shape.box for shape in shapes + near}
    containers = [shape for shape in shapes if shape.children and not shape.is_sealed]
    nodes: dict[Hashable, Node] = {s.name: s.node() for s in shapes if s not in containers}
    drawing = _draw(nodes, edges, containers, settings, None)
    # The sides of ports and the padding in a curved container depend on a first layout.
    found = _boxes(drawing)
    ported = {c: with_ports(c, edge, nodes, found, options) for c, edge in edges.items()}
    if ported != edges or any(any(insets(shape.kind, 1, 1)) for shape in containers):
        drawing = _draw(nodes, ported, containers, settings, drawing)

    found = _boxes(drawing)
    for shape in shapes:
        item, margins = found[shape.name], _margins(shape, shape in containers)
        x, y = round(item.x * SCALE + margins[0]), round(item.y * SCALE + margins[1])
        width = round(item.width * SCALE - margins[0] - margins[2])
        shape.put(Box(x, y, x + width, y + round(item.height * SCALE - margins[1] - margins[3])))
        if shape.is_sealed:
            _carry(shape, old[shape], connections)
    for (connection, edge), path in zip(edges.items(), drawing.routes):
        connection.take(path)
        if (edge.source, edge.target) != tuple(shape.name for shape in connection.ends):
            connection.put([])
    after = _bounds(tops, connections)
    for shape in near:
        shape.put(shape.box.moved(*(_shift(shape.box, before, after, axis) for axis in (0, 1))))
        _carry(shape, old[shape], connections)


def _open_tree(shape: Shape) -> Iterator[Shape]:
    yield shape
    if not shape.is_sealed:
        for child in shape.children:
            yield from _open_tree(child)


def _boxes(drawing: Drawing) -> dict[Hashable, Node | Cluster]:
    return {**drawing.nodes, **{cluster.id: cluster for cluster in drawing.clusters}}


def _draw(
    nodes: dict[Hashable, Node],
    edges: dict[Connection, Edge],
    containers: Sequence[Shape],
    settings: Settings,
    trial: Drawing | None,
) -> Drawing:
    options, wishes, padding = settings
    sizes = {cluster.id: box_of(cluster) for cluster in trial.clusters} if trial else {}
    clusters = [_cluster(shape, padding, sizes.get(shape.name)) for shape in containers]
    graph = PlacedGraph([*nodes.values()], [*edges.values()], options.direction, clusters)
    turned = any(cluster.direction not in (None, options.direction) for cluster in clusters)
    if turned or any(shape.is_sized for shape in containers):
        fittings = {c.id: Fitting(c.padding, (c.width, c.height)) for c in clusters}
        graph = placed_by_levels(graph, fittings, Request(), wishes)
    else:
        graph = place_graph(graph, Request(options=vars(options)), wishes)
    checked = checked_graph(graph.nodes, graph.edges, graph.clusters, buses=graph.buses)
    return route(checked, replace(options, **graph.defaults))


def _margins(shape: Shape, with_captions: bool) -> list[float]:
    """How far a shape's node or cluster reaches beyond its box: left, top, right and bottom."""
    reach = shape.body
    for where, box in shape.captions():
        if with_captions and not where.startswith("INSIDE"):
            side = where.split("_")[1].lower()
            reach = hull([reach, shape.box._replace(**{side: getattr(box, side)})])
    return [abs(outer - inner) for outer, inner in zip(reach, shape.box)]


def _cluster(shape: Shape, padding: float, content: Box | None) -> Cluster:
    """A container, with its outside label too. Its size is the least that it may have."""
    margins, inner = _margins(shape, True), (0.0, 0.0, 0.0, 0.0)
    if content:
        for _ in range(8):  # the insets grow with the size that they add to
            width = content.width * SCALE + inner[0] + inner[2]
            inner = insets(shape.kind, width, content.height * SCALE + inner[1] + inner[3])
    room = dict.fromkeys(("left", "top", "right", "bottom"), padding)
    title, least = None, inner[0] + inner[2]
    for where, box in shape.captions():
        place, side, along = where.lower().split("_")
        side = along if side == "middle" else side
        depth = box.height if side in ("top", "bottom") else box.width
        if side in SIDES and place != "outside":
            depth *= 0.5 if place == "border" else 1
            room[side] = max(room[side], depth + GAP + padding / 2)
        if side in ("top", "bottom"):
            least += box.width + 2 * GAP
    left, top, right, bottom = (sum(parts) / SCALE for parts in zip(room.values(), margins, inner))
    if shape.text and "TOP_" in shape.data["labelPosition"]:
        title = Label("", least / SCALE, top - padding / 2 / SCALE, 0, 0)
    width, height = (float(stated(shape.attributes, key) or 0) for key in ("width", "height"))
    return Cluster(
        shape.name,
        0,
        0,
        (max(width, least) + margins[0] + margins[2]) / SCALE,
        (height + margins[1] + margins[3]) / SCALE,
        [child.name for child in shape.children],
        title=title,
        direction=shape.direction,
        padding=(left, top, right, bottom),
    )


def _carry(shape: Shape, old: Box, connections: Sequence[Connection]) -> None:
    """Move what a shape holds along with it."""
    dx, dy = shape.box.left - old.left, shape.box.top - old.top
    inside = set(shape.descendants())
    for inner in inside:
        inner.put(inner.box.moved(dx, dy))
    for connection in connections:
        if inside.intersection(connection.ends):
            connection.put([(x + dx, y + dy) for x, y in connection.points])


def _bounds(shapes: Sequence[Shape], connections: Sequence[Connection]) -> Box:
    boxes = [box for s in shapes for box in (s.box, *(box for _, box in s.captions()))]
    for connection in connections:
        if connection.points and connection.ends[0].lineage()[-2] in shapes:
            boxes.append(spanning(connection.points))
    return hull(boxes)


def _shift(box: Box, before: Box, after: Box, axis: int) -> float:
    """How far a box moves to stay before the bounds, after them or at their middle."""
    low, high = after[axis] - before[axis], after[axis + 2] - before[axis + 2]
    if box[axis + 2] <= before[axis]:
        return round(low)
    return round(high if box[axis] >= before[axis + 2] else (low + high) / 2)
