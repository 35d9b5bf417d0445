"""The little that must be known of the DOT language before Graphviz parses it."""

import re
from collections.abc import Iterator

from ...errors import LayeredRoutingError
from ...support.limits import MAX_DEPTH, TOO_DEEP, check_edge_count

_COMMENT = r"/\*.*?\*/|(?://|#)[^\n]*"
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_BLANK = rf"(?:\s|{_COMMENT})*+"
_HEADER = (
    rf"{_BLANK}(?:strict\b{_BLANK})?(?:di)?graph\b{_BLANK}"
    rf"(?:(?:(?:[-\w.]|[^\0-\x7f])++|{_QUOTED}|<[^>]*+>){_BLANK}\+?{_BLANK})?(?:{_QUOTED}{_BLANK})?\{{"
)
# A string or comment that is never closed runs to the end; Graphviz will say so.
_TOKEN = re.compile(rf"{_COMMENT}|/\*.*|{_QUOTED}?|-[->]|[{{}}<]", re.S)
_ANGLE = re.compile("[<>]")
_TRAILER = rf"(?:[\s;]|{_COMMENT})*+"


def is_dot(text: str) -> bool:
    """Whether `text` opens a graph in the DOT language."""
    return bool(re.match(_HEADER, text, re.I | re.S))


def check_outline(text: str) -> None:
    """Refuse what is beyond the limits, and what Graphviz would drop without a word."""

    def refusal(at: int, cause: str) -> LayeredRoutingError:
        line = text.count("\n", 0, at) + 1
        return LayeredRoutingError(f"line {line}: {cause}")

    if "\0" in text:
        raise refusal(text.index("\0"), "a zero byte, which DOT cannot hold")
    depth = edges = 0
    blank = re.compile(_TRAILER, re.S)
    for token in _tokens(text):
        depth += (token[0] == "{") - (token[0] == "}")
        edges += token[0] in ("->", "--")
        check_edge_count(edges)
        if depth > MAX_DEPTH:
            raise refusal(token.start(), TOO_DEEP)
        if token[0] == "}" and depth == 0:
            trailer = blank.match(text, token.end())
            if trailer and trailer.end() < len(text):
                raise refusal(trailer.end(), "text after the graph's end; a file holds one graph")
            return
    if blank.fullmatch(text):
        raise LayeredRoutingError("holds no graph")


def graphs_in(text: str) -> Iterator[tuple[int, str]]:
    """The text of each graph with the number of its first line, and then whatever is left."""
    depth, start, line = 0, 0, 1
    for token in _tokens(text):
        depth += (token[0] == "{") - (token[0] == "}")
        if token[0] == "}" and depth <= 0:
            yield line, text[start : token.end()]
            depth, start, line = 0, token.end(), line + text.count("\n", start, token.end())
    if text[start:].strip():
        yield line, text[start:]


def _tokens(text: str) -> Iterator[re.Match[str]]:
    """Braces, edge operators, strings and comments. HTML strings, which nest, are passed over."""
    at = 0
    while token := _TOKEN.search(text, at):
        yield token
        at, nesting = token.end(), int(token[0] == "<")
        while nesting and (angle := _ANGLE.search(text, at)):
            at, nesting = angle.end(), nesting + (1 if angle[0] == "<" else -1)


def quoted(text: str) -> str:
    """A DOT string for `text`, whose backslashes are escapes already and stay as they are."""
    unsafe = {'"': '\\"', '\\"': '\\\\\\"', "\\": "\\\\"}
    return '"' + re.sub(r'\\.?|"', lambda found: unsafe.get(found[0], found[0]), text) + '"'
