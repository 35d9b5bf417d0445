"""The two ways in: DOT text, and the JSON of a graph that dot laid out."""

import json
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from ...errors import LayeredRoutingError, located
from ...model.problem import LaidOut, Problem, Unplaced
from ...model.settings import Stated, may_share_ink
from ...runtime.library import Graphviz
from .graph import DotGraph
from .jobs import Original, charset, node_values
from .layout import DotJson, Item, parse_dot_json
from .measuring import NOTED, measure
from .syntax import check_outline, is_dot
from .wishes import read_shape, read_wishes
from .writing import writers

if TYPE_CHECKING:
    from ...files.source import Source

_PURPOSE = "reading DOT, or drawing with Graphviz,"


def read_dot(
    source: "Source", caller: Stated, same_layer: Sequence[Sequence[Hashable]] = ()
) -> Problem:
    """With `keep_nodes`, positions on all of the nodes are kept."""
    with located(source.name):
        graphviz = Graphviz(source.name, _PURPOSE)
        image_folders = None if source.is_trusted else caller.get("image_folders", ())
        original = Original(source.text, folders=source.folders, image_folders=image_folders)
        return _read_text(original, caller, graphviz, same_layer)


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


def read_dot_json(document: Mapping[str, Any], caller: Stated) -> Problem:
    """Take dot's positions. Graphviz is needed only to draw, or to place for another direction."""
    layout, graphviz = DotJson(document), Graphviz(None, _PURPOSE)
    flow = layout.direction or "down"
    rewritten = partial(_rewritten, layout, graphviz, caller.get("image_folders", ()))
    if caller.get("direction", flow) != flow:
        turned = caller | Stated(keep_nodes=False)
        turned.pop("node_size", None)
        return _read_text(rewritten(), turned, graphviz)
    keep = bool(caller.get("keep_nodes"))
    dot = DotGraph(layout, keep=keep, ours=False, buses=may_share_ink(caller))
    own = writers(dot, graphviz, rewritten)
    return replace(_laid_out(dot), writers=own)


def read_original(
    original: Original,
    caller: Stated,
    graphviz: Graphviz,
    same_layer: Sequence[Sequence[Hashable]] = (),
) -> tuple[Problem, DotGraph]:
    """Have Graphviz measure and rank a graph. The second result is what writing it back takes."""
    rank_sets = [[str(name) for name in names] for names in same_layer]
    keep = bool(caller.get("keep_nodes"))
    text, given, warnings = graphviz.run("read the graph", measure, original, keep, rank_sets)
    try:
        document = json.loads(text.decode("utf-8", "surrogateescape"), strict=False)
    except ValueError:
        raise LayeredRoutingError("a size is not finite, so Graphviz's layout is not") from None
    document |= {name: document.get(f"_{name}", "") for name in NOTED}
    layout = DotJson(document)
    dot = DotGraph(layout, keep=given, ours=not given, anywhere=given, buses=may_share_ink(caller))
    for note in (*warnings, *dot.notes):
        graphviz.warn(note)
    problem = _laid_out(dot)
    if not given:
        start = Unplaced(read_wishes(layout, dot.ranks), settle=dot.settled, avoids_crowds=True)
        problem = replace(problem, start=start, stated=dot.stated | read_shape(layout))
        problem = replace(problem, scalable=dot.scalable)
        if layout.graph.flag("cluster_rankdir"):
            from .directions import with_own_directions

            problem = with_own_directions(problem, start, dot)
    if dot.buses and layout.graph.flag("concentrate"):
        from .opposites import with_opposites_joined

        problem = with_opposites_joined(problem)
    return problem, dot


def _laid_out(dot: DotGraph) -> Problem:
    problem = Problem(dot.graph, LaidOut(), dot.stated, aliases=dot.aliases)
    if not dot.lanes:
        return problem
    from .bands import pool_of

    return replace(problem, pool=pool_of(dot.lanes, dot.graph))


def _read_text(
    original: Original,
    caller: Stated,
    graphviz: Graphviz,
    same_layer: Sequence[Sequence[Hashable]] = (),
) -> Problem:
    check_outline(original.text)
    if not graphviz.expect(original.text):
        original = original._replace(folders=())
    original = original._replace(
        direction=caller.get("direction"), node_size=caller.get("node_size")
    )
    problem, dot = read_original(original, caller, graphviz, same_layer)
    return replace(problem, writers=writers(dot, graphviz, partial(Original, *original)))


def _rewritten(layout: DotJson, graphviz: Graphviz, image_folders: tuple[str, ...]) -> Original:
    """DOT whose nodes come out as large as in `layout`.

    The sizes there include the outer rings of shapes such as a double circle, which Graphviz
    would add again. So they are reduced by what a trial shows them to grow.
    """
    from .json_to_dot import dot_text

    stated = Original(dot_text(layout), image_folders=image_folders)
    graphviz.expect(stated.text)
    text, _, warnings = graphviz.run("read the graph", measure, stated, True)
    for warning in warnings:
        graphviz.warn(warning)
    trial = DotJson(parse_dot_json(text.decode("utf-8", "replace")))
    if len(trial.nodes) != len(layout.nodes):
        raise LayeredRoutingError("two nodes have names that DOT cannot tell apart")
    nodes = []
    for wanted, grown in zip(layout.nodes, trial.nodes):
        sizes = {
            name: f"{max(2 * wanted.number(name, 0) - grown.number(name, 0), 0):.5g}"
            for name in ("width", "height")
        }
        nodes.append(Item({**wanted.data, **sizes}))
    return stated._replace(text=dot_text(layout, nodes))
