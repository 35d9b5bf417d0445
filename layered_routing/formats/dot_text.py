"""What DOT's labels and styles say."""

import re
from collections.abc import Mapping

from ..model.graph import LINE_STYLES

# Tags that give markup away, where its brackets were lost.
MARKUP = re.compile(r"</(?:table|font|[biuos]|su[bp])\s*>|<br\b[^<>]*/>", re.I)

_RECORD_TOKEN = re.compile(r"\\.|<(?:\\.|[^>])*+>?|.", re.S)
_UNSEEN = r"(?is)<!--.*?(?:-->|\Z)|<(head|style)\b.*?(?:</\1\s*>|\Z)"
_BREAK = r"(?i)</?(?:br|tr|hr|p|div|li|h\d)\b[^<>]*>"


def line_style(style: str) -> str | None:
    """Of the styles that DOT lists, the one that we draw."""
    return next((name for name in LINE_STYLES if name in style), None)


def plain_text(text: str, names: Mapping[str, str], *, markup: bool = False) -> str:
    r"""`names` are what escapes such as ``\N`` stand for.

    >>> plain_text(r"\N &amp; co\l", {"N": "a"}), plain_text("<b>1</b><br/>&lt;2", {}, markup=True)
    ('a & co', '1\n<2')
    """
    escapes = {"n": "\n", "l": "\n", "r": "\n", **names}
    text = without_tags(text) if markup else text
    text = re.sub(r"\\(.)", lambda found: escapes.get(found[1], found[1]), text)
    return unescaped(text).removesuffix("\n")


def without_tags(markup: str) -> str:
    """HTML as a line for each of its lines, paragraphs and rows."""
    rows = re.split(_BREAK, re.sub(r"(?i)</t[dh]\s*>", " ", re.sub(_UNSEEN, "", markup)))
    return "\n".join(filter(None, (" ".join(re.sub(r"<[^<>]*>", "", row).split()) for row in rows)))


def unescaped(text: str) -> str:
    """With its entities resolved. As in Graphviz, only a semicolon makes one."""
    if "&" not in text:
        return text
    # Its table of entities is slow to load, and few graphs need it.
    from html import unescape

    return re.sub(r"&#?\w+;", lambda entity: unescape(entity[0]), text)


def record_fields(label: str) -> list[tuple[str | None, str]]:
    """The port and the text of each field, in the order of the label."""
    found: list[tuple[str | None, str]] = []
    text: list[str] = []
    port, grouped = None, False
    for token in [*_RECORD_TOKEN.findall(label), "|"]:
        if token in ("|", "}"):
            if not grouped:
                found.append((port, "".join(text).strip()))
            port, text, grouped = None, [], token == "}"
        elif token[0] == "<":
            port = " ".join(re.sub(r"\\([{}|<> ])", r"\1", token[1:-1]).split())
        elif token != "{":
            text.append(token)
    return found
