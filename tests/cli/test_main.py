import os
import subprocess
import sys
import warnings

import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, __version__
from layered_routing.cli import main, route
from layered_routing.cli.common import Outcome

COMMAND = [sys.executable, "-m", "layered_routing", "route", "-"]


@pytest.mark.parametrize("command", [[], ["route"]])
def test_help_shows_an_example(command, capsys):
    assert main([*command, "--help"]) == 0
    assert "examples:\n  layered-routing " in capsys.readouterr().out


def test_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"layered-routing {__version__}\n"


@pytest.mark.parametrize(
    ("argv", "cause"),
    [
        ([], "required: COMMAND"),
        (["rout"], "invalid choice: 'rout'"),
        (["route", "x", "--clearance", "-1"], "--clearance: the value must not be negative"),
        (["route", "x", "--height", "nan"], "--height: the value must be finite"),
    ],
)
def test_usage_errors_are_one_line(argv, cause, capsys):
    assert main(argv) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("error: ") and cause in line


@pytest.mark.parametrize(
    ("failure", "status", "line"),
    [
        (None, 0, "warning: tight"),
        (LayeredRoutingError("a\nb\x1b"), 2, "error: a\\nb\\x1b"),
        (MemoryError(), 2, "error: not enough memory for this input"),
        (KeyboardInterrupt(), 130, "interrupted"),
    ],
)
def test_every_ending_is_one_line(failure, status, line, monkeypatch, capsys):
    def run(args):
        for _ in range(2):
            warnings.warn("tight", LayeredRoutingWarning, stacklevel=1)
        if failure:
            raise failure
        return Outcome(None)

    monkeypatch.setattr(route, "run", run)
    assert main(["route", "x"]) == status
    assert capsys.readouterr() == ("", line + "\n")


def test_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        done = subprocess.run(COMMAND, input=b"0,1", stdout=pipe, stderr=subprocess.PIPE)
    assert done.returncode == 141
    assert done.stderr == b"error: the pipe was closed before all the output was written\n"


def test_standard_streams_ignore_the_locale():
    environment = os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    data = "東京,0,1".encode("utf-16")
    done = subprocess.run(COMMAND, input=data, env=environment, capture_output=True, check=True)
    assert '"id": "東京"'.encode() in done.stdout
