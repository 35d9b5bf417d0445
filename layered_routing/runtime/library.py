"""The one way in which the library calls Graphviz: as a job for the `worker`."""

import os
import re
import sys
import warnings
from _thread import allocate_lock
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from ..errors import LayeredRoutingError, LayeredRoutingWarning
from .cgraph import Context, GraphvizFailure, package, take_remarks

Result = TypeVar("Result")

# Remarks on the machine's fonts, and on dot's own splines and formats, which only we see.
IRRELEVANT = re.compile(
    r"Fontconfig|routesplines|Pshortestpath|triangulation|lost .* edge|no position for edge"
    r"|removing empty cluster|Unable to reclaim|shortest\.c|flat edge between"
    r'|unsupported style rounded|No loadimage plugin for "\w+:(json|dot)"'
)
_LONGEST_REMARK = 200

_workers: dict[str, Any] = {}
_has_seen_images = False
_in_process = allocate_lock()


class Graphviz:
    """The dealings with Graphviz over one input. Each of its remarks is passed on once."""

    def __init__(self, name: str | None = None, purpose: str = "drawing with Graphviz") -> None:
        self._prefix, self._purpose = f"{name}: " if name else "", purpose
        self._said: set[str] = set()

    def run(self, task: str, job: Callable[..., Result], *arguments: Any) -> Result:
        """The result of ``job(context, *arguments)``. A refusal names the `task`."""
        folder = os.path.dirname(os.path.dirname(package(self._purpose).origin or ""))
        result, remarks = _apart(folder, job, arguments)
        remarks = [" ".join(line.split()) for line in remarks if not IRRELEVANT.search(line)]
        # After some errors, such as a malformed label, Graphviz carries on and draws nonsense.
        for error in (remark for remark in remarks if remark.startswith("Error: ")):
            cause = error.removeprefix("Error: ")[:_LONGEST_REMARK]
            raise LayeredRoutingError(f"Graphviz could not {task}: {cause}")
        for remark in remarks:
            self.warn(f"Graphviz warns: {remark.removeprefix('Warning: ')[:_LONGEST_REMARK]}")
        return result  # type: ignore[no-any-return]

    def warn(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            warnings.warn(self._prefix + message, LayeredRoutingWarning, stacklevel=2)


def expect_images() -> None:
    """Graphviz remembers an image by its name for good, though the file or the folder changes."""
    global _has_seen_images
    for worker in list(_workers.values()) if _has_seen_images else ():
        worker.renew()
    _has_seen_images = True


def plain_layout(text: str) -> str:
    """dot's layout in its plain format. The graph's labels must hold no text."""
    graphviz = _Unheard(purpose="placing a graph that has no positions")
    return graphviz.run("place the graph", _plain_layout, text)


class _Unheard(Graphviz):
    """For DOT that we wrote ourselves, where a warning would mean nothing to the user."""

    def warn(self, message: str) -> None:
        pass


def _plain_layout(context: Context, text: str) -> str:
    return context.render(context.read(text), "plain", labelled=False).decode()


def _apart(folder: str, job: Callable[..., Any], arguments: Any) -> tuple[Any, list[str]]:
    """Do a job in the worker, which finds pygraphviz in `folder` at the latest."""
    # Loaded here, since layered-dot needs no worker and counts its milliseconds.
    from .worker import Worker, WorkerEnded

    if (python := _interpreter()) is None:
        with _in_process:
            return _attempt(job, arguments)
    if python not in _workers:
        ours = os.path.abspath(os.path.join(__file__, *[os.pardir] * len(__name__.split("."))))
        _workers.setdefault(python, Worker(python, [ours, folder]))
    try:
        (result, remarks), written = _workers[python].run(_attempt, job, arguments)
    except WorkerEnded as end:
        return None, [f"Error: it ended abruptly ({end})"]
    return result, [*remarks, *filter(str.strip, written.splitlines())]


def _attempt(job: Callable[..., Any], arguments: Any) -> tuple[Any, list[str]]:
    take_remarks()
    context = Context()
    try:
        return job(context, *arguments), take_remarks()
    except GraphvizFailure as failure:
        return None, [*take_remarks(), f"Error: {failure}"]
    finally:
        context.close()


@cache
def _interpreter() -> str | None:
    """Python's own program. Where Python is embedded or frozen, `sys.executable` is the host."""
    version = "python{}.{}".format(*sys.version_info)
    beside = (os.path.join(sys.exec_prefix, *path) for path in (["bin", version], ["python.exe"]))
    for path in () if getattr(sys, "frozen", False) else (sys.executable or "", *beside):
        if os.path.basename(path).lower().startswith("python") and os.path.isfile(path):
            return path
    return None
