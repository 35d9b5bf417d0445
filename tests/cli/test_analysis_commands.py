import json
import os
import signal
import subprocess
import sys
import time

import networkx as nx
import pytest

from layered_routing.analysis import MixedGraph, read_dimacs, read_mixed_graph
from layered_routing.cli import main
from tests.analysis.oracles import SAMPLES, chromatic_number, graph_of, is_proper, satisfies


@pytest.fixture
def run(capsys):
    def command(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return command


@pytest.fixture
def hard_graph(tmp_path):
    path = tmp_path / "mycielski.json"
    path.write_text(json.dumps(MixedGraph.from_networkx(nx.mycielski_graph(8)).to_dict()))
    return path


def test_recognize_yes(run):
    status, out, _ = run("recognize", SAMPLES / "directional.json")
    data = json.loads(out)
    intervals = {item["vertex"]: (item["left"], item["right"]) for item in data["intervals"]}
    assert (status, data["format"], data["directional"]) == (0, "layered-routing/recognition", True)
    assert graph_of(intervals) == read_mixed_graph(SAMPLES / "directional.json")


def test_recognize_no(run, tmp_path):
    status, out, err = run("recognize", SAMPLES / "not-directional.json")
    data = json.loads(out)
    assert (status, data["directional"], data["witnesses"]) == (1, False, ["a", "b", "c"])
    assert data["reason"] in err
    assert run("recognize", SAMPLES / "not-directional.json", "-o", tmp_path / "no.svg")[0] == 1
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["directional", "not-directional", "three-dimensional"])
def test_color(name, run):
    colors = chromatic_number(read_mixed_graph(SAMPLES / f"{name}.json"))
    status, out, err = run("color", SAMPLES / f"{name}.json")
    data = json.loads(out)
    coloring = {item["vertex"]: item["color"] for item in data["coloring"]}
    assert (status, data["colors"], data["optimal"]) == (0, colors, True)
    assert is_proper(MixedGraph.from_dict(data), coloring)
    assert err == f"{colors} colours, the minimum\n"


@pytest.mark.parametrize("options", [[], ["--proper"]])
def test_reduce_feeds_the_other_commands(options, run, tmp_path):
    path = tmp_path / "reduction.json"
    assert run("reduce", SAMPLES / "unsatisfiable.cnf", *options, "-o", path)[0] == 0
    assert "the formula is unsatisfiable" in run("color", path)[2]
    assert run("recognize", path)[0] == 1

    run("reduce", SAMPLES / "satisfiable.cnf", *options, "-o", path)
    _, out, err = run("color", path, "--to", "svg")
    literals = [int(word) for word in err.partition("is satisfiable:")[2].split()]
    clauses = read_dimacs(SAMPLES / "satisfiable.cnf").clauses
    assert satisfies({abs(literal): literal > 0 for literal in literals}, clauses)
    assert 'class="occurrence"' in out


def test_an_edited_reduction_is_coloured_as_the_graph_that_it_now_is(run, tmp_path):
    data = json.loads(run("reduce", SAMPLES / "unsatisfiable.cnf")[1])
    (tmp_path / "edited.json").write_text(json.dumps({**data, "edges": []}))
    assert "formula" not in run("color", tmp_path / "edited.json")[2]


@pytest.mark.parametrize(
    ("command", "name", "style"),
    [
        ("recognize", "directional.json", "interval"),
        ("color", "directional.json", "step"),
        ("color", "not-directional.json", "interval"),
        ("reduce", "satisfiable.cnf", "blocker"),
    ],
)
def test_pictures(command, name, style, run, tmp_path):
    assert run(command, SAMPLES / name, "-o", tmp_path / "out.SVG")[0] == 0
    assert f'class="{style}"' in (tmp_path / "out.SVG").read_text(encoding="utf-8")


def test_a_graph_without_intervals_has_no_picture(run, hard_graph):
    status, out, err = run("color", hard_graph, "--to", "svg")
    assert (status, out) == (2, "") and "not an interval graph" in err


def test_an_expired_time_limit_is_said_in_the_file_and_on_the_terminal(run, hard_graph):
    _, out, err = run("color", hard_graph, "--time-limit", 0.2)
    data = json.loads(out)
    assert data["optimal"] is False and data["lower_bound"] < data["colors"]
    assert "warning: the time limit of 0.2 s expired" in err


@pytest.mark.parametrize(
    ("command", "name"),
    [("reduce", "directional.json"), ("color", "satisfiable.cnf"), ("recognize", "missing.json")],
)
def test_bad_input_is_one_line(command, name, run):
    status, out, err = run(command, SAMPLES / name)
    assert (status, out, err.count("\n")) == (2, "", 1) and name in err


def test_standard_input_gives_the_same_bytes_under_any_hash_seed():
    pytest.importorskip("ortools")

    def piped(seed):
        data = (SAMPLES / "satisfiable.cnf").read_bytes()
        for command in "reduce", "color":
            data = subprocess.run(
                [sys.executable, "-m", "layered_routing", command, "-"],
                input=data,
                capture_output=True,
                check=True,
                env={**os.environ, "PYTHONHASHSEED": seed},
            ).stdout
        return data

    assert piped("1") == piped("2")


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_ctrl_c_stops_the_solver(hard_graph):
    pytest.importorskip("ortools")
    script = (
        "import signal, sys, ortools.sat.python.cp_model, layered_routing.analysis\n"
        "from layered_routing.cli import main\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "print(flush=True)\n"
        "sys.exit(main(sys.argv[1:]))"
    )
    command = [sys.executable, "-c", script, "color", hard_graph]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        time.sleep(1)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=20)
    assert (process.returncode, out, err) == (130, b"", b"interrupted\n")
