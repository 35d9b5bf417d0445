"""An input file, read whole."""

import os
import sys
from dataclasses import dataclass, field
from typing import Self

from ..errors import LayeredRoutingError, located
from ..support.limits import check_file_size, read_within_limit
from .decoding import EncodingDeclaration, decode


@dataclass(frozen=True)
class Source:
    name: str
    """What messages call the file."""
    suffix: str
    """The extension in lower case, with its dot; empty if there is none."""
    data: bytes = field(repr=False)
    text: str = field(repr=False)
    """`data` decoded, with no byte-order mark and with ``\\n`` for every line ending."""
    is_file: bool = True
    """False for text that a program handed over, whose ids are its own."""
    folders: tuple[str, ...] = ()
    """Where that program looks for the images that the text names."""
    is_trusted: bool = False
    """Whether the program built the graph itself, so that it may name any image."""

    @classmethod
    def from_bytes(
        cls,
        data: bytes,
        name: str,
        encoding: str | None = None,
        declaration: EncodingDeclaration | None = None,
    ) -> Self:
        with located(name):
            text = decode(data, name, encoding, declaration)
        return cls(name, os.path.splitext(name)[1].lower(), data, text)


def read_source(
    path: str | os.PathLike[str],
    encoding: str | None = None,
    declaration: EncodingDeclaration | None = None,
) -> Source:
    """Read the file at `path`, or standard input for ``"-"``."""
    name = "standard input" if path == "-" else os.fspath(path)
    with located(name):
        try:
            data = _read(path)
        except OSError as error:
            raise LayeredRoutingError(f"cannot be read: {error.strerror or error}") from None
    return Source.from_bytes(data, name, encoding, declaration)


def _read(path: str | os.PathLike[str]) -> bytes:
    if path == "-":
        if sys.stdin is None:
            raise LayeredRoutingError("is closed")
        return read_within_limit(sys.stdin.buffer)
    if "\0" in os.fspath(path):
        raise LayeredRoutingError("is not a file name")
    with open(path, "rb") as file:
        check_file_size(os.fstat(file.fileno()).st_size)
        return read_within_limit(file)
