"""React Flow's handles as ports.

A node may list its `handles` with their boxes. Otherwise the file tells at most their side, by
`sourcePosition` and `targetPosition`, and for a custom node not even that.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import replace
from statistics import fmean

from ..errors import located
from ..files.numbers import as_length, as_number
from ..geometry import Point
from ..model.graph import SIDES, Port
from ..support.values import choice, shown
from .attributes import Attributes
from .host_json import members
from .record import GraphRecord, as_id

_BUILT_IN = (None, "default", "input", "output")
_USUAL_SIDES = {"source": "bottom", "target": "top"}

Handle = tuple[str, Hashable]
"""Its type, "source" or "target", and its id. Only the two together are unique on a node."""
End = tuple[str, Attributes, Hashable]
"""The type of an edge's end, the edge's attributes, and the node at its other end."""


def add_ports(record: GraphRecord, is_turned: bool) -> None:
    """If the drawing `is_turned` to another direction, only the listed handles keep their sides."""
    ends: dict[Hashable, list[End]] = defaultdict(list)
    for source, target, edge in record.edges:
        ends[source].append(("source", edge, target))
        ends[target].append(("target", edge, source))
    centers = {name: node.get("pos", (0, 0)) for name, node in record.nodes.items()}
    for name, own in ends.items():
        node = record.nodes[name]
        with located(f"node {shown(name)}"):
            sides = {} if is_turned else _sides(node, name in record.groups)
            _connect(node, own, sides, centers)


def _sides(node: Attributes, is_group: bool) -> dict[str, str]:
    """The side of the unlisted handles of each type, where it is known."""
    sides = {}
    # Where we place the nodes, the direction is not the file's to say unless it does.
    if node.get("type") in _BUILT_IN and "pos" in node and not is_group:
        sides = dict(_USUAL_SIDES)
    for kind in _USUAL_SIDES:
        if stated := node.get(f"{kind}Position"):
            sides[kind] = choice(stated, f"{kind}Position", SIDES)
    return sides


def _connect(
    node: Attributes, ends: list[End], sides: Mapping[str, str], centers: Mapping[Hashable, Point]
) -> None:
    """Give a node a port for each handle that is used, and name it in the edges."""
    listed = _listed(node)
    users: dict[Handle, list[End]] = defaultdict(list)
    for end in ends:
        kind, edge, _ = end
        handle = _handle(kind, edge.get(f"{kind}_port"), listed)
        if handle in listed or handle[1] is not None or kind in sides:
            users[handle].append(end)

    def place(handle: Handle) -> float:
        """Handles that have only a side stand in the order of the nodes that they lead to."""
        axis = 1 if sides.get(handle[0]) in ("left", "right") else 0
        return fmean(centers[other][axis] for _, _, other in users[handle])

    ports = []
    for handle in sorted(users, key=place):
        name = _port_name(handle, users)
        if handle in listed:
            ports.append(replace(listed[handle], id=name))
        else:
            ports.append(Port(name, side=sides.get(handle[0])))
        for kind, edge, _ in users[handle]:
            edge[f"{kind}_port"] = name
    if any(port.side for port in ports):
        node["ports"] = ports


def _listed(node: Attributes) -> dict[Handle, Port]:
    found: dict[Handle, Port] = {}
    if not isinstance(node.get("handles"), list):
        return found
    for index, handle in enumerate(members(node, "handles")):
        with located(f"handle {index}"):
            kind = choice(handle.get("type"), "type", _USUAL_SIDES)
            name = as_id(handle["id"]) if handle.get("id") else None
            x, y = (as_number(handle.get(key), key) for key in "xy")
            width, height = (as_length(handle.get(key) or 0, key) for key in ("width", "height"))
            side = choice(handle.get("position") or _USUAL_SIDES[kind], "position", SIDES)
            found.setdefault((kind, name), Port(name, x, y, width, height, side=side))
    return found


def _handle(kind: str, name: Hashable, listed: Mapping[Handle, Port]) -> Handle:
    """An end that names none takes the first of its type. A target may name a source handle."""
    if name is None:
        return next((handle for handle in listed if handle[0] == kind), (kind, None))
    if (kind, name) not in listed and ("source", name) in listed:
        return "source", name
    return kind, name


def _port_name(handle: Handle, used: Mapping[Handle, object]) -> Hashable:
    """The handle's id, with its type if the id alone does not tell it from another."""
    kind, name = handle
    if name is not None and not all((each, name) in used for each in _USUAL_SIDES):
        return name
    text = kind if name is None else f"{kind} {name}"
    while any((each, text) in used for each in _USUAL_SIDES):
        text += "'"
    return text
