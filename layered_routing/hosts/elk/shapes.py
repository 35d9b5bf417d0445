"""ELK's nodes with their ports and labels."""

from collections import Counter
from collections.abc import Container, Hashable
from dataclasses import replace

from ...errors import located
from ...files import as_number
from ...formats.host_json import Data, has_position, members, position, size
from ...formats.plain_graph import fitting_size
from ...geometry import NOISE, Frame
from ...model.checks import checked_nodes
from ...model.graph import SIDES, Label, Node, Port
from ...support.values import shown
from .document import option, put_labels, stacked, text_of

_SIDES = {"NORTH": "top", "SOUTH": "bottom", "WEST": "left", "EAST": "right"}
# ELK's own distances between a label and its node, and between a label and its port.
_NODE_LABEL_GAP, _PORT_LABEL_GAP = 5, 1


def read_node(child: Data) -> Node:
    width, height = size(child)
    ports = []
    labels = [read_label(label) for label in members(child, "labels")]
    inside = [label.text for label in labels if not _sticks_out(label, width, height)]
    for port in members(child, "ports"):
        with located(f"port {shown(port['id'])}"):
            x, y = position(port)
            ports.append(Port(port["id"], x, y, *size(port), side=_side(port, width, height)))
            labels += (read_label(label, x, y) for label in members(port, "labels"))
    return Node(
        child["id"],
        *position(child),
        width,
        height,
        label="\n".join(inside) or (None if members(child, "labels") else str(child["id"])),
        ports=ports,
        outside_labels=[label for label in labels if _sticks_out(label, width, height)],
    )


def read_label(label: Data, dx: float = 0, dy: float = 0) -> Label:
    x, y = position(label)
    return Label(text_of(label), *size(label), x + dx, y + dy)


def _sticks_out(label: Label, width: float, height: float) -> bool:
    overhang = max(
        -label.x, -label.y, label.x + label.width - width, label.y + label.height - height
    )
    return overhang > NOISE and label.width > 0 and label.height > 0


def _side(port: Data, width: float, height: float) -> str | None:
    """The stated side, if the port is there: ELK ignores it unless the node's ports are fixed."""
    side = _SIDES.get(option(port, "port.side"))
    x, y = (corner + length / 2 for corner, length in zip(position(port), size(port)))
    depths = dict(zip(SIDES, (y, height - y, x, width - x)))
    return side if side and depths[side] <= max(min(depths.values()), 0) else None


def arrange_node(
    child: Data,
    ends: Counter[str],
    outputs: Container[Hashable],
    direction: str,
    node_size: tuple[float, float] | None,
) -> None:
    """Fill in what ELK's layout would: the node's size, and where its ports and labels lie.

    `ends` counts the edges that leave and enter it without a port. Edges leave at `outputs`.
    """
    facing = {Frame(direction).side_inward(side): side for side in SIDES}
    fixed = option(child, "portConstraints") == "FIXED_POS"
    loose = [port for port in members(child, "ports") if not (fixed and has_position(port))]
    loose.sort(key=lambda port: as_number(option(port, "port.index") or 0, "port.index"))
    sides = [
        _SIDES.get(option(port, "port.side"))
        or facing["bottom" if port["id"] in outputs else "top"]
        for port in loose
    ]
    labels = members(child, "labels")
    inside = [text_of(label) for label in labels if "OUTSIDE" not in _placement(label, child)]
    text = "\n".join(inside) if labels else str(child["id"])
    busiest = max([0, *ends.values(), *Counter(sides).values()])
    child["width"], child["height"] = size(
        child, node_size or fitting_size(text, "box", busiest, direction)
    )

    # ELK counts ports clockwise, the stage from the left and from the top.
    pairs = [pair for pair in zip(loose, sides) if pair[1] in ("top", "right")]
    pairs += reversed([pair for pair in zip(loose, sides) if pair[1] in ("bottom", "left")])
    ports = [Port(k, None, None, *size(port), side=side) for k, (port, side) in enumerate(pairs)]
    (node,) = checked_nodes([Node(child["id"], 0, 0, *size(child), ports=ports)]).values()
    for (port, side), spread in zip(pairs, node.ports):
        port.update(x=spread.x, y=spread.y)
        if labelled := members(port, "labels"):
            whole = stacked(labelled)[0]
            x = -whole.width - _PORT_LABEL_GAP if side == "left" else spread.width + _PORT_LABEL_GAP
            y = (
                -whole.height - _PORT_LABEL_GAP
                if side == "top"
                else spread.height + _PORT_LABEL_GAP
            )
            put_labels(labelled, x, y)

    groups: dict[str, list[Data]] = {}
    for label in labels:
        if _placement(label, child) or not has_position(label):
            groups.setdefault(_placement(label, child), []).append(label)
    for placement, group in groups.items():
        whole = _placed(stacked(group)[0], placement, node)
        put_labels(group, whole.x, whole.y)


def _placement(label: Data, child: Data) -> str:
    return option(label, "nodeLabels.placement") or option(child, "nodeLabels.placement")


def _placed(label: Label, placement: str, node: Node) -> Label:
    """A label where a placement such as ``[H_LEFT, V_TOP, OUTSIDE]`` wants it."""
    across = ("H_RIGHT" in placement) - ("H_LEFT" in placement)
    down = ("V_BOTTOM" in placement) - ("V_TOP" in placement)
    x = (node.width - label.width) * (across + 1) / 2
    y = (node.height - label.height) * (down + 1) / 2
    if "OUTSIDE" in placement and down:
        y += down * (label.height + _NODE_LABEL_GAP)
    elif "OUTSIDE" in placement:
        x += across * (label.width + _NODE_LABEL_GAP)
    return replace(label, x=x, y=y)
