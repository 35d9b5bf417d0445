"""Checks on single values that callers hand us."""

import reprlib
from collections.abc import Collection
from decimal import Decimal
from numbers import Real

from .errors import LayeredRoutingError

# Beyond this, floats are too coarse to place anything between two coordinates.
MAX_COORDINATE = 1e15


def shown(value: object) -> str:
    """A short, one-line form of `value` for a message."""
    short = reprlib.Repr()
    short.maxstring = short.maxother = 60
    try:
        return " ".join(short.repr(value).splitlines())
    except ValueError:  # Python refuses to print integers of thousands of digits
        return "a huge number"


def number(value: object, name: str) -> float:
    """`value` as a finite coordinate; integers stay integers."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise LayeredRoutingError(f"{name} must be a number, not {shown(value)}")
    try:
        result = float(value)
    except (OverflowError, ValueError):
        result = float("inf")
    if not abs(result) <= MAX_COORDINATE:
        raise LayeredRoutingError(
            f"{name} must be finite and within ±{MAX_COORDINATE:g}, not {shown(value)}"
        )
    return int(result) if hasattr(value, "__index__") else result


def length(value: object, name: str, *, positive: bool = False) -> float:
    """`value` as a size or distance."""
    result = number(value, name)
    if result < 0 or (positive and result == 0):
        rule = "be positive" if positive else "not be negative"
        raise LayeredRoutingError(f"{name} must {rule}, but is {result}")
    return result


def choice(value: object, name: str, options: Collection[str]) -> str:
    """`value` as one of `options`."""
    if not isinstance(value, str) or value not in options:
        raise LayeredRoutingError(f"{name} must be one of {', '.join(options)}, not {shown(value)}")
    return value
