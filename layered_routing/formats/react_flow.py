"""React Flow's nodes and edges, as its ``toObject()`` gives them."""

from collections.abc import Hashable
from typing import Any

from ..errors import LayeredRoutingError, located
from ..files.numbers import as_length, is_number
from ..geometry import Point
from ..support.limits import MAX_DEPTH
from ..support.values import shown
from .attributes import Attributes, as_position
from .record import GraphRecord, as_id
from .yed import settle_positions

# The size of React Flow's default node, for one that it has not measured yet.
_USUAL_SIZE = {"width": 150, "height": 40}
_DIRECTIONS = {"bottom": "down", "top": "up", "right": "right", "left": "left"}


def is_react_flow(nodes: list[Any]) -> bool:
    return bool(nodes) and all(
        isinstance(node, dict) and "id" in node and _part(node, "position").keys() >= {"x", "y"}
        for node in nodes
    )


def react_flow_record(nodes: list[Attributes], edges: list[Attributes]) -> GraphRecord:
    record = GraphRecord()
    parents: dict[Hashable, Hashable] = {}
    offsets: dict[Hashable, Point] = {}
    for index, node in enumerate(nodes):
        with located(f"node {index}"):
            width, height = _side(node, "width"), _side(node, "height")
            label = _part(node, "data").get("label", "" if node.get("type") == "group" else None)
            attributes = node | {"width": width, "height": height}
            attributes |= {"label": label} if is_number(label) or isinstance(label, str) else {}
            name = record.declare_node(as_id(attributes.pop("id")), attributes)
            # `origin` says which point of the node its position is, by default the top left.
            (x, y), (u, v) = as_position(node["position"]), as_position(node.get("origin", (0, 0)))
            offsets[name] = x - u * width, y - v * height
            # Before version 12 the parent was called parentNode.
            if parent := node.get("parentId") or node.get("parentNode"):
                parents[name] = as_id(parent, "parentId")
    for name, attributes in record.nodes.items():
        with located(f"node {shown(name)}"):
            x, y = attributes["corner"] = _corner(name, parents, offsets)
        attributes["pos"] = x + attributes["width"] / 2, y + attributes["height"] / 2
        if name in parents:
            record.groups.setdefault(parents[name], []).append(name)
    settle_positions([*record.nodes.values()])
    sides = {str(node["sourcePosition"]) for node in nodes if node.get("sourcePosition")}
    record.direction = _DIRECTIONS.get(sides.pop()) if len(sides) == 1 else None
    for index, edge in enumerate(edges):
        ports = {f"{end}_port": edge.get(f"{end}Handle") for end in ("source", "target")}
        with located(f"edge {index}"):
            record.add_edge(edge.pop("source"), edge.pop("target"), ports | edge)
    return record


def _part(node: Attributes, name: str) -> Attributes:
    part = node.get(name)
    return part if isinstance(part, dict) else {}


def _side(node: Attributes, name: str) -> float:
    """The width or the height: as measured, or else as stated in pixels."""
    styled = str(_part(node, "style").get(name)).removesuffix("px")
    stated = _part(node, "measured").get(name), node.get(name), node.get(f"initial{name.title()}")
    sizes = (*stated, styled if is_number(styled) else _USUAL_SIZE[name])
    return as_length(next(size for size in sizes if size is not None), name)


def _corner(
    name: Hashable, parents: dict[Hashable, Hashable], offsets: dict[Hashable, Point]
) -> Point:
    """A node's position is relative to the corner of its parent."""
    x, y = offsets[name]
    for _ in range(MAX_DEPTH):
        if name not in parents:
            return x, y
        if (name := parents[name]) not in offsets:
            raise LayeredRoutingError(f"the parent is the unknown node {shown(name)}")
        x, y = x + offsets[name][0], y + offsets[name][1]
    raise LayeredRoutingError(f"its parents form a cycle, or nest deeper than {MAX_DEPTH} levels")
