"""Proposals for a label that covers something, or that lies far from its edge."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial
from itertools import product

from ..geometry import Box, Point
from ..labels import LabelPlacer
from ..model.obstacles import ARROWHEAD, LABEL, LINE
from ..model.style import CLEARANCE
from ..rules import Finding
from .branching import siblings
from .finder import TIGHT, VALID, Finder
from .moves import FEW_STEPS, Moves, Path, Proposal
from .scene import Scene, Standard

# A label that covers more lines than this is not worth their detours.
_MOST_EVICTED = 3


class LabelRemedies:
    def __init__(self, scene: Scene, labels: LabelPlacer, moves: Moves) -> None:
        self._scene, self._obstacles = scene, scene.obstacles
        self._labels, self._moves = labels, moves

    def remedies(self, e: int, flaw: Finding) -> Iterator[Proposal]:
        """The label moves; or other edges give way; or its own edge takes another way."""
        labels = self._obstacles.labels(e)
        spot = flaw.at or (0, 0)
        kind = min(labels, key=lambda kind: labels[kind].distance(Box(*spot, *spot)))
        yield partial(self._move_label, e, kind)
        for yielding in (LINE, ARROWHEAD), (LABEL,), (LABEL, LINE, ARROWHEAD):
            yield from (partial(self._evict, e, kind, side, yielding) for side in (1, -1))
        ends = self._scene.ends[e]
        choices = ([None] if end.anchor or siblings(self._scene, end) else range(4) for end in ends)
        finders = [Finder(self._scene, e, sides) for sides in product(*choices)]
        yield from self._on_each(
            e, (f.search(f.standard(), steps=FEW_STEPS) for f in finders), True
        )
        if kind == "label" and not self._scene.graph.edges[e].via:
            box = self._labels.nearest_free(e, kind, self._scene.settings.label_gap + 2 * CLEARANCE)
            for least in (TIGHT,) if flaw.blemish else (TIGHT, VALID):
                yield from self._on_each(e, self._past_label(e, box, least), False)

    def _move_label(self, e: int, kind: str) -> bool:
        self._obstacles.put_label(e, kind, None)
        self._labels.place_all([(e, kind)])
        return True

    def _evict(self, e: int, kind: str, side: int, yielding: Collection[int]) -> bool:
        """Put a label over other edges' lines or labels, which then seek another place."""
        obstacles = self._obstacles
        obstacles.put_label(e, kind, None)
        if not self._labels.cover(e, kind, side, yielding):
            return False
        under = [
            other for other in obstacles.touching(obstacles.labels(e)[kind]) if other.edge != e
        ]
        for other in under:
            if other.kind == LABEL:
                self._moves.drop_label(other)
        covered = sorted({other.edge for other in under if other.kind in (LINE, ARROWHEAD)})
        return len(covered) <= _MOST_EVICTED and self._moves.reroute(covered, self._moves.legible)

    def _on_each(self, e: int, paths: Iterable[Path | None], nudged: bool) -> Iterator[Proposal]:
        """Proposals for an edge, the cheapest first. The paths are sought with it taken out."""
        self._obstacles.put(e, ())
        found = [path for path in paths if path]
        self._obstacles.undo()

        found.sort(key=lambda path: self._scene.cost(e, path).price)
        return (partial(self._lay, e, tuple(path), nudged) for path in found)

    def _lay(self, e: int, path: Sequence[Point], nudged: bool) -> bool:
        self._obstacles.put(e, path)
        return self._moves.nudge([e] if nudged else [])

    def _past_label(self, e: int, box: Box, least: Standard) -> Iterator[Path | None]:
        """Paths along each side of a free place for an edge's label."""
        gap, finder = self._scene.settings.label_gap, Finder(self._scene, e)
        left, top, right, bottom = box.grown(gap)
        (x, y), step = box.center, CLEARANCE
        sides = [[(at, y - step), (at, y + step)] for at in (left, right)]
        sides += [[(x - step, at), (x + step, at)] for at in (top, bottom)]
        for stops in (side[::way] for side in sides for way in (1, -1)):
            searches = (finder.through(stops, s, label=box) for s in (finder.standard(), least))
            yield next(filter(None, searches), None)
