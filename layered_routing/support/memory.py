"""Keeping Python's cycle collector out of the way of large jobs."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LARGE = 100


@contextmanager
def collector_paused(size: int) -> Iterator[None]:
    """For a job of `size` edges. What we build stays alive, so collecting only rescans it.

    The collector is the whole process's, so it is left alone if any other thread is running.
    """
    pause = size >= _LARGE and gc.isenabled() and threading.active_count() == 1
    if pause:
        gc.disable()
    try:
        yield
    finally:
        if pause:
            gc.enable()
