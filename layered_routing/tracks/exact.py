"""The fewest tracks by CP-SAT, for the blocks that `compact` could not settle."""

import math
import time

from ..errors import warn
from .compact import compact, tall_blocks
from .frontier import heads
from .spans import Assignment, Spans, cliques, depths, gapless, upside_down

# The model grows with the pairs of intersecting spans; this many take about a gigabyte.
_MAX_PAIRS = 2_000_000


def exact(spans: Spans, time_limit: float | None = None) -> Assignment:
    """The optimum, or the best assignment and bound found in `time_limit` seconds."""
    deadline = math.inf if time_limit is None else time.monotonic() + time_limit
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
    from ..support.solver import cp_model, solve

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
    model.minimize(height)

    solver = sat.CpSolver()
    # Presolve would expand the cliques into Booleans and lose their counting argument.
    solver.parameters.cp_model_presolve = False
    solver.parameters.linearization_level = 0
    status = solve(solver, model, deadline - time.monotonic() if deadline < math.inf else None)
    if status not in (sat.OPTIMAL, sat.FEASIBLE):
        return start
    found = gapless([solver.value(t) for t in track])
    return Assignment(found, max(start.lower_bound, round(solver.best_objective_bound)))
