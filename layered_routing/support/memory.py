"""Keeping Python's cycle collector out of the way of large jobs."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_LARGE = 2000


@contextmanager
def collector_paused(size: int) -> Iterator[None]:
    """For a job of `size` edges. What we build stays alive, so collecting only rescans it."""
    pause = size >= _LARGE and gc.isenabled()
    if pause:
        gc.disable()
    try:
        yield
    finally:
        if pause:
            gc.enable()
