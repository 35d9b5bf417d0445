"""Common ink: a route may branch off the edges at its source port and join those at its target.

So the ink at a port is a tree. Where a net does not connect all its sources to all its targets,
each edge keeps a *bridge* between the two trees: a piece of its own along the flow, which a reader
cannot follow backward. That rules out a false path.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf

from ..geometry import Point, clamp, corners
from ..model.costs import BEND
from ..model.style import CLEARANCE
from .ends import End, course_of
from .scene import Scene
from .search import AXIS, SIGN, TURNS, Gate

# What common ink costs, as a share of the price of new ink.
_SHARE = 0.6


def siblings(scene: Scene, end: End) -> list[End]:
    """The ends at the same port whose edges have a path that this one may use."""
    if not end.port:
        return []
    edges, ends = scene.graph.edges, scene.ends
    unseen = edges[end.edge].style == "invis"
    return [
        ends[e][role]
        for e, role in ends.at_port[end.port]
        if e != end.edge and scene.paths[e] and (unseen or edges[e].style != "invis")
        if ends[e][role].inside == end.inside
    ]


def bridge_axes(scene: Scene, e: int) -> set[int]:
    """The axes along which an edge needs a bridge, if it needs one.

    Where a port of its net faces across the flow, readers may take either axis for the flow.
    """
    sharing = scene.sharing
    if e not in sharing.net_of or sharing.net_of[e] in sharing.complete:
        return set()
    if not all(port in sharing.fans for port in sharing.ends[e]):
        return set()
    fixed = (end.anchor for f in sharing.net(e) for end in scene.ends[f] if end.anchor)
    facing = {1 if anchor.side in ("top", "bottom") else 0 for anchor in fixed}
    return facing | {1 if scene.settings.direction in ("down", "up") else 0}


def along_ink(scene: Scene, e: int) -> list[Point] | None:
    """A path on existing ink: a parallel edge's, or through a complete net that has both ends."""
    ends = scene.ends
    near, far = (siblings(scene, end) for end in ends[e])
    for end in near:
        if ends.opposite(end) in far:
            return list(ends.outward(end.edge, end.role))
    if not (near and far and scene.sharing.net_of[e] in scene.sharing.complete):
        return None
    paths = [scene.paths[f] for f in scene.sharing.net(e) if f != e]
    spots = {point for path in paths for point in path}
    beside = defaultdict(list)
    for p, q in (segment for path in paths for segment in pairwise(path)):
        (x0, y0), (x1, y1) = sorted((p, q))
        for a, b in pairwise(sorted(s for s in spots if x0 <= s[0] <= x1 and y0 <= s[1] <= y1)):
            beside[a].append(b)
            beside[b].append(a)
    start, goal = (ends.outward(end.edge, end.role)[0] for end in (near[0], far[0]))
    ways, reached = {start: [start]}, [start]
    for spot in reached:
        for onward in beside[spot]:
            if onward not in ways:
                ways[onward] = [*ways[spot], onward]
                reached.append(onward)
    return corners(ways[goal]) if goal in ways and goal != start else None


def branches(scene: Scene, end: End, stub: float, margin: float) -> list[Gate]:
    """The gates on the ink at an end's port, the first a `stub` from it."""
    gates: dict[tuple[float, ...], Gate] = {}
    for sibling in siblings(scene, end):
        path = scene.ends.outward(sibling.edge, sibling.role)
        first = max(stub, sibling.arrow.length + margin / 2) if margin > CLEARANCE else stub
        last = _open_length(scene, sibling, margin)
        # A given route may lack a bridge. At the lowest standard, branch off it anywhere.
        for gate in _gates_on(path, first, last if last > first or margin > 1 else inf, margin):
            gates.setdefault(gate[:5], gate)
    return list(gates.values())


def ring(port: Gate, reach: float, margin: float) -> tuple[list[Gate], list[Gate]]:
    """The gates of a loop from a port to itself, which rejoins its own line at `reach`."""
    axis, sign, at = AXIS[port.course], SIGN[port.course], clamp(port.pivot, port.low, port.high)
    join, lead = sign * (port.level + reach), sign * port.level
    out = port._replace(low=at, high=at, stub=port.level + reach + 1.5 * margin, fixed=True)
    end = [(at, lead) if axis else (lead, at)]
    back = [
        Gate(c, join, join, join, SIGN[c] * at, SIGN[c] * at, SIGN[c] * at + margin, 0, end)
        for c in TURNS[port.course]
    ]
    return [out], back


def _gates_on(path: Sequence[Point], first: float, last: float, margin: float) -> Iterator[Gate]:
    """The gates for branching off a path, between two distances along it."""
    passed = 0.0
    for k, (p, q) in enumerate(pairwise(path)):
        course = course_of(p, q)
        axis, sign = AXIS[course], SIGN[course]
        length, lead = abs(q[axis] - p[axis]), path[: k + 1]
        price = _SHARE * (passed + BEND * k)
        turns = k + 2 < len(path)
        apart = min(margin, CLEARANCE)
        start = max(first - passed, apart)
        end = min(last - passed, length - apart if turns else length)
        spans = [(start, end)] if start <= end else []
        if turns and passed + length <= last:
            at, level = q[1 - axis], sign * q[axis]
            cost = price + _SHARE * length
            yield Gate(course, at, at, at, level, level, level + margin, cost, lead)
            spans.append((length, length))
        for start, end in spans:
            a, b = (q[axis] if d == length else p[axis] + sign * d for d in (start, end))
            for onward in TURNS[course]:
                level = SIGN[onward] * p[1 - axis]
                cost = price + BEND + start * (_SHARE if start == length else 1)
                yield Gate(
                    onward, min(a, b), max(a, b), a, level, level, level + margin, cost, lead
                )
        passed += length
        if passed > last:
            return


def _open_length(scene: Scene, end: End, margin: float) -> float:
    """How far from this end others may leave its edge: up to the bridge, or the far arrowhead."""
    path = scene.ends.outward(end.edge, end.role)
    lengths = [abs(p[0] - q[0]) + abs(p[1] - q[1]) for p, q in pairwise(path)]
    other, axes = scene.ends.opposite(end), bridge_axes(scene, end.edge)
    far = sum(lengths) - other.arrow.length - margin
    if margin <= CLEARANCE:
        far = max(far, sum(lengths) * 0.6)
    if not axes:
        return far
    first, last = _shared_length(scene, end), sum(lengths) - _shared_length(scene, other)
    for axis in axes:
        longest, middle, passed = 0.0, min(first, last - CLEARANCE), 0.0
        for (p, q), length in zip(pairwise(path), lengths):
            start, stop = max(passed, first), min(passed + length, last)
            if p[axis] != q[axis] and stop - start > longest:
                longest, middle = stop - start, max(start, (start + stop - CLEARANCE) / 2)
            passed += length
        far = min(middle, far)
    return far


def _shared_length(scene: Scene, end: End) -> float:
    """How far from this end its edge shares ink, other than with parallel edges."""
    ends, longest = scene.ends, 0.0
    path = ends.outward(end.edge, end.role)
    for sibling in siblings(scene, end):
        if set(ends.ports(sibling.edge)) == set(ends.ports(end.edge)):
            continue
        common = 0.0
        for (p, q), (r, s) in zip(
            pairwise(path), pairwise(ends.outward(sibling.edge, sibling.role))
        ):
            if p != r or course_of(p, q) != course_of(r, s):
                break
            common += min(abs(p[0] - t[0]) + abs(p[1] - t[1]) for t in (q, s))
        longest = max(longest, common)
    return longest
