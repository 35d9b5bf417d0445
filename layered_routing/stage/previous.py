"""The step that takes the place of the layers after an edit: keeping the routes that may stay."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from ..geometry import Box
from ..layered import Routed
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.options import Options
from ..rules import Finding, findings
from .draft import Draft
from .layers import route_in_layers
from .matching import Matching, stored
from .result import drawing_of

# How far around a node it may have caused flaws.
_WAKE = 30


class Edit:
    """The difference between the `previous` drawing and a graph. `given` lacks the buses."""

    def __init__(self, graph: Graph, given: Graph, options: Options, previous: Drawing) -> None:
        self._previous, self._options = previous, options
        self._matching = Matching(graph, given, previous)
        if not (options.keep_nodes or self._matching.nodes_unchanged):
            # Is this the earlier input, which the layers move as before, or the drawing, edited?
            moved = route_in_layers(graph, options).graph
            again = Matching(moved, given, previous)
            if len(again.still) >= len(self._matching.still) or not self._matching.is_in_place():
                graph, self._matching = moved, again
        self.routed = Routed(graph, self._matching.routes())

    def judge(self, draft: Draft) -> tuple[list[Finding], list[Finding]]:
        """The flaws, and those of them that were there before and have no part in the edit."""
        if not (flaws := findings(drawing_of(draft))):
            return [], []
        previous, matching = self._previous, self._matching
        found = findings(previous)
        if self._options.separate_edges:  # then a common port excuses no closeness
            bare = tuple(replace(r, source_port=None, target_port=None) for r in previous.routes)
            found += (flaw for flaw in findings(replace(previous, routes=bare)) if flaw.blemish)
        old = {_signature(flaw, [previous.routes[e] for e in flaw.edges]) for flaw in found}

        def is_old(flaw: Finding) -> bool:
            known = _signature(flaw, [draft.obstacles.route(e) for e in flaw.edges]) in old
            still = matching.still.issuperset(map(stored, flaw.nodes))
            return known and still and not in_wake(flaw, matching.vacated)

        return flaws, [flaw for flaw in flaws if is_old(flaw)]

    def finished(self, drawing: Drawing) -> Drawing:
        previous, matching, kept = self._previous, self._matching, self.routed.routes
        lines = [route.points for route in drawing.routes]
        same = len(lines) == len(previous.routes) and lines == [r.points for r in kept.values()]
        if not (same and matching.nodes_unchanged):
            return drawing
        layers = (replace(own, nodes=(*map(matching.name, own.nodes),)) for own in previous.layers)
        return with_layers_of(replace(previous, layers=tuple(layers)), drawing)


def with_layers_of(previous: Drawing, drawing: Drawing) -> Drawing:
    """If no node and no line has changed, the layers and the counts still hold."""
    names = "layers", "strategy", "tracks", "lower_bound", "doglegs"
    return replace(drawing, **{name: getattr(previous, name) for name in names})


def in_wake(flaw: Finding, vacated: Sequence[Box]) -> bool:
    """Whether a flaw may have been the doing of a node that has moved on."""
    spot = flaw.at and Box(*flaw.at, *flaw.at)
    return bool(spot and any(box.grown(_WAKE).holds(spot) for box in vacated))


def _signature(flaw: Finding, routes: Sequence[EdgeRoute]) -> Hashable:
    lines = frozenset(frozenset(route.points) for route in routes)
    return flaw.problem, lines, frozenset(map(stored, flaw.nodes))
