"""GraphML, with the labels, geometry and colours that yEd adds."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass

from ..errors import LayeredRoutingError, located
from ..files import Element, Source, as_length, as_number, parse_xml
from ..files.table import ENDS
from ..support.limits import MAX_DEFAULTS, check_edge_count
from ..support.values import shown
from .record import Attributes, GraphRecord

_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_FLOWCHART_SHAPES = {
    "com.yworks.flowchart.decision": "diamond",
    "com.yworks.flowchart.start1": "ellipse",
    "com.yworks.flowchart.start2": "ellipse",
}
_LINE_STYLES = {"dashed": "dashed", "dotted": "dotted", "dashed_dotted": "dashed"}


@dataclass(frozen=True)
class _Key:
    name: str
    type: str = "string"

    def value(self, text: str) -> object:
        """`text` as the declared type, or as it is if it does not fit."""
        with suppress(ValueError, KeyError):
            if self.type in ("int", "integer", "long"):
                return int(text)
            if self.type in ("float", "double"):
                return float(text)
            if self.type == "boolean":
                return _BOOLEANS[text.strip().lower()]
        return text.strip() if "\n" in text else text


def read_graphml(source: Source) -> GraphRecord:
    with located(source.name):
        root = parse_xml(source.text)
        graph = _only_graph(root)
        edges = graph.find_all("edge")
        check_edge_count(len(edges))
        record = GraphRecord(directed=graph.attributes.get("edgedefault") != "undirected")

        keys, defaults = _keys(root, "node")
        ports: dict[Hashable, set[str]] = {}
        for node in graph.find_all("node"):
            with located(f"line {node.line}"):
                name = _required(node, "id")
                record.add_node(name, defaults | _data(node, keys))
                ports[name] = {
                    _required(port, "name") for port in node.descendants() if port.tag == "port"
                }

        keys, defaults = _keys(root, "edge")
        keep_ids = not _ids_are_multigraph_keys(edges, source.text)
        for edge in edges:
            with located(f"line {edge.line}"):
                own = {f"{end}_port": edge.attributes.get(f"{end}port") for end in ENDS}
                own["id"] = edge.attributes.get("id") if keep_ids else None
                attributes = own | defaults | _data(edge, keys)
                record.add_edge(_required(edge, "source"), _required(edge, "target"), attributes)
                if own["source_port"] or own["target_port"]:
                    record.check_last_ports(ports)
        return record


def _only_graph(root: Element) -> Element:
    if root.tag != "graphml":
        raise LayeredRoutingError(f"not GraphML: the root element is {shown(root.tag)}")
    graphs = root.find_all("graph")
    if not graphs:
        raise LayeredRoutingError("has no <graph>")
    if len(graphs) > 1:
        raise LayeredRoutingError(f"line {graphs[1].line}: a second graph; keep one to a file")
    for element in graphs[0].children:
        if element.tag == "hyperedge":
            raise LayeredRoutingError(
                f"line {element.line}: hyperedges are not supported; use one edge for each target"
            )
        if nested := element.find_all("graph"):
            raise LayeredRoutingError(
                f"line {nested[0].line}: nested graphs are not supported; ungroup the nodes first"
            )
    return graphs[0]


def _required(element: Element, name: str) -> str:
    if name not in element.attributes:
        raise LayeredRoutingError(f"<{element.tag}> has no {name}")
    return element.attributes[name]


def _keys(root: Element, domain: str) -> tuple[dict[str, _Key], Attributes]:
    """The keys that nodes or edges may use, by id, and their defaults, by name."""
    keys: dict[str, _Key] = {}
    defaults: Attributes = {}
    for element in root.find_all("key"):
        declared = element.attributes
        if declared.get("for", "all") not in (domain, "all"):
            continue
        with located(f"line {element.line}"):
            key_id = _required(element, "id")
            if key_id in keys:
                raise LayeredRoutingError(f"duplicate key id {shown(key_id)}")
            key = keys[key_id] = _Key(
                declared.get("attr.name", key_id), declared.get("attr.type", "")
            )
            for default in element.find_all("default"):
                if default.text.strip():
                    defaults[key.name] = key.value(default.text)
            if len(defaults) > MAX_DEFAULTS:
                raise LayeredRoutingError(f"more than the limit of {MAX_DEFAULTS} key defaults")
    return keys, defaults


def _ids_are_multigraph_keys(edges: list[Element], text: str) -> bool:
    """networkx writes an edge's key as its id, which is then unique only between two nodes."""
    ids = [edge.attributes["id"] for edge in edges if "id" in edge.attributes]
    by_networkx = text.startswith("<?xml version='1.0'") or all(map(str.isdigit, ids))
    return by_networkx and len(set(ids)) < len(ids)


def _data(element: Element, keys: dict[str, _Key]) -> Attributes:
    found: Attributes = {}
    for data in element.find_all("data"):
        if data.children:
            found |= _yed_attributes(data)
        else:
            key_id = _required(data, "key")
            key = keys.get(key_id) or _Key(key_id)
            found[key.name] = key.value(data.text)
    return found


def _yed_attributes(data: Element) -> Attributes:
    found: Attributes = {}
    for part in data.descendants():
        given = part.attributes
        match part.tag:
            case "Geometry":
                width, height = (
                    as_length(given.get(name, 30), name) for name in ("width", "height")
                )
                found |= {"width": width, "height": height}
                if "x" in given and "y" in given:
                    x, y = as_number(given["x"], "x"), as_number(given["y"], "y")
                    found["pos"] = x + width / 2, y + height / 2
            case "NodeLabel" | "EdgeLabel" if part.text.strip() and "label" not in found:
                found |= {"label": part.text.strip(), "fontcolor": given.get("textColor")}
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
    return {name: value for name, value in found.items() if value is not None}
