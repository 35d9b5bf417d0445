"""Tables of edges as people save them: any delimiter, with or without a title and a header."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from ..errors import LayeredRoutingError
from ..support.limits import MAX_EDGES, check_edge_count
from ..support.values import shown
from .numbers import is_number
from .rows import SPACES, TableRow, split_rows

ENDS = ("source", "target")
# In order of trust: names hold commas more often than semicolons, and hardly ever tabs.
_DELIMITERS = ("\t", ";", ",", "|")
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*+$', re.I | re.M)
# The rows that settle the delimiter, and among which the header is looked for.
_SAMPLE_ROWS = 50

_SOURCES, _TARGETS = (
    ("source", "from", "src"),
    ("target", "to", "dst", "tgt", "dest", "destination"),
)
_QUALIFIERS = ("", "id", "node", "nodeid", "name", "x")
_END_NAMES = [
    {word + qualifier for word in words for qualifier in _QUALIFIERS}
    for words in (_SOURCES, _TARGETS)
]
# These also occur as the names of nodes, so they make a header only where none of them recurs.
_OTHER_END_NAMES = [
    *zip(_SOURCES, _TARGETS),
    ("start", "end"),
    ("tail", "head"),
    ("parent", "child"),
    ("origin", "destination"),
    ("node1", "node2"),
    ("x1", "x2"),
]


@dataclass(frozen=True)
class Table:
    delimiter: str
    header: tuple[str, ...] | None
    """The columns' names in lower case, with ``source`` and ``target`` for their synonyms."""
    rows: Sequence[TableRow]
    titles: Sequence[TableRow] = ()
    """The lines that were passed over at the top of a table with no header."""

    def column(self, index: int) -> list[str]:
        return [row.cells[index] if index < len(row.cells) else "" for row in self.rows]

    @property
    def width(self) -> int:
        return max(_widths(self.rows), default=0)

    def index(self, name: str) -> int | None:
        """Which column the header calls `name`, if any."""
        if self.header is None or name not in self.header:
            return None
        if self.header.count(name) > 1:
            raise LayeredRoutingError(f"the header has more than one {name} column")
        return self.header.index(name)


def parse_table(text: str, most_rows: int = MAX_EDGES) -> Table:
    """The table in `text`, without its title, comments and empty rows."""
    # With no quotes a line is a row, so far too many show before any is split.
    if text.count("\n") > most_rows and '"' not in text:
        filled = islice(re.finditer(r"\n[-\w]", text), _SAMPLE_ROWS + most_rows + 1)
        check_edge_count(sum(1 for _ in filled) - _SAMPLE_ROWS, most_rows)
    if declared := _SEP_LINE.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    rows = list(islice(split_rows(text, delimiter), _SAMPLE_ROWS + most_rows + 1))
    check_edge_count(len(rows) - _SAMPLE_ROWS, most_rows)
    position, header = _find_header(rows, delimiter)
    body = [row for row in rows[position + 1 :] if not row.comment]
    check_edge_count(len(body), most_rows)
    if header is None:
        if not body:
            raise LayeredRoutingError("the file is empty")
        return Table(delimiter, None, body, [r for r in rows[: position + 1] if not r.comment])
    if body and re.fullmatch("[-=:+]{3,}", "".join(body[0].cells)):
        del body[0]  # a rule under the header
    for row in body:
        if len(row.cells) > len(header):
            raise LayeredRoutingError(
                f"line {row.line}: {len(row.cells)} cells under a header of {len(header)}; "
                f"name every column, and put quotes around a value that contains {delimiter!r}"
            )
        if row.cells == rows[position].cells:
            raise LayeredRoutingError(f"line {row.line}: the header is repeated")
    return Table(delimiter, header, body)


def _delimiter(text: str) -> str:
    samples = {delimiter: _sample(text, delimiter) for delimiter in _DELIMITERS}
    for delimiter, rows in samples.items():
        if any(as_header(row.cells) for row in rows):
            return delimiter
    shares = {delimiter: _share_split(rows) for delimiter, rows in samples.items()}
    best = max(shares, key=shares.__getitem__)
    if shares[best] < 1 / 2:
        return SPACES
    if best == "\t" and _mixes_tabs_and_spaces(samples["\t"], _sample(text, SPACES)):
        return SPACES
    if best == ";" and _widths(samples[";"]) == _widths(samples[","]):
        cells = [cell for row in samples[";"] for cell in row.cells if "," in cell]
        if not all(map(is_number, cells)):
            raise LayeredRoutingError(
                "either commas or semicolons could separate the columns; add a header line"
            )
    return best


def _mixes_tabs_and_spaces(by_tabs: Sequence[TableRow], by_spaces: Sequence[TableRow]) -> bool:
    """Whether the lines with no tab are edges like the others, rather than a title."""
    untabbed = {row.line for row in by_tabs if len(row.cells) == 1}
    return len(set(_widths(by_spaces))) == 1 and any(
        row.line in untabbed and (row is not by_spaces[0] or _is_data(row, by_spaces))
        for row in by_spaces
    )


def _sample(text: str, delimiter: str) -> list[TableRow]:
    rows: list[TableRow] = []
    # Quotes that are in order for one delimiter are out of place for another.
    with suppress(LayeredRoutingError):
        content = (row for row in split_rows(text, delimiter) if not row.comment)
        for row in islice(content, _SAMPLE_ROWS):
            rows.append(row)
    return rows


def _widths(rows: Sequence[TableRow]) -> list[int]:
    return [len(row.cells) for row in rows]


def _share_split(rows: Sequence[TableRow]) -> float:
    return sum(width > 1 for width in _widths(rows)) / max(len(rows), 1)


def _find_header(rows: Sequence[TableRow], delimiter: str) -> tuple[int, tuple[str, ...] | None]:
    """The position of the last row before the edges, and the header if there is one."""
    content = [position for position, row in enumerate(rows[:_SAMPLE_ROWS]) if not row.comment]
    # NumPy and others write the header as the last comment before the data.
    commented = [content[0] - 1] if content and content[0] else []
    for position in content + commented:
        row, below = rows[position], rows[position + 1 : position + 2]
        header = as_header(row.cells)
        # A sentence has "from" and "to" in it as well, but not one word for each column.
        prose = (row.comment or delimiter == SPACES) and len(row.cells) > max(
            _widths(below), default=len(row.cells)
        )
        if header and not prose:
            _check_titles([rows[above] for above in content if above < position], row, rows)
            return position, header

    start = next((position for position in content if len(rows[position].cells) > 1), 0)
    titles = [rows[position] for position in content if position < start]
    if any(_is_data(title, rows) for title in titles):
        return -1, None
    if content and not recurs(rows[start], rows) and (header := _loose_header(rows[start])):
        return start, header
    return start - 1, None


def _loose_header(row: TableRow) -> tuple[str, ...] | None:
    """`row` as a header like "parent, child" or "From city, To city", if it is one."""
    names = _names(row.cells)
    words = [name.partition("_")[0] for name in names]
    for pair in _OTHER_END_NAMES:
        if all(words.count(word) == 1 for word in pair):
            return tuple(ENDS[pair.index(w)] if w in pair else n for w, n in zip(words, names))
    for known, missing in zip(_END_NAMES, reversed(ENDS)):
        if any(_letters(name) in known for name in names):
            raise LayeredRoutingError(
                f"line {row.line}: the header has no {missing} column, "
                f"only {shown(', '.join(row.cells))}"
            )
    return None


def _names(cells: Sequence[str]) -> list[str]:
    return ["_".join(re.findall(r"[^\W_]+", cell.lower())) for cell in cells]


def _letters(name: str) -> str:
    return name.replace("_", "")


def as_header(cells: Sequence[str]) -> tuple[str, ...] | None:
    """`cells` as column names, if they name both ends."""
    names = _names(cells)
    for end, synonyms in zip(ENDS, _END_NAMES):
        if end not in names:
            names = [end if _letters(name) in synonyms else name for name in names]
    return tuple(names) if set(ENDS) <= set(names) else None


def _check_titles(titles: Sequence[TableRow], header: TableRow, rows: Sequence[TableRow]) -> None:
    for title in titles:
        if len(title.cells) == len(header.cells) and _is_data(title, rows):
            raise LayeredRoutingError(
                f"line {title.line} looks like an edge, but line {header.line} like the header; "
                "put the header first"
            )


def _is_data(row: TableRow, rows: Sequence[TableRow]) -> bool:
    wordless = not any(map(str.isalpha, "".join(row.cells)))
    return wordless or all(map(is_number, row.cells)) or recurs(row, rows)


def recurs(row: TableRow, rows: Sequence[TableRow]) -> bool:
    """Whether a cell of `row` comes again further down, as a node does and a heading does not."""
    cells = set(row.cells) - {""}
    return any(other.line > row.line and not cells.isdisjoint(other.cells) for other in rows)
