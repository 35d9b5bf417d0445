"""The nesting of an ELK document, and its coordinate systems.

Absolute coordinates count from the root's corner. Whatever is marked `noLayout` is not seen here,
and so is left as it is.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...errors import LayeredRoutingError, located
from ...formats.host_json import Data, has_position, members, point_data, position
from ...geometry import NOISE, Point
from ...support.limits import MAX_DEPTH, TOO_DEEP, check_edge_count
from ...support.values import json_id, shown
from .options import flag, keyword

# Holds a position as the file gave it, while we work with a relative one.
_GIVEN = "\0given"


@dataclass(eq=False)
class ElkNode:
    """An ELK node: the root, a cluster or a leaf."""

    id: Hashable
    data: Data
    parent: "ElkNode | None" = None
    children: list["ElkNode"] = field(default_factory=list)
    depth: int = 0
    corner: Point = (0, 0)
    shape_coords: str = "PARENT"
    """The system of its children, ports and labels."""
    edge_coords: str = "CONTAINER"
    """The system of the edges that it lists."""
    ignored: bool = False

    def located(self) -> AbstractContextManager[None]:
        return located(f"node {shown(self.id)}" if self.parent else "the root")

    def seen_from(self, level: "ElkNode") -> "ElkNode":
        """The child of `level` that holds this shape, or the level itself."""
        shape = self
        while shape.parent and shape.depth > level.depth + 1:
            shape = shape.parent
        return shape


class ElkEnd(NamedTuple):
    shape: ElkNode
    port: Hashable

    @property
    def id(self) -> Hashable:
        return self.shape.id if self.port is None else self.port


@dataclass(eq=False)
class ElkEdge:
    """An ELK edge, which as a hyperedge has several sources or targets."""

    data: Data
    index: int
    holder: ElkNode
    sources: list[ElkEnd]
    targets: list[ElkEnd]
    level: ElkNode
    """The innermost shape in which the whole edge runs."""

    @property
    def pairs(self) -> list[tuple[ElkEnd, ElkEnd]]:
        return [(source, target) for source in self.sources for target in self.targets]

    @property
    def is_hyperedge(self) -> bool:
        return len(self.sources) + len(self.targets) > 2

    def located(self) -> AbstractContextManager[None]:
        return located(f"edge {shown(self.data.get('id', self.index))}")


class Tree:
    """A document's nodes and edges. It changes the document: see `relate`."""

    def __init__(self, document: Data) -> None:
        name = document.get("id")
        self.root = ElkNode(name if isinstance(name, str | int | float) else "root", document)
        everything = list(_descend(self.root))
        self._nodes: dict[Hashable, ElkNode] = {str(shape.id): shape for shape in everything}
        self._nodes |= {shape.id: shape for shape in everything}
        self._ports: dict[str, dict[ElkNode, Hashable]] = defaultdict(dict)
        for shape in everything:
            for port in _port_ids(shape):
                self._ports[str(port)][shape] = port
        self.shapes = [shape for shape in everything[1:] if not shape.ignored]
        """All below the root, each before its children."""
        self.levels = [self.root, *(shape for shape in self.shapes if shape.children)]
        listed = [(edge, shape) for shape in everything for edge in members(shape.data, "edges")]
        links = (self._link(edge, index, holder) for index, (edge, holder) in enumerate(listed))
        self.links = [link for link in links if link]
        check_edge_count(sum(len(link.sources) * len(link.targets) for link in self.links))
        ends = [(end.shape, own.level) for own in self.links for end in own.sources + own.targets]
        self.crossed = any(level not in (shape, shape.parent) for shape, level in ends)
        """Whether edges cross borders."""
        self.framed = any(shape is self.root for shape, _ in ends)
        """Whether edges end on the root, which then counts as a cluster."""
        if self.framed and not self.shapes:
            raise LayeredRoutingError("an edge ends on the root, which has no children")
        self.clusters = self.levels if self.framed else self.levels[1:]
        self.leaves = [shape for shape in self.shapes if not shape.children]

    def relate(self) -> None:
        """Make each position in the document relative to its parent, and find the corners."""
        for shape in (self.root, *self.shapes):
            with shape.located():
                for part, owner in self._rooted_parts(shape):
                    part[_GIVEN] = {key: part[key] for key in "xy" if key in part}
                    part.update(point_data(position(part), (-owner[0], -owner[1])))
            self._find_corners(shape)

    def unrelate(self) -> None:
        """Undo `relate`, down to the last digit for what has not moved."""
        for shape in (self.root, *self.shapes):
            self._find_corners(shape)
            for part, owner in reversed(list(self._rooted_parts(shape))):
                x, y = position(part)
                part.update(part.pop(_GIVEN, {}))
                move(part, x + owner[0], y + owner[1])

    def measure(self) -> None:
        """Find the corners in a document whose positions are relative."""
        for shape in self.levels:
            self._find_corners(shape)

    def container(self, link: ElkEdge) -> ElkNode:
        stated = link.data.get("container")
        return link.level if stated is None else self._nodes.get(str(stated), link.level)

    def origin(self, link: ElkEdge) -> Point:
        """The point from which an edge's sections and labels count."""
        if link.holder.edge_coords == "ROOT":
            x, y = position(self.root.data)
            return -x, -y
        return (link.holder if link.holder.edge_coords == "PARENT" else self.container(link)).corner

    def _find_corners(self, parent: ElkNode) -> None:
        for child in parent.children:
            with child.located():
                x, y = position(child.data)
            child.corner = parent.corner[0] + x, parent.corner[1] + y

    def _rooted_parts(self, shape: ElkNode) -> Iterator[tuple[Data, Point]]:
        """The parts whose position the file gives from the root, each with that of its owner."""
        x, y = position(self.root.data)
        x, y = x + shape.corner[0], y + shape.corner[1]
        if shape.shape_coords == "ROOT":
            own = [child.data for child in shape.children]
            own += parts(shape.data, "ports") + parts(shape.data, "labels")
            yield from ((part, (x, y)) for part in own if has_position(part))
        for port in members(shape.data, "ports"):
            labelled = port.get("labels") and not flag(port, "noLayout")
            if labelled and _shape_coords(port, shape.shape_coords) == "ROOT":
                owner = x + position(port)[0], y + position(port)[1]
                yield from ((part, owner) for part in parts(port, "labels") if has_position(part))

    def _link(self, edge: Data, index: int, holder: ElkNode) -> ElkEdge | None:
        with located(f"edge {shown(edge.get('id', index))}"):
            if flag(edge, "noLayout"):
                return None
            sources, targets = self._ends(edge, "source"), self._ends(edge, "target")
        shapes = [end.shape for end in sources + targets]
        if any(shape.ignored for shape in shapes):
            return None
        return ElkEdge(edge, index, holder, sources, targets, _level(shapes))

    def _ends(self, edge: Data, end: str) -> list[ElkEnd]:
        """`end` is "source" or "target"."""
        if end + "s" not in edge:
            return [self._named(edge.get(end), edge.get(end + "Port"), end)]
        names = edge[end + "s"]
        if not isinstance(names, list) or not names:
            raise LayeredRoutingError(f'"{end}s" must be a list of ids, not {shown(names)}')
        return list(dict.fromkeys(self._named(name, None, end) for name in names))

    def _named(self, name: Any, port: Any, end: str) -> ElkEnd:
        """7 also finds "7", and the reverse."""
        shape = self._nodes.get(json_id(name, f"the {end}"), self._nodes.get(str(name)))
        owners = self._ports.get(str(name), {}) if port is None else {}
        if shape is None or (shape is self.root and owners):
            if len(owners) > 1:
                raise LayeredRoutingError(f"the {end} {shown(name)} is a port of several nodes")
            if not owners:
                raise LayeredRoutingError(f"the {end} is the unknown node or port {shown(name)}")
            return ElkEnd(*next(iter(owners.items())))
        if port is not None and shape not in self._ports.get(str(port), {}):
            raise LayeredRoutingError(f"node {shown(shape.id)} has no port {shown(port)}")
        return ElkEnd(shape, None if port is None else self._ports[str(port)][shape])


def parts(element: Data, key: str) -> list[Data]:
    """The ports or labels that take part in the layout."""
    return [part for part in members(element, key) if not flag(part, "noLayout")]


def move(part: Data, x: float, y: float) -> None:
    """Set a position, but leave the digits of one that is there already."""
    for key, old, new in zip("xy", position(part), (x, y)):
        if part.get(key) is None or abs(old - new) > NOISE:
            part[key] = new


def _descend(root: ElkNode) -> Iterator[ElkNode]:
    """All shapes in the order of the file."""
    seen = set()
    stack = [root]
    while stack:
        shape = stack.pop()
        yield shape
        above = shape.parent or shape
        with shape.located():
            shape.shape_coords = _shape_coords(shape.data, above.shape_coords)
            systems = "INHERIT", "CONTAINER", "PARENT", "ROOT"
            system = keyword(shape.data, "json.edgeCoords", systems)
            shape.edge_coords = system if system in systems[1:] else above.edge_coords
            listed = members(shape.data, "children")
            members(shape.data, "edges")
        if listed and shape.depth > MAX_DEPTH:
            raise LayeredRoutingError(TOO_DEEP)
        children = []
        owner = f"node {shown(shape.id)}: " if shape.parent else ""
        for index, data in enumerate(listed):
            with located(f"{owner}children[{index}]"):
                child = ElkNode(json_id(data.get("id")), data, shape, depth=shape.depth + 1)
                if child.id in seen:
                    raise LayeredRoutingError(f"duplicate node id {shown(child.id)}")
                child.ignored = shape.ignored or flag(data, "noLayout")
            seen.add(child.id)
            children.append(child)
        shape.children = [child for child in children if not child.ignored]
        stack += reversed(children)


def _shape_coords(element: Data, inherited: str) -> str:
    system = keyword(element, "json.shapeCoords", ("INHERIT", "PARENT", "ROOT"))
    return system if system in ("PARENT", "ROOT") else inherited


def _port_ids(shape: ElkNode) -> list[Hashable]:
    with shape.located():
        ids = [json_id(port.get("id"), "a port's id") for port in members(shape.data, "ports")]
        for port, count in Counter(ids).items():
            if count > 1:
                raise LayeredRoutingError(f"duplicate port id {shown(port)}")
    return ids


def _level(ends: Sequence[ElkNode]) -> ElkNode:
    """The lowest common ancestor, which may be one of the ends. A loop runs outside its node."""
    level = ends[0]
    for other in ends[1:]:
        while level is not other:
            if level.depth < other.depth:
                level, other = other, level
            level = level.parent or level
    is_loop = len(set(ends)) == 1
    return level.parent if is_loop and level.parent else level
