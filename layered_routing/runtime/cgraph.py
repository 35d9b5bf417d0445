"""Graphviz's C library, loaded into this process from pygraphviz's wheel.

It is called through ctypes. pygraphviz's own binding cannot tell an HTML string from a quoted one,
leaves messages on standard error, and holds the interpreter's lock for the whole of a layout.
Graphviz keeps its state in globals and can crash, so the library uses this only in the `worker`.
"""

import ctypes
import os
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from ctypes import c_char_p, c_int, c_void_p
from functools import cache, cached_property
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from itertools import chain, product
from types import SimpleNamespace
from typing import Any

from ..errors import LayeredRoutingError, import_extra
from ..support.limits import check_edge_count

LABELS = ("label", "xlabel", "taillabel", "headlabel")

# The functions by their result and then their arguments: pointer, string, integer, or nothing.
_SIGNATURES = {
    "i": "agreseterrors",
    "ip": "agclose aghtmlstr agnedges gvFreeContext",
    "ipip": "gvParseArgs",
    "ipp": "gvFreeLayout gvLayoutJobs gvRenderJobs",
    "ippspp": "gvRenderData",
    "ipsps": "agsafeset",
    "pp": "agfstnode agfstsubg agnxtsubg aghead agroot gvPluginsGraph",
    "ppp": "agnxtnode agfstout agnxtout",
    "ppiss": "agattr_html agattr_text",
    "pps": "agget agstrdup_html",
    "ps": "agmemread",
    "sp": "agnameof",
    "-p": "agseterrf gvFinalize gvFreeRenderData",
}
_TYPES = {"p": c_void_p, "s": c_char_p, "i": c_int, "-": None}
_AGNODE, _AGEDGE = 1, 2
LISTENER = ctypes.CFUNCTYPE(c_int, c_char_p)
_BLANK_FIRST_LINE = re.compile(r"(?:^|[|{>])(?: |\\[A-Z])*+(?:\\[nlr]|\n|&#)")
_IMAGE_OPERATION = r"\bI ((?:-?[\d.]+ ){4})\d+ -"

_remarks: list[str] = []
_stdout_buffer = ctypes.create_string_buffer(2**14)


class GraphvizFailure(Exception):
    """Graphviz gave up. Its remarks say why."""


def package(purpose: str) -> str:
    """pygraphviz's folder. Importing it would take a third as long as drawing a small graph."""
    spec = find_spec("pygraphviz") or import_extra("pygraphviz", "graphviz", purpose).__spec__
    version = getattr(sys.modules.get(spec.name), "__version__", "") or _version(spec.origin or "")
    # Under `layered_routing.run`, 2.0 would draw its own edges in place of our routes.
    if version.startswith(("0.", "1.")) or version == "2.0":
        raise LayeredRoutingError(
            f"{purpose} needs pygraphviz 2.0.1 or later, not {version}: "
            "pip install --upgrade 'pygraphviz>=2.0.1'"
        )
    return os.path.dirname(spec.origin or "")


@cache
def _version(module: str) -> str:
    with suppress(OSError), open(module, encoding="utf-8", errors="replace") as file:
        if found := re.search(r"""__version__ = ["']([^"']+)""", file.read()):
            return found[1]
    return "of an unknown version"


@cache
def library() -> Any:
    """The C functions, and pygraphviz's `new_context`, which knows the plugins of its wheel."""
    folder = package("drawing with Graphviz")
    try:
        return _bound(folder)
    except (ImportError, OSError, AttributeError, ValueError) as error:
        version = _version(os.path.join(folder, "__init__.py"))
        raise LayeredRoutingError(
            f"pygraphviz {version} does not hold Graphviz's library as expected ({error}); "
            "pip install --force-reinstall 'pygraphviz==2.0.*' brings one that does"
        ) from None


def _bound(folder: str) -> SimpleNamespace:
    if sys.platform == "win32":
        # Importing it tells Windows where its libraries are.
        import_extra("pygraphviz", "graphviz", "Graphviz")
    spec: Any = PathFinder.find_spec("pygraphviz._graphviz", [folder])
    if spec is None:
        raise ImportError("it has no module _graphviz")
    if (binding := sys.modules.get(spec.name)) is None:
        binding = module_from_spec(spec)
        spec.loader.exec_module(binding)
    files = [*map(ctypes.CDLL, _windows_files(folder) if os.name == "nt" else [spec.origin])]

    def holder(name: str) -> ctypes.CDLL:
        return next((file for file in files if hasattr(file, name)), files[0])

    found = SimpleNamespace(new_context=binding.gvContextWithBuiltins)
    found.server_name = c_char_p.in_dll(holder("HTTPServerEnVar"), "HTTPServerEnVar")
    for signature, names in _SIGNATURES.items():
        for name in names.split():
            function = getattr(holder(name), name)
            function.restype, *arguments = (_TYPES[letter] for letter in signature)
            function.argtypes = arguments
            setattr(found, name, function)
    return found


def _windows_files(folder: str) -> list[str]:
    """On Windows each function must be looked up in the very DLL that defines it."""
    bundle = f"{folder}.libs"
    names = os.listdir(bundle) if os.path.isdir(bundle) else []
    bundled = [os.path.join(bundle, name) for name in names if re.match(r"(gvc|cgraph)\b", name)]
    return bundled or ["gvc.dll", "cgraph.dll"]


def buffer_stdout() -> None:
    """PYTHONUNBUFFERED also unbuffers C's output, which Graphviz writes letter by letter."""
    if sys.platform == "linux":
        c = ctypes.CDLL(None)
        c.setvbuf(c_void_p.in_dll(c, "stdout"), _stdout_buffer, 0, len(_stdout_buffer))


@LISTENER  # type: ignore[untyped-decorator]
def listen(piece: bytes) -> int:
    """Graphviz passes a remark in pieces: its level, a colon, its text, and maybe more text."""
    if piece in (b"Warning", b"Error") or not _remarks:
        _remarks.append("")
    _remarks[-1] += piece.decode("utf-8", "replace")
    return 0


def take_remarks() -> list[str]:
    """What Graphviz has said since the last call. Each begins with "Warning: " or "Error: "."""
    taken = _remarks.copy()
    _remarks.clear()
    return taken


class CObject:
    """A graph, subgraph, node or edge. An attribute that is not set reads as empty."""

    def __init__(self, handle: int) -> None:
        self.handle = handle

    @property
    def name(self) -> str:
        return _text(library().agnameof(self.handle))

    def _value(self, attribute: str) -> int | None:
        """The address of the attribute's text."""
        return library().agget(self.handle, _bytes(attribute))  # type: ignore[no-any-return]

    def __getitem__(self, attribute: str) -> str:
        value = self._value(attribute)
        return _text(c_char_p(value).value) if value else ""

    def has(self, attribute: str) -> bool:
        """Whether the attribute is set for any part of this kind, if only to the empty string."""
        return bool(self._value(attribute))

    def __setitem__(self, attribute: str, value: str) -> None:
        library().agsafeset(self.handle, _bytes(attribute), _bytes(value), b"")

    def update(self, attributes: Mapping[str, str]) -> None:
        """Set those that differ, so that a graph's text gains no empty ones."""
        for attribute, value in attributes.items():
            if value != self[attribute]:
                self[attribute] = value

    def is_html(self, attribute: str) -> bool:
        value = self._value(attribute)
        return bool(value and library().aghtmlstr(value))

    def set_html(self, attribute: str, markup: str) -> None:
        value = library().agstrdup_html(library().agroot(self.handle), _bytes(markup))
        library().agsafeset(self.handle, _bytes(attribute), value, b"")


class _Symbol(ctypes.Structure):
    """The start of cgraph's `Agsym_t`."""

    _fields_ = (("links", c_void_p * 2), ("name", c_char_p), ("default", c_void_p))


class Defaults(CObject):
    """What ``node [...]`` or ``edge [...]`` states in a graph or a subgraph."""

    def __init__(self, graph: CObject, kind: int) -> None:
        super().__init__(graph.handle)
        self._kind = kind

    def _value(self, attribute: str) -> int | None:
        found = library().agattr_text(self.handle, self._kind, _bytes(attribute), None)
        return _Symbol.from_address(found).default if found else None

    def __setitem__(self, attribute: str, value: str) -> None:
        library().agattr_text(self.handle, self._kind, _bytes(attribute), _bytes(value))

    def set_html(self, attribute: str, markup: str) -> None:
        library().agattr_html(self.handle, self._kind, _bytes(attribute), _bytes(markup))


class CGraph(CObject):
    """Nodes and subgraphs come in the order of their first mention, as in dot's JSON."""

    @cached_property
    def nodes(self) -> list[CObject]:
        c = library()
        return [*map(CObject, _walk(c.agfstnode(self.handle), c.agnxtnode, self.handle))]

    @cached_property
    def edges(self) -> dict[tuple[int, int], list[CObject]]:
        """The edges from one node to another, in the order of their mention."""
        c, number = library(), {node.handle: k for k, node in enumerate(self.nodes)}
        found: dict[tuple[int, int], list[CObject]] = {}
        for node, tail in number.items():
            for edge in _walk(c.agfstout(self.handle, node), c.agnxtout, self.handle):
                found.setdefault((tail, number[c.aghead(edge)]), []).append(CObject(edge))
        return found

    @property
    def subgraphs(self) -> list[CObject]:
        """Each before those within it. dot deletes some while it lays the graph out."""
        c, found, waiting = library(), [], [self.handle]
        while waiting:
            found.append(CObject(waiting.pop()))
            waiting += reversed([*_walk(c.agfstsubg(found[-1].handle), c.agnxtsubg)])
        return found[1:]

    def parts(self) -> Iterator[CObject]:
        return chain([self], self.subgraphs, self.nodes, *self.edges.values())

    def attributes(self, names: Sequence[str]) -> Iterator[tuple[CObject, str]]:
        """Each part with each of these attributes that its kind has. The others read as empty."""
        edges = [*chain(*self.edges.values())]
        for parts in ([self, *self.subgraphs], self.nodes, edges):
            if parts:
                yield from product(parts, filter(parts[0].has, names))

    def defaults(self) -> list[Defaults]:
        """Those of each graph come before those of the subgraphs, which inherit them."""
        graphs = (self, *self.subgraphs)
        return [Defaults(graph, kind) for graph in graphs for kind in (_AGNODE, _AGEDGE)]

    def close(self) -> None:
        library().agclose(self.handle)


class Context:
    """Graphviz with its plugins. It makes some remarks only once in a context's life."""

    def __init__(self) -> None:
        self.handle = int(library().new_context())

    def close(self) -> None:
        library().gvFreeContext(self.handle)

    def configure(self, words: Sequence[str]) -> int | None:
        """Take dot's command line. An exit status means that Graphviz has no more to say or do."""
        # Graphviz keeps pointers into this.
        self._words = (c_char_p * (len(words) + 1))(*map(os.fsencode, words))
        outcome: int = library().gvParseArgs(self.handle, len(words), self._words)
        return outcome - 1 if outcome else None

    def read(self, text: str) -> CGraph:
        """The first graph in `text`."""
        if handle := library().agmemread(_bytes(text)):
            check_edge_count(library().agnedges(handle))
            return CGraph(handle)
        raise GraphvizFailure("there is no graph")

    def lay_out(self, graph: CGraph, engine: str = "dot") -> None:
        """`engine` is for a graph whose `layout` names none."""
        stated = graph["layout"]
        # Named each time, or the context would keep the engine of the graph before.
        graph["layout"] = stated or engine
        failed = library().gvLayoutJobs(self.handle, graph.handle)
        graph["layout"] = stated
        if failed:
            raise GraphvizFailure("the layout failed")

    def render(self, graph: CGraph, format: str, *, labelled: bool = True) -> bytes:
        """Lay the graph out, draw it, and discard it."""
        # Graphviz 14 may crash when it frees a label whose first line is empty. Better to leak.
        fragile = labelled and _has_blank_first_line(graph)
        try:
            self.lay_out(graph)
            if format == "json":
                self._note_images(graph)
            output = self._output(graph, format)
            if not fragile:
                library().gvFreeLayout(self.handle, graph.handle)
            return output
        finally:
            graph.close()

    def _note_images(self, graph: CGraph) -> None:
        """The JSON leaves images out, so nodes list theirs in `_images`, each as "x y w h"."""
        shown = [node for node in graph.nodes if node["image"] or "<img" in node["label"].lower()]
        if shown:
            self._output(graph, "xdot")
        for node in shown:
            boxes = re.findall(_IMAGE_OPERATION, node["_draw_"] + node["_ldraw_"])
            node["_images"] = ";".join(boxes)

    def _output(self, graph: CGraph, format: str) -> bytes:
        data, size = c_void_p(), ctypes.c_size_t()
        into = ctypes.byref(data), ctypes.byref(size)
        try:
            if library().gvRenderData(self.handle, graph.handle, _bytes(format), *into) or not size:
                raise GraphvizFailure("the renderer failed")
            return ctypes.string_at(data, size.value)
        finally:
            library().gvFreeRenderData(data)


def _has_blank_first_line(graph: CGraph) -> bool:
    names = (part.name for part in graph.parts())
    labels = (part[name] for part, name in graph.attributes(LABELS))
    return any(map(_BLANK_FIRST_LINE.search, chain(labels, names)))


def _walk(item: int | None, following: Callable[..., Any], *context: int) -> Iterator[int]:
    while item:
        yield item
        item = following(*context, item)


def _text(value: bytes | None) -> str:
    return (value or b"").decode("utf-8", "surrogateescape")


def _bytes(text: str) -> bytes:
    try:
        return text.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:
        return text.encode("utf-8", "replace")
