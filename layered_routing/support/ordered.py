"""A list that stays sorted."""

from collections.abc import Iterable
from typing import Any


def sorted_list(values: Iterable[Any] = ()) -> Any:
    """A `SortedList`. Its package loads slowly, and a small drawing seldom needs it."""
    from sortedcontainers import SortedList

    return SortedList(values)
