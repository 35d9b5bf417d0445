"""Channel files: JSON, a table of port coordinates, or a routing that we stored."""

import re
from dataclasses import dataclass, replace
from math import isclose
from typing import Any

from ..channel.edges import edges_from_matching
from ..errors import LayeredRoutingError, located, warn
from ..files.json_syntax import parse_json
from ..files.numbers import as_length, as_number, decimal_mark, is_number
from ..files.source import Source
from ..files.stored import stored_kind
from ..files.table import ENDS, Table, parse_table
from ..support.limits import MAX_EDGES, check_edge_count
from ..support.values import shown
from .record import as_id, edge_fields

Edge = tuple[float, float] | dict[str, Any]

_TABLE_SUFFIXES = (".csv", ".tsv")
_GRAPH_SUFFIXES = (".graphml", ".xml", ".dot", ".gv")
_MATCHING_KEYS = ("sources", "targets", "matching")
_TOTAL = re.compile(r"(?i)(grand |sub-?)?(totals?|totale|sum|summe|somme|gesamt)\b.{0,12}")
_A_GRAPH = "this is a graph, not a channel; 'layered-routing draw' routes graphs"


@dataclass(frozen=True)
class ChannelFile:
    edges: list[Any]
    """As `route_channel` takes them."""
    clearance: float | None = None
    """That of a stored routing."""


def read_channel(source: Source) -> ChannelFile:
    with located(source.name):
        content = _parse(source)
        if isinstance(content, Table):
            return ChannelFile(_table_edges(_without_total(content, source.name)))
        return _json_channel(content)


def is_channel(source: Source) -> bool:
    """Whether `source` lists no nodes, and edges whose ends are mostly numbers."""
    try:
        content = _parse(source)
        if isinstance(content, Table):
            ends = _columns(content)[:2]
            return _mostly_numbers([cell for index in ends for cell in content.column(index)])
    except LayeredRoutingError:
        return False
    return is_channel_document(content)


def is_channel_document(document: object) -> bool:
    """`is_channel` for JSON that is parsed already."""
    if isinstance(document, dict):
        if _is_graph(document):
            return False
        if "matching" in document:
            return True
        document = document.get("edges")
    try:
        return isinstance(document, list) and _mostly_numbers(
            [fields[end] for fields in map(edge_fields, document) for end in ENDS]
        )
    except LayeredRoutingError:
        return False


def _mostly_numbers(ends: list[Any]) -> bool:
    """A channel with a slip in it must be refused as one, not pass for a graph."""
    return 2 * sum(map(is_number, ends)) >= len(ends)


def _parse(source: Source) -> Any:
    start = source.text.lstrip()[:8].lower()
    if source.suffix in _GRAPH_SUFFIXES or start.startswith(("<?xml", "<graphml", "digraph")):
        raise LayeredRoutingError(_A_GRAPH)
    bracketed = start.startswith(("[", "{")) and source.suffix not in _TABLE_SUFFIXES
    return (parse_json if bracketed or source.suffix == ".json" else parse_table)(source.text)


def _is_graph(document: dict[str, Any]) -> bool:
    return "nodes" in document or "children" in document


def _json_channel(document: object) -> ChannelFile:
    if not isinstance(document, dict):
        return ChannelFile(_json_edges(document))
    kind = stored_kind(document)
    if _is_graph(document):
        raise LayeredRoutingError(_A_GRAPH)
    if "edges" in document:
        edges = _json_edges(document["edges"])
        if kind == "routing":
            return ChannelFile(edges, as_length(document.get("clearance", 0), "clearance"))
        return ChannelFile(edges)
    if all(key in document for key in _MATCHING_KEYS):
        return ChannelFile(_matching_edges(document))
    raise LayeredRoutingError(
        f'expected "edges", or "sources", "targets" and "matching", not {shown(list(document))}'
    )


def _json_edges(items: object) -> list[Edge]:
    if not isinstance(items, list):
        raise LayeredRoutingError(f"expected a list of edges, not {shown(items)}")
    check_edge_count(len(items), MAX_EDGES)
    edges: list[Edge] = []
    try:
        for item in items:
            fields = edge_fields(item)
            ends = as_number(fields["source"], "source"), as_number(fields["target"], "target")
            edges.append(_edge(fields.get("id"), ends))
    except LayeredRoutingError as error:
        raise LayeredRoutingError(f"edge {len(edges)}: {error}") from None
    return edges


def _edge(name: object, ends: tuple[float, float]) -> Edge:
    return ends if name is None else {"id": as_id(name), "source": ends[0], "target": ends[1]}


def _matching_edges(document: dict[str, Any]) -> list[Any]:
    for key in _MATCHING_KEYS:
        if not isinstance(document[key], list):
            raise LayeredRoutingError(f'"{key}" must be a list, not {shown(document[key])}')
    return list(edges_from_matching(*(_unquoted(document[key]) for key in _MATCHING_KEYS)))


def _unquoted(value: Any) -> Any:
    if isinstance(value, list):
        return [_unquoted(item) for item in value]
    return as_number(value, "a value") if isinstance(value, str) and is_number(value) else value


def _table_edges(table: Table) -> list[Edge]:
    source_column, target_column, id_column = _columns(table)
    sources, targets = table.column(source_column), table.column(target_column)
    names = [""] * len(sources) if id_column is None else table.column(id_column)
    mark = decimal_mark(sources + targets, table.delimiter)
    edges: list[Edge] = []
    lines: dict[str, int] = {}
    try:
        for row, name, source, target in zip(table.rows, names, sources, targets):
            if not (source and target):
                raise LayeredRoutingError(f"the {'target' if source else 'source'} is missing")
            if name and lines.setdefault(name, row.line) != row.line:
                raise LayeredRoutingError(
                    f"duplicate id {shown(name)}, first used in line {lines[name]}"
                )
            ends = as_number(source, "source", mark), as_number(target, "target", mark)
            edges.append(_edge(name or None, ends))
    except LayeredRoutingError as error:
        raise LayeredRoutingError(f"line {table.rows[len(edges)].line}: {error}") from None
    return edges


def _without_total(table: Table, file_name: str) -> Table:
    """Drop a last row of totals. A signal may be called "sum" too, so the numbers must agree."""
    if len(table.rows) < 2:
        return table
    last, (*ends, id_column) = table.rows[-1], _columns(table)
    columns = [table.column(index) for index in ends]
    mark = decimal_mark(columns[0] + columns[1], table.delimiter)

    def adds_up(column: list[str]) -> bool:
        try:
            *above, total = (as_number(cell, "", mark) for cell in column)
        except LayeredRoutingError:
            return False
        return isclose(sum(above), total, rel_tol=1e-4)

    named = any(map(_TOTAL.fullmatch, last.cells))
    names = table.column(id_column) if id_column is not None else [""]
    stands_out = named or (names[0] and not names[-1])
    if stands_out and all(adds_up(cells) if is_number(cells[-1]) else named for cells in columns):
        warn(f"{file_name}: line {last.line} is a total, and is left out")
        return replace(table, rows=table.rows[:-1])
    if named or (len(table.rows) > 3 and all(map(adds_up, columns))):
        warn(f"{file_name}: line {last.line} looks like a total, but is routed as an edge")
    return table


def _columns(table: Table) -> tuple[int, int, int | None]:
    """The columns of source, target and id. With no header, the numbers must tell."""
    source, target = table.index("source"), table.index("target")
    if source is not None and target is not None:
        return source, target, table.index("id")
    first, width = table.rows[0], table.width
    numeric = [index for index, cell in enumerate(first.cells) if is_number(cell)]
    if not numeric:
        raise LayeredRoutingError(
            f"line {first.line}: expected two numbers, or a header with source and target, "
            f"not {shown(table.delimiter.join(first.cells))}"
        )
    if width <= 2:
        return 0, 1, None
    if numeric in ([0, 1], [1, 2]):
        other = 2 if numeric[0] == 0 else 0
        names = [name for name in table.column(other) if name]
        if len(first.cells) > 2 or not any(map(is_number, names)):
            # A column that repeats itself holds notes rather than ids.
            return numeric[0], numeric[1], other if len(set(names)) == len(names) else None
    line = next(row.line for row in table.rows if len(row.cells) > 2)
    raise LayeredRoutingError(
        f"line {line}: cannot tell which of {width} columns are source and target; add a header"
        + (", and use semicolons with decimal commas" if table.delimiter == "," else "")
    )
