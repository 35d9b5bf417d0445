"""Formats that we do not read, but can name. The lines of most would pass for edges."""

import re

from ..errors import LayeredRoutingError
from ..files.source import Source

_ADVICE = "which is not read; use GraphML, DOT, node-link JSON or an edge list"
_MERMAID = f"a Mermaid diagram, {_ADVICE}"
_D2 = (
    "a D2 diagram, which d2 draws with our plugin d2plugin-layered: "
    "run d2 --layout layered on this file"
)
_DRAWIO = (
    "a draw.io file, and we only write those; draw the graph that it was made from, "
    "as GraphML, DOT, node-link JSON or an edge list"
)
_BY_SUFFIX = {".d2": _D2, ".drawio": _DRAWIO, ".dio": _DRAWIO}
_BY_SUFFIX |= {".mmd": _MERMAID, ".mermaid": _MERMAID}
# Enough for a header behind front matter and comments.
_HEAD = 16_384

# The root element, or an SVG that draw.io has exported with the diagram in it.
_DRAWIO_ROOT = (
    r"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)*+"
    r'<(?:mxfile|mxGraphModel|svg\b[^>]*content="&lt;mxfile)\b'
)
# A fence of Markdown, front matter, directives and comments.
_BEFORE_MERMAID = r"(?:\s|(?:```|~~~)\w*|(?s:---[ \t]*\n.*?\n---|%%\{.*?\}%%)|(?:%%|#).*)*+"
_MERMAID_HEADER = (
    r"(?:graph|flowchart(?:-elk)?) +(?:T[BD]|BT|LR|RL) *(?:[;\n]|%%|$|\w+ *--)"
    r"|(?:graph|flowchart|\w+Diagram(?:-v2)?|gantt|gitGraph|mindmap|\w+-beta) *(?:[;\n]|%%)"
)
_BY_START = {
    f"GML, {_ADVICE}": r"(?:(?:Creator|Version)\b.*\n\s*)*graph\s*\[",
    f"a Pajek network, {_ADVICE}": r"(?i:\*(?:vertices|network)\s)",
    _MERMAID: rf"(?:```|~~~)mermaid|{_BEFORE_MERMAID}(?:{_MERMAID_HEADER})",
    f"a PlantUML diagram, {_ADVICE}": r"@start\w+",
    f"a Matrix Market file, {_ADVICE}": r"%%MatrixMarket",
    f"a formula in DIMACS, {_ADVICE}": r"(?:c\b.*\n\s*)*p cnf\s",
    f"YAML, {_ADVICE}": r"---\n|%YAML|\w+: *\n *(?:- |\w+:\s)",
}
# A keyword of D2 with its value, or a key that opens a block.
_D2_LINE = (
    r"(?m)^[ \t]*+(?:direction: *(?:up|down|left|right) *$"
    r"|(?:[\w-]++\.)*(?:shape|style\.[\w-]++): \S"
    r"|[\w.<> -]++:[^{\n]*+\{ *(?:$|shape:|style\b))"
)

# An edge list may have the arrow -->, but none of what Mermaid puts around it.
_ID = r"\w++(?:[.-]\w++)*+"
_LINK = r" *+<?(?:-{2,}+>|-{3,}+|={2,}+>|-\.++->?) *+"
# Brackets that are empty or hold an index are part of a name, as in main() and a[0].
_SHAPE = r"(?:\[(?!\d*\])[^\n]{1,300}?\]|\((?!\d*\))[^\n]{1,300}?\)|\{[^\n]{1,300}?\})"
_MERMAID_LINK = re.compile(rf"(?m)^[ \t]*+{_ID}{_SHAPE}?(?: & {_ID})*+(?: --[^-\n]++)?{_LINK}")
_MERMAID_MARK = re.compile(
    rf"(?m)^[ \t]*+(?:%%|subgraph \w|classDef \w|(?:{_ID}{_LINK})*"
    rf"(?:\|[^|\n]*+\||{_ID}(?:{_SHAPE}(?:{_LINK}|:::|[ ;]*$)| -- [^-\n]++-->| *+(?:-\.+-|==+>))))"
)


def refuse_foreign_file(source: Source) -> None:
    """Refuse what its extension or its root element gives away."""
    if source.suffix in _BY_SUFFIX:
        raise _refusal(source, _BY_SUFFIX[source.suffix])
    if re.match(_DRAWIO_ROOT, source.text[:_HEAD], re.S):
        raise _refusal(source, _DRAWIO)


def refuse_foreign_lines(source: Source) -> None:
    """Refuse text that would otherwise be read as an edge list."""
    if source.suffix in (".csv", ".tsv"):
        return
    text = source.text
    head = text[:_HEAD].lstrip()
    for what, start in _BY_START.items():
        if re.match(start, head):
            raise _refusal(source, what)
    if re.search(_D2_LINE, head):
        raise _refusal(source, _D2)
    if _MERMAID_LINK.search(text) and (mark := _MERMAID_MARK.search(text)):
        line = text.count("\n", 0, mark.start()) + 1
        raise LayeredRoutingError(
            f"{source.name}: line {line}: this looks like the body of {_MERMAID}; "
            "if it is an edge list, write its arrows as ->"
        )


def _refusal(source: Source, what: str) -> LayeredRoutingError:
    return LayeredRoutingError(f"{source.name}: this is {what}")
