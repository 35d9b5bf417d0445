"""The attributes of nodes and edges that we understand, however they are spelt."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from math import isnan
from numbers import Real
from typing import Any

from ..errors import LayeredRoutingError, warn
from ..files.numbers import as_length, as_number, is_number
from ..geometry import Point
from ..model.fields import checked_constraint, checked_fontsize, checked_link, checked_minlen
from ..model.graph import SHAPES, GraphLooks
from ..support.values import shown

Attributes = dict[str, Any]

_NODE_TEXTS = ("label", "color", "fillcolor", "fontcolor")
EDGE_TEXTS = ("label", "source_label", "target_label", "color", "fontcolor", "style")
_SYNONYMS = {"url": "href", "font_size": "fontsize"}
_COMMON_NAMES = {"penwidth", "fontsize", "href", "tooltip", *_SYNONYMS}
NODE_NAMES = {*_NODE_TEXTS, *_COMMON_NAMES, "width", "height", "pos", "x", "y", "shape", "ports"}
EDGE_NAMES = {*EDGE_TEXTS, *_COMMON_NAMES, "id", "source_port", "target_port", "weight"}
EDGE_NAMES |= {"minlen", "constraint"}
_SHAPES = {shape: shape for shape in SHAPES} | {
    "oval": "ellipse",
    "egg": "ellipse",
    "mcircle": "circle",
    "dot": "point",
    "mdiamond": "diamond",
    "rhombus": "diamond",
    "database": "cylinder",
}
# Other programs' names for a box, with or without round corners or an outline.
_BOXES = re.compile(r"(round(ed)?)?(rect(angle)?|box)|m?square|round(ed)?|plain(text)?|none")
_READERS: dict[str, Callable[[Any], object]] = {
    "fontsize": lambda value: checked_fontsize(as_number(_without_unit(value), "fontsize")),
    "href": checked_link,
    "tooltip": str,
}
_NODE_READERS = _READERS | {"shape": lambda value: _shape(value)}
_EDGE_READERS = _READERS | {
    "minlen": lambda value: checked_minlen(as_number(value, "minlen")),
    "constraint": checked_constraint,
}


def as_position(value: object) -> Point:
    """The first two of two or three coordinates."""
    parts = _coordinates(value)
    if parts is None:
        raise LayeredRoutingError(f"expected pos as x and y, not {shown(value)}")
    return as_number(parts[0], "x"), as_number(parts[1], "y")


def _coordinates(value: Any) -> list[Any] | None:
    """The two or three parts of a position, not yet read as numbers."""
    if isinstance(value, str):
        text = value.strip('"()[]! \n\t')
        value = text.split("," if "," in text else None)
    elif isinstance(value, Mapping):
        value = value.get("x"), value.get("y")
    elif isinstance(value, bytes | set | frozenset):
        return None
    try:
        parts = list(islice(value, 4))
    except TypeError:
        return None
    return parts if len(parts) in (2, 3) else None


def as_amount(value: object, default: float) -> float:
    """A width or a weight. What is no number, or a negative one, is some other data."""
    if value is not None:
        with suppress(LayeredRoutingError):
            return as_length(value, "")
    return default


def normalised(raw: Mapping[Any, Any], names: set[str], texts: tuple[str, ...] = ()) -> Attributes:
    """`raw` without nulls, with `names` in lower case and with `texts` as strings."""
    found: Attributes = {}
    for name, value in raw.items():
        if not isinstance(name, str):
            continue
        plain = name.strip().lower()
        if plain in names and plain not in raw:
            name = plain
        blank = isinstance(value, str) and not value
        if value is None or (blank and name in names and name != "label"):
            continue
        found[name] = str(value) if name in texts else value
    return found


def node_attributes(raw: Mapping[str, Any]) -> Attributes:
    found = normalised(raw, NODE_NAMES, _NODE_TEXTS)
    for name in ("width", "height"):
        if name in found:
            found[name] = as_length(found[name], name)
    if "pos" in found:
        found["pos"] = as_position(found["pos"])
    # Data sets also have features called x and classes called y, which are no position.
    elif all(is_number(found.get(name)) or _is_numeric(found.get(name)) for name in "xy"):
        found["pos"] = as_position([found.pop("x"), found.pop("y")])
    # igraph and d3 number their nodes and keep the names here.
    if isinstance(found.get("name"), str):
        found.setdefault("label", found["name"])
    return found


def read_optional(found: Attributes, of_edge: bool) -> dict[str, str]:
    """Convert the optional values in place. Drop the unusable ones, and return why, by name.

    They are not refused, since they may be the user's own data under one of our names.
    """
    for synonym in found.keys() & _SYNONYMS:
        found.setdefault(_SYNONYMS[synonym], found[synonym])
    readers, problems = _EDGE_READERS if of_edge else _NODE_READERS, {}
    for name in sorted(found.keys() & readers):
        value = found.pop(name)
        # NaN is what pandas has for a missing value.
        if not (isinstance(value, float) and isnan(value)):
            try:
                found[name] = readers[name](value)
            except LayeredRoutingError as error:
                problems[name] = str(error)
    return problems


def _shape(value: object) -> str:
    """What is no word, such as the shape of a tensor, is the user's own data."""
    name = re.sub(r"[-_\s]", "", str(value)).lower()
    if name in _SHAPES:
        return _SHAPES[name]
    if _BOXES.fullmatch(name) or not (isinstance(value, str) and name[:1].isalpha()):
        return "box"
    raise LayeredRoutingError(
        f"the unknown shape {shown(value)} is drawn as a box (ours are {', '.join(SHAPES)}; "
        "for records and tables, write the graph in DOT or D2)"
    )


def _without_unit(size: object) -> object:
    return re.sub(r"p[tx]\s*$", "", size) if isinstance(size, str) else size


def title_in(attributes: Mapping[Any, Any]) -> str | None:
    """The title among the attributes of a whole graph."""
    found = normalised(attributes, {"title", "label"})
    title = found.get("title", found.get("label"))
    return title if isinstance(title, str) else None


def looks_in(attributes: Mapping[Any, Any]) -> GraphLooks:
    """The background and the defaults for text, among the attributes of a whole graph."""
    names = {"bgcolor", "fontcolor", "fontsize", "font_size"}
    stated = normalised(attributes, names, ("bgcolor", "fontcolor"))
    found = {name: stated[name] for name in stated.keys() & names}
    for problem in read_optional(found, of_edge=False).values():
        warn(f"the graph's {problem}; it is left out")
    return GraphLooks(found.get("bgcolor"), found.get("fontcolor"), found.get("fontsize"))


def foreign_names(nodes: Iterable[Attributes]) -> Set[str]:
    """Those of our names under which some node has what is no size or no position."""
    found = set()
    for node in (normalised(given, NODE_NAMES) for given in nodes):
        found |= {name for name in ("width", "height") if not _is_numeric(node.get(name, 0))}
        if "pos" in node and not all(map(_is_numeric, _coordinates(node["pos"]) or [None])):
            found.add("pos")
        if not all(_is_coordinate(node.get(name)) for name in "xy"):
            found |= {"x", "y"}
    return found


def _is_numeric(value: object) -> bool:
    if isinstance(value, str):
        return _is_coordinate(value)
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def _is_coordinate(value: object) -> bool:
    with suppress(LayeredRoutingError):
        as_number(value, "")
        return True
    return False


def repeats(ids: Iterable[Hashable]) -> bool:
    """Whether the ``id`` of edges is data of some other kind."""
    stated = [name for name in ids if name is not None]
    return len(set(stated)) < len(stated)
