"""Painting nodes and clusters: their outlines, ports and text."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from ..geometry import Box
from ..geometry.curves import Curve
from ..geometry.text import EDGE_FONT_SIZE, FONT_SIZE, edge_label_size
from ..model.drawing import EdgeRoute
from ..model.fields import runs_script
from ..model.graph import ROUND_SHAPES, Cluster, Label, Node
from ..model.outline import box_of, polygon
from ..model.shapes import RING_GAP, cap_height, inset, text_room
from ..model.style import TITLE_INSET
from .canvas import Surface, pixels
from .coloring import Coloring
from .lines import dashes, stroke_width
from .text import TextRoom, Typesetter

# A larger port within a node is a field of a record or a table. A mark there would hide the text.
_LARGEST_PORT = 16
OUTLINE_WIDTH = 1.2
NODE_RADIUS, CLUSTER_RADIUS = 3, 6


def group_for(
    surface: Surface, parent: Any, item: Node | Cluster | EdgeRoute, name: object, **look: object
) -> Any:
    """What to paint an item on, so that it has its link and its tooltip, by default its `name`."""
    group = surface.group(parent, item.tooltip or name, **look)
    # A drawing that was put together by hand has not been checked.
    return surface.link(group, item.href) if item.href and not runs_script(item.href) else group


def paint_cluster(
    surface: Surface, text: Typesetter, parent: Any, cluster: Cluster, fill: str, colors: Coloring
) -> None:
    if cluster.style == "invis":
        return
    color = colors.outline(cluster)
    group = group_for(surface, parent, cluster, cluster.id, class_="cluster", color=color)
    look = {"fill": fill, "stroke": colors.border(cluster)} | _pen(cluster, 1)
    surface.rect(group, box_of(cluster), class_="border", rx=CLUSTER_RADIUS, **look)
    _ports_and_labels(surface, text, group, cluster, colors)
    if title := title_of(cluster):
        box, size = box_of(title, cluster), cluster.fontsize or EDGE_FONT_SIZE
        text.in_box(group, title.text, box, size, colors.title_text(cluster, box), "title")


def title_of(cluster: Cluster) -> Label | None:
    """The text of a cluster's title, in its box."""
    title = cluster.title
    if title and title.text:
        return title
    if not cluster.label:
        return None
    if title:
        return replace(title, text=cluster.label)
    return Label(cluster.label, *edge_label_size(cluster.label, cluster.fontsize), *TITLE_INSET)


def paint_node(
    surface: Surface, text: Typesetter, parent: Any, node: Node, number: int, colors: Coloring
) -> None:
    """Colours that are the palette's are inherited from the `parent`."""
    look = {"class_": f"node node-{number}"}
    if node.style == "invis":
        surface.group(parent, None, **look)
        return
    color, fill = colors.outline(node), colors.node_fill(node)
    if color != colors.palette.outline:
        look["color"] = color
    if fill != colors.palette.node_fill:
        look["fill"] = fill
    group = group_for(surface, parent, node, node.id, **look)
    _outline(surface, group, node, fill, color)
    if label := label_of(node):
        x, y = box_of(node).center
        center, size = (x, y + label_drop(node)), node.fontsize or FONT_SIZE
        text.centered(group, label, center, label_room(node), size, colors.node_text(node), "label")
    _ports_and_labels(surface, text, group, node, colors)


def label_of(node: Node) -> str | None:
    """The text within a node."""
    if node.shape == "point":
        return None
    return str(node.id) if node.label is None and not node.outside_labels else node.label


def label_room(node: Node) -> TextRoom:
    shape = node.shape if isinstance(node.shape, str) else "box"
    return partial(text_room, shape, node.width, node.height)


def label_drop(node: Node) -> float:
    """How far the text lies below the middle, to be clear of a cylinder's lid."""
    return 0.75 * cap_height(node.height) if node.shape == "cylinder" else 0


def _pen(owner: Node | Cluster, usual_width: float) -> dict[str, Any]:
    width = pixels(stroke_width(owner.penwidth, owner.style, usual_width))
    return {"stroke_width": width} | dashes(owner.style, width)


def _outline(surface: Surface, group: Any, node: Node, fill: str, color: str) -> None:
    box, pen = box_of(node), {"stroke": "currentColor"} | _pen(node, OUTLINE_WIDTH)
    if color == "none":
        pen["stroke"] = "none"
    if node.shape == "point" and not node.fillcolor:
        pen["fill"] = "currentColor"
    if corners := polygon(node):
        surface.polygon(group, corners, class_="shape", stroke_linejoin="round", **pen)
    elif node.shape in ROUND_SHAPES:
        surface.ellipse(group, box, class_="shape", **pen)
    elif node.shape == "cylinder":
        body, lid = _cylinder(box)
        surface.path(group, [body], class_="shape", stroke_linecap="round", fill=fill, **pen)
        surface.path(group, [lid], class_="detail", **pen)
    else:
        surface.rect(group, box, class_="shape", rx=NODE_RADIUS, **pen)
    if node.shape == "doublecircle":
        ring = box.grown(-min(RING_GAP, box.width / 4, box.height / 4))
        surface.ellipse(group, ring, class_="detail", fill="none", **pen)
    elif node.shape == "note":
        fold = inset("note", node.width, node.height)
        x, y = box.right - fold, box.top + fold
        crease: Curve = [((x, box.top),), ((x, y),), ((box.right, y),)]
        surface.path(group, [crease], class_="detail", **pen)


def _cylinder(box: Box) -> tuple[Curve, Curve]:
    """The outline, and the near rim of the lid."""
    cap = cap_height(box.height)
    top, bottom = box.top + cap, box.bottom - cap

    def half_ellipse(start: float, end: float, y: float, bulge: float) -> Curve:
        # A cubic piece comes nearest to a quarter of an ellipse with handles of this length.
        handle, middle = 0.5523, (start + end) / 2
        reach, rise = handle * (end - start) / 2, y + handle * bulge
        return [
            ((start, rise), (middle - reach, y + bulge), (middle, y + bulge)),
            ((middle + reach, y + bulge), (end, rise), (end, y)),
        ]

    start = ((box.left, top),)
    body = [start, *half_ellipse(box.left, box.right, top, -cap), ((box.right, bottom),)]
    body += [*half_ellipse(box.right, box.left, bottom, cap), start]
    return body, [start, *half_ellipse(box.left, box.right, top, cap)]


def marked_ports(owner: Node | Cluster) -> Iterator[Box]:
    """The boxes of the ports that a picture shows."""
    for port in owner.ports:
        box = box_of(port, owner)
        is_field = max(box.width, box.height) > _LARGEST_PORT and box_of(owner).grown(1).holds(box)
        if port.width and port.height and port.x is not None and not is_field:
            yield box


def _ports_and_labels(
    surface: Surface, text: Typesetter, parent: Any, owner: Node | Cluster, colors: Coloring
) -> None:
    for box in marked_ports(owner):
        surface.rect(parent, box, class_="port", fill="currentColor")
    for label in owner.outside_labels:
        box = box_of(label, owner)
        look = colors.text(None, colors.ground(box))
        text.in_box(parent, label.text, box, EDGE_FONT_SIZE, look, "label")
