"""The one repair loop: faults first, then blemishes, then looks, while the budget lasts.

The free router proposes, and the rules judge what a proposal has touched. One for a fault or a
blemish is kept if it leaves fewer of them, faults counting first. One for looks is kept if it adds
none and opens no track.
"""

from collections import deque
from collections.abc import Collection, Hashable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from ..geometry import count_crossings
from ..model.obstacles import segments
from ..rules import Breach, Finding, findings_around
from .draft import Draft
from .looks import near_tracks, untidy_edges, use_any_side
from .nuisances import (
    ambiguous_labels,
    crossed_captions,
    hooks,
    is_nuisance,
    with_labels_beside,
)

if TYPE_CHECKING:
    from ..free.scene import Cost

# The budget, in steps of a search: for any drawing, and for each edge. The free router's edges
# were laid one by one, with no view of the later ones, so there is more to gain from them.
_STEPS, _STEPS_AN_EDGE, _STEPS_A_LOOSE_EDGE = 45_000, 50, 250
# Shortcuts seldom pay for edges that the layers routed. Give up after so many failures in a row.
_MOST_FAILURES = 3
# Repairing a blemish is not worth more crossings than this, and a nuisance than one.
_CROSSINGS_A_BLEMISH = 6
# What judging a proposal costs, for each edge that it touches.
_STEPS_TO_JUDGE = 40


def repair(
    draft: Draft, flaws: list[Finding], tolerated: Collection[Finding] = ()
) -> list[Finding]:
    """Improve a draft that has these flaws, and return those that are left."""
    return _Loop(draft, flaws, tolerated).run()


def _rank(flaws: Collection[Finding]) -> tuple[int, int, int]:
    """The numbers of faults, of blemishes and of nuisances."""
    faults, nuisances = sum(not flaw.blemish for flaw in flaws), sum(map(is_nuisance, flaws))
    return faults, len(flaws) - faults - nuisances, nuisances


class _Loop:
    def __init__(self, draft: Draft, flaws: list[Finding], tolerated: Collection[Finding]) -> None:
        self._draft, self._obstacles = draft, draft.obstacles
        self._flaws: dict[Finding, None] = {}
        self._flaws_of: dict[int, dict[Finding, None]] = {}
        self._tolerated = {flaw[:3] for flaw in tolerated}
        self._in_vain: set[Hashable] = set()
        self._faults: deque[Finding] = deque()
        self._blemishes: deque[Finding] = deque()
        self._looks = dict.fromkeys(untidy_edges(draft))
        self._near = deque(near_tracks(draft))
        self._crossings_when_tried: dict[int, int] = {}
        self._loose = self._looks.keys() - draft.routed.routes
        heaps = (flaw.nodes for flaw in flaws if flaw.problem == Breach.NODES_OVERLAP)
        self._heaped = {name for names in heaps for name in names}
        self._note(flaws)
        self._note(ambiguous_labels(draft.obstacles, draft.labelled, draft.settings))
        new = range(len(draft.graph.edges)) if draft.routed.layers else draft.loose
        self._note(crossed_captions(draft.obstacles, new))
        self._note(self._hooks(new))

    def run(self) -> list[Finding]:
        if self._faults or self._blemishes or self._looks or self._near:
            self._work()
        left = (flaw for flaw in self._flaws if not is_nuisance(flaw))
        return sorted(left, key=lambda flaw: flaw.blemish)

    def _work(self) -> None:
        draft = self._draft
        router, scene = draft.router, draft.router.scene
        scene.steps = _STEPS + _STEPS_AN_EDGE * len(draft.graph.edges)
        scene.steps += _STEPS_A_LOOSE_EDGE * len(draft.loose)
        failures = 0
        while scene.steps > 0:
            if queue := self._faults or self._blemishes:
                flaw = queue.popleft()
                if flaw in self._flaws and flaw[:3] not in self._tolerated:
                    for remedy in router.remedies(flaw):
                        if self._try(remedy, for_looks=False):
                            break
                    if flaw.problem == Breach.FALSE_PATH and flaw in self._flaws:
                        self._leave_false_paths()
            elif self._near:
                track, edges, others = self._near.popleft()
                left = tuple(at for at in others if (track[0], at) in draft.tracks)
                if draft.tracks[track] == len(edges):  # or else it has changed since
                    self._try(partial(router.merge, track, tuple(edges), left), for_looks=True)
            elif self._looks and failures < _MOST_FAILURES:
                e = next(iter(self._looks))
                del self._looks[e]
                if self._tidy(e):
                    failures = 0
                elif draft.routed.layers and e not in self._loose:
                    failures += 1
            else:
                break

    def _leave_false_paths(self) -> None:
        """If one stays, `own_lines` has all routed again, which sees to the others as well."""
        self._faults = deque(flaw for flaw in self._faults if flaw.problem != Breach.FALSE_PATH)

    def _tidy(self, e: int) -> bool:
        """Seek a shortcut. If there is one, the loose edges that it bears on get another turn."""
        draft, scene = self._draft, self._draft.router.scene
        old = scene.cost(e, scene.paths[e])
        if self._is_hopeless(e, old):
            return False
        self._crossings_when_tried[e] = len(old.crossed)
        shortcut = draft.router.shortcut(e, old, any_side=use_any_side(draft, e))
        if not self._try(shortcut, for_looks=True):
            return False
        crossed = scene.cost(e, scene.paths[e]).crossed
        self._crossings_when_tried[e] = len(crossed)
        others = [*old.crossed, *crossed]
        others += (f for end in scene.ends[e] for f, _ in scene.ends.at_owner[end.owner.id])
        self._looks |= {f: None for f in others if f != e and f in self._loose}
        return True

    def _is_hopeless(self, e: int, cost: "Cost") -> bool:
        """Whether a search is unlikely to find more than the one before it did."""
        draft, crossings = self._draft, len(cost.crossed)
        if self._crossings_when_tried.get(e) == crossings:
            return True
        # Where all edges were routed freely, a simple route is still the best that there is.
        if cost.bends + 2 * crossings <= (1 if draft.routed.routes else 2):
            return True
        if e in draft.former:
            former = draft.router.scene.cost(e, draft.former[e])
            return cost.bends <= max(former.bends, 1) and crossings <= len(former.crossed)
        return False

    def _try(self, propose: partial[bool], *, for_looks: bool) -> bool:
        # Flaws side by side ask for the same remedies.
        if (key := (propose.func, propose.args)) in self._in_vain:
            return False
        if propose() and self._accept(for_looks):
            self._in_vain.clear()
            return True
        self._in_vain.add(key)
        self._obstacles.undo()
        return False

    def _accept(self, for_looks: bool) -> bool:
        draft, obstacles = self._draft, self._obstacles
        if for_looks and draft.tracks_to_open() > 0:
            return False
        touched = {f for e in obstacles.changed for f in obstacles.sharing.net(e)}
        before = {flaw: None for e in sorted(touched) for flaw in self._flaws_of.get(e, ())}
        after = self._judge(touched)
        old, new = _rank(before), _rank(after)
        if new > old or (new == old and not for_looks):
            return False
        if not for_looks and new[0] == old[0]:
            worth = _CROSSINGS_A_BLEMISH * (old[1] - new[1]) + max(old[2] - new[2], 0)
            if self._crossings_added() > worth:
                return False
        draft.commit()
        for flaw in before:
            del self._flaws[flaw]
            for e in set(flaw.edges):
                del self._flaws_of[e][flaw]
        self._note(after)
        # The rules report only a few overlaps for each edge, so its rivals may have more.
        if rivals := {e for flaw in before for e in flaw.edges} - touched:
            known = {flaw[:3] for flaw in self._flaws}
            self._note(flaw for flaw in self._judge(rivals) if flaw[:3] not in known)
        return True

    def _crossings_added(self) -> int:
        obstacles = self._obstacles
        old = {e: path for e, (path, _, _) in obstacles.changed.items()}
        paths = [*old.values(), *(obstacles.paths[e] for e in old)]
        boxes = (box for path in paths for _, box in segments(path))
        near = {other.edge for box in boxes for other in obstacles.touching(box)}.union(old) - {-1}
        before = count_crossings([old.get(e, obstacles.paths[e]) for e in near], None)
        return count_crossings([obstacles.paths[e] for e in near], None) - before

    def _judge(self, edges: Collection[int]) -> list[Finding]:
        self._draft.router.scene.steps -= _STEPS_TO_JUDGE * len(edges)
        obstacles, settings, ordered = self._obstacles, self._draft.settings, sorted(edges)
        return [
            *findings_around(obstacles, settings.direction, edges),
            *ambiguous_labels(obstacles, with_labels_beside(obstacles, ordered), settings),
            *crossed_captions(obstacles, ordered),
            *self._hooks(ordered),
        ]

    def _hooks(self, edges: Iterable[int]) -> Iterable[Finding]:
        # Between a caller's nodes, a short end may be the price of a crossing saved.
        settings = self._draft.settings
        return hooks(self._obstacles, edges) if settings.wants_stems else ()

    def _note(self, flaws: Iterable[Finding]) -> None:
        edges = self._draft.graph.edges
        for flaw in flaws:
            self._flaws[flaw] = None
            for e in flaw.edges:
                self._flaws_of.setdefault(e, {})[flaw] = None
            # What happens to edges where their nodes overlap is no route's fault.
            if any(self._heaped.isdisjoint((edges[e].source, edges[e].target)) for e in flaw.edges):
                (self._blemishes if flaw.blemish else self._faults).append(flaw)
