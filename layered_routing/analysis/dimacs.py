"""DIMACS CNF, as the benchmark collections ship it.

After the header ``p cnf VARIABLES CLAUSES`` come the clauses, each a run of literals that a 0 ends,
over as many lines as it likes. Lines that start with ``c`` are comments, and ``%`` ends the file.
"""

import re
from typing import NamedTuple

from ..errors import LayeredRoutingError
from ..support.values import shown

_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})", re.IGNORECASE)
_LITERAL = re.compile(r"[-+]?[0-9]{1,18}")


class Formula(NamedTuple):
    """Clauses of DIMACS literals, over the variables 1 to `variables`."""

    clauses: tuple[tuple[int, ...], ...]
    variables: int


def parse_dimacs(text: str) -> Formula:
    """The formula in `text`. The header may be missing, and so may the last 0."""
    header: tuple[int, int, int] | None = None  # its line, the variables, the clauses
    clauses: list[tuple[int, ...]] = []
    clause: list[int] = []
    highest = 0
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.startswith("%"):
            break
        if line.startswith(("c", "C")):
            continue
        if line.startswith(("p", "P")):
            if header or clauses or clause:
                raise _fault(number, "the header must come once, before the clauses")
            if not (match := _HEADER.fullmatch(line)):
                raise _fault(number, f"expected 'p cnf VARIABLES CLAUSES', not {shown(line)}")
            header = number, int(match[1]), int(match[2])
            continue
        for word in line.split():
            if not _LITERAL.fullmatch(word):
                raise _fault(number, f"expected a literal such as 3 or -3, not {shown(word)}")
            if literal := int(word):
                clause.append(literal)
                highest = max(highest, abs(literal))
            else:
                clauses.append(tuple(clause))
                clause = []
        if header and highest > header[1]:
            raise _fault(number, f"variable {highest} is beyond the {header[1]} in the header")

    if header is None:
        if not clauses:
            raise LayeredRoutingError("no 'p cnf' header, and no clause that ends in 0")
        return Formula((*clauses, tuple(clause)) if clause else tuple(clauses), highest)
    number, variables, promised = header
    if clause:
        clauses.append(tuple(clause))
    # Some collections close the file with one more 0, which is not an empty clause.
    if len(clauses) == promised + 1 and not clauses[-1]:
        clauses.pop()
    if len(clauses) != promised:
        raise _fault(
            number,
            f"the header promises {promised} clauses, but the file has {len(clauses)}; "
            "is it cut short, or a closing 0 missing?",
        )
    return Formula(tuple(clauses), variables)


def _fault(line: int, cause: str) -> LayeredRoutingError:
    return LayeredRoutingError(f"line {line}: {cause}")
