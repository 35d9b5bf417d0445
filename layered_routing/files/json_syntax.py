"""JSON, read strictly and written with about one edge or node a line."""

import json
import re
from array import array
from collections.abc import Iterator
from itertools import accumulate, chain
from typing import Any, NoReturn

from ..errors import LayeredRoutingError
from ..support.limits import MAX_NESTING, TOO_NESTED
from ..support.values import shown, with_plain_zeros

_TOKEN = re.compile(r'("(?:[^"\\]|\\.)*+"?)(\s*+:)?|[\[\]{}]|-?Infinity|NaN', re.S)
_DEPTH_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_inline = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def parse_json(text: str) -> Any:
    """The document in `text`. NaN, infinity, a repeated key and deep nesting are refused."""
    if not text or text.isspace():
        raise LayeredRoutingError("the file is empty")
    try:
        if _depth(text) > MAX_NESTING:
            _refuse(TOO_NESTED)
        return json.loads(text, object_pairs_hook=_object, parse_constant=_refuse)
    except json.JSONDecodeError as error:
        offset, cause = error.pos, f"not valid JSON: {_syntax_fault(error)}"
    except ValueError:
        offset, cause = _find_fault(text)
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    raise LayeredRoutingError(f"line {line}, column {column}: {cause}")


def _refuse(cause: str) -> NoReturn:
    raise ValueError(cause)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        _refuse("repeated key")
    return result


def _depth(text: str) -> int:
    """The deepest nesting, measured without recursion and with no loop in Python."""
    unescaped = text.encode("ascii", "ignore").replace(b"\\\\", b"").replace(b'\\"', b"")
    structure = unescaped.translate(_DEPTH_STEPS, _NOT_STRUCTURE).replace(b'""', b"")
    outside_strings = b"".join(structure.split(b'"')[::2])
    return max(accumulate(array("b", outside_strings)), default=0)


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


def _find_fault(text: str) -> tuple[int, str]:
    """Where and why the fast parser gave up, which its hooks cannot tell."""
    open_keys: list[set[str]] = [set()]
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token in ("[", "{"):
            if len(open_keys) > MAX_NESTING:
                return match.start(), TOO_NESTED
            open_keys.append(set())
        elif token in ("]", "}"):
            if len(open_keys) > 1:
                open_keys.pop()
        elif not match[1]:
            return match.start(), f"{token} is not a finite number"
        elif match[2]:
            try:
                key = json.loads(match[1])
            except ValueError:
                return match.start(), "not valid JSON: a damaged key"
            if key in open_keys[-1]:
                return match.start(), f"the key {shown(key)} appears twice"
            open_keys[-1].add(key)
    digits = re.search(r"(?<!\d)\d{640}", text)
    return (digits.start(), "a number has too many digits") if digits else (0, "not valid JSON")


def check_nesting(document: object) -> None:
    """Hold data that a program parsed or built to the limit for files. A cycle exceeds it."""
    level = [document]
    for _ in range(MAX_NESTING + 1):
        nested = {id(item): item for item in level if isinstance(item, dict | list | tuple)}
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
    nested = (dict, list, tuple)
    if isinstance(value, dict) and any(isinstance(item, nested) for item in value.values()):
        for index, (key, item) in enumerate(value.items()):
            name = key if isinstance(key, str) else _inline(key)
            yield f"{',' if index else '{'}\n{inner}{_inline(name)}: "
            yield from _pieces(item, inner)
        yield f"\n{indent}}}"
    elif isinstance(value, list | tuple) and value and isinstance(value[0], nested):
        yield f"[\n{inner}"
        yield f",\n{inner}".join(map(_inline, value))
        yield f"\n{indent}]"
    else:
        yield _inline(value)
