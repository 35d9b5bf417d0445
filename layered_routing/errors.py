"""How the package refuses and warns."""

import importlib
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any


class LayeredRoutingError(ValueError):
    """A refusal of input. The message is one line that names the place and the cause."""


class LayeredRoutingWarning(UserWarning):
    """The result is usable but not all that was asked for."""


# Unlike the filters of `warnings`, this does not reach into other threads.
_muted = ContextVar("muted", default=False)


def warn(message: str) -> None:
    if not _muted.get():
        warnings.warn(message, LayeredRoutingWarning, stacklevel=2)


@contextmanager
def without_warnings() -> Iterator[None]:
    """For work that is done again, and has given its warnings the first time."""
    token = _muted.set(True)
    try:
        yield
    finally:
        _muted.reset(token)


class located:
    """Put `place` in front of any refusal raised inside. It is entered for every node and edge."""

    def __init__(self, place: str) -> None:
        self._place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, LayeredRoutingError):
            raise LayeredRoutingError(f"{self._place}: {error}") from None


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise LayeredRoutingError(
            f"{purpose} needs the '{extra}' extra: pip install 'layered-routing[{extra}]' "
            f"(in a checkout: pip install '.[{extra}]')"
        ) from error
