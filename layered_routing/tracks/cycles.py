"""Cycles of arcs and precedences, and few spans whose removal leaves none.

That is a feedback vertex set, so the effort depends on the size of each strongly connected part:
always a forced topological sort, then putting back what that need not have taken, then branch and
bound.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from heapq import heappop, heappush

from ..support.bitsets import Budget, OutOfSteps, bits, mask_of
from .frontier import ArcTree, Frontier, heads
from .spans import LEFTWARD, RIGHTWARD, Spans, subproblems, upside_down

_MAX_SPANS_TO_PRUNE = 500
_MAX_SPANS_TO_SEARCH = 60
_SEARCH_STEPS_PER_SPAN = 600


def is_acyclic(spans: Spans) -> bool:
    # Measured from the far side, as `compact` will need the chains.
    return not spans.precedences or -1 not in heads(upside_down(spans))


def cyclic_parts(spans: Spans) -> list[list[int]]:
    """The strongly connected components that hold a cycle, by Kosaraju's two searches."""
    if is_acyclic(spans):
        return []
    stuck = [v for v, tail in enumerate(heads(upside_down(spans))) if tail < 0]
    (core,) = subproblems(spans, [stuck])
    backward, forward = _Unvisited(core), _Unvisited(upside_down(core))
    finished = [v for root in range(len(core)) for v in backward.postorder(root)]
    parts = (sorted(forward.postorder(root)) for root in reversed(finished))
    return [[stuck[v] for v in part] for part in parts if len(part) > 1]


def feedback_set(spans: Spans, parts: Sequence[Sequence[int]]) -> list[int]:
    """Spans that meet every cycle of the `cyclic_parts`: the fewest, if the parts are small."""
    return [
        part[v] for part, problem in zip(parts, subproblems(spans, parts)) for v in _break(problem)
    ]


def _break(part: Spans) -> Iterable[int]:
    if len(part) > _MAX_SPANS_TO_PRUNE:
        return _force_through(part, LEFTWARD)
    graph = SmallGraph(part)
    best = min(
        (graph.pruned(_force_through(part, heading)) for heading in (LEFTWARD, RIGHTWARD)), key=len
    )
    if len(part) <= _MAX_SPANS_TO_SEARCH:
        budget = Budget(_SEARCH_STEPS_PER_SPAN * len(part))
        with suppress(OutOfSteps):
            while fewer := graph.hit(graph.everything, 0, len(best) - 1, budget):
                best = graph.pruned(fewer)
    return best


class _Unvisited:
    """The spans that a depth-first search against the arcs has yet to deal with."""

    def __init__(self, spans: Spans) -> None:
        self.heading = spans.heading
        self.trees = {heading: ArcTree(spans, heading) for heading in (LEFTWARD, RIGHTWARD)}
        self.gone = [False] * len(spans)
        self.before: dict[int, list[int]] = {}
        for u, v in spans.precedences:
            self.before.setdefault(v, []).append(u)

    def predecessor(self, v: int) -> int | None:
        listed = self.before.get(v)
        while listed:
            if not self.gone[listed[-1]]:
                return listed[-1]
            listed.pop()
        return self.trees[self.heading[v]].predecessor(v) if self.heading[v] else None

    def remove(self, v: int) -> None:
        self.gone[v] = True
        if self.heading[v]:
            self.trees[self.heading[v]].remove(v)

    def postorder(self, root: int) -> Iterator[int]:
        path = [] if self.gone[root] else [root]
        while path:
            if not self.gone[path[-1]]:
                self.remove(path[-1])
            u = self.predecessor(path[-1])
            if u is None:
                yield path.pop()
            else:
                path.append(u)


def _force_through(spans: Spans, favoured: int) -> list[int]:
    """Sort topologically, and whenever that sticks, take a span that only precedences hold up.

    Taking spans of one heading lets that whole direction pass the other, as in the paper's stack.
    """
    arcs = Frontier(replace(spans, precedences=()))
    after: dict[int, list[int]] = defaultdict(list)
    pending = [1] * len(spans)  # the precedences into each span, and one for all its arcs
    for u, v in spans.precedences:
        after[u].append(v)
        pending[v] += 1
    held: list[tuple[bool, int]] = []
    taken: list[int] = []
    ready: list[int] = []
    arc_free = arcs.first
    while True:
        for v in arc_free:
            pending[v] -= 1
            if pending[v]:
                heappush(held, (spans.heading[v] != favoured, v))
            else:
                ready.append(v)
        while not ready:
            if not held:
                return taken
            v = heappop(held)[-1]
            if pending[v] > 0:
                pending[v] = 0
                taken.append(v)
                ready.append(v)
        u = ready.pop()
        arc_free = arcs.place([u])
        for v in after.pop(u, ()):
            pending[v] -= 1
            if not pending[v]:
                ready.append(v)


class SmallGraph:
    """A part with its arcs listed as bit sets."""

    def __init__(self, spans: Spans) -> None:
        self.everything = (1 << len(spans)) - 1
        self.after = [0] * len(spans)
        for u, v in spans.orders():
            self.after[u] |= 1 << v
        # Arcs alone make no cycle, so each cycle passes through one of these.
        self.turns = mask_of(u for u, _ in spans.precedences)

    def cycle_through(self, v: int, alive: int, shorter_than: float = float("inf")) -> list[int]:
        """A shortest cycle through v among the `alive` spans; empty if there is none."""
        levels = [1 << v]
        alive &= ~(1 << v)
        while levels[-1] and len(levels) < shorter_than:
            reached = 0
            for u in bits(levels[-1]):
                reached |= self.after[u]
            if reached & (1 << v):
                cycle = [v]
                for level in reversed(levels[1:]):
                    cycle.append(next(u for u in bits(level) if self.after[u] & (1 << cycle[-1])))
                return cycle
            levels.append(reached & alive)
            alive &= ~reached
        return []

    def pruned(self, taken: list[int]) -> list[int]:
        """`taken` without the spans that can return and close no cycle."""
        alive = self.everything & ~mask_of(taken)
        for v in taken:
            if not self.cycle_through(v, alive):
                alive |= 1 << v
        return list(bits(self.everything & ~alive))

    def hit(self, alive: int, spared: int, limit: int, budget: Budget) -> list[int] | None:
        """At most `limit` spans, none of them `spared`, that meet all cycles; else None."""
        cycles = self._disjoint_cycles(alive, spared, limit + 1, budget)
        if not cycles:
            return []
        if len(cycles) > limit:
            return None
        for v in bits(min(cycles, key=int.bit_count)):
            rest = self.hit(alive & ~(1 << v), spared, limit - 1, budget)
            if rest is not None:
                return [v, *rest]
            spared |= 1 << v
        return None

    def _disjoint_cycles(self, alive: int, spared: int, most: int, budget: Budget) -> list[int]:
        """Cycles, short ones first and less their spared spans, that each need a span taken."""
        cycles: list[int] = []
        for shorter_than in (3, 4, 5, 7, float("inf")):
            for v in bits(alive & self.turns):
                budget.spend(1)
                if alive & (1 << v) and (cycle := self.cycle_through(v, alive, shorter_than)):
                    cycles.append(mask_of(cycle) & ~spared)
                    alive &= ~cycles[-1]
                    if len(cycles) == most:
                        return cycles
        return cycles
