"""How the package refuses and warns."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class LayeredRoutingError(ValueError):
    """A refusal of input. The message is one line that names the place and the cause."""


class LayeredRoutingWarning(UserWarning):
    """The result is usable but not all that was asked for."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any refusal raised inside."""
    try:
        yield
    except LayeredRoutingError as error:
        raise LayeredRoutingError(f"{place}: {error}") from None


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise LayeredRoutingError(
            f"{purpose} needs the '{extra}' extra: pip install 'layered-routing[{extra}]' "
            f"(in a checkout: pip install '.[{extra}]')"
        ) from error
