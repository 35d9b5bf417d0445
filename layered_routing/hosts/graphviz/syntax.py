"""The little that must be known of the DOT language before Graphviz parses it."""

import re
from collections.abc import Iterator

from ...errors import LayeredRoutingError
from ...support.limits import (
    MAX_DEPTH,
    MAX_EDGES,
    MAX_GRAPH_NODES,
    TOO_DEEP,
    check_edge_count,
    check_node_count,
)

_COMMENT = r"/\*.*?\*/|(?://|#)[^\n]*"
_QUOTED = r'"(?:[^"\\]++|\\.)*+"'
_BLANK = rf"(?:\s|{_COMMENT})*+"
_HEADER = (
    rf"{_BLANK}(?:strict\b{_BLANK})?(?:di)?graph\b{_BLANK}"
    rf"(?:(?:(?:[-\w.]|[^\0-\x7f])++|{_QUOTED}|<[^>]*+>){_BLANK}\+?{_BLANK})?(?:{_QUOTED}{_BLANK})?\{{"
)
# A string or comment that is never closed runs to the end; Graphviz will say so.
_TOKEN = re.compile(rf"{_COMMENT}|/\*.*|{_QUOTED}?|-[->]|[{{}}<]", re.S)
_ANGLE = re.compile("[<>]")
_WHOLE_TAGS = re.compile("(?:[^<>]*+<[^<>]*+>){0,1000}")
_TRAILER = rf"(?:[\s;]|{_COMMENT})*+"
_ID = rf"(?:[\w.]++|{_QUOTED})"
# The names of nodes in the body of a subgraph. The other alternatives pass over what is none.
_MEMBER = rf"{_COMMENT}|\[(?:{_QUOTED}|[^]])*+]|(?:subgraph\b|:|{_ID}\s*+=)\s*+{_ID}|({_ID})"
_SUBGRAPH_HEAD = rf"{_BLANK}(?:subgraph{_BLANK}{_ID}?{_BLANK})?"
# A value, a port, the rest of a string or the name of a graph comes after these.
_NO_NODE_FOLLOWS = r"(?i)(?:[=:+]|\b(?:di|sub)?graph)\s*\Z"
_LOOK_BACK = 80
PERCENT = "&#0037;"
"""Stands for a % at the start of a node's name. Nobody else would write it with these zeros."""


def is_dot(text: str) -> bool:
    """Whether `text` opens a graph in the DOT language."""
    return bool(re.match(_HEADER, text, re.I | re.S))


def check_outline(text: str) -> None:
    """Refuse what is beyond the limits, and what Graphviz would drop without a word."""
    if "\0" in text:
        raise _refusal(text, text.index("\0"), "a zero byte, which DOT cannot hold")
    blank = re.compile(_TRAILER, re.S)
    if blank.fullmatch(text):
        raise LayeredRoutingError("holds no graph")
    check_limits(text)
    trailer = blank.match(text, len(next(graphs_in(text))[1]))
    if trailer and trailer.end() < len(text):
        raise _refusal(text, trailer.end(), "text after the graph's end; a file holds one graph")


def check_limits(text: str) -> None:
    """Refuse too deep a nesting or too large a graph, before Graphviz spends memory on it."""
    if len(text) > MAX_EDGES:
        # The loop below would take seconds to find what these counts show at once.
        bare = re.sub(rf"(?s){_COMMENT}|{_QUOTED}", "", text)
        check_edge_count(bare.count("->") + bare.count("--") - bare.count("-->"))
    if len(text) > 2 * MAX_GRAPH_NODES:
        _check_names(text)
    # For each open brace: where its body starts, and how many nodes have an edge to all of it.
    braces: list[tuple[int, int]] = []
    edges = tails = end = 0
    body = None  # of the subgraph that the previous token closed

    def count_members(body: slice) -> int:
        return len(set(re.findall(_MEMBER, text[body], re.S)) - {"", "graph", "node", "edge"})

    for token in _tokens(text):
        if token[0] in ("->", "--"):
            adjacent = body and not text[end : token.start()].strip()
            tails = count_members(body) if body and adjacent else 1
            edges += tails
        elif token[0] == "{":
            is_head = tails and re.fullmatch(_SUBGRAPH_HEAD, text[end : token.start()], re.S)
            braces.append((token.end(), tails if is_head else 0))
            if len(braces) > MAX_DEPTH:
                raise _refusal(text, token.start(), TOO_DEEP)
        elif token[0] == "}" and braces:
            start, senders = braces.pop()
            body = slice(start, token.start())
            if senders:
                edges += senders * (count_members(body) - 1)
        check_edge_count(edges)
        end = token.end()
        tails = tails if token[0] in ("->", "--") else 0
        body = body if token[0] == "}" else None


def _check_names(text: str) -> None:
    """Refuse too many nodes. One that is written with and without quotes counts once."""
    names: set[str] = set()
    for found in re.compile(_MEMBER, re.S).finditer(text, text.find("{") + 1):
        if found[1] and found[1] not in ("graph", "node", "edge"):
            names.add(found[1].strip('"'))
            check_node_count(len(names))


def _refusal(text: str, at: int, cause: str) -> LayeredRoutingError:
    line = text.count("\n", 0, at) + 1
    return LayeredRoutingError(f"line {line}: {cause}")


def graphs_in(text: str) -> Iterator[tuple[int, str]]:
    """The text of each graph with the number of its first line, and then whatever is left."""
    depth, start, line = 0, 0, 1
    for token in _tokens(text):
        if token[0] == "{":
            depth += 1
        elif token[0] == "}" and depth > 1:
            depth -= 1
        elif token[0] == "}":
            yield line, text[start : token.end()]
            depth, start, line = 0, token.end(), line + text.count("\n", start, token.end())
    if text[start:].strip():
        yield line, text[start:]


def _tokens(text: str) -> Iterator[re.Match[str]]:
    """Braces, edge operators, strings and comments. HTML strings, which nest, are passed over."""
    at = 0
    while token := _TOKEN.search(text, at):
        yield token
        at = _end_of_html(text, token.end()) if token[0] == "<" else token.end()


def _end_of_html(text: str, at: int) -> int:
    """Where an HTML string ends that is open at this place; if it does not, its last bracket."""
    nesting = 1
    while nesting:
        if tags := _WHOLE_TAGS.match(text, at):
            at = tags.end()
        if not (angle := _ANGLE.search(text, at)):
            break
        at = angle.end()
        nesting += 1 if angle[0] == "<" else -1
    return at


def with_percent_escaped(text: str) -> str:
    """Graphviz replaces a node's name by a number if it begins with %, but not with an entity."""
    if '"%' not in text:
        return text
    pieces: list[str] = []
    end = 0
    for token in _tokens(text):
        before = text[max(token.start() - _LOOK_BACK, 0) : token.start()]
        if token[0].startswith('"%') and not re.search(_NO_NODE_FOLLOWS, before):
            pieces += text[end : token.start() + 1], PERCENT
            end = token.start() + 2
    return "".join([*pieces, text[end:]])


def quoted(text: str) -> str:
    """A DOT string for `text`, whose backslashes are escapes already and stay as they are."""
    unsafe = {'"': '\\"', '\\"': '\\\\\\"', "\\": "\\\\"}
    return '"' + re.sub(r'\\.?|"', lambda found: unsafe.get(found[0], found[0]), text) + '"'
