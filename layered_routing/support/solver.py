"""Running OR-Tools CP-SAT, from the ``exact`` extra."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

from ..errors import import_extra


def cp_model(purpose: str) -> Any:
    return import_extra("ortools.sat.python.cp_model", "exact", purpose)


def solve(solver: Any, model: Any, seconds: float | None) -> Any:
    """The solver's status. The search repeats exactly, and Ctrl-C raises KeyboardInterrupt."""
    if seconds is not None:
        solver.parameters.max_time_in_seconds = max(seconds, 0)
    solver.parameters.num_workers = 1
    # Left to itself, CP-SAT swallows the signal and returns as if its time were up.
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model)
        try:
            return running.result()
        finally:
            while not running.done():
                solver.stop_search()
