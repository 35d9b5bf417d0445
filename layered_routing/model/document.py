"""A drawing as JSON data."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

from ..support.values import jsonable
from .graph import Cluster, Label, Node, Port
from .outline import box_of

if TYPE_CHECKING:
    from .drawing import Drawing, EdgeRoute

Data = dict[str, Any]
Names = dict[Hashable, str | int | float]


def drawing_document(drawing: "Drawing") -> Data:
    names = _names(drawing.nodes)
    ports = {name: _names(port.id for port in node.ports) for name, node in drawing.nodes.items()}
    return {
        "format": "layered-routing/drawing",
        "version": 1,
        "direction": drawing.direction,
        "strategy": drawing.strategy,
        "tracks": drawing.tracks,
        "lower_bound": drawing.lower_bound,
        "optimal": drawing.optimal,
        "nodes": [_node(node, names, ports[name]) for name, node in drawing.nodes.items()],
        "edges": [_edge(route, names, ports) for route in drawing.routes],
        "layers": [
            {"start": layer.start, "end": layer.end, "nodes": [names[node] for node in layer.nodes]}
            for layer in drawing.layers
        ],
        "clusters": [
            {"id": jsonable(cluster.id), **_box(cluster), **_stated(cluster, "label")}
            | {"members": [names[member] for member in cluster.members]}
            for cluster in drawing.clusters
        ],
        "junctions": [list(point) for point in drawing.junctions],
    }


def _names(ids: Iterable[Hashable]) -> Names:
    """A distinct JSON id for each id. Those that JSON can hold keep their own."""
    wanted = {name: jsonable(name) for name in ids}
    names: Names = {name: text for name, text in wanted.items() if text == name}
    taken = set(names.values())
    for name, text in wanted.items():
        if name not in names:
            while text in taken:
                text = f"{text}'"
            names[name] = text
            taken.add(text)
    return names


def _box(item: Node | Port | Label | Cluster, parent: Node | None = None) -> Data:
    left, top, _, _ = box_of(item, parent)
    return {"x": left, "y": top, "width": item.width, "height": item.height}


def _stated(item: object, *fields: str) -> Data:
    return {name: str(value) for name in fields if (value := getattr(item, name)) is not None}


def _node(node: Node, names: Names, ports: Names) -> Data:
    data = {"id": names[node.id], **_box(node)}
    data |= _stated(node, "label", "color", "fillcolor", "fontcolor")
    if node.shape != "box":
        data["shape"] = node.shape if isinstance(node.shape, str) else [*map(list, node.shape)]
    if node.ports:
        data["ports"] = [
            {"id": ports[port.id], **_box(port, node)}
            | ({"side": port.side} if port.side else {"free": True})
            for port in node.ports
        ]
    if node.outside_labels:
        data["outside_labels"] = [
            {"text": label.text, **_box(label, node)} for label in node.outside_labels
        ]
    return data


def _edge(route: "EdgeRoute", names: Names, ports: dict[Hashable, Names]) -> Data:
    data: Data = {
        "source": names[route.source],
        "source_port": ports[route.source].get(route.source_port),
        "target": names[route.target],
        "target_port": ports[route.target].get(route.target_port),
        "points": [list(point) for point in route.points],
    }
    if route.key is not None:
        data["key"] = jsonable(route.key)
    if route.label:
        data["label"] = {"text": route.label.text, **_box(route.label)}
    if not route.directed:
        data["directed"] = False
    return data | _stated(route, "color", "style")
