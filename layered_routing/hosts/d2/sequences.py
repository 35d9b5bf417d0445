"""The looks of a sequence diagram's parts. d2 cannot tell them from the graph that we return."""

from copy import deepcopy

from ...formats.host_json import Data, member, point_data
from .shapes import TEXTS, Shape, stated

# The zIndex of the groups, of the messages and of the notes.
_GROUP_LAYER, _MESSAGE_LAYER, _NOTE_LAYER = 3, 4, 5
# For an actor, and for its spans at each depth.
_FILLS = "B5", "B4", "B5", "N6", "N7"
_GROUP_FILL, _GROUP_OPACITY = "N5", 0.5
_TITLE = " (title)"


def keep_looks(graph: Data, root: Shape) -> None:
    """State what d2 would have chosen. Only an edge into the diagram makes it show us the parts."""
    for shape in root.descendants():
        layer, depth = shape.data.get("zIndex"), shape.sequence_depth
        if not depth or layer == _NOTE_LAYER or shape.kind in TEXTS:
            continue
        if layer != _GROUP_LAYER:
            _suggest(shape.attributes, fill=_FILLS[min(depth, len(_FILLS)) - 1])
        else:
            _suggest(shape.attributes, fill=_GROUP_FILL, strokeWidth="0")
            _fade(graph, shape)


def _fade(graph: Data, group: Shape) -> None:
    """A group is half transparent. Its title is not, and so becomes an object of its own."""
    style = group.attributes["style"]
    if not group.text:
        _suggest(group.attributes, opacity=str(_GROUP_OPACITY))
        return
    box, title = group.caption_box(group.data["labelPosition"], group.text), deepcopy(group.data)
    title.update(
        AbsID=group.name + _TITLE,
        id=f"{title.get('id')}{_TITLE}",
        ChildrenArray=None,
        zIndex=_MESSAGE_LAYER,
        box={"TopLeft": point_data(box[:2]), "Width": box.width, "Height": box.height},
        labelPosition="INSIDE_MIDDLE_CENTER",
    )
    title["attributes"].update(icon=None, tooltip=None, link=None)
    title["attributes"]["style"]["strokeWidth"] = {"value": "0"}
    graph["objects"].append(title)
    group.lineage()[1].data["ChildrenArray"].append(title["AbsID"])
    group.attributes["label"] = {"value": ""}
    style["opacity"] = {"value": str(_GROUP_OPACITY * float(stated(style, "opacity") or 1))}


def _suggest(attributes: Data, **looks: str) -> None:
    """Add to a style what its author has not stated."""
    usual = {key: {"value": value} for key, value in looks.items()}
    attributes["style"] = usual | member(attributes, "style")
