"""The graphics that yEd and yEd Live keep in GraphML's data: labels, boxes, colours and arrows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import dist
from typing import Any

from ..files.numbers import as_length, as_number, is_number
from ..files.xml_syntax import Element
from ..geometry import Box, Point, clamp
from ..geometry.text import FONT_SIZE, text_size
from ..model.graph import Label
from ..model.outline import box_of
from .attributes import Attributes, as_position
from .dot_text import MARKUP, unescaped, without_tags

Shared = Mapping[str, Element]

_FLOWCHART_SHAPES = {
    "com.yworks.flowchart.decision": "diamond",
    "com.yworks.flowchart.start1": "ellipse",
    "com.yworks.flowchart.start2": "ellipse",
    "com.yworks.flowchart.data": "parallelogram",
    "com.yworks.flowchart.dataBase": "cylinder",
    "com.yworks.flowchart.preparation": "hexagon",
}
_LINE_STYLES = {"dashed": "dashed", "dotted": "dotted", "dashed_dotted": "dashed"}
# yEd Live's looks of a folded group, and a user's own data.
_NOT_SHOWN = ("FolderNodeState", "FoldingEdgeState", "Json")
# A label within this share of an edge's length from an end belongs to that end.
_NEAR_END = 0.2
# yEd's models that put a label outside its node, and the gap that they leave.
_OUTSIDE = re.compile(r"^(sandwich|sides|corners|eight_pos)$|ExteriorLabelModel")
_LABEL_GAP = 4


def shared_parts(root: Element) -> Shared:
    """What yEd Live states once for all the parts that refer to it."""
    stores = (store for data in root.find_all("data") for store in data.find_all("SharedData"))
    return {part.attributes.get("x:Key", ""): part for store in stores for part in store.children}


def yed_attributes(owner: Element, shared: Shared, nodes: Mapping[Any, Attributes]) -> Attributes:
    """The attributes of a node, or of an edge between two of the `nodes`."""
    found: Attributes = {}
    labels, bends = [], []
    for part in (part for data in owner.find_all("data") for part in _shown_parts(data)):
        part = _resolved(part, shared)
        given = part.attributes
        match part.tag:
            case "Geometry" | "RectD" if "width" not in found:
                given = {name.lower(): value for name, value in given.items()}
                width, height = (as_length(given.get(n, 30), n) for n in ("width", "height"))
                found |= {"width": width, "height": height}
                if "x" in given and "y" in given:
                    x, y = as_number(given["x"], "x"), as_number(given["y"], "y")
                    found |= {"corner": (x, y), "pos": (x + width / 2, y + height / 2)}
            case "NodeLabel" | "EdgeLabel" | "AttributeLabel" | "MethodLabel" | "Label":
                if _text(part) and given.get("visible") != "false":
                    labels.append(part)
            case "GroupNode" | "GenericGroupNode":
                found["label"] = ""
            case "Shape":
                found["shape"] = given.get("type")
            case "GenericNode":
                found["shape"] = _FLOWCHART_SHAPES.get(given.get("configuration", ""))
            case "Point" | "Bend" if owner.tag == "edge":
                bends.append(as_position(given.get("Location") or given))
            case "Fill":
                found["fillcolor"] = _color(given)
            case "BorderStyle" | "LineStyle":
                found["color"] = _color(given)
                found["style"] = _LINE_STYLES.get(given.get("type", ""))
                found["penwidth"] = given.get("width")
                if part.tag == "LineStyle" and found["color"] == "none":
                    found["style"] = "invis"
            case "Arrows":
                found["source_arrow"] = given.get("source", "none") != "none"
                found["directed"] = given.get("target", "none") != "none"
            case "ShapeNodeStyle" | "PolylineEdgeStyle":
                found["shape"] = given.get("shape")
                found["fillcolor"] = _live_color(part, "fill", shared)
                found["color"] = _live_color(part, "stroke", shared)
    found = {name: value for name, value in found.items() if value is not None}
    if labels and (color := labels[0].attributes.get("textColor")):
        found["fontcolor"] = color
    if owner.tag != "edge":
        return found | _node_labels(labels, found, bool(owner.find_all("graph")), shared)
    # An edge's only label is its main one, wherever it lies.
    ends = [nodes.get(owner.attributes.get(end), {}) for end in ("source", "target")]
    lengths = _segment_lengths(ends, bends) if labels[1:] else []
    texts: dict[str, list[str]] = {}
    for label in labels:
        kind = _edge_label_kind(_placement(label, shared), lengths) if lengths else "label"
        texts.setdefault(kind, []).append(_text(label))
    return found | {kind: "\n".join(lines) for kind, lines in texts.items()}


def _color(given: Mapping[str, str]) -> str | None:
    absent = given.get("hasColor") == "false" or given.get("transparent") == "true"
    return "none" if absent else given.get("color")


def _placement(label: Element, shared: Shared) -> dict[str, str]:
    """All that a label and its model say of its place, with the names in lower case."""
    place = _property(label, "LayoutParameter", shared) or label
    parts = label, place, *place.descendants()
    given = {name.lower(): value for part in parts for name, value in part.attributes.items()}
    return given | {"parameter": place.tag}


def _node_labels(
    labels: list[Element], node: Attributes, group: bool, shared: Shared
) -> Attributes:
    """Labels outside a node stay there, but a group's first is its title. The others are joined."""
    inside: list[str] = []
    outside = []
    for label in labels:
        beside = None
        if "width" in node and (inside or not group):
            box = Box(0, 0, node["width"], node["height"])
            beside = _outside_label(label, _placement(label, shared), box)
        if beside:
            outside.append(beside)
        else:
            inside.append(_text(label))
    found: Attributes = {"outside_labels": outside} if outside else {}
    return found | ({"label": "\n".join(inside)} if labels else {})


def _outside_label(label: Element, given: Mapping[str, str], node: Box) -> Label | None:
    """The label with its box, if that lies outside the node. Only yEd itself states the box."""
    box = [label.attributes.get(name) for name in ("width", "height", "x", "y")]
    if all(map(is_number, box)):
        beside = Label(_text(label), *(as_number(value, "a label's box") for value in box))
        return None if box_of(beside).meets(node) else beside
    model = given.get("modelname") or given.get("layoutparameter") or given["parameter"]
    if not _OUTSIDE.search(model):
        return None
    # Such as "sw" in yEd, and "SouthWest" in yEd Live.
    named = given.get("position") or model.rpartition(".")[2]
    compass = given.get("modelposition") or "".join(re.findall("North|South|East|West", named))
    compass = re.sub("orth|outh|ast|est", "", compass).lower() or "s"
    width, height = text_size(_text(label), FONT_SIZE)

    def offset(before: str, after: str, size: float, room: float) -> float:
        if before in compass:
            return -size - _LABEL_GAP
        return room + _LABEL_GAP if after in compass else (room - size) / 2

    x, y = offset("w", "e", width, node.width), offset("n", "s", height, node.height)
    return Label(_text(label), width, height, x, y)


def _segment_lengths(ends: list[Attributes], bends: list[Point]) -> list[float]:
    """How long an edge's segments are outside its two nodes; all alike if that is not known."""
    if not all("pos" in end for end in ends):
        return [1.0] * (len(bends) + 1)
    path = [ends[0]["pos"], *bends, ends[1]["pos"]]
    lengths = [dist(*segment) for segment in pairwise(path)]
    for k, towards in ((0, path[1]), (-1, path[-2])):
        halves = ends[k].get("width", 0) / 2, ends[k].get("height", 0) / 2
        hidden = [half / abs(a - b) for half, a, b in zip(halves, path[k], towards) if a != b]
        lengths[k] = max(lengths[k] - dist(path[k], towards) * min(hidden, default=0), 1.0)
    return lengths


def _edge_label_kind(given: Mapping[str, str], lengths: list[float]) -> str:
    """Each of yEd's label models has its own way to say where a label lies."""
    names = " ".join(given.get(key, "") for key in ("modelposition", "position", "layoutparameter"))
    if re.search(r"\bs(head|tail|centr)|Source", names):
        return "source_label"
    if re.search(r"\bt(head|tail|centr)|Target", names):
        return "target_label"
    ratio = given.get("segmentratio", given.get("ratio"))
    share = clamp(as_number(ratio, "ratio"), 0, 1) if is_number(ratio) else 0.5
    # A ratio is along the whole edge, unless it names a segment. Negative ones count from the end.
    segment = given.get("segmentindex", given.get("segment", "segmentratio" in given and "0"))
    if is_number(segment):
        k = int(clamp(as_number(segment, "segment"), -len(lengths), len(lengths) - 1))
        share = (sum(lengths[:k]) + share * lengths[k]) / sum(lengths)
    if share <= _NEAR_END:
        return "source_label"
    return "target_label" if share >= 1 - _NEAR_END else "label"


def _text(label: Element) -> str:
    inner = "".join(part.text for part in label.find_all("Label.Text"))
    text = (label.attributes.get("Text") or inner or label.text).strip()
    text = "\n".join(row.rstrip() for row in text.split("\n"))
    live = label.tag == "Label" and (MARKUP.search(text) or "</p>" in text)
    return unescaped(without_tags(text)) if live or text.lower().startswith("<html") else text


def _resolved(part: Element, shared: Shared) -> Element:
    return shared.get(part.attributes.get("ResourceKey", "-"), part)


def _property(part: Element, name: str, shared: Shared) -> Element | None:
    """An object that yEd Live writes within its owner, or refers to by an attribute."""
    if key := re.fullmatch(r"\{y:GraphMLReference (\w+)\}", part.attributes.get(name, "")):
        return shared.get(key[1])
    within = (child for holder in part.find_all(f"{part.tag}.{name}") for child in holder.children)
    return next((_resolved(child, shared) for child in within), None)


def _live_color(part: Element, name: str, shared: Shared) -> str | None:
    """A stroke has a fill, and a fill a colour, such as ``DARK_ORANGE`` or ``#AARRGGBB``."""
    for inner in ("fill", "color")[name == "fill" :]:
        if found := _property(part, name, shared):
            part, name = found, inner
    color = part.attributes.get(name, "").replace("_", "").lower()
    if color == "{x:null}":
        return "none"
    if re.fullmatch(r"#\w{8}", color):
        return f"#{color[3:]}{color[1:3].removeprefix('ff')}"
    return color if re.fullmatch(r"#?\w+", color) else None


def settle_positions(nodes: Sequence[Attributes]) -> None:
    """Drop the positions if all nodes have one corner, as generators leave them for an editor."""
    placed = [node for node in nodes if isinstance(node.get("corner"), tuple)]
    corners = {node.pop("corner") for node in placed}
    if len(corners) == 1 and len(placed) > 1:
        for node in placed:
            del node["pos"]


def is_closed(node: Element) -> bool:
    """Whether yEd shows a group as a folder: one node, which hides what it holds."""
    parts = (part for data in node.find_all("data") for part in _shown_parts(data))
    state = next((part.attributes for part in parts if part.tag == "State"), {})
    folder = node.attributes.get("yfiles.foldertype") == "folder"
    return state.get("closed", "true" if folder else "false") == "true"


def _shown_parts(element: Element) -> Iterator[Element]:
    """The descendants. A group has one look when open and one when closed, and one is active."""
    children = element.children
    if element.tag == "Realizers":
        active = element.attributes.get("active", "0")
        children = [look for k, look in enumerate(children) if str(k) == active] or children[:1]
    for child in children:
        if child.tag not in _NOT_SHOWN:
            yield child
            yield from _shown_parts(child)
