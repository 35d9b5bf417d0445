"""Where Graphviz's output goes. The files of ``-o`` and ``-O`` are replaced whole or not at all.

Graphviz empties a file before it writes to it, and overlooks some failures to write. So it is given
scratch files, which are copied to their places once it has finished.
"""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from ..errors import LayeredRoutingError
from ..files.output import check_writable, write_output
from ..runtime.cgraph import buffer_stdout


class Outputs:
    def __init__(self, words: Sequence[str]) -> None:
        """`words` is dot's command line, with each flag and its value as one word."""
        self._files: list[tuple[str, int, str]] = []
        # VRML writes images into the folder of its output, so it needs the real path.
        direct = any(word.startswith("-Tvrml") for word in words)
        self.words = list(words) if direct else [self._diverted(word) for word in words]

    def _diverted(self, word: str) -> str:
        if not word.startswith("-o") or word == "-o":
            return word
        path = "./-" if word == "-o-" else word[2:]
        try:
            check_writable(path)
            descriptor, scratch = _scratch_file()
        except (LayeredRoutingError, OSError):
            return word  # Graphviz will write it, or say in its own words why it cannot
        self._files.append((path, descriptor, scratch))
        return f"-o{scratch}"

    @contextmanager
    def diverting_stdout(self) -> Iterator[None]:
        try:
            saved, (descriptor, scratch) = os.dup(1), _scratch_file()
        except OSError:
            yield
            return
        self._files.append(("-", descriptor, scratch))
        os.dup2(descriptor, 1)
        buffer_stdout()
        yield
        os.dup2(saved, 1)

    def finish(self, drawn: bool) -> list[str]:
        """Put the files in place if a graph was `drawn`. Returns a message for each failure."""
        failures = []
        for path, descriptor, scratch in self._files:
            try:
                with open(descriptor, "r+b", buffering=0) as file:
                    # If one more byte does not fit, then Graphviz's last bytes may not have.
                    file.seek(0, os.SEEK_END)
                    file.write(b"\0")
                    file.seek(0)
                    if drawn or path == "-":
                        write_output(path, _completed(file.readall()[:-1]))
            except OSError as error:
                failures.append(f"{path}: cannot be written: {error.strerror}")
            except LayeredRoutingError as error:
                failures.append(str(error))
            if not scratch.startswith("/dev/fd/"):
                os.unlink(scratch)
        return failures


def _completed(output: bytes) -> bytes:
    """The output with the whole routes of the edges put into its SVG, compressed or not."""
    if output.startswith(b"\x1f\x8b"):
        import gzip

        # Standard output may go on in another format.
        with suppress(gzip.BadGzipFile, EOFError):
            return gzip.compress(_completed(gzip.decompress(output)), mtime=0)
    if b'class="edge ' not in output:
        return output
    from ..hosts.graphviz.strokes import with_whole_routes

    return with_whole_routes(output)


def _scratch_file() -> tuple[int, str]:
    """A descriptor and a path. Where the system allows, the file vanishes with the process."""
    if hasattr(os, "memfd_create") and os.path.isdir("/dev/fd"):
        descriptor = os.memfd_create("output")
        return descriptor, f"/dev/fd/{descriptor}"
    from tempfile import mkstemp

    return mkstemp()
