"""Placing an ELK graph that has no layout, and filling in what ELK's layout would."""

from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Mapping
from dataclasses import replace
from typing import Any

from ...formats.host_json import Data, has_position, size
from ...formats.plain_graph import fitting_size
from ...geometry import Frame, Point
from ...geometry.frame import NORMALS
from ...model.checks import checked_nodes
from ...model.graph import SIDES, Label, Node, Port
from ...placement.dot import place_with_dot
from ...placement.placed import PlacedGraph, Request
from .edges import EdgeReader
from .labels import put_labels, stacked, text_of
from .options import amount, option, vector
from .shapes import fixes, read_cluster, read_node, stated_side
from .tree import Shape, Tree, parts

# ELK's own distances between a label and its node, and between a label and its port.
_NODE_LABEL_GAP, _PORT_LABEL_GAP = 5, 1


def place_tree(
    tree: Tree,
    directions: Mapping[Shape, str],
    reader: EdgeReader,
    request: Request,
    settings: Mapping[str, Any],
) -> PlacedGraph:
    merged = request.merge_ports or settings.get("merge_ports")
    free_ends: dict[Hashable, Counter[str]] = defaultdict(Counter)
    outputs = defaultdict(set)
    for edge in reader.edges:
        outputs[edge.source].add(edge.source_port)
        free_ends[edge.source]["out"] += edge.source_port is None and not merged
        free_ends[edge.target]["in"] += edge.target_port is None and not merged
    for leaf in tree.leaves:
        direction = directions[leaf.parent or leaf]
        with leaf.located():
            _arrange_node(leaf.data, free_ends[leaf.id], outputs[leaf.id], direction, request)
    nodes = [reader.completed(read_node(leaf)) for leaf in tree.leaves]
    clusters = [reader.completed(read_cluster(shape, None)) for shape in tree.clusters]
    return place_with_dot(nodes, reader.edges, directions[tree.root], clusters)


def _arrange_node(
    node: Data, ends: Counter[str], outputs: Container[Hashable], direction: str, request: Request
) -> None:
    """Fill in the node's size, and where its ports and labels lie.

    `ends` counts the edges that leave and enter it without a port. Edges leave at `outputs`.
    """
    facing = {Frame(direction).side_inward(side): side for side in SIDES}
    loose = _loose_ports(node)
    sides = {
        port["id"]: stated_side(port) or facing["bottom" if port["id"] in outputs else "top"]
        for port in loose
    }
    labels = parts(node, "labels")
    inside = [text_of(label) for label in labels if "OUTSIDE" not in _placement(label, node)]
    text = "\n".join(inside) if labels else str(node["id"])
    busiest = max([0, *ends.values(), *Counter(sides.values()).values()])
    usual = request.node_size or fitting_size(text, "box", busiest, direction)
    node["width"], node["height"] = map(max, size(node, usual), _least_size(node))

    ports = [
        Port(port["id"], None, None, *size(port), side=sides[port["id"]])
        for port in _in_reading_order(loose, sides)
    ]
    (spread,) = checked_nodes([Node(node["id"], 0, 0, *size(node), ports=ports)]).values()
    _put_ports(loose, {port.id: port for port in spread.ports})
    _put_node_labels(node)


def _least_size(node: Data) -> Point:
    constrained = "MINIMUM_SIZE" in option(node, "nodeSize.constraints")
    return (constrained and vector(node, "nodeSize.minimum")) or (0, 0)


def _loose_ports(node: Data) -> list[Data]:
    """The ports that are ours to place, by their index."""
    fixed = fixes(node, "FIXED_RATIO")
    loose = [port for port in parts(node, "ports") if not (fixed and has_position(port))]
    return sorted(loose, key=lambda port: amount(port, "port.index"))


def _in_reading_order(ports: list[Data], sides: Mapping[Hashable, str | None]) -> list[Data]:
    """ELK counts ports clockwise, the stage from the left and from the top."""
    backward = [port for port in ports if sides[port["id"]] in ("bottom", "left")]
    return [port for port in ports if sides[port["id"]] not in ("bottom", "left")] + backward[::-1]


def _put_ports(ports: list[Data], placed: Mapping[Hashable, Port]) -> None:
    """Set the ports where they are `placed` on the border, or as far off it as they ask."""
    for data in ports:
        port = placed[data["id"]]
        offset, (dx, dy) = amount(data, "port.borderOffset"), NORMALS[str(port.side)]
        data.update(x=(port.x or 0) + dx * offset, y=(port.y or 0) + dy * offset)
        if labels := parts(data, "labels"):
            whole = stacked(labels)[0]
            x = -whole.width - _PORT_LABEL_GAP if dx < 0 else port.width + _PORT_LABEL_GAP
            y = -whole.height - _PORT_LABEL_GAP if dy < 0 else port.height + _PORT_LABEL_GAP
            put_labels(labels, x, y)


def _put_node_labels(node: Data) -> None:
    groups: dict[str, list[Data]] = {}
    for label in parts(node, "labels"):
        if _placement(label, node) or not has_position(label):
            groups.setdefault(_placement(label, node), []).append(label)
    for placement, group in groups.items():
        whole = _placed(stacked(group)[0], placement, *size(node))
        put_labels(group, whole.x, whole.y)


def _placement(label: Data, node: Data) -> str:
    return option(label, "nodeLabels.placement") or option(node, "nodeLabels.placement")


def _placed(label: Label, placement: str, width: float, height: float) -> Label:
    """A label where a placement such as ``[H_LEFT, V_TOP, OUTSIDE]`` wants it."""
    across = ("H_RIGHT" in placement) - ("H_LEFT" in placement)
    down = ("V_BOTTOM" in placement) - ("V_TOP" in placement)
    x = (width - label.width) * (across + 1) / 2
    y = (height - label.height) * (down + 1) / 2
    if "OUTSIDE" in placement and down:
        y += down * (label.height + _NODE_LABEL_GAP)
    elif "OUTSIDE" in placement:
        x += across * (label.width + _NODE_LABEL_GAP)
    return replace(label, x=x, y=y)
