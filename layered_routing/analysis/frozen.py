"""A dict for immutable results."""

from typing import Any, NoReturn, TypeVar

K = TypeVar("K")
T = TypeVar("T")


class FrozenDict(dict[K, T]):
    """Read-only like ``MappingProxyType``, but it can be pickled and handed to ``json``."""

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("a result cannot be changed; dict(...) makes a copy that can")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)
