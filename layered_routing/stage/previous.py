"""The step that takes the place of the layers after an edit: keeping the routes that may stay."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from ..geometry import Box
from ..layered import Routed
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.layering import Layering
from ..model.obstacles import segments
from ..model.settings import Settings
from ..model.sharing import Sharing
from ..rules import Finding, findings, verdict
from .buses import with_bus_ports, without_old_buses
from .draft import WAKE, Draft
from .layers import route_in_layers
from .matching import Matching, paired_routes, stored
from .result import drawing_of
from .start import Start

# If several nodes have changed, and more than this share of all, the layers route their edges.
_MANY = 1 / 6
# Each try gives up the old routes that clash with new ones.
_MOST_TRIES = 4


class Edit(Start):
    """The difference between the `previous` drawing and the `given` graph."""

    def __init__(
        self, given: Graph, settings: Settings, previous: Drawing, layering: Layering | None
    ) -> None:
        given = without_old_buses(given, settings, previous)
        paired = paired_routes(given, previous)
        graph = with_bus_ports(given, settings, layering, paired)
        layered = route_in_layers(graph, settings, layering) if layering else None
        if layered:
            graph = layered.graph
        matching = Matching(graph, given, previous)
        if not (layered or settings.keep_nodes or matching.nodes_unchanged):
            # Is this the earlier input, which the layers move as before, or the drawing, edited?
            moved = route_in_layers(graph, settings).graph
            again = Matching(moved, given, previous)
            if len(again.still) >= len(matching.still) or not matching.is_in_place():
                graph, matching = moved, again
        kept = matching.kept(paired)
        if not layered and len(matching.vacated) > max(1, _MANY * len(graph.nodes)):
            layered = route_in_layers(graph, replace(settings, keep_nodes=True))
        routed = Routed(layered.graph, layered.routes | kept) if layered else Routed(graph, kept)
        super().__init__(routed, settings)
        self._previous, self._matching, self._kept = previous, matching, kept
        stay = {route.points for route in kept.values()}
        gone = (r.points for r in previous.routes if stay.isdisjoint((r.points, r.points[::-1])))
        self.draft.vacated = matching.vacated + [box for path in gone for _, box in segments(path)]

    def judge(self) -> tuple[list[Finding], list[Finding]]:
        draft, previous, matching = self.draft, self._previous, self._matching
        if not (flaws := findings(drawing_of(draft))):
            return [], []
        found = findings(previous)
        if draft.settings.separate_edges:  # then a common port excuses no closeness
            bare = tuple(replace(r, source_port=None, target_port=None) for r in previous.routes)
            found += (flaw for flaw in findings(replace(previous, routes=bare)) if flaw.blemish)
        old = {_signature(flaw, [previous.routes[e] for e in flaw.edges]) for flaw in found}

        def is_old(flaw: Finding) -> bool:
            known = _signature(flaw, [draft.obstacles.route(e) for e in flaw.edges]) in old
            still = matching.still.issuperset(map(stored, flaw.nodes))
            return known and still and not in_wake(flaw, matching.vacated)

        return flaws, [flaw for flaw in flaws if is_old(flaw)]

    def finished(self, drawing: Drawing) -> Drawing:
        previous, matching, kept = self._previous, self._matching, self._kept
        lines = [route.points for route in drawing.routes]
        same = len(lines) == len(previous.routes) and lines == [r.points for r in kept.values()]
        if not (same and matching.nodes_unchanged):
            return drawing
        layers = (replace(old, nodes=(*map(matching.name, old.nodes),)) for old in previous.layers)
        return with_layers_of(replace(previous, layers=tuple(layers)), drawing)


def with_old_routes(draft: Draft, given: Graph, previous: Drawing) -> tuple[Draft, list[Finding]]:
    """A draft that was routed anew, with the old routes that still fit, and its flaws."""
    matching = Matching(draft.graph, given, previous)
    # Rounding errors would show in a stored drawing as changes.
    nodes = dict(draft.graph.nodes)
    for was in previous.nodes.values():
        if was.id in nodes and stored(was.id) in matching.still:
            nodes[was.id] = replace(nodes[was.id], x=was.x, y=was.y)
    graph = replace(draft.graph, nodes=nodes)
    routes = {e: draft.obstacles.route(e) for e in range(len(graph.edges))}
    draft = Draft(replace(draft.routed, graph=graph, routes=routes), draft.settings)
    fresh, sharing = drawing_of(draft), Sharing(graph.edges)
    flaws = verdict(fresh)
    kept = matching.kept(paired_routes(given, previous))
    unfit = set(range(len(fresh.routes))) - kept.keys()
    for _ in range(_MOST_TRIES):
        # The edges of a net stay together or not at all.
        for net in {sharing.net_of[e] for e in unfit if e in sharing.net_of}:
            unfit.update(sharing.nets[net])
        kept = {e: route for e, route in kept.items() if e not in unfit}
        mixed = Draft(replace(draft.routed, routes=routes | kept), draft.settings)
        mixed.place_labels()
        drawing = drawing_of(mixed)
        found = verdict(drawing)
        if not (unfit := {e for flaw in found for e in flaw.edges if e in kept}):
            if len(found) <= len(flaws) and drawing.crossings <= fresh.crossings:
                return mixed, found
            break
    return draft, flaws


def with_layers_of(previous: Drawing, drawing: Drawing) -> Drawing:
    """If no node and no line has changed, the layers and the counts still hold."""
    names = "layers", "strategy", "tracks", "lower_bound", "doglegs"
    return replace(drawing, **{name: getattr(previous, name) for name in names})


def in_wake(flaw: Finding, vacated: Sequence[Box]) -> bool:
    """Whether a flaw may have been the doing of a node that has moved on."""
    spot = flaw.at and Box(*flaw.at, *flaw.at)
    return bool(spot and any(box.grown(WAKE).holds(spot) for box in vacated))


def _signature(flaw: Finding, routes: Sequence[EdgeRoute]) -> Hashable:
    lines = frozenset(frozenset(route.points) for route in routes)
    return flaw.problem, lines, frozenset(map(stored, flaw.nodes))
