"""What both commands show on a real terminal."""

import os
import re
import select
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

pty = pytest.importorskip("pty")

# The placing of labels waits for a line of input, so the test decides how long the run takes.
PROGRAM = """import sys
from layered_routing import {command} as command
from layered_routing.stage import routing
from layered_routing.support import progress
progress._DELAY = {delay}
routing.step = lambda name: (progress.step(name), name == "placing labels" and input())
sys.exit(command.main())"""
COMMANDS = [
    ("cli", "draw samples/decision.gv --to svg"),
    ("dot_command", "-Tsvg samples/decision.gv"),
]


def on_screen(command, words, delay, wait_for):
    screen, terminal = pty.openpty()
    program = [sys.executable, "-c", PROGRAM.format(command=command, delay=delay), *words.split()]
    streams = {"stdin": subprocess.PIPE, "stdout": terminal, "stderr": terminal}
    with subprocess.Popen(program, cwd=Path(__file__).parents[2], **streams) as process:
        os.close(terminal)
        seen = b""
        while wait_for not in seen and select.select([screen], [], [], 60)[0]:
            seen += os.read(screen, 4096)
        process.stdin.write(b"\n" * 9)
        process.stdin.close()
        with suppress(OSError):  # how Linux ends a terminal's output
            while piece := os.read(screen, 4096):
                seen += piece
    os.close(screen)
    assert process.returncode == 0
    return seen.decode()


@pytest.mark.parametrize(("command", "words"), COMMANDS)
def test_a_long_run_shows_its_step_and_erases_it_before_the_output(command, words):
    before, _, after = on_screen(command, words, 0.2, b"placing labels").rpartition("\r\x1b[K")
    assert re.search(r"\r\x1b\[K\[\d+ s] placing labels", before) and "\n" not in before
    assert after.startswith("<") and "</svg>" in after


@pytest.mark.parametrize(("command", "words"), COMMANDS)
def test_a_short_run_shows_nothing(command, words):
    assert "\x1b" not in on_screen(command, words, 600, b"")
