"""What the steps of the stage hand on to each other."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ..geometry import Box, Frame, Point
from ..labels import LabelPlacer, missing_labels
from ..layered import Routed
from ..model.drawing import Drawing
from ..model.obstacles import Obstacles, Track, inner_lines
from ..model.settings import Settings

if TYPE_CHECKING:
    from ..free import Router

# How far around itself a node or an edge may have caused flaws and detours.
WAKE = 30


class Draft:
    """A drawing in the making. The nodes have their final places."""

    def __init__(self, routed: Routed, settings: Settings) -> None:
        self.routed, self.graph, self.settings = routed, routed.graph, settings
        self.obstacles = Obstacles(routed.graph, routed.routes)
        self.loose = [e for e in range(len(self.graph.edges)) if e not in routed.routes]
        """The edges that are left to the free router."""
        self.labelled: list[int] = []
        """The edges that got a label in `place_labels`."""
        self.former: Mapping[int, Sequence[Point]] = {}
        """The paths that they had before a drag."""
        self.vacated: list[Box] = []
        """Where the nodes and the segments lay that an edit has moved or removed."""
        self.opened = 0
        """The tracks that were opened beyond those of the channels."""
        self.drawing: Drawing | None = None
        """The result, if it has been made and nothing has changed since."""

    @cached_property
    def router(self) -> "Router":
        from ..free import Router  # most drawings in layers never need it

        tracks = self.tracks if self.routed.layers else None
        return Router(self.obstacles, self.settings, set(self.loose), tracks)

    @cached_property
    def tracks(self) -> Counter[Track]:
        """How many segments lie on each track. With no layers there are none."""
        if not self.routed.layers:
            return Counter()
        routes = self.routed.routes.items()
        return Counter(track for e, route in routes for track in self.tracks_of(e, route.points))

    def route_the_rest(self) -> None:
        """Route around obstacles whatever has no route yet."""
        if self.loose:
            self.loose = self.router.route()
            self.commit()

    def place_labels(self) -> None:
        """Give a place to each label that has none yet."""
        wanted = missing_labels(self.obstacles, range(len(self.graph.edges)))
        self.labelled = sorted({e for e, _ in wanted})
        LabelPlacer(self.obstacles, self.settings).place_all(wanted)
        self.commit()

    def tracks_to_open(self) -> int:
        """How many more tracks are in use than at the last `commit`."""
        gained = self._gained()
        before = [track for track in gained if self.tracks[track]]
        after = [track for track, more in gained.items() if self.tracks[track] + more]
        return len(after) - len(before)

    def commit(self) -> None:
        if self.obstacles.changed:
            self.drawing = None
        self.opened += self.tracks_to_open()
        for track, count in self._gained().items():
            self.tracks[track] += count
            if not self.tracks[track]:
                del self.tracks[track]
        self.obstacles.commit()

    def _gained(self) -> Counter[Track]:
        gained: Counter[Track] = Counter()
        for e, (old, _, _) in self.obstacles.changed.items():
            if self.routed.layers and old is not self.obstacles.paths[e]:
                gained.update(self.tracks_of(e, self.obstacles.paths[e]))
                gained.subtract(self.tracks_of(e, old))
        return gained

    def tracks_of(self, e: int, path: Sequence[Point]) -> Iterator[Track]:
        """The inner lines of a path that run across the flow of the cluster where it starts."""
        graph, edge = self.graph, self.graph.edges[e]
        if len(path) < 4 or edge.style == "invis":
            return iter(())
        flow = self.settings.direction
        if graph.clusters:
            flow = graph.flow_in(graph.hierarchy.regions(edge.source, edge.target)[0], flow)
        axis = 1 if Frame(flow).transposed else 0
        return (line for line in inner_lines(path) if line[0] == axis)
