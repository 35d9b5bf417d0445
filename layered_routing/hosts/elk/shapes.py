"""ELK's nodes with their ports and labels, as nodes and clusters."""

from itertools import pairwise

from ...errors import located
from ...formats.host_json import Data, members, position, size
from ...geometry import NOISE, Point
from ...model.graph import SIDES, Cluster, Label, Node, Port
from ...model.style import CLEARANCE
from ...support.values import shown
from .labels import read_label, text_of
from .options import amount, keyword, padding, vector
from .tree import ElkNode, parts

_SIDES = {"UNDEFINED": None, "NORTH": "top", "EAST": "right", "SOUTH": "bottom", "WEST": "left"}
_CONSTRAINTS = ("UNDEFINED", "FREE", "FIXED_SIDE", "FIXED_ORDER", "FIXED_RATIO", "FIXED_POS")


def read_node(shape: ElkNode) -> Node:
    with shape.located():
        width, height = size(shape.data)
        labels = [read_label(label) for label in parts(shape.data, "labels")]
        inside = [label for label in labels if not _sticks_out(label, width, height)]
        if _lie_side_by_side(inside):
            inside = []  # they keep their own boxes, since as lines of one text they would not fit
        ports, port_labels = _ports(shape.data)
        outside = [own for own in labels if own not in inside]
        outside += (own for own in port_labels if _sticks_out(own, width, height))
    return Node(
        shape.id,
        *shape.corner,
        width,
        height,
        label="\n".join(own.text for own in inside) or (None if labels else str(shape.id)),
        ports=ports,
        outside_labels=outside,
    )


def read_cluster(shape: ElkNode, direction: str | None) -> Cluster:
    with shape.located():
        labels = [read_label(label) for label in cluster_labels(shape)]
        title = labels[0] if labels and _has_area(labels[0]) else None
        ports, port_labels = _ports(shape.data)
        return Cluster(
            shape.id,
            *shape.corner,
            *size(shape.data),
            [child.id for child in shape.children],
            labels[0].text if labels else None,
            title=title,
            ports=ports,
            direction=direction,
            outside_labels=[label for label in labels[1:] + port_labels if _has_area(label)],
        )


def fill_in_size(cluster: ElkNode) -> None:
    """A cluster that was placed by hand may leave its size to its children."""
    with cluster.located():
        for axis, key in enumerate(("width", "height")):
            if not size(cluster.data)[axis]:
                ends = (position(own.data)[axis] + size(own.data)[axis] for own in cluster.children)
                cluster.data[key] = max(ends) + padding(cluster.data)[axis + 2]


def cluster_labels(shape: ElkNode) -> list[Data]:
    """The first is the title."""
    return [label for label in parts(shape.data, "labels") if text_of(label) or all(size(label))]


def stated_side(port: Data) -> str | None:
    return _SIDES.get(keyword(port, "port.side", tuple(_SIDES)))


def fixes(node: Data, least: str) -> bool:
    """Whether a node's `portConstraints` are `least` or stricter."""
    stricter = _CONSTRAINTS[_CONSTRAINTS.index(least) :]
    return keyword(node, "portConstraints", _CONSTRAINTS) in stricter


def _ports(node: Data) -> tuple[list[Port], list[Label]]:
    """The ports, and their labels relative to the node."""
    ports, labels, extent = [], [], size(node)
    for data in members(node, "ports"):
        with located(f"port {shown(data['id'])}"):
            box = *position(data), *size(data)
            side = _side(data, box, extent)
            breadth = box[3] if side in ("left", "right") else box[2]
            # Enough to take out a jog that would look like a glitch, and no more.
            play, anchor = min(breadth / 2, CLEARANCE), vector(data, "port.anchor")
            ports.append(Port(data["id"], *box, side=side, play=play, anchor=anchor))
            labels += [read_label(label, *box[:2]) for label in parts(data, "labels")]
    return ports, labels


def _side(port: Data, box: tuple[float, float, float, float], node_size: Point) -> str:
    """The stated side, unless the port lies on another: ELK moves ports that are not fixed."""
    (x, y, width, height), (breadth, length) = box, node_size
    across, down = x + width / 2, y + height / 2
    depths = {"top": down, "bottom": length - down, "left": across, "right": breadth - across}
    stated, likely = stated_side(port), []
    if offset := amount(port, "port.borderOffset"):
        gaps = -y - height, y - length, -x - width, x - breadth
        likely = [side for side, gap in zip(SIDES, gaps) if abs(gap - offset) < NOISE]
    if stated and (stated in likely if likely else depths[stated] <= 0 or min(depths.values()) > 0):
        return stated
    return min(likely or SIDES, key=depths.__getitem__)


def _lie_side_by_side(labels: list[Label]) -> bool:
    if not all(map(_has_area, labels)):
        return False
    return any(a.x + a.width <= b.x for a, b in pairwise(sorted(labels, key=lambda own: own.x)))


def _has_area(label: Label) -> bool:
    return label.width > 0 and label.height > 0


def _sticks_out(label: Label, width: float, height: float) -> bool:
    overhang = max(
        -label.x, -label.y, label.x + label.width - width, label.y + label.height - height
    )
    return overhang > NOISE and _has_area(label)
