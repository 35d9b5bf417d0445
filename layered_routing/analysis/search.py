"""The chromatic number of any mixed graph, by asking CP-SAT whether k colours suffice.

A fixed k narrows the window of each vertex, which a model that minimises k could not. In the graph
of a formula it fixes the whole frame, and leaves the solver little more than the formula itself.
"""

import time
from math import inf
from typing import Any, NamedTuple

from ..support.solver import cp_model, solve
from .bounds import Constraints, first_fit
from .graph import Adjacency

# In the solver's deterministic time, about seconds. It doubles whenever all questions stay open.
_FIRST_BUDGET = 1.0


class _Question(NamedTuple):
    """Do `colors` suffice? If `pinned`, with a longest chain of arcs on the lowest colours?

    That is a guess, so a no proves nothing; but a yes comes much sooner if the chain is long.
    """

    colors: int
    pinned: bool


def minimum_coloring(graph: Adjacency, lower_bound: int, deadline: float) -> tuple[list[int], int]:
    """The best colouring and lower bound reached by `deadline`, a time on the monotonic clock.

    `graph` is in topological order. A colouring within the given `lower_bound` is good enough.
    """
    sat = cp_model("colouring a graph that is not a directional interval graph")
    constraints = Constraints.of(graph)
    best = first_fit(graph, constraints.tails)
    lower_bound = max(lower_bound, constraints.lower_bound())

    budget = _FIRST_BUDGET
    spent: dict[_Question, float] = {}  # the largest budget that each open question has had
    while lower_bound < max(best) and time.monotonic() < deadline:
        questions = _questions(lower_bound, max(best), len(constraints.chain))
        questions = [question for question in questions if spent.get(question) != inf]
        question = next((q for q in questions if spent.get(q, 0) < budget), None)
        if question is None:
            budget *= 2
            continue
        model, colors = _model(sat, constraints, question)
        solver = _solver(sat, budget if len(questions) > 1 else inf)
        # Only a yes matters, and local search finds matchings of vertices to free colours sooner.
        solver.parameters.use_ls_only = question.pinned
        status = solve(solver, model, deadline - time.monotonic())
        if status in (sat.OPTIMAL, sat.FEASIBLE):
            best = [solver.value(color) for color in colors]
        elif status == sat.INFEASIBLE and not question.pinned:
            lower_bound = question.colors + 1
        else:
            spent[question] = inf if status == sat.INFEASIBLE else budget
    return best, lower_bound


def _questions(lower_bound: int, upper_bound: int, chain: int) -> list[_Question]:
    """From below first; then further up, so that the colouring improves if the proof is hard."""
    counts = dict.fromkeys((lower_bound, (lower_bound + upper_bound) // 2, upper_bound - 1))
    return [
        _Question(colors, pinned)
        for colors in counts
        for pinned in ((True, False) if colors / 2 < chain < colors else (False,))
    ]


def _model(sat: Any, constraints: Constraints, question: _Question) -> tuple[Any, list[Any]]:
    windows = [
        (head + 1, question.colors - tail)
        for head, tail in zip(constraints.heads, constraints.tails)
    ]
    given = constraints.chain if question.pinned else ()
    if not constraints.arcs:
        # The colours are interchangeable, so those of one clique may as well be given.
        given = max(constraints.cliques, key=len)
    for color, v in enumerate(given, 1):
        windows[v] = color, color

    model = sat.CpModel()
    colors = [model.new_int_var(low, high, "") for low, high in windows]
    for clique in constraints.cliques:
        model.add_all_different([colors[v] for v in clique])
    for u, v in constraints.arcs:
        model.add(colors[u] < colors[v])
    return model, colors


def _solver(sat: Any, budget: float) -> Any:
    solver = sat.CpSolver()
    solver.parameters.max_deterministic_time = budget
    # These take longer than the search itself on the graphs of formulas and of channels.
    solver.parameters.linearization_level = 0
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.max_presolve_iterations = 1
    return solver
