"""Keeping Python's cycle collector out of the way of routing."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """What we build stays alive, so collecting only rescans it.

    The collector is the whole process's, so it is left alone if any other thread is running.
    """
    threading = sys.modules.get("threading")  # slow to import, and loaded if there are threads
    pause = gc.isenabled() and (threading is None or threading.active_count() == 1)
    if pause:
        gc.disable()
    try:
        yield
    finally:
        if pause:
            gc.enable()
