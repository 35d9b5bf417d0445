"""Routing edges around obstacles, and proposing changes to the stage's repair loop.

A proposal is made by changing the obstacles. The loop judges it, and commits it or takes it back.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import islice, pairwise, product
from math import dist

from ..geometry import Box, Point
from ..labels import LabelPlacer
from ..model.costs import BEND
from ..model.obstacles import Obstacles, Track
from ..model.settings import Settings
from ..model.style import CLEARANCE, NEAR
from ..rules import Breach, Finding
from ..rules.breaches import HEAD_OVERLAP, HOOK
from .ends import course_of
from .finder import Finder, Sides
from .label_remedies import LabelRemedies
from .moves import FEW_STEPS, Moves, Path, Proposal
from .nudging import nudge, vacate
from .scene import Cost, Scene, Standard

# How far an edge first strays from its ends. Seeking a shortcut, it looks further.
_AT_FIRST = 70
# What a shortcut must save: in a new drawing, and if it changes routes of the previous one.
_WORTH, _WORTH_A_CHANGE = 10, 1.5 * BEND
# However many crossings a shortcut saves, it is at most this many times as long, plus one `BEND`.
_MOST_LENGTHENING = 1.25
# A search for a shortcut that has not ended after so many steps seldom finds one.
_PATIENCE, _PATIENCE_IN_LAYERS = 400, 250
# Nudging for one blemish takes in the neighbours of so many edges.
_MOST_NUDGED = 10
# More edges than this, routed anew together, hardly ever come out with fewer flaws.
_MOST_ANEW = 24


class Router:
    """Routes the `loose` edges, which no layers and no previous drawing have given a route.

    Those are the first to be moved. In layers, other edges keep to the `tracks` in use if they can.
    """

    def __init__(
        self,
        obstacles: Obstacles,
        settings: Settings,
        loose: set[int],
        tracks: Collection[Track] | None,
    ) -> None:
        self.scene = Scene(obstacles, settings)
        self._obstacles, self._settings, self._edges = obstacles, settings, obstacles.graph.edges
        self._loose, self._tracks = loose, tracks
        labels = LabelPlacer(obstacles, settings)
        self._moves = Moves(self.scene, labels, tracks)
        self._for_labels = LabelRemedies(self.scene, labels, self._moves)
        self._roomy = Standard(
            max(0.8 * settings.line_margin, CLEARANCE), max(0.8 * settings.track_spacing, CLEARANCE)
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
            self._moves.meet_outlines(e)
        return visible

    def remedies(self, flaw: Finding) -> Iterator[Proposal]:
        """Ways to get rid of a fault or a blemish, those that change the least first."""
        if (labelled := flaw.labelled) is not None:
            yield from self._for_labels.remedies(labelled, flaw)
            if flaw.edges == (labelled,) or flaw.problem == Breach.LABELS_OVERLAP:
                yield partial(self._route_anew, self._at_same_nodes(labelled))
                return
        if flaw.problem == HOOK:
            on_stem = self._on_same_ink(flaw.edges[0], flaw)
            # Nudging may shorten the stem again.
            for nudged in (True, False):
                yield partial(self._moves.reroute, on_stem, self._moves.with_stems, nudged)
            return
        if self._is_forced(flaw):
            return
        edges = sorted(flaw.edges, key=lambda e: (e not in self._loose, self._edges[e].weight, -e))
        groups = [*dict.fromkeys(self._on_same_ink(e, flaw) for e in edges)][:2]
        everything = tuple(dict.fromkeys(e for group in groups for e in group))
        for group in groups:
            if group[0] in self._loose:
                yield partial(self._moves.reroute, group, self._moves.legible)
        if flaw.problem in _OF_DISTANCE:
            yield partial(self._moves.nudge, everything)
            yield partial(self._moves.nudge, self._crowd(everything))
        for group in groups:
            if group[0] not in self._loose:
                # Arrowheads that nudging cannot part need another side.
                full = flaw.problem == Breach.HEADS_OVERLAP
                yield partial(
                    self._moves.reroute, group, self._moves.legible if full else self._like_before
                )
        if len(groups) > 1 or everything[0] not in self._loose:
            yield partial(self._moves.reroute, everything, self._moves.legible)
        for e in edges[:2]:
            yield partial(self._route_anew, tuple(self._obstacles.sharing.net(e)))
        yield partial(self._route_anew, self._at_same_nodes(edges[0]))

    def shortcut(self, e: int, old: Cost, *, any_side: bool) -> Proposal:
        """A way to give a sound edge a cheaper route than its `old` one."""
        if e in self._loose:
            return partial(self._shorten, e, old)
        return partial(self._shorten_alone, e, old, any_side)

    def merge(self, track: Track, edges: Sequence[int], others: Sequence[float]) -> bool:
        """Free a track, by lining its edges up with one of the `others`."""
        vacated = vacate(self.scene, set(edges), track, others)
        return vacated and self._moves.nudge((), good_labels=True)

    def _urgency(self, e: int) -> tuple[bool, bool, float, float, int]:
        """Pinned edges have the least choice, and short ones go inside long ones."""
        edge, (source, target) = self._edges[e], self.scene.ends[e]
        (x0, y0), (x1, y1) = source.box.center, target.box.center
        free = not (source.anchor or target.anchor)
        return not edge.via, free, -edge.weight, abs(x0 - x1) + abs(y0 - y1), e

    def _is_forced(self, flaw: Finding) -> bool:
        """Whether two edges end on fixed ports that lie too close for any routes."""
        if flaw.problem not in (Breach.HEADS_OVERLAP, Breach.TOO_CLOSE):
            return False
        for a, b in product(*(self.scene.ends[e] for e in flaw.edges)):
            if a.anchor and b.anchor and a.owner is b.owner and a.anchor.side == b.anchor.side:
                heads = (a.arrow.width + b.arrow.width) / 2 - HEAD_OVERLAP
                least = NEAR if flaw.problem == Breach.TOO_CLOSE else heads
                if 0 < abs(a.anchor.along - b.anchor.along) < least:
                    return True
        return False

    def _on_same_ink(self, e: int, flaw: Finding) -> tuple[int, ...]:
        """An edge, and the others of its net that pass the place of a flaw."""
        if not flaw.at:
            return (e,)
        spot = Box(*flaw.at, *flaw.at).grown(NEAR)
        there = {other.edge for other in self._obstacles.touching(spot)}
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
        """Route some edges as `route` does: squeezed together at first, and then nudged apart."""
        scene = self.scene
        if len(edges) > _MOST_ANEW or scene.steps < FEW_STEPS * len(edges):
            return False
        scene.yielding = set(edges)
        done = self._moves.reroute(edges, lambda e, _: Finder(scene, e).any())
        scene.yielding = ()
        return done

    def _with_neighbours(self, edges: Collection[int], yielding: Collection[int]) -> set[int]:
        scene, spacing = self.scene, self._settings.track_spacing
        group = {*edges, *(f for e in edges for f in scene.beside(e, CLEARANCE) if f in yielding)}
        group |= {g for f in group for g in scene.beside(f, spacing) if g in self._loose}
        return group | {g for f in group for g in scene.sharing.net(f) if g in yielding}

    def _like_before(self, e: int, old: Sequence[Point]) -> Path | None:
        """A route with ample room and within the drawing, unless that costs much more."""
        finder = Finder(self.scene, e, self._sides(e, old))
        roomy = finder.search(self._roomy, within=self._obstacles.bounds, steps=2 * FEW_STEPS)
        other = finder.legible()
        if roomy and other:
            dear, cheap = (self.scene.cost(e, path).price for path in (roomy, other))
            return other if cheap < dear - 2 * BEND else roomy
        return roomy or other

    def _sides(self, e: int, path: Sequence[Point]) -> Sides:
        """In layers whose edges follow the flow, an edge keeps the sides that it has."""
        if self._settings.sides == "all" or self._tracks is None or self.scene.ends[e][0].loop:
            return None, None
        return course_of(path[0], path[1]), course_of(path[-1], path[-2])

    def _shorten(self, e: int, old: Cost) -> bool:
        """Search as if lines took no room, and nudge aside those in the way, except in layers."""
        yielding = range(len(self._edges)) if self._tracks is None else self._loose
        scene = self.scene
        self._obstacles.put(e, ())
        scene.yielding, finder = yielding, Finder(scene, e)
        path = finder.search(finder.standard(squeeze=True), bound=old.price, steps=_PATIENCE)
        scene.yielding = ()
        if not path:
            return False
        new = scene.cost(e, path)
        if not self._is_better(e, new, old, _WORTH):
            return False
        self._obstacles.put(e, path)
        group = self._with_neighbours([e], yielding)
        if not (group <= self._loose or self._is_better(e, new, old, _WORTH_A_CHANGE)):
            group &= self._loose
        return self._moves.nudge(group)

    def _shorten_alone(self, e: int, old: Cost, any_side: bool) -> bool:
        """For a route of the layers or of the previous drawing. No other line gives way to it."""
        scene, obstacles = self.scene, self._obstacles
        finder = Finder(scene, e, (None, None) if any_side else self._sides(e, obstacles.paths[e]))
        obstacles.put(e, ())
        if self._tracks is None:
            worth = _WORTH_A_CHANGE
            path = finder.search(finder.standard(), bound=old.price, steps=FEW_STEPS)
        else:
            worth, within = _WORTH, obstacles.bounds.grown(1.5 * self._settings.line_margin)
            path = finder.search(
                self._roomy, within=within, bound=old.price, steps=_PATIENCE_IN_LAYERS
            )
        if not (path and self._is_better(e, scene.cost(e, path), old, worth)):
            return False
        obstacles.put(e, path)
        if not self._moves.nudge([e], good_labels=True):
            return False
        new = scene.cost(e, obstacles.paths[e])
        jogs = any(dist(p, q) < CLEARANCE for p, q in pairwise(obstacles.paths[e]))
        roundabout = new.length > _MOST_LENGTHENING * old.length + BEND
        tangled = len(new.crossed) > len(old.crossed)
        return self._is_better(e, new, old, _WORTH) and not (jogs or roundabout or tangled)

    def _is_better(self, e: int, new: Cost, old: Cost, worth: float) -> bool:
        """Looks are no reason to bend a heavy edge, to tear a trunk, or to cross an arrowhead."""
        bent = new.bends > old.bends and self._edges[e].weight > self.scene.lightest
        torn = new.ink > old.ink and new.length - new.ink < old.length - old.ink - NEAR
        return new.price < old.price - worth and not (bent or torn or new.at_heads > old.at_heads)


_OF_DISTANCE = Breach.TOO_CLOSE, Breach.HEADS_OVERLAP, Breach.GRAZES, Breach.ALONG_BORDER
