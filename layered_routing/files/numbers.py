"""Numbers written as text, with either decimal mark."""

import re
from collections.abc import Iterable
from functools import cache
from typing import cast

from ..errors import LayeredRoutingError
from ..support.values import MAX_COORDINATE, length, number, shown


@cache
def _notation(mark: str) -> re.Pattern[str]:
    groups = "," if mark == "." else "."
    whole = rf"(?:\d++|[1-9]\d{{0,2}}(?:[{groups}'’ \xa0\u202f]\d{{3}})++)"
    return re.compile(rf"[-+−]?(?:{whole}(?:[{mark}]\d*+)?|[{mark}]\d++)(?:[eE][-+]?\d++)?", re.A)


# Nearly every number looks like this, and needs no second look.
_PLAIN_NUMBER = re.compile(r"-?\d{1,15}(?:([.,])\d++)?", re.A)


def is_number(value: object) -> bool:
    """Whether `value` is a number, or text that spells one."""
    if isinstance(value, str):
        return bool(_PLAIN_NUMBER.fullmatch(value) or _readings(value.strip()))
    return isinstance(value, int | float) and not isinstance(value, bool)


def as_number(value: object, name: str, mark: str | None = ".") -> float:
    """`value`, a number or the text of one, as a coordinate; integers stay integers.

    Text like ``1,250`` has two readings. `mark` is the decimal mark that settles them, or None
    if nothing does. The default, ``"."``, reads ``1.250`` as programs mean it and refuses
    ``1,250``; ``".,"`` says that commas are known to group thousands.
    """
    if not isinstance(value, str):
        ordinary = (type(value) is int or type(value) is float) and abs(value) <= MAX_COORDINATE
        return cast(float, value) if ordinary else number(value, name)
    if plain := _PLAIN_NUMBER.fullmatch(value):
        if not plain[1]:
            return int(value)
        if mark and plain[1] == mark[0]:
            return float(value.replace(",", "."))
    text = value.strip()
    readings = _readings(text)
    if not readings and not re.fullmatch(r"(?i)[-+]?(?:nan|inf|infinity)", text):
        raise LayeredRoutingError(f"{name} must be a number, not {shown(value)}")
    if len(set(readings.values())) > 1:
        if mark is None or (mark == "." and "," in text):
            small, large = sorted(readings.values(), key=len, reverse=True)
            raise LayeredRoutingError(
                f"{name} {shown(text)} could mean {float(small):g} or {large}; "
                f"write {small}0 or {large}"
            )
        digits = readings[mark[0]]
    else:
        digits = next(iter(readings.values()), "inf")
    result = float(digits)
    if not abs(result) <= MAX_COORDINATE:
        raise LayeredRoutingError(
            f"{name} must be finite and within ±{MAX_COORDINATE:g}, not {shown(text)}"
        )
    return int(result) if digits.lstrip("+-").isdigit() else result


def as_length(value: object, name: str) -> float:
    """`value`, a number or the text of one, as a size."""
    return length(as_number(value, name), name)


def decimal_mark(cells: Iterable[str], delimiter: str) -> str | None:
    """The `mark` for `as_number` in a table: what its clear numbers use, else what is usual."""
    marks: set[str] = set()
    undecided = set()
    for cell in cells:
        if ("." in cell and "." not in marks) or ("," in cell and "," not in marks):
            readings = _readings(cell.strip())
            if len(readings) == 1:
                marks.update(readings)
            else:
                undecided.update(set(cell) & set(".,"))
    if marks:
        return {".": ".,", ",": ","}.get("".join(marks))
    if delimiter == ";" and undecided:
        return None if "." in undecided else ","
    return "."


def _readings(text: str) -> dict[str, str]:
    """For each decimal mark under which `text` is a number, that number as Python writes it."""
    return {
        mark: re.sub(rf"[^-+\deE{mark}]", "", text.replace("−", "-")).replace(mark, ".")
        for mark in ".,"
        if _notation(mark).fullmatch(text)
    }
