"""The drawing JSON that we write, read back to be routed anew."""

from collections.abc import Callable
from typing import Any, TypeVar

from ..errors import located
from ..files import stored_kind
from ..model.graph import DIRECTIONS, Cluster, Edge, Label, Node, Port
from ..placement.dot import place_with_dot
from ..placement.placed import PlacedGraph, Request
from ..support.values import choice
from .host_json import Data, json_id, members, position, size

Part = TypeVar("Part")


def is_stored_drawing(document: object) -> bool:
    return stored_kind(document) == "drawing"


def read_stored_drawing(document: Data, request: Request) -> PlacedGraph:
    direction = choice(document.get("direction", "down"), "direction", DIRECTIONS)
    nodes, edges = _each(document, "nodes", _node), _each(document, "edges", _edge)
    if request.direction not in (None, direction):
        return place_with_dot(nodes, edges, request.direction or direction)
    return PlacedGraph(nodes, edges, direction, _each(document, "clusters", _cluster))


def _each(parent: Data, key: str, read: Callable[[Data], Part]) -> list[Part]:
    parts = []
    for index, data in enumerate(members(parent, key)):
        with located(f"{key}[{index}]"):
            parts.append(read(data))
    return parts


def _given(data: Data, *keys: str) -> dict[str, Any]:
    """The fields that the stage checks for itself."""
    return {key: data[key] for key in keys if data.get(key) is not None}


def _node(data: Data) -> Node:
    left, top = position(data)

    def port(own: Data) -> Port:
        if own.get("free"):
            return Port(json_id(own.get("id")))
        x, y = position(own)
        return Port(json_id(own.get("id")), x - left, y - top, *size(own), side=own.get("side"))

    def label(own: Data) -> Label:
        x, y = position(own)
        return Label(str(own.get("text", "")), *size(own), x - left, y - top)

    return Node(
        json_id(data.get("id")),
        left,
        top,
        *size(data),
        ports=_each(data, "ports", port),
        outside_labels=_each(data, "outside_labels", label),
        **_given(data, "label", "shape", "color", "fillcolor", "fontcolor"),
    )


def _edge(data: Data) -> Edge:
    label = data.get("label")
    return Edge(
        json_id(data.get("source"), "source"),
        json_id(data.get("target"), "target"),
        waypoints=data.get("points", ()),
        label=Label(str(label.get("text", "")), *size(label)) if isinstance(label, dict) else label,
        directed=data.get("directed") is not False,
        **_given(data, "key", "source_port", "target_port", "color", "style"),
    )


def _cluster(data: Data) -> Cluster:
    name = json_id(data.get("id"))
    return Cluster(name, *position(data), *size(data), data.get("members", ()), data.get("label"))
