"""Run a script or a module so that what it draws with pygraphviz and dot gets our routes.

usage: python -m layered_routing.run SCRIPT [ARGS]
       python -m layered_routing.run -m MODULE [ARGS]
"""

import builtins
import os
import runpy
import sys
from importlib.machinery import SourceFileLoader
from io import BytesIO
from pkgutil import get_importer, read_code
from types import ModuleType
from typing import NoReturn

from .dot_command.agraph import patch_pygraphviz
from .errors import LayeredRoutingError


def main() -> None:
    first, *rest = sys.argv[1:] or [""]
    if first.startswith("-m") and first != "-m":
        first, rest = "-m", [first[2:], *rest]
    if first in ("-h", "--help"):
        print(__doc__, end="")
        return
    if not first or (first.startswith("-") and not (first == "-m" and rest)):
        _refuse(str(__doc__).partition("\n\n")[2].rstrip())
    try:
        patch_pygraphviz()
    except LayeredRoutingError as error:
        _refuse(f"error: {error}")
    # runpy's public functions would take this module away again while threads still need it.
    module = sys.modules["__main__"] = ModuleType("__main__")
    vars(module)["__builtins__"] = builtins
    if sys.version_info < (3, 14):
        module.__annotations__ = {}
    run_module = runpy._run_module_as_main  # type: ignore[attr-defined]
    if first == "-m":
        sys.argv[:] = "-m", *rest[1:]
        run_module(rest[0])
        return
    sys.argv[:] = first, *rest
    path = os.path.join(os.getcwd(), first)
    # Python has put the present folder first on the path, unless it was told not to.
    if not sys.flags.safe_path:
        del sys.path[0]
    if get_importer(path):  # a folder or a zip file
        sys.path.insert(0, path)
        run_module("__main__", False)
    else:
        _run_script(path, module)


def _run_script(path: str, module: ModuleType) -> None:
    if not sys.flags.safe_path:
        sys.path.insert(0, os.path.dirname(os.path.realpath(path)))
    try:
        with open(path, "rb") as file:
            source = file.read()
    except OSError as error:
        _refuse(f"error: can't open file {path!r}: {error.strerror}")
    vars(module).update(__file__=path, __loader__=SourceFileLoader("__main__", path))
    if sys.version_info < (3, 15):
        vars(module)["__cached__"] = None
    exec(read_code(BytesIO(source)) or compile(source, path, "exec"), vars(module))


def _refuse(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(2)


if __name__ == "__main__":
    main()
