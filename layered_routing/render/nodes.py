"""Painting nodes and clusters: their outlines, ports and text."""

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
from .canvas import INK, Surface, pixels
from .colors import is_dark, paint
from .lines import dashes, stroke_width
from .text import Typesetter

NODE_FILL, NODE_STROKE = "#eef4fb", "#41607f"
# Paler than the edges, so that a border is not taken for one.
_BORDER, _TITLE = "#b3b8bd", "#56606d"
# A larger port within a node is a field of a record or a table. A mark there would hide the text.
_LARGEST_PORT = 16
_OUTLINE_WIDTH = 1.2


def group_for(
    surface: Surface, parent: Any, item: Node | Cluster | EdgeRoute, name: object, **look: object
) -> Any:
    """What to paint an item on, so that it has its link and its tooltip, by default its `name`."""
    group = surface.group(parent, item.tooltip or name, **look)
    # A drawing that was put together by hand has not been checked.
    return surface.link(group, item.href) if item.href and not runs_script(item.href) else group


def text_color(
    item: Node | Cluster | EdgeRoute, ground: object, usual: str = INK
) -> dict[str, Any]:
    return {"fill": "white" if is_dark(ground) else usual} | paint("fill", item.fontcolor)


def paint_cluster(
    surface: Surface, text: Typesetter, parent: Any, cluster: Cluster, fill: str
) -> None:
    if cluster.style == "invis":
        return
    color = {"color": NODE_STROKE} | paint("color", cluster.color)
    group = group_for(surface, parent, cluster, cluster.id, class_="cluster", **color)
    border = {"stroke": _BORDER} | paint("stroke", cluster.color) | _pen(cluster, 1)
    surface.rect(group, box_of(cluster), class_="border", rx=6, fill=fill, **border)
    _ports_and_labels(surface, text, group, cluster)
    title, size = cluster.title, cluster.fontsize or EDGE_FONT_SIZE
    if title is None and cluster.label:
        title = Label(cluster.label, *edge_label_size(cluster.label, size), *TITLE_INSET)
    if title and (words := title.text or cluster.label):
        look = text_color(cluster, fill, _TITLE)
        text.in_box(group, words, box_of(title, cluster), size, class_="title", **look)


def paint_node(surface: Surface, text: Typesetter, parent: Any, node: Node, number: int) -> None:
    look = {"class_": f"node node-{number}"} | paint("color", node.color)
    look |= paint("fill", node.fillcolor)
    if node.style == "invis":
        surface.group(parent, None, **look)
        return
    group = group_for(surface, parent, node, node.id, **look)
    _outline(surface, group, node)
    label = str(node.id) if node.label is None and not node.outside_labels else node.label
    if label and node.shape != "point":
        shape = node.shape if isinstance(node.shape, str) else "box"
        x, y = box_of(node).center
        if shape == "cylinder":
            y += 0.75 * cap_height(node.height)  # below the lid
        room = partial(text_room, shape, node.width, node.height)
        color = text_color(node, node.fillcolor)
        text.centered(
            group, label, (x, y), room, node.fontsize or FONT_SIZE, class_="label", **color
        )
    _ports_and_labels(surface, text, group, node)


def _pen(owner: Node | Cluster, usual_width: float) -> dict[str, Any]:
    width = pixels(stroke_width(owner.penwidth, owner.style, usual_width))
    return {"stroke_width": width} | dashes(owner.style, width)


def _outline(surface: Surface, group: Any, node: Node) -> None:
    box, pen = box_of(node), {"stroke": "currentColor"} | _pen(node, _OUTLINE_WIDTH)
    if node.color == "none":  # which SVG takes for a stroke, but not for `color`
        pen["stroke"] = "none"
    if node.shape == "point" and not paint("fill", node.fillcolor):
        pen["fill"] = "currentColor"
    if corners := polygon(node):
        surface.polygon(group, corners, class_="shape", stroke_linejoin="round", **pen)
    elif node.shape in ROUND_SHAPES:
        surface.ellipse(group, box, class_="shape", **pen)
    elif node.shape == "cylinder":
        body, lid = _cylinder(box)
        fill = {"fill": NODE_FILL} | paint("fill", node.fillcolor)
        surface.path(group, [body], class_="shape", stroke_linecap="round", **fill, **pen)
        surface.path(group, [lid], class_="detail", **pen)
    else:
        surface.rect(group, box, class_="shape", rx=3, **pen)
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


def _ports_and_labels(
    surface: Surface, text: Typesetter, parent: Any, owner: Node | Cluster
) -> None:
    for port in owner.ports:
        box = box_of(port, owner)
        is_field = max(box.width, box.height) > _LARGEST_PORT and box_of(owner).grown(1).holds(box)
        if port.width and port.height and port.x is not None and not is_field:
            surface.rect(parent, box, class_="port", fill="currentColor")
    for label in owner.outside_labels:
        text.in_box(
            parent, label.text, box_of(label, owner), EDGE_FONT_SIZE, class_="label", fill=INK
        )
