"""What Graphviz does for us: lay the author's graph out, and draw it with our positions.

These functions run in the worker, so all that goes in and out is plain data.
"""

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...model.style import POINTS_PER_INCH
from ...runtime.cgraph import LABELS, Context, Graph
from ...runtime.library import effort
from .fields import painted
from .layout import RANKDIRS

Attributes = Mapping[str, str]

# These would stretch, turn or repack what dot has placed, or merge or cut its edges.
_NOT_FOR_PLACING = (
    *("ratio", "size", "rotate", "landscape", "orientation", "page", "viewport"),
    *("concentrate", "compound", "pack", "packmode", "layers", "layerselect", "phase"),
)
# Withheld from dot or changed for it, but they bear on our routes.
NOTED = ("concentrate", "compound", "ranksep", "layers")
# Less than any gap that we make, so that a cluster does not shrink below the width of its label.
_RANKSEP = "0.3"


class Original(NamedTuple):
    """The author's graph, with the caller's wishes."""

    text: str
    direction: str | None = None
    node_size: tuple[float, float] | None = None
    verbatim: bool = False
    """Whether to take the text as dot would: not decoded, and not vetted."""
    folders: tuple[str, ...] = ()
    """Where images are looked for before the present folder."""

    def read(self, context: Context) -> Graph:
        graph = context.read(self.text)
        if graph["charset"] and not self.verbatim:
            graph["charset"] = "UTF-8"
        if self.folders:
            stated = graph["imagepath"].split(os.pathsep)
            paths = (os.path.join(start, path) for start in (*self.folders, ".") for path in stated)
            graph["imagepath"] = os.pathsep.join(paths)
        if self.direction:
            graph["rankdir"] = RANKDIRS[self.direction]
        for node in graph.nodes if self.node_size else ():
            if not (node["width"] or node["height"] or node["shape"] == "point"):
                for name, size in zip(("width", "height"), self.node_size or ()):
                    node[name] = f"{size / POINTS_PER_INCH:.5f}"
        return graph


class Positions(NamedTuple):
    """The attributes that make Graphviz show a drawing."""

    whole: str
    subgraphs: Mapping[int, Attributes]
    """For the clusters to draw, by their places among the subgraphs."""
    nodes: Sequence[Attributes]
    edges: Mapping[tuple[int, int], Sequence[Attributes]]

    def apply(self, graph: Graph) -> None:
        # nop2 is the engine behind `neato -n2`. A `ratio` would make it route the edges anew.
        # With other `splines` it would draw no edges, or round their corners badly.
        graph.update({"layout": "nop2", "ratio": "", "splines": "true", "notranslate": "true"})
        graph.update({"bb": self.whole, "lp": ""})
        for place, subgraph in enumerate(graph.subgraphs):
            if subgraph.name.lower().startswith("cluster") or subgraph["cluster"]:
                # Stated even if empty, or it would inherit its parent's box and be drawn there.
                for name, value in {"bb": "", "lp": "", **self.subgraphs.get(place, {})}.items():
                    subgraph[name] = value
        for node, attributes in zip(graph.nodes, self.nodes):
            node.update(attributes)
        for ends, listed in self.edges.items():
            for edge, attributes in zip(graph.edges[ends], listed):
                edge.update(attributes)


def render(context: Context, original: Original, positions: Positions, format: str) -> bytes:
    graph = original.read(context)
    positions.apply(graph)
    return context.render(graph, format)


def node_values(context: Context, original: Original, attribute: str) -> dict[str, str]:
    graph = original.read(context)
    found = {node.name: node[attribute] for node in graph.nodes}
    graph.close()
    return found


def prepared(context: Context, original: Original, keep: bool) -> tuple[Graph, bool]:
    """The graph as dot is to see it, and whether the author's positions are kept."""
    graph = original.read(context)
    if not original.verbatim:
        from .vetting import vet

        vet(graph)
    given = keep and all(node["pos"] for node in graph.nodes)
    _annotate(graph)
    graph.update(dict.fromkeys(_NOT_FOR_PLACING, ""))
    graph["layout"], graph["splines"] = ("nop2", "line") if given else ("dot", "polyline")
    graph["notranslate"] = "true"
    if not keep:
        graph["ranksep"] = _RANKSEP
    for subgraph in () if given else graph.subgraphs:
        subgraph.update({"bb": "", "lp": ""})
    limits = effort(sum(map(len, graph.edges.values())))
    graph.update({name: graph[name] or limit for name, limit in limits.items()})
    return graph, given


def _annotate(graph: Graph) -> None:
    """Note in attributes of our own what the JSON would not tell, and mark the cells of tables."""
    graph.update({f"_{name}": graph[name] for name in NOTED})
    for part in graph.parts():
        part["_html"] = " ".join(filter(part.is_html, LABELS)) or "none"
    for place, subgraph in enumerate(graph.subgraphs):
        subgraph["_place"] = str(place)
    for node in graph.nodes:
        node.update({"_width": node["width"], "_height": node["height"]})
    with_ports = set()
    for ends, edges in graph.edges.items():
        for edge in edges:
            edge.update({"_key": "" if edge.name.startswith("%") else edge.name, "labelfloat": ""})
            with_ports |= {end for end, port in zip(ends, ("tailport", "headport")) if edge[port]}
    for node in (graph.nodes[place] for place in sorted(with_ports)):
        if node.is_html("label"):
            node.set_html("label", painted(node["label"]))
