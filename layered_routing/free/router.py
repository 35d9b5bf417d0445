"""Routing edges around obstacles, and proposing changes to the stage's repair loop.

A proposal is made by changing the obstacles. The loop judges it, and commits it or takes it back.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice, pairwise, product
from math import dist

from ..geometry import Box, Point
from ..labels import LabelPlacer, missing_labels
from ..model.graph import Node
from ..model.obstacles import ARROWHEAD, LABEL, LINE, Obstacle, Obstacles, Track
from ..model.options import Options
from ..model.outline import on_outline
from ..model.style import CLEARANCE, NEAR
from ..rules import Finding, Problem
from ..rules.problems import OVERHANG
from .branching import siblings
from .ends import course_of
from .finder import TIGHT, VALID, Finder, Sides
from .nudging import nudge, vacate
from .scene import Cost, Scene, Standard
from .search import BEND

Path = list[Point]
Proposal = partial[bool]
"""Changes the obstacles, and says whether it came to anything. Its arguments are hashable."""

# How far an edge first strays from its ends. Seeking a shortcut, it looks further.
_AT_FIRST = 70
# What a shortcut must save: by itself, and if it moves routes that were there before.
_WORTH, _WORTH_A_PUSH = 10, 1.5 * BEND
# However many crossings it saves, a layered edge gets no longer than this, and a bend's worth.
_LONGEST = 1.25
# The steps of a search that may as well fail.
_STEPS = 600
# A label that covers more lines than this is not worth their detours.
_MOST_EVICTED = 3
# Nudging for one blemish takes in the neighbours of so many edges.
_MOST_NUDGED = 10


class Router:
    """Routes the `loose` edges, which no layers and no previous drawing have given a route.

    Those are the first to be moved. In layers, other edges keep to the `tracks` in use if they can.
    """

    def __init__(
        self,
        obstacles: Obstacles,
        options: Options,
        loose: set[int],
        tracks: Collection[Track] | None,
    ) -> None:
        self.scene = Scene(obstacles, options)
        self._obstacles, self._options, self._edges = obstacles, options, obstacles.graph.edges
        self._loose, self._tracks = loose, tracks
        self._labels = LabelPlacer(obstacles, options)
        self._roomy = Standard(
            max(0.8 * options.lane_margin, CLEARANCE), max(0.8 * options.track_spacing, CLEARANCE)
        )

    def route(self) -> list[int]:
        """Give each loose edge a path. Returns the visible ones, in the order they were taken."""
        scene, edges = self.scene, sorted(self._loose, key=self._urgency)
        visible = [e for e in edges if self._edges[e].style != "invis"]
        scene.yielding = {e for e in visible if not self._edges[e].via}
        for e in visible:
            self._obstacles.put(e, Finder(scene, e, nearby=_AT_FIRST).any())
        nudge(scene, scene.yielding)
        for e in sorted(self._loose.difference(visible)):
            self._obstacles.put(e, Finder(scene, e).any())
        scene.yielding = set()
        for e in edges:
            self._meet_outlines(e)
        return visible

    def remedies(self, flaw: Finding) -> Iterator[Proposal]:
        """Ways to get rid of a fault or a blemish, those that change the least first."""
        if (labelled := flaw.labelled) is not None:
            yield from self._for_label(labelled, flaw)
            if flaw.edges == (labelled,) or flaw.problem == Problem.LABELS_OVERLAP:
                yield partial(self._route_anew, self._at_same_nodes(labelled))
                return
        if self._is_forced(flaw):
            return
        edges = sorted(flaw.edges, key=lambda e: (e not in self._loose, self._edges[e].weight, -e))
        groups = [*dict.fromkeys(self._on_same_ink(e, flaw) for e in edges)][:2]
        everything = tuple(dict.fromkeys(e for group in groups for e in group))
        for group in groups:
            if group[0] in self._loose:
                yield partial(self._reroute, group, self._legible)
        if flaw.problem in _OF_DISTANCE:
            yield partial(self._nudge, everything)
            yield partial(self._nudge, self._crowd(everything))
        for group in groups:
            if group[0] not in self._loose:
                # Arrowheads that nudging cannot part need another side.
                full = flaw.problem == Problem.HEADS_OVERLAP
                yield partial(self._reroute, group, self._legible if full else self._like_before)
        if len(groups) > 1 or everything[0] not in self._loose:
            yield partial(self._reroute, everything, self._legible)
        for e in edges[:2]:
            yield partial(self._route_anew, tuple(self._obstacles.sharing.net(e)))
        yield partial(self._route_anew, self._at_same_nodes(edges[0]))
        if not flaw.blemish:
            yield partial(self._reroute, groups[0], self._valid)

    def shortcuts(self, e: int, old: Cost, *, any_side: bool) -> Iterator[Proposal]:
        """Ways to give a sound edge a cheaper route than its `old` one."""
        if e in self._loose:
            yield partial(self._shorten, e, old)
        else:
            yield partial(self._shorten_on_tracks, e, old, any_side)

    def mergers(
        self, track: Track, edges: Sequence[int], others: Sequence[float]
    ) -> Iterator[Proposal]:
        """A way to free a track, by lining its edges up with one of the `others`."""
        yield partial(self._merge, track, tuple(edges), tuple(others))

    def _merge(self, track: Track, edges: Sequence[int], others: Sequence[float]) -> bool:
        return vacate(self.scene, set(edges), track, others) and self._nudge((), good_labels=True)

    def _urgency(self, e: int) -> tuple[bool, bool, float, float, int]:
        """Pinned edges have the least choice, and short ones go inside long ones."""
        edge, (source, target) = self._edges[e], self.scene.ends[e]
        (x0, y0), (x1, y1) = source.box.center, target.box.center
        free = not (source.anchor or target.anchor)
        return not edge.via, free, -edge.weight, abs(x0 - x1) + abs(y0 - y1), e

    def _is_forced(self, flaw: Finding) -> bool:
        """Whether two edges end on fixed ports that lie too close for any routes."""
        if flaw.problem not in (Problem.HEADS_OVERLAP, Problem.TOO_CLOSE):
            return False
        for a, b in product(*(self.scene.ends[e] for e in flaw.edges)):
            if a.anchor and b.anchor and a.owner is b.owner and a.anchor.side == b.anchor.side:
                heads = (a.arrow.width + b.arrow.width) / 2 - OVERHANG
                least = NEAR if flaw.problem == Problem.TOO_CLOSE else heads
                if 0 < abs(a.anchor.along - b.anchor.along) < least:
                    return True
        return False

    def _on_same_ink(self, e: int, flaw: Finding) -> tuple[int, ...]:
        """An edge, and the others of its net that pass the place of a flaw."""
        spot = Box(*flaw.at, *flaw.at).grown(NEAR) if flaw.at else None
        there = {other.edge for other in self._obstacles.touching(spot)} if spot else ()
        sharing = self._obstacles.sharing
        return e, *(f for f in sharing.net(e) if f != e and f in there and sharing.may_share(e, f))

    def _crowd(self, edges: Sequence[int]) -> frozenset[int]:
        """Some edges, those close beside them, those close beside these, and so on."""
        found, seen = list(edges), set(edges)
        for e in islice(found, _MOST_NUDGED):
            fresh = self.scene.beside(e, CLEARANCE + 1) - seen
            seen |= fresh
            found += fresh
        return frozenset(seen)

    def _at_same_nodes(self, e: int) -> tuple[int, ...]:
        ends = self.scene.ends
        found = {f for end in ends[e] for f, _ in ends.at_owner[end.owner.id]}
        return tuple(
            sorted((f for f in found if self._edges[f].style != "invis"), key=self._urgency)
        )

    def _route_anew(self, edges: Sequence[int]) -> bool:
        """As in the first place: as if lines took no room, which nudging then gives them."""
        scene = self.scene
        if scene.steps < _STEPS * len(edges):
            return False
        scene.yielding = set(edges)
        done = self._reroute(edges, lambda e, _: Finder(scene, e).any())
        scene.yielding = ()
        return done

    def _with_neighbours(self, edges: Collection[int], yielding: Collection[int]) -> set[int]:
        scene, spacing = self.scene, self._options.track_spacing
        group = {*edges, *(f for e in edges for f in scene.beside(e, CLEARANCE) if f in yielding)}
        group |= {g for f in group for g in scene.beside(f, spacing) if g in self._loose}
        return group | {g for f in group for g in scene.sharing.net(f) if g in yielding}

    def _reroute(
        self, edges: Sequence[int], find: Callable[[int, Sequence[Point]], Path | None]
    ) -> bool:
        """Take some edges out, and route them in turn. `find` also gets the path that each had."""
        old = [self._obstacles.paths[e] for e in edges]
        for e in edges:
            self._obstacles.put(e, ())
        for e, before in zip(edges, old):
            if not (path := find(e, before)) or self.scene.steps <= 0:
                return False
            self._obstacles.put(e, path)
        return self._nudge(edges)

    def _legible(self, e: int, old: Sequence[Point]) -> Path | None:
        return Finder(self.scene, e).legible()

    def _valid(self, e: int, old: Sequence[Point]) -> Path:
        return Finder(self.scene, e).any(squeeze=False)

    def _like_before(self, e: int, old: Sequence[Point]) -> Path | None:
        """Within the drawing and with ample room, unless that costs much more."""
        finder = Finder(self.scene, e, self._sides(e, old))
        roomy = finder.search(self._roomy, within=self._obstacles.bounds, steps=2 * _STEPS)
        other = finder.legible()
        if roomy and other:
            dear, cheap = (self.scene.cost(e, path).price for path in (roomy, other))
            return other if cheap < dear - 2 * BEND else roomy
        return roomy or other

    def _sides(self, e: int, path: Sequence[Point]) -> Sides:
        """In layers whose edges follow the flow, an edge keeps the sides that it has."""
        if self._options.sides == "all" or self._tracks is None or self.scene.ends[e][0].loop:
            return None, None
        return course_of(path[0], path[1]), course_of(path[-1], path[-2])

    def _nudge(self, edges: Collection[int], *, good_labels: bool = False) -> bool:
        """Finish a proposal: space its lines, and place the labels that it moved or covered."""
        obstacles = self._obstacles
        nudge(self.scene, edges, self._tracks or ())
        for e in list(obstacles.changed):
            self._meet_outlines(e)
            for line in obstacles.lines(e):
                for other in obstacles.touching(line.box):
                    if other.kind == LABEL and not obstacles.sharing.may_share(e, other.edge):
                        self._drop_label(other)
        wanted = missing_labels(obstacles, list(obstacles.changed))
        if good_labels:
            return not self._labels.place(wanted)
        self._labels.place_all(wanted)
        return True

    def _meet_outlines(self, e: int) -> None:
        """Carry an edge's free ends on from the boxes of their nodes to the outlines."""
        points = list(self._obstacles.paths[e])
        for end, k, before in zip(self.scene.ends[e], (0, -1), (1, -2)):
            if not end.anchor and isinstance(end.owner, Node):
                points[k] = on_outline(end.owner, points[k], points[before])
        if points != list(self._obstacles.paths[e]):
            self._obstacles.put(e, points)

    def _shorten(self, e: int, old: Cost) -> bool:
        """Search as if lines took no room, and nudge aside those in the way, except in layers."""
        yielding = range(len(self._edges)) if self._tracks is None else self._loose
        scene, bound = self.scene, old.price - _WORTH
        self._obstacles.put(e, ())
        scene.yielding, finder = yielding, Finder(scene, e)
        path = finder.search(finder.standard(squeeze=True), bound=bound + BEND / 2, steps=_STEPS)
        scene.yielding = ()
        if not (path and self._is_better(e, new := scene.cost(e, path), old, _WORTH)):
            return False
        self._obstacles.put(e, path)
        group = self._with_neighbours([e], yielding)
        if not (group <= self._loose or self._is_better(e, new, old, _WORTH_A_PUSH)):
            group &= self._loose
        return self._nudge(group)

    def _shorten_on_tracks(self, e: int, old: Cost, any_side: bool) -> bool:
        scene, obstacles = self.scene, self._obstacles
        finder = Finder(scene, e, (None, None) if any_side else self._sides(e, obstacles.paths[e]))
        obstacles.put(e, ())
        within = obstacles.bounds.grown(1.5 * self._options.lane_margin)
        path = finder.search(self._roomy, within=within, bound=old.price + BEND / 2, steps=_STEPS)
        if not (path and self._is_better(e, scene.cost(e, path), old, _WORTH)):
            return False
        obstacles.put(e, path)
        if not self._nudge([e], good_labels=True):
            return False
        new = scene.cost(e, obstacles.paths[e])
        jogs = any(dist(p, q) < CLEARANCE for p, q in pairwise(obstacles.paths[e]))
        roundabout = new.length > _LONGEST * old.length + BEND
        tangled = len(new.crossed) > len(old.crossed)
        return self._is_better(e, new, old, _WORTH) and not (jogs or roundabout or tangled)

    def _is_better(self, e: int, new: Cost, old: Cost, worth: float) -> bool:
        """Looks are no reason to bend a heavy edge, to tear a trunk, or to cross an arrowhead."""
        bent = new.bends > old.bends and self._edges[e].weight > self.scene.lightest
        torn = new.ink > old.ink and new.length - new.ink < old.length - old.ink - NEAR
        return new.price < old.price - worth and not (bent or torn or new.at_heads > old.at_heads)

    def _for_label(self, e: int, flaw: Finding) -> Iterator[Proposal]:
        """The label moves; or other edges give way; or its own edge takes another way."""
        labels = self._obstacles.labels(e)
        spot = flaw.at or (0, 0)
        kind = min(labels, key=lambda kind: _distance(labels[kind], spot))
        yield partial(self._move_label, e, kind)
        for yielding in (LINE, ARROWHEAD), (LABEL,), (LABEL, LINE, ARROWHEAD):
            yield from (partial(self._evict, e, kind, side, yielding) for side in (1, -1))
        ends = self.scene.ends[e]
        choices = ([None] if end.anchor or siblings(self.scene, end) else range(4) for end in ends)
        finders = [Finder(self.scene, e, sides) for sides in product(*choices)]
        yield from self._on_each(e, (f.search(f.standard(), steps=_STEPS) for f in finders), True)
        if kind == "label" and not self._edges[e].via:
            box = self._labels.nearest_free(e, kind, self._options.label_gap + 2 * CLEARANCE)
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
                self._drop_label(other)
        covered = sorted({other.edge for other in under if other.kind in (LINE, ARROWHEAD)})
        return len(covered) <= _MOST_EVICTED and self._reroute(covered, self._legible)

    def _drop_label(self, label: Obstacle) -> None:
        for kind, box in self._obstacles.labels(label.edge).items():
            if box == label.box:
                self._obstacles.put_label(label.edge, kind, None)

    def _on_each(self, e: int, paths: Iterable[Path | None], nudged: bool) -> Iterator[Proposal]:
        """Proposals for an edge, the cheapest first. The paths are sought with it taken out."""
        self._obstacles.put(e, ())
        found = [path for path in paths if path]
        self._obstacles.undo()

        found.sort(key=lambda path: self.scene.cost(e, path).price)
        return (partial(self._lay, e, tuple(path), nudged) for path in found)

    def _lay(self, e: int, path: Sequence[Point], nudged: bool) -> bool:
        self._obstacles.put(e, path)
        return self._nudge([e] * nudged)

    def _past_label(self, e: int, box: Box, least: Standard) -> Iterator[Path | None]:
        """Paths along each side of a free place for an edge's label."""
        gap, finder = self._options.label_gap, Finder(self.scene, e)
        left, top, right, bottom = box.grown(gap)
        (x, y), step = box.center, CLEARANCE
        sides = [[(at, y - step), (at, y + step)] for at in (left, right)]
        sides += [[(x - step, at), (x + step, at)] for at in (top, bottom)]
        for stops in (side[::way] for side in sides for way in (1, -1)):
            searches = (finder.through(stops, s, label=box) for s in (finder.standard(), least))
            yield next(filter(None, searches), None)


_OF_DISTANCE = Problem.TOO_CLOSE, Problem.HEADS_OVERLAP, Problem.GRAZES, Problem.ALONG_BORDER


def _distance(box: Box, point: Point) -> float:
    x, y = point
    return max(box.left - x, x - box.right, 0) + max(box.top - y, y - box.bottom, 0)
