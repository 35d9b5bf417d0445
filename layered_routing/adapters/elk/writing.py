"""From a drawing back into the ELK document that it came from."""

import re
from collections import defaultdict
from collections.abc import Sequence
from copy import deepcopy

from ...files import json_text
from ...geometry import Point
from ...pipeline.drawing import Drawing, EdgeRoute
from ...pipeline.model import Node
from ..host_json import Data, fit_canvas, members, point_data, size
from .document import listed_edges, option, option_places, rebase_shapes, stacked, text_of

_PADDING = 12


def write_elk(document: Data, before: Sequence[Node], turned: bool, drawing: Drawing) -> str:
    """`before` are the document's nodes; `turned` says that the drawing flows another way."""
    root = deepcopy(document)
    shift, (root["width"], root["height"]) = fit_canvas(drawing, before, size(root), _padding(root))
    for child, node in zip(members(root, "children"), drawing.nodes.values()):
        child.update(point_data((node.x, node.y), shift))
    rebase_shapes(root, absolute=True)

    junctions = defaultdict(list)
    # ELK lists a junction on just one of its edges.
    for point, (first, *_) in drawing.junctions.items():
        junctions[first].append(point)
    for index, ((edge, (x, y)), route) in enumerate(zip(listed_edges(root), drawing.routes)):
        _write_edge(edge, index, route, junctions[index], (shift[0] - x, shift[1] - y))

    if turned:
        places = list(option_places(root, "direction"))
        if not places:
            # ELK ignores `properties` once there are `layoutOptions`.
            older = root.get("properties") and not root.get("layoutOptions")
            group = "properties" if older else "layoutOptions"
            root[group] = root.get(group) or {}
            places = [(root[group], "elk.direction")]
        for options, key in places:
            options[key] = drawing.direction.upper()
    return json_text(root)


def _padding(root: Data) -> list[float]:
    stated = dict(re.findall(r"([A-Z]+) *= *([0-9]{1,9}(?:\.[0-9]+)?)", option(root, "padding")))
    return [float(stated.get(side, _PADDING)) for side in ("LEFT", "TOP", "RIGHT", "BOTTOM")]


def _write_edge(
    edge: Data, index: int, route: EdgeRoute, junctions: Sequence[Point], shift: Point
) -> None:
    start, *bends, end = (point_data(point, shift) for point in route.points)
    section = next(iter(members(edge, "sections")), {})
    section.setdefault("id", f"{edge.get('id', index)}_s0")
    section.update(startPoint=start, endPoint=end)
    for stale in ("incomingSections", "outgoingSections"):
        section.pop(stale, None)
    if len(members(edge, "sections")) != 1:
        section["incomingShape"] = _shape(edge, "source")
        section["outgoingShape"] = _shape(edge, "target")
    edge["sections"] = [section]
    _set_list(section, "bendPoints", bends)
    _set_list(edge, "junctionPoints", [point_data(point, shift) for point in junctions])
    if not edge.keys().isdisjoint(("sourcePoint", "bendPoints", "targetPoint")):
        edge.update(sourcePoint=start, bendPoints=bends, targetPoint=end)

    if route.label:
        labels = [label for label in members(edge, "labels") if text_of(label)]
        for label, corner in zip(labels, stacked(labels)[1]):
            label.update(point_data(corner, (route.label.x + shift[0], route.label.y + shift[1])))


def _shape(edge: Data, end: str) -> object:
    """The id of the node or port at one end of an edge."""
    if end + "s" in edge:
        return edge[end + "s"][0]
    return edge[end] if edge.get(end + "Port") is None else edge[end + "Port"]


def _set_list(element: Data, key: str, points: list[Data]) -> None:
    """Like ELK, write no empty lists."""
    if points:
        element[key] = points
    else:
        element.pop(key, None)
