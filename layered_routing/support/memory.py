"""Keeping Python's cycle collector out of the way of routing."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """What we build stays alive, so collecting only rescans it.

    The collector is the whole process's, so it is left alone if any other thread is running.
    """
    pause = gc.isenabled() and threading.active_count() == 1
    if pause:
        gc.disable()
    try:
        yield
    finally:
        if pause:
            gc.enable()
