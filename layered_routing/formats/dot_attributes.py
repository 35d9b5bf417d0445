"""The attributes of a graph that networkx read from DOT, in our vocabulary.

``from_agraph``, ``nx_agraph.read_dot`` and ``nx_pydot.read_dot`` leave them as Graphviz has them:
text, with sizes in inches, y growing upward, and defaults on the graph. pydot also leaves the
quotes in, and a port in its node's name.

Only defaults prove where a graph came from. Without them it may as well have been built by hand,
so each node and edge is judged by its own attributes, and the others keep our looks.
"""

import re
from collections.abc import Hashable, Mapping
from contextlib import suppress
from math import hypot
from typing import Any

from ..errors import warn
from ..geometry.text import FONT_SIZE, edge_label_size, text_size
from ..model.graph import GraphLooks, Label
from ..model.style import POINTS_PER_INCH
from .attributes import Attributes, as_amount
from .dot_colors import Color, css_colors
from .dot_text import MARKUP, line_style, plain_text, record_fields
from .record import GraphRecord

Nodes = dict[Hashable, Attributes]
Edges = list[tuple[Hashable, Hashable, Attributes]]

# No node is so few points wide.
_MOST_INCHES = 10
_DIRECTIONS = {"TB": "down", "BT": "up", "LR": "right", "RL": "left"}
# Those that are as high as they are wide, and those that have no outline.
_REGULAR = ("circle", "doublecircle", "mcircle", "point", "square", "msquare")
_BARE = ("plaintext", "plain", "none")
_POINT_INCHES, _LEAST_INCHES = 0.05, 0.5
_COLORS = ("color", "fillcolor", "fontcolor")
_NUMBERED_COLOR = re.compile(r"[a-z]+\d+", re.I)
_WAYS = ("forward", "back", "both", "none")
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*+)"', re.S)


def may_be_from_dot(graph: Mapping[Any, Any], nodes: Nodes, edges: Edges) -> bool:
    if _has_defaults(graph):
        return True
    every = [*nodes.values(), *(own for _, _, own in edges)]
    values = [value for own in every for name, value in own.items() if name != "key"]
    if not all(isinstance(value, str) for value in values):
        return False
    sizes = [_inches(own[n]) for own in nodes.values() for n in ("width", "height") if n in own]
    if sizes and all(size and size <= _MOST_INCHES for size in sizes):
        return True
    # pydot quotes whatever is more than one word.
    wordy = [value for value in values if not re.fullmatch(r"[-\w.]*|<.*>", value, re.S)]
    return all(map(_QUOTED.fullmatch, wordy)) and (bool(wordy) or any(map(_has_dot_names, every)))


def _has_defaults(graph: Mapping[Any, Any]) -> bool:
    return any(isinstance(graph.get(kind), Mapping) for kind in ("graph", "node", "edge"))


def _speaks_dot(own: Attributes) -> bool:
    """Whether a node or an edge has something that would mean nothing in our vocabulary."""
    texts = {name: value for name, value in own.items() if isinstance(value, str)}
    sizes = (_inches(texts.get(name)) for name in ("width", "height"))
    return (
        _has_dot_names(own)
        or any(map(_QUOTED.fullmatch, texts.values()))
        or any(size and size <= _MOST_INCHES for size in sizes)
        or any(_NUMBERED_COLOR.fullmatch(texts.get(name, "")) for name in _COLORS)
        or texts.get("shape", "").lower() in (*_BARE, "record", "mrecord", "square", "msquare")
        or bool(MARKUP.search(texts.get("label", "")))
    )


def _has_dot_names(own: Attributes) -> bool:
    names = own.keys() & {"xlabel", "colorscheme", "headlabel", "taillabel", "arrowhead"}
    return bool(names) or own.get("dir") in _WAYS or own.get("style") == "filled"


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
    certain = _has_defaults(graph)
    if certain:
        node_defaults.setdefault("shape", "ellipse")
    theirs = {name for name, own in nodes.items() if certain or _speaks_dot(own)}
    record.y_up = any(isinstance(nodes[name].get("pos"), str) for name in theirs)
    title = str(graph.get("name", ""))
    if "label" in whole:
        record.title = _text(whole["label"], {"G": title})
    if isinstance(graph.get("graph"), Mapping):
        # In DOT, the font of a graph is only that of its own label.
        color = str(_unquoted(whole.get("bgcolor", ""))), str(whole.get("colorscheme", ""))
        record.looks = GraphLooks(bgcolor=css_colors([color])[color] or None)
    owners = {}
    # Unless the file is strict, pydot's reader gives a multigraph, whose edges have keys.
    if certain or any(own.get("key") is not None for _, _, own in edges):
        owners = {name: _owner(name, nodes) for name, own in nodes.items() if not own}
    found = {name: own for name, own in nodes.items() if owners.get(name, name) == name}
    translated = []
    for name in [name for name in found if name in theirs]:
        found[name] = _node(node_defaults | found[name], {"N": str(name), "G": title})
        translated.append(found[name])
    if record.y_up and not all("pos" in own for own in found.values()):
        # As dot itself does. pydot drops the attributes of what lies in a subgraph.
        message = "only some nodes have a position from Graphviz, so all are placed anew"
        warn(message)
        found = {name: own | {"pos": None} for name, own in found.items()}
    links = []
    for tail, head, own in edges:
        source, target = owners.get(tail, tail), owners.get(head, head)
        ends = {"T": str(source), "H": str(target), "G": title}
        ends["E"] = ("->" if record.directed else "--").join((ends["T"], ends["H"]))
        if certain or _speaks_dot(own):
            own = _edge(edge_defaults | own, ends, record.directed)
            translated.append(own)
        links.append((source, target, own))
    if certain:
        record.columns = {name: str(own["group"]) for name, own in found.items() if "group" in own}
    _resolve_colors(translated)
    return found, links


def _resolve_colors(parts: list[Attributes]) -> None:
    stated: list[tuple[Attributes, str, Color]] = [
        (own, name, (str(own[name]), str(own.get("colorscheme", ""))))
        for own in parts
        for name in _COLORS
        if own.get(name) is not None
    ]
    colors = css_colors(color for _, _, color in stated)
    for own, name, color in stated:
        own[name] = colors[color]


def _owner(name: Hashable, nodes: Nodes) -> Hashable:
    """The node ``a`` for pydot's ``a:port``."""
    parts = re.fullmatch(r'([^:"]+)"?(:"?[^:"]+"?){1,2}', name) if isinstance(name, str) else None
    return parts[1] if parts and parts[1] in nodes else name


def _common(given: Attributes, names: Mapping[str, str]) -> Attributes:
    """What nodes and edges say alike. Of several styles we draw one, and the width of the line."""
    own = {name: plain for name, value in given.items() if str(plain := _unquoted(value))}
    for name in own.keys() & {"href", "URL", "tooltip"}:
        own[name] = plain_text(str(own[name]), names)
    style = str(own.get("style"))
    own["style"] = line_style(style)
    if width := re.search(r"setlinewidth\((.*?)\)", style):
        own.setdefault("penwidth", width[1])
    elif "bold" in style and own["style"] != "bold":
        own.setdefault("penwidth", 2)
    return own


def _node(given: Attributes, names: Mapping[str, str]) -> Attributes:
    own = _common(given, names)
    shape = str(own.get("shape", "box")).lower()
    own["shape"] = shape
    font_size = as_amount(own.get("fontsize"), FONT_SIZE)
    label = given.get("label", r"\N")
    own["label"] = "" if shape == "point" else _text(label, names, shape.endswith("record"))
    if "xlabel" in own and own["style"] != "invis":
        width, height = edge_label_size(text := _text(given["xlabel"], names))
        own["outside_labels"] = [Label(text, width, height, -width, -height)]
    fill, bare = own.pop("fillcolor", own.get("color")), shape in _BARE
    if shape == "point" or re.search("filled|radial|striped|wedged", str(given.get("style"))):
        own["fillcolor"] = fill or ("black" if shape == "point" else "lightgrey")
    elif bare:
        own["fillcolor"] = "none"
    if str(own.get("peripheries", int(not bare))) == "0":
        own["color"] = "none"
    # A size is the least that a node gets, until it is fixed or laid out.
    final = "pos" in own or str(own.get("fixedsize")).lower() in ("true", "shape")
    for name, needed in zip(("width", "height"), text_size(own["label"], font_size)):
        size = _inches(own.get(name))
        if size is not None and (isinstance(own[name], str) or size <= _MOST_INCHES):
            points = round(size * POINTS_PER_INCH, 2)
            own[name] = points if final or points > needed else None
    if shape in _REGULAR or str(own.get("regular")).lower() == "true":
        sides = [own[n] for n in ("width", "height") if isinstance(own.get(n), int | float)]
        least = POINTS_PER_INCH * (_POINT_INCHES if shape == "point" else _LEAST_INCHES)
        fitting = max(least, round(1.2 * hypot(*text_size(own["label"], font_size))))
        # A circle of no stated size is fitted to its wrapped label later.
        if sides or "circle" not in shape:
            own["width"] = own["height"] = max(sides or [least if shape == "point" else fitting])
    return own


def _edge(given: Attributes, names: Mapping[str, str], directed: bool) -> Attributes:
    own = _common(given, names)
    for ours, theirs in (
        ("label", ("label", "xlabel")),
        ("source_label", ("taillabel",)),
        ("target_label", ("headlabel",)),
    ):
        if texts := [_text(given[name], names) for name in theirs if name in own]:
            own[ours] = "\n".join(texts)
    way = str(own.get("dir"))
    if way not in _WAYS:
        way = "forward" if directed else "none"
    own["directed"] = way in ("forward", "both") and str(own.get("arrowhead")) != "none"
    own["source_arrow"] = way in ("back", "both") and str(own.get("arrowtail")) != "none"
    return own


def _text(label: object, names: Mapping[str, str], fields: bool = False) -> str:
    """A label as plain lines: one for each row of a table or field of a record."""
    text = str(label)
    # pydot keeps the outer brackets of an HTML label. pygraphviz takes them off.
    bracketed = re.fullmatch(r"<((?:[^<>]|<[^<>]*>)*+)>", text) if not fields else None
    if bracketed or (MARKUP.search(text) and not _QUOTED.fullmatch(text)):
        return plain_text(bracketed[1] if bracketed else text, names, markup=True)
    parts = (
        [part for _, part in record_fields(_unquoted(text)) if part]
        if fields
        else [_unquoted(text)]
    )
    return "\n".join(plain_text(part, names) for part in parts)


def _unquoted(value: Any) -> Any:
    quoted = _QUOTED.fullmatch(value) if isinstance(value, str) else None
    return quoted[1].replace("\\\n", "").replace('\\"', '"') if quoted else value


def _inches(value: Any) -> float | None:
    with suppress(TypeError, ValueError, OverflowError):
        return float(_unquoted(value))
    return None
