"""Graphviz runs beside the caller's process, and leaves that as it was."""

import json
import os
import pickle
import select
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pygraphviz
import pytest

from layered_routing import LayeredRoutingError, draw
from layered_routing.runtime import library
from layered_routing.runtime.worker import Worker, WorkerEnded

ROOT = Path(__file__).parents[2]
SMALL = "digraph { a -> {b c} }"
# dot is told to look for fewer crossings for minutes on end.
ENDLESS = "digraph { mclimit=1000000; %s }" % " ".join(  # noqa: UP031
    f"a{k} -> b{k * step % 41};" for k in range(41) for step in (1, 3, 7, 13)
)
posix = pytest.mark.skipif(os.name != "posix", reason="uses signals or fork")


def worker_id():
    draw(SMALL)
    (worker,) = library._workers.values()
    return worker.run(os.getpid)[0]


def program(text, *flags):
    start = f"import sys; sys.path.insert(0, {str(ROOT)!r}); from layered_routing import draw\n"
    return [sys.executable, *flags, "-c", start + text]


def later(action, *arguments):
    timer = threading.Timer(0.2, action, arguments)
    timer.start()
    return timer


def test_one_process_serves_all_threads():
    before = worker_id()
    with ThreadPoolExecutor(8) as pool:
        pictures = pool.map(lambda k: draw(f"digraph {{ n{k} -> b }}").to_svg(), range(24))
    assert all(f">n{k}</text>" in picture for k, picture in enumerate(pictures))
    assert worker_id() == before != os.getpid()


def test_what_other_threads_log_is_theirs(capfd):
    done, lines = threading.Event(), []

    def log():
        while not done.wait(0.0005):
            lines.append(os.write(2, b"Error: db\n"))

    with ThreadPoolExecutor(1) as pool:
        pool.submit(log)
        try:
            assert all(len(draw(SMALL).routes) == 2 for _ in range(10))
        finally:
            done.set()
    assert lines and capfd.readouterr().err == "Error: db\n" * len(lines)


def test_no_standard_streams_are_needed(tmp_path):
    text = f"""import os
sys.stdin = sys.stdout = sys.stderr = None
os.closerange(0, 3)
draw({SMALL!r}).save({str(tmp_path / "out.svg")!r})"""
    subprocess.run(program(text), check=True)
    assert ">c</text>" in (tmp_path / "out.svg").read_text()


@posix
def test_a_crash_is_a_refusal_and_the_next_call_works():
    first = worker_id()
    later(os.kill, first, signal.SIGKILL)
    with pytest.raises(LayeredRoutingError, match="could not read the graph: it ended abruptly"):
        draw(ENDLESS)
    second = worker_id()
    os.kill(second, signal.SIGKILL)
    assert len({first, second, worker_id()}) == 3


@posix
def test_an_interrupt_stops_graphviz():
    first = worker_id()
    later(signal.pthread_kill, threading.get_ident(), signal.SIGINT)
    with pytest.raises(KeyboardInterrupt):
        draw(ENDLESS)
    with pytest.raises(ProcessLookupError):
        os.kill(first, 0)
    assert len(draw(SMALL).routes) == 2


@posix
def test_a_child_forked_during_a_call_has_its_own_worker():
    text = f"""import os, threading, time
draw({SMALL!r})
threading.Thread(target=draw, args=[{ENDLESS!r}], daemon=True).start()
time.sleep(0.1)
if child := os.fork():
    os.waitpid(child, 0)
    print(threading.active_count())
else:
    print(*draw("digraph {{ x -> y }}").nodes, flush=True)"""
    done = subprocess.run(program(text), capture_output=True, text=True, timeout=60)
    assert done.stdout.split() == ["x", "y", "2"]


@posix
def test_a_busy_worker_ends_with_its_parent(tmp_path):
    # The worker opens a pipe, whose end shows that it has gone.
    os.mkfifo(tmp_path / "pipe")
    pipe = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    text = f"""import os
from layered_routing.runtime.library import _workers
draw({SMALL!r})
[*_workers.values()][0].run(os.open, {str(tmp_path / "pipe")!r}, os.O_WRONLY)
print(flush=True)
draw({ENDLESS!r})"""
    with subprocess.Popen(program(text), stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        time.sleep(0.2)
        alive = not select.select([pipe], [], [], 0)[0]
        parent.kill()
    assert alive and select.select([pipe], [], [], 30)[0] and os.read(pipe, 1) == b""
    os.close(pipe)


def test_packages_may_come_through_the_path_and_nothing_is_left_open():
    # Without `site`, only sys.path leads to pygraphviz.
    found = f"sys.path.append({str(Path(pygraphviz.__file__).parents[1])!r}); "
    *python, text = program(f"print(len(draw({SMALL!r}).routes))", "-S", "-E", "-Xdev")
    command = [*python, f"import sys; {found}{text}"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("2\n", "")


def test_a_frozen_program_is_not_started_again():
    text = f"""import subprocess
sys.frozen, subprocess.Popen = True, None
print(len(draw({SMALL!r}).routes))"""
    assert subprocess.run(program(text), capture_output=True, text=True).stdout == "2\n"


def test_images_are_looked_for_in_the_present_folder(tmp_path, monkeypatch):
    def width():
        return draw('digraph { a [shape=box, label="", image="x.png"] }').nodes["a"].width

    widths = []
    for name, inches in (("narrow", 2), ("wide", 4)):
        (tmp_path / name).mkdir()
        monkeypatch.chdir(tmp_path / name)
        draw(f"digraph {{ a [width={inches}] }}").save("x.png")
        widths.append(width())
    assert widths[1] - widths[0] == pytest.approx(144, abs=2)


def test_the_last_words_of_a_worker_are_quoted():
    with pytest.raises(WorkerEnded, match="exit status 1: no memory"):
        Worker(sys.executable, [str(ROOT)]).run(sys.exit, "no memory")


@pytest.mark.parametrize("as_json", [False, True])
def test_a_drawing_survives_pickling(as_json):
    graph = pygraphviz.AGraph(ROOT / "samples" / "records.gv")
    drawing = draw(json.loads(graph.draw(format="json", prog="dot")) if as_json else graph)
    copy = pickle.loads(pickle.dumps(drawing))
    assert copy == drawing and copy.to_svg() == drawing.to_svg()
