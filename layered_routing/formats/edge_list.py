"""Edge lists: tables of node names, lines like ``a -> b``, and what networkx writes."""

import ast
import re
import warnings
from collections.abc import Iterator
from itertools import islice
from unicodedata import normalize

from ..errors import LayeredRoutingError, located, warn
from ..files.numbers import is_number
from ..files.rows import SPACES, TableRow
from ..files.source import Source
from ..files.table import Table, as_header, parse_table, recurs
from ..support.limits import MAX_GRAPH_EDGES
from ..support.values import shown
from .attributes import Attributes
from .record import GraphRecord

_CONTENT_LINE = re.compile(r"^[^\S\n]*+([^#\n].*)", re.M)
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')
_ARROW = re.compile(r"(<->|(?<=\s)--(?=\s))|(<--?)|--?>|=>|→")
# Quoted names are matched so that the marks inside them are passed over.
_MARK = re.compile(rf"{_QUOTED.pattern}|{_ARROW.pattern}|(?<=\s)#|:\s")
_TUPLE_ENDS = re.compile(r"^(\([^()\n]*+\))([ \t,;])(\([^()\n]*+\))", re.M)
_DICTIONARY = re.compile(r"[ \t,;|](\{(?:\}|'.*))")
_NUMPY_SCALAR = re.compile(r"\bnp\.\w++\(([^()]*+)\)")
# Python's parser is not made for large input.
_LONGEST_DICTIONARY = 10_000


def read_edge_list(source: Source) -> GraphRecord:
    """The graph of an edge list. Its nodes are strings, in the order of their first mention."""
    record = GraphRecord()
    text = normalize("NFC", source.text)
    with located(source.name):
        sample = [match[1] for match in islice(_CONTENT_LINE.finditer(text), 50)]
        if _has_arrows(sample, source.suffix):
            for line, content in enumerate(text.split("\n"), 1):
                with located(f"line {line}"):
                    _add_chain(record, content.strip())
            return record
        dictionaries: dict[int, Attributes] = {}
        if sample and all(_DICTIONARY.search(line) and line.rstrip()[-1] == "}" for line in sample):
            text, dictionaries = _without_dictionaries(text)
        table = parse_table(_TUPLE_ENDS.sub(r'"\1"\2"\3"', text), MAX_GRAPH_EDGES)
        names = table.header or _unnamed_columns(table, bool(dictionaries), source.name)
        for name in ("source", "target", "id", "label"):
            table.index(name)  # refuses a column that comes twice
        for row in table.rows:
            with located(f"line {row.line}"):
                cells = {name: cell for name, cell in zip(names, row.cells) if name and cell}
                ends = cells.pop("source", ""), cells.pop("target", "")
                _add_edge(record, *ends, cells | dictionaries.get(row.line, {}))
    return record


def _add_edge(record: GraphRecord, source: str, target: str, attributes: Attributes) -> None:
    for end, node in (("source", source), ("target", target)):
        if not node:
            raise LayeredRoutingError(f"the {end} is missing")
        if node not in record.nodes:
            record.declare_node(node, {})
    record.add_edge(source, target, attributes)


def _has_arrows(sample: list[str], suffix: str) -> bool:
    """Whether arrows join the names, rather than being text in the cells of a table."""
    bare = [_QUOTED.sub("", line).partition("{")[0] for line in sample]
    if suffix in (".csv", ".tsv") and any(re.search("[,;\t]", line) for line in bare):
        return False
    others = [re.findall(r"[^,;\s]+", line) for line in bare if not _ARROW.search(line)]
    rows = [cells for cells in others if len(cells) > 1]
    return len(bare) - len(others) > len(rows) and not any(map(as_header, rows))


def _add_chain(record: GraphRecord, content: str) -> None:
    """One line: a lone node, or ``a -> b -> c`` with an optional ``: label``."""
    if not content or content.startswith("#"):
        return
    names, arrows, start, end = [], [], 0, len(content)
    label = None
    for mark in _MARK.finditer(content):
        if mark[0] == "#":
            end = mark.start()
            break
        if label is not None or mark[0].startswith('"'):
            continue
        if not mark[0].startswith(":"):
            arrows.append(mark)
        elif arrows:
            label = ""
        else:
            continue
        names.append(_unquoted(content[start : mark.start()]))
        start = mark.end()
    last = content[start:end].strip().removesuffix(";")
    if not arrows:
        if len(last.split()) != 1 and not _QUOTED.fullmatch(last):
            raise LayeredRoutingError(f"expected an edge like a -> b, not {shown(content)}")
        record.nodes.setdefault(_unquoted(last), {})
    elif label is None:
        names.append(_unquoted(last))
    else:
        label = _unquoted(last)
    for first, arrow, second in zip(names, arrows, names[1:]):
        both_ways, backward = arrow.groups()
        arrows_at = {"<->": {"source_arrow": True}, "--": {"directed": False}}.get(both_ways, {})
        ends = (second, first) if backward else (first, second)
        _add_edge(record, *ends, {"label": label, **arrows_at})


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1].replace('""', '"') if _QUOTED.fullmatch(text) else text


def _without_dictionaries(text: str) -> tuple[str, dict[int, Attributes]]:
    """Take the attributes that ``networkx.write_edgelist`` appends off each line."""
    lines = text.split("\n")
    dictionaries = {}
    for index, line in enumerate(lines):
        if not line.lstrip().startswith("#") and (match := _DICTIONARY.search(line)):
            lines[index] = line[: match.start()]
            with located(f"line {index + 1}"):
                dictionaries[index + 1] = _dictionary(match[1])
    return "\n".join(lines), dictionaries


def _dictionary(text: str) -> Attributes:
    if len(text) > _LONGEST_DICTIONARY:
        raise LayeredRoutingError(f"attributes longer than {_LONGEST_DICTIONARY:,} characters")
    try:
        with warnings.catch_warnings(action="ignore"):
            found = ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", text))
        repr(found)  # fails on an integer too long to be a label
        return {str(name): value for name, value in found.items()}
    except (SyntaxError, ValueError, TypeError, AttributeError, RecursionError, MemoryError):
        raise LayeredRoutingError(f"cannot read the attributes {shown(text)}") from None


def _unnamed_columns(table: Table, ends_only: bool, file_name: str) -> tuple[str, ...]:
    """Source, target and label, unless the rows suggest something else."""
    for row in _doubtful_rows(table, ends_only):
        raise LayeredRoutingError(
            f"line {row.line}: cannot tell which of {len(row.cells)} columns are source and "
            "target; add a header, and put quotes around names with spaces"
        )
    first = table.rows[0]
    doubts = [f"line {title.line} is passed over as a title" for title in table.titles]
    if len(table.rows) > 2 and not recurs(first, table.rows):
        doubts.append(f"line {first.line} is read as an edge, not as a header")
    for doubt in doubts:
        warn(f"{file_name}: {doubt}; a header with source and target would settle it")
    return "source", "target", "label"


def _doubtful_rows(table: Table, ends_only: bool) -> Iterator[TableRow]:
    wide = [row for row in table.rows if len(row.cells) > 2]
    first, second, third = (set(table.column(index)) - {""} for index in range(3))
    words = {cell for cell in third if not is_number(cell)}
    ids_first = len(first) == len(table.rows) and first.isdisjoint(second | third)
    if (
        ends_only
        or (ids_first and not second.isdisjoint(third))
        # Each node followed by all its successors.
        or 2 * len(words & (first | second)) > len(words)
        # Something like "a - b".
        or (len(second) == 1 and not any(map(str.isalnum, "".join(second))))
    ):
        yield from wide
    ragged = len({len(row.cells) for row in table.rows}) > 1
    for row in wide:
        if len(row.cells) > 3 and (
            ragged or (table.delimiter == SPACES and not all(map(is_number, row.cells[2:])))
        ):
            yield row
