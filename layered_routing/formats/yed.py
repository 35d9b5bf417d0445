"""The graphics that yEd and yEd Live keep in GraphML's data: labels, boxes, colours and arrows."""

import re
from collections.abc import Iterator, Mapping, Sequence

from ..files.numbers import as_length, as_number, is_number
from ..files.xml_syntax import Element
from ..geometry import Box
from ..model.graph import Label
from ..model.outline import box_of
from .attributes import Attributes, as_amount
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


def shared_parts(root: Element) -> Shared:
    """What yEd Live states once for all the parts that refer to it."""
    stores = (store for data in root.find_all("data") for store in data.find_all("SharedData"))
    return {part.attributes.get("x:Key", ""): part for store in stores for part in store.children}


def yed_attributes(owner: Element, shared: Shared) -> Attributes:
    found: Attributes = {}
    labels = []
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
            case "Fill" if given.get("transparent") != "true":
                found["fillcolor"] = given.get("color")
            case "BorderStyle" | "LineStyle":
                found["color"] = given.get("color")
                found["style"] = _LINE_STYLES.get(given.get("type", ""))
                found["penwidth"] = given.get("width")
            case "Arrows":
                found["source_arrow"] = given.get("source", "none") != "none"
                found["directed"] = given.get("target", "none") != "none"
            case "ShapeNodeStyle" | "PolylineEdgeStyle":
                found["shape"] = given.get("shape")
                found["fillcolor"] = _live_color(part, "fill", shared)
                found["color"] = _live_color(part, "stroke", shared)
    found = {name: value for name, value in found.items() if value is not None}
    return found | _sorted_labels(labels, found, owner.tag == "edge", shared)


def _sorted_labels(
    labels: list[Element], own: Attributes, of_edge: bool, shared: Shared
) -> Attributes:
    """Of several labels, those at an edge's ends or outside a node stay there. The rest join."""
    found: Attributes = {}
    inside = Box(0, 0, own.get("width", 0), own.get("height", 0))
    for label in labels:
        text, given = _text(label), label.attributes
        box = [given.get(name) for name in ("width", "height", "x", "y")]
        if found and not of_edge and all(map(is_number, box)):
            beside = Label(text, *(as_number(value, "a label's box") for value in box))
            if not box_of(beside).meets(inside):
                found.setdefault("outside_labels", []).append(beside)
                continue
        kind = _edge_label_kind(label, shared) if of_edge and labels[1:] else "label"
        found[kind] = f"{found[kind]}\n{text}" if kind in found else text
    color = labels[0].attributes.get("textColor") if labels else None
    return found | ({"fontcolor": color} if color else {})


def _edge_label_kind(label: Element, shared: Shared) -> str:
    """Each of yEd's label models has its own way to say where a label lies."""
    place = _property(label, "LayoutParameter", shared) or label
    parts = label, place, *place.descendants()
    given = {name.lower(): value for part in parts for name, value in part.attributes.items()}
    named = " ".join(
        given.get(name, "") for name in ("modelposition", "position", "layoutparameter")
    )
    ratio = as_amount(given.get("segmentratio", given.get("ratio")), 0.5)
    segment = given.get("segmentindex", given.get("segment", "0"))
    if re.search(r"\bs(head|tail|centr)|Source", named) or (ratio <= _NEAR_END and segment == "0"):
        return "source_label"
    near_target = ratio >= 1 - _NEAR_END and segment in ("0", "-1")
    return (
        "target_label"
        if near_target or re.search(r"\bt(head|tail|centr)|Target", named)
        else "label"
    )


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
    within = (own for holder in part.find_all(f"{part.tag}.{name}") for own in holder.children)
    return next((_resolved(own, shared) for own in within), None)


def _live_color(part: Element, name: str, shared: Shared) -> str | None:
    """A stroke has a fill, and a fill a colour, such as ``DARK_ORANGE`` or ``#AARRGGBB``."""
    for inner in ("fill", "color")[name == "fill" :]:
        if found := _property(part, name, shared):
            part, name = found, inner
    color = part.attributes.get(name, "").replace("_", "").lower()
    if re.fullmatch(r"#\w{8}", color):
        return f"#{color[3:]}{color[1:3].removeprefix('ff')}"
    return color if re.fullmatch(r"#?\w+", color) else None


def settle_positions(nodes: Sequence[Attributes]) -> None:
    """Drop the positions if all nodes have one corner, as generators leave them for yEd."""
    placed = [own for own in nodes if isinstance(own.get("corner"), tuple)]
    corners = {own.pop("corner") for own in placed}
    for own in placed if len(corners) == 1 < len(placed) else ():
        del own["pos"]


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
