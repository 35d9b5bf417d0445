"""JSON data as a drawing: what `writing` made, or what another program says in the same terms.

Only `nodes` and `edges` are needed. What is read is not judged: a route may well be faulty.
"""

from collections.abc import Callable, Container, Hashable, Mapping, Sequence
from dataclasses import replace
from math import dist
from typing import Any, TypeVar

from ..errors import LayeredRoutingError, located
from ..files.numbers import as_length, as_number
from ..files.stored import stored_kind
from ..geometry import Point, hull
from ..geometry.text import edge_label_size
from ..support.limits import MAX_EDGES
from ..support.values import choice, items, json_id, pair, shown
from .anchors import Arrow
from .checks import checked_looks, checked_nodes
from .drawing import USUAL_HEADS, Band, Drawing, EdgeRoute, Layer
from .fields import checked_constraint, checked_minlen
from .graph import (
    BOX_LOOKS,
    DIRECTIONS,
    EDGE_LOOKS,
    Cluster,
    GraphLooks,
    Label,
    Node,
    Port,
    frame_looks,
)
from .heads import heading
from .hierarchy import ROOT
from .nesting import Nesting
from .outline import box_of
from .writing import ENDS

Data = Mapping[str, Any]
Part = TypeVar("Part")


def drawing_from(document: object) -> Drawing:
    """The drawing that JSON data like that of `Drawing.to_dict` describes.

    >>> drawing_from({
    ...     "nodes": [{"id": "a", "x": 0, "y": 0, "width": 60, "height": 30},
    ...               {"id": "b", "x": 0, "y": 90, "width": 60, "height": 30}],
    ...     "edges": [{"source": "a", "target": "b", "points": [[30, 30], [30, 90]]}]})
    <Drawing of 2 nodes and 1 edges: tracks=0>
    """
    kind = stored_kind(document)
    if kind not in (None, "drawing"):
        raise LayeredRoutingError(f"expected a drawing, not a stored {shown(kind)}")
    if not isinstance(document, Mapping) or not (kind or {"nodes", "edges"} <= document.keys()):
        raise LayeredRoutingError(
            f"expected a drawing with 'nodes' and 'edges', not {shown(document)}"
        )
    nodes: dict[Hashable, Node] = {}
    for node in _each(document, "nodes", _node):
        if nodes.setdefault(node.id, node) is not node:
            raise LayeredRoutingError(f"node {shown(node.id)}: duplicate id")
    clusters = _each(document, "clusters", _cluster)
    tree = Nesting(clusters, nodes)
    ends = nodes.keys() | tree.index.keys()
    given = tuple(_point(point, "given") for point in _list(document, "given"))
    shifts = tuple(_point(point, "folded") for point in _list(document, "folded"))
    direction = choice(document.get("direction", "down"), "direction", DIRECTIONS)
    vertical = direction in ("down", "up")
    return Drawing(
        direction=direction,
        strategy=str(document.get("strategy", "compact")),
        nodes=nodes,
        routes=tuple(_each(document, "edges", lambda data: _route(data, ends, bool(kind)))),
        layers=tuple(_each(document, "layers", lambda data: _layer(data, nodes))),
        clusters=tuple(
            replace(cluster, parent=None if k == ROOT else clusters[k].id)
            for cluster, k in zip(clusters, tree.parent)
        ),
        tracks=int(_length(document, "tracks")),
        lower_bound=int(_length(document, "lower_bound")),
        doglegs=int(_length(document, "doglegs")),
        lanes=tuple(_each(document, "lanes", lambda data: _band(data, nodes, vertical))),
        stages=tuple(_each(document, "stages", lambda data: _band(data, nodes, not vertical))),
        title=_text(document, "title"),
        looks=GraphLooks(**_looks(document, ("bgcolor", "fontcolor"))),
        _given=given if len(given) == len(nodes) else (),
        _aspect=_length(document, "aspect") or None,
        _shifts=shifts if len(shifts) == len(nodes) else (),
    )


def _list(parent: Data, key: str) -> list[Any]:
    return [] if parent.get(key) is None else items(parent[key], f'"{key}"', MAX_EDGES)


def _each(parent: Data, key: str, read: Callable[[Data], Part]) -> list[Part]:
    parts = []
    for index, data in enumerate(_list(parent, key)):
        if not isinstance(data, Mapping):
            raise LayeredRoutingError(f"{key}[{index}] must be an object, not {shown(data)}")
        with located(f"{key}[{index}]"):
            parts.append(read(data))
    return parts


def _optional_id(data: Data, key: str) -> Hashable:
    return None if data.get(key) is None else json_id(data[key], key)


def _text(data: Data, key: str) -> str | None:
    return None if data.get(key) is None else str(data[key])


def _looks(data: Data, texts: Sequence[str]) -> dict[str, Any]:
    size = None if data.get("fontsize") is None else _number(data, "fontsize")
    return {"fontsize": size, **{key: _text(data, key) for key in texts}}


def _number(data: Data, key: str) -> float:
    return 0 if data.get(key) is None else as_number(data[key], key)


def _length(data: Data, key: str, default: float = 0) -> float:
    return default if data.get(key) is None else as_length(data[key], key)


def _box(data: Data, origin: Point = (0, 0)) -> tuple[float, float, float, float]:
    x, y = _number(data, "x") - origin[0], _number(data, "y") - origin[1]
    return x, y, _length(data, "width"), _length(data, "height")


def _point(value: object, name: str) -> Point:
    x, y = pair(value, f"[x, y] in {name}")
    return as_number(x, "x"), as_number(y, "y")


def _label(data: Data, origin: Point = (0, 0)) -> Label:
    x, y, width, height = _box(data, origin)
    return Label(_text(data, "text") or "", width, height, x, y, shared=data.get("shared") is True)


def _optional_label(parent: Data, key: str, origin: Point = (0, 0)) -> Label | None:
    """A box, or bare text, which gets its size and lies at the origin."""
    if isinstance(parent.get(key), Mapping):
        with located(key):
            return _label(parent[key], origin)
    text = _text(parent, key) or ""
    return Label(text, *edge_label_size(text)) if text.strip() else None


def _port(data: Data, origin: Point) -> Port:
    port = Port(json_id(data.get("id")), *_box(data, origin), side=data.get("side"))
    if data.get("anchor") is not None:
        x, y = _point(data["anchor"], "anchor")
        port = replace(port, anchor=(x - _number(data, "x"), y - _number(data, "y")))
    return replace(port, play=_length(data, "play"))


def _node(data: Data) -> Node:
    box = _box(data)
    for key in ("x", "y"):
        if data.get(key) is None:
            raise LayeredRoutingError(f"{key} is missing")
    node = Node(
        json_id(data.get("id")),
        *box,
        label=_text(data, "label"),
        shape="box" if data.get("shape") is None else data["shape"],
        ports=tuple(_each(data, "ports", lambda port: _port(port, box[:2]))),
        outside_labels=tuple(_each(data, "outside_labels", lambda text: _label(text, box[:2]))),
        penwidth=_length(data, "penwidth", 1),
        **_looks(data, BOX_LOOKS),
    )
    node = checked_nodes([node])[node.id]
    if not node.ports:
        return node
    # The check gives every placed port a side, but one that the stage placed has none.
    stated = zip(node.ports, _list(data, "ports"))
    return replace(
        node, ports=tuple(replace(p, side=None) if d.get("free") else p for p, d in stated)
    )


def _cluster(data: Data) -> Cluster:
    frame = _node(data)
    direction = data.get("direction")
    return Cluster(
        frame.id,
        *_box(data),
        tuple(json_id(member, "a member") for member in _list(data, "members")),
        frame.label,
        title=_optional_label(data, "title", (frame.x, frame.y)),
        ports=frame.ports,
        outside_labels=frame.outside_labels,
        direction=None if direction is None else choice(direction, "direction", DIRECTIONS),
        parent=_optional_id(data, "parent"),
        **frame_looks(frame),
    )


def _layer(data: Data, nodes: Container[Hashable]) -> Layer:
    # Whoever takes a node out of a file should not have to know about the layers.
    held = (node for node in _list(data, "nodes") if json_id(node, "a node") in nodes)
    return Layer(_number(data, "start"), _number(data, "end"), tuple(held))


def _band(data: Data, nodes: Container[Hashable], upright: bool) -> Band:
    box = _box(data)
    members = (node for node in _list(data, "members") if json_id(node, "a member") in nodes)
    title = _optional_label(data, "title", box[:2])
    heading = _length(data, "heading")
    return Band(_optional_id(data, "id"), *box, tuple(members), upright, heading, title)


def _route(data: Data, known: Container[Hashable], ours: bool) -> EdgeRoute:
    source, target = (json_id(data.get(end), end) for end in ENDS)
    for name in source, target:
        if name not in known:
            raise LayeredRoutingError(f"unknown node {shown(name)}")
    points = tuple(_point(point, "points") for point in _list(data, "points"))
    directed, source_arrow = data.get("directed") is not False, data.get("source_arrow") is True
    labels = _at_ends(data, "end_labels", points)
    # Of another program's arrowheads we know only what it says.
    heads = USUAL_HEADS[source_arrow and ours, directed and ours]
    if data.get("arrowheads") is not None and points:
        tail, head = _at_ends(data, "arrowheads", points)
        heads = _arrow(tail, heading(points, 0)), _arrow(head, heading(points, 1))
    minlen, constraint = data.get("minlen"), data.get("constraint")
    route = EdgeRoute(
        source=source,
        target=target,
        key=_optional_id(data, "key"),
        source_port=_optional_id(data, "source_port"),
        target_port=_optional_id(data, "target_port"),
        points=points,
        label=_optional_label(data, "label"),
        directed=directed,
        source_arrow=source_arrow,
        source_label=labels[0],
        target_label=labels[1],
        arrowheads=heads,
        width=_length(data, "width", 1),
        via=tuple(_point(point, "via") for point in _list(data, "via")),
        minlen=1 if minlen is None else checked_minlen(minlen),
        constraint=constraint is None or checked_constraint(constraint),
        **_looks(data, EDGE_LOOKS),
    )
    return checked_looks(route)


def _at_ends(edge: Data, key: str, points: Sequence[Point]) -> list[Label | None]:
    """The box at each end: the `end` that it states, else the nearer, or the one still vacant."""
    found: list[Label | None] = [None, None]

    def place(data: Data) -> None:
        label = _label(data)
        if data.get("end") is not None:
            end = ENDS.index(choice(data["end"], "end", ENDS))
        else:
            center = box_of(label).center
            end = 1 if points and dist(center, points[-1]) < dist(center, points[0]) else 0
            if found[end] and not found[1 - end]:
                end = 1 - end
        if other := found[end]:
            box = hull([box_of(other), box_of(label)])
            label = Label(f"{other.text}\n{label.text}", box.width, box.height, *box[:2])
        found[end] = label

    _each(edge, key, place)
    return found


def _arrow(box: Label | None, way: Point) -> Arrow:
    if box is None:
        return Arrow(0, 0)
    return Arrow(box.width, box.height) if way[0] else Arrow(box.height, box.width)
