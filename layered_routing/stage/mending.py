"""Judging a finished drawing, and giving the free router the edges that could be better."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from .. import free
from ..free.result import inner_lines
from ..geometry import NOISE, Frame, corners
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute, route_of
from ..model.options import Options
from ..rules import Finding, Problem, findings

# Larger drawings are not judged until `verify` is called, or not redone as a whole.
_MOST_JUDGED, _MOST_REDONE = 5000, 300
_MOST_NAMED = 3
# A search costs about as much as the drawing has edges, and gains less the more there are.
_SHORTENING = 10_000

Judged = tuple[Drawing, list[Finding]]


def mended(graph: Graph, drawing: Drawing, options: Options) -> Judged:
    """The best drawing that we can make of this one, and what is still wrong with it."""
    if len(graph.edges) > _MOST_JUDGED:
        return drawing, []
    best = _improved(graph, drawing, options, _detours(graph, drawing, options))
    if best[1] and drawing.layers and len(graph.edges) <= _MOST_REDONE:
        for other in _alternatives(graph, *best, options):
            best = min(best, _improved(graph, other, options, []), key=_flaws)
            if not best[1]:
                break
    return _recounted(drawing, best[0]), best[1]


def _improved(graph: Graph, drawing: Drawing, options: Options, detours: list[int]) -> Judged:
    found = findings(drawing)
    faulty = {e for finding in found for e in finding.edges}
    edges = dict.fromkeys([*sorted(faulty), *detours])
    uncross = bool(drawing.layers) and not options.follow_waypoints
    if not (edges or uncross):  # then the free router need not even be loaded
        return drawing, found
    better = free.improve(graph, drawing, options, edges, faulty=faulty, uncross=uncross)
    if better is drawing:
        return drawing, found
    return min((better, findings(better)), (drawing, found), key=_flaws)


def _recounted(before: Drawing, after: Drawing) -> Drawing:
    """A line that mending opened across the flow is a further track, which no bound covers."""
    if after is before or not after.layers:
        return after
    layer = {name: k for k, own in enumerate(after.layers) for name in own.nodes}
    passing = (r for r in after.routes if layer.get(r.source) != layer.get(r.target))
    upright = Frame(after.direction).transposed
    opened = inner_lines(passing) - inner_lines(before.routes)
    return replace(after, tracks=after.tracks + sum(line[0] == upright for line in opened))


def _flaws(judged: Judged) -> tuple[int, int]:
    return sum(not finding.blemish for finding in judged[1]), len(judged[1])


def _alternatives(
    graph: Graph, drawing: Drawing, found: list[Finding], options: Options
) -> Iterator[Drawing]:
    """Where mending edge by edge fails: all faulty edges at once, or the input's own routes."""
    if not (faulty := {e for finding in found for e in finding.edges}):
        return
    sound = {e: route for e, route in enumerate(drawing.routes) if e not in faulty}
    others = free.routed(graph, options, sound)
    yield replace(drawing, nodes=others.nodes, clusters=others.clusters, routes=others.routes)
    # Rerouting must not undo what a host had right.
    own = {e: route_of(edge, corners(edge.waypoints)) for e, edge in enumerate(graph.edges)}
    if options.keep_nodes and all(map(_is_right_angled, own.values())):
        yield free.routed(graph, options, own)


def _is_right_angled(route: EdgeRoute) -> bool:
    slants = (min(abs(p[0] - q[0]), abs(p[1] - q[1])) for p, q in pairwise(route.points))
    return max(slants, default=1) < NOISE


def _detours(graph: Graph, drawing: Drawing, options: Options) -> list[int]:
    """The edges that channels serve badly, and in a small drawing those with the most bends."""
    if not drawing.layers:
        return []
    layer = {name: k for k, own in enumerate(drawing.layers) for name in own.nodes}
    bound = options.follow_waypoints and not options.align
    # The layers let no edge leave by a flank and across a border.
    plain = 3 if graph.clusters and options.sides == "all" else 4
    odd, winding = [], []
    for e, (edge, route) in enumerate(zip(graph.edges, drawing.routes)):
        if len(route.points) == 2 or _is_plain_loop(route):
            continue
        ends = layer.get(edge.source), layer.get(edge.target)
        if ends[0] == ends[1] or None in ends:
            odd.append(e)
        elif len(route.points) > plain and not (bound and edge.waypoints):
            winding.append(e)
    winding.sort(key=lambda e: -len(drawing.routes[e].points))
    return odd + winding[: _SHORTENING // (len(graph.edges) + 1) ** 2]


def _is_plain_loop(route: EdgeRoute) -> bool:
    return route.source == route.target and len(route.points) == 4


def complaints(found: list[Finding], drawing: Drawing) -> list[str]:
    """The warning for what is still wrong, if anything is."""
    # The free router has named the nodes that overlap, and all else may follow from that.
    if not found or any(finding.problem == Problem.NODES_OVERLAP for finding in found):
        return []
    from ..rules.faults import as_fault

    places = [str(as_fault(finding, drawing)) for finding in found[:_MOST_NAMED]]
    more = f"; and {len(found) - _MOST_NAMED} more" if len(found) > _MOST_NAMED else ""
    return [f"there is too little room: {'; '.join(places)}{more}"]
