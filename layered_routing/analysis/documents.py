"""Mixed graphs as JSON data.

Every document that this package writes holds its whole graph, so any of them can be read as input.
A vertex is a string or a number, or a list of such, which stands for a tuple. Data about vertices
is written as lists of records, because the keys of a JSON object could only be strings.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from math import isfinite
from typing import Any

from ..errors import LayeredRoutingError
from ..support.limits import MAX_DEPTH, TOO_DEEP
from ..support.values import is_integer, shown

# A complete graph on 4,000 vertices, and about the most that fits into the largest file we read.
MAX_RELATIONS = 8_000_000

_KINDS = ("mixed-graph", "recognition", "coloring", "reduction")
_PARTS = ("vertices", "edges", "arcs")


def check_relation_count(count: int, owner: str) -> None:
    if count > MAX_RELATIONS:
        raise LayeredRoutingError(
            f"{owner} more than the limit of {MAX_RELATIONS:,} edges and arcs"
        )


def graph_document(
    vertices: Iterable[Hashable],
    edges: Iterable[tuple[Hashable, Hashable]],
    arcs: Iterable[tuple[Hashable, Hashable]],
) -> dict[str, Any]:
    code = {vertex: encode(vertex) for vertex in vertices}
    return {
        "format": "layered-routing/mixed-graph",
        "version": 1,
        "vertices": list(code.values()),
        "edges": [[code[u], code[v]] for u, v in edges],
        "arcs": [[code[u], code[v]] for u, v in arcs],
    }


def about(graph: dict[str, Any], kind: str, **findings: object) -> dict[str, Any]:
    """A document with `findings` ahead of the `graph` document that they are about."""
    parts = {part: graph[part] for part in _PARTS}
    return {"format": f"layered-routing/{kind}", "version": graph["version"], **findings, **parts}


def coloring_document(
    graph: dict[str, Any], coloring: Mapping[Any, int], lower_bound: int
) -> dict[str, Any]:
    used = max(coloring.values(), default=0)
    return about(
        graph,
        "coloring",
        colors=used,
        lower_bound=lower_bound,
        optimal=used == lower_bound,
        coloring=[{"vertex": encode(vertex), "color": color} for vertex, color in coloring.items()],
    )


def interval_records(intervals: Mapping[Any, tuple[float, float]]) -> list[dict[str, Any]]:
    return [
        {"vertex": encode(vertex), "left": left, "right": right}
        for vertex, (left, right) in intervals.items()
    ]


def encode(vertex: Hashable) -> Any:
    if isinstance(vertex, tuple):
        return [encode(part) for part in vertex]
    if is_integer(vertex):
        return int(vertex)
    if isinstance(vertex, str) or (isinstance(vertex, float) and isfinite(vertex)):
        return vertex
    raise LayeredRoutingError(
        f"the vertex {shown(vertex)} cannot be written as JSON; use strings, numbers or tuples"
    )


def graph_parts(data: object) -> tuple[list[Any], list[Any], list[Any]]:
    """The vertices, edges and arcs in `data`, ready for `MixedGraph` to check."""
    if not isinstance(data, Mapping):
        raise LayeredRoutingError(
            f"expected an object with vertices, edges and arcs, not {shown(data)}"
        )
    if "format" in data:
        if data["format"] not in [f"layered-routing/{kind}" for kind in _KINDS]:
            raise LayeredRoutingError(f"the format {shown(data['format'])} is not a mixed graph")
        if data.get("version", 1) not in (1, "1"):
            raise LayeredRoutingError(f"only version 1 is known, not {shown(data['version'])}")
    vertices, edges, arcs = _parts(data)
    check_relation_count(len(edges) + len(arcs), "the graph has")
    return _decoded(vertices, "vertices"), _decoded(edges, "edges"), _decoded(arcs, "arcs")


def _parts(data: Mapping[Any, Any]) -> list[Sequence[Any]]:
    found: dict[str, Any] = {}
    others = []
    for key, value in data.items():
        part = str(key).strip().lower()
        if part in found:
            raise LayeredRoutingError(f"{part} is given twice")
        if part not in _PARTS:
            others.append((key, value))
        elif isinstance(value, list | tuple):
            found[part] = value
        elif value is not None:
            raise LayeredRoutingError(f"{part} must be a list, not {shown(value)}")
    if "vertices" not in found:
        raise LayeredRoutingError('a mixed graph needs a list of "vertices"')
    # Passing over a misspelt "arcs" would answer for another graph without a word.
    missing = [part for part in _PARTS if part not in found]
    for key, value in others if missing else ():
        if isinstance(value, list) and value and all(_is_pair(item) for item in value):
            raise LayeredRoutingError(
                f'{shown(key)} is a list of pairs, but not a known key; is it "{missing[-1]}"? '
                f'If not, add "{missing[-1]}": []'
            )
    return [found.get(part, ()) for part in _PARTS]


def _is_pair(item: object) -> bool:
    return isinstance(item, list) and len(item) == 2


def _decoded(items: Sequence[Any], part: str) -> list[Any]:
    decoded = []
    try:
        for item in items:
            decoded.append(_decode(item))
    except LayeredRoutingError as error:
        expected = "a vertex" if part == "vertices" else "a pair of vertices"
        raise LayeredRoutingError(f"{part}[{len(decoded)}]: expected {expected}; {error}") from None
    return decoded


def _decode(value: object, depth: int = 0) -> Hashable:
    # Exact types, as True would pass for the vertex 1.
    if type(value) in (str, int, float):
        return value
    if not isinstance(value, list | tuple):
        raise LayeredRoutingError(f"{shown(value)} is not a string, a number or a list")
    if depth > MAX_DEPTH:
        raise LayeredRoutingError(TOO_DEEP)
    return tuple([_decode(part, depth + 1) for part in value])
