"""The nodes and edges of a record as the model's objects, with sizes that fit their labels."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from math import ceil
from typing import TypeVar

from ..geometry import Frame
from ..geometry.text import FONT_SIZE, text_size
from ..model.graph import LINE_STYLES, Cluster, Edge, Label, Node, Port
from ..placement.placed import Request
from .attributes import Attributes, as_amount
from .record import GraphRecord

Part = TypeVar("Part")

_PADDING = 22, 13
_LEAST_SIZE = 44, 30
_PORT_PITCH = 12
# How much larger than its text a shape must be to hold it.
_GROWTH = {"box": (1, 1), "ellipse": (1.3, 1.2), "diamond": (1.6, 1.7)}


def edges_of(record: GraphRecord) -> list[Edge]:
    return [_edge(*edge, record.directed) for edge in record.edges]


def _edge(source: Hashable, target: Hashable, own: Attributes, directed: bool) -> Edge:
    stated = own.get("directed")
    return Edge(
        source,
        target,
        key=own.get("key", own.get("id")),
        source_port=own.get("source_port"),
        target_port=own.get("target_port"),
        label=own.get("label"),
        source_label=own.get("source_label"),
        target_label=own.get("target_label"),
        directed=stated if isinstance(stated, bool) else directed,
        source_arrow=own.get("source_arrow") is True,
        color=own.get("color"),
        style=own.get("style"),
        weight=as_amount(own.get("weight"), 1) or 1,
        width=as_amount(own.get("penwidth"), 1),
        minlen=own.get("minlen", 1),
        constraint=own.get("constraint", True),
    )


def nodes_of(
    record: GraphRecord, edges: list[Edge], request: Request, direction: str, joined: bool
) -> list[Node]:
    named: dict[Hashable, dict[Hashable, None]] = {name: {} for name in record.nodes}
    ends: Counter[tuple[Hashable, str]] = Counter()
    for edge in edges:
        for node, port, side in (
            (edge.source, edge.source_port, "out"),
            (edge.target, edge.target_port, "in"),
        ):
            ends[node, side] += not joined and port not in named[node]
            if port is not None:
                named[node][port] = None
    nodes = []
    for name, own in record.nodes.items():
        label, shape = own.get("label", str(name)), own.get("shape", "box")
        ports = max(ends[name, "out"], ends[name, "in"])
        width, height = request.node_size or fitting_size(label, shape, ports, direction)
        nodes.append(
            Node(
                name,
                0,
                0,
                own.get("width", width),
                own.get("height", height),
                label=label,
                shape=shape,
                ports=_stated(Port, own.get("ports")) or [Port(port) for port in named[name]],
                outside_labels=_stated(Label, own.get("outside_labels")) or (),
                style=own["style"] if str(own.get("style")) in LINE_STYLES else None,
                penwidth=as_amount(own.get("penwidth"), 1),
                group=record.columns.get(name),
                color=own.get("color"),
                fillcolor=own.get("fillcolor"),
                fontcolor=own.get("fontcolor"),
                grows=not (request.node_size or "width" in own or "height" in own),
            )
        )
    return nodes


def _stated(kind: type[Part], given: object) -> list[Part]:
    """Our own objects in an attribute. Anything else there is the user's own data."""
    return [p for p in given if isinstance(p, kind)] if isinstance(given, list | tuple) else []


def fitting_size(label: str, shape: str, ports: int, direction: str) -> tuple[float, float]:
    """A size that holds the label, with room for so many ports on one side."""
    size = [
        max(text + padding, least) * growth
        for text, padding, least, growth in zip(
            text_size(label, FONT_SIZE), _PADDING, _LEAST_SIZE, _GROWTH[shape]
        )
    ]
    across = Frame(direction).transposed
    size[across] = max(size[across], _PORT_PITCH * (ports + 1) * _GROWTH[shape][0])
    return 2 * ceil(size[0] / 2), 2 * ceil(size[1] / 2)


def in_place_of(node: Node, cluster: Cluster, boxed: bool) -> Cluster:
    if boxed:
        cluster = replace(cluster, x=node.x, y=node.y, width=node.width, height=node.height)
    return replace(cluster, label=node.label, ports=node.ports)
