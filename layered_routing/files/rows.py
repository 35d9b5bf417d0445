"""Text split into rows of cells, at a given delimiter."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import LayeredRoutingError

SPACES = " "
"""The delimiter that stands for any run of spaces and tabs."""

_QUOTED = r'"((?:[^"]|"")*+)"'
_BLANK_LINES = re.compile(r"\n+")
_WORD = re.compile(r"[^ \t]+")
# Only with a space after it: "#1" and "#fff" are names.
_COMMENT = re.compile(r"[ \t]*+#++(?:\s|$)")


class TableRow(NamedTuple):
    line: int
    cells: tuple[str, ...]
    """Trimmed unless quoted, and with no empty cell at the end."""
    comment: bool = False


def split_rows(text: str, delimiter: str) -> Iterator[TableRow]:
    """The rows that are not empty. Cells are quoted as in CSV, and may then span lines."""
    if delimiter == SPACES:
        cell = re.compile(rf'[ \t]*+(?:#.*+|{_QUOTED}|(?!")([^ \t\n]*+))([ \t\n]|\Z)')
    else:
        stop = re.escape(delimiter)
        pad = rf"[^\S\n{stop}]*+"
        cell = re.compile(rf'{pad}(?:{_QUOTED}{pad}|(?!")([^\n{stop}]*+))([\n{stop}]|\Z)')
    start, line = 0, 1
    while start < len(text):
        if text[start] == "\n" and (blank := _BLANK_LINES.match(text, start)):
            start, line = blank.end(), line + len(blank[0])
        end = text.find("\n", start) + 1 or len(text)
        content = text[start:end]
        comment = "#" in content and _is_comment(content, delimiter)
        if comment:
            cells = _split_plain(content.lstrip(" \t#"), delimiter)
        elif '"' in content or "#" in content:
            cells, end = _split_quoted(text, start, cell, line)
        else:
            cells = _split_plain(content, delimiter)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield TableRow(line, tuple(cells), comment)
        start, line = end, line + text.count("\n", start, end)


def _is_comment(content: str, delimiter: str) -> bool:
    if delimiter == SPACES or delimiter not in content:
        return content.lstrip().startswith("#")
    return bool(_COMMENT.match(content))


def _split_plain(content: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        return _WORD.findall(content.strip())
    return [cell.strip() for cell in content.split(delimiter)]


def _split_quoted(text: str, start: int, cell: re.Pattern[str], line: int) -> tuple[list[str], int]:
    cells = []
    while match := cell.match(text, start):
        quoted, plain, stop = match.groups()
        cells.append((plain or "").strip() if quoted is None else quoted.replace('""', '"'))
        start = match.end()
        if stop in ("\n", ""):
            return cells, start
    raise LayeredRoutingError(f"line {line}: a quote is not closed, or text follows it")
