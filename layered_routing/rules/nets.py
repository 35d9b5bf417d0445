"""The rules of which edges have common ink at all. No other route for an edge could mend these."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ..geometry import NOISE
from ..model.drawing import USUAL_HEADS, Drawing, EdgeRoute
from ..model.sharing import Sharing, is_dot, is_one_way
from ..support.disjoint import DisjointSets
from .breaches import Breach, Finding


def misleading_nets(drawing: Drawing, *, foreign: bool = False) -> Iterator[Finding]:
    """Edges whose common ink shows a connection that the graph lacks, or hides one that it has.

    A `foreign` drawing, from another program, need not state the arrowheads that it will have.
    """
    if foreign:
        drawing = replace(drawing, routes=tuple(map(_with_usual_heads, drawing.routes)))
    routes, sharing = drawing.routes, Sharing(drawing.routes)
    for net in sharing.nets:
        edges = [e for e in net if routes[e].style != "invis" and len(routes[e].points) > 1]
        # Edges at one port may lie side by side, but that is worth finding out only for suspects.
        if len(edges) > 1 and any(_flaws(edges, drawing, sharing)):
            for joined in _by_ink(edges, routes):
                yield from _flaws(joined, drawing, sharing)


def _flaws(edges: list[int], drawing: Drawing, sharing: Sharing) -> Iterator[Finding]:
    """Those of some edges, if their ink is joined."""
    routes, ends = drawing.routes, sharing.ends
    first_on: dict[Hashable, int] = {}
    first_at: dict[Hashable, int] = {}
    for e in edges:
        route = routes[e]
        # Two opposite edges with an arrowhead each show as two, even on one line.
        line = (
            route.points if is_one_way(route.arrowheads) else min(route.points, route.points[::-1])
        )
        if (f := first_on.setdefault(line, e)) != e:
            yield Breach.MERGED.found((f, e), (), route.points[0])
        for role, name in enumerate((route.source, route.target)):
            f = first_at.setdefault((ends[e][role], role), e)
            if f == e:
                continue
            other, at, node = routes[f], route.points[-role], drawing.nodes.get(name)
            # A reader would go from the far end without an arrowhead to the one that has one.
            if bool(route.arrowheads[1 - role].length) != bool(other.arrowheads[1 - role].length):
                yield Breach.MIXED_ARROWS.found((f, e), (), at)
            if node and is_dot(node) and (route.color, route.style) != (other.color, other.style):
                yield Breach.MIXED_LOOKS.found((f, e), (name,), at)
    is_star = any(all(port in ends[e] for e in edges) for port in ends[edges[0]])
    if not (is_star or any(is_one_way(routes[e].arrowheads) for e in edges)):
        yield Breach.NO_DIRECTION.found(tuple(edges), (), routes[edges[0]].points[0])


def _with_usual_heads(route: EdgeRoute) -> EdgeRoute:
    if any(arrow.length for arrow in route.arrowheads):
        return route
    return replace(route, arrowheads=USUAL_HEADS[route.source_arrow, route.directed])


def _by_ink(edges: list[int], routes: Sequence[EdgeRoute]) -> list[list[int]]:
    """The groups of edges whose lines overlap."""
    lines = defaultdict(list)
    for e in edges:
        for p, q in pairwise(routes[e].points):
            axis = abs(p[0] - q[0]) > abs(p[1] - q[1])
            low, high = sorted((p[1 - axis], q[1 - axis]))
            lines[axis, round(p[axis], 2)].append((low, high, e))
    joined: DisjointSets[int] = DisjointSets()
    for pieces in lines.values():
        pieces.sort()
        _, reach, furthest = pieces[0]
        for low, high, e in pieces[1:]:
            if low < reach - NOISE:
                joined.join(e, furthest)
            if high > reach:
                reach, furthest = high, e
    groups = defaultdict(list)
    for e in edges:
        groups[joined.find(e)].append(e)
    return [group for group in groups.values() if len(group) > 1]
