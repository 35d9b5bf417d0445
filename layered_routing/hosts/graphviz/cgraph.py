"""A graph inside Graphviz, reached through pygraphviz's binding of the C library.

`AGraph` itself would read and write attributes in the declared charset, but our text is decoded.
"""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any

from ...errors import LayeredRoutingError, LayeredRoutingWarning
from ...placement.graphviz_library import graphviz_call, pygraphviz
from ...support.limits import check_edge_count
from .labels import KINDS

# Remarks on the machine's fonts and on dot's own splines, which we replace.
_IRRELEVANT = re.compile(
    r"Fontconfig|routesplines|Pshortestpath|triangulation|lost .* edge|no position for edge"
    r"|Unable to reclaim|shortest\.c|flat edge between|unsupported style rounded"
)
_LONGEST_REMARK = 200
_BLANK_FIRST_LINE = re.compile(r"(?:^|[|{>])(?: |\\[A-Z])*+(?:\\[nlr]|\n|&#)")


class Part:
    """A graph, subgraph, node or edge. An attribute that is not set reads as empty."""

    def __init__(self, binding: Any, handle: Any) -> None:
        self._gv, self._handle = binding, handle

    @property
    def name(self) -> str:
        return _text(self._gv._graphviz.agnameof(self._handle))

    def __getitem__(self, attribute: str) -> str:
        return _text(self._gv.agget(self._handle, attribute.encode()))

    def __setitem__(self, attribute: str, value: str) -> None:
        if value != self[attribute]:
            self._gv.agsafeset(self._handle, attribute.encode(), value.encode(), b"")

    def set_html(self, attribute: str, markup: str) -> None:
        graph = self._gv.agroot(self._gv.agraphof(self._handle))
        value = f"<{markup}>".encode()
        self._gv.agsafeset_label(graph, self._handle, attribute.encode(), value, b"")


class Graph(Part):
    """Nodes are numbered in the order of their first mention, as in dot's JSON."""

    def __init__(self, binding: Any, agraph: Any) -> None:
        super().__init__(binding, agraph.handle)
        self._agraph = agraph
        gv, root = binding, agraph.handle
        check_edge_count(gv.agnedges(root))
        handles = list(_walk(gv.agfstnode(root), gv.agnxtnode, root))
        self.nodes = [Part(gv, node) for node in handles]
        number = {node.name: k for k, node in enumerate(self.nodes)}
        self.edges: dict[tuple[int, int], list[Part]] = {}
        """The edges from one node to another, in the order of their mention."""
        for tail, node in enumerate(handles):
            for edge in _walk(gv.agfstout(root, node), gv.agnxtout, root):
                head = number[Part(gv, gv.aghead(edge)).name]
                self.edges.setdefault((tail, head), []).append(Part(gv, edge))
        self.subgraphs = [Part(gv, subgraph) for subgraph in self._below(root)]

    def _below(self, graph: Any) -> Iterator[Any]:
        for subgraph in _walk(self._gv.agfstsubg(graph), self._gv.agnxtsubg):
            yield subgraph
            yield from self._below(subgraph)

    def render(self, format: str) -> bytes:
        """Lay the graph out with the engine that its `layout` names, and draw it."""
        gv, context = self._gv, self._gv.gvContextWithBuiltins()
        try:
            if gv.gvLayout(context, self._handle, self["layout"].encode()):
                raise ValueError("the layout failed")
            result = gv.gvRenderData(context, self._handle, format.encode())
            # Graphviz 14 may crash when it frees a label whose first line is empty. Better to leak.
            if not any(map(_BLANK_FIRST_LINE.search, self._texts())):
                gv.gvFreeLayout(context, self._handle)
        finally:
            gv.gvFreeContext(context)
        # The binding returns the status alone if nothing was drawn.
        if isinstance(result, int) or result[0]:
            raise ValueError("the renderer failed")
        return bytes(result[1])

    def _texts(self) -> Iterator[str]:
        for part in chain([self], self.subgraphs, self.nodes, *self.edges.values()):
            yield part.name
            yield from (part[kind] for kind in KINDS)

    def text(self) -> str:
        return str(self._agraph.to_string())


class Graphviz:
    """The dealings with Graphviz over one input. Each of its remarks is passed on once."""

    def __init__(self, name: str | None) -> None:
        self._prefix = f"{name}: " if name else ""
        self._said: set[str] = set()

    @contextmanager
    def parsed(self, text: str, task: str) -> Iterator[Graph]:
        """A fresh graph for each task, since laying one out changes it."""
        library = pygraphviz("reading DOT, or drawing with Graphviz,")
        gv = library.graphviz
        errors = []
        with graphviz_call(task) as lines:
            # Names are the default labels only of graphs parsed after the first context is made.
            gv.gvFreeContext(gv.gvContext())
            agraph = library.AGraph()
            try:
                yield Graph(gv, agraph.from_string(text))
            except library.DotError as failure:
                errors.append(str(failure))
            finally:
                agraph.close()
        remarks = re.split(r" (?=Warning:|Error:|Fontconfig)", " ".join(lines))
        remarks = [remark for remark in remarks if remark and not _IRRELEVANT.search(remark)]
        # After some errors, such as a malformed label, Graphviz carries on and draws nonsense.
        errors[:0] = (r.removeprefix("Error: ") for r in remarks if r.startswith("Error:"))
        if errors:
            raise LayeredRoutingError(f"Graphviz could not {task}: {errors[0][:_LONGEST_REMARK]}")
        for remark in remarks:
            self.warn(f"Graphviz warns: {remark.removeprefix('Warning: ')[:_LONGEST_REMARK]}")

    def warn(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            warnings.warn(self._prefix + message, LayeredRoutingWarning, stacklevel=2)


def _walk(item: Any, following: Callable[..., Any], *context: Any) -> Iterator[Any]:
    while item is not None:
        yield item
        item = following(*context, item)


def _text(value: bytes | None) -> str:
    return (value or b"").decode("utf-8", "replace")
