"""Tables of text, for a terminal and for LaTeX."""

import re
from collections.abc import Sequence

from ..support.values import printable

# What LaTeX would act on, or would print as another character in its default fonts.
_LATEX = {letter: "\\" + letter for letter in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "`": r"\textasciigrave{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"{\ttfamily\char34}",
}
_LIGATURE = re.compile(r"([-',])(?=\1)")


def aligned(table: Sequence[Sequence[str]], is_number: Sequence[bool]) -> list[str]:
    """The rows as lines, with numbers flush right and text flush left."""
    cells = [[printable(cell) for cell in row] for row in table]
    widths = [max(map(len, column)) for column in zip(*cells)]
    lines = []
    for row in cells:
        padded = [
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(row, widths, is_number)
        ]
        lines.append("  ".join(padded).rstrip())
    return lines


def latex_text(text: str) -> str:
    r"""LaTeX that prints `text` as it is.

    >>> print(latex_text("50% of a_b --fast"))
    50\% of a\_b -{}-fast
    """
    escaped = "".join(_LATEX.get(letter, letter) for letter in printable(text))
    if escaped.lstrip().startswith(("[", "*")):  # which the command before it would take as its own
        escaped = "{}" + escaped
    return _LIGATURE.sub(r"\1{}", escaped)
