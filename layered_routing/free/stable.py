"""Rerouting after an edit: an edge keeps its route unless the edit concerns it.

The rules of a drawing decide what lies in an edge's way, and whose room a changed edge needs.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.options import Options
from ..rules import Finding, Problem, findings
from .ends import Ends
from .joining import with_ports_of
from .matching import Matching, stored
from .result import drawing_of, warn_of_overlaps
from .router import routed

# These are mended by moving a label, and not its edge.
_OF_LABELS = {
    Problem.LABEL_ON_NODE,
    Problem.LABELS_OVERLAP,
    Problem.LABEL_ASTRAY,
    Problem.END_LABEL_COVERED,
    Problem.LABEL_ON_BORDER,
    Problem.LABEL_ON_TITLE,
}
# A flaw this near to where a node was may have been that node's doing.
_WAKE = 30
_ROUNDS = 2


def reroute(graph: Graph, options: Options, previous: Drawing) -> Drawing:
    """Route a graph with its nodes held still, keeping as much of `previous` as may stay."""
    warn_of_overlaps(graph)
    matching = Matching(graph, previous, by_ports=not options.separate_edges)
    kept = matching.routes()
    whole = len(kept) == len(graph.edges) == len(previous.routes) and matching.nodes_unchanged
    for flaw, edges in _new_flaws(graph, options, kept, previous, matching):
        if flaw.problem in _OF_LABELS:
            if route := kept.get(edges[0]):
                kept[edges[0]] = replace(route, label=None, source_label=None, target_label=None)
            continue
        false = flaw.problem == Problem.FALSE_PATH
        for e in _whole_nets(edges, with_ports_of(graph, kept), options) if false else edges:
            kept.pop(e, None)
        whole = False
    drawing = routed(graph, options, kept, push=True)
    if whole:
        layers = (
            replace(layer, nodes=tuple(map(matching.name, layer.nodes)))
            for layer in previous.layers
        )
        counts = {name: getattr(previous, name) for name in ("tracks", "lower_bound", "doglegs")}
        return replace(drawing, layers=tuple(layers), strategy=previous.strategy, **counts)
    return _with_room_made(graph, options, drawing, kept)


def _new_flaws(
    graph: Graph,
    options: Options,
    kept: Mapping[int, EdgeRoute],
    previous: Drawing,
    matching: Matching,
) -> list[tuple[Finding, list[int]]]:
    """What the edit has done to the routes that might stay, with the edges concerned."""
    indices, routes = list(kept), list(kept.values())
    flaws = findings(drawing_of(with_ports_of(graph, kept), options, routes))
    flaws = [flaw for flaw in flaws if flaw.edges]
    old = _signatures(previous, options) if flaws else set()
    wakes = [box.grown(_WAKE) for box in matching.vacated]

    def is_new(flaw: Finding) -> bool:
        if _signature(flaw, routes) not in old or {*map(stored, flaw.nodes)} - matching.still:
            return True
        x, y = flaw.at or routes[flaw.edges[0]].points[0]
        return any(left <= x <= right and top <= y <= bottom for left, top, right, bottom in wakes)

    return [(flaw, [indices[k] for k in flaw.edges]) for flaw in flaws if is_new(flaw)]


def _signatures(drawing: Drawing, options: Options) -> set[Hashable]:
    """The flaws that a drawing has. With `separate_edges`, a common port excuses no closeness."""
    found = findings(drawing)
    if options.separate_edges:
        bare = tuple(replace(r, source_port=None, target_port=None) for r in drawing.routes)
        found += (flaw for flaw in findings(replace(drawing, routes=bare)) if flaw.blemish)
    return {_signature(flaw, drawing.routes) for flaw in found}


def _signature(flaw: Finding, routes: Sequence[EdgeRoute]) -> Hashable:
    lines = frozenset(frozenset(routes[e].points) for e in flaw.edges)
    return flaw.problem, lines, frozenset(map(stored, flaw.nodes))


def _whole_nets(edges: Iterable[int], graph: Graph, options: Options) -> set[int]:
    ends = Ends(graph, options, [])
    return {f for e in edges for f in (ends.members[ends.net[e]] if e in ends.net else [e])}


def _with_room_made(
    graph: Graph, options: Options, drawing: Drawing, kept: dict[int, EdgeRoute]
) -> Drawing:
    """Let routes go that keep a changed edge from a legible one, as long as that helps."""
    flaws = findings(drawing)
    for _ in range(_ROUNDS):
        changed = {e for e, route in enumerate(drawing.routes) if route != kept.get(e)}
        ours = [flaw for flaw in flaws if not changed.isdisjoint(flaw.edges)]
        # What comes of overlapping nodes is no other edge's fault.
        heaped = {name for f in flaws if f.problem == Problem.NODES_OVERLAP for name in f.nodes}
        ours = [flaw for flaw in ours if heaped.isdisjoint(flaw.nodes)]
        named = {e for flaw in ours for e in flaw.edges}
        named |= _whole_nets(named & changed, with_ports_of(graph, kept), options)
        fewer = {e: route for e, route in kept.items() if e not in named}
        if fewer == kept:
            break
        again = routed(graph, options, fewer)
        left = findings(again)
        if _weight(left) >= _weight(flaws):
            break
        drawing, flaws, kept = again, left, fewer
    return drawing


def _weight(flaws: Sequence[Finding]) -> tuple[int, int]:
    return sum(not flaw.blemish for flaw in flaws), len(flaws)
