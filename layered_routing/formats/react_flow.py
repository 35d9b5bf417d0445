"""React Flow's nodes and edges, as its ``toObject()`` gives them.

`react_flow_handles` finds the ports, and `react_flow_styles` reads the CSS.
"""

from collections.abc import Hashable, Iterator, Mapping
from typing import Any

from ..errors import LayeredRoutingError, located
from ..files.numbers import as_length, is_number
from ..files.table import ENDS
from ..geometry import NOISE, Box, Point
from ..support.limits import MAX_DEPTH
from ..support.values import shown
from .attributes import Attributes, as_position
from .react_flow_handles import add_ports
from .react_flow_styles import edge_looks, is_transparent, is_unseen, node_looks, part, pixels
from .record import GraphRecord, as_id
from .yed import settle_positions

# The size of React Flow's default node, for one that it has not measured yet.
_USUAL_SIZE = {"width": 150, "height": 40}
_DIRECTIONS = {"bottom": "down", "top": "up", "right": "right", "left": "left"}

Parents = Mapping[Hashable, Hashable]


def is_react_flow(nodes: list[Any]) -> bool:
    return bool(nodes) and all(
        isinstance(node, dict) and "id" in node and part(node, "position").keys() >= {"x", "y"}
        for node in nodes
    )


def react_flow_record(
    nodes: list[Attributes], edges: list[Attributes], direction: str | None
) -> GraphRecord:
    """What React Flow shows of a graph. `direction` is the one that the caller asks for."""
    record = GraphRecord()
    stated: dict[Hashable, Attributes] = {}
    offsets: dict[Hashable, Point] = {}
    parents: dict[Hashable, Hashable] = {}
    for index, node in enumerate(nodes):
        with located(f"node {index}"):
            width, height = _side(node, "width"), _side(node, "height")
            attributes = node | {"width": width, "height": height} | _label(node) | node_looks(node)
            name = record.declare_node(as_id(attributes.pop("id")), attributes)
            stated[name] = node
            # `origin` says which point of the node its position is, by default the top left.
            (x, y), (u, v) = as_position(node["position"]), as_position(node.get("origin", (0, 0)))
            offsets[name] = x - u * width, y - v * height
            # Before version 12 the parent was called parentNode.
            if parent := node.get("parentId") or node.get("parentNode"):
                parents[name] = as_id(parent, "parentId")
    boxes = _boxes(record, stated, offsets, parents)

    # A hidden node takes its edges with it, but not its children.
    hidden = {name for name, node in stated.items() if is_unseen(node)}
    record.nodes = {name: own for name, own in record.nodes.items() if name not in hidden}
    for name, attributes in record.nodes.items():
        attributes.update(corner=boxes[name][:2], pos=boxes[name].center)
        for around in _ancestors(name, parents):
            if around not in hidden and _holds(around, name, stated, boxes):
                record.groups.setdefault(around, []).append(name)
                break
    settle_positions([*record.nodes.values()])
    _add_edges(record, edges, hidden)

    sides = {str(own["sourcePosition"]) for own in record.nodes.values() if "sourcePosition" in own}
    record.direction = _DIRECTIONS.get(sides.pop()) if len(sides) == 1 else None
    add_ports(record, is_turned=direction not in (None, record.direction or "down"))
    return record


def _label(node: Attributes) -> Attributes:
    label = part(node, "data").get("label", "" if node.get("type") == "group" else None)
    return {"label": label} if is_number(label) or isinstance(label, str) else {}


def _stated_side(node: Attributes, name: str) -> object:
    """The width or the height: as measured, or else as stated in pixels."""
    sizes = (
        part(node, "measured").get(name),
        node.get(name),
        node.get(f"initial{name.title()}"),
        pixels(part(node, "style").get(name)),
    )
    return next((size for size in sizes if size is not None), None)


def _side(node: Attributes, name: str) -> float:
    size = _stated_side(node, name)
    return _USUAL_SIZE[name] if size is None else as_length(size, name)


def _ancestors(name: Hashable, parents: Parents) -> Iterator[Hashable]:
    """From the inside out."""
    for _ in range(MAX_DEPTH + 1):
        if name not in parents:
            return
        name = parents[name]
        yield name
    raise LayeredRoutingError(f"its parents form a cycle, or nest deeper than {MAX_DEPTH} levels")


def _boxes(
    record: GraphRecord,
    stated: Mapping[Hashable, Attributes],
    offsets: Mapping[Hashable, Point],
    parents: Parents,
) -> dict[Hashable, Box]:
    """A node's position is relative to its parent's corner, and its `extent` may keep it inside."""
    depths = {}
    for name in offsets:
        with located(f"node {shown(name)}"):
            if name in parents and parents[name] not in offsets:
                raise LayeredRoutingError(f"the parent is the unknown node {shown(parents[name])}")
            depths[name] = len(list(_ancestors(name, parents)))
    boxes: dict[Hashable, Box] = {}
    for name in sorted(offsets, key=depths.__getitem__):
        (x, y), own = offsets[name], record.nodes[name]
        if name in parents:
            around = boxes[parents[name]]
            if stated[name].get("extent") == "parent" and _is_sized(stated[parents[name]]):
                x = max(min(x, around.width - own["width"]), 0)
                y = max(min(y, around.height - own["height"]), 0)
            x, y = around.left + x, around.top + y
        boxes[name] = Box(x, y, x + own["width"], y + own["height"])
    return boxes


def _is_sized(node: Attributes) -> bool:
    return all(_stated_side(node, name) is not None for name in _USUAL_SIZE)


def _holds(
    group: Hashable,
    name: Hashable,
    stated: Mapping[Hashable, Attributes],
    boxes: Mapping[Hashable, Box],
) -> bool:
    """A child that lies outside only moves with its parent, which keeps its size."""
    if stated[name].get("expandParent") or not _is_sized(stated[group]):
        return True
    return boxes[group].grown(-NOISE).meets(boxes[name])


def _add_edges(record: GraphRecord, edges: list[Attributes], hidden: set[Hashable]) -> None:
    visible = {
        index: edge
        for index, edge in enumerate(edges)
        if not (is_unseen(edge) or is_transparent(edge))
        if hidden.isdisjoint(record.spelled(edge[end]) for end in ENDS)
    }
    # An application's default markers are not saved. If there are no others, ours stand for them.
    has_markers = any("markerStart" in edge or "markerEnd" in edge for edge in visible.values())
    for index, edge in visible.items():
        fields = {f"{end}_port": edge.get(f"{end}Handle") for end in ENDS} | edge | edge_looks(edge)
        if isinstance(edge.get("label"), dict | list):
            del fields["label"]  # a React element
        if has_markers:
            fields["directed"] = bool(edge.get("markerEnd"))
            fields["source_arrow"] = bool(edge.get("markerStart"))
        with located(f"edge {index}"):
            record.add_edge(fields.pop("source"), fields.pop("target"), fields)
