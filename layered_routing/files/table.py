"""Tables of edges as people save them: any delimiter, with or without a title and a header."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from ..errors import LayeredRoutingError
from ..limits import MAX_EDGES, check_edge_count
from ..values import shown
from .numbers import is_number
from .rows import SPACES, Row, split_rows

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
# These make a header only in pairs, and only where no node below has such a name.
_OTHER_END_NAMES = [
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
    rows: Sequence[Row]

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


def parse_table(text: str) -> Table:
    """The table in `text`, without its title, comments and empty rows."""
    if declared := _SEP_LINE.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    rows = list(islice(split_rows(text, delimiter), _SAMPLE_ROWS + MAX_EDGES + 1))
    check_edge_count(len(rows) - _SAMPLE_ROWS)
    position, header = _find_header(rows, delimiter)
    body = [row for row in rows[position + 1 :] if not row.comment]
    check_edge_count(len(body))
    if header is None:
        if not body:
            raise LayeredRoutingError("the file is empty")
        return Table(delimiter, None, body)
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
    if best == ";" and _widths(samples[";"]) == _widths(samples[","]):
        cells = [cell for row in samples[";"] for cell in row.cells if "," in cell]
        if not all(map(is_number, cells)):
            raise LayeredRoutingError(
                "either commas or semicolons could separate the columns; add a header line"
            )
    return best


def _sample(text: str, delimiter: str) -> list[Row]:
    rows: list[Row] = []
    # Quotes that are in order for one delimiter are out of place for another.
    with suppress(LayeredRoutingError):
        content = (row for row in split_rows(text, delimiter) if not row.comment)
        for row in islice(content, _SAMPLE_ROWS):
            rows.append(row)
    return rows


def _widths(rows: Sequence[Row]) -> list[int]:
    return [len(row.cells) for row in rows]


def _share_split(rows: Sequence[Row]) -> float:
    return sum(width > 1 for width in _widths(rows)) / max(len(rows), 1)


def _find_header(rows: Sequence[Row], delimiter: str) -> tuple[int, tuple[str, ...] | None]:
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
    if any(is_number(title.cells[0]) or recurs(title, rows) for title in titles):
        return -1, None
    if content and not recurs(rows[start], rows):
        names = _names(rows[start].cells)
        for pair in _OTHER_END_NAMES:
            if set(pair) <= set(names):
                return start, tuple(ENDS[pair.index(n)] if n in pair else n for n in names)
        for known, missing in zip(_END_NAMES, reversed(ENDS)):
            if any(_letters(name) in known for name in names):
                raise LayeredRoutingError(
                    f"line {rows[start].line}: the header has no {missing} column, "
                    f"only {shown(', '.join(rows[start].cells))}"
                )
    return start - 1, None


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


def _check_titles(titles: Sequence[Row], header: Row, rows: Sequence[Row]) -> None:
    for title in titles:
        if len(title.cells) == len(header.cells) and (
            all(map(is_number, title.cells)) or recurs(title, rows)
        ):
            raise LayeredRoutingError(
                f"line {title.line} looks like an edge, but line {header.line} like the header; "
                "put the header first"
            )


def recurs(row: Row, rows: Sequence[Row]) -> bool:
    """Whether a cell of `row` comes again further down, as a node does and a heading does not."""
    cells = set(row.cells) - {""}
    return any(other.line > row.line and not cells.isdisjoint(other.cells) for other in rows)
