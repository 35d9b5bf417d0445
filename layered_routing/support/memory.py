"""Spending memory to save time: keeping derived results, and pausing the cycle collector."""

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import TypeVar

Unchanging = TypeVar("Unchanging")
Derived = TypeVar("Derived")


def remembered(derive: Callable[[Unchanging], Derived]) -> Callable[[Unchanging], Derived]:
    """Keep the result with the argument, which never changes. Nobody may change it either."""
    key = f"_{derive.__name__}"

    @wraps(derive)
    def recall(owner: Unchanging) -> Derived:
        known: dict[str, Derived] = vars(owner)
        if key not in known:
            known[key] = derive(owner)
        return known[key]

    return recall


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
