"""The tags of an HTML label, which is XML."""

import re
from collections.abc import Callable, Iterator

from ...formats.dot_text import unescaped

# The first three alternatives pass over text that only looks like a tag.
_TAG = (
    r"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?(?:\?>|\Z)"
    r"""|<(\w++)((?:"[^"]*"|'[^']*'|[^<>"'])*+)>"""
)
_ATTRIBUTE = r"""\s([^\s=]++)\s*+=\s*+("[^"]*"|'[^']*')"""


def tags(markup: str) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Each opening tag with its attributes. Names are in lower case, and entities resolved.

    >>> list(tags('<TD Port="a&amp;b">c</TD>'))
    [('td', [('port', 'a&b')])]
    """
    for tag, attributes in re.findall(_TAG, markup):
        if tag:
            yield tag.lower(), [*map(_attribute, re.finditer(_ATTRIBUTE, attributes))]


def without_attributes(markup: str, unwanted: Callable[[str, str], bool]) -> str:
    """`unwanted` is asked about each attribute's name and value, as `tags` gives them."""

    def kept(attribute: re.Match[str]) -> str:
        return "" if unwanted(*_attribute(attribute)) else attribute[0]

    def edited(tag: re.Match[str]) -> str:
        return f"<{tag[1]}{re.sub(_ATTRIBUTE, kept, tag[2])}>" if tag[1] else tag[0]

    return re.sub(_TAG, edited, markup)


def with_attribute(markup: str, names: tuple[str, ...], attributes: Iterator[str]) -> str:
    """Each tag that has one of the `names` gains the next of the `attributes`."""

    def edited(tag: re.Match[str]) -> str:
        if tag[1] and tag[1].lower() in names:
            return f"<{tag[1]} {next(attributes)}{tag[2]}>"
        return tag[0]

    return re.sub(_TAG, edited, markup)


def _attribute(found: re.Match[str]) -> tuple[str, str]:
    value = found[2][1:-1]
    if not value.isprintable():
        # XML reads a tab or a line break in a value as a space.
        value = re.sub(r"\r\n|[\t\n\r]", " ", value)
    return found[1].lower(), unescaped(value)
