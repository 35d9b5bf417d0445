"""Placing a DOT graph: Graphviz measures and ranks it, and the built-in placement does the rest."""

from ...errors import LayeredRoutingError
from ...placement.pipeline import place_graph
from ...placement.placed import Request
from ...runtime.library import Graphviz
from .jobs import Original
from .layout import Layout, parse_dot_json
from .measuring import NOTED, measure
from .placement import Placement
from .wishes import read_wishes


def place(original: Original, request: Request, graphviz: Graphviz) -> Placement:
    same_layer = [[*map(str, names)] for names in request.same_layer]
    keep = bool(request.keep_nodes)
    text, given = graphviz.run("read the graph", measure, original, keep, same_layer)
    try:
        document = parse_dot_json(text.decode("utf-8", "surrogateescape"))
    except LayeredRoutingError:
        raise LayeredRoutingError("a size is not finite, so Graphviz's layout is not") from None
    document |= {name: document.get(f"_{name}", "") for name in NOTED}
    layout = Layout(document)
    placement = Placement(layout, keep=given, ours=not given, anywhere=given)
    for note in placement.notes:
        graphviz.warn(note)
    buses = layout.graph.flag("buses", True) if request.buses is None else request.buses
    if buses and layout.graph.flag("concentrate"):
        from .opposites import with_opposites_joined

        placement.graph = with_opposites_joined(placement.graph)
    if not given:
        placed = place_graph(placement.graph, request, read_wishes(layout, placement.ranks))
        placement.graph = placement.completed(placed)
    return placement
