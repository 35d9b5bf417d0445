"""What the steps of recognition have in common."""

from typing import NamedTuple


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
