"""Node-link JSON, as networkx and d3 write it."""

from collections.abc import Hashable
from typing import Any

from ..errors import LayeredRoutingError, located
from ..files.table import ENDS
from ..support.limits import check_edge_count
from ..support.values import shown
from .record import Attributes, GraphRecord, as_id, edge_fields


def node_link_record(document: Any) -> GraphRecord:
    """The graph in parsed JSON. With no ``nodes``, the ends of the edges are the nodes."""
    if isinstance(document, list):
        document = {"edges": document}
    if not isinstance(document, dict) or document.keys().isdisjoint(("nodes", "edges", "links")):
        raise LayeredRoutingError('expected an object with "nodes", and "edges" or "links"')
    record = GraphRecord(directed=document.get("directed") not in (False, "false"))

    nodes, edges = _list(document, "nodes"), _edges(document)
    for index, node in enumerate(nodes):
        with located(f"node {index}"):
            attributes = dict(node) if isinstance(node, dict) else {"id": node}
            name = as_id(attributes.pop("id", index))
            record.add_node(name, attributes)
    if "nodes" not in document:
        record.nodes = {edge[end]: {} for edge in edges for end in ENDS}

    node_of = _references(record, [edge[end] for edge in edges for end in ENDS])
    for index, edge in enumerate(edges):
        with located(f"edge {index}"):
            source, target = (node_of.get(name, name) for name in map(edge.pop, ENDS))
            record.add_edge(source, target, edge)
    return record


def _list(document: dict[str, Any], key: str) -> list[Any]:
    items = document.get(key, [])
    if not isinstance(items, list):
        raise LayeredRoutingError(f'"{key}" must be a list, not {shown(items)}')
    return items


def _edges(document: dict[str, Any]) -> list[Attributes]:
    if "adjacency" in document:
        raise LayeredRoutingError("this is networkx's adjacency format; save it as node-link data")
    edges, links = _list(document, "edges"), _list(document, "links")
    if edges and links and edges != links:
        raise LayeredRoutingError('has both "edges" and "links"; keep one of them')
    check_edge_count(len(edges or links))
    found = []
    for index, edge in enumerate(edges or links):
        with located(f"edge {index}"):
            fields = edge_fields(edge)
            for end in ENDS:
                name = fields[end]
                # A d3 simulation replaces each end with the node itself.
                if isinstance(name, dict):
                    name = name.get("id", name.get("index"))
                fields[end] = as_id(name, end)
            found.append(fields)
    return found


def _references(record: GraphRecord, ends: list[Hashable]) -> dict[Hashable, Hashable]:
    """What the edges call each node, if not by its id. One reading must fit the whole file."""
    if all(end in record.nodes for end in ends):
        return {}
    spelled = {str(node): node for node in record.nodes}
    if len(spelled) == len(record.nodes) and all(str(end) in spelled for end in ends):
        return {end: spelled[str(end)] for end in ends}
    # Numbers are positions in the list of nodes only where they cannot be mistyped ids.
    if all(type(end) is int for end in ends) and not any(map(str.isdigit, spelled)):
        return dict(enumerate(record.nodes))
    if any(end in record.nodes for end in ends):
        return {}
    named = {attributes.get("label"): node for node, attributes in record.nodes.items()}
    return named if len(named) == len(record.nodes) else {}
