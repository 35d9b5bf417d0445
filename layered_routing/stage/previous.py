"""The step that takes the place of the layers after an edit: keeping the routes that may stay."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from ..layered import Routed
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.options import Options
from ..rules import Finding, findings
from .draft import Draft
from .layers import route_in_layers
from .matching import Matching, stored

# A flaw this near to where a node was may have been that node's doing.
_WAKE = 30


class Edit:
    """The difference between the `previous` drawing and a graph. `given` lacks the buses."""

    def __init__(self, graph: Graph, given: Graph, options: Options, previous: Drawing) -> None:
        self._previous, self._options = previous, options
        self._matching = Matching(graph, given, previous)
        if not (options.keep_nodes or self._matching.is_in_place()):
            graph = route_in_layers(graph, options).graph
            self._matching = Matching(graph, given, previous)
        self.routed = Routed(graph, self._matching.routes())

    def tolerated(self, flaws: Sequence[Finding], draft: Draft) -> list[Finding]:
        """The flaws that the drawing had before, and that the edit has no bearing on."""
        flaws = [flaw for flaw in flaws if flaw.edges]
        if not flaws:
            return []
        previous, matching = self._previous, self._matching
        found = findings(previous)
        if self._options.separate_edges:  # then a common port excuses no closeness
            bare = tuple(replace(r, source_port=None, target_port=None) for r in previous.routes)
            found += (flaw for flaw in findings(replace(previous, routes=bare)) if flaw.blemish)
        old = {_signature(flaw, [previous.routes[e] for e in flaw.edges]) for flaw in found}
        wakes = [box.grown(_WAKE) for box in matching.vacated]

        def is_old(flaw: Finding) -> bool:
            routes = [draft.obstacles.route(e) for e in flaw.edges]
            if _signature(flaw, routes) not in old or {*map(stored, flaw.nodes)} - matching.still:
                return False
            x, y = flaw.at or routes[0].points[0]
            return not any(box[0] <= x <= box[2] and box[1] <= y <= box[3] for box in wakes)

        return [flaw for flaw in flaws if is_old(flaw)]

    def with_layers_kept(self, drawing: Drawing) -> Drawing:
        """If no node and no line has changed, the layers and the counts still hold."""
        previous, matching, kept = self._previous, self._matching, self.routed.routes
        if not (
            matching.nodes_unchanged and len(kept) == len(drawing.routes) == len(previous.routes)
        ):
            return drawing
        if any(route.points != kept[e].points for e, route in enumerate(drawing.routes)):
            return drawing
        layers = (replace(own, nodes=(*map(matching.name, own.nodes),)) for own in previous.layers)
        counts = {name: getattr(previous, name) for name in ("tracks", "lower_bound", "doglegs")}
        return replace(drawing, layers=tuple(layers), strategy=previous.strategy, **counts)


def _signature(flaw: Finding, routes: Sequence[EdgeRoute]) -> Hashable:
    lines = frozenset(frozenset(route.points) for route in routes)
    return flaw.problem, lines, frozenset(map(stored, flaw.nodes))
