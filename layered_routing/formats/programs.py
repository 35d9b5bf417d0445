"""Graphs that programs hold: networkx's, igraph's, and plain lists of edges.

Their attributes are the program's own data. One that bears a name of ours is taken only if its
values are what we would mean by it, so that ``pos="NOUN"`` or a repeated ``id`` does no harm.
"""

import re
from collections.abc import Hashable, Iterable, Mapping, Set
from contextlib import suppress
from importlib import import_module
from typing import Any

from ..errors import LayeredRoutingError, located
from ..support.limits import MAX_GRAPH_EDGES, check_edge_count, check_node_count
from ..support.values import items, shown
from .attributes import EDGE_NAMES, foreign_names, normalised, repeats
from .dot_attributes import from_dot, may_be_from_dot
from .dot_colors import hex_color
from .record import GraphRecord, as_id, edge_fields

Nodes = Mapping[Hashable, Mapping[Any, Any]]
Edges = Iterable[tuple[Hashable, Hashable, Mapping[Any, Any]]]

# The names that mean another colour in igraph than in CSS, or none in CSS.
_X11_ONLY = re.compile(
    "gr[ae]y|green|maroon|purple|silver|web.*|lightgoldenrod|lightslateblue|navyblue|violetred"
)
_EDGE_IDS = ("id", "key", "source_port", "target_port")


def networkx_record(graph: Any) -> GraphRecord:
    """A copy of a networkx graph. An edge of a multigraph keeps its key."""
    check_node_count(len(graph))
    check_edge_count(graph.number_of_edges())
    keyed = graph.edges(data=True, **({"keys": True} if graph.is_multigraph() else {}))
    edges = [(u, v, {**data, "id": None, "key": (*key, None)[0]}) for u, v, *key, data in keyed]
    return program_record(dict(graph.nodes(data=True)), edges, graph.is_directed(), graph.graph)


def igraph_record(graph: Any, names: list[Hashable]) -> GraphRecord:
    """A copy of an igraph graph, whose vertices have `names`. An edge's key is its index."""
    check_node_count(len(names))
    check_edge_count(graph.ecount())
    nodes = {name: igraph_attributes(vertex) for name, vertex in zip(names, graph.vs)}
    edges = [
        (names[e.source], names[e.target], igraph_attributes(e) | {"id": None, "key": e.index})
        for e in graph.es
    ]
    return program_record(
        nodes, edges, graph.is_directed(), {n: graph[n] for n in graph.attributes()}
    )


def igraph_attributes(part: Any) -> dict[str, Any]:
    """The attributes of a vertex or an edge, with its colours under our names and as in CSS."""
    igraph, found = import_module("igraph"), dict(part.attributes())
    for name in found.keys() & {"color", "frame_color", "label_color"}:
        # igraph's plots take X11's names, channels from 0 to 1, and indices into a palette.
        color = found[name].tolist() if hasattr(found[name], "tolist") else found[name]
        is_word = isinstance(color, str) and color.isalpha()
        if not is_word or _X11_ONLY.fullmatch(color.lower()):
            found[name] = None
            with suppress(ArithmeticError, LookupError, TypeError, ValueError):
                palette = igraph.palettes[igraph.config["plotting.palette"]]
                found[name] = hex_color(round(255 * channel) for channel in palette.get(color))
    if isinstance(part, igraph.Vertex):
        # These are igraph's names for the inside of a vertex, its outline and its text.
        found.setdefault("fillcolor", found.get("color"))
        found["color"] = found.get("frame_color")
        found.setdefault("fontcolor", found.get("label_color"))
    return found


def edges_record(given: Any) -> GraphRecord:
    """Edges as networkx lists them: two ends, then perhaps a key, then perhaps attributes."""
    # A set has no order of its own, and the same input must give the same drawing.
    listed = sorted(given, key=repr) if isinstance(given, set | frozenset) else given
    if isinstance(given, Mapping) and isinstance(given, Set):
        listed = [(*ends, data) for ends, data in given.items()]  # networkx's `G.edges`
    edges = []
    for index, edge in enumerate(items(listed, "edges", MAX_GRAPH_EDGES)):
        with located(f"edge {index}"):
            edges.append(_listed_edge(edge.tolist() if hasattr(edge, "tolist") else edge))
    return program_record({end: {} for edge in edges for end in edge[:2]}, edges, True)


def _listed_edge(edge: Any) -> tuple[Hashable, Hashable, Mapping[Any, Any]]:
    if isinstance(edge, dict):
        data = edge_fields(edge)
        ends = data.pop("source"), data.pop("target")
    elif isinstance(edge, list | tuple) and len(edge) == 2:
        ends, data = (edge[0], edge[1]), {}
    elif isinstance(edge, list | tuple) and len(edge) == 3:
        ends = edge[0], edge[1]
        data = dict(edge[2]) if isinstance(edge[2], Mapping) else {"label": edge[2]}
    elif isinstance(edge, list | tuple) and len(edge) == 4 and isinstance(edge[3], Mapping):
        ends, data = (edge[0], edge[1]), {**edge[3], "key": edge[2]}
    else:
        raise LayeredRoutingError(
            f"expected (source, target), perhaps with a label or attributes, not {shown(edge)}"
        )
    source, target = map(_hashable, ends)
    if source is None or target is None:
        raise LayeredRoutingError(f"{shown(ends[source is not None])} cannot be a node")
    return source, target, data


def program_record(nodes: Nodes, edges: Edges, directed: bool, graph: object = None) -> GraphRecord:
    """The record of a program's graph, with the attributes of the `graph` as a whole."""
    record = GraphRecord(directed=directed)
    # An empty value stays for now, since in DOT it overrules a default.
    stated = {name: normalised(given, set()) for name, given in nodes.items()}
    links = [(u, v, normalised(given, set())) for u, v, given in edges]
    whole = graph if isinstance(graph, Mapping) else {}
    record.describe(whole)
    if may_be_from_dot(whole, stated, links):
        stated, links = from_dot(whole, stated, links, record)
    links = [(u, v, normalised(given, EDGE_NAMES)) for u, v, given in links]

    foreign = foreign_names(stated.values())
    for name, attributes in stated.items():
        try:
            record.add_node(name, attributes, foreign)
        except LayeredRoutingError:
            # Only now, since spelling an id out takes longer than adding it.
            with located(f"node {shown(name)}"):
                raise
    named = not repeats(_hashable(attributes.get("id")) for _, _, attributes in links)
    for source, target, attributes in links:
        names = {key: _hashable(attributes.get(key)) for key in _EDGE_IDS}
        try:
            record.add_edge(source, target, attributes | dict.fromkeys(_EDGE_IDS))
        except LayeredRoutingError:
            with located(f"edge {shown((source, target))}"):
                raise
        if not named:
            del names["id"]
        # Unlike a file's, these may be anything hashable.
        record.edges[-1][2].update({key: name for key, name in names.items() if name is not None})
    return record


def _hashable(value: Any) -> Hashable:
    """`value` as an id, or None if it can be none."""
    try:
        name: Hashable = as_id(value) if isinstance(value, list) else value
        hash(name)
    except (TypeError, LayeredRoutingError):
        return None
    return name
