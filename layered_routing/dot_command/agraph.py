"""pygraphviz's `draw` and `layout`, made to call this command where they would run dot."""

import io
import os
import shlex
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import wraps
from typing import Any

from ..errors import import_extra
from ..runtime.cgraph import library
from ..runtime.worker import python_command
from .arguments import Arguments
from .main import main

# What a layout leaves in a graph.
_GEOMETRY = (
    *("pos", "width", "height", "rects", "bb", "arrowsize"),
    *("lp", "xlp", "head_lp", "tail_lp", "lwidth", "lheight"),
)


def patch_pygraphviz() -> None:
    library()
    agraph = import_extra("pygraphviz", "graphviz", "layered_routing.run").AGraph
    own_layout, own_draw = agraph.layout, agraph.draw
    # Now, since the script may change the path, and its folder may shadow modules of ours.
    command = python_command(sys.executable, main, [])

    def dot(graph: Any, text: str, format: str) -> bytes:
        data = text.encode(graph.encoding)
        done = subprocess.run([*command, f"-T{format}"], input=data, capture_output=True)
        said = done.stderr.decode("utf-8", "replace")
        if done.returncode < 0 or (done.returncode and not done.stdout):
            raise ValueError(said.strip() or f"layered-dot ended with status {done.returncode}")
        print(said, end="", file=sys.stderr)
        return done.stdout

    @wraps(own_layout)
    def layout(self: Any, prog: Any = "neato", args: str = "") -> Any:
        if _configure(self, prog, args)[0] != "dot":
            return own_layout(self, prog, args)
        text = self.to_string()
        _copy_geometry(agraph(string=dot(self, text, "dot").decode(self.encoding)), self)
        self.has_layout, self._unrouted = True, {self.to_string(): text}
        return None

    @wraps(own_draw)
    def draw(
        self: Any, path: Any = None, format: Any = None, prog: Any = None, args: str = ""
    ) -> Any:
        engine, formats = _configure(self, prog, args)
        # A graph that is as `layout` left it is routed again: nop2 would add to the sizes.
        unrouted = getattr(self, "_unrouted", {})
        text = unrouted.get(self.to_string()) if unrouted and engine in (None, "dot") else None
        if text is None and engine != "dot":
            return own_draw(self, path, format, prog, args)
        name = path if isinstance(path, str | os.PathLike) else getattr(path, "name", "")
        format = _text(format) or [os.path.splitext(str(name))[1][1:].lower(), *formats][-1]
        data = dot(self, text or self.to_string(), format or "dot")
        return data if path is None else _write(data, path)

    agraph.layout, agraph.draw = layout, draw


def _configure(graph: Any, prog: Any, args: str) -> tuple[str | None, list[str]]:
    """Set the defaults in `args`, as pygraphviz does. Returns the engine and the formats."""
    flags = Arguments("dot", shlex.split(args))
    for letter, defaults in zip("GNE", (graph.graph_attr, graph.node_attr, graph.edge_attr)):
        defaults.update(value.split("=", 1) for value in flags.values(letter))
    engine = graph.graph_attr.get("layout") or [_text(prog), *flags.values("K")][-1]
    return engine, flags.values("T")


def _text(value: str | bytes | None) -> str | None:
    return value.decode() if isinstance(value, bytes) else value


def _write(data: bytes, path: Any) -> None:
    if not hasattr(path, "write"):
        with open(path, "wb") as file:
            file.write(data)
        return
    path.flush()
    stream = getattr(path, "buffer", path)
    stream.write(data.decode() if isinstance(stream, io.TextIOBase) else data)
    stream.flush()


def _copy_geometry(routed: Any, graph: Any) -> None:
    """Into the graph's own nodes and edges, since the script may hold on to them."""
    alike = defaultdict(list)
    for name, attributes in _parts(routed):
        alike[name].append(dict(attributes))
    for name, attributes in _parts(graph):
        if alike[name]:
            # Writing a graph may change the order of parallel edges.
            own = dict(attributes).items()
            found = min(alike[name], key=lambda other: _differences(own ^ other.items()))
            alike[name].remove(found)
            attributes.update({key: found[key] for key in _GEOMETRY if found.get(key)})


def _differences(attributes: Iterable[tuple[str, str]]) -> int:
    return sum(name not in _GEOMETRY for name, _ in attributes)


def _parts(graph: Any) -> Iterator[tuple[object, Any]]:
    """Each part's name and attributes."""
    waiting = [(None, graph)]
    while waiting:
        name, part = waiting.pop()
        yield ("graph", name), part.graph_attr
        waiting += ((inner.name, inner) for inner in part.subgraphs())
    yield from ((str(node), node.attr) for node in graph.nodes())
    yield from ((("edge", *map(str, edge)), edge.attr) for edge in graph.edges())
