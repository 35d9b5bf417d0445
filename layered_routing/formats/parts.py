"""The nodes and edges of a record as the model's objects, with sizes that fit their labels."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import replace
from math import ceil, hypot
from typing import TypeVar

from ..geometry import Frame
from ..geometry.text import (
    FONT_SIZE,
    USUAL_LINE,
    edge_label_size,
    fitted,
    text_size,
    usually_wrapped,
)
from ..model.graph import (
    BOX_LOOKS,
    EDGE_LOOKS,
    LINE_STYLES,
    Cluster,
    Edge,
    Label,
    Node,
    Port,
    frame_looks,
)
from ..model.settings import Size
from ..model.shapes import RING_GAP, text_room
from .attributes import Attributes, as_amount
from .record import GraphRecord

Part = TypeVar("Part")

_PADDING = 22, 13
_LEAST_SIZE = 44, 30
_LEAST_DIAMETER, _POINT_DIAMETER = 36, 10
_PORT_PITCH = 12
# The size of a shape, as a multiple of that of a box with the same label.
_GROWTH = {"ellipse": (1.3, 1.2), "diamond": (1.6, 1.7), "cylinder": (1.1, 1.5)}
_GROWTH |= {"hexagon": (1.15, 1.1), "parallelogram": (1.2, 1), "note": (1.08, 1.1)}
# In ems, where labels wrap in the shapes that a long line would make very large.
_LINE_LENGTHS = {"diamond": 9, "circle": 6, "doublecircle": 6, "cylinder": 9, "ellipse": 12}
_CIRCLES = ("circle", "doublecircle", "point")
# The sides on which edges leave a node and enter it.
_FLOW_SIDES = {"down": ("bottom", "top"), "right": ("right", "left")}
_FLOW_SIDES |= {"up": ("top", "bottom"), "left": ("left", "right")}
_NODE_FIELDS = {*BOX_LOOKS, "fontsize"}
_EDGE_FIELDS = {*EDGE_LOOKS, "source_port", "target_port", "fontsize", "minlen", "constraint"}


def edges_of(record: GraphRecord) -> list[Edge]:
    return [_edge(*edge, record.directed) for edge in record.edges]


def _edge(source: Hashable, target: Hashable, stated: Attributes, directed: bool) -> Edge:
    fields = {name: stated[name] for name in stated.keys() & _EDGE_FIELDS}
    for kind in ("label", "source_label", "target_label"):
        if (text := stated.get(kind, "")).strip():
            size = edge_label_size(usually_wrapped(text), stated.get("fontsize"))
            fields[kind] = Label(text, *size)
    if isinstance(stated.get("directed"), bool):
        directed = stated["directed"]
    return Edge(
        source,
        target,
        key=stated.get("key", stated.get("id")),
        directed=directed,
        source_arrow=stated.get("source_arrow") is True,
        weight=as_amount(stated.get("weight"), 1) or 1,
        width=as_amount(stated.get("penwidth"), 1),
        **fields,
    )


def nodes_of(
    record: GraphRecord, edges: list[Edge], node_size: Size | None, direction: str, joined: bool
) -> list[Node]:
    """The nodes at the origin. If edges are `joined`, their ends need no room of their own."""
    used: dict[Hashable, dict[Hashable, str]] = defaultdict(dict)
    ends: Counter[tuple[Hashable, str]] = Counter()
    leaving, entering = _FLOW_SIDES[direction]
    for edge in edges:
        for node, port, side in (
            (edge.source, edge.source_port, leaving),
            (edge.target, edge.target_port, entering),
        ):
            if not joined and port not in used[node]:
                ends[node, side] += 1
            if port is not None:
                used[node].setdefault(port, side)
    nodes = []
    for name, stated in record.nodes.items():
        label, shape = stated.get("label", str(name)), stated.get("shape", "box")
        # A point has room for one line on each side, so its ports must be free to take any.
        sides = dict.fromkeys(used[name]) if shape == "point" else used[name]
        ports = _ports(stated.get("ports"), sides)
        busiest = max(
            max(ends[name, side], sum(port.side == side and port.x is None for port in ports))
            for side in (leaving, entering)
        )
        width, height = _size(label, shape, stated, node_size, busiest, direction)
        fields = {key: stated[key] for key in stated.keys() & _NODE_FIELDS}
        fields |= {
            "ports": tuple(ports),
            "outside_labels": tuple(_outside_labels(stated, width)),
            "style": stated["style"] if str(stated.get("style")) in LINE_STYLES else None,
            "penwidth": as_amount(stated.get("penwidth"), 1),
            "group": record.columns.get(name),
            "grows": not _is_sized(stated, node_size) and shape not in _CIRCLES,
        }
        nodes.append(Node(name, 0, 0, width, height, label=label, shape=shape, **fields))
    return nodes


def scalable_nodes(record: GraphRecord, node_size: Size | None) -> list[Hashable]:
    """The nodes for which neither a size nor the position of a port is stated."""
    return [
        name
        for name, stated in record.nodes.items()
        if not _is_sized(stated, node_size)
        if all(port.x is None and port.y is None for port in _stated(Port, stated.get("ports")))
    ]


def _is_sized(stated: Attributes, node_size: Size | None) -> bool:
    return bool(node_size) or "width" in stated or "height" in stated


def _outside_labels(stated: Attributes, width: float) -> list[Label]:
    """A point has no room for its label, which goes at its top right."""
    labels = _stated(Label, stated.get("outside_labels"))
    if labels or stated.get("shape") != "point" or not stated.get("label"):
        return labels
    size = edge_label_size(stated["label"])
    return [Label(stated["label"], *size, width + 2, -size[1])]


def _ports(listed: object, used: Mapping[Hashable, str | None]) -> list[Port]:
    """The ports of a node, from its attribute and from those that are `used`, each on some side.

    Listed ports that share a side get that side, and so stand in order. The others stay free.
    """
    if not isinstance(listed, str | list | tuple):
        return [*map(Port, used)]
    ports, unlisted = _stated(Port, listed), []
    if not ports:
        names = listed
        if isinstance(listed, str):
            names = [name.strip() for name in listed.split("," if "," in listed else None)]
        # Only names that edges use count, since a server's ports, say, are the user's own data.
        by_text = {str(name): name for name in used}
        ordered = dict.fromkeys(by_text[name] for name in map(str, names) if name in by_text)
        ports, unlisted = [*map(Port, ordered)], [Port(n) for n in used if n not in ordered]
    sides = [
        port.side or (used.get(port.id) if port.x is None and port.y is None else None)
        for port in ports
    ]
    counts = Counter(sides)
    return [
        replace(port, side=side) if counts[side] > 1 else port for port, side in zip(ports, sides)
    ] + unlisted


def _stated(kind: type[Part], given: object) -> list[Part]:
    """Our own objects in an attribute. Anything else there is the user's own data."""
    return [p for p in given if isinstance(p, kind)] if isinstance(given, list | tuple) else []


def _size(
    text: str, shape: str, stated: Attributes, usual: Size | None, ends: int, direction: str
) -> Size:
    """Each side as it is stated, else as in the `usual` size, else to fit the wrapped text."""
    width, height = stated.get("width"), stated.get("height")
    if shape in _CIRCLES:
        if width is None or height is None:
            width = height = height if width is None else width
        usual = (min(usual), min(usual)) if usual and shape != "point" else None
    if width is not None and height is not None:
        return width, height
    if not usual:
        font_size = stated.get("fontsize", FONT_SIZE)
        if width is not None:
            room = text_room(shape, width, 100 * font_size, 0) / _GROWTH.get(shape, (1, 1))[0]
            text, font_size = fitted(text, font_size, lambda _: room)
        else:
            rows = usually_wrapped(text, _LINE_LENGTHS.get(shape, USUAL_LINE))
            text = rows if height is None or text_size(rows, font_size)[1] <= height else text
        usual = fitting_size(text, shape, ends, direction, font_size, (width, height))
    return usual[0] if width is None else width, usual[1] if height is None else height


def fitting_size(
    label: str,
    shape: str,
    ports: int,
    direction: str,
    font_size: float = FONT_SIZE,
    stated: tuple[float | None, float | None] = (None, None),
) -> Size:
    """A size that holds the label's lines as they are, with room for so many ports on one side."""
    text = text_size(label, font_size)
    growth = _GROWTH.get(shape, (1, 1))
    if shape == "point":
        return _POINT_DIAMETER, _POINT_DIAMETER
    if shape in _CIRCLES:
        diameter = max(hypot(*text) + 8, _LEAST_DIAMETER, _PORT_PITCH * (ports + 1))
        if shape == "doublecircle":
            diameter += 2 * RING_GAP
        size = [diameter, diameter]
    else:
        size = [max(text[k] + _PADDING[k], _LEAST_SIZE[k]) * growth[k] for k in (0, 1)]
        across = 1 if Frame(direction).transposed else 0
        size[across] = max(size[across], _PORT_PITCH * (ports + 1) * growth[0])
    # A label of many lines needs more of a pointed shape. A stated side cannot help with that.
    for _ in range(25):
        width, height = (size[k] if side is None else side for k, side in enumerate(stated))
        if text_room(shape, width, height, text[1]) >= text[0] or text[1] > (stated[1] or text[1]):
            break
        size = [1.04 * side for side in size]
    return 2 * ceil(size[0] / 2), 2 * ceil(size[1] / 2)


def in_place_of(node: Node, cluster: Cluster, boxed: bool) -> Cluster:
    """The cluster with the label, the ports and the looks of the node that stands for it."""
    if boxed:
        cluster = replace(cluster, x=node.x, y=node.y, width=node.width, height=node.height)
    return replace(cluster, label=node.label, ports=node.ports, **frame_looks(node))
