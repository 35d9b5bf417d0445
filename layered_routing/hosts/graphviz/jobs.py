"""The author's graph, and Graphviz's job of drawing it with our positions.

These functions run in the worker, so all that goes in and out is plain data.
"""

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...model.style import POINTS_PER_INCH
from ...runtime.cgraph import CGraph, Context, take_remarks
from .layout import RANKDIRS
from .syntax import PERCENT, with_percent_escaped

DotAttributes = Mapping[str, str]

_UNSEEN_LINE = "c 9 -#ffffff00 L 2 "


class Original(NamedTuple):
    """The author's graph, with the caller's wishes."""

    text: str
    direction: str | None = None
    node_size: tuple[float, float] | None = None
    verbatim: bool = False
    """Whether to take the text as dot would: not decoded, not vetted, and not made safe."""
    folders: tuple[str, ...] = ()
    """Where images are looked for before the present folder."""
    image_folders: tuple[str, ...] | None = ()
    """Where they are looked for after it. They may lie nowhere else, unless this is None."""

    def read(self, context: Context) -> CGraph:
        graph = context.read(self.text if self.verbatim else with_percent_escaped(self.text))
        if graph["charset"] and not self.verbatim:
            graph["charset"] = "UTF-8"
        if _UNSEEN_LINE in graph["_background"]:
            graph["_background"] = _authored(graph["_background"])
        if self.folders:
            stated = graph["imagepath"].split(os.pathsep)
            paths = (os.path.join(start, path) for start in (*self.folders, ".") for path in stated)
            graph["imagepath"] = os.pathsep.join(paths)
        if self.direction:
            for subgraph in graph.subgraphs if graph["cluster_rankdir"] else ():
                if subgraph["rankdir"] == graph["rankdir"]:  # it has only inherited that
                    subgraph["rankdir"] = RANKDIRS[self.direction]
            graph["rankdir"] = RANKDIRS[self.direction]
        if self.node_size:
            for node in graph.nodes:
                if not (node["width"] or node["height"] or node["shape"] == "point"):
                    for name, size in zip(("width", "height"), self.node_size):
                        node[name] = f"{size / POINTS_PER_INCH:.5f}"
        return graph

    def make_safe(self, graph: CGraph) -> list[str]:
        """See to the images and links of a graph, before it is drawn. Returns warnings."""
        if self.verbatim:
            return []
        # Imported late, since layered-dot counts its milliseconds.
        from .images import confine_images, search_also
        from .links import drop_script_links

        if self.image_folders is not None:
            search_also(graph, self.image_folders)
            confine_images(graph, (os.curdir, *self.folders, *self.image_folders))
        return drop_script_links(graph)


class Positions(NamedTuple):
    """The attributes that make Graphviz show a drawing."""

    whole: str
    subgraphs: Mapping[int, DotAttributes]
    """For the clusters to draw, by their places among the subgraphs."""
    nodes: Sequence[DotAttributes]
    edges: Mapping[tuple[int, int], Sequence[DotAttributes]]
    least: str = ""
    """A box that the picture must hold, if that is more than Graphviz finds by itself."""
    graph: DotAttributes | None = None
    """The background and the resolution, where the caller states them."""
    backings: str = ""
    """Drawing operations for what lies behind the graph: bands, and the backings of some text."""

    def apply(self, graph: CGraph) -> None:
        # nop2 is the engine behind `neato -n2`. A `ratio` would make it route the edges anew.
        # With other `splines` it would draw no edges, or round their corners badly.
        graph.update({"layout": "nop2", "ratio": "", "splines": "true", "notranslate": "true"})
        graph.update({"bb": self.whole, "lp": ""})
        # Graphviz makes room for a background.
        background = _authored(graph["_background"])
        if self.least:
            background += _UNSEEN_LINE + self.least.replace(",", " ")
        graph.update({"_background": background})
        for place, subgraph in enumerate(graph.subgraphs):
            if subgraph.name.lower().startswith("cluster") or subgraph["cluster"]:
                # Stated even if empty, or it would inherit its parent's box and be drawn there.
                for name, value in {"bb": "", "lp": "", **self.subgraphs.get(place, {})}.items():
                    subgraph[name] = value
        graph.update({**(self.graph or {}), "_background": graph["_background"] + self.backings})
        for node, attributes in zip(graph.nodes, self.nodes):
            node.update(attributes)
        for ends, listed in self.edges.items():
            for edge, attributes in zip(graph.edges[ends], listed):
                edge.update(attributes)


def _authored(background: str) -> str:
    """Without what we added to it earlier, which is out of date."""
    return background.partition(_UNSEEN_LINE)[0]


def render(context: Context, original: Original, positions: Positions, format: str) -> bytes:
    graph = original.read(context)
    original.make_safe(graph)
    positions.apply(graph)
    return context.render(graph, format)


def charset(context: Context, text: str) -> str:
    graph = context.read(text)
    found = graph["charset"]
    graph.close()
    take_remarks()  # Graphviz makes them again when it reads the decoded text.
    return found


def node_values(context: Context, original: Original, attribute: str) -> dict[str, str]:
    graph = original.read(context)
    found = {node.name.replace(PERCENT, "%"): node[attribute] for node in graph.nodes}
    graph.close()
    return found
