"""A graph as a file describes it, in one vocabulary whatever the file's format."""

from collections.abc import Container, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import LayeredRoutingError
from ..files import as_length, as_number, is_number
from ..files.table import as_header
from ..support.limits import check_edge_count
from ..support.values import pair, shown

Attributes = dict[str, Any]

_NODE_TEXTS = ("label", "color", "fillcolor", "fontcolor")
_EDGE_TEXTS = ("label", "color", "style")
_NODE_NAMES = {*_NODE_TEXTS, "width", "height", "pos", "x", "y", "shape"}
_EDGE_NAMES = {*_EDGE_TEXTS, "id", "source_port", "target_port"}
_SHAPES = {"ellipse": "ellipse", "oval": "ellipse", "circle": "ellipse", "diamond": "diamond"}


@dataclass
class GraphRecord:
    """Nodes and edges in the order of the file, each edge with its ends as written.

    Where the file gives them, a node has ``label``, ``width``, ``height``, ``pos`` (its centre,
    y growing downward), ``shape`` ("box", "ellipse" or "diamond"), ``color`` (its outline),
    ``fillcolor`` and ``fontcolor``, and an edge has ``id``, ``label``, ``color``,
    ``style``, ``source_port`` and ``target_port``. Other attributes are kept as they are.
    """

    nodes: dict[Hashable, Attributes] = field(default_factory=dict)
    edges: list[tuple[Hashable, Hashable, Attributes]] = field(default_factory=list)
    directed: bool = True
    _edge_ids: set[Hashable] = field(default_factory=set, init=False, repr=False, compare=False)

    def add_node(self, node: Hashable, attributes: Mapping[str, Any]) -> None:
        if node in self.nodes:
            raise LayeredRoutingError(f"duplicate node id {shown(node)}")
        self.nodes[node] = _node_attributes(attributes)

    def add_edge(self, source: Hashable, target: Hashable, attributes: Mapping[str, Any]) -> None:
        check_edge_count(len(self.edges) + 1)
        for end, node in (("source", source), ("target", target)):
            if node not in self.nodes:
                raise LayeredRoutingError(f"the {end} is the unknown node {shown(node)}")
        found = _normalised(attributes, _EDGE_NAMES, _EDGE_TEXTS)
        for name in ("id", "key", "source_port", "target_port"):
            if name in found:
                found[name] = as_id(found[name], name)
        if "id" in found:
            if found["id"] in self._edge_ids:
                raise LayeredRoutingError(f"duplicate edge id {shown(found['id'])}")
            self._edge_ids.add(found["id"])
        self.edges.append((source, target, found))

    def check_last_ports(self, ports: Mapping[Hashable, Container[Hashable]]) -> None:
        """Refuse the edge just added if it names a port that `ports` lacks for its node."""
        source, target, attributes = self.edges[-1]
        for name, node in (("source_port", source), ("target_port", target)):
            if name in attributes and attributes[name] not in ports[node]:
                raise LayeredRoutingError(
                    f"node {shown(node)} has no port {shown(attributes[name])}"
                )


def as_id(value: object, name: str = "id") -> Hashable:
    """A JSON value as an id. JSON has no tuples, so a list stands for one."""
    if isinstance(value, list | tuple):
        return tuple(None if part is None else as_id(part, name) for part in value)
    if not isinstance(value, str | int | float):
        raise LayeredRoutingError(f"{name} must be text or a number, not {shown(value)}")
    return value


def edge_fields(edge: object) -> Attributes:
    """An edge in JSON, a pair or an object, as a dict with ``source`` and ``target``."""
    if isinstance(edge, list) and len(edge) == 2:
        return {"source": edge[0], "target": edge[1]}
    if not isinstance(edge, dict):
        raise LayeredRoutingError(f"expected [source, target] or an object, not {shown(edge)}")
    if "source" in edge and "target" in edge:
        return dict(edge)
    names = as_header(list(edge))
    if names is None or names.count("source") + names.count("target") > 2:
        raise LayeredRoutingError(f"needs one source and one target, but has {shown(list(edge))}")
    return dict(zip(names, edge.values()))


def _normalised(raw: Mapping[str, Any], names: set[str], texts: tuple[str, ...]) -> Attributes:
    """`raw` without nulls, with `names` in lower case and with `texts` as strings."""
    found: Attributes = {}
    for name, value in raw.items():
        plain = name.strip().lower()
        if plain in names and plain not in raw:
            name = plain
        blank = isinstance(value, str) and not value
        if value is None or (blank and name in names and name != "label"):
            continue
        found[name] = str(value) if name in texts else value
    return found


def _node_attributes(raw: Mapping[str, Any]) -> Attributes:
    found = _normalised(raw, _NODE_NAMES, _NODE_TEXTS)
    for name in ("width", "height"):
        if name in found:
            found[name] = as_length(found[name], name)
    if "pos" in found:
        found["pos"] = _position(found["pos"])
    # Data sets also have features called x and classes called y, which are no position.
    elif is_number(found.get("x")) and is_number(found.get("y")):
        found["pos"] = _position([found.pop("x"), found.pop("y")])
    if "shape" in found:
        found["shape"] = _SHAPES.get(str(found["shape"]).strip().lower(), "box")
    # igraph and d3 number their nodes and keep the names here.
    if isinstance(found.get("name"), str):
        found.setdefault("label", found["name"])
    return found


def _position(value: object) -> tuple[float, float]:
    if isinstance(value, str):
        text = value.strip("()[]! \n\t")
        value = text.split("," if "," in text else None)
    elif isinstance(value, dict):
        value = value.get("x"), value.get("y")
    x, y = pair(value, "pos as x and y")
    return as_number(x, "x"), as_number(y, "y")
