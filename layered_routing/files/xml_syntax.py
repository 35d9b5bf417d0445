"""XML as a tree with line numbers. Nothing is fetched, and no entity can grow."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from ..errors import LayeredRoutingError
from ..support.limits import MAX_NESTING, TOO_NESTED
from ..support.values import shown

# Comments and CDATA are matched too, so that an ampersand inside them is passed over.
_ENTITY = re.compile(
    r"&(?!(?:amp|lt|gt|quot|apos);)([\w.:-]++);|<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)", re.S
)


@dataclass(slots=True)
class Element:
    tag: str
    """The name with no namespace prefix."""
    attributes: dict[str, str]
    line: int
    text: str = ""
    """The text directly inside, without that of the children."""
    children: list["Element"] = field(default_factory=list)

    def find_all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            yield child
            yield from child.descendants()


def declared_encoding(data: bytes) -> str | None:
    """The encoding that an XML declaration names.

    expat cannot decode the rest for us: it knows no multibyte encoding such as Shift JIS, and it
    refuses a file that an editor saved as UTF-16 under its old declaration.
    """
    names: list[str | None] = []
    parser = expat.ParserCreate("ISO-8859-1")
    parser.XmlDeclHandler = lambda version, encoding, standalone: names.append(encoding)
    first_tag, bracket, _ = data[:4096].lstrip().partition(b">")
    with suppress(expat.ExpatError):
        parser.Parse(first_tag + bracket)
    return names[0] if names else None


def parse_xml(text: str) -> Element:
    """The root element of `text`."""
    # The text is decoded already, so the encoding that it declares no longer applies.
    parser = expat.ParserCreate("UTF-8")
    parser.buffer_text = True
    # A default from the DOCTYPE would be copied into every element.
    parser.specified_attributes = True
    # XML allows nothing before its declaration, but pasting leaves blank lines there.
    body = text.lstrip()
    if not body:
        raise LayeredRoutingError("the file is empty")
    skipped = text.count("\n", 0, len(text) - len(body))
    document = Element("", {}, 0)
    stack: list[tuple[Element, list[str]]] = [(document, [])]

    def refuse(cause: str) -> NoReturn:
        raise LayeredRoutingError(f"line {parser.CurrentLineNumber + skipped}: {cause}")

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_NESTING:
            refuse(TOO_NESTED)
        element = Element(name.rpartition(":")[2], attributes, parser.CurrentLineNumber + skipped)
        stack[-1][0].children.append(element)
        stack.append((element, []))

    def end(name: str) -> None:
        element, pieces = stack.pop()
        element.text = "".join(pieces)

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda piece: stack[-1][1].append(piece)
    parser.EntityDeclHandler = lambda name, *_: refuse(_not_expanded(name))
    try:
        parser.Parse(body.encode("utf-8", "surrogatepass"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code).replace("no element found", "the file ends too early")
        raise LayeredRoutingError(
            f"line {error.lineno + skipped}, column {error.offset + 1}: not valid XML: {cause}"
        ) from None
    # expat silently drops an entity that an external DTD might have defined.
    if "&" in text:
        for match in _ENTITY.finditer(text):
            if match[1]:
                line = text.count("\n", 0, match.start()) + 1
                raise LayeredRoutingError(f"line {line}: {_not_expanded(match[1])}")
    return document.children[0]


def _not_expanded(entity: str) -> str:
    return f"the entity {shown(entity)} is not expanded; write its text in its place"
