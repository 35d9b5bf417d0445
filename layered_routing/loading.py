"""Recognising a graph by its content, whether it is a file, parsed JSON or a program's object.

Each kind has one reader. A host's gives a problem, and a format's a record, which then
becomes one. A reader is imported when its kind of input is seen, so that a command pays for only
one.
"""

import os
import re
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

from .errors import LayeredRoutingError, located
from .files.json_syntax import check_nesting, parse_json
from .files.source import Source, read_source
from .files.stored import stored_kind
from .formats.additions import Additions, amended, with_same_layers
from .formats.foreign import refuse_foreign_file, refuse_foreign_lines
from .formats.host_json import copied
from .formats.record import GraphRecord, warn_of_lookalikes
from .model.problem import Problem
from .model.settings import Stated
from .support.values import shown

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt")
_XML = re.compile(r"\s*<(\?xml|!|(\w+:)?graphml|\w+\s+xmlns)")


def as_source(graph: Any, encoding: str | None = None) -> Any:
    """The `Source` of a path, of DOT text, or of an object that writes DOT. Others are kept."""
    if isinstance(graph, str) and "{" in graph and not os.path.exists(graph) and _is_dot(graph):
        return _dot_source(graph, "the DOT text")
    if isinstance(graph, str) and "\n" in graph and not os.path.exists(graph):
        raise LayeredRoutingError(f"expected a path or a graph in DOT, not {shown(graph)}")
    if isinstance(graph, str | os.PathLike):
        return read_source(graph, encoding, _dot_charset)
    if hasattr(graph, "pipe") and hasattr(graph, "engine") and hasattr(graph, "source"):
        # That package renders in the folder of its file, and pydot beside its shape files.
        source = _dot_source(graph.source, "the graphviz graph", [getattr(graph, "filepath", "")])
        # Its class Source, which has no body, only wraps a text.
        return replace(source, is_trusted=hasattr(graph, "body"))
    if hasattr(graph, "obj_dict") and hasattr(graph, "get_edge_list"):
        beside = getattr(graph, "shape_files", ())
        return replace(_dot_source(graph.to_string(), "the pydot graph", beside), is_trusted=True)
    if hasattr(graph, "graph_attr") and hasattr(graph, "handle"):
        try:
            return replace(_dot_source(graph.to_string(), "the pygraphviz graph"), is_trusted=True)
        except (ValueError, OSError) as error:
            raise LayeredRoutingError(f"pygraphviz could not write the graph: {error}") from None
    return graph


def load_problem(graph: Any, caller: Stated, added: Additions) -> Problem:
    """The problem for anything that `as_source` returns."""
    found: Problem | GraphRecord
    if isinstance(graph, Source):
        refuse_foreign_file(graph)
    if isinstance(graph, Source) and graph.is_file:
        folders = os.path.dirname(os.path.abspath(graph.name)), *caller.get("image_folders", ())
        caller = caller | Stated(image_folders=folders)
    if isinstance(graph, Source) and _syntax(graph) == "dot":
        from .hosts.graphviz.sources import read_dot_source

        found = read_dot_source(graph, caller, added)
        added = replace(added, clusters=None, lanes=None, stages=None)
    elif hasattr(graph, "get_edgelist"):
        from .hosts.igraph import read_igraph

        found, added = read_igraph(graph, added)
    else:
        found = _read_file(graph, caller) if isinstance(graph, Source) else _read(graph, caller)
    with located(graph.name) if isinstance(graph, Source) else nullcontext():
        if isinstance(found, Problem):
            problem = amended(found, added)
        else:
            from .formats.plain_graph import record_problem

            if isinstance(graph, Source):
                warn_of_lookalikes(found.nodes, graph.name)
            problem = record_problem(found, caller, added)
        problem = with_same_layers(problem, added.same_layer)
    return problem if added.title is None else replace(problem, title=added.title)


def _read(graph: Any, caller: Stated) -> Problem | GraphRecord:
    if isinstance(graph, Problem):
        if caller.get("direction", graph.direction) != graph.direction or "node_size" in caller:
            raise LayeredRoutingError(
                "this graph is placed: give direction and node_size to the call that made it"
            )
        return graph
    if isinstance(graph, dict):
        check_nesting(graph)
        return _read_document(copied(graph), caller)
    from .formats.programs import edges_record, networkx_record

    if hasattr(graph, "is_multigraph"):
        return networkx_record(graph)
    # A table would give the names of its columns.
    if isinstance(graph, Iterable) and not (isinstance(graph, bytes) or hasattr(graph, "columns")):
        return edges_record(graph)
    raise LayeredRoutingError(
        "expected a graph of networkx, igraph or Graphviz, a list of edges, a path, DOT text or "
        f"a host's JSON data, not {shown(graph)}"
    )


def _read_file(source: Source, caller: Stated) -> Problem | GraphRecord:
    match _syntax(source):
        case "json":
            with located(source.name):
                return _read_document(_parsed(source.text), caller)
        case "xml":
            from .formats.graphml import read_graphml

            return read_graphml(source)
    from .formats.edge_list import read_edge_list

    refuse_foreign_lines(source)
    return read_edge_list(source)


def _read_document(document: Any, caller: Stated) -> Problem | GraphRecord:
    if kind := stored_kind(document):
        if kind != "drawing":
            raise LayeredRoutingError(f"this is a stored {kind}, not a graph to draw")
        from .formats.stored_drawing import read_stored_drawing

        return read_stored_drawing(document, caller)
    from .hosts.elk import is_elk, read_elk

    if is_elk(document):
        return read_elk(document, caller)
    from .hosts.dagre import is_dagre, read_dagre

    if is_dagre(document):
        return read_dagre(document, caller)
    from .hosts.graphviz import is_dot_json, read_dot_json

    if is_dot_json(document):
        return read_dot_json(document, caller)
    from .formats.node_link import node_link_record

    return node_link_record(document, caller.get("direction"))


def _parsed(text: str) -> Any:
    if '"_subgraph_cnt"' not in text:
        return parse_json(text)
    # Graphviz repeats a key where the author has an attribute of that name.
    from .hosts.graphviz import parse_dot_json

    return parse_dot_json(text)


def _syntax(source: Source) -> str:
    """By content, except that a table may well begin with a bracket."""
    text, suffix = source.text, source.suffix
    start = text.lstrip()[:1]
    if start == "{" or (start == "[" and suffix not in _TABLE_SUFFIXES):
        return "json"
    if suffix in (".gv", ".dot") or ("{" in text and start != "<" and _is_dot(text)):
        return "dot"
    if suffix == ".json" and start != "<":
        return "json"
    return "xml" if suffix in (".graphml", ".xml") or _XML.match(text) else "table"


def _is_dot(text: str) -> bool:
    from .hosts.graphviz import is_dot

    return is_dot(text)


def _dot_charset(data: bytes) -> str | None:
    if b"charset" not in data or data.isascii():
        return None
    from .hosts.graphviz.reading import dot_charset

    return dot_charset(data)


def _dot_source(text: str, name: str, beside: Iterable[str] = ()) -> Source:
    """Text needs no decoding, whatever ``charset`` it declares."""
    data = text.encode("utf-8", "replace")
    folders = tuple(os.path.abspath(folder) for folder in map(os.path.dirname, beside) if folder)
    return Source(name, ".gv", data, text.replace("\r\n", "\n"), is_file=False, folders=folders)
