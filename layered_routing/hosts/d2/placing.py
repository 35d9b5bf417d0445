"""The problem of placing D2's shapes, and what its drawing means for them."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace

from ...geometry import Box, hull, spanning
from ...model.checks import checked_graph
from ...model.drawing import Drawing
from ...model.fitting import Fitting
from ...model.graph import SIDES, Cluster, Edge, Label, Node
from ...model.outline import box_of
from ...model.problem import Problem, Unplaced
from .connections import Connection
from .flags import Flags
from .outlines import insets
from .ports import with_ports
from .shapes import GAP, SCALE, Shape, stated


class Placing:
    """The shapes that are ours to place. Edges into sealed shapes get room, but no route."""

    def __init__(self, root: Shape, connections: Sequence[Connection], flags: Flags) -> None:
        self._connections, self._flags = connections, flags
        # d2 has put these beside the rest, as titles and legends.
        self._near = [s for s in root.children if s.has_position and s.attributes.get("near_key")]
        self._tops = [] if root.is_sealed else [s for s in root.children if s not in self._near]
        self._shapes = [shape for top in self._tops for shape in _open_tree(top)]
        self._containers = [s for s in self._shapes if s.children and not s.is_sealed]
        stand_in = {inner: s for s in self._shapes if s.is_sealed for inner in s.descendants()}
        stand_in |= {shape: shape for shape in self._shapes}
        self._edges: dict[Connection, Edge] = {}
        for connection in connections:
            source, target = map(stand_in.get, connection.ends)
            if source and target and (source is not target or connection.ends == (source, target)):
                self._edges[connection] = connection.edge(source, target, flags.direction)
        self._nodes: dict[Hashable, Node] = {
            shape.name: shape.node() for shape in self._shapes if shape not in self._containers
        }
        self._tables = {s.name for s in self._shapes if s.kind == "sql_table" and not s.is_sized}
        # What a first drawing settles.
        self._ported = [*self._edges.values()]
        self._sizes: dict[Hashable, Box] = {}

    def problem(self) -> Problem | None:
        if not self._tops:
            return None
        return replace(self.settled({}), revise=self._revised)

    def take(self, drawing: Drawing) -> None:
        """Give all shapes their boxes, and the connections their routes."""
        connections, found = self._connections, _boxes(drawing)
        before = _bounds(self._tops, connections)
        for shape in self._shapes:
            item, old = found[shape.name], shape.box
            left, top, right, bottom = _margins(shape, shape in self._containers)
            x, y = round(item.x * SCALE + left), round(item.y * SCALE + top)
            width = round(item.width * SCALE - left - right)
            height = round(item.height * SCALE - top - bottom)
            shape.put(Box(x, y, x + width, y + height))
            if shape.is_sealed:
                _carry(shape, old, connections)
        for (connection, edge), route in zip(self._edges.items(), drawing.routes):
            connection.take(route)
            if (edge.source, edge.target) != tuple(shape.name for shape in connection.ends):
                connection.put([])
        after = _bounds(self._tops, connections)
        for shape in self._near:
            old = shape.box
            shape.put(old.moved(_shift(old, before, after, 0), _shift(old, before, after, 1)))
            _carry(shape, old, connections)

    def _revised(self, first: Drawing) -> Problem | None:
        """The sides of ports and the padding in a curved container depend on a first drawing."""
        found = _boxes(first)
        ported = with_ports(self._edges, self._nodes, found, self._flags, self._tables)
        curved = any(any(insets(shape.kind, 1, 1)) for shape in self._containers)
        if ported == self._ported and not curved:
            return None
        self._ported = ported
        self._sizes = {cluster.id: box_of(cluster) for cluster in first.clusters}
        return self.settled({})

    def settled(self, wider: Mapping[Shape, tuple[str, float]]) -> Problem:
        """With what is settled so far, and more padding at one side of the `wider` containers."""
        flags = self._flags
        clusters = [
            _cluster(shape, flags.padding, self._sizes.get(shape.name), wider.get(shape))
            for shape in self._containers
        ]
        turned = any(cluster.direction not in (None, flags.direction) for cluster in clusters)
        fittings = None
        if turned or any(shape.is_sized for shape in self._containers):
            fittings = {c.id: Fitting(c.padding, (c.width, c.height)) for c in clusters}
        graph = checked_graph(self._nodes.values(), self._ported, clusters)
        return Problem(graph, Unplaced(fittings=fittings), flags.stated)


def _open_tree(shape: Shape) -> Iterator[Shape]:
    yield shape
    if not shape.is_sealed:
        for child in shape.children:
            yield from _open_tree(child)


def _boxes(drawing: Drawing) -> dict[Hashable, Node | Cluster]:
    return {**drawing.nodes, **{cluster.id: cluster for cluster in drawing.clusters}}


def _margins(shape: Shape, with_captions: bool) -> list[float]:
    """How far a shape's node or cluster reaches beyond its box: left, top, right and bottom."""
    reach = shape.body
    for where, box in shape.captions():
        if with_captions and not where.startswith("INSIDE"):
            side = where.split("_")[1].lower()
            reach = hull([reach, shape.box._replace(**{side: getattr(box, side)})])
    return [abs(outer - inner) for outer, inner in zip(reach, shape.box)]


def _cluster(
    shape: Shape, padding: float, content: Box | None, wider: tuple[str, float] | None
) -> Cluster:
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
    if wider:
        room[wider[0]] += wider[1]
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
