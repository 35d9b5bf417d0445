"""The one way in which the library calls Graphviz: as a job for the `worker`."""

import os
import re
import sys
from _thread import allocate_lock
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar

from ..errors import LayeredRoutingError, warn
from .cgraph import Context, GraphvizFailure, library, listen, package, take_remarks

Result = TypeVar("Result")
# A job's result, Graphviz's remarks, and why the job failed if it did.
JobOutcome = tuple[Any, list[str], str | None]

# Remarks on the machine's fonts, and on dot's own splines and formats, which only we see.
_IRRELEVANT = (
    r"Fontconfig|routesplines|Pshortestpath|triangulation|lost .* edge|no position for edge"
    r"|removing empty cluster|Unable to reclaim|shortest\.c|flat edge between"
    r'|unsupported style rounded|No loadimage plugin for "\w+:(json|dot)"'
)
# After these errors Graphviz carries on and draws nonsense. After others the drawing is usable.
_MALFORMED = r"in label of|bad label format|in line \d"
_NAMES_AN_IMAGE = r'\b(image|shapefile)"?\s*=|(?i:<img\b)'
_LONGEST_REMARK = 200

_workers: dict[str, Any] = {}
_in_process = allocate_lock()


class Graphviz:
    """Runs Graphviz's jobs for one input, and passes each of its warnings on once."""

    def __init__(self, name: str | None = None, purpose: str = "drawing with Graphviz") -> None:
        self._prefix, self._purpose = f"{name}: " if name else "", purpose
        self._said: set[str] = set()
        self._folder: str | None = None
        with suppress(OSError):
            self._folder = os.getcwd()
        self._images: bytes | None = None

    def expect(self, text: str) -> bool:
        """Whether DOT names images. If so, its jobs are kept apart from those of other inputs."""
        if re.search(_NAMES_AN_IMAGE, text):
            self._images = self._images or os.urandom(16)
        return bool(self._images)

    def run(self, task: str, job: Callable[..., Result], *arguments: Any) -> Result:
        """The result of ``job(context, *arguments)``. A refusal names the `task`."""
        package(self._purpose)
        result, remarks, failure = _run_in_worker(job, arguments, self._folder, self._images)
        errors = [remark for remark in remarks if remark.startswith("Error: ")]
        if failure:
            causes = [error for error in errors if is_relevant(error)] or [failure]
        else:
            causes = [error for error in errors if re.search(_MALFORMED, error)]
        if causes:
            raise LayeredRoutingError(f"Graphviz could not {task}: {_one_line(causes[0])}")
        for remark in remarks:
            if is_relevant(remark):
                # Indented lines are a dump of dot's internal nodes.
                self.warn("Graphviz warns: " + _one_line(remark.partition("\n\t")[0]))
        return result  # type: ignore[no-any-return]

    def warn(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            warn(self._prefix + message)


def is_relevant(remark: str) -> bool:
    return not re.search(_IRRELEVANT, remark)


def _one_line(remark: str) -> str:
    return " ".join(re.sub("^(Error|Warning): ", "", remark).split())[:_LONGEST_REMARK]


def _run_in_worker(
    job: Callable[..., Any], arguments: Any, folder: str | None, images: bytes | None
) -> JobOutcome:
    # Loaded here, since layered-dot needs no worker and counts its milliseconds.
    from .worker import Worker, WorkerEnded

    server = os.environ.get("SERVER_NAME")
    if (python := _interpreter()) is None:
        with _in_process:
            return _attempt(job, arguments, server)
    if python not in _workers:
        _workers.setdefault(python, Worker(python, [os.path.dirname(package("Graphviz"))]))
    try:
        # Graphviz remembers an image by its name for good, though the file or the folder changes.
        (result, remarks, failure), written = _workers[python].run(
            _attempt, job, arguments, server, folder=folder, tenant=images and (images, server)
        )
    except WorkerEnded as end:
        return None, [], f"it ended abruptly ({end})"
    return result, [*remarks, *filter(str.strip, written.splitlines())], failure


def _attempt(job: Callable[..., Any], arguments: Any, server: str | None) -> JobOutcome:
    # With this set Graphviz reads no files. Only its commands take it from the environment.
    library().server_name.value = None if server is None else os.fsencode(server)
    library().agseterrf(listen)
    take_remarks()
    context = Context()
    try:
        return job(context, *arguments), take_remarks(), None
    except GraphvizFailure as failure:
        return None, take_remarks(), str(failure)
    finally:
        context.close()


@cache
def _interpreter() -> str | None:
    """Python's own program. Where Python is embedded or frozen, `sys.executable` is the host."""
    if getattr(sys, "frozen", False):
        return None
    version = "python{}.{}".format(*sys.version_info)
    beside = (os.path.join(sys.exec_prefix, *path) for path in (["bin", version], ["python.exe"]))
    for path in (sys.executable or "", *beside):
        if os.path.basename(path).lower().startswith("python") and os.path.isfile(path):
            return path
    return None
