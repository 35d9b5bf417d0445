"""Having dot arrange the author's graph."""

from ...errors import LayeredRoutingError
from ...runtime.cgraph import Context
from ...runtime.library import Graphviz
from .jobs import NOTED, Original, prepared
from .layout import Layout, parse_dot_json
from .placement import Placement


def place(original: Original, keep: bool, graphviz: Graphviz) -> Placement:
    text, given = graphviz.run("read the graph", lay_out, original, keep)
    try:
        document = parse_dot_json(text.decode("utf-8", "surrogateescape"))
    except LayeredRoutingError:
        raise LayeredRoutingError("a size is not finite, so Graphviz's layout is not") from None
    document |= {name: document.get(f"_{name}", "") for name in NOTED}
    placement = Placement(Layout(document), keep=keep, ours=not given, anywhere=given)
    for note in placement.notes:
        graphviz.warn(note)
    return placement


def lay_out(context: Context, original: Original, keep: bool) -> tuple[bytes, bool]:
    """dot's JSON, and whether the author's positions were kept and only the sizes measured."""
    graph, given = prepared(context, original, keep)
    return context.render(graph, "json"), given
