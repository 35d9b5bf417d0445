"""Results on their way out: files written whole or not at all, always in UTF-8."""

import io
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from ..errors import LayeredRoutingError

# These may lead to a regular file, but one that the shell has opened and is still writing to.
_DESCRIPTOR = re.compile(r"/dev/std(out|err)|/dev/fd/\d+|/proc/\w+/fd/\d+")
_FORMULA = r"[\t\r\n]|\s*+[-=+@＝＋－＠]"


def write_output(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write `content` to `path`, or to standard output for ``"-"``."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    check_writable(path)
    with _writing(path):
        if path == "-":
            _write_standard_output(data)
        elif _is_stream(path):
            with open(path, "ab") as stream:
                stream.write(data)
        else:
            _replace(os.path.realpath(path), data)


def format_of(path: str | os.PathLike[str]) -> str:
    """The format that the extension of `path` names; empty if it has none."""
    extension = os.path.splitext(path)[1][1:].lower()
    return "dot" if extension == "gv" else extension


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a path that `write_output` would fail on, before the work rather than after it."""
    if path == "-":
        return
    with _writing(path):
        target = os.path.realpath(path)
        folder = os.path.dirname(target)
        if os.path.isdir(target) or os.fspath(path).endswith(("/", os.sep)):
            raise OSError("it names a folder")
        if _is_stream(path):
            return
        if not os.path.isdir(folder):
            raise OSError("its folder does not exist")
        if not os.access(folder, os.W_OK):
            raise OSError("its folder is read-only")
        if os.path.exists(target) and not os.access(target, os.W_OK):
            raise OSError("it is read-only")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """`rows` as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    import csv  # not at the top, since layered-dot loads this module and never needs it

    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{cell}" if isinstance(cell, str) and re.match(_FORMULA, cell) else cell for cell in row]
        for row in rows
    )
    return text.getvalue()


@contextmanager
def _writing(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        name = "standard output" if path == "-" else os.fspath(path)
        raise LayeredRoutingError(f"{name}: cannot be written: {error.strerror or error}") from None


def _is_stream(path: str | os.PathLike[str]) -> bool:
    if _DESCRIPTOR.fullmatch(os.path.abspath(path)):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


def _write_standard_output(data: bytes) -> None:
    if sys.stdout is None:
        raise OSError("it is closed")
    if not hasattr(sys.stdout, "buffer"):  # a notebook, or redirected within Python
        sys.stdout.write(data.decode("utf-8", "replace"))
        return
    sys.stdout.flush()
    # Past the buffer, where bytes that could not be written would fail again as Python exits.
    stream = getattr(sys.stdout.buffer, "raw", sys.stdout.buffer)
    rest = memoryview(data)
    while rest:
        rest = rest[stream.write(rest) or 0 :]


def _replace(path: str, data: bytes) -> None:
    """Write beside `path`, then rename, so that a reader sees the old file or the new one."""
    temporary = os.path.join(os.path.dirname(path), f".layered-routing-{os.urandom(6).hex()}")
    try:
        with open(temporary, "xb") as file:
            with suppress(FileNotFoundError):
                os.chmod(temporary, stat.S_IMODE(os.stat(path).st_mode))
            file.write(data)
            file.flush()
            if os.path.exists(path):  # only then is there anything to lose in a power cut
                os.fsync(file.fileno())
        os.replace(temporary, path)
    finally:
        with suppress(OSError):
            os.unlink(temporary)
