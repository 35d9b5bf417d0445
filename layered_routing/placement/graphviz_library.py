"""Calling Graphviz, which pygraphviz runs in this process and which talks on standard error."""

import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import LayeredRoutingError, import_extra

# Graphviz keeps its state in globals, and so does the redirection below.
_ONE_AT_A_TIME = threading.RLock()

_PLAIN_LAYOUT = """
import sys, pygraphviz
sys.stdout.buffer.write(pygraphviz.AGraph(string=sys.stdin.read()).draw(format="plain", prog="dot"))
"""


def pygraphviz(purpose: str) -> Any:
    return import_extra("pygraphviz", "graphviz", purpose)


@contextmanager
def graphviz_call(task: str) -> Iterator[list[str]]:
    """Catch what Graphviz says, and turn its failure at `task` into a refusal that quotes it.

    The list that this yields holds its remarks once the block has ended.
    """
    remarks: list[str] = []
    failure = None
    with _ONE_AT_A_TIME, tempfile.TemporaryFile() as log:
        sys.stderr.flush()
        saved = os.dup(2)
        os.dup2(log.fileno(), 2)
        try:
            yield remarks
        except LayeredRoutingError:
            raise
        except (ValueError, OSError, subprocess.CalledProcessError) as error:
            failure = error
        finally:
            sys.stderr.flush()
            os.dup2(saved, 2)
            os.close(saved)
        log.seek(0)
        lines = log.read().decode("utf-8", "replace").splitlines()
    remarks += dict.fromkeys(filter(None, map(str.strip, lines)))
    if failure is not None:
        raise LayeredRoutingError(f"Graphviz could not {task}: {' '.join(remarks[:2]) or failure}")


def plain_layout(text: str, *, apart: bool) -> str:
    """dot's layout in its plain format. Ctrl-C can stop dot only in a process `apart`."""
    library = pygraphviz("placing a graph that has no positions")
    with graphviz_call("place the graph"):
        if apart:
            command = [sys.executable, "-P", "-c", _PLAIN_LAYOUT]
            return subprocess.check_output(command, input=text, text=True)
        graph = library.AGraph(string=text)
        try:
            return str(graph.draw(format="plain", prog="dot").decode())
        finally:
            graph.close()
