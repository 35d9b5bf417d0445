"""Recognising a graph by its content, whether it is a file, parsed JSON or a host's object."""

import re
from collections.abc import Hashable, Mapping
from typing import Any

from .errors import LayeredRoutingError, located
from .files import Source, check_nesting, parse_json
from .formats.edge_list import read_edge_list
from .formats.graphml import read_graphml
from .formats.node_link import node_link_record
from .formats.plain_graph import networkx_record, place_record
from .formats.stored_drawing import is_stored_drawing, read_stored_drawing
from .hosts.dagre import is_dagre, read_dagre
from .hosts.elk import is_elk, read_elk
from .hosts.graphviz import is_dot, is_dot_json, read_agraph, read_dot, read_dot_json
from .placement.placed import PlacedGraph, Request
from .support.values import shown

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt")
_XML = re.compile(r"\s*<(\?xml|!|(\w+:)?graphml)")


def load_graph(
    graph: Any, request: Request, pos: Mapping[Hashable, Any] | None = None
) -> PlacedGraph:
    if hasattr(graph, "is_multigraph"):
        return place_record(networkx_record(graph, pos), request)
    if pos is not None:
        raise LayeredRoutingError("pos goes with a networkx graph only")
    if isinstance(graph, PlacedGraph):
        if request.direction not in (None, graph.direction) or request.node_size:
            raise LayeredRoutingError(
                "this graph is placed: give direction and node_size to the call that made it"
            )
        return graph
    if hasattr(graph, "graph_attr") and hasattr(graph, "handle"):
        return read_agraph(graph, request)
    if isinstance(graph, Source):
        return _load_file(graph, request)
    if isinstance(graph, dict):
        check_nesting(graph)
        return _load_document(graph, request)
    raise LayeredRoutingError(
        f"expected a networkx graph, a path, or a host's graph or JSON data, not {shown(graph)}"
    )


def _load_file(source: Source, request: Request) -> PlacedGraph:
    if _is_json(source):
        with located(source.name):
            return _load_document(parse_json(source.text), request)
    if source.suffix in (".gv", ".dot") or is_dot(source.text):
        return read_dot(source, request)
    is_xml = source.suffix in (".graphml", ".xml") or _XML.match(source.text)
    record = read_graphml(source) if is_xml else read_edge_list(source)
    with located(source.name):
        return place_record(record, request)


def _is_json(source: Source) -> bool:
    """By content, except that a table may well begin with a bracket."""
    start = source.text.lstrip()[:1]
    if start == "[":
        return source.suffix not in _TABLE_SUFFIXES
    return start == "{" or (source.suffix == ".json" and not (start == "<" or is_dot(source.text)))


def _load_document(document: Any, request: Request) -> PlacedGraph:
    for recognise, read in (
        (is_stored_drawing, read_stored_drawing),
        (is_elk, read_elk),
        (is_dagre, read_dagre),
        (is_dot_json, read_dot_json),
    ):
        if recognise(document):
            return read(document, request)
    return place_record(node_link_record(document), request)
