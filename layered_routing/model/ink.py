"""Ink as the eye sees it: where the segments of several edges lie on each other, it counts once."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import islice, pairwise
from typing import Generic, NamedTuple, TypeVar

Owner = TypeVar("Owner", bound=Hashable)


class Piece(NamedTuple, Generic[Owner]):
    """A part of a straight line that has the same `owners` all along. At most two are listed."""

    low: float
    high: float
    owners: tuple[Owner, ...]


def pieces(spans: Iterable[tuple[float, float, Owner]]) -> Iterator[Piece[Owner]]:
    """Cut a line wherever one of these spans begins or ends, in O(n log n).

    >>> [tuple(piece) for piece in pieces([(0, 9, "a"), (4, 9, "b"), (12, 15, "b")])]
    [(0, 4, ('a',)), (4, 9, ('a', 'b')), (12, 15, ('b',))]
    """
    changes: dict[float, list[tuple[Owner, int]]] = defaultdict(list)
    for low, high, owner in spans:
        changes[low].append((owner, 1))
        changes[high].append((owner, -1))
    present: dict[Owner, int] = {}
    for low, high in pairwise(sorted(changes)):
        for owner, change in changes[low]:
            present[owner] = present.get(owner, 0) + change
            if not present[owner]:
                del present[owner]
        if present:
            # A dictionary gives its last keys at once, however many have been deleted.
            yield Piece(low, high, tuple(islice(reversed(present), 2))[::-1])
