"""From a drawing back into the ELK document that it came from."""

import re
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from copy import deepcopy

from ...errors import located
from ...files import json_text
from ...formats.host_json import Data, fit_canvas, members, point_data, position, size
from ...geometry import Point
from ...model.drawing import Drawing, EdgeRoute
from ...model.graph import Node
from .document import edge_labels, listed_edges, option, put_labels, rebase_shapes

_PADDING = 12


def write_elk(document: Data, before: Mapping[Hashable, Node], drawing: Drawing) -> str:
    """`before` holds the nodes where `document` has them."""
    root = deepcopy(document)
    listed_before = listed_edges(root)
    with located("the root"):
        shift, canvas = fit_canvas(drawing, before.values(), size(root), _padding(root))
    root["width"], root["height"] = canvas
    for child, node in zip(members(root, "children"), drawing.nodes.values()):
        child.update(point_data((node.x, node.y), shift))
    rebase_shapes(root, absolute=True)

    junctions = defaultdict(list)
    # ELK lists a junction on just one of its edges.
    for point, (first, *_) in drawing.junctions.items():
        junctions[first].append(point)
    for index, ((edge, origin), route) in enumerate(zip(listed_edges(root), drawing.routes)):
        dx, dy = shift[0] - origin[0], shift[1] - origin[1]
        _write_route(edge, index, route, junctions[index], (dx, dy))
        labels = edge_labels(edge)
        if route.label:
            put_labels(labels["middle"], route.label.x + dx, route.label.y + dy)
        x, y = listed_before[index][1]
        for end, name in (("source", route.source), ("target", route.target)):
            old, new = before[name], drawing.nodes[name]
            move = new.x - old.x + x + dx, new.y - old.y + y + dy
            for label in labels[end]:
                label.update(point_data(position(label), move))
    return json_text(root)


def _padding(root: Data) -> list[float]:
    stated = dict(re.findall(r"([A-Z]+) *= *([0-9]{1,9}(?:\.[0-9]+)?)", option(root, "padding")))
    return [float(stated.get(side, _PADDING)) for side in ("LEFT", "TOP", "RIGHT", "BOTTOM")]


def _write_route(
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
