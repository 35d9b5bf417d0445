"""With FAIL_ON_SKIP=1, as in .ci/run, a test that lacks its tool fails the run."""

import os
import signal
import sys
from importlib.util import find_spec

import pytest
from hypothesis import settings

from layered_routing.support import solver

# As in the dev extra.
SOLVER_IS_RELEASED = sys.version_info < (3, 15)

# Property-based tests try the same examples in every run, and are not timed.
settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")

# A shell ignores interrupts in its background jobs, and the tests that send one would never end.
signal.signal(signal.SIGINT, signal.default_int_handler)

# Many containers set this. Each of the hundreds of child processes would compile the package anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

# Whether a test reaches the solver depends on its input, so it skips at the moment that it does.
if find_spec("ortools") is None:
    solver.import_extra = lambda *_: pytest.skip("needs ortools")


def pytest_sessionfinish(session):
    if not os.environ.get("FAIL_ON_SKIP"):
        return
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    for report in reporter.stats.get("skipped", []):
        reason = report.longrepr[-1]
        if SOLVER_IS_RELEASED or "ortools" not in reason:
            reporter.line(f"\nMUST NOT SKIP {report.nodeid}: {reason}", red=True)
            session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED
