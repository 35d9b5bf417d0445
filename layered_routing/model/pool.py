"""The lanes and stages that a graph is to be drawn in, before they have boxes."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from .graph import Label


class Group(NamedTuple):
    """What one band holds. A `title` that is a `Label` has been measured, and keeps its size."""

    id: Hashable
    members: Sequence[Hashable]
    title: str | Label | None = None


class Pool(NamedTuple):
    """Each node is in one of the lanes, if there are any, and in one of the stages."""

    lanes: Sequence[Group] = ()
    stages: Sequence[Group] = ()
    turns_titles: bool = True
    """Whether the picture can show text that reads upward."""
