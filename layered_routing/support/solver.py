"""Running OR-Tools CP-SAT, from the ``exact`` extra."""

import threading
import time
from importlib import import_module
from math import inf
from typing import Any

from ..errors import import_extra


def cp_model(purpose: str) -> Any:
    _import_thread_pools()
    return import_extra("ortools.sat.python.cp_model", "exact", purpose)


def _import_thread_pools() -> None:
    """OR-Tools needs this module, whose exit hook is refused once the main thread has ended."""
    try:
        import_module("concurrent.futures.thread")
    except RuntimeError:
        # Such hooks have all run by now, so nothing is lost by dropping this one.
        hooks = vars(threading)
        register, hooks["_register_atexit"] = hooks["_register_atexit"], lambda hook: None
        try:
            import_module("concurrent.futures.thread")
        finally:
            hooks["_register_atexit"] = register


def minimize(
    model: Any, objective: Any, deadline: float, *, effort: float = inf, linear: bool = False
) -> tuple[Any, float]:
    """A solver that holds the best solution found, or None; and a lower bound on the objective.

    The bound is infinite if there is no solution. The search ends at `deadline`, or after so much
    `effort` in the solver's deterministic time. `linear` adds the bounds of a linear program.
    """
    sat = cp_model("the exact strategy")
    model.minimize(objective)
    solver = sat.CpSolver()
    # Presolve would expand cliques into Booleans and lose their counting argument.
    solver.parameters.cp_model_presolve = False
    solver.parameters.linearization_level = 2 if linear else 0
    solver.parameters.max_deterministic_time = effort
    status = solve(solver, model, deadline - time.monotonic())
    if status in (sat.OPTIMAL, sat.FEASIBLE):
        return solver, round(solver.best_objective_bound)
    return None, inf if status == sat.INFEASIBLE else 0


def solve(solver: Any, model: Any, seconds: float) -> Any:
    """The solver's status. The search repeats exactly, and Ctrl-C raises KeyboardInterrupt."""
    solver.parameters.max_time_in_seconds = max(seconds, 0)
    solver.parameters.num_workers = 1
    # Left to itself, CP-SAT swallows the signal and returns as if its time were up.
    solver.parameters.catch_sigint_signal = False
    # Only the main thread hears Ctrl-C, and once it has ended no pool takes work.
    main = threading.main_thread()
    if threading.current_thread() is not main or not main.is_alive():
        return solver.solve(model)
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model)
        try:
            return running.result()
        finally:
            while not running.done():
                solver.stop_search()
