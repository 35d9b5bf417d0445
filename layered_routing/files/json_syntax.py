"""JSON, read strictly and written with about one edge or node a line."""

import json
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any, NoReturn

from ..errors import LayeredRoutingError
from ..support.limits import MAX_NESTING, TOO_NESTED
from ..support.values import shown, with_plain_zeros

_CONTAINERS = (dict, list, tuple)
_inline = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def parse_json(text: str) -> Any:
    """The document in `text`. NaN, infinity, a repeated key and deep nesting are refused."""
    if not text or text.isspace():
        raise LayeredRoutingError("the file is empty")
    try:
        document = json.loads(text, object_pairs_hook=_object, parse_constant=_refuse_constant)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise LayeredRoutingError(f"{place}: not valid JSON: {_syntax_fault(error)}") from None
    except RecursionError:
        raise LayeredRoutingError(TOO_NESTED) from None
    except LayeredRoutingError:
        raise
    except ValueError:  # from int()
        raise LayeredRoutingError("a number has too many digits") from None
    check_nesting(document)
    return document


def _refuse_constant(name: str) -> NoReturn:
    raise LayeredRoutingError(f"{name} is not a finite number")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        [(key, _)] = Counter(name for name, _ in pairs).most_common(1)
        first, second, *_ = (value for name, value in pairs if name == key)
        # A hook is not told the line, so the values have to lead to the place.
        raise LayeredRoutingError(
            f"the key {shown(key)} appears twice in one object, "
            f"as {shown(first)} and as {shown(second)}"
        )
    return result


def _syntax_fault(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos :].rstrip()
    if not rest:
        return "the file ends too early"
    if rest.startswith(("//", "/*", "#")):
        return "comments are not allowed"
    if rest[0] in "'“”‘’":
        return "strings need straight double quotes"
    if rest[0] == "," and rest[1:].lstrip().startswith(("]", "}")):
        return "a comma after the last item"
    if rest[0] in "]}" and error.doc[: error.pos].rstrip().endswith(","):
        return "a comma after the last item"
    return error.msg[0].lower() + error.msg[1:].removesuffix(" at").removesuffix(" starting")


def check_nesting(document: object) -> None:
    """Refuse data that is nested deeper than the limit, as any with a cycle is."""
    level = [document]
    for _ in range(MAX_NESTING + 1):
        nested = {id(item): item for item in level if isinstance(item, _CONTAINERS)}
        if not nested:
            return
        parts = (item.values() if isinstance(item, dict) else item for item in nested.values())
        level = list(chain.from_iterable(parts))
    raise LayeredRoutingError(TOO_NESTED)


def json_text(document: object) -> str:
    """`document` as JSON that UTF-8 can hold, with each item of its main lists on one line."""
    try:
        text = "".join(_pieces(document, "")) + "\n"
        if "-0.0" in text:
            text = "".join(_pieces(with_plain_zeros(document), "")) + "\n"
    except (TypeError, ValueError) as error:
        raise LayeredRoutingError(f"the result cannot be written as JSON: {error}") from None
    # A lone surrogate comes out as \udXXX, which is also JSON's way to write it.
    return text.encode("utf-8", "backslashreplace").decode("utf-8")


def _pieces(value: object, indent: str) -> Iterator[str]:
    inner = indent + "  "
    if isinstance(value, dict) and any(isinstance(item, _CONTAINERS) for item in value.values()):
        before = "{"
        for key, item in value.items():
            name = key if isinstance(key, str) else _inline(key)
            yield f"{before}\n{inner}{_inline(name)}: "
            yield from _pieces(item, inner)
            before = ","
        yield f"\n{indent}}}"
    elif isinstance(value, list | tuple) and value and isinstance(value[0], _CONTAINERS):
        yield f"[\n{inner}"
        yield f",\n{inner}".join(map(_inline, value))
        yield f"\n{indent}]"
    else:
        yield _inline(value)
