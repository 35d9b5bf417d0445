"""The CP-SAT model that chooses the doglegs, their columns and all tracks together.

Each trunk has an upper and a lower track. They differ only for a dogleg, whose two pieces meet at
its jog. The x axis is discrete: a *position* is an index into the sorted columns.
"""

import time
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations, product
from typing import Any, NamedTuple

from ..support.solver import cp_model, minimize
from ..tracks.spans import cliques
from .edges import BOTTOM, TOP, Channel
from .jog_room import JogRoom
from .trunks import STRAIGHT, EdgeTracks, Trunks, extents, pins

# In the solver's deterministic time, about seconds.
_EFFORT_TO_CENTRE = 1.0


class DoglegProblem(NamedTuple):
    """`splittable` gives the edge of each of the `trunks` that may take a dogleg.

    Each of the `cycles` is a set of those trunks that needs one. Saying so shortens the proofs.
    """

    channel: Channel
    trunks: Trunks
    splittable: Mapping[int, int]
    cycles: Sequence[Sequence[int]]


def lowest_routing(
    problem: DoglegProblem, doglegs: int, heights: range, deadline: float
) -> tuple[list[EdgeTracks] | None, int]:
    """The best ways found with at most so many new `doglegs`, on one of these `heights`.

    Also returns a height below which none of the `heights` is possible.
    """
    if not heights:
        return None, heights.start
    try:
        model = _DoglegModel(problem, doglegs, heights, deadline)
    except TimeoutError:
        return None, heights.start
    solver, bound = minimize(model.model, model.height, deadline)
    ways = None if solver is None else model.ways(model.centred(solver))
    return ways, int(min(bound, heights.stop))


class _TrunkEnd(NamedTuple):
    """An end of a piece: its position, and the last one that is too near on its right.

    Both are variables for a jog. `ats` and `reaches` are the ranges of their values.
    """

    at: Any
    reach: Any
    ats: range
    reaches: range


class _TrunkPiece(NamedTuple):
    trunk: int
    track: Any
    ends: tuple[_TrunkEnd, _TrunkEnd]


class _Dogleg(NamedTuple):
    """The variables of an edge that may be split. If it is not, its jog rests at its source."""

    edge: int
    split: Any
    jog: _TrunkEnd
    choices: Sequence[int]


class _DoglegModel:
    """Raises `TimeoutError` if the deadline passes while it is built."""

    def __init__(self, problem: DoglegProblem, doglegs: int, heights: range, deadline: float):
        self._sat = cp_model("the exact strategy")
        self._channel = channel = problem.channel
        self._trunks = trunks = problem.trunks
        self._deadline, self._most_tracks = deadline, heights[-1]
        self._room = JogRoom(channel, trunks.jogs.values(), doglegs)
        self._columns = self._room.columns
        self._left, self._right = extents(
            channel, trunks.first, trunks.last, trunks.jogs, len(trunks.spans)
        )

        self.model = model = self._sat.CpModel()
        self.height = model.new_int_var(heights[0], heights[-1], "")
        self._upper = [self._new_track() for _ in range(len(trunks.spans))]
        self._lower = self._upper.copy()
        self._doglegs = {v: self._new_dogleg(v, e) for v, e in problem.splittable.items()}
        model.add(sum(dogleg.split for dogleg in self._doglegs.values()) <= doglegs)
        for cycle in problem.cycles:
            model.add_bool_or([self._doglegs[v].split for v in cycle])
        for track in self._lower:
            model.add(track <= self.height)
        self._keep_orders()
        self._keep_cliques_apart()
        self._keep_pieces_apart()
        self._keep_jogs_from_ports()
        self._keep_jogs_apart()

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise TimeoutError

    def _new_track(self) -> Any:
        return self.model.new_int_var(1, self._most_tracks, "")

    def _new_dogleg(self, v: int, e: int) -> _Dogleg:
        self._check_time()
        model, room = self.model, self._room
        split, self._lower[v] = model.new_bool_var(""), self._new_track()
        model.add(self._upper[v] < self._lower[v]).only_enforce_if(split)
        model.add(self._upper[v] == self._lower[v]).only_enforce_if(split.negated())

        choices, rest = room.choices(e), room.position(self._channel.sources[e])
        at = model.new_int_var_from_domain(self._sat.Domain.from_values([rest, *choices]), "")
        model.add(at != rest).only_enforce_if(split)
        model.add(at == rest).only_enforce_if(split.negated())
        reaches = {i: room.too_near(self._columns[i])[-1] for i in choices}
        reaches[rest] = self._fixed_end(self._columns[rest]).reach
        lowest, highest = min(reaches.values()), max(reaches.values())
        reach = at
        if any(i != last for i, last in reaches.items()):
            reach = model.new_int_var(lowest, highest, "")
            model.add_allowed_assignments([at, reach], list(reaches.items()))
        jog = _TrunkEnd(
            at, reach, range(min(reaches), max(reaches) + 1), range(lowest, highest + 1)
        )
        return _Dogleg(e, split, jog, choices)

    def _fixed_end(self, x: float) -> _TrunkEnd:
        at = self._room.position(x)
        reach = bisect_right(self._columns, x + self._channel.too_near) - 1
        return _TrunkEnd(at, reach, range(at, at + 1), range(reach, reach + 1))

    def _keep_orders(self) -> None:
        """A port that faces another binds the piece at that port. An arc binds no dogleg."""
        facing = set(self._trunks.spans.precedences)
        for u, v in self._trunks.spans.orders():
            self._check_time()
            order = self.model.add(self._upper[u] < self._lower[v])
            if (u, v) not in facing:
                splits = [self._doglegs[w].split for w in (u, v) if w in self._doglegs]
                order.only_enforce_if([split.negated() for split in splits])

    def _keep_cliques_apart(self) -> None:
        """The trunks over one column differ in their tracks there, which lets the solver count."""
        for clique in cliques(self._trunks.spans):
            self._check_time()
            x = max(self._left[v] for v in clique)
            self.model.add_all_different([self._track_at(v, x) for v in clique])

    def _track_at(self, v: int, x: float) -> Any:
        if v not in self._doglegs:
            return self._upper[v]
        model, (e, _, jog, _) = self.model, self._doglegs[v]
        source, target = self._channel.sources[e], self._channel.targets[e]
        on_left, on_right = self._upper[v], self._lower[v]
        if source > target:
            on_left, on_right = on_right, on_left
        if x <= min(source, target):
            return on_left
        if x >= max(source, target):
            return on_right
        track, passed = self._new_track(), model.new_bool_var("")
        model.add(jog.at <= self._room.position(x)).only_enforce_if(passed)
        model.add(jog.at > self._room.position(x)).only_enforce_if(passed.negated())
        model.add(track == on_right).only_enforce_if(passed)
        model.add(track == on_left).only_enforce_if(passed.negated())
        return track

    def _pieces(self) -> Iterator[_TrunkPiece]:
        for v, (low, high) in enumerate(zip(self._left, self._right)):
            if v in self._doglegs:
                e, _, jog, _ = self._doglegs[v]
                yield _TrunkPiece(
                    v, self._upper[v], (self._fixed_end(self._channel.sources[e]), jog)
                )
                yield _TrunkPiece(
                    v, self._lower[v], (self._fixed_end(self._channel.targets[e]), jog)
                )
            else:
                yield _TrunkPiece(v, self._upper[v], (self._fixed_end(low), self._fixed_end(high)))

    def _keep_pieces_apart(self) -> None:
        """Of two pieces on one track, one lies wholly left of the other."""
        pieces = list(self._pieces())
        halves = [piece for piece in pieces if piece.trunk in self._doglegs]
        whole = [piece for piece in pieces if piece.trunk not in self._doglegs]
        for p, q in chain(combinations(halves, 2), product(halves, whole)):
            self._check_time()
            if p.trunk == q.trunk:
                continue
            sides = [self._left_of(p.ends, q.ends), self._left_of(q.ends, p.ends)]
            if not any(side is True for side in sides):
                apart = [side for side in sides if side is not False]
                self.model.add(p.track != q.track).only_enforce_if(
                    [side.negated() for side in apart]
                )

    def _left_of(self, these: Sequence[_TrunkEnd], those: Sequence[_TrunkEnd]) -> Any:
        """A literal that puts `these` ends left of `those`; True or False if that is settled."""
        open_pairs = []
        for a, b in product(these, those):
            if a.reaches[0] >= b.ats[-1]:
                return False
            if a.reaches[-1] >= b.ats[0]:
                open_pairs.append((a, b))
        if not open_pairs:
            return True
        return self._implying(*(a.reach < b.at for a, b in open_pairs))

    def _implying(self, *constraints: Any) -> Any:
        literal = self.model.new_bool_var("")
        for constraint in constraints:
            self.model.add(constraint).only_enforce_if(literal)
        return literal

    def _keep_jogs_from_ports(self) -> None:
        """A jog too near a source's column lies below its line; too near a target's, above."""
        model, upper, lower = self.model, self._upper, self._lower
        for wall in (TOP, BOTTOM):
            found = pins(self._channel, wall, self._trunks.first, self._trunks.last)
            for x, u in dict.fromkeys((x, u) for x, u, _ in found):
                self._check_time()
                near = self._room.too_near(x)
                elsewhere = self._sat.Domain(near[0], near[-1]).complement()
                for v, (_, split, jog, choices) in self._doglegs.items():
                    if bisect_left(choices, near[0]) < bisect_right(choices, near[-1]):
                        clear = self._implying(
                            upper[u] < upper[v] if wall == TOP else lower[v] < lower[u]
                        )
                        away = model.add_linear_expression_in_domain(jog.at, elsewhere)
                        away.only_enforce_if([split, clear.negated()])

    def _keep_jogs_apart(self) -> None:
        """Two jogs keep the clearance, or one ends above the other."""
        model, upper, lower = self.model, self._upper, self._lower
        for (u, a), (v, b) in combinations(self._doglegs.items(), 2):
            self._check_time()
            sides = [self._left_of([a.jog], [b.jog]), self._left_of([b.jog], [a.jog])]
            if not any(side is True for side in sides):
                stacked = self._implying(lower[u] < upper[v]), self._implying(lower[v] < upper[u])
                model.add_bool_or([a.split.negated(), b.split.negated(), *sides, *stacked])

    def centred(self, solver: Any) -> Any:
        """A solution on the same tracks, with its jogs where they look best."""
        model, costs = self.model, []
        for track in (*self._upper, *self._lower):
            model.add(track == solver.value(track))
        for e, split, jog, choices in self._doglegs.values():
            if solver.value(split):
                ranked = self._room.best_first(e, choices)
                costs.append(model.new_int_var(0, len(ranked), ""))
                model.add_allowed_assignments(
                    [jog.at, costs[-1]], [(i, cost) for cost, i in enumerate(ranked)]
                )
                model.add_hint(jog.at, solver.value(jog.at))
        better, _ = minimize(model, sum(costs), self._deadline, effort=_EFFORT_TO_CENTRE)
        return better or solver

    def ways(self, solver: Any) -> list[EdgeTracks]:
        trunks = self._trunks
        chosen = {
            e: self._columns[solver.value(jog.at)]
            for e, split, jog, _ in self._doglegs.values()
            if solver.value(split)
        }
        jogs = {**trunks.jogs, **self._room.spread(chosen)}
        return [
            EdgeTracks(0, 0, None)
            if first == STRAIGHT
            else EdgeTracks(
                solver.value(self._upper[first]), solver.value(self._lower[last]), jogs.get(e)
            )
            for e, (first, last) in enumerate(zip(trunks.first, trunks.last))
        ]
