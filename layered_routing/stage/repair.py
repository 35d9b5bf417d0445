"""The one repair loop: faults first, then blemishes, then looks, while the budget lasts.

The free router proposes, and the rules judge what a proposal has touched. One for a fault or a
blemish is kept if it leaves fewer of them, faults counting first. One for looks is kept if it adds
none and opens no track.
"""

from collections import deque
from collections.abc import Collection, Hashable, Iterable
from functools import partial

from ..geometry import count_crossings
from ..model.obstacles import segments
from ..rules import Finding, Problem, findings_around
from .draft import Draft
from .looks import near_tracks, untidy_edges, use_any_side

# The budget, in steps of a search: for any drawing, and for each edge. The free router's edges
# were laid one by one, with no view of the later ones, so there is more to gain from them.
_STEPS, _STEPS_AN_EDGE, _STEPS_A_LOOSE_EDGE = 45_000, 50, 250
# Shortcuts seldom pay for edges that the layers routed. So the steps spent on one in vain count
# this many times over, and as many again for each failure in a row; once more for so many edges.
_DEARER, _SIZE = 8, 100
# Repairing a blemish is not worth more crossings than this.
_CROSSINGS_A_BLEMISH = 6
# What judging a proposal costs, for each edge that it touches.
_STEPS_TO_JUDGE = 40


def repair(
    draft: Draft, flaws: list[Finding], tolerated: Collection[Finding] = ()
) -> list[Finding]:
    """Improve a draft that has these flaws, and return those that are left."""
    return _Loop(draft, flaws, tolerated).run()


def _rank(flaws: Collection[Finding]) -> tuple[int, int]:
    return sum(not flaw.blemish for flaw in flaws), len(flaws)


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
        self._loose = self._looks.keys() - draft.routed.routes
        heaps = (flaw.nodes for flaw in flaws if flaw.problem == Problem.NODES_OVERLAP)
        self._heaped = {name for names in heaps for name in names}
        self._note(flaws)

    def run(self) -> list[Finding]:
        draft = self._draft
        if not (self._faults or self._blemishes or self._looks or self._near):
            return list(self._flaws)
        router, scene = draft.router, draft.router.scene
        scene.steps = _STEPS + _STEPS_AN_EDGE * len(draft.graph.edges)
        scene.steps += _STEPS_A_LOOSE_EDGE * len(draft.loose)
        dearer = 0.0
        while scene.steps > 0:
            if queue := self._faults or self._blemishes:
                flaw = queue.popleft()
                if flaw in self._flaws and flaw[:3] not in self._tolerated:
                    self._take_first(router.remedies(flaw), for_looks=False)
            elif self._near:
                track, edges, others = self._near.popleft()
                others = [at for at in others if (track[0], at) in draft.tracks]
                if draft.tracks[track] == len(edges):  # or else it has changed since
                    self._take_first(router.mergers(track, edges, others), for_looks=True)
            elif self._looks:
                e, steps = next(iter(self._looks)), scene.steps
                shortened = self._tidy(e)
                if e in draft.routed.routes:
                    dearer = 0 if shortened else dearer + _DEARER + len(scene.paths) / _SIZE
                    scene.steps -= dearer * (steps - scene.steps)
            else:
                break
        return sorted(self._flaws, key=lambda flaw: flaw.blemish)

    def _tidy(self, e: int) -> bool:
        """Seek a shortcut. If there is one, the loose edges that it bears on get another turn."""
        del self._looks[e]
        draft, scene = self._draft, self._draft.router.scene
        old = scene.cost(e, scene.paths[e])
        # After a drag, an edge that is no worse than it was has had its turn.
        former = scene.cost(e, draft.former.get(e, ()))
        if old.bends <= max(former.bends, 1) and len(old.crossed) <= len(former.crossed):
            return False
        shortcuts = draft.router.shortcuts(e, old, any_side=use_any_side(draft, e))
        if not self._take_first(shortcuts, for_looks=True):
            return False
        others = [*old.crossed, *scene.cost(e, scene.paths[e]).crossed]
        others += (f for end in scene.ends[e] for f, _ in scene.ends.at_owner[end.owner.id])
        self._looks |= {f: None for f in others if f != e and f in self._loose}
        return True

    def _take_first(self, proposals: Iterable[partial[bool]], *, for_looks: bool) -> bool:
        for propose in proposals:
            # Flaws side by side ask for the same remedies.
            if (key := (propose.func, propose.args)) not in self._in_vain:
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
        if _rank(after) > _rank(before) or (_rank(after) == _rank(before) and not for_looks):
            return False
        for_blemishes = not for_looks and _rank(after)[0] == _rank(before)[0]
        worth = _CROSSINGS_A_BLEMISH * (len(before) - len(after))
        if for_blemishes and self._crossings_added() > worth:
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
        return findings_around(self._obstacles, self._draft.options.direction, edges)

    def _note(self, flaws: Iterable[Finding]) -> None:
        edges = self._draft.graph.edges
        for flaw in flaws:
            self._flaws[flaw] = None
            for e in flaw.edges:
                self._flaws_of.setdefault(e, {})[flaw] = None
            # What happens to edges where their nodes overlap is no route's fault.
            if any(self._heaped.isdisjoint((edges[e].source, edges[e].target)) for e in flaw.edges):
                (self._blemishes if flaw.blemish else self._faults).append(flaw)
