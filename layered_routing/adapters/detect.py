"""Recognising a graph by its content, whether it is a file, parsed JSON or a host's object."""

import os
import re
from collections.abc import Hashable, Mapping
from typing import Any

from ..errors import LayeredRoutingError, located
from ..files import Source, parse_json, read_source
from ..values import shown
from .edge_list import read_edge_list
from .graphml import read_graphml
from .node_link import node_link_record
from .placed import PlacedGraph, Request
from .plain_graph import networkx_record, place_record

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
        return graph
    if isinstance(graph, str | os.PathLike):
        graph = read_source(graph)
    if isinstance(graph, Source):
        return _load_file(graph, request)
    if isinstance(graph, dict):
        return _load_document(graph, request)
    raise LayeredRoutingError(
        f"expected a networkx graph, a path, or a host's graph or JSON data, not {shown(graph)}"
    )


def _load_file(source: Source, request: Request) -> PlacedGraph:
    start = source.text.lstrip()[:1]
    if (
        source.suffix == ".json"
        or (start in ("{", "[") and source.suffix not in _TABLE_SUFFIXES)
        or start == "{"
    ):
        with located(source.name):
            return _load_document(parse_json(source.text), request)
    is_xml = source.suffix in (".graphml", ".xml") or _XML.match(source.text)
    record = read_graphml(source) if is_xml else read_edge_list(source)
    with located(source.name):
        return place_record(record, request)


def _load_document(document: Any, request: Request) -> PlacedGraph:
    return place_record(node_link_record(document), request)
