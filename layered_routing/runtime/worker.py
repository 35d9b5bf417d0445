"""A process that runs functions for us, so that a crash or an endless loop in C is not ours.

It is started on first use and then reused. It ends when its standard input closes, which happens
however its parent ends. Requests and answers are pickles, each after its length.
"""

import atexit
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, TypeVar

Result = TypeVar("Result")

# The caller may have found its packages through changes to sys.path.
_PROGRAM = "import sys; sys.path[:] = {!a}; from {} import {} as main; main()"
_PYTHON_FLAGS = {
    "isolated": "-I",
    "ignore_environment": "-E",
    "no_user_site": "-s",
    "no_site": "-S",
    "dont_write_bytecode": "-B",
}
# Sent for each request, and unlike anything that a customised Python prints as it starts.
_RECEIPT = b"\0got it\0"
_LENGTH_BYTES = 8


class WorkerEnded(Exception):
    """The process died. The message says how."""


def python_command(python: str, main: Callable[[], object], folders: list[str]) -> list[str]:
    """Calls `main` in a Python as isolated as ours, which searches `folders` after our path."""
    ours = os.path.join(__file__, *[os.pardir] * len(__name__.split(".")))
    path = [os.path.abspath(e) for e in (*sys.path, ours, *folders) if isinstance(e, str) and e]
    flags = [flag for name, flag in _PYTHON_FLAGS.items() if getattr(sys.flags, name)]
    return [python, *flags, "-c", _PROGRAM.format(path, main.__module__, main.__name__)]


class Worker:
    """Any thread may call `run`, one at a time. A forked child gets a process of its own."""

    def __init__(self, python: str, folders: list[str]) -> None:
        """`folders` are searched for modules after those of `sys.path`."""
        self._python, self._folders = python, folders
        self._process: subprocess.Popen[bytes] | None = None
        self._tenant: object = None
        self._turn, self._starting = threading.Lock(), threading.RLock()
        atexit.register(self._stop)
        if hasattr(os, "register_at_fork"):
            # A child forked during a start would hold pipes open that it does not know of.
            os.register_at_fork(
                before=lambda: self._starting.acquire(),
                after_in_parent=lambda: self._starting.release(),
                after_in_child=self._disown,
            )

    def run(
        self,
        job: Callable[..., Result],
        *arguments: Any,
        folder: str | None = None,
        tenant: object = None,
    ) -> tuple[Result, str]:
        """The result of `job`, run in `folder` or else in ours, and what it wrote meanwhile.

        Jobs that name different tenants never run in one process.
        """
        with suppress(OSError):
            folder = folder or os.getcwd()
        request = pickle.dumps((folder, job, arguments))
        with self._turn:
            if tenant and self._tenant and tenant != self._tenant:
                self._stop()
            self._tenant = tenant or self._tenant
            try:
                answer, said = self._exchange(request)
            except BaseException:
                # After Ctrl-C it would go on working, and answer the wrong question.
                self._stop()
                raise
        result, error = pickle.loads(answer)
        if error:
            raise error
        return result, said

    def _exchange(self, request: bytes) -> tuple[bytes, str]:
        if self._process and not self._hand_over(request):
            self._stop()  # it died while idle, so this request is not to blame
        if not self._process:
            self._start()
            self._hand_over(request)
        process: Any = self._process
        answer = _receive(process.stdout)
        if answer is None:
            status = process.wait()
            how = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            raise WorkerEnded(": ".join([str(how), *self._said().splitlines()[-1:]]))
        return answer, self._said()

    def _hand_over(self, request: bytes) -> bool:
        process: Any = self._process
        heard = b""
        with suppress(OSError):
            # Writing to a dead process would end a caller that does not ignore SIGPIPE.
            if process.poll() is None:
                _send(process.stdin, request)
                while piece := process.stdout.read(1 if heard else len(_RECEIPT)):
                    if (heard := heard[-len(_RECEIPT) :] + piece).endswith(_RECEIPT):
                        return True
        return False

    def _said(self) -> str:
        self._log.seek(0)
        return self._log.read().decode("utf-8", "replace").strip()

    def _start(self) -> None:
        with self._starting:
            try:
                self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
                self._process = subprocess.Popen(
                    python_command(self._python, serve, self._folders),
                    bufsize=0,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=self._log,
                )
            except OSError as error:
                raise WorkerEnded(f"its process did not start: {error}") from None

    def _stop(self) -> None:
        if process := self._process:
            process.kill()
            process.wait()
            self._release()

    def _disown(self) -> None:
        self._turn, self._starting = threading.Lock(), threading.RLock()
        if self._process:
            self._process.returncode = 0  # not ours to wait for
            self._release()

    def _release(self) -> None:
        with self._starting:
            process, self._process = self._process, None
            for file in (process.stdin, process.stdout, self._log) if process else ():
                if file:
                    file.close()


def serve() -> None:
    """The worker's side."""
    # The parent decides what Ctrl-C means. On Windows only our end would wake it to do so.
    signal.signal(signal.SIGINT, signal.SIG_DFL if os.name == "nt" else signal.SIG_IGN)
    requests: SimpleQueue[bytes] = SimpleQueue()
    source, sink = (open(os.dup(k), mode, 0) for k, mode in enumerate(("rb", "wb")))  # noqa: SIM115
    os.dup2(2, 1)

    def listen() -> None:
        while (request := _receive(source)) is not None:
            requests.put(request)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while request := requests.get():
        sink.write(_RECEIPT)
        os.ftruncate(2, os.lseek(2, 0, os.SEEK_SET))
        _send(sink, pickle.dumps(_outcome(request)))


def _outcome(request: bytes) -> tuple[Any, Exception | None]:
    try:
        folder, job, arguments = pickle.loads(request)
        with suppress(OSError, TypeError):
            os.chdir(folder)
        return job(*arguments), None
    except Exception as error:
        return None, error
    finally:
        # Windows cannot remove a folder that a process is in.
        os.chdir(os.sep)


def _send(pipe: IO[bytes], data: bytes) -> None:
    rest = memoryview(len(data).to_bytes(_LENGTH_BYTES) + data)
    while rest:
        rest = rest[pipe.write(rest) :]


def _receive(pipe: IO[bytes]) -> bytes | None:
    """None if the other side has gone."""

    def exactly(size: int) -> bytes | None:
        data = bytearray()
        while len(data) < size and (piece := pipe.read(min(size - len(data), 2**16))):
            data += piece
        return bytes(data) if len(data) == size else None

    length = exactly(_LENGTH_BYTES)
    return length and exactly(int.from_bytes(length))
