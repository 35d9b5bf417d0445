"""What the exhaustive searches share: sets as the bits of an integer, and a budget of steps.

``1 << v`` is the set of v alone, ``a | b`` a union, ``a & b`` an intersection, and ``a & ~b`` is
the members of a that are not in b.
"""

from collections.abc import Iterable, Iterator


def bits(mask: int) -> Iterator[int]:
    """The members of a set, in increasing order."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def mask_of(members: Iterable[int]) -> int:
    mask = 0
    for member in members:
        mask |= 1 << member
    return mask


class OutOfSteps(Exception):
    """A search has spent its budget."""


class Budget:
    """Counts steps and not seconds, so that a search ends the same way on every machine."""

    def __init__(self, steps: int) -> None:
        self.steps = steps

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise OutOfSteps
