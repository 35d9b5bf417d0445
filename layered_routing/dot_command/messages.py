"""Standard error, where Graphviz's remarks and ours have one form."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..runtime.cgraph import LISTENER, library, listen
from ..support.progress import hidden


class Messages:
    """A graph is read and drawn twice, so most remarks come twice. Each is printed once."""

    def __init__(self, *, quiet: bool) -> None:
        self._quiet = quiet
        self._said: set[str] = set()
        self._begun = b""
        self._listener = LISTENER(self._hear)
        library().agseterrf(self._listener)

    def say(self, remark: str) -> None:
        for line in remark.splitlines():
            if line not in self._said:
                self._said.add(line)
                with suppress(OSError), hidden():
                    os.write(2, f"{line}\n".encode("utf-8", "replace"))

    def warn(self, message: str) -> None:
        if not self._quiet:
            self.say(f"Warning: layered-dot: {message}")

    def flush(self) -> None:
        self.say(self._begun.decode("utf-8", "replace"))
        self._begun = b""

    @contextmanager
    def held_back(self) -> Iterator[None]:
        """Leave Graphviz's remarks to `take_remarks`, and its errors out of the exit status."""
        library().agseterrf(listen)
        try:
            yield
        finally:
            library().agreseterrors()
            library().agseterrf(self._listener)

    def _hear(self, piece: bytes) -> int:
        # At once, since Graphviz may end the process next.
        self._begun += piece
        if piece.endswith(b"\n"):
            self.flush()
        return 0


@contextmanager
def silence() -> Iterator[None]:
    """Discard all that is written to standard error."""
    with open(os.devnull, "wb") as nowhere:
        saved = os.dup(2)
        os.dup2(nowhere.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(saved, 2)
            os.close(saved)
