"""A path for one edge: searches to ever lower standards, until one finds a way."""

from collections.abc import Iterator, Sequence
from math import inf

from ..geometry import Box, Point, clamp, corners, hull
from ..model.style import NEAR
from . import nets
from .ends import End
from .scene import CROSSING, Scene, Standard
from .search import SIGN, Gate, Search

# From a node to a line that passes it, where there is room.
_MARGIN = 8
# Between lines that will be spread afterwards: only their order counts.
_SQUEEZE = 0.6
# How far a search strays from its ends at first: a longer detour costs more than a crossing.
_NEARBY = 0.55 * CROSSING
_FAR = 600

WORTH = 10
"""What a new path must save, or the old one stays."""

_TIGHT = Standard(NEAR + 0.25, NEAR + 0.25)
_VALID = Standard(1, 1, trespass=4 * CROSSING)
_ANY = _VALID._replace(collision=20 * CROSSING)


class Finder:
    """Searches for one edge, which has been taken out of the scene.

    `sides` may give for each free end the one course on which it leaves.
    """

    def __init__(self, scene: Scene, e: int, sides: Sequence[int | None] = (None, None)) -> None:
        self._scene, self._edge, self._sides = scene, e, sides
        self._ends = scene.ends[e]
        self._gap = min(scene.gap_around(end.owner, 4 * _MARGIN) for end in self._ends)
        self.steps = 0

    def standard(self, *, squeeze: bool) -> Standard:
        """As much distance as the room at the edge's ends suggests."""
        spacing = clamp(self._scene.options.track_spacing * 0.65, _TIGHT.spacing, _MARGIN)
        margin = clamp(self._gap / 3, _TIGHT.margin, _MARGIN)
        return Standard(margin, min(spacing, margin), _SQUEEZE if squeeze else None)

    def legible(self, first: Standard) -> list[Point] | None:
        """A legible path, to the `first` standard if there is one."""
        tight = _TIGHT._replace(squeeze=first.squeeze)
        tries = ((s, far) for far in (False, True) for s in dict.fromkeys((first, tight)))
        return next(filter(None, (self.search(s, far=far) for s, far in tries)), None)

    def any(self) -> list[Point]:
        """The best path that there is."""
        first = self.standard(squeeze=True)
        path = self.legible(first) or self.search(_VALID, far=True) or self.search(_ANY)
        return path or self.search(_ANY, far=True) or self._direct()

    def search(
        self,
        standard: Standard,
        *,
        far: bool = False,
        within: Box | None = None,
        bound: float = inf,
        steps: int = 20_000,
    ) -> list[Point] | None:
        """The cheapest path to a standard, if it costs less than `bound`."""
        scene, e = self._scene, self._edge
        if path := nets.along_ink(scene, e):
            return path
        starts, goals = self._gates(standard)
        if not (starts and goals):
            return None
        window = self._window([*starts, *goals], far)
        if within:
            window = Box(*map(max, window[:2], within[:2]), *map(min, window[2:], within[2:]))
        reach = hull([window, *map(_box, [*starts, *goals])]) if within else window
        width = max(standard.spacing, standard.margin * 1.5)
        barriers = scene.barriers(e, reach, standard)
        search = Search(barriers, window, starts, goals, width, nets.bridge_axis(scene, e))
        path = search.run(bound, steps)
        self.steps += search.steps
        return path

    def _gates(self, standard: Standard) -> tuple[list[Gate], list[Gate]]:
        margin = max(standard.margin, standard.spacing)
        source, target = self._ends
        starts, goals = (self._gates_of(end, margin) for end in self._ends)
        if source.port and source.port == target.port and not self._scene.options.separate_edges:
            ends = self._scene.ends
            shared = [
                ends.outward(end.edge, end.last) for end in nets.siblings(self._scene, source)
            ]
            path = shared[0] if shared else list(_line(min(starts, key=lambda gate: gate.price)))
            return nets.ring(path, target.arrow.length + margin, margin)
        return starts, goals

    def _gates_of(self, end: End, margin: float) -> list[Gate]:
        scene = self._scene
        stub = end.arrow.length + margin / 2
        if margin < _MARGIN:
            stub = min(stub, scene.gap_around(end.owner, 4 * _MARGIN) - margin)
        if margin <= _VALID.margin:
            stub = min(stub, 2 * margin)
        if nets.siblings(scene, end):
            return nets.branches(scene, end, max(stub, margin), margin)
        return scene.ends.gates(end, margin, stub, self._sides[end.last])

    def _window(self, gates: Sequence[Gate], far: bool) -> Box:
        window = hull(map(_box, gates)).grown(_NEARBY)
        if not far:
            return window
        clusters = self._scene.graph.clusters
        found = self._scene.index.touching(window)
        boxes = [obstacle.box for obstacle in found if obstacle.owner is not None or not clusters]
        return hull([window, *boxes]).grown(_FAR)

    def _direct(self) -> list[Point]:
        """A path that minds nothing."""
        first, last = (
            list(_line((self._gates_of(end, 1) or self._scene.ends.gates(end, 1, 1))[0]))
            for end in self._ends
        )
        return corners([*first, (first[-1][0], last[-1][1]), *last[::-1]])


def _line(gate: Gate) -> Iterator[Point]:
    """The points from an end to the tip of a gate's stub."""
    yield from gate.lead
    for forward in (gate.level, gate.stub):
        along = SIGN[gate.course] * forward
        yield (gate.pivot, along) if gate.course > 1 else (along, gate.pivot)


def _box(gate: Gate) -> Box:
    a, b = SIGN[gate.course] * gate.level, SIGN[gate.course] * gate.stub
    if a > b:
        a, b = b, a
    return Box(gate.low, a, gate.high, b) if gate.course > 1 else Box(a, gate.low, b, gate.high)
