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
from ..model.shapes import RING_GAP, text_room
from ..placement.placed import Request
from .attributes import Attributes, as_amount
from .record import GraphRecord

Part = TypeVar("Part")
Size = tuple[float, float]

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
    record: GraphRecord, edges: list[Edge], request: Request, direction: str, joined: bool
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
            ends[node, side] += not joined and port not in used[node]
            if port is not None:
                used[node].setdefault(port, side)
    nodes = []
    for name, stated in record.nodes.items():
        ports = _ports(stated.get("ports"), used[name])
        busiest = max(
            max(ends[name, side], sum(port.side == side and port.x is None for port in ports))
            for side in (leaving, entering)
        )
        node = _node(name, stated, request.node_size, busiest, direction)
        nodes.append(replace(node, ports=ports, group=record.columns.get(name)))
    return nodes


def _node(
    name: Hashable, stated: Attributes, usual: Size | None, ends: int, direction: str
) -> Node:
    label, shape = stated.get("label", str(name)), stated.get("shape", "box")
    width, height = stated.get("width"), stated.get("height")
    grows = not usual and width is None and height is None and shape not in _CIRCLES
    if shape in _CIRCLES:
        if width is None or height is None:
            width = height = height if width is None else width
        usual = None if shape == "point" or not usual else (min(usual), min(usual))
    if not usual:
        font_size = stated.get("fontsize", FONT_SIZE)
        text, font_size = _wrapped(label, font_size, shape, width, height)
        usual = fitting_size(text, shape, ends, direction, font_size, (width, height))
    width, height = usual[0] if width is None else width, usual[1] if height is None else height
    outside = _stated(Label, stated.get("outside_labels"))
    if shape == "point" and stated.get("label") and not outside:
        text_width, text_height = edge_label_size(label)
        outside = [Label(label, text_width, text_height, width + 2, -text_height)]
    looks = {key: stated[key] for key in stated.keys() & {*BOX_LOOKS, "fontsize"}}
    if str(looks.get("style")) not in LINE_STYLES:
        looks["style"] = None
    return Node(
        name,
        0,
        0,
        width,
        height,
        label=label,
        shape=shape,
        outside_labels=outside or (),
        penwidth=as_amount(stated.get("penwidth"), 1),
        grows=grows,
        **looks,
    )


def _ports(listed: object, used: Mapping[Hashable, str]) -> list[Port]:
    """The ports of a node, from its attribute and from those that are `used`, each on some side.

    Listed ports that share a side get that side, and so stand in order. The others stay free.
    """
    ports = _stated(Port, listed)
    if not ports:
        names = listed.replace(",", " ").split() if isinstance(listed, str) else listed
        # Only names that edges use count, since a server's ports, say, are the user's own data.
        by_text = {str(name): name for name in used}
        known = (str(name) for name in (names if isinstance(names, list | tuple) else ()))
        ordered = dict.fromkeys(by_text[name] for name in known if name in by_text)
        ports, unlisted = [*map(Port, ordered)], [Port(n) for n in used if n not in ordered]
    else:
        unlisted = []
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


def _wrapped(
    label: str, size: float, shape: str, width: float | None, height: float | None
) -> tuple[str, float]:
    """The label's lines and its font size in a node that has at most one side stated."""
    if width is not None and height is None:
        room = text_room(shape, width, 100 * size, 0) / _GROWTH.get(shape, (1, 1))[0]
        return fitted(label, size, lambda _: room)
    text = usually_wrapped(label, _LINE_LENGTHS.get(shape, USUAL_LINE))
    return text if height is None or text_size(text, size)[1] <= height else label, size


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
        size = [diameter + 2 * RING_GAP * (shape == "doublecircle")] * 2
    else:
        size = [max(text[k] + _PADDING[k], _LEAST_SIZE[k]) * growth[k] for k in (0, 1)]
        across = Frame(direction).transposed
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
