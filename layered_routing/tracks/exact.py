"""The fewest tracks by CP-SAT, for the blocks that `compact` could not settle."""

import time
from collections.abc import Collection
from math import inf

from ..errors import warn
from ..support.bitsets import mask_of
from .compact import compact, tall_blocks
from .cycles import SmallGraph
from .frontier import heads
from .spans import Assignment, Spans, cliques, depths, gapless, upside_down

# The model grows with the pairs of intersecting spans; this many take about a gigabyte.
_MAX_PAIRS = 2_000_000


def exact(spans: Spans, deadline: float = inf) -> Assignment:
    """The optimum, or the best assignment and bound found by `deadline`, a `time.monotonic`."""
    start = compact(spans)
    track, bound = start
    for block, problem in tall_blocks(spans, start):
        known = Assignment([track[v] for v in block], bound)
        if known.height > bound:
            better, bound = _minimise(problem, known, deadline)
            for v, t in zip(block, better):
                track[v] = t
    return Assignment(track, bound)


def _minimise(spans: Spans, start: Assignment, deadline: float) -> Assignment:
    from ..support.solver import cp_model, minimize

    sat = cp_model("the exact strategy")
    if sum(depths(spans)) > 2 * _MAX_PAIRS:
        message = (
            f"{len(spans):,} connected spans are too many for the solver; kept compact's tracks"
        )
        warn(message)
        return start
    model = sat.CpModel()
    height = model.new_int_var(start.lower_bound, start.height, "")
    track = []
    for head, tail, hint in zip(heads(spans), heads(upside_down(spans)), start.track):
        track.append(model.new_int_var(head + 1, start.height - tail, ""))
        model.add(track[-1] + tail <= height)
        model.add_hint(track[-1], hint)
    model.add_hint(height, start.height)
    for clique in cliques(spans):
        model.add_all_different([track[v] for v in clique])
    for u, v in spans.orders():
        if time.monotonic() > deadline:
            return start
        model.add(track[u] < track[v])
    solver, bound = minimize(model, height, deadline)
    if solver is None:
        return start
    return Assignment(gapless([solver.value(t) for t in track]), max(start.lower_bound, int(bound)))


def fewest_to_split(
    spans: Spans, splittable: Collection[int], known: int, deadline: float
) -> tuple[int | None, list[list[int]]]:
    """How few `splittable` spans meet every cycle, if `known` many do; None if time runs out.

    Also returns the splittable spans of some cycles, which need as many. The solver meets the
    cycles found so far, and those that its answer misses are added.
    """
    from ..support.solver import cp_model, minimize

    model = cp_model("the exact strategy").CpModel()
    split = {v: model.new_bool_var("") for v in splittable}
    graph = SmallGraph(spans)
    cycles: list[list[int]] = []
    taken: list[int] = []
    while len(taken) < known:
        alive = graph.everything & ~mask_of(taken)
        missed = {
            tuple(sorted(graph.cycle_through(v, alive))) for v in splittable if v not in taken
        }
        missed.discard(())
        if not missed:
            break
        for cycle in sorted(missed):
            cycles.append([v for v in cycle if v in split])
            model.add_bool_or([split[v] for v in cycles[-1]])
        solver, bound = minimize(model, sum(split.values()), deadline, linear=True)
        if solver is None or solver.objective_value > bound:
            return None, cycles
        taken = [v for v in splittable if solver.value(split[v])]
    return len(taken), cycles
