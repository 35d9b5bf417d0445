"""The two ways in: DOT text, and the JSON of a graph that dot laid out."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from ...errors import LayeredRoutingError, located
from ...placement.placed import PlacedGraph, Request
from ...runtime.library import Graphviz
from .arranging import place
from .jobs import Original, charset, node_values
from .layout import Item, Layout, parse_dot_json
from .measuring import measure
from .placement import Placement
from .syntax import check_outline, is_dot
from .writing import writers

if TYPE_CHECKING:
    from ...files.source import Source

_PURPOSE = "reading DOT, or drawing with Graphviz,"


def read_dot(source: "Source", request: Request) -> PlacedGraph:
    """Place a DOT file. With `keep_nodes`, positions on all of its nodes are kept."""
    with located(source.name):
        return _read_text(source.text, request, Graphviz(source.name, _PURPOSE), source.folders)


def dot_nodes(source: "Source", attribute: str | None) -> dict[str, str]:
    """The name of each node of a DOT file, with its value of an attribute, or else empty."""
    with located(source.name):
        check_outline(source.text)
        arguments = Original(source.text), attribute or ""
        return Graphviz(source.name, _PURPOSE).run("read the graph", node_values, *arguments)


def dot_charset(data: bytes) -> str | None:
    """The ``charset`` that Graphviz finds in a file, if the file is DOT."""
    text = b"\n".join(data.splitlines()).decode("latin-1")
    if not is_dot(text):
        return None
    try:
        check_outline(text)
        return Graphviz(None, _PURPOSE).run("read the graph", charset, text)
    except LayeredRoutingError:
        return None  # The fault is reported when the decoded text is read.


def read_dot_json(document: Mapping[str, Any], request: Request) -> PlacedGraph:
    """Take dot's positions. Graphviz is needed only to draw, or to place for another direction."""
    layout, graphviz = Layout(document), Graphviz(None, _PURPOSE)
    if request.direction not in (None, layout.direction or "down"):
        turned = replace(request, node_size=None, keep_nodes=None)
        return _read_text(_rewritten(layout, graphviz).text, turned, graphviz)
    placement = Placement(layout, keep=bool(request.keep_nodes), ours=False)
    return _with_writers(placement, graphviz, partial(_rewritten, layout, graphviz))


def _read_text(
    text: str, request: Request, graphviz: Graphviz, folders: tuple[str, ...] = ()
) -> PlacedGraph:
    check_outline(text)
    folders = folders if graphviz.expect(text) else ()
    original = Original(text, request.direction, request.node_size, folders=folders)
    placement = place(original, request, graphviz)
    if any(node.name.startswith("%") for node in placement.layout.nodes):
        graphviz.warn("Graphviz replaces names that begin with % by numbers; use a label instead")
    return _with_writers(placement, graphviz, partial(Original, *original))


def _with_writers(
    placement: Placement, graphviz: Graphviz, original: Callable[[], Original]
) -> PlacedGraph:
    return replace(placement.graph, writers=writers(placement, graphviz, original))


def _rewritten(layout: Layout, graphviz: Graphviz) -> Original:
    """DOT whose nodes come out as large as in `layout`.

    The sizes there include the outer rings of shapes such as a double circle, which Graphviz
    would add again. So they are reduced by what a trial shows them to grow.
    """
    from .json_to_dot import dot_text

    graphviz.expect(stated := dot_text(layout))
    text, *_ = graphviz.run("read the graph", measure, Original(stated), True)
    trial = Layout(parse_dot_json(text.decode("utf-8", "replace")))
    if len(trial.nodes) != len(layout.nodes):
        raise LayeredRoutingError("two nodes have names that DOT cannot tell apart")
    nodes = []
    for wanted, grown in zip(layout.nodes, trial.nodes):
        sizes = {
            name: f"{max(2 * wanted.number(name, 0) - grown.number(name, 0), 0):.5g}"
            for name in ("width", "height")
        }
        nodes.append(Item({**wanted.data, **sizes}))
    return Original(dot_text(layout, nodes))
