"""Bytes to text: in the encoding that is stated, or else the one that charset-normalizer finds."""

import codecs
import math
import warnings
from collections.abc import Callable

from ..errors import LayeredRoutingError, LayeredRoutingWarning
from ..support.values import shown

# Asks a format's own parser which encoding a file declares.
EncodingDeclaration = Callable[[bytes], str | None]

_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_WIDE_ENCODINGS = ["utf_16", "utf_16_le", "utf_16_be", "utf_32", "utf_32_le", "utf_32_be"]
_BINARY = {
    b"PK\x03\x04": "a workbook or zip archive; save the sheet as CSV, or unpack it",
    b"\xd0\xcf\x11\xe0": "an Office file; save the sheet as CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"\x89PNG": "a picture",
    b"%PDF-": "a PDF document",
}
# Python has these among its encodings, but they are not character sets.
_NOT_CHARSETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}
_REMEDY = "name its encoding, as in --encoding cp1251 (in Python, encoding='cp1251')"


class GuessedEncoding(LayeredRoutingWarning):
    """The likely cause, too, if the file is then refused."""


def decode(
    data: bytes,
    name: str,
    stated: str | None = None,
    declaration: EncodingDeclaration | None = None,
) -> str:
    """The text of the file `name`, with ``\\n`` for every line ending."""
    for signature, kind in _BINARY.items():
        if data.startswith(signature):
            raise LayeredRoutingError(f"not a text file: it is {kind}")
    encoding = None if stated is None else checked_encoding(stated)
    if data.startswith(_MARKS):
        encoding = None
    elif encoding is None:
        encoding = _declared(data, declaration)
    text = _decoded_as(encoding, data) if encoding else _detected(data, name)
    # DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if text.startswith("```"):
        raise LayeredRoutingError("line 1: a Markdown code fence; remove the lines of backticks")
    return _unix_lines(text)


def _detected(data: bytes, name: str) -> str:
    # Imported here, so that a program which reads no file does not load it.
    from charset_normalizer import from_bytes

    # A few short ids are too little to tell code pages apart, so there are few candidates. Every
    # format has some ASCII in it, which UTF-16 and UTF-32 write with zero bytes.
    wide = b"\0" in data
    candidates = ["utf_8", *_WIDE_ENCODINGS] if wide else ["utf_8", "cp1252"]
    # The library expects prose. It would reject ids and punctuation as noise, and obey a label
    # that says "charset=cp1252".
    readings = from_bytes(
        data, cp_isolation=candidates, threshold=math.inf, preemptive_behaviour=False
    )
    reading = readings.best()
    # It may also score "€5" in UTF-8 below the same bytes in Windows-1252.
    if not wide and any(other.encoding == "utf_8" for other in readings):
        reading = readings["utf_8"]
    if reading is None:
        raise LayeredRoutingError(
            f"not text in Unicode or Windows-1252; save the file again as UTF-8, or {_REMEDY}"
        )
    if reading.encoding == "cp1252":
        message = (
            f"{name}: not UTF-8, so the file is read as Windows-1252; "
            f"if its letters come out wrong, {_REMEDY}"
        )
        warnings.warn(message, GuessedEncoding, stacklevel=3)
    return str(reading)


def _decoded_as(encoding: str, data: bytes) -> str:
    # As in browsers, Latin-1 means its superset.
    codec = "cp1252" if encoding == "iso8859-1" else encoding
    try:
        return data.decode(codec)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(codec, "replace")
        line = _unix_lines(before).count("\n") + 1
        raise LayeredRoutingError(
            f"line {line}: not valid {encoding}; save the file again as UTF-8, or {_REMEDY}"
        ) from None


def _declared(data: bytes, declaration: EncodingDeclaration | None) -> str | None:
    """The encoding that the file names, unless it is a form of Unicode."""
    from .xml_syntax import declared_encoding

    name = declared_encoding(data)
    if not name and declaration:
        name = declaration(data)
    if not name:
        return None
    encoding = _charset(name)
    if encoding is None and not data.isascii():
        raise LayeredRoutingError(f"declares the unknown encoding {shown(name)}; {_REMEDY}")
    # Editors save a file in another encoding and leave these declarations as they were.
    if encoding is None or encoding.startswith(("utf", "ascii")):
        return None
    return encoding


def checked_encoding(name: object) -> str:
    """Python's name for a character set."""
    encoding = _charset(name) if isinstance(name, str) else None
    if encoding is None:
        raise LayeredRoutingError(
            f"unknown encoding {shown(name)}; expected a name such as utf-8, cp1251 or shift_jis"
        )
    return encoding


def _charset(name: str) -> str | None:
    try:
        encoding = codecs.lookup(name.lower().replace("big-5", "big5")).name
        if encoding in _NOT_CHARSETS:
            return None
        # This fails for the codecs that give no text, such as zlib.
        b"a".decode(encoding, "ignore")
    except (LookupError, ValueError):
        return None
    return encoding


def _unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
