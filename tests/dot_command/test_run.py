"""The oracle is Python itself, and pygraphviz as it is."""

import io
import os
import re
import select
import subprocess
import sys
import zipapp
from pathlib import Path

import pygraphviz
import pytest

from layered_routing.dot_command.agraph import patch_pygraphviz
from tests.dot_command.pictures import edge_paths, is_routed

ROOT = Path(__file__).parents[2]
FAN = "digraph { a -> {b c d} }"
REPORT = """import atexit, sys
print(__name__, __file__, __package__, __spec__ and __spec__.name, sys.argv, sys.path)
print(sorted(globals()))
atexit.register(lambda: print(vars(sys.modules["__main__"]) is globals(), sys.argv))
sys.exit(7)
"""


def python(*words):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, *words], capture_output=True, text=True, env=environment)
    return done.returncode, done.stdout


@pytest.fixture
def patched(monkeypatch):
    for name in ("draw", "layout"):
        monkeypatch.setattr(pygraphviz.AGraph, name, getattr(pygraphviz.AGraph, name))
    patch_pygraphviz()


@pytest.mark.parametrize("flags", [[], ["-P"]])
@pytest.mark.parametrize(
    "target", ["./tool/__main__.py", "link.py", "tool", "tool.pyz", "-m tool", "-mtool", "none.py"]
)
def test_it_runs_a_program_as_python_does(target, flags):
    Path("tool").mkdir()
    Path("tool/__main__.py").write_text(REPORT)
    Path("link.py").symlink_to("tool/__main__.py")
    zipapp.create_archive("tool")
    words = [*target.split(), "-m", "two words", "--help"]
    assert python(*flags, "-m", "layered_routing.run", *words) == python(*flags, *words)


def test_only_running_patches_pygraphviz():
    Path("tool.py").write_text(
        "import layered_routing.run, pygraphviz\n"
        f"print(pygraphviz.AGraph({FAN!r}).draw(format='svg', prog='dot').decode())"
    )
    # The script's folder is no place to look for our own modules.
    Path("dataclasses.py").write_text("raise SystemExit")
    assert is_routed(python("-P", "-m", "layered_routing.run", "tool.py")[1])
    Path("dataclasses.py").unlink()
    status, svg = python("tool.py")
    assert status == 0 and not is_routed(svg)


def test_without_a_program_it_says_how_it_is_used():
    assert python("-m", "layered_routing.run") == python("-m", "layered_routing.run", "-m")
    assert python("-m", "layered_routing.run")[0] == 2


def test_paths_files_and_formats(patched):
    graph = pygraphviz.AGraph(FAN)
    graph.draw("a.svg", prog="dot")
    graph.draw(Path("b.png"), "svg", "dot")
    with open("c.svg", "wb") as file:
        graph.draw(file, args="-Kdot")
    graph.draw(memory := io.BytesIO(), prog="dot", args="-Tsvg")
    pictures = {Path(name).read_bytes() for name in ("a.svg", "b.png", "c.svg")}
    assert pictures == {memory.getvalue()} and is_routed(memory.getvalue().decode())
    assert graph.draw(format="png", prog="dot").startswith(b"\x89PNG")
    assert b"pos=" in graph.draw(prog="dot", args="-Grankdir=LR -Nshape=box")
    assert (graph.graph_attr["rankdir"], graph.node_attr["shape"]) == ("LR", "box")
    with pytest.raises(ValueError, match='"grid" not recognized'):
        graph.draw("out.grid", prog="dot")
    assert not Path("out.grid").exists()


def test_a_layout_stays_in_the_graph_and_is_drawn_later(patched):
    graph = pygraphviz.AGraph(
        """digraph { a -> {b c d}; a -> b [color=red]; d [shape=doublecircle]
        subgraph cluster { label=title; a -> b [color=blue, label=text] } }"""
    )
    node, svg = graph.get_node("a"), graph.draw(format="svg", prog="dot")
    theirs = pygraphviz.AGraph(graph.draw(prog="dot").decode())
    graph.layout("dot")
    assert graph.draw(format="svg") == svg and is_routed(svg.decode())
    assert node.attr["pos"] == theirs.get_node("a").attr["pos"]
    assert graph.get_subgraph("cluster").graph_attr["bb"] != graph.graph_attr["bb"]
    ours, theirs = (
        {(*edge, edge.attr["color"], edge.attr["pos"], edge.attr["lp"]) for edge in each.edges()}
        for each in (graph, theirs)
    )
    assert ours == theirs
    node.attr["color"] = "gold"
    changed = graph.draw(format="svg").decode()
    assert "gold" in changed and is_routed(changed)


def test_other_engines_are_untouched(request):
    def pictures():
        laid_out = pygraphviz.AGraph(FAN)
        laid_out.layout("dot")
        laid_out.layout("circo")
        stated = pygraphviz.AGraph(FAN.replace("{", "{ layout=twopi;", 1))
        calls = (laid_out, None), (pygraphviz.AGraph(FAN), "neato"), (stated, "dot")
        return [edge_paths(graph.draw(format="svg", prog=prog).decode()) for graph, prog in calls]

    before = pictures()
    request.getfixturevalue("patched")
    assert pictures() == before
    with pytest.raises(AttributeError, match="no layout"):
        pygraphviz.AGraph(FAN).draw()


AWKWARD = ["C:\\", 'say "hi"', '"', 'a\\"b', "two\\\\", "line\\\nbreak", "x, " * 80 + "\\"]


def test_any_name_or_label_that_pygraphviz_takes(request):
    def texts():
        graph = pygraphviz.AGraph(directed=True, name="top\\")
        graph.edge_attr["tooltip"] = "tip\\"
        for name in AWKWARD:
            graph.add_edge("root", name, key=name, label=name + " \\")
        graph.add_subgraph(AWKWARD[:1], "cluster\\", label="box\\")
        svg = graph.draw(format="svg", prog="dot").decode()
        graph.layout("dot")
        assert all(part.attr["pos"] for part in (*graph.nodes(), *graph.edges()))
        assert graph.number_of_nodes() == len(AWKWARD) + 1
        return svg, sorted(re.findall(r">([^<]*)</text>", svg))

    _, theirs = texts()
    request.getfixturevalue("patched")
    svg, ours = texts()
    assert ours == theirs and is_routed(svg)


@pytest.mark.parametrize("format", ["dot", "xdot", "json0", "canon", "dot_json", "plain", "svg"])
def test_drawing_leaves_positions_where_it_does_unpatched(format, request):
    def outcome():
        graph = pygraphviz.AGraph(FAN)
        graph.draw(format=format, prog="dot")
        with pytest.raises(AttributeError, match="no layout"):
            graph.draw(format="svg")
        return [bool(part.attr["pos"]) for part in (*graph.nodes(), *graph.edges())]

    theirs = outcome()
    request.getfixturevalue("patched")
    assert outcome() == theirs


def test_the_child_ends_with_a_script_that_is_terminated():
    # Graphviz opens the image, a pipe that we hold, and waits for its bytes for ever.
    os.mkfifo("image.png")
    Path("tool.py").write_text(
        "import pygraphviz\npygraphviz.AGraph('digraph { a [image=\"image.png\"] }').layout('dot')"
    )
    words = [sys.executable, "-m", "layered_routing.run", "tool.py"]
    with (
        subprocess.Popen(words, env=os.environ | {"PYTHONPATH": str(ROOT)}) as script,
        open("image.png", "wb") as pipe,
    ):
        script.terminate()
        watcher = select.poll()
        watcher.register(pipe, select.POLLERR)
        assert watcher.poll(30_000), "the pipe still has a reader"
