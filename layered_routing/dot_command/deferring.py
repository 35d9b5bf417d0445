"""Putting off the loading of modules that others import but seldom use."""

import sys
from importlib import import_module
from types import ModuleType


def defer(name: str) -> None:
    """Let ``import name`` give a stand-in, which loads the module once something is asked of it.

    `importlib.util.LazyLoader` would load it at the next import statement already.
    """

    def attribute(wanted: str) -> object:
        if sys.modules.get(name) is stand_in:
            del sys.modules[name]
        return getattr(import_module(name), wanted)

    stand_in = ModuleType(name)
    vars(stand_in)["__getattr__"] = attribute
    sys.modules.setdefault(name, stand_in)
