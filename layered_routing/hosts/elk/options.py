"""ELK's layout options, which have many spellings. A name here is an id without its prefix."""

import re
from collections.abc import Sequence
from functools import cache

from ...errors import LayeredRoutingError
from ...files.numbers import as_number
from ...formats.host_json import Data, member
from ...geometry import Point
from ...support.values import shown

# Several options end in each of these, so ELK takes it for none. We take it only as a whole name.
_AMBIGUOUS = {"placement", "activate", "strategy", "default", "constraints", "direction", "padding"}
# ELK takes the values of these in capitals only.
_ENUMERATIONS = {
    "alignment",
    "direction",
    "edgeLabels.placement",
    "hierarchyHandling",
    "json.edgeCoords",
    "json.shapeCoords",
    "layered.edgeLabels.sideSelection",
    "layered.layering.layerConstraint",
    "nodeLabels.placement",
    "nodeSize.constraints",
    "port.side",
    "portConstraints",
}
_DEFAULTS = ("UNDEFINED", "INHERIT", "FREE", "FALSE", "")
GROUPS = "layoutOptions", "properties"
_PADDING, _LEAST_SIDE = 12, 20


@cache
def spellings(name: str) -> dict[str, bool]:
    """The keys that we take for an option, and whether ELK does: it takes any ending of an id."""
    words = f"org.eclipse.elk.{name}".split(".")
    endings = {".".join(words[k:]) for k in range(len(words))} - _AMBIGUOUS
    return {name: False, f"de.cau.cs.kieler.{name}": False} | dict.fromkeys(endings, True)


def _place(element: Data, name: str) -> tuple[str, str] | None:
    """The group and the key of the value that counts. Of the keys that ELK takes, the last does."""
    known = spellings(name)
    for group in GROUPS:
        if group in element and not known.keys().isdisjoint(options := member(element, group)):
            keys = [key for key in reversed(options) if key in known and options[key] is not None]
            if keys:
                return group, max(keys, key=known.__getitem__)
    return None


def _group_read_by_elk(element: Data) -> str:
    older = element.get("properties") and element.get("layoutOptions") is None
    return "properties" if older else "layoutOptions"


def option(element: Data, name: str) -> str:
    """An option's value in capitals, or nothing."""
    place = _place(element, name)
    return str(element[place[0]][place[1]]).strip().upper() if place else ""


def why_elk_ignores(element: Data, name: str) -> str | None:
    """What is wrong with the way in which an element states an option, if anything is."""
    if not (place := _place(element, name)):
        return None
    group, key = place
    if (value := str(element[group][key])).upper() in _DEFAULTS:
        return None
    if group != _group_read_by_elk(element):
        return f"{key} is in properties, beside layoutOptions"
    if not spellings(name)[key]:
        return f"{key} must be spelt elk.{name}"
    right = value.strip().upper() if name in _ENUMERATIONS else value
    if name == "padding":
        right = re.sub(r"\w+\s*=", lambda side: side[0].lower(), value)
    return None if value == right else f"{key} {shown(value)} must be {shown(right)}"


def flag(element: Data, name: str) -> bool:
    return option(element, name) == "TRUE"


def keyword(element: Data, name: str, enumeration: Sequence[str]) -> str:
    """An option's value, which ELK also takes by its number in the `enumeration`."""
    stated = option(element, name)
    by_number = len(stated) == 1 and "0" <= stated < str(len(enumeration))
    return enumeration[int(stated)] if by_number else stated


def amount(element: Data, name: str) -> float:
    return as_number(option(element, name) or 0, name)


def vector(element: Data, name: str) -> Point | None:
    """An option such as ``(20, 3)``."""
    if not (stated := option(element, name)):
        return None
    words = re.findall(r"[^\s,;()\[\]{}]+", stated)
    if words and len(words) != 2:
        raise LayeredRoutingError(f"{name} must be two numbers, as in (4, 0), not {shown(stated)}")
    return (as_number(words[0], name), as_number(words[1], name)) if words else None


def padding(element: Data) -> list[float]:
    """Left, top, right and bottom. Once one side is stated, the others have none."""
    pattern = r"""(LEFT|TOP|RIGHT|BOTTOM)\s*=\s*([^\s,;)\]}"']+)"""
    sides = re.findall(pattern, option(element, "padding"))
    stated = {side: max(as_number(text, f"the {side.lower()} padding"), 0) for side, text in sides}
    usual = 0 if stated else _PADDING
    return [float(stated.get(side, usual)) for side in ("LEFT", "TOP", "RIGHT", "BOTTOM")]


def size_constraints(node: Data) -> set[str]:
    return set(re.findall(r"\w+", option(node, "nodeSize.constraints")))


def least_size(node: Data) -> Point:
    """That of a node with the constraint `MINIMUM_SIZE`."""
    if "MINIMUM_SIZE" not in size_constraints(node):
        return 0, 0
    width, height = vector(node, "nodeSize.minimum") or (0, 0)
    return width if width > 0 else _LEAST_SIDE, height if height > 0 else _LEAST_SIDE


def set_option(element: Data, name: str, value: str) -> None:
    """State an option where ELK reads it, and wherever the element states it already."""
    for options in (member(element, group) for group in GROUPS):
        options.update(dict.fromkeys(spellings(name).keys() & options.keys(), value))
    if not _place(element, name) or why_elk_ignores(element, name):
        group = _group_read_by_elk(element)
        element[group] = member(element, group) | {"elk." + name: value}
