"""With FAIL_ON_SKIP=1, as in .ci/run, a test that lacks its tool fails the run."""

import os
import signal

import pytest
from hypothesis import settings

# Property-based tests try the same examples in every run, and are not timed.
settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")

# A shell ignores interrupts in its background jobs, and the tests that send one would never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("FAIL_ON_SKIP") and (skipped := reporter.stats.get("skipped")):
        reporter.line("")
        for report in skipped:
            reporter.line(f"MUST NOT SKIP {report.nodeid}: {report.longrepr[-1]}", red=True)
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED
