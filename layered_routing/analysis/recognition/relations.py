"""The relation matrix that both phases of recognition work on.

Vertices are numbered from 0, and ``matrix[u][v]`` is one byte that says how `u` relates to `v`.
It is true exactly if the two are adjacent, so the same matrix serves for the underlying graph.
"""

from collections.abc import Sequence
from typing import NamedTuple

Matrix = Sequence[bytes]

NONE = 0
EDGE = 1
OUT = 2  # the arc u → v; in a poset, u < v
IN = 3  # the arc v → u; in a poset, v < u


def related(row: bytes, relation: int) -> list[int]:
    """Where `row` has `relation`, found without a step in Python for the other entries."""
    found = []
    position = -1
    while (position := row.find(relation, position + 1)) >= 0:
        found.append(position)
    return found


class Span(NamedTuple):
    """The leftmost and the rightmost maximal clique of a vertex: the paper's lc and rc."""

    left: int
    right: int

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    def overlaps(self, other: "Span") -> bool:
        """Whether `other` starts inside this span and ends beyond it."""
        return self.left < other.left <= self.right < other.right


class Obstruction(Exception):
    """Why the graph is not directional: a sentence with ``{0}``, ``{1}``, … for its vertices."""

    def __init__(self, sentence: str, *vertices: int) -> None:
        super().__init__(sentence)
        self.sentence = sentence
        self.vertices = vertices
