"""GraphML, with its nested graphs and the graphics that `yed` adds."""

import re
from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import LayeredRoutingError, located, warn
from ..files.source import Source
from ..files.table import ENDS
from ..files.xml_syntax import Element, parse_xml
from ..support.limits import MAX_DEFAULTS, check_edge_count, check_node_count
from ..support.values import choice, shown
from .attributes import Attributes, foreign_names, repeats
from .record import GraphRecord
from .yed import is_closed, settle_positions, shared_parts, yed_attributes

_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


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


class _Part(NamedTuple):
    element: Element
    parent: str | None
    """The id of the node in whose graph it stands."""
    directed: bool
    """That graph's default for its edges."""


def read_graphml(source: Source) -> GraphRecord:
    with located(source.name):
        _check_size(source.text)
        root = parse_xml(source.text)
        graph = _only_graph(root)
        record = GraphRecord(directed=_is_directed(graph, True))
        record.describe(_data(graph, _keys(root, "graph")[0]))
        parts = list(_parts(graph, None, record.directed))
        nodes = [part for part in parts if part.element.tag == "node"]
        edges = [part for part in parts if part.element.tag == "edge"]

        by_networkx = source.text.startswith("<?xml version='1.0'")

        stated = _attributes(root, "node", nodes, {})
        settle_positions(stated)
        foreign = foreign_names(stated) if by_networkx else set()
        ports: dict[Hashable, dict[str, None]] = {}
        folders: dict[Hashable, Hashable] = {}
        closed = set()
        for (node, parent, _), attributes in zip(nodes, stated):
            with located(f"line {node.line}"):
                name = record.declare_node(_required(node, "id"), attributes, foreign)
                ports[name] = dict.fromkeys(_required(port, "name") for port in _ports(node))
            # An editor that saves positions lists the ports in the order in which they were made.
            if ports[name] and "pos" not in record.nodes[name]:
                record.nodes[name].setdefault("ports", [*ports[name]])
            holder = record.spelled(parent)
            if holder in closed or holder in folders:
                folders[name] = folders.get(holder, holder)
            elif holder is not None:
                record.groups.setdefault(holder, []).append(name)
            if is_closed(node):
                closed.add(name)

        stated = _attributes(root, "edge", edges, record.nodes)
        if repeats(fields.get("id") for fields in stated):
            stated = [{key: fields[key] for key in fields if key != "id"} for fields in stated]
        keep_ids = not _ids_are_multigraph_keys(edges, by_networkx)
        for (edge, _, directed), data in zip(edges, stated):
            with located(f"line {edge.line}"):
                fields = _edge_attributes(edge, directed, record.directed, keep_ids)
                record.add_edge(_required(edge, "source"), _required(edge, "target"), fields | data)
                if fields["source_port"] or fields["target_port"]:
                    record.check_last_ports(ports)
    if folders:
        _fold(record, folders, source.name)
    return record


def _check_size(text: str) -> None:
    """Counting the tags is far quicker than parsing them. `record` counts exactly."""
    markup = re.sub(r"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)", "", text)
    check_node_count(markup.count("<node "))
    check_edge_count(markup.count("<edge "))


def _only_graph(root: Element) -> Element:
    if root.tag != "graphml":
        raise LayeredRoutingError(f"not GraphML: the root element is {shown(root.tag)}")
    graphs = root.find_all("graph")
    if not graphs:
        raise LayeredRoutingError("has no <graph>")
    if len(graphs) > 1:
        raise LayeredRoutingError(f"line {graphs[1].line}: a second graph; keep one to a file")
    return graphs[0]


def _parts(graph: Element, parent: str | None, directed: bool) -> Iterator[_Part]:
    """The nodes and the edges at any depth, in the order of the file."""
    for element in graph.children:
        nested = element.find_all("graph")
        if element.tag == "hyperedge":
            raise LayeredRoutingError(
                f"line {element.line}: hyperedges are not supported; use one edge for each target"
            )
        if element.tag == "edge" and nested:
            raise LayeredRoutingError(f"line {nested[0].line}: a graph in an edge is not supported")
        if element.tag in ("node", "edge"):
            yield _Part(element, parent, directed)
            for inner in nested:
                yield from _parts(
                    inner, element.attributes.get("id"), _is_directed(inner, directed)
                )


def _is_directed(graph: Element, outer: bool) -> bool:
    stated = graph.attributes.get("edgedefault", "").strip().lower()
    return {"directed": True, "undirected": False}.get(stated, outer)


def _ports(owner: Element) -> Iterator[Element]:
    for port in owner.find_all("port"):
        yield port
        yield from _ports(port)


def _edge_attributes(edge: Element, directed: bool, usual: bool, keep_id: bool) -> Attributes:
    fields: Attributes = {f"{end}_port": edge.attributes.get(f"{end}port") for end in ENDS}
    fields["id"] = edge.attributes.get("id") if keep_id else None
    if (stated := edge.attributes.get("directed")) is not None:
        directed = _BOOLEANS[choice(stated.strip().lower(), "directed", _BOOLEANS)]
    return fields | ({} if directed == usual else {"directed": directed})


def _fold(record: GraphRecord, folders: Mapping[Hashable, Hashable], file_name: str) -> None:
    """Hide the nodes that lie in `folders`. As in yEd, their edges then end on the folder."""
    record.nodes = {name: fields for name, fields in record.nodes.items() if name not in folders}
    edges, record.edges = record.edges, []
    for *ends, fields in edges:
        source, target = (folders.get(end, end) for end in ends)
        hidden = {f"{side}_port": None for side, end in zip(ENDS, ends) if end in folders}
        if source != target or not hidden:
            record.edges.append((source, target, fields | hidden))
    first = next(iter(folders.values()))
    warn(
        f"{file_name}: a closed group such as {shown(record.nodes[first].get('label') or first)} "
        f"is drawn as one node, which leaves {len(folders):,} nodes out; open it in yEd to see them"
    )


def _required(element: Element, name: str) -> str:
    if name not in element.attributes:
        raise LayeredRoutingError(f"<{element.tag}> has no {name}")
    return element.attributes[name]


def _attributes(
    root: Element, domain: str, parts: list[_Part], nodes: Mapping[Hashable, Attributes]
) -> list[Attributes]:
    """The data of each node or edge, over the defaults."""
    (keys, defaults), shared = _keys(root, domain), shared_parts(root)
    found = []
    for element, _, _ in parts:
        with located(f"line {element.line}"):
            found.append(defaults | _data(element, keys) | yed_attributes(element, shared, nodes))
    return found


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


def _ids_are_multigraph_keys(edges: list[_Part], by_networkx: bool) -> bool:
    """networkx writes an edge's key as its id, which is then unique only between two nodes."""
    ids = [edge.attributes["id"] for edge, _, _ in edges if "id" in edge.attributes]
    return (by_networkx or all(map(str.isdigit, ids))) and repeats(ids)


def _data(element: Element, keys: dict[str, _Key]) -> Attributes:
    found: Attributes = {}
    for data in element.find_all("data"):
        if not data.children:
            key_id = _required(data, "key")
            key = keys.get(key_id) or _Key(key_id)
            found[key.name] = key.value(data.text)
    return found
