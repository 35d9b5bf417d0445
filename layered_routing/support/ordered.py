"""A list that stays sorted."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterator
from typing import Any

LONG_LIST = 20_000
"""From this length on, inserting into a plain list costs more than `SortedList`'s overhead."""


def sorted_list(most: int) -> Any:
    """An empty `SortedList`, or its like, for at `most` so many values.

    That package takes as long to load as a small graph takes to draw.
    """
    if most < LONG_LIST:
        return _ShortList()
    from sortedcontainers import SortedList

    return SortedList()


class _ShortList(list[Any]):
    """The methods of `SortedList` that we use."""

    def add(self, value: Any) -> None:
        insort(self, value)

    def remove(self, value: Any) -> None:
        del self[bisect_left(self, value)]

    def bisect_left(self, value: Any) -> int:
        return bisect_left(self, value)

    def bisect(self, value: Any) -> int:
        return bisect_right(self, value)

    def irange(self, least: Any, greatest: Any) -> Iterator[Any]:
        return map(self.__getitem__, range(self.bisect_left(least), self.bisect(greatest)))
