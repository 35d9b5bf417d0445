import gc
import subprocess
import sys
import threading

import pytest

from layered_routing import route_channel
from layered_routing.support.memory import collector_paused

LATE_THREAD = """
import random, threading

def job():
    threading.main_thread().join()
    from layered_routing import route_channel
    columns = random.Random(0).sample(range(600), 600)
    print(len(route_channel(zip(columns[::2], columns[1::2]), "exact", time_limit=0.2).routes))

threading.Thread(target=job).start()
"""


def test_exact_works_in_a_thread_that_outlives_the_main_one():
    pytest.importorskip("ortools")
    done = subprocess.run([sys.executable, "-c", LATE_THREAD], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("300\n", "")


def test_a_channel_leaves_the_collector_alone():
    seen = []

    def one_track(spans):
        seen.append(gc.isenabled())
        return [1] * len(spans)

    route_channel([(3 * i, 3 * i + 1) for i in range(3000)], one_track)
    assert seen == [True]


def test_the_collector_is_not_paused_while_another_thread_runs():
    finish = threading.Event()
    other = threading.Thread(target=finish.wait)
    other.start()
    try:
        with collector_paused():
            assert gc.isenabled()
    finally:
        finish.set()
        other.join()
