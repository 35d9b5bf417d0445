"""Comparing and printing for the dataclasses that every run loads.

`dataclass` compiles these three methods anew for each class, which takes longer than loading the
rest of its module. So such a class says ``eq=False, repr=False`` and inherits them.
"""

from dataclasses import fields
from functools import cache
from operator import attrgetter
from typing import Any


class ValueObject:
    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        kind: type = type(self)
        values = _compared(kind)
        return bool(values(self) == values(other))

    def __hash__(self) -> int:
        kind: type = type(self)
        return hash(_compared(kind)(self))

    def __repr__(self) -> str:
        kind: type = type(self)
        stated = (f"{f.name}={getattr(self, f.name)!r}" for f in fields(kind) if f.repr)
        return f"{kind.__qualname__}({', '.join(stated)})"


@cache
def _compared(kind: type) -> "attrgetter[Any]":
    return attrgetter(*(field.name for field in fields(kind) if field.compare))
