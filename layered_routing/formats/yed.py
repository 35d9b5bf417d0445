"""The graphics that yEd keeps in GraphML's data: labels, geometry, shapes, colours and arrows."""

from collections.abc import Iterator, Sequence

from ..files import Element, as_length, as_number
from .attributes import Attributes

_FLOWCHART_SHAPES = {
    "com.yworks.flowchart.decision": "diamond",
    "com.yworks.flowchart.start1": "ellipse",
    "com.yworks.flowchart.start2": "ellipse",
}
_LINE_STYLES = {"dashed": "dashed", "dotted": "dotted", "dashed_dotted": "dashed"}


def yed_attributes(data: Element) -> Attributes:
    found: Attributes = {}
    for part in _shown_parts(data):
        given = part.attributes
        match part.tag:
            case "Geometry":
                width, height = (
                    as_length(given.get(name, 30), name) for name in ("width", "height")
                )
                found |= {"width": width, "height": height}
                if "x" in given and "y" in given:
                    x, y = as_number(given["x"], "x"), as_number(given["y"], "y")
                    found |= {"corner": (x, y), "pos": (x + width / 2, y + height / 2)}
            case "NodeLabel" | "EdgeLabel" if part.text.strip() and not found.get("label"):
                if given.get("visible") != "false":
                    found |= {"label": part.text.strip(), "fontcolor": given.get("textColor")}
            case "GroupNode" | "GenericGroupNode":
                found.setdefault("label", "")
            case "Shape":
                found["shape"] = given.get("type")
            case "GenericNode":
                found["shape"] = _FLOWCHART_SHAPES.get(given.get("configuration", ""))
            case "Fill" if given.get("transparent") != "true":
                found["fillcolor"] = given.get("color")
            case "BorderStyle":
                found["color"] = given.get("color")
            case "LineStyle":
                found["color"] = given.get("color")
                found["style"] = _LINE_STYLES.get(given.get("type", ""))
            case "Arrows":
                found["source_arrow"] = given.get("source", "none") != "none"
                found["directed"] = given.get("target", "none") != "none"
    return {name: value for name, value in found.items() if value is not None}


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
        yield child
        yield from _shown_parts(child)
