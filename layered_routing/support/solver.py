"""Running OR-Tools CP-SAT, from the ``exact`` extra."""

import threading
from importlib import import_module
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


def solve(solver: Any, model: Any, seconds: float | None) -> Any:
    """The solver's status. The search repeats exactly, and Ctrl-C raises KeyboardInterrupt."""
    if seconds is not None:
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
