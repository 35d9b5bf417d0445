"""The attributes of a graph that networkx read from DOT, in our vocabulary.

``from_agraph``, ``nx_agraph.read_dot`` and ``nx_pydot.read_dot`` leave them as Graphviz has them:
text, with sizes in inches, y growing upward, and defaults on the graph. pydot also leaves the
quotes in, and a port in its node's name.
"""

import re
import warnings
from collections.abc import Hashable, Mapping
from contextlib import suppress
from html import unescape
from typing import Any

from ..errors import LayeredRoutingWarning
from ..geometry.text import FONT_SIZE, text_size
from .attributes import Attributes
from .record import GraphRecord

Nodes = dict[Hashable, Attributes]
Edges = list[tuple[Hashable, Hashable, Attributes]]

_POINTS_PER_INCH = 72
# No node is so few points wide.
_MOST_INCHES = 10
_DIRECTIONS = {"TB": "down", "BT": "up", "LR": "right", "RL": "left"}
_SHAPES = {"mdiamond": "diamond"} | dict.fromkeys(("doublecircle", "mcircle", "point"), "ellipse")
_WAYS = ("forward", "back", "both", "none")
_STYLES = ("invis", "dashed", "dotted", "bold")
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*+)"', re.S)
# pygraphviz takes the outer brackets off an HTML label, so its tags must give it away.
_HTML = re.compile(r"</(table|font|[biuos]|su[bp])>|<br\b[^<>]*/>", re.I)


def is_from_dot(graph: Mapping[Any, Any], nodes: Nodes, edges: Edges) -> bool:
    if any(isinstance(graph.get(kind), Mapping) for kind in ("graph", "node", "edge")):
        return True
    # From a file with no defaults, only the attributes themselves can tell.
    every = [*nodes.values(), *(own for _, _, own in edges)]
    values = [value for own in every for name, value in own.items() if name != "key"]
    if not all(isinstance(value, str) for value in values):
        return False
    sizes = [_inches(own[n]) for own in nodes.values() for n in ("width", "height") if n in own]
    if sizes and all(size and size <= _MOST_INCHES for size in sizes):
        return True
    # pydot quotes whatever is more than one word.
    wordy = [value for value in values if not re.fullmatch(r"[-\w.]*|<.*>", value, re.S)]
    return all(map(_QUOTED.fullmatch, wordy)) and (
        bool(wordy) or any(own.get("dir") in _WAYS for own in every)
    )


def from_dot(
    graph: Mapping[Any, Any], nodes: Nodes, edges: Edges, record: GraphRecord
) -> tuple[Nodes, Edges]:
    """The nodes and the edges translated. What holds for the whole graph goes into `record`."""
    whole, node_defaults, edge_defaults = (
        {name: value for name, value in given.items() if value != ""}
        if isinstance(given := graph.get(kind), Mapping)
        else {}
        for kind in ("graph", "node", "edge")
    )
    record.direction = _DIRECTIONS.get(str(_unquoted(whole.get("rankdir"))).upper())
    record.y_up = any(isinstance(own.get("pos"), str) for own in nodes.values())
    title = str(graph.get("name", ""))
    owners = {name: _owner(name, nodes) for name, own in nodes.items() if not own}
    found = {
        name: _node(node_defaults | own, {"N": str(name), "G": title})
        for name, own in nodes.items()
        if owners.get(name, name) == name
    }
    if record.y_up and not all("pos" in own for own in found.values()):
        # As dot itself does. pydot drops the attributes of what lies in a subgraph.
        message = "only some nodes have a position from Graphviz, so all are placed anew"
        warnings.warn(message, LayeredRoutingWarning, stacklevel=2)
        found = {name: own | {"pos": None} for name, own in found.items()}
    links = []
    for tail, head, own in edges:
        source, target = owners.get(tail, tail), owners.get(head, head)
        ends = {"T": str(source), "H": str(target), "G": title}
        ends["E"] = ("->" if record.directed else "--").join((ends["T"], ends["H"]))
        links.append((source, target, _edge(edge_defaults | own, ends, record.directed)))
    return found, links


def _owner(name: Hashable, nodes: Nodes) -> Hashable:
    """The node ``a`` for pydot's ``a:port``."""
    parts = re.fullmatch(r'([^:"]+)"?(:"?[^:"]+"?){1,2}', name) if isinstance(name, str) else None
    return parts[1] if parts and parts[1] in nodes else name


def _node(given: Attributes, names: Mapping[str, str]) -> Attributes:
    own = {name: _unquoted(value) for name, value in given.items()}
    shape = str(own.get("shape", "")).lower()
    own["shape"] = _SHAPES.get(shape, shape)
    label = given.get("label", r"\N")
    own["label"] = "" if shape == "point" else _text(label, names, shape.endswith("record"))
    # A size is the least that a node gets, until it is fixed or laid out.
    final = "pos" in own or str(own.get("fixedsize")).lower() in ("true", "shape")
    for name, needed in zip(("width", "height"), text_size(own["label"], FONT_SIZE)):
        size = _inches(own.get(name))
        if size is not None and (isinstance(own[name], str) or size <= _MOST_INCHES):
            points = round(size * _POINTS_PER_INCH, 2)
            own[name] = points if final or points > needed else None
    return own


def _edge(given: Attributes, names: Mapping[str, str], directed: bool) -> Attributes:
    own = {name: _unquoted(value) for name, value in given.items()}
    for ours, theirs in (
        ("label", "xlabel"),
        ("label", "label"),
        ("source_label", "taillabel"),
        ("target_label", "headlabel"),
    ):
        if given.get(theirs) not in (None, ""):
            own[ours] = _text(given[theirs], names)
    way = str(own.get("dir"))
    if way not in _WAYS:
        way = "forward" if directed else "none"
    own["directed"] = way in ("forward", "both") and str(own.get("arrowhead")) != "none"
    own["source_arrow"] = way in ("back", "both") and str(own.get("arrowtail")) != "none"
    own["style"] = next((style for style in _STYLES if style in str(own.get("style"))), None)
    if isinstance(own.get("color"), str):
        own["color"] = re.split("[:;]", own["color"])[0]
    return own


def _text(label: object, names: Mapping[str, str], fields: bool = False) -> str:
    """A label as plain lines: one for each row of a table or field of a record."""
    text = str(label)
    bracketed = text.startswith("<") and text.endswith(">") and not fields
    if not _QUOTED.fullmatch(text) and (_HTML.search(text) or bracketed):
        text = re.sub(r"\s+", " ", text.removeprefix("<") if text.startswith("<<") else text)
        if not _HTML.search(text):
            return unescape(text.strip("<>"))
        rows = re.sub(r"<(br\b[^<>]*|/tr)>", "\n", text, flags=re.I)
        rows = re.sub(r"<[^<>]*>|^<|>$", "", re.sub("(?i)</td>", " ", rows))
        return "\n".join(unescape(row.strip()) for row in rows.split("\n") if row.strip())
    text = _unquoted(text)
    if fields:
        parts = re.split(r"(?<!\\)(?:[|{}]|<[^<>]*>)", text)
        text = "\n".join(re.sub(r"\\[nlr]$", "", part.strip()) for part in parts if part.strip())
    escapes = {**names, "n": "\n", "l": "\n", "r": "\n"}
    return re.sub(r"\\(.)", lambda found: escapes.get(found[1], found[1]), text).removesuffix("\n")


def _unquoted(value: Any) -> Any:
    quoted = _QUOTED.fullmatch(value) if isinstance(value, str) else None
    return quoted[1].replace("\\\n", "").replace('\\"', '"') if quoted else value


def _inches(value: Any) -> float | None:
    with suppress(TypeError, ValueError, OverflowError):
        return float(_unquoted(value))
    return None
