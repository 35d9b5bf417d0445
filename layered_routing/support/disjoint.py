"""Union-find."""

from collections.abc import Hashable
from typing import Generic, TypeVar

Member = TypeVar("Member", bound=Hashable)


class DisjointSets(Generic[Member]):
    """Each item is alone in its set until it is joined to another."""

    def __init__(self) -> None:
        self._parent: dict[Member, Member] = {}

    def find(self, item: Member) -> Member:
        """The item that stands for the set. Halving the paths makes this O(log n), amortised."""
        parent = self._parent
        while item in parent:
            parent[item] = above = parent.get(parent[item], parent[item])
            item = above
        return item

    def join(self, a: Member, b: Member) -> bool:
        """Unite the sets of two items, and say whether they were apart."""
        a, b = self.find(a), self.find(b)
        if a != b:
            self._parent[a] = b
        return a != b
