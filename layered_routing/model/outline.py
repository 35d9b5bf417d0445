"""The room that the parts of a graph take, and where an edge meets a node's outline."""

from collections.abc import Mapping
from dataclasses import replace
from math import sqrt
from typing import TypeVar

from ..geometry import Box, Point, clamp, hull, spanning
from .copying import edited
from .graph import ROUND_SHAPES, Cluster, Label, Node, Port
from .shapes import cap_height, corners_of
from .style import CLEARANCE, PADDING, TITLE_INSET

Part = TypeVar("Part", Port, Label)
Item = TypeVar("Item", Node, Cluster, Label)


def box_of(item: Node | Port | Label | Cluster, parent: Node | Cluster | None = None) -> Box:
    x, y = item.x or 0, item.y or 0
    right, bottom = x + item.width, y + item.height
    if parent:
        return Box(x + parent.x, y + parent.y, right + parent.x, bottom + parent.y)
    return Box(x, y, right, bottom)


def extent_of(node: Node) -> Box:
    """The box around a node, its placed ports and its outside labels."""
    if not (node.ports or node.outside_labels):
        return box_of(node)
    ports = [port for port in node.ports if port.x is not None]
    labels = [box_of(label, node) for label in node.outside_labels]
    return hull([box_of(node), *labels, *(box_of(port, node) for port in ports)])


def title_band(cluster: Cluster) -> tuple[str, float]:
    """The side at which a cluster's title lies, and how far it reaches in from there."""
    if not (title := cluster.title):
        return "top", 0
    below = cluster.height - title.y - title.height
    if 0 <= below < title.y:
        return "bottom", below + title.height
    return "top", max(title.y, 0) + title.height


def padding_of(cluster: Cluster, usual: float = PADDING) -> dict[str, float]:
    """The room that a cluster asks for on each side of its members, with that for its title."""
    title_side, band = title_band(cluster)
    found = {}
    for k, side in enumerate(("left", "top", "right", "bottom")):
        title = band if side == title_side else 0
        stated = cluster.padding[k] if cluster.padding else title + usual
        found[side] = max(stated, title + CLEARANCE)
    return found


def padded(box: Box, padding: Mapping[str, float]) -> Box:
    return Box(
        box.left - padding["left"],
        box.top - padding["top"],
        box.right + padding["right"],
        box.bottom + padding["bottom"],
    )


def title_width(cluster: Cluster) -> float:
    """How wide a cluster must be for its title."""
    return cluster.title.width + 2 * TITLE_INSET[0] if cluster.title else 0


def box_around(content: Box, cluster: Cluster, usual: float = PADDING) -> Box:
    """A cluster's box: its content with its padding, and no narrower than its title."""
    box = padded(content, padding_of(cluster, usual))
    overhang = max(title_width(cluster) - box.width, 0) / 2
    return box._replace(left=box.left - overhang, right=box.right + overhang)


def polygon(node: Node) -> list[Point]:
    """The absolute corners of the outline; empty for a box and for a curved shape."""
    shape = node.shape
    corners = corners_of(shape, node.width, node.height) if isinstance(shape, str) else shape
    return [(node.x + x, node.y + y) for x, y in corners]


def is_diamond(node: Node) -> bool:
    """Whether edges belong at the middle of each side, as on a diamond's tips or on a point."""
    if isinstance(node.shape, str):
        return node.shape in ("diamond", "point")
    middle = node.width / 2
    return len(node.shape) == 4 and sum(abs(x - middle) < 1 for x, _ in node.shape) == 2


def is_rectangle(node: Node) -> bool:
    """Whether the node is a box, or shows a smaller one."""
    if isinstance(node.shape, str):
        return node.shape == "box"
    return len(node.shape) == 4 and all(len({*values}) == 2 for values in zip(*node.shape))


def bare_length(node: Node, side: float) -> float:
    """How much of either end of a side of this length a polygon may leave uncovered."""
    if isinstance(node.shape, str) or not node.shape:
        return 0
    figure, sizes = spanning(node.shape), (node.width, node.height)
    margins = [
        max(figure[axis], size - figure[axis + 2], 0)
        for axis, size in enumerate(sizes)
        if abs(size - side) < 0.01
    ]
    return max((margin for margin in margins if 2 * margin < side), default=0)


def on_outline(node: Node, end: Point, before: Point) -> Point:
    """`end`, carried on along the segment from `before` until it touches the node."""
    if node.shape == "box" or not (node.width and node.height):
        return end
    moving = 1 if end[0] == before[0] else 0
    fixed = 1 - moving
    if node.shape in (*ROUND_SHAPES, "cylinder"):
        # Both are boxes with elliptical corners. In an ellipse, nothing straight lies between them.
        halves = node.width / 2, node.height / 2
        radii = halves[0], cap_height(node.height) if node.shape == "cylinder" else halves[1]
        center = node.x + halves[0], node.y + halves[1]
        off = max(abs(end[fixed] - center[fixed]) - halves[fixed] + radii[fixed], 0) / radii[fixed]
        half = halves[moving] - radii[moving] + radii[moving] * sqrt(max(1 - off * off, 0))
        hits = [center[moving] - half, center[moving] + half]
    else:
        corners = polygon(node)
        hits = [
            a[moving] + (b[moving] - a[moving]) * (end[fixed] - a[fixed]) / (b[fixed] - a[fixed])
            for a, b in zip(corners, corners[1:] + corners[:1])
            if a[fixed] != b[fixed]
            and min(a[fixed], b[fixed]) <= end[fixed] <= max(a[fixed], b[fixed])
        ]
    hit = min(hits, key=lambda value: abs(value - end[moving]), default=end[moving])
    return (end[0], hit) if moving else (hit, end[1])


def shifted(item: Item, dx: float, dy: float) -> Item:
    return replace(item, x=item.x + dx, y=item.y + dy)


def centered(node: Node, center: Point) -> Node:
    return edited(node, x=center[0] - node.width / 2, y=center[1] - node.height / 2)


def stretched(node: Node, width: float, height: float) -> Node:
    """The node at another size, about its centre. Its ports and its outside labels follow."""

    def moved(part: Part) -> Part:
        if part.x is None or part.y is None:
            return part
        x, y = box_of(part).center
        dx = (width - node.width) * clamp(x / (node.width or 1), 0, 1)
        dy = (height - node.height) * clamp(y / (node.height or 1), 0, 1)
        return edited(part, x=part.x + dx, y=part.y + dy)

    shape = node.shape
    if not isinstance(shape, str):
        shape = [(x * width / node.width, y * height / node.height) for x, y in shape]
    x, y = node.x - (width - node.width) / 2, node.y - (height - node.height) / 2
    if node.ports or node.outside_labels:
        ports, labels = tuple(map(moved, node.ports)), tuple(map(moved, node.outside_labels))
        node = edited(node, ports=ports, outside_labels=labels)
    return edited(node, x=x, y=y, width=width, height=height, shape=shape)


def resized(cluster: Cluster, box: Box) -> Cluster:
    """The title and the ports keep to the side or the middle that they were nearest."""

    def follow(start: float, size: float, old: float, new: float) -> float:
        before, after = start, old - start - size
        if after < 0 < before and size > old - 2 * before:
            return start if start < old / 2 else start + new - old
        if abs(before - after) < 2:
            return start + (new - old) / 2
        return start + (new - old) if before > after else start

    def moved(port: Port) -> Port:
        if port.x is None or port.y is None:
            return port
        x, y = (
            port.x * box.width / (cluster.width or 1),
            port.y * box.height / (cluster.height or 1),
        )
        if port.side == "left":
            x = port.x
        elif port.side == "right":
            x = port.x + (box.width - cluster.width)
        elif port.side == "bottom":
            y = port.y + (box.height - cluster.height)
        else:
            y = port.y
        return replace(port, x=x, y=y)

    if title := cluster.title:
        x = follow(title.x, title.width, cluster.width, box.width)
        at_bottom = title_band(cluster)[0] == "bottom"
        y = title.y + (box.height - cluster.height) if at_bottom else title.y
        title = replace(title, x=x, y=y)
    return replace(
        cluster,
        x=box.left,
        y=box.top,
        width=box.width,
        height=box.height,
        title=title,
        ports=tuple(map(moved, cluster.ports)),
    )
