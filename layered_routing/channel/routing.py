"""The result of routing one channel."""

import os
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ..geometry import Point, count_crossings, junctions
from ..support.values import choice, jsonable, with_plain_zeros
from .edges import Channel
from .explain import Explanation, explain

ROUTING_FORMATS = ("json", "svg", "png", "pdf")


class Route(NamedTuple):
    """One edge's way through the channel. `levels` are those of its `Routing`.

    `tracks` holds none or one; or two for a dogleg, which changes over in the column `jog`.
    """

    id: Hashable
    source: float
    target: float
    tracks: tuple[int, ...]
    jog: float | None
    levels: tuple[float, ...]

    @property
    def span(self) -> tuple[float, float]:
        return min(self.source, self.target), max(self.source, self.target)

    @property
    def direction(self) -> Literal["left", "right", "straight"]:
        if self.source == self.target:
            return "straight"
        return "right" if self.source < self.target else "left"

    @property
    def track(self) -> int | None:
        """The first track that the edge uses; None if it is straight."""
        return self.tracks[0] if self.tracks else None

    @property
    def points(self) -> list[Point]:
        """The corners from source to target, y growing downward."""
        columns = [self.source, *([] if self.jog is None else [self.jog]), self.target]
        points: list[Point] = [(self.source, 0)]
        for track, start, end in zip(self.tracks, columns, columns[1:]):
            points += (start, self.levels[track]), (end, self.levels[track])
        return [*points, (self.target, self.levels[-1])]

    def __repr__(self) -> str:
        return f"Route(id={self.id!r}, tracks={self.tracks}, points={self.points})"


@dataclass(frozen=True)
class Routing:
    """The routes of a channel, in the order of its edges.

    No routing with these nets and the fewest doglegs has fewer than `lower_bound` tracks.
    `levels` holds the y of the source layer, of each track, and of the target layer.
    """

    strategy: str
    clearance: float
    lower_bound: int
    levels: tuple[float, ...]
    routes: tuple[Route, ...]

    @property
    def tracks(self) -> int:
        return len(self.levels) - 2

    @property
    def optimal(self) -> bool:
        """Whether the number of tracks is proved to be the least."""
        return self.tracks == self.lower_bound

    @property
    def height(self) -> float:
        return self.levels[-1]

    @property
    def doglegs(self) -> int:
        return sum(len(route.tracks) == 2 for route in self.routes)

    @cached_property
    def crossings(self) -> int:
        """The number of points where edges cross that may not share ink."""
        may_share = self._channel.may_share if self._channel.has_nets else None
        return count_crossings([route.points for route in self.routes], may_share)

    @cached_property
    def junctions(self) -> tuple[Point, ...]:
        """The points where a net branches."""
        if not self._channel.has_nets:
            return ()
        return tuple(junctions([route.points for route in self.routes], self._channel.may_share))

    def explain(self) -> Explanation:
        """The edges that force `lower_bound` tracks, and how."""
        return explain(self._channel, self.lower_bound)

    def to_dict(self) -> dict[str, Any]:
        """The routing as JSON data."""
        document = {
            "format": "layered-routing/routing",
            "version": 1,
            "strategy": self.strategy,
            "clearance": self.clearance,
            "tracks": self.tracks,
            "lower_bound": self.lower_bound,
            "optimal": self.optimal,
            "edges": [
                {
                    "id": jsonable(route.id),
                    "source": route.source,
                    "target": route.target,
                    "direction": route.direction,
                    "tracks": list(route.tracks),
                    "points": [list(point) for point in route.points],
                }
                for route in self.routes
            ],
            "junctions": [list(point) for point in self.junctions],
        }
        return with_plain_zeros(document)

    def to_svg(
        self,
        *,
        guides: bool = False,
        explain: bool = False,
        theme: str | None = None,
        background: str | None = None,
    ) -> str:
        """A picture. `guides` draws the tracks; `explain` highlights the edges that force them.

        `theme` and `background` are as in `Drawing.to_svg`.
        """
        svg = self.export("svg", guides=guides, explain=explain, theme=theme, background=background)
        return svg.decode()

    def export(
        self,
        format: str,
        *,
        guides: bool = False,
        explain: bool = False,
        theme: str | None = None,
        background: str | None = None,
        scale: float | None = None,
    ) -> bytes:
        """The content of a file: "json", "svg", or with the `plot` extra "png" or "pdf".

        The options are those of `to_svg`, and for a PNG its `scale` in pixels to the unit.
        """
        why = self.explain() if explain else None
        if choice(format, "the format of a routing", ROUTING_FORMATS) == "json":
            from ..files.json_syntax import json_text

            explanation = {"explanation": why.to_dict()} if why else {}
            return json_text(self.to_dict() | explanation).encode("utf-8", "backslashreplace")
        from ..render.channel import routing_picture
        from ..render.options import PictureOptions

        options = PictureOptions(theme=theme, background=background, scale=scale)
        return routing_picture(self, format, options, guides, why)

    def save(self, path: str | os.PathLike[str], format: str | None = None, **options: Any) -> None:
        """Write what `export` gives, by default in the format of the file's extension."""
        from ..files.output import format_of, write_output

        write_output(path, self.export(format or format_of(path), **options))

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __repr__(self) -> str:
        return (
            f"<Routing of {len(self.routes)} edges by {self.strategy}: "
            f"tracks={self.tracks}, lower_bound={self.lower_bound}>"
        )

    @cached_property
    def _channel(self) -> Channel:
        ids, sources, targets = (
            [getattr(route, field) for route in self.routes] for field in ("id", "source", "target")
        )
        return Channel(ids, sources, targets, self.clearance)
