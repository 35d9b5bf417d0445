"""A package whose names load their modules on first use, so that a command starts quickly."""

import sys
from collections.abc import Callable, Collection, Mapping


def lazy_names(package: str, homes: Mapping[str, Collection[str]]) -> Callable[[str], object]:
    """The ``__getattr__`` of a package. `homes` lists the names that each of its modules has."""

    def load(name: str) -> object:
        for module, names in homes.items():
            if name in names:
                __import__(f"{package}.{module}")
                value = getattr(sys.modules[f"{package}.{module}"], name)
                setattr(sys.modules[package], name, value)
                return value
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return load
