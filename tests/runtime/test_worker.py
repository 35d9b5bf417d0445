"""Graphviz runs beside the caller's process, and leaves that as it was."""

import io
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

import graphviz
import pydot
import pygraphviz
import pytest
from PIL import Image

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw
from layered_routing.runtime import cgraph, library
from layered_routing.runtime.worker import Worker, WorkerEnded
from tests.runtime.jobs import endless

ROOT = Path(__file__).parents[2]
SMALL = "digraph { a -> {b c} }"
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
        endless()
    second = worker_id()
    os.kill(second, signal.SIGKILL)
    assert len({first, second, worker_id()}) == 3


@posix
def test_an_interrupt_stops_graphviz():
    first = worker_id()
    later(signal.pthread_kill, threading.get_ident(), signal.SIGINT)
    with pytest.raises(KeyboardInterrupt):
        endless()
    with pytest.raises(ProcessLookupError):
        os.kill(first, 0)
    assert len(draw(SMALL).routes) == 2


@posix
def test_a_child_forked_during_a_call_has_its_own_worker():
    text = f"""import os, threading, time
from tests.runtime.jobs import endless
draw({SMALL!r})
threading.Thread(target=endless, daemon=True).start()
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
from tests.runtime.jobs import endless
draw({SMALL!r})
[*_workers.values()][0].run(os.open, {str(tmp_path / "pipe")!r}, os.O_WRONLY)
print(flush=True)
endless()"""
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


PICTURED = 'digraph { a [shape=box, label="", image="x.png"] }'


@pytest.fixture
def folders(tmp_path):
    """Each with an x.png in the colour of its name, and a graph that shows it."""
    for name, side in (("red", 100), ("blue", 200)):
        (tmp_path / name).mkdir()
        Image.new("RGB", (side, side), name).save(tmp_path / name / "x.png")
        (tmp_path / name / "in.gv").write_text(PICTURED)
    return tmp_path / "red", tmp_path / "blue"


def middle(drawing):
    picture = Image.open(io.BytesIO(drawing.export("png"))).convert("RGB")
    return picture.getpixel((picture.width // 2, picture.height // 2))


@pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")
def test_each_drawing_keeps_the_images_of_its_own_folder(folders, monkeypatch):
    drawings = []
    for folder in folders:
        monkeypatch.chdir(folder)
        drawings.append(draw("in.gv"))
    monkeypatch.chdir(folder.parent)
    red, blue = drawings
    assert blue.nodes["a"].width - red.nodes["a"].width == pytest.approx(100, abs=26)
    assert [*map(middle, (red, blue, red))] == [(255, 0, 0), (0, 0, 255), (255, 0, 0)]


@pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")
def test_images_are_found_where_the_package_that_holds_the_graph_finds_them(folders, monkeypatch):
    red, blue = folders
    (graph,) = pydot.graph_from_dot_data(PICTURED)
    graph.set_shape_files([str(blue / "x.png")])
    assert middle(draw(graph)) == (0, 0, 255)
    monkeypatch.chdir(blue)
    assert middle(draw(graphviz.Source.from_file(red / "in.gv"))) == (255, 0, 0)
    # As in that package's `pipe`, the present folder serves too.
    assert middle(draw(graphviz.Source(PICTURED, directory="elsewhere"))) == (0, 0, 255)


def test_a_web_server_reads_no_images(folders, monkeypatch):
    monkeypatch.chdir(folders[0])
    assert middle(draw(PICTURED)) == (255, 0, 0)
    monkeypatch.setenv("SERVER_NAME", "test")
    with pytest.warns(LayeredRoutingWarning) as caught:
        assert middle(draw(PICTURED)) == (255, 255, 255)
    assert "file loading is disabled" in str(caught[0].message)
    monkeypatch.delenv("SERVER_NAME")
    assert middle(draw(PICTURED)) == (255, 0, 0)


@pytest.mark.parametrize(("flags", "starts"), [([], 2), (["-I"], 0), (["-E"], 0)])
def test_the_worker_is_as_isolated_as_its_caller(flags, starts, tmp_path, monkeypatch):
    (log := tmp_path / "log").touch()
    (tmp_path / "sitecustomize.py").write_text(f"open({str(log)!r}, 'a').write('x')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    subprocess.run(program(f"draw({SMALL!r})", "-B", *flags), check=True)
    assert log.read_text() == "x" * starts


@pytest.mark.parametrize(
    ("version", "binding", "message"),
    [
        ("1.14", None, "needs pygraphviz 2.0.1 or later, not 1.14"),
        ("2.0", None, "needs pygraphviz 2.0.1 or later, not 2.0:"),
        ("3.0", None, "pygraphviz 3.0 does not hold Graphviz's library as expected"),
        ("3.0", "", "pygraphviz 3.0 does not hold Graphviz's library as expected"),
    ],
)
@pytest.mark.parametrize(
    "command",
    [["layered_routing", "draw"], ["layered_routing.dot_command"], ["layered_routing.run"]],
)
def test_a_pygraphviz_that_we_cannot_use_gets_one_line(
    version, binding, message, command, tmp_path, monkeypatch
):
    (folder := tmp_path / "pygraphviz").mkdir()
    (folder / "__init__.py").write_text(f'__version__ = "{version}"')
    if binding is not None:
        (folder / "_graphviz.py").write_text(binding)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(ROOT)]))
    words = [sys.executable, "-m", *command, ROOT / "samples" / "records.gv"]
    done = subprocess.run(words, capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert done.returncode and message in line


def test_the_last_words_of_a_worker_are_quoted():
    with pytest.raises(WorkerEnded, match="exit status 1: no memory"):
        Worker(sys.executable, [str(ROOT)]).run(sys.exit, "no memory")


def die_after(context, words):
    os.write(2, words)
    os.kill(os.getpid(), signal.SIGKILL)


def complain(context, remark, fail):
    for piece in (b"Error", b": ", remark):
        cgraph.listen(piece)
    if fail:
        raise cgraph.GraphvizFailure("the layout failed")
    return "a layout"


@posix
@pytest.mark.parametrize("words", [b"Fontconfig warning: old settings", b"lost a b edge", b""])
def test_a_death_is_reported_whatever_was_said_last(words):
    with pytest.raises(LayeredRoutingError, match="could not work: it ended abruptly"):
        library.Graphviz().run("work", die_after, words)


def test_a_failure_is_reported_though_its_remarks_are_irrelevant():
    with pytest.raises(LayeredRoutingError, match="could not work: the layout failed"):
        library.Graphviz().run("work", complain, b"triangulation failed", True)
    with pytest.raises(LayeredRoutingError, match="bad label format"):
        draw('digraph { a [shape=record, label="{triangulation"] }')


def test_an_error_that_dot_recovers_from_is_a_warning():
    with pytest.warns(LayeredRoutingWarning, match="^Graphviz warns: trouble in init_rank$"):
        result = library.Graphviz().run("work", complain, b"trouble in init_rank\n\t%0 3\n", False)
    assert result == "a layout"


@pytest.mark.parametrize("as_json", [False, True])
def test_a_drawing_survives_pickling(as_json):
    graph = pygraphviz.AGraph(ROOT / "samples" / "records.gv")
    drawing = draw(json.loads(graph.draw(format="json", prog="dot")) if as_json else graph)
    copy = pickle.loads(pickle.dumps(drawing))
    assert copy == drawing and copy.to_svg() == drawing.to_svg()
