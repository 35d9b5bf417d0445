"""Node-link JSON, as networkx and d3 write it."""

from collections.abc import Hashable
from typing import Any

from ..errors import LayeredRoutingError, located
from ..files.table import ENDS
from ..support.limits import check_edge_count, check_node_count
from ..support.values import shown
from .attributes import Attributes
from .programs import program_record
from .react_flow import is_react_flow, react_flow_record
from .record import GraphRecord, as_id, edge_fields

_LISTS = ("nodes", "edges", "links")


def node_link_record(document: Any, direction: str | None = None) -> GraphRecord:
    """The graph in parsed JSON. With no ``nodes``, the ends of the edges are the nodes.

    `direction` is the one that the caller asks for.
    """
    if isinstance(document, list):
        document = {"edges": document}
    _check_format(document)
    directed = document.get("directed") not in (False, "false")
    nodes = _list(document, "nodes")
    check_node_count(len(nodes))
    edges = _edges(document)
    # networkx says what kind of graph it wrote. The attributes are then those of a program.
    by_networkx = "multigraph" in document
    if not by_networkx and is_react_flow(nodes):
        return react_flow_record(nodes, edges, direction)

    record, stated = GraphRecord(directed=directed), {}
    for index, node in enumerate(nodes):
        with located(f"node {index}"):
            attributes = dict(node) if isinstance(node, dict) else {"id": node}
            name = as_id(attributes.pop("id", index))
            stated[record.declare_node(name, {} if by_networkx else attributes)] = attributes
    for edge in edges:
        for end in ENDS:
            edge[end] = record.spelled(edge[end])
            if "nodes" not in document and edge[end] not in record.nodes:
                stated[record.declare_node(edge[end], {})] = {}

    node_of = _references(record, [edge[end] for edge in edges for end in ENDS])
    for index, edge in enumerate(edges):
        with located(f"edge {index}"):
            source, target = (node_of.get(name, name) for name in map(edge.pop, ENDS))
            record.add_edge(source, target, {} if by_networkx else edge)
    if not by_networkx:
        whole = document.get("graph")
        record.describe(whole if isinstance(whole, dict) else document)
        return record
    links = [(source, target, fields) for (source, target, _), fields in zip(record.edges, edges)]
    return program_record(stated, links, directed, document.get("graph"))


def _check_format(document: Any) -> None:
    """Refuse what is no node-link data, also where a part of it could be read as such."""
    if not isinstance(document, dict) or document.keys().isdisjoint(_LISTS):
        tree = isinstance(document, dict) and "children" in document
        raise LayeredRoutingError(
            "this is a tree of children with nothing that marks it as ELK's; give networkx's "
            'tree_data to nx.tree_graph first, or add "edges": [] to an ELK graph'
            if tree
            else 'expected an object with "nodes", and "edges" or "links"; or ELK, dagre or '
            "Graphviz JSON"
        )
    if "adjacency" in document:
        raise LayeredRoutingError("this is networkx's adjacency format; save it as node-link data")
    if "nodes" in document and ("edges" in document or "links" in document):
        return
    lacking = '"edges" or "links"' if "nodes" in document else '"nodes"'
    for key, value in document.items():
        if key not in _LISTS and isinstance(value, list) and value:
            raise LayeredRoutingError(
                f"has no {lacking}, but a list {shown(key)} that node-link data does not have"
            )


def _list(document: dict[str, Any], key: str) -> list[Any]:
    items = document.get(key, [])
    if not isinstance(items, list):
        raise LayeredRoutingError(f'"{key}" must be a list, not {shown(items)}')
    return items


def _edges(document: dict[str, Any]) -> list[Attributes]:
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
