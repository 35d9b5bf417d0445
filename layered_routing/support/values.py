"""Checks on single values that callers hand us."""

import reprlib
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence, Set
from itertools import islice
from math import isfinite
from numbers import Integral, Real
from typing import Any, TypeGuard, TypeVar, cast

from ..errors import LayeredRoutingError

JsonValue = TypeVar("JsonValue")

# Beyond this, floats are too coarse to place anything between two coordinates.
MAX_COORDINATE = 1e15

_SHORT_REPR = reprlib.Repr()
_SHORT_REPR.maxstring = _SHORT_REPR.maxother = 60
MOST_NAMED = 3


def shown(value: object) -> str:
    """A short, one-line form of `value` for a message."""
    if type(value) is str and len(text := repr(value)) <= _SHORT_REPR.maxstring:
        return text
    try:
        return " ".join(_SHORT_REPR.repr(value).splitlines())
    except ValueError:  # Python refuses to print integers of thousands of digits
        return "a huge number"


def first_few(texts: Sequence[str], count: int | None = None) -> str:
    """The first few of `count` texts for a message, and how many more there are."""
    named = list(texts[:MOST_NAMED])
    more = (len(texts) if count is None else count) - len(named)
    if more:
        named.append(f"and {more} more")
    return "; ".join(named)


def number(value: Any, name: str) -> float:
    """`value` as a finite coordinate; integers stay integers."""
    if type(value) in (int, float) and -MAX_COORDINATE <= value <= MAX_COORDINATE:
        return value  # type: ignore[no-any-return]
    from decimal import Decimal  # slow to load, and seldom needed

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


def is_integer(value: object) -> TypeGuard[int]:
    """NumPy's integers count, and booleans do not."""
    return isinstance(value, Integral) and not isinstance(value, bool)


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


def pair(value: Any, form: str) -> tuple[Any, Any]:
    """The two parts of `value`, which a message would describe as `form`."""
    if type(value) is tuple or not isinstance(value, str | bytes | Mapping | Set):
        try:
            first, second = value
            return first, second
        except (TypeError, ValueError):
            pass
    raise LayeredRoutingError(f"expected {form}, not {shown(value)}")


def items(value: Any, name: str, limit: int) -> list[Any]:
    """The members of a list-like `value`, of which there may be at most `limit`."""
    listed = type(value) in (list, tuple)
    if not listed and (isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable)):
        raise LayeredRoutingError(f"{name} must be a list, not {shown(value)}")
    members = list(islice(value, limit + 1))
    if len(members) > limit:
        raise LayeredRoutingError(f"{name} has more than the limit of {limit:,} entries")
    return members


def json_id(value: object, name: str = "id") -> Hashable:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise LayeredRoutingError(f"{name} must be text or a number, not {shown(value)}")
    return value


def jsonable(name: object) -> str | int | float:
    """An id as JSON can hold it: itself if it is text or a finite number, else as text."""
    if is_integer(name):
        return int(name)
    return name if isinstance(name, float) and isfinite(name) else str(name)


def with_plain_zeros(data: JsonValue) -> JsonValue:
    """JSON data with 0.0 for -0.0, which mirroring or rounding a coordinate leaves behind."""

    def plain(value: Any) -> Any:
        if isinstance(value, float):
            return value + 0
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items()}
        return [*map(plain, value)] if isinstance(value, list | tuple) else value

    return cast(JsonValue, plain(data))


def printable(text: str) -> str:
    """`text` with control characters spelt out, so that a terminal does not act on them."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)
