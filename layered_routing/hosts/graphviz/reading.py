"""The three ways in: DOT text, a pygraphviz graph, and the JSON of a graph that dot laid out."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from typing import Any

from ...errors import LayeredRoutingError, located
from ...files import Source
from ...model.graph import Edge
from ...placement.graphviz_library import graphviz_call
from ...placement.placed import PlacedGraph, Request
from ...placement.positions import flow_direction
from .cgraph import Graph, Graphviz
from .fields import painted
from .json_to_dot import dot_text
from .labels import is_html
from .layout import POINTS_PER_INCH, RANKDIRS, Item, Layout
from .placement import placed_graph, read_links, read_nodes
from .syntax import check_outline
from .vetting import vet
from .writing import Opener, Writers

# These would stretch, turn or repack what dot has placed, or merge its edges.
_NOT_FOR_PLACING = (
    *("ratio", "size", "rotate", "landscape", "orientation", "page", "viewport"),
    *("concentrate", "compound", "pack", "packmode", "layers", "phase"),
)
# Less than any gap that we make, so that a cluster does not shrink below the width of its label.
_RANKSEP = "0.3"
# Beyond this many edges dot's searches are cut short, unless the author has set their limits.
_MANY_EDGES = 1000


def read_dot(source: Source, request: Request) -> PlacedGraph:
    """Have dot place a DOT file. With `keep_nodes`, positions on all of its nodes are kept."""
    with located(source.name):
        return _read_text(source.text, request, Graphviz(source.name))


def read_agraph(agraph: Any, request: Request) -> PlacedGraph:
    """Like `read_dot`, for a pygraphviz graph, which is not changed."""
    with graphviz_call("write the graph"):
        text = agraph.to_string()
    return _read_text(text, request, Graphviz(None))


def read_dot_json(document: Mapping[str, Any], request: Request) -> PlacedGraph:
    """Take dot's positions. Graphviz is needed only to draw, or to place for another direction."""
    layout, graphviz = Layout(document), Graphviz(None)
    text = cache(partial(_original_text, layout, graphviz))
    if request.direction not in (None, layout.direction or "down"):
        return _read_text(text(), Request(request.direction), graphviz)
    return _with_writers(layout, request, lambda task: _opened(text(), Request(), graphviz, task))


def _read_text(text: str, request: Request, graphviz: Graphviz) -> PlacedGraph:
    check_outline(text)
    opener = partial(_opened, text, request, graphviz)
    with opener("read the graph") as graph:
        given = bool(request.keep_nodes) and all(node["pos"] for node in graph.nodes)
        if not request.keep_nodes:
            graph["ranksep"] = _RANKSEP
        layout = _lay_out(graph, given)
    if any(node.name.startswith("%") for node in layout.nodes):
        graphviz.warn("Graphviz replaces names that begin with % by numbers; use a label instead")
    return _with_writers(layout, request, opener, given)


def _with_writers(
    layout: Layout, request: Request, opener: Opener, given: bool = False
) -> PlacedGraph:
    nodes, links = read_nodes(layout), read_links(layout)
    direction = layout.direction or "down"
    if given and nodes and not layout.direction:
        edges = [Edge(nodes[tail].id, nodes[head].id) for tail, head in layout.ends]
        direction = flow_direction(lambda _: nodes, edges, None, keep=True)
    keep = bool(request.keep_nodes)
    placed = placed_graph(layout, nodes, links, direction, keep)
    return replace(placed, writers=Writers(opener, layout, links, keep).by_format())


@contextmanager
def _opened(text: str, request: Request, graphviz: Graphviz, task: str) -> Iterator[Graph]:
    """The author's graph, with the caller's wishes."""
    with graphviz.parsed(text, task) as graph:
        if graph["charset"]:
            graph["charset"] = "UTF-8"
        if request.direction:
            graph["rankdir"] = RANKDIRS[request.direction]
        for node in graph.nodes if request.node_size else ():
            if not (node["width"] or node["height"] or node["shape"] == "point"):
                for name, size in zip(("width", "height"), request.node_size or ()):
                    node[name] = f"{size / POINTS_PER_INCH:.5f}"
        vet(graph)
        yield graph


def _lay_out(graph: Graph, given: bool) -> Layout:
    """Run dot, or if the positions are `given`, have Graphviz measure the nodes and labels."""
    if not graph.nodes:
        return Layout({"_subgraph_cnt": 0})
    concentrate, compound = graph["concentrate"], graph["compound"]
    for name in _NOT_FOR_PLACING:
        graph[name] = ""
    graph["layout"], graph["splines"] = ("nop2", "line") if given else ("dot", "polyline")
    graph["notranslate"] = "true"
    if sum(map(len, graph.edges.values())) > _MANY_EDGES:
        graph["nslimit"], graph["mclimit"] = graph["nslimit"] or "2", graph["mclimit"] or "0.5"
    with_ports = set()
    for ends, edges in graph.edges.items():
        for edge in edges:
            edge["_key"] = "" if edge.name.startswith("%") else edge.name
            with_ports |= {end for end, port in zip(ends, ("tailport", "headport")) if edge[port]}
    for node in (graph.nodes[place] for place in sorted(with_ports)):
        if is_html(node["label"]):
            node.set_html("label", painted(node["label"]))
    document = json.loads(graph.render("json").decode("utf-8", "replace"), strict=False)
    return Layout(document | {"concentrate": concentrate, "compound": compound})


def _original_text(layout: Layout, graphviz: Graphviz) -> str:
    """DOT whose nodes come out as large as in `layout`.

    The sizes there include the outer rings of shapes such as a double circle, which Graphviz
    would add again. So they are reduced by what a trial shows them to grow.
    """
    with _opened(dot_text(layout, layout.nodes), Request(), graphviz, "read the graph") as graph:
        trial = _lay_out(graph, given=True)
    if len(trial.nodes) != len(layout.nodes):
        raise LayeredRoutingError("two nodes have names that DOT cannot tell apart")
    nodes = []
    for wanted, grown in zip(layout.nodes, trial.nodes):
        sizes = {
            name: f"{max(2 * wanted.number(name, 0) - grown.number(name, 0), 0):.5g}"
            for name in ("width", "height")
        }
        nodes.append(Item({**wanted.data, **sizes}))
    return dot_text(layout, nodes)
