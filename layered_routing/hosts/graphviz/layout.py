"""A laid-out graph as ``dot -Tjson`` or ``-Tjson0`` gives it.

Graphviz measures positions in points and sizes in inches, places nodes and labels by their
centres, and lets y grow upward. Whatever leaves this module is in points, with y growing downward.
"""

import json
import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from ...errors import LayeredRoutingError, located
from ...files.numbers import as_length, as_number
from ...formats.dot_colors import unveiled
from ...geometry import Box, Point, spanning
from ...model.style import POINTS_PER_INCH
from ...support.limits import MAX_EDGES
from ...support.values import MAX_COORDINATE, items, pair, shown
from .syntax import PERCENT

RANKDIRS = {"down": "TB", "up": "BT", "right": "LR", "left": "RL"}
# Graphviz's own keys, but for "name". None of them holds text.
GRAPHVIZ_KEYS = {"directed", "strict", "objects", "subgraphs", "nodes", "edges", "tail", "head"}
_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
# In inches, between nodes and between ranks.
LEAST_SEPARATION = 0.02


def is_dot_json(document: object) -> bool:
    """Whether parsed JSON is Graphviz's."""
    return isinstance(document, dict) and "_subgraph_cnt" in document


def parse_dot_json(text: str) -> Any:
    """Graphviz lists the author's attributes among its own keys, even under the same names."""

    def graphviz_first(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) == len(pairs) and GRAPHVIZ_KEYS.isdisjoint(found):
            return found
        return {k: v for k, v in reversed(pairs) if not (k in GRAPHVIZ_KEYS and isinstance(v, str))}

    try:
        return json.loads(text, object_pairs_hook=graphviz_first, strict=False)
    except (ValueError, RecursionError):
        from ...files.json_syntax import parse_json

        return parse_json(text)  # which says where the fault is


class Item:
    """The graph, a subgraph, a node or an edge. An attribute that is not set reads as empty."""

    def __init__(self, data: Mapping[str, Any], top: float | None = None) -> None:
        self.data = data
        self.top = top
        """The y that becomes 0; None if y grows downward already, as after ``dot -y``."""
        self._parts: dict[str, list[Item]] = {}

    def has(self, attribute: str) -> bool:
        return attribute in self.data

    def __getitem__(self, attribute: str) -> str:
        value = self.data.get(attribute, "")
        if type(value) is str:
            return value
        if not isinstance(value, int | float):
            raise LayeredRoutingError(f"{attribute} must be text, not {shown(value)}")
        return str(value)

    @property
    def name(self) -> str:
        return self["name"].replace(PERCENT, "%")

    @property
    def invisible(self) -> bool:
        return "invis" in self["style"]

    def flag(self, attribute: str, default: bool = False) -> bool:
        if attribute not in self.data:
            return default
        value = self[attribute].strip().lower()
        if digits := re.match("[0-9]+", value):
            return bool(digits[0].strip("0"))
        return {"true": True, "yes": True, "false": False, "no": False}.get(value, default)

    def number(self, attribute: str, default: float, least: float = 0) -> float:
        """Like Graphviz, this ignores what follows the number, such as a unit.

        >>> item = Item({"nodesep": "1.5in", "ranksep": "wide", "weight": "-1"})
        >>> [item.number(name, 7) for name in item.data]
        [1.5, 7, 0]
        """
        if attribute not in self.data:
            return default
        found = _NUMBER.match(self[attribute])
        if found and abs(value := float(found[0])) <= MAX_COORDINATE:
            return max(value, least)
        return default

    def point(self, value: Any, name: str) -> Point:
        parts = value.rstrip("!").split(",")[:2] if isinstance(value, str) else value
        try:
            first, second = parts
            x, y = float(first), float(second)
            plain = abs(x) + abs(y) <= MAX_COORDINATE
        except (TypeError, ValueError, OverflowError):
            plain = False
        if not plain:  # the slow way says what is wrong
            x, y = (as_number(part, name) for part in pair(parts, f"x,y in {name}"))
        return x, y if self.top is None else round(self.top - y, 3)

    def box(self, value: str, name: str) -> Box:
        parts = value.split(",")
        return spanning(self.point(corner, name) for corner in (parts[:2], parts[2:]))

    def node_box(self) -> Box:
        if not self["pos"]:
            raise LayeredRoutingError("has no position; write the JSON with dot -Tjson or -Tjson0")
        width = round(as_length(self["width"], "width") * POINTS_PER_INCH, 2)
        height = round(as_length(self["height"], "height") * POINTS_PER_INCH, 2)
        return centered(self.point(self["pos"], "pos"), width, height)

    def listed(self, attribute: str) -> list[Any]:
        value = self.data.get(attribute, [])
        return value if type(value) is list else items(value, attribute, MAX_EDGES)

    def parts(self, attribute: str) -> list["Item"]:
        """The objects in a list, such as the drawing operations that only ``-Tjson`` has."""
        if attribute not in self._parts:
            found = []
            for part in self.listed(attribute):
                if not isinstance(part, dict):
                    raise LayeredRoutingError(f"{attribute} must hold objects, not {shown(part)}")
                found.append(Item(part, self.top))
            self._parts[attribute] = found
        return self._parts[attribute]

    def color(self, steps: str, operation: str) -> str | None:
        """The first pen ("c") or fill ("C") of some drawing operations, unless it is black."""
        for step in self.parts(steps):
            if step["op"] == operation:
                black_pen = operation == "c" and step["color"] == "#000000"
                return None if black_pen else step["color"] or None
        return None

    def points(self) -> list[Point]:
        return [self.point(point, "points") for point in self.listed("points")]


class DotJson:
    """Nodes and subgraphs refer to each other by their places in the document's `objects`."""

    def __init__(self, document: Mapping[str, Any]) -> None:
        corners = (Item(document)["bb"] or "0,0,0,0").replace(" ", ",").split(",")
        low, high = (Item(document).point(c, "bb")[1] for c in (corners[:2], corners[2:]))
        self.graph = Item(document, high if low <= high else None)
        self.directed = self.graph.flag("directed")
        objects = self.graph.parts("objects")
        first = _index(document["_subgraph_cnt"], range(len(objects) + 1), "_subgraph_cnt")
        self.subgraphs, self.nodes = objects[:first], objects[first:]
        self.edges = [*map(_as_authored, self.graph.parts("edges"))]
        self.ends: list[tuple[int, int]] = []
        """For each edge, the places of its tail and its head in `nodes`."""
        for k, edge in enumerate(self.edges):
            with located(f"edge {k}"):
                self.ends.append(
                    (self._node(edge.data.get("tail")), self._node(edge.data.get("head")))
                )

    def _node(self, reference: object) -> int:
        first = len(self.subgraphs)
        return _index(reference, range(first, first + len(self.nodes)), "node") - first

    @cached_property
    def direction(self) -> str | None:
        return next((way for way, name in RANKDIRS.items() if name == self.graph["rankdir"]), None)

    @property
    def ranksep(self) -> float | None:
        """In points, if the author stated it. A word such as "equally" may follow the number."""
        return self.graph.number("ranksep", 0, LEAST_SEPARATION) * POINTS_PER_INCH or None

    def members(self, subgraph: Item) -> list[int]:
        return [self._node(reference) for reference in subgraph.listed("nodes")]

    def children(self, subgraph: Item) -> list[int]:
        places = range(len(self.subgraphs))
        return [_index(child, places, "subgraph") for child in subgraph.listed("subgraphs")]


def _as_authored(edge: Item) -> Item:
    """An edge without the veil that we may have put over its common ink."""
    if (color := unveiled(edge["color"])) == edge["color"]:
        return edge
    shown = [step.data for step in edge.parts("_draw_") if step["color"][7:] != "00"]
    return Item({**edge.data, "color": color, "_draw_": shown}, edge.top)


def subgraph_id(name: str) -> str:
    """Graphviz calls an anonymous subgraph "%3", but takes no such name from us."""
    return name.replace("%", "_", 1) if name.startswith("%") else name


def centered(center: Point, width: float, height: float) -> Box:
    left, top = round(center[0] - width / 2, 3), round(center[1] - height / 2, 3)
    return Box(left, top, left + width, top + height)


def _index(value: object, places: range, kind: str) -> int:
    if not isinstance(value, int) or value not in places:
        raise LayeredRoutingError(f"unknown {kind} {shown(value)}")
    return value
