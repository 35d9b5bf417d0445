"""pygraphviz's `draw` and `layout`, made to call this command where they would run dot."""

import io
import os
import re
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
from .main import main_as_child

# What a layout leaves in a graph.
_GEOMETRY = (
    *("pos", "width", "height", "rects", "bb", "arrowsize"),
    *("lp", "xlp", "head_lp", "tail_lp", "lwidth", "lheight"),
)
# Graphviz leaves the layout in the graph when it writes these formats.
_WITH_LAYOUT = r"(dot|gv|xdot.*|json0?)(:|$)"


def patch_pygraphviz() -> None:
    library()
    agraph = import_extra("pygraphviz", "graphviz", "layered_routing.run").AGraph
    plain_layout, plain_draw = agraph.layout, agraph.draw
    # Built now, since the script may change sys.path, and its folder may shadow our modules.
    command = python_command(sys.executable, main_as_child, [])

    def dot(graph: Any, text: str, format: str) -> bytes:
        data = _readable(text, graph).encode(graph.encoding)
        words = [*command, str(os.getpid()), f"-T{format}"]
        done = subprocess.run(words, input=data, capture_output=True)
        said = done.stderr.decode("utf-8", "replace")
        if done.returncode < 0 or (done.returncode and not done.stdout):
            raise ValueError(said.strip() or f"layered-dot ended with status {done.returncode}")
        print(said, end="", file=sys.stderr)
        return done.stdout

    def keep_layout(graph: Any, text: str, routed: bytes) -> None:
        _copy_geometry(agraph(string=_readable(routed.decode(graph.encoding), graph)), graph)
        graph._unrouted = {graph.to_string(): text}

    @wraps(plain_layout)
    def layout(self: Any, prog: Any = "neato", args: str = "") -> Any:
        if _configure(self, prog, args)[0] != "dot":
            return plain_layout(self, prog, args)
        text = self.to_string()
        keep_layout(self, text, dot(self, text, "dot"))
        self.has_layout = True
        return None

    @wraps(plain_draw)
    def draw(
        self: Any, path: Any = None, format: Any = None, prog: Any = None, args: str = ""
    ) -> Any:
        engine, formats = _configure(self, prog, args)
        # A graph that is as `layout` left it is routed again: nop2 would add to the sizes.
        unrouted = getattr(self, "_unrouted", {})
        reusable = unrouted and (engine == "dot" or (engine is None and self.has_layout))
        text = unrouted.get(self.to_string()) if reusable else None
        if text is None and engine != "dot":
            return plain_draw(self, path, format, prog, args)
        name = path if isinstance(path, str | os.PathLike) else getattr(path, "name", "")
        suffix = os.path.splitext(str(name))[1].removeprefix(".").lower()
        format = _text(format) or (formats[-1] if formats else suffix)
        text, format = text or self.to_string(), format or "dot"
        data = dot(self, text, format)
        if re.match(_WITH_LAYOUT, format):
            keep_layout(self, text, data if format in ("dot", "gv") else dot(self, text, "dot"))
        return data if path is None else _write(data, path)

    agraph.layout, agraph.draw = layout, draw


def _configure(graph: Any, prog: Any, args: str) -> tuple[str | None, list[str]]:
    """Set the defaults in `args`, as pygraphviz does. Returns the engine and the formats."""
    flags = Arguments("dot", shlex.split(args))
    for letter, defaults in zip("GNE", (graph.graph_attr, graph.node_attr, graph.edge_attr)):
        defaults.update(value.split("=", 1) for value in flags.values(letter))
    engines = flags.values("K")
    engine = graph.graph_attr.get("layout") or (engines[-1] if engines else _text(prog))
    return engine, flags.values("T")


def _readable(text: str, graph: Any) -> str:
    """Graphviz's DOT for `graph`, with the strings mended that it writes but cannot read back.

    Those have a backslash before a quote, before a line break or at their end. No quoted string
    can hold that, but one that is joined from quoted and HTML strings can.
    """
    if '\\"' not in text and "\\\n" not in text:
        return text
    strings = {string for key, _ in _parts(graph) for string in key}
    strings.update(edge.name for edge in graph.edges())
    for _, attributes in _parts(graph):
        strings.update(attributes.values())
    strings.update(graph.node_attr.values(), graph.edge_attr.values(), [graph.name])
    awkward = [s for s in strings if s and re.search(r'\\(["\n]|\Z)', s)]
    for string in sorted(awkward, key=len, reverse=True):
        # Graphviz may escape a quote, and break a long line anywhere.
        written = r"(?:\\\n)?".join(r'\\?"' if c == '"' else re.escape(c) for c in string)
        mended = string.replace("\\", "\0").replace('"', '\\"').replace("\0", '"+<\\>+"')
        text = f'"{mended}"'.join(re.split(rf'(?<![^\s=])"{written}"(?=[\s,;:\]])', text))
    return text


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
            stated = dict(attributes).items()
            found = min(alike[name], key=lambda other: _differences(stated ^ other.items()))
            alike[name].remove(found)
            attributes.update({key: found[key] for key in _GEOMETRY if found.get(key)})


def _differences(attributes: Iterable[tuple[str, str]]) -> int:
    return sum(name not in _GEOMETRY for name, _ in attributes)


def _parts(graph: Any) -> Iterator[tuple[tuple[str | None, ...], Any]]:
    """The kind and name of each graph, node and edge, with its attributes."""
    waiting = [(None, graph)]
    while waiting:
        name, part = waiting.pop()
        yield ("graph", name), part.graph_attr
        waiting += ((inner.name, inner) for inner in part.subgraphs())
    yield from ((("node", str(node)), node.attr) for node in graph.nodes())
    yield from ((("edge", *map(str, edge)), edge.attr) for edge in graph.edges())
