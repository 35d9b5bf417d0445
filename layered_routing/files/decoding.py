"""Bytes to text: by byte-order mark, as stated or declared, as UTF-8, or else as Windows-1252."""

import codecs
import re
import warnings

from ..errors import LayeredRoutingError, LayeredRoutingWarning
from ..support.values import shown

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKED = ("UTF-32-LE", "UTF-32-BE", "UTF-16-LE", "UTF-16-BE", "UTF-8")
_BINARY = {
    b"PK\x03\x04": "a workbook or zip archive; save the sheet as CSV, or unpack it",
    b"\xd0\xcf\x11\xe0": "an Office file; save the sheet as CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"\x89PNG": "a picture",
    b"%PDF-": "a PDF document",
}
# Windows itself reads the five bytes that its code page leaves out as control characters.
_WINDOWS_1252 = {
    byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)
}
# Python has these among its encodings, but they are not character sets.
_NOT_CHARSETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}
_REMEDY = "name its encoding, as in --encoding cp1251 (in Python, encoding='cp1251')"

_XML_DECLARATION = re.compile(rb"""\s*+<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.:-]{1,40})""")
_DOT_START = re.compile(
    rb"(?:\s|/\*.*?\*/|(?://|#)[^\r\n]*)*+(?:strict\s+)?(?:di)?graph\b", re.I | re.S
)
# Strings and comments are matched too, so that "charset" inside them is passed over.
_DOT_CHARSET = re.compile(
    rb'"?\bcharset"?\s*+=\s*+"?([\w-]{1,40})'
    rb'|"(?:[^"\\]|\\.)*+"?|/\*.*?(?:\*/|\Z)|(?://|#)[^\r\n]*',
    re.S,
)


class GuessedEncoding(LayeredRoutingWarning):
    """The likely cause, too, if the file is then refused."""


def decode(data: bytes, name: str, stated: str | None = None) -> str:
    """The text of the file `name`, with ``\\n`` for every line ending."""
    for signature, kind in _BINARY.items():
        if data.startswith(signature):
            raise LayeredRoutingError(f"not a text file: it is {kind}")
    stated = None if stated is None else checked_encoding(stated)
    encoding = _marked_encoding(data) or stated or _wide_encoding(data) or _declared_encoding(data)
    try:
        # As in browsers, Latin-1 means its superset.
        text = _windows_1252(data) if encoding == "iso8859-1" else data.decode(encoding or "UTF-8")
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding or "UTF-8", "replace")
        line = _unix_lines(before).count("\n") + 1
        if encoding or _mostly_utf8(data):
            raise LayeredRoutingError(
                f"line {line}: not valid {encoding or 'UTF-8'}; "
                f"save the file again as UTF-8, or {_REMEDY}"
            ) from None
        if b"\0" in data:
            raise LayeredRoutingError("not a text file") from None
        message = (
            f"{name}: line {line} is not UTF-8, so the file is read as Windows-1252; "
            f"if its letters come out wrong, {_REMEDY}"
        )
        warnings.warn(message, GuessedEncoding, stacklevel=2)
        text = _windows_1252(data)
    # DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if text.startswith("```"):
        raise LayeredRoutingError("line 1: a Markdown code fence; remove the lines of backticks")
    return _unix_lines(text)


def checked_encoding(name: object) -> str:
    """Python's name for a character set."""
    if encoding := _charset(name) if isinstance(name, str) else None:
        return encoding
    raise LayeredRoutingError(
        f"unknown encoding {shown(name)}; expected a name such as utf-8, cp1251 or shift_jis"
    )


def _charset(name: str) -> str | None:
    try:
        encoding = codecs.lookup(name.lower().replace("big-5", "big5")).name
        if encoding in _NOT_CHARSETS:
            return None
        b"a".decode(encoding, "ignore")
    except (LookupError, ValueError):
        return None
    return encoding


def _unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _windows_1252(data: bytes) -> str:
    return data.decode("latin-1").translate(_WINDOWS_1252)


def _marked_encoding(data: bytes) -> str | None:
    return next((name for name in _MARKED if data.startswith("\ufeff".encode(name))), None)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, told by where the zero bytes of ASCII characters fall."""
    head = data[:4096]
    if head.count(0) <= len(head) / 16:
        return None
    if not any(head[3::4]) and head[2::4].count(0) > len(head) / 8:
        return "UTF-32-LE"
    if not any(head[::4]) and head[1::4].count(0) > len(head) / 8:
        return "UTF-32-BE"
    encoding = "UTF-16-LE" if head[1::2].count(0) > head[::2].count(0) else "UTF-16-BE"
    # A short UTF-8 file with a stray zero byte has no whole line break or separator in UTF-16.
    return encoding if re.search(r"[\s,;<\[{]", head.decode(encoding, "ignore")) else None


def _declared_encoding(data: bytes) -> str | None:
    """The encoding that an XML or DOT file names, unless it is a form of Unicode."""
    declared = None
    if declaration := _XML_DECLARATION.match(data):
        declared = declaration[1]
    elif b"charset" in data and _DOT_START.match(data):
        declared = next((match[1] for match in _DOT_CHARSET.finditer(data) if match[1]), None)
    if declared is None:
        return None
    encoding = _charset(declared.decode())
    if encoding is None:
        if data.isascii():
            return None
        raise LayeredRoutingError(
            f"declares the unknown encoding {shown(declared.decode())}; {_REMEDY}"
        )
    # Editors save a file in another encoding and leave these declarations as they were.
    return None if encoding.startswith(("utf", "ascii")) else encoding


def _mostly_utf8(data: bytes) -> bool:
    """Whether this is damaged UTF-8, which Windows-1252 would turn into other letters."""
    text = data.decode("UTF-8", "replace")
    damaged = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - damaged >= damaged
