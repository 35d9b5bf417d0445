"""ELK's layout options, which have many spellings. A name here is an id without its prefix."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from ...errors import LayeredRoutingError
from ...files import as_number
from ...formats.host_json import Data, member
from ...geometry import Point
from ...support.values import shown

# Several options end in each of these, so ELK takes it for none of them.
_AMBIGUOUS = {"placement", "activate", "strategy", "default", "constraints"}
_PADDING = 12


@cache
def _spellings(name: str) -> frozenset[str]:
    """ELK takes any ending of an id."""
    words = f"org.eclipse.elk.{name}".split(".")
    endings = {".".join(words[k:]) for k in range(len(words))}
    return frozenset(endings - _AMBIGUOUS | {f"de.cau.cs.kieler.{name}"})


def _places(element: Data, name: str) -> Iterator[tuple[Data, str]]:
    """Each set of options that holds the option, with the key that it has there."""
    for group in ("layoutOptions", "properties"):
        options = member(element, group)
        yield from ((options, key) for key in options if key in _spellings(name))


def option(element: Data, name: str) -> str:
    """An option's value in capitals, or nothing."""
    values = (options[key] for options, key in _places(element, name) if options[key] is not None)
    return str(next(values, "")).strip().upper()


def flag(element: Data, name: str) -> bool:
    return option(element, name) == "TRUE"


def keyword(element: Data, name: str, enumeration: Sequence[str]) -> str:
    """An option's value, which ELK also takes by its number in the `enumeration`."""
    stated = option(element, name)
    return next((word for k, word in enumerate(enumeration) if stated == str(k)), stated)


def amount(element: Data, name: str) -> float:
    return as_number(option(element, name) or 0, name)


def vector(element: Data, name: str) -> Point | None:
    """An option such as ``(20, 3)``."""
    stated = option(element, name)
    words = re.findall(r"[^\s,;()\[\]{}]+", stated)
    if words and len(words) != 2:
        raise LayeredRoutingError(f"{name} must be two numbers, as in (4, 0), not {shown(stated)}")
    return (as_number(words[0], name), as_number(words[1], name)) if words else None


def padding(element: Data) -> list[float]:
    """Left, top, right and bottom. Once one side is stated, the others have none."""
    pattern = r"(LEFT|TOP|RIGHT|BOTTOM) *= *([0-9]{1,9}(?:\.[0-9]+)?)"
    stated = dict(re.findall(pattern, option(element, "padding")))
    usual = 0 if stated else _PADDING
    return [float(stated.get(side, usual)) for side in ("LEFT", "TOP", "RIGHT", "BOTTOM")]


def set_option(element: Data, name: str, value: str) -> None:
    places = list(_places(element, name))
    if not places:
        # ELK ignores `properties` once there are `layoutOptions`.
        older = element.get("properties") and element.get("layoutOptions") is None
        group = "properties" if older else "layoutOptions"
        element[group] = member(element, group)
        places = [(element[group], "elk." + name)]
    for options, key in places:
        options[key] = value
