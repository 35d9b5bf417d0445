"""Telling someone at a terminal which step a long run has reached.

Any part of the package calls `step` as it begins something slow. That only notes the name, and
nothing is shown unless a command has entered `on_terminal`.
"""

import os
import sys
import time
from _thread import allocate_lock, start_new_thread
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import SimpleNamespace

from .values import printable

# Most runs end within this many seconds, and a line that flashes by only distracts.
_DELAY = 2.0
_INTERVAL = 0.1

_now = SimpleNamespace(subject="", step="", shown="")
_watching, _writing = allocate_lock(), allocate_lock()


def step(name: str) -> None:
    """Note what runs from now on, such as "ordering the layers"."""
    _now.step = name


def subject(name: str) -> None:
    """Show at once which of several inputs the next steps work on. Only for commands."""
    _now.subject, _now.step = name, "reading"
    with _writing:
        _show(name if _watching.locked() else "")


@contextmanager
def hidden() -> Iterator[None]:
    """Keep the line off the terminal while something else is written there."""
    with _writing:
        _show("")
        yield


@contextmanager
def on_terminal() -> Iterator[None]:
    """Show the step on one line of standard error, which is erased however the block ends."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    _now.subject, _now.step = "", "reading"
    try:
        with _watching:
            # A thread of `threading` would stop `collector_paused` from pausing the collector.
            start_new_thread(_watch, (time.monotonic(),))
            yield
    finally:
        with _writing:
            _show("")


def _watch(start: float) -> None:
    while _watching.locked():
        with _writing:
            seconds = time.monotonic() - start
            if seconds >= _DELAY and _watching.locked():
                doing = ": ".join(filter(None, (_now.subject, _now.step)))
                _show(f"[{seconds:.0f} s] {doing}")
        time.sleep(_INTERVAL)


def _show(text: str) -> None:
    if text != _now.shown:
        _now.shown, columns = text, 80
        with suppress(OSError):
            columns = os.get_terminal_size(2).columns or columns
        with suppress(OSError):
            print(f"\r\x1b[K{printable(text)[: columns - 1]}", end="", file=sys.stderr, flush=True)
